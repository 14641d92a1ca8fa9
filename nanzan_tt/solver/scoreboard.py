"""How good the best timetable so far is, in the checker's figures.

A search's own objective will not do: it may be weighted, and until it is least it may count a wish that is met.
"""

import time
from collections.abc import Callable, Sequence

from nanzan_tt.checker import Verdict, check
from nanzan_tt.encoding import Variables
from nanzan_tt.school import School
from nanzan_tt.solver.effort import Effort, silent
from nanzan_tt.solver.engine import Answer
from nanzan_tt.solver.problem import timetable_of
from nanzan_tt.solver.search import Search

_SHORTEST_PAUSE = 0.5
_PAUSE_A_CHECK = 10  # times as long as it took, so that a large school's search loses little to being watched


class Scoreboard:
    def __init__(self, effort: Effort, parts: Sequence[tuple[School, Variables, Search]]) -> None:
        """Each part comes with its school, since that of its variables may lack the wishes."""
        self._effort = effort
        self._parts = parts
        self._checked: dict[int, tuple[Answer, Verdict]] = {}
        self._next_check = 0.0

    def show_penalty(self) -> None:
        self._show(lambda verdicts: self._effort.tell("best_penalty", penalty=sum(x.penalty for x in verdicts)))

    def show_unplaced(self) -> None:
        def tell(verdicts: list[Verdict]) -> None:
            self._effort.tell("best_partial", count=verdicts[0].unplaced_periods, penalty=verdicts[0].penalty)

        self._show(tell)

    def show_changes(self, count: Callable[[Answer], int]) -> None:
        self._show(lambda x: self._effort.tell("best_changes", count=count(self._checked[0][0]), penalty=x[0].penalty))

    def _show(self, tell: Callable[[list[Verdict]], None]) -> None:
        if self._effort.progress is silent or self._effort.stop.is_due:
            return
        if (began := time.monotonic()) >= self._next_check:
            for index, (school, x, search) in enumerate(self._parts):
                if self._effort.stop.is_due:
                    return
                if index not in self._checked or self._checked[index][0] is not search.answer:
                    self._checked[index] = search.answer, check(school, timetable_of(x, search.answer))
            self._next_check = began + max(_SHORTEST_PAUSE, _PAUSE_A_CHECK * (time.monotonic() - began))
        tell([verdict for _, verdict in self._checked.values()])
