"""The morning's phone call: note who is away, plan the rest of the week, and show the day's cover sheet."""

from dataclasses import replace
from datetime import date

from nanzan_tt.actions.context import Context
from nanzan_tt.actions.dated.dates import answer, days_in, inside
from nanzan_tt.actions.dated.planning import planned
from nanzan_tt.actions.dated.week_work import WeekWork, refusal_to_plan
from nanzan_tt.actions.results import Changed, Result
from nanzan_tt.inputs.lists import split_names
from nanzan_tt.inputs.log_rows import date_text
from nanzan_tt.inputs.names import Names
from nanzan_tt.inputs.reader.absences import dates_away, weekday_mistake
from nanzan_tt.inputs.tables import ABSENCES, TEACHERS, RowEdit
from nanzan_tt.inputs.text import as_name
from nanzan_tt.inputs.times import TimeError, WeekShape, parse_runs
from nanzan_tt.messages import Message
from nanzan_tt.school import InputError, Line, Outcome, Slot
from nanzan_tt.school.calendar import Absence, monday_of
from nanzan_tt.school.changes import OnDate
from nanzan_tt.school.dated_year import DatedYear


def absent(context: Context) -> Result:
    work, options = WeekWork(context), context.options
    if refusal := refusal_to_plan(work):
        return refusal
    # A command that names its teacher takes nothing from the sheet.
    unsaid = "" if options.teacher else None
    teachers = _teachers(context)
    days = _days(work, options.day or unsaid)
    day, last = days[0], days[-1]
    times, slots = _times(context, options.times or unsaid, day, last)
    reason = as_name(answer(context, "absent_reason", options.reason or unsaid)[0])

    year = work.year
    unknown = (x for x in teachers if not all(_is_known(year, x, each, slots) for each in days))
    new = [Absence(x, day, last, slots, reason) for x in unknown]
    calendar = replace(year.calendar, absences=(*year.calendar.absences, *new))
    work.year = DatedYear(year.school, calendar, year.adoptions, year.log)
    work.first_page = day
    work.used_answers += [] if options.teacher else context.document.dated.answer_cells("absent")
    result = planned(work, monday_of(day), "absent")
    assert isinstance(result, Changed)
    span = {"first": date_text(day), "last": date_text(last) if last > day else ""}
    rows = ({"teachers": x.teacher, **span, "slots": times, "reason": reason} for x in new)
    added = [RowEdit(ABSENCES.key, {}, {key: typed for key, typed in row.items() if typed}) for row in rows]
    noted = Message("dated.absent.noted", teachers=teachers, date=dates_away(day, last), sheet=work.day_sheet)
    result.report.lines.insert(0, Line(noted))
    dated = result.update.dated
    assert dated
    dated = dated._replace(rows=[*added, *dated.rows])
    front = work.day_sheet if result.report.outcome is Outcome.DONE else None
    return Changed(result.report, replace(result.update, dated=dated, front=front))


def _teachers(context: Context) -> list[str]:
    """Those on the desk sheet, or else the one whose name is selected on any sheet."""
    names = Names(context.school.teachers)
    value, source = answer(context, "absent_teacher", context.options.teacher)
    value = value or names.find(context.document.dated.selected_value())
    pieces = split_names(as_name(value), names)
    if not pieces:
        raise InputError.of(Message("dated.absent.who"), source)
    for piece in (piece for piece in pieces if not piece.name):
        raise InputError.of(names.unknown(piece.text, TEACHERS.sheet), source)
    return list(dict.fromkeys(piece.name for piece in pieces if piece.name))


def _days(work: WeekWork, given: str | None) -> list[date]:
    """Those with school."""
    value, source = answer(work.context, "absent_day", given)
    year, today = work.year.calendar.year, work.context.today
    first, last = days_in(year, value, source) if value else (inside(year, today, source), today)
    if first < today:
        raise InputError.of(Message("dated.absent.past", date=OnDate(first)), source)
    if not (days := work.year.school_days(first, last)):
        raise InputError.of(Message("dated.absent.no_school", date=dates_away(first, last)), source)
    return days


def _times(context: Context, given: str | None, first: date, last: date) -> tuple[str, frozenset[Slot]]:
    value, source = answer(context, "absent_times", given)
    school = context.school
    try:
        runs = parse_runs(value, WeekShape.of(school)) if value else []
    except TimeError as error:
        raise InputError.of(error.message, source) from error
    slots = frozenset(slot for run in runs for slot in run)
    if mistake := weekday_mistake(value, slots, first, last, school.days):
        raise InputError.of(mistake, source)
    return as_name(value), slots


def _is_known(year: DatedYear, teacher: str, day: date, slots: frozenset[Slot]) -> bool:
    return any(not x.slots or (slots and slots <= x.slots) for x in year.absences_of(teacher, day))
