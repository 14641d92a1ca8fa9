"""Cells of a grid as they are typed: `1-1:月1`, `1-1:月1-4`, `3年:午後`, a class or a grade alone, or times alone."""

import re
from collections.abc import Iterator
from contextlib import suppress

from nanzan_tt.inputs.grades import parse_grades
from nanzan_tt.inputs.lists import split_names
from nanzan_tt.inputs.names import Names
from nanzan_tt.inputs.shorthand import classes_meant
from nanzan_tt.inputs.text import fold, split_list
from nanzan_tt.inputs.times import TimeError, WeekShape, parse_runs, parse_slot
from nanzan_tt.school import Cell, School, Slot

_BETWEEN_CLASSES_AND_TIMES = re.compile(r"[:：\s]")


def cells_named(typed: str, school: School) -> list[Cell]:
    """Class by class. None at all if any part of the text is not understood."""
    for classes, slots in _readings(typed, school):
        if classes and slots:
            return [Cell(name, slot) for name in classes for slot in slots]
    return []


def _readings(typed: str, school: School) -> Iterator[tuple[list[str], list[Slot]]]:
    yield _classes(typed, school), list(school.slots)
    for between in _BETWEEN_CLASSES_AND_TIMES.finditer(typed):
        yield _classes(typed[: between.start()], school), _slots(typed[between.end() :], school)
    # `1-9` is a mistyped class sooner than nine periods of every class.
    if all(any(map(str.isalpha, fold(item))) for item in split_list(typed)[:1]):
        yield list(school.classes), _slots(typed, school)


def _classes(typed: str, school: School) -> list[str]:
    existing = sorted({group.grade for group in school.classes.values() if group.grade})
    found: list[str] = []
    for piece in split_names(typed, Names(school.classes)):
        if piece.name:
            found.append(piece.name)
        elif (grades := parse_grades(piece.text, existing)) and set(grades.numbers) <= set(existing):
            found += [name for name, group in school.classes.items() if group.grade in grades.numbers]
        elif len(meant := classes_meant(piece.text, school.classes)) == 1:
            found += meant
        else:
            return []
    return list(dict.fromkeys(found))


def _slots(typed: str, school: School) -> list[Slot]:
    if (slot := parse_slot(typed, school.days)) and slot in school.slots:
        return [slot]
    with suppress(TimeError):
        runs = parse_runs(typed, WeekShape.of(school))
        return list(dict.fromkeys(slot for run in runs for slot in run))
    return []
