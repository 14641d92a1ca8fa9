"""The two sheets that follow from the calendar, and what the results sheet says of them."""

from collections.abc import Mapping, Sequence
from datetime import date
from typing import NamedTuple

from nanzan_tt.hours.curriculum import period_minutes
from nanzan_tt.hours.sums import ClassHours, count_hours
from nanzan_tt.hours.targets import target_remarks
from nanzan_tt.hours.year_rows import YearRows
from nanzan_tt.inputs.reader.calendar import read_calendar
from nanzan_tt.inputs.remarks.calendar import calendar_remarks
from nanzan_tt.inputs.tables import BELLS, CALENDAR, MODULES
from nanzan_tt.messages import Language, Message, text
from nanzan_tt.reports.hours.grade_pages import write_grade_pages
from nanzan_tt.reports.hours.lines import overload_lines, shortfall_lines
from nanzan_tt.reports.paper import Booklet, write_note_sheet
from nanzan_tt.reports.year_sheet import weeks_of, write_year
from nanzan_tt.school import WEEKDAYS, GridId, Line, School, SheetData, Taught, Tone
from nanzan_tt.school.adopted import Adoption, WeeklyPattern
from nanzan_tt.school.calendar import Calendar, short_date
from nanzan_tt.school.changes import Log
from nanzan_tt.school.dated_year import DatedYear
from nanzan_tt.school.pupils import without_pupil_columns
from nanzan_tt.school.year import SchoolWeek


def calendar_for_print(school: School, sheets: Mapping[str, SheetData], today: date, language: Language) -> Calendar:
    """A school with days of its own has no dates, so only its modules and bells are read. Raises InputError."""
    if not set(school.days) <= set(WEEKDAYS):
        sheets = {key: sheet for key, sheet in sheets.items() if key in (MODULES.key, BELLS.key)}
    return read_calendar(school, sheets, today, language)


def plain_year(school: School, taught: Sequence[Taught], calendar: Calendar) -> DatedYear:
    """With one timetable for all dates, and no recorded change."""
    return DatedYear(school, calendar, [Adoption(date.min, lambda: WeeklyPattern(school, taught))], Log())


class Yearly(NamedTuple):
    hours: list[ClassHours]  # none where there is nothing to count
    cautions: list[Message]  # for any page that shows them
    lines: list[Line]


def write_yearly(booklet: Booklet, year: DatedYear, year_rows: YearRows | None = None) -> Yearly:
    school, calendar, language = year.school, year.calendar, booklet.language
    if not set(school.days) <= set(WEEKDAYS):
        return _instead(booklet, Message("hours.own_days"))
    weeks, hours = weeks_of(year), count_hours(year, year_rows)
    if not weeks or not hours:
        return _instead(booklet, Message("hours.nothing", sheet=CALENDAR.sheet_name(language)))
    days = sum(len(week.days) for week in weeks)
    summary = Message("hours.summary", year=calendar.year, days=days, weeks=sum(bool(week.days) for week in weeks))
    cautions = _cautions(year, weeks, language)
    write_year(booklet, text("hours.sheet.year", language), year, weeks, [summary, *cautions])
    notes = [summary, *_module_notes(school, calendar, hours), *cautions]
    write_grade_pages(booklet, text("hours.sheet.hours", language), school, hours, calendar.year, notes)
    lines = [Line(summary), *(Line(caution, Tone.WARNING) for caution in cautions)]
    lines += [*calendar_remarks(without_pupil_columns(school), calendar), *target_remarks(year)]
    return Yearly(hours, cautions, [*lines, *shortfall_lines(school, hours), *overload_lines(hours)])


def _instead(booklet: Booklet, note: Message) -> Yearly:
    for key in ("year", "hours"):
        write_note_sheet(booklet, text(f"hours.sheet.{key}", booklet.language), note.render(booklet.language))
    return Yearly([], [], [Line(note)])


def _module_notes(school: School, calendar: Calendar, hours: Sequence[ClassHours]) -> list[Message]:
    with_modules = {name for module in calendar.modules for name in module.classes}
    minutes = period_minutes(school, {found.name: found.standard for found in hours})
    lengths = sorted({minutes[name] for name in with_modules if name in minutes})
    return [Message("hours.modules.counted", minutes=lengths)] if lengths else []


def _cautions(year: DatedYear, weeks: Sequence[SchoolWeek], language: Language) -> list[Message]:
    calendar, cautions = year.calendar, []
    if calendar.terms_assumed:
        terms = [
            Message("hours.span", first=short_date(event.first), last=short_date(event.last))
            for event in calendar.events
            if event.kind == "term"
        ]
        cautions.append(Message("hours.terms_assumed", sheet=CALENDAR.sheet_name(language), terms=terms))
    patterns = {year.pattern_on(day.day) for week in weeks for day in week.days}
    if any(x.school.swimming and not any(row.grid.is_swimming for row in x.taught) for x in patterns):
        cautions.append(Message("hours.no_swimming_weeks"))
    if not all(map(_is_complete, patterns)):
        cautions.append(Message("hours.incomplete"))
    return cautions


def _is_complete(pattern: WeeklyPattern) -> bool:
    school = without_pupil_columns(pattern.school)
    placed = {row.cell for row in pattern.taught if row.grid == GridId.A and row.cell.class_name in school.classes}
    return len(placed) >= sum(lesson.periods * len(lesson.classes) for lesson in school.lessons)
