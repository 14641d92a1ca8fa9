"""An adopted timetable as the workbook keeps it: the school's tables of that day, and the labels of its weeks."""

from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property
from typing import Any, TypeVar

from nanzan_tt.checker import schedule_of
from nanzan_tt.checker.teaching import taught_in_weeks
from nanzan_tt.inputs.reader import read_school
from nanzan_tt.inputs.records import to_records, to_sheets
from nanzan_tt.inputs.tables import ABSENCES, BELLS, CALENDAR, CHANGES, TARGETS
from nanzan_tt.inputs.text import as_text
from nanzan_tt.messages import Language
from nanzan_tt.school import GridId, Origin, RuleRow, School, SheetData, Subject, Teacher, Timetable
from nanzan_tt.school.adopted import WeeklyPattern
from nanzan_tt.school.schedule import Schedule
from nanzan_tt.school.weeks import WeekTimetable, plain_week, swimming_week
from nanzan_tt.workbook.grids.freshness import swimming_groups
from nanzan_tt.workbook.state.codec import Texts, from_json, pack, to_json, unpack

_Row = TypeVar("_Row", RuleRow, Subject, Teacher)
_DATED_TABLES = [table.key for table in (CALENDAR, BELLS, ABSENCES, CHANGES, TARGETS)]


def pack_timetable(sheets: Mapping[str, SheetData], grids: Mapping[GridId, Texts]) -> str:
    """`grids` has the labels of the standard timetable, and of those weeks that have a sheet of their own."""
    records = to_records({key: sheet for key, sheet in sheets.items() if key not in _DATED_TABLES})
    # Pairs, since the order of the staffing table's columns counts.
    tables = {
        key: [[[column, as_text(value)] for column, value in row.items()] for row in rows]
        for key, rows in records.items()
    }
    return pack({"tables": tables, "grids": {grid.value: to_json(texts, Texts) for grid, texts in grids.items()}})


class KeptTimetable:
    def __init__(self, packed: str, language: Language) -> None:
        self._packed, self._language = packed, language

    @cached_property
    def grids(self) -> dict[GridId, Texts]:
        return {GridId(grid): from_json(texts, Texts) for grid, texts in self._data["grids"].items()}

    @cached_property
    def sheets(self) -> dict[str, SheetData]:
        records = {key: list(map(dict, rows)) for key, rows in self._data["tables"].items()}
        return to_sheets(records, self._language)

    @cached_property
    def school(self) -> School:
        return read_school(self.sheets)

    def pattern(self, today: School) -> WeeklyPattern:
        standard = schedule_of(*self._week(GridId.STANDARD, _pointing_at(today, self.school)))
        weeks: dict[GridId, WeekTimetable] = {}
        for grid in (grid for grid in GridId if grid in self.grids and grid is not GridId.STANDARD):
            if grid.is_swimming:
                school = swimming_week(weeks[grid.source], swimming_groups(self.school, self.grids[grid])).school
            else:
                school = plain_week(standard, grid.week).school
            weeks[grid] = self._week(grid, school)
        return pattern_of(standard, {grid: schedule_of(*week) for grid, week in weeks.items()})

    def _week(self, grid: GridId, school: School) -> WeekTimetable:
        entries = school.entries_by_label
        timetable: Timetable = {cell: entries[cell.class_name][label] for cell, label in self.grids[grid].items()}
        return WeekTimetable(school, timetable)

    @cached_property
    def _data(self) -> Any:
        return unpack(self._packed)


def _pointing_at(today: School, kept: School) -> School:
    """The kept tables are on no sheet. A report links a must to its row of today, or without one to its sheet."""

    def placed(row: _Row, now: _Row | None) -> _Row:
        return replace(row, origin=now.origin if now else Origin(row.origin.sheet))

    rules = {row: row for row in today.rules}
    return replace(
        kept,
        rules=tuple(placed(row, rules.get(row)) for row in kept.rules),
        teachers={name: placed(row, today.teachers.get(name)) for name, row in kept.teachers.items()},
        subjects={name: placed(row, today.subjects.get(name)) for name, row in kept.subjects.items()},
    )


def pattern_of(standard: Schedule, weeks: Mapping[GridId, Schedule]) -> WeeklyPattern:
    return WeeklyPattern(standard.school, taught_in_weeks(standard, weeks))
