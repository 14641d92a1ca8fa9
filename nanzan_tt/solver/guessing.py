"""Guesses at a timetable for CP-SAT to start from, made by displacing. Most searches end before they need one."""

import math
from collections.abc import Callable
from contextlib import suppress
from copy import copy
from dataclasses import replace
from threading import Event
from typing import TYPE_CHECKING

from nanzan_tt.encoding import Literal, Model, Terms, Variables
from nanzan_tt.rules import RULES
from nanzan_tt.school import School
from nanzan_tt.solver.aligned_doubles import unaligned_doubles
from nanzan_tt.solver.stop import Interrupted

if TYPE_CHECKING:
    from nanzan_tt.solver.displacing import Displacing
    from nanzan_tt.solver.packing import Packing

SECONDS_BEFORE_LOADING = 0.15  # an easy search ends within the wait, and so never pays for importing numpy


def looking_at(ended: Event) -> Callable[[], None]:
    def look() -> None:
        if ended.is_set():
            raise Interrupted

    return look


class Guessing:
    """A guess that keeps the musts. It goes on from where it was, and holds on to its guess once it has one."""

    _turns_a_work = 150_000  # about as long as one of CP-SAT's deterministic seconds
    _most_goes = math.inf

    def __init__(self, x: Variables, musts: Model, seed: int) -> None:
        self._x, self._musts, self._seed = x, musts, seed
        self._displacing: Displacing | None = None
        self._goes = 0

    @property
    def is_over(self) -> bool:
        return bool(self._displacing and self._displacing.is_done) or self._goes >= self._most_goes

    def so_far(self) -> Terms:
        return self._displacing.taken() if self._displacing else []

    def go_on(self, work: float, ended: Event) -> Terms | None:
        self._goes += 1
        look = looking_at(ended)
        with suppress(Interrupted):
            if not self._displacing and not ended.wait(SECONDS_BEFORE_LOADING):
                from nanzan_tt.solver.packing import Packing

                awkward = set(unaligned_doubles(self._x, self._x.options))
                packing = Packing(self._x, self._model(), look, len(self._musts.limits))
                self._displacing = self._begun(packing, awkward)
            if self._displacing:
                return self._displacing.go_on(round(work * self._turns_a_work), look)
        return None

    def _model(self) -> Model:
        return self._musts

    def _begun(self, packing: "Packing", awkward: set[Literal]) -> "Displacing":
        from nanzan_tt.solver.displacing import Displacing

        return Displacing(packing, awkward, self._seed)


class ShapelyGuessing(Guessing):
    """A guess that also keeps the musts on the shape of each teacher's and class's week."""

    _turns_a_work = 75_000
    _most_goes = 3

    def __init__(self, x: Variables, musts: Model, seed: int, start: Terms | None = None) -> None:
        """It stays near the options of the `start`."""
        super().__init__(x, musts, seed)
        self._start = {literal for literal, _ in start or ()}

    def _begun(self, packing: "Packing", awkward: set[Literal]) -> "Displacing":
        from nanzan_tt.solver.shapes import shapes_by_need
        from nanzan_tt.solver.shaping import Shaping

        shaping = Shaping(packing, awkward, self._seed, shapes_by_need(self._x, packing))
        if self._start:
            shaping.start_from(self._start)
        return shaping


class WishfulGuessing(Guessing):
    """A guess that also minds the wishes. It is given up soon, since the search has a timetable to improve."""

    _most_goes = 8

    def __init__(self, x: Variables, musts: Model, seed: int, school: School) -> None:
        """The `school` has the wishes, which that of the variables may lack."""
        super().__init__(x, musts, seed)
        self._school = school
        self._wishes = [row for row in school.rules if row.weight]

    @property
    def is_over(self) -> bool:
        return super().is_over or not self._wishes

    def _model(self) -> Model:
        """Stated as musts, the wishes leave their limits in the model."""
        y = copy(self._x)
        y.model, y.penalty = self._musts.copy(), []
        for row in self._wishes:
            RULES[row.kind](self._school, replace(row, weight=None)).constrain(y)
        return y.model
