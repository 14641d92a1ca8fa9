"""The dates that a button is given: on the command line, or else on the desk sheet."""

from datetime import date, timedelta

from nanzan_tt.actions.context import Context
from nanzan_tt.inputs.reader.dates import TypedDate, parse_dates
from nanzan_tt.inputs.text import as_name, is_placeholder
from nanzan_tt.messages import Message
from nanzan_tt.school import CellRef, InputError, Value
from nanzan_tt.school.calendar import ends_of, full_date, monday_of
from nanzan_tt.school.dated_year import DatedYear

_WEEK = timedelta(7)


def answer(context: Context, question: str, given: str | None) -> tuple[Value, CellRef | None]:
    if given is not None:
        return given, None
    found = context.document.dated.desk().get(question)
    return (None if is_placeholder(found.value) else found.value, found.cell) if found else (None, None)


def day_in(year: int, value: Value, source: CellRef | None = None, margin: bool = False) -> date:
    """A date of that school year, or with a `margin` of a week that touches it."""
    typed = parse_dates(value)
    return _day_of(year, typed[0] if len(typed) == 1 else None, value, source, margin)


def days_in(year: int, value: Value, source: CellRef | None) -> tuple[date, date]:
    """The first and last, of one date or of a range as the calendar has them."""
    days = [_day_of(year, typed, value, source, margin=False) for typed in parse_dates(value) or [None]]
    return in_order(days[0], days[-1], source)


def in_order(first: date, last: date, source: CellRef | None = None) -> tuple[date, date]:
    if last < first:
        raise InputError.of(Message("hours.mistake.order", first=full_date(first), last=full_date(last)), source)
    return first, last


def _day_of(year: int, typed: TypedDate | None, value: Value, source: CellRef | None, margin: bool) -> date:
    if typed is None or (day := typed.within(year)) is None:
        raise InputError.of(Message("dated.bad_date", text=as_name(value)), source)
    if mistake := typed.wrong_weekday(day):
        raise InputError.of(mistake, source)
    return inside(year, day, source, margin)


def inside(year: int, day: date, source: CellRef | None = None, margin: bool = False) -> date:
    first, last = ends_of(year)
    if not (monday_of(first) <= monday_of(day) <= last if margin else first <= day <= last):
        fields = {"date": full_date(day), "year": year, "first": full_date(first), "last": full_date(last)}
        raise InputError.of(Message("dated.outside_year", **fields), source)
    return day


def span_in(year: int, typed: str) -> tuple[date, date]:
    """`FROM..TO`, either end of which may be left out, or one date."""
    ends = typed.split("..", 1) if ".." in typed else [typed, typed]
    first, last = (day_in(year, x, margin=True) if x else end for x, end in zip(ends, ends_of(year), strict=True))
    return in_order(first, last)


def monday_asked(context: Context, year: DatedYear, shown: date | None, by_default: str | None = None) -> date:
    """With no week named and no default it is the desk's, else the one shown, else this week."""
    named, school_year = context.options.week or by_default, year.calendar.year
    this = monday_of(context.today)
    if named in ("previous", "following"):
        return _next_with_school(year, shown or this, _WEEK if named == "following" else -_WEEK)
    if named in ("this", "next"):
        return monday_of(inside(school_year, context.today + _WEEK * (named == "next"), margin=True))
    value, source = answer(context, "week", None if named == "chosen" else named)
    if value is not None:
        return monday_of(day_in(school_year, value, source, margin=True))
    return shown or monday_of(inside(school_year, context.today, source, margin=True))


def school_days_of(year: DatedYear, monday: date) -> list[date]:
    return year.school_days(monday, monday + timedelta(6))


def _next_with_school(year: DatedYear, monday: date, step: timedelta) -> date:
    first, last = ends_of(year.calendar.year)
    monday = min(max(monday, monday_of(first) - _WEEK), monday_of(last) + _WEEK) + step
    while monday_of(first) <= monday <= last:
        if school_days_of(year, monday):
            return monday
        monday += step
    raise InputError.of(Message("dated.no_more_weeks", year=year.calendar.year))
