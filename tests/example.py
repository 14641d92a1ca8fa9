"""The example school and one solved week of it, made once."""

from dataclasses import replace
from functools import cache
from pathlib import Path

from nanzan_tt.formats.csv_tables import example_records, read_csv
from nanzan_tt.inputs.reader import read_school
from nanzan_tt.inputs.records import to_sheets
from nanzan_tt.school import Cell, Slot
from nanzan_tt.solver import Effort, solve


@cache
def example():
    return read_school(to_sheets(example_records(), "ja"))


@cache
def example_week():
    return solve(example(), effort=Effort(time_limit=600)).timetable


def monday_2015():
    cells = read_csv(Path(__file__).parent / "data" / "monday-2015.csv").cells
    return {
        Cell(cells[1, column], Slot("月", row - 1)): x for (row, column), x in cells.items() if row > 1 and column > 1
    }


def with_away(school, name, slots):
    teacher = replace(school.teachers[name], unavailable=school.teachers[name].unavailable | set(slots))
    return replace(school, teachers=school.teachers | {name: teacher})
