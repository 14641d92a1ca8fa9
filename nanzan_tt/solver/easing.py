"""A way to a first timetable where many teachers' days must be compact.

Such a must says nothing until a teacher's week is nearly full, so a search runs into it late and learns little. Counted
as a wish instead, its misses fall steadily as parts of the week are solved again.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import cached_property

from nanzan_tt.encoding import Terms, Variables
from nanzan_tt.rules import RULES
from nanzan_tt.rules.workload import TeacherRule
from nanzan_tt.school import RuleRow, School
from nanzan_tt.solver.effort import Effort
from nanzan_tt.solver.guessing import Guessing
from nanzan_tt.solver.neighbourhoods import Neighbourhoods
from nanzan_tt.solver.problem import hint_of, musts_only, timetable_of, timetable_with
from nanzan_tt.solver.search import Search

_SHARE_OF_TEACHERS = 0.25  # fewer are no obstacle
_FRUITLESS_STEPS = 4  # one for each kind of part
_TRIES_A_WORK = 12


def late_musts(school: School) -> list[RuleRow]:
    """Those on teachers' compact days, if they are an obstacle."""
    late = {row: names for row in musts_only(school).rules if (names := _judged_late(school, row))}
    return list(late) if len(set().union(*late.values())) > _SHARE_OF_TEACHERS * len(school.teachers) else []


class Easing:
    def __init__(self, x: Variables, effort: Effort, build: Callable[[School], Variables], guessing: Guessing) -> None:
        """`build` makes variables such as `x`, for a school with fewer musts. It goes on where `guessing` gives up."""
        self._x, self._effort, self._build, self._guessing = x, effort, build, guessing
        self._late_rows = late_musts(x.school)
        self._search: Search | None = None

    def go_on(self, work: float) -> Terms:
        """A week with few such misses or none, as a hint. Empty if there is none."""
        if not self._guessing.is_over:
            return []
        y, finding = self._without_them
        if not self._search and finding.find(work).found:
            y.penalty = []  # without the wishes for rooms
            with self._effort.stop.abrupt():
                for row in self._late_rows:
                    RULES[row.kind](y.school, replace(row, weight=1)).constrain(y)
            self._search = finding.with_wishes(y.model, y.penalty)
        if not self._search:
            return []
        self._search = self._lowered(self._search, y.penalty, round(work * _TRIES_A_WORK))
        return hint_of(self._x, timetable_of(y, self._search.answer))

    def _lowered(self, search: Search, misses: Terms, tries: int) -> Search:
        """A miss that stays grows dearer, until it is worth trading for another that can be mended."""
        effort, fewest, failed = self._effort, search.answer.value(misses), 0
        while fewest and failed < tries and not effort.is_past(effort.give_up_at):
            search.show_best = lambda: effort.tell("searching")
            search.improve_in_parts(effort.give_up_at, _FRUITLESS_STEPS)
            left = search.answer.value(misses)
            fewest, failed = (left, 0) if left < fewest else (fewest, failed + 1)
            if left:
                dearer = [(miss, weight + bool(search.answer.value([(miss, 1)]))) for miss, weight in search.objective]
                search = search.with_wishes(search.model, dearer)
        return search

    @cached_property
    def _without_them(self) -> tuple[Variables, Search]:
        school = self._x.school
        with self._effort.stop.abrupt():
            y = self._build(replace(school, rules=tuple(row for row in school.rules if row not in self._late_rows)))
        musts = y.model.copy()
        taken = {literal for literal, _ in self._guessing.so_far()}
        hint = hint_of(y, timetable_with(self._x, taken.__contains__))
        guessing = Guessing(y, musts, self._effort.seed)
        return y, Search(musts, [], self._effort, hint, near=Neighbourhoods(y), guessing=guessing)


def _judged_late(school: School, row: RuleRow) -> list[str]:
    rule = RULES[row.kind](school, row)
    return list(rule.people()) if isinstance(rule, TeacherRule) and rule.waits_for_all_lessons else []
