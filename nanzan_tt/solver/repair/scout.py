"""Finds the few hundred options that the least repair is likely to need, while CP-SAT searches on the other core."""

from collections.abc import Callable
from contextlib import suppress
from functools import cached_property, partial
from threading import Event
from typing import TYPE_CHECKING

from nanzan_tt.encoding import Literal, Model, Terms
from nanzan_tt.solver.engine import Answer, Attempt, Loaded
from nanzan_tt.solver.guessing import SECONDS_BEFORE_LOADING, looking_at
from nanzan_tt.solver.repair.changes import Changes
from nanzan_tt.solver.repair.cliques import Cliques
from nanzan_tt.solver.stop import Interrupted

if TYPE_CHECKING:
    from nanzan_tt.solver.repair.branching import Branching

_LEVELS_A_WORK = 12  # about as long as one of CP-SAT's deterministic seconds
_PRECIOUS_WEIGHT = 8  # beside the true weight, the rough LP would lose sight of the other cells


class Scout:
    def __init__(self, changes: Changes, musts: Model) -> None:
        self.likeliest: list[Literal] = []  # options, in order
        self._changes = changes
        self._loose = musts
        self._cost = changes.weighed(_PRECIOUS_WEIGHT)
        self._branching: Branching | None = None

    @cached_property
    def musts(self) -> Model:
        model = self._loose.copy()
        model.tighten()
        return model

    @property
    def bound(self) -> int:
        """No repair costs less."""
        return self._branching.bound if self._branching else 0

    def report(self) -> None:
        """Only after a turn that ran to its end. One that a proof cut short could not be repeated."""
        self.likeliest = self._branching.likeliest() if self._branching else []

    def attempt(self, work: float, best: Answer) -> Attempt:
        """Its turn in a race. It answers only "impossible", if nothing beats the `best`. With no work it gets ready."""
        (refuted := Model()).clause([])
        return Attempt(Loaded(refuted), "", work, 0, guessing=partial(self._go_on, best))

    def _go_on(self, best: Answer, work: float, ended: Event) -> Terms | None:
        with suppress(Interrupted):
            if not (self._branching or self._loose.contradictory or ended.wait(SECONDS_BEFORE_LOADING)):
                self._branching = self._begun(looking_at(ended))
            if self._branching:
                if best.values:
                    self._branching.close_from(best.value(self._cost))
                self._branching.dive(round(work * _LEVELS_A_WORK), looking_at(ended))
        return [] if best.values and self.bound >= best.value(self._changes.cost) else None

    def _begun(self, look: Callable[[], None]) -> "Branching":
        from nanzan_tt.solver.repair.branching import Branching
        from nanzan_tt.solver.repair.relaxation import Relaxation

        look()
        usual_cost = 1 + _PRECIOUS_WEIGHT * self._changes.share_of_precious
        relaxation = Relaxation(Loaded(self.musts), self._cost, usual_cost, look)
        sizes = self._changes.sizes()
        start = relaxation.start(x for x, _ in self._changes.start)
        return Branching(relaxation, Cliques(self.musts, sizes), sizes, start)
