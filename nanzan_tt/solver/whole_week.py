"""Completing the whole week around the cells that are fixed."""

import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from nanzan_tt.checker import check
from nanzan_tt.encoding import Terms, Variables
from nanzan_tt.school import School, Timetable
from nanzan_tt.solver.effort import Effort
from nanzan_tt.solver.engine import Status
from nanzan_tt.solver.problem import build, hint_of, timetable_of
from nanzan_tt.solver.search import Search
from nanzan_tt.solver.split import cells_of, independent_parts

TieBreak = Callable[[Variables], Terms]
_TIE_BREAK_WORK = 0.3


class CheckerError(Exception):
    """The checker refused the solver's timetable. That is a fault of the program, and nothing may be written."""


@dataclass(frozen=True)
class Solution:
    status: Status
    timetable: Timetable = field(default_factory=dict)
    penalty: int = 0  # by the checker
    bound: int = 0  # no timetable with the same fixed cells has a lower penalty

    @property
    def found(self) -> bool:
        return self.status in (Status.BEST, Status.FOUND)


def solve(
    school: School,
    fixed: Timetable | None = None,
    effort: Effort | None = None,
    *,
    hint: Timetable | None = None,
    tie_breaks: Sequence[TieBreak] = (),
) -> Solution:
    """The best timetable that holds the fixed cells. Tie-breaks choose, in turn, among those as good."""
    effort = effort or Effort()
    searches = []
    for part in independent_parts(school):
        x = build(part, cells_of(part, fixed or {}))
        preferences = [terms for tie_break in tie_breaks if (terms := tie_break(x))]
        search = Search(x.model, x.penalty, effort, hint_of(x, hint or {}))
        if search.find() in (Status.IMPOSSIBLE, Status.UNKNOWN):
            return Solution(search.status)
        searches.append((x, search, preferences))

    timetable: Timetable = {}
    bound = 0
    for index, (x, search, preferences) in enumerate(searches):
        sharing = sum(other.status is Status.FOUND for _, other, _ in searches[index:])
        now = time.monotonic()
        search.improve(now + (effort.settle_at - now) / max(1, sharing))
        bound += search.bound
        for terms in preferences:
            search = search.then(terms)
            search.improve(effort.settle_at, _TIE_BREAK_WORK)
        assert search.best is not None
        timetable |= timetable_of(x, search.best)
    return checked(school, timetable, bound)


def checked(school: School, timetable: Timetable, bound: int) -> Solution:
    verdict = check(school, timetable)
    if verdict.broken or verdict.unplaced:
        raise CheckerError(verdict.broken, verdict.unplaced)
    return Solution(Status.BEST if verdict.penalty <= bound else Status.FOUND, timetable, verdict.penalty, bound)
