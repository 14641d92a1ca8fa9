"""The modules sheet: short lessons outside the grid."""

from collections.abc import Mapping
from dataclasses import replace

from nanzan_tt.inputs.limits import MAX_MINUTES
from nanzan_tt.inputs.reader.calendar_year import DATE_COLUMNS
from nanzan_tt.inputs.reader.cells import Cells, Source
from nanzan_tt.inputs.reader.date_spans import DateSpans
from nanzan_tt.inputs.reader.directory import Directory
from nanzan_tt.inputs.reader.known_names import directory_of
from nanzan_tt.inputs.remarks.lines import remark, row_of
from nanzan_tt.inputs.tables import MODULES
from nanzan_tt.inputs.text import as_name
from nanzan_tt.inputs.times import WeekShape
from nanzan_tt.messages import Message
from nanzan_tt.school import Day, Kind, School, SheetData
from nanzan_tt.school.calendar import Module


def read_modules(source: Source, directory: Directory, school: School, dates: DateSpans) -> tuple[Module, ...]:
    modules: list[Module] = []
    for cells in source.rows(MODULES):
        module, span = _read_row(cells, directory, school), dates.open_span(cells)
        if module is None or cells.failed:
            continue
        module = replace(module, span=span)
        if first := next((other for other in modules if other == module), None):
            cells.reject("subject", Message("hours.modules.twice", row=first.origin.row))
        modules.append(module)
    return tuple(modules)


def with_module_days(school: School, sheets: Mapping[str, SheetData]) -> School:
    """Tell each class of the modules that count for "every day": those that are held all year.

    As in the calendar, a mistake does not stand in the way of solving. Its row counts for nothing.
    """
    if not any(rule.kind == "every_day" for rule in school.rules):
        return school
    source = Source(sheets)
    directory = directory_of(school, source)
    classes, remarks = dict(school.classes), list(school.reading_remarks)
    for cells in source.rows(MODULES):
        if not (module := _read_row(cells, directory, school)):
            remarks.append(remark("modules.left_out", cells.origin.cell(min(cells.failed)), row=row_of(cells.origin)))
        elif not any(map(cells.is_filled, DATE_COLUMNS)):
            held = {(module.subject, day) for day in module.days}
            for name in module.classes:
                classes[name] = replace(classes[name], modules=tuple(sorted(held.union(classes[name].modules))))
    return replace(school, classes=classes, reading_remarks=tuple(remarks))


def _read_row(cells: Cells, directory: Directory, school: School) -> Module | None:
    """All but its dates."""
    for column in ("classes", "subject", "minutes", "days"):
        cells.require(column)
    classes, subject = directory.classes(cells, "classes"), directory.subject(cells, "subject")
    if subject and school.subjects[subject].kind is not Kind.ORDINARY:
        cells.reject("subject", Message("hours.modules.two_parts", subject=subject))
    minutes, days = cells.number("minutes", 1, MAX_MINUTES), read_days(cells, "days", school)
    for column, found in (("classes", classes), ("subject", subject)):
        if not found and column not in cells.failed:
            cells.fail_as_empty(column)
    for name in classes:
        if days and school.attended[name].keys().isdisjoint(days):
            cells.reject("days", Message("hours.modules.no_school", name=name, days=[Day(day) for day in days]))
    if cells.failed or not (subject and minutes):
        return None
    return Module(classes, subject, minutes, days, origin=cells.origin)


def read_days(cells: Cells, column: str, school: School) -> tuple[str, ...]:
    """Whole days, in the order of the week."""
    runs = cells.runs(column, WeekShape.of(school))
    if any(len(run) < school.periods for run in runs):
        cells.reject(column, Message("hours.mistake.days_only", text=as_name(cells.get(column))))
    return tuple(day for day in school.days if any(run[0].day == day for run in runs))
