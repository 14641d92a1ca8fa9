"""From the dated sheets to a `Calendar`, with every mistake reported in one pass."""

from collections.abc import Mapping
from datetime import date

from nanzan_tt.inputs.ordinary_year import ordinary_events
from nanzan_tt.inputs.reader.absences import read_absences
from nanzan_tt.inputs.reader.bells import read_bells
from nanzan_tt.inputs.reader.calendar_year import DATE_COLUMNS, year_of_dates
from nanzan_tt.inputs.reader.cells import Cells, Source
from nanzan_tt.inputs.reader.date_spans import DateSpans
from nanzan_tt.inputs.reader.dates import parse_dates
from nanzan_tt.inputs.reader.events import LONG_KINDS, read_event
from nanzan_tt.inputs.reader.known_names import directory_of
from nanzan_tt.inputs.reader.modules import read_modules
from nanzan_tt.inputs.reader.targets import read_targets
from nanzan_tt.inputs.tables import CALENDAR
from nanzan_tt.inputs.times import WeekShape
from nanzan_tt.messages import Language
from nanzan_tt.school import School, SheetData
from nanzan_tt.school.calendar import Calendar, school_year_of


def read_calendar(school: School, sheets: Mapping[str, SheetData], today: date, language: Language) -> Calendar:
    """The ordinary terms and swimming season stand in where the calendar has none. Raises InputError."""
    source = Source(sheets)
    directory = directory_of(school, source)
    rows = source.rows(CALENDAR)
    year = school.settings.school_year or _year_of_rows(rows, today)
    dates = DateSpans(year, is_set=school.settings.school_year is not None)
    week = WeekShape.of(school)
    bells = read_bells(source, directory)
    events = [event for cells in rows if (event := read_event(cells, directory, school, week, dates))]
    modules = read_modules(source, directory, school, dates)
    absences = read_absences(source, directory, week, dates)
    targets = read_targets(source, directory, school)
    directory.report_empty_tables()
    source.raise_mistakes()
    missing = [kind for kind in LONG_KINDS if not any(event.kind == kind for event in events)]
    events += [event for kind in missing for event in ordinary_events(kind, year, language)]
    return Calendar(year, tuple(events), "term" in missing, tuple(source.remarks), modules, bells, absences, targets)


def _year_of_rows(rows: list[Cells], today: date) -> int:
    found = year_of_dates((map(cells.get, DATE_COLUMNS) for cells in rows), today)
    if found and found.doubt:
        cells, column = next(
            (cells, column)
            for cells in rows
            for column in DATE_COLUMNS
            for typed in parse_dates(cells.get(column))
            if (typed.year if found.doubt == "year_by_date" else typed.weekday)
        )
        key = "calendar.year_by_date" if found.doubt == "year_by_date" else "calendar.year_by_weekday"
        cells.remark(column, key, year=found.year)
    return found.year if found else school_year_of(today)
