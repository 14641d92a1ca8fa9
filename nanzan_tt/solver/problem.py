"""A school with all its rules as one model, and the way back from an answer to a timetable."""

from collections.abc import Collection
from dataclasses import replace

from nanzan_tt.checker import Verdict, check
from nanzan_tt.encoding import Terms, Variables
from nanzan_tt.rules import constraints_of
from nanzan_tt.school import Cell, Lesson, School, Timetable
from nanzan_tt.solver.engine import Answer


def build(
    school: School, fixed: Timetable, optional: Collection[Lesson] = (), left_out: Collection[Lesson] = ()
) -> Variables:
    return with_rules(Variables(school, fixed, optional, left_out))


def with_rules(x: Variables) -> Variables:
    for constraint in constraints_of(x.school):
        if not x.model.contradictory:
            constraint.constrain(x)
    return x


def timetable_of(x: Variables, answer: Answer) -> Timetable:
    return {
        Cell(name, slot): option.entry
        for lesson, options in x.options.items()
        for option in options
        if answer.holds(option.literal)
        for slot in option.slots
        for name in lesson.classes
    }


class CheckerError(Exception):
    """The checker refused the solver's timetable. That is a fault of the program, and nothing may be written."""


def passed(school: School, timetable: Timetable, whole: bool = True) -> Verdict:
    verdict = check(school, timetable)
    if verdict.broken or (whole and verdict.unplaced):
        raise CheckerError(verdict.broken, verdict.unplaced)
    return verdict


def musts_only(school: School) -> School:
    return replace(school, rules=tuple(row for row in school.rules if row.weight is None))


def hint_of(x: Variables, timetable: Timetable) -> Terms:
    """Start the search from these cells."""
    return [
        (option.literal, 1)
        for lesson, options in (x.options.items() if timetable else ())
        for option in options
        if all(timetable.get(Cell(lesson.classes[0], slot)) == option.entry for slot in option.slots)
    ]
