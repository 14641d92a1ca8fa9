"""Restoring every must-rule with the fewest changes."""

from contextlib import suppress
from dataclasses import field
from functools import cached_property

from nanzan_tt.checker import check
from nanzan_tt.frozen import frozen
from nanzan_tt.rules import RULES
from nanzan_tt.school import Cell, Timetable
from nanzan_tt.solver.board import Board
from nanzan_tt.solver.causes import Puzzle
from nanzan_tt.solver.closest import Closest
from nanzan_tt.solver.counting import Count, Packed
from nanzan_tt.solver.effort import Effort, silent
from nanzan_tt.solver.engine import Answer, Attempt, Loaded, race, run, side_by_side
from nanzan_tt.solver.guessing import ShapelyGuessing
from nanzan_tt.solver.problem import build, fill_packed, hint_of, musts_only, passed, timetable_of
from nanzan_tt.solver.questions import ONE_ROUND, find_or_refute
from nanzan_tt.solver.repair.changes import Changes, Damage
from nanzan_tt.solver.repair.descent import Descent
from nanzan_tt.solver.repair.growth import grow
from nanzan_tt.solver.repair.scout import Scout
from nanzan_tt.solver.repair.tactics import CLINGING, SMALL_CORES
from nanzan_tt.solver.search import UNLIMITED, Search
from nanzan_tt.solver.solution import Status
from nanzan_tt.solver.statistics import Bound, Measure
from nanzan_tt.solver.stop import Interrupted
from nanzan_tt.solver.tactics import COMPLETING, FROM_A_HINT

_FIRST_WORK = 0.25  # which settles a repair of a dozen cells, or twenty in a primary school
_FIRST_DIVES = 3
_CLINGING_WORK = 1.2
_WORK_A_GUESS = 0.3
_GUESSES = 3
_WITHIN_REACH = 2  # changes above the first bound, up to which cores can still prove the best penalty


@frozen
class Repair:
    week: Closest
    grid: Timetable = field(default_factory=dict)
    giving_way: list[Cell] = field(default_factory=list)  # of the teacher's own cells
    fewest_give_way: bool = False  # proved. Another repair may still change as many others in their place.


def repair(board: Board, effort: Effort, hint: Timetable | None = None) -> Repair:
    """The teacher's own cells change only if no timetable keeps them all, and then as few as can be."""
    school, verdict = board.school, check(board.school, board.timetable)
    unplaced = {lesson for lessons in verdict.unplaced.values() for lesson in lessons}
    due = board.lessons_of(board.begun) | (set(school.lessons) - unplaced)
    start = (hint or {}) | board.timetable
    for fixed in [board.own_cells, {}] if board.own else [{}]:
        if (count := Count(school, fixed)).shortage:
            continue
        try:
            with effort.stop.abrupt():
                search = RepairSearch(Damage(board, verdict.broken, due, fixed), count.packed, start, effort)
                status = search.find()
        except Interrupted:
            status = Status.UNKNOWN
        if status is not Status.IMPOSSIBLE:
            return search.finish() if status.found else Repair(Closest(status))
    return Repair(Closest(Status.IMPOSSIBLE))


class RepairSearch:
    def __init__(self, damage: Damage, packed: list[Packed], start: Timetable, effort: Effort) -> None:
        school = damage.board.school
        self._damage = damage
        self._start = start
        self._effort = effort
        self._x = x = build(musts_only(school), damage.fixed)
        fill_packed(x, packed)
        self._changes = Changes(x, damage, start)
        self._musts = x.model.copy()
        self._scout = Scout(self._changes, self._musts)
        for row in school.rules:
            if row.weight is not None:
                RULES[row.kind](school, row).constrain(x)
        self._with_ties, self._cost_weight = self._changes.with_ties()
        self._loaded = Loaded(x.model, self._with_ties)
        self._best = Answer(Status.UNKNOWN)
        self._bound = 0  # on the cost
        self._shown: tuple[Answer, int] | None = None  # with its penalty

    def find(self) -> Status:
        """A small repair is settled at once."""
        effort, changes = self._effort, self._changes
        by_cores = Attempt(self._loaded, SMALL_CORES, _FIRST_WORK, effort.seed, changes.ahead(changes.start))
        attempts = [by_cores, self._scout.attempt(0, self._best)]
        self._best = race(attempts, effort.give_up_at, effort, lambda: self._show(self._best))[0]
        self._bound = (
            self._cost if self._best.status is Status.BEST else max(0, self._best.bound or 0) // self._cost_weight
        )
        if self._best.status is Status.UNKNOWN or (self._best.values and self._cost > self._bound):
            self._descent.take(self._best, self._bound)
            self._best = self._first_repair()
        if self._best.values:
            effort.stop.keep()
            self._show(self._best)
        return self._best.status

    @cached_property
    def _descent(self) -> Descent:
        changes = self._changes
        return Descent(changes, self._scout, self._scout.musts, changes.cost, self._effort, self._show)

    def _first_repair(self) -> Answer:
        effort, descent, hint = self._effort, self._descent, self._changes.start
        search = Search(self._musts, [], effort, hint)
        for number in range(_FIRST_DIVES):
            if (status := descent.seek(with_lp=not number)) is not Status.UNKNOWN:
                return Answer(status, descent.best.values)
            if not number and search.find(ONE_ROUND) is Status.IMPOSSIBLE:
                return Answer(Status.IMPOSSIBLE)
        # The LP sees little of some damage, such as gaps.
        if week := grow(self._damage, self._start, effort):
            search = Search(self._musts, [], effort, hint_of(self._x, week))
        elif near := self._near_the_grid():
            return near
        status = find_or_refute(search, Puzzle(self._damage.board.school, self._damage.fixed))
        return Answer(Status.FOUND, search.answer.values) if status.found else Answer(status)

    def _near_the_grid(self) -> Answer | None:
        """The best of a search that clings to the grid, and of some that follow a guess made from it."""
        effort, start, cost = self._effort, self._changes.start, self._changes.cost
        attempts = [Attempt(Loaded(self._musts, cost), CLINGING, _CLINGING_WORK, effort.seed, start)]
        loaded = Loaded(self._musts)
        for seed in range(effort.seed, effort.seed + _GUESSES):
            guess = ShapelyGuessing(self._x, self._musts, seed, start)
            attempts.append(Attempt(loaded, FROM_A_HINT, _WORK_A_GUESS, seed, guessing=guess.go_on))
        found = (Answer(Status.FOUND, x.values) for x in side_by_side(attempts, effort.give_up_at, effort) if x.values)
        return min(found, key=lambda answer: answer.value(cost), default=None)

    def finish(self) -> Repair:
        if self._best.status is not Status.BEST:
            with suppress(Interrupted):
                self._better()
        board, timetable = self._damage.board, timetable_of(self._x, self._best)
        passed(board.school, timetable, self._effort)
        of_own = self._cost - self._cost % self._changes.precious_weight
        self._effort.recorder.bound = Bound(Measure.CHANGES, max(0, self._bound - of_own))
        week = Closest(Status.BEST if self._bound >= self._cost else Status.FOUND, timetable)
        giving_way = (cell for cell, entry in board.own_cells.items() if timetable.get(cell) != entry)
        return Repair(
            week,
            board.visible(timetable, self._damage.due),
            board.school.cells_in_order(giving_way),
            self._bound >= of_own,
        )

    def _better(self) -> None:
        changes, effort, by_cores = self._changes, self._effort, self._bound
        descent = self._descent
        descent.take(self._best, by_cores)
        with suppress(Interrupted):
            descent.lower_cost()
        self._best, self._bound = descent.best, descent.bound
        completing = Attempt(self._loaded, COMPLETING, UNLIMITED, effort.seed, changes.held(self._best))
        if values := run(completing, UNLIMITED, effort).values:
            descent = Descent(changes, self._scout, self._x.model, self._with_ties, effort, self._show)
            descent.take(Answer(Status.FOUND, values))
            descent.break_ties(in_whole_week=self._cost <= by_cores + _WITHIN_REACH)
            self._best = descent.best

    @property
    def _cost(self) -> int:
        return self._best.value(self._changes.cost)

    def _show(self, answer: Answer) -> None:
        if not answer.values:
            self._effort.tell("searching")
        elif self._effort.progress is not silent:
            if not self._shown or self._shown[0] is not answer:
                self._shown = answer, check(self._damage.board.school, timetable_of(self._x, answer)).penalty
            self._effort.tell("best_changes", count=answer.value(self._changes.count), penalty=self._shown[1])
