"""The year on one page: a row a week, with the timetable it follows and its school days."""

from collections import Counter
from collections.abc import Sequence
from datetime import date, timedelta

from nanzan_tt.inputs.choices import wordings
from nanzan_tt.messages import Language, Message, render, text
from nanzan_tt.reports.paper import A4_TALL, CLOSED_FILL, FAINT, PLAIN, WATER_FILL, Booklet, Edge, Sheet
from nanzan_tt.school import WEEKDAYS, Day, GridId
from nanzan_tt.school.calendar import ends_of, monday_of, short_date
from nanzan_tt.school.dated_year import DatedYear, DayPlan
from nanzan_tt.school.timetable import SWIM_WEEK_OF
from nanzan_tt.school.year import SchoolWeek, national_holidays

_NUMBER_WIDTH, _GRID_WIDTH, _DAY_WIDTH, _COUNT_WIDTH = 27, 78, 33, 30
_TITLE, _HEADING, _NOTE, _TALLEST_ROW = 36, 18, 24, 24


def weeks_of(year: DatedYear) -> list[SchoolWeek]:
    """Every week from the first school day to the last, each day as the timetable adopted for it has it."""
    plans: dict[date, list[DayPlan]] = {}
    for plan in filter(None, map(year.plan_of, year.school_days(*ends_of(year.calendar.year)))):
        plans.setdefault(monday_of(plan.school_day.day), []).append(plan)
    if not plans:
        return []
    mondays = (min(plans) + timedelta(offset) for offset in range(0, (max(plans) - min(plans)).days + 1, 7))
    return [
        SchoolWeek(x, tuple(plan.school_day for plan in plans.get(x, ())), plans[x][0].grid if x in plans else None)
        for x in mondays
    ]


def write_year(
    booklet: Booklet, name: str, year: DatedYear, weeks: Sequence[SchoolWeek], notes: Sequence[Message]
) -> None:
    school, calendar, language = year.school, year.calendar, booklet.language
    used = {day.day.weekday() for week in weeks for day in week.days}
    weekdays = [index for index, day in enumerate(WEEKDAYS) if day in school.days or index in used]
    widths: list[float] = [_NUMBER_WIDTH, _GRID_WIDTH, *[_DAY_WIDTH] * len(weekdays), _COUNT_WIDTH]
    sheet = Sheet(booklet, name, A4_TALL, [*widths, A4_TALL.width - sum(widths)])
    notes = [Message("hours.year.legend", counts=_week_counts(weeks, language)), *notes]
    sheet.title(text("hours.year.title", language, year=calendar.year), (school.settings.school_name,), _TITLE)
    number, grid, days, remarks = (text(f"hours.year.{key}", language) for key in ("week", "grid", "days", "remarks"))
    sheet.headings((number, grid, *(Day(WEEKDAYS[i]).render(language) for i in weekdays), days, remarks), _HEADING)
    height = min(_TALLEST_ROW, (A4_TALL.height - _TITLE - _HEADING - _NOTE * len(notes)) / len(weeks))
    holidays = national_holidays(calendar.year, language)
    count = 0
    for week in weeks:
        count += bool(week.days)
        dates = [week.monday + timedelta(index) for index in weekdays]
        remarks = _remarks(year, holidays, week, dates, language)
        _write_week(sheet, sheet.add_rows(height), count, week, dates, remarks)
    for note in notes:
        sheet.note(note.render(language), _NOTE)
    sheet.finish()


def _week_counts(weeks: Sequence[SchoolWeek], language: Language) -> list[Message]:
    counts = Counter(week.grid for week in weeks)
    return [
        Message("hours.year.count", grid=grid.render(language), count=counts[grid]) for grid in GridId if counts[grid]
    ]


def _write_week(sheet: Sheet, row: int, number: int, week: SchoolWeek, dates: Sequence[date], remarks: str) -> None:
    plain = PLAIN._replace(size=8, top=Edge.HAIR, bottom=Edge.HAIR)
    closed = plain._replace(fill=CLOSED_FILL, colour=FAINT)
    style = plain if week.grid else closed
    swims = week.grid in SWIM_WEEK_OF.values()
    sheet.put(row, 0, number if week.grid else "", style)
    grid_style = style._replace(size=9, bold=True, fill=WATER_FILL if swims else style.fill)
    sheet.put(row, 1, week.grid.render(sheet.language) if week.grid else "―", grid_style)
    held = {day.day: day for day in week.days}
    for column, day in enumerate(dates, 2):
        label = short_date(day).render(sheet.language)
        if day in held and (held[day].lost or held[day].events):
            sheet.put(row, column, f"{label}*", plain._replace(bold=True))
        else:
            sheet.put(row, column, label, plain if day in held else closed)
    sheet.put(row, len(dates) + 2, len(week.days) or "", style)
    sheet.put(row, len(dates) + 3, remarks, plain.to_left())


def _remarks(
    year: DatedYear, holidays: dict[date, str], week: SchoolWeek, dates: Sequence[date], language: Language
) -> str:
    remarks: list[str | Message] = []
    for day in (week.monday + timedelta(index) for index in range(len(WEEKDAYS))):
        if day in holidays and day in dates:
            remarks.append(holidays[day])
        if any(adoption.first == day for adoption in year.adoptions[1:]):
            remarks.append(Message("hours.year.adopted", date=short_date(day)))
        for event in year.calendar.events:
            name = event.name or wordings("calendar")[event.kind]
            if event.kind in ("term", "swimming"):
                ends = (("starts", event.first), ("ends", event.last))
                remarks += [Message(f"hours.year.{key}", name=name) for key, end in ends if end == day]
            elif event.kind not in ("week_a", "bells") and event.first <= day <= event.last:
                remarks.append(name)
    return render(list(dict.fromkeys(remarks)), language)
