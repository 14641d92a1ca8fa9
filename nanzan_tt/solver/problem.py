"""A school with all its rules as one model, and the way back from an answer to a timetable."""

from collections.abc import Callable, Collection, Iterable
from dataclasses import replace

from nanzan_tt.checker import Verdict, check
from nanzan_tt.encoding import Literal, Terms, Variables
from nanzan_tt.rules import constraints_of, narrowing_of
from nanzan_tt.school import Lesson, School, Timetable
from nanzan_tt.school.schedule import Schedule
from nanzan_tt.school.timetable import cells_at
from nanzan_tt.solver.counting import Packed
from nanzan_tt.solver.effort import Effort
from nanzan_tt.solver.engine import Answer
from nanzan_tt.solver.statistics import Step


def build(
    school: School, fixed: Timetable, optional: Collection[Lesson] = (), left_out: Collection[Lesson] = ()
) -> Variables:
    return with_rules(Variables(school, fixed, optional, left_out, narrowing=narrowing_of(school)))


def with_rules(x: Variables) -> Variables:
    for constraint in constraints_of(x.school):
        if not x.model.contradictory:
            constraint.constrain(x)
    return x


def fill_packed(x: Variables, packed: Iterable[Packed]) -> None:
    """What counting knows and clause learning would take long to find: these lessons leave no place empty."""
    for takes, places in packed:
        for index, slot in enumerate(x.school.slots) if all(lesson in x.options for lesson in takes) else ():
            if room := sum(own >> index & 1 for own in places):
                x.model.count(
                    [y for lesson, size in takes.items() for y in x.during([lesson], slot) * size], room, room
                )


def timetable_of(x: Variables, answer: Answer) -> Timetable:
    return timetable_with(x, answer.holds)


def timetable_with(x: Variables, is_taken: Callable[[Literal], bool]) -> Timetable:
    return {
        cell: option.entry
        for lesson, options in x.options.items()
        for option in options
        if is_taken(option.literal)
        for cell in cells_at(lesson, option.slots)
    }


class CheckerError(Exception):
    """The checker refused the solver's timetable. That is a fault of the program, and nothing may be written."""


def passed(school: School, timetable: Timetable, effort: Effort, whole: bool = True) -> Verdict:
    with effort.recorder.during(Step.CHECKING):
        verdict = check(school, timetable)
    if verdict.broken or (whole and verdict.unplaced):
        raise CheckerError(verdict.broken, verdict.unplaced)
    return verdict


def musts_only(school: School) -> School:
    return replace(school, rules=tuple(row for row in school.rules if row.weight is None))


def hint_of(x: Variables, timetable: Timetable) -> Terms:
    """Start the search from these cells, as far as they are this school's."""
    week = set(x.school.slots)
    known = {cell: entry for cell, entry in timetable.items() if entry.lesson in x.options and cell.slot in week}
    if not known:
        return []
    occurrences = {occurrence for held in Schedule(x.school, known).occurrences.values() for occurrence in held}
    return [(o.literal, 1) for options in x.options.values() for o in options if (o.entry, o.slots) in occurrences]
