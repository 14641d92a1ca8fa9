"""The national standard of yearly periods (標準授業時数)."""

import csv
from functools import cache
from pathlib import Path
from typing import Literal, NamedTuple

Level = Literal["primary", "junior_high"]
GRADES_OF_LEVEL: dict[Level, int] = {"primary": 6, "junior_high": 3}
CURRENT_CURRICULUM = "2017"

_LEVEL_OF_SCHOOL: dict[str, Level] = {"小学校": "primary", "中学校": "junior_high"}


class StandardRow(NamedTuple):
    level: Level
    curricula: tuple[str, ...]
    subject: str  # its Japanese name, which is also its key under `tables.choice.standard_subject`
    hours: tuple[int, ...]  # a year, from grade 1 of that level


@cache
def standard_rows() -> tuple[StandardRow, ...]:
    path = Path(__file__).parent.parent / "data" / "standard-hours.tsv"
    rows = []
    for row in csv.DictReader(path.read_text(encoding="utf-8").splitlines(), delimiter="\t"):
        level = _LEVEL_OF_SCHOOL[row["school"]]
        hours = tuple(int(row[f"g{grade}"]) for grade in range(1, GRADES_OF_LEVEL[level] + 1))
        rows.append(StandardRow(level, tuple(row["curriculum"].split(",")), row["subject"], hours))
    return tuple(rows)


def standard_subjects() -> list[str]:
    return list(dict.fromkeys(row.subject for row in standard_rows()))


def yearly_hours(level: Level, grade: int) -> dict[str, int]:
    """The subjects of a grade with their periods a year; empty for a grade that the level does not have."""
    return {
        row.subject: row.hours[grade - 1]
        for row in standard_rows()
        if row.level == level
        and CURRENT_CURRICULUM in row.curricula
        and 1 <= grade <= len(row.hours)
        and row.hours[grade - 1]
    }
