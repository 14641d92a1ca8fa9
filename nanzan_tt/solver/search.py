"""Which searches to run on a model, and in what order."""

import time
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache, cached_property
from itertools import count, cycle
from typing import TypeVar

from nanzan_tt.encoding import Model, Terms
from nanzan_tt.solver.effort import Effort
from nanzan_tt.solver.engine import Answer, Attempt, Loaded, Status, race, run, side_by_side
from nanzan_tt.solver.neighbourhoods import Neighbourhoods
from nanzan_tt.solver.tactics import BY_CORES, COMPLETING, FROM_A_HINT, IN_A_PART, LOCAL, PLAIN, WITH_LP

T = TypeVar("T")
UNLIMITED = float("inf")

_FIRST_WORK = 0.3
_WORK_A_PART = 0.05
_FRUITLESS_STEPS = 12  # in parts of the timetable, before another try at the whole


def _rounds(tactics: Sequence[T], growth: float = 1.3, first: float = _FIRST_WORK) -> Iterator[tuple[T, float]]:
    """Each round runs two searches with fresh seeds, and more work than the last."""
    return zip(cycle(tactics), (first * growth**number for number in count()), strict=False)


class Search:
    """Minimises a sum that cannot be negative: first `find` any solution, then `improve` it.

    A first solution is easier to find in `musts`, the model as it was before the wishes were added, and may be
    easier still in `shortcut`, a narrower version of that.
    """

    def __init__(
        self,
        model: Model,
        objective: Terms,
        effort: Effort,
        hint: Terms | None = None,
        *,
        musts: Model | None = None,
        shortcut: Model | None = None,
        near: Neighbourhoods | None = None,
    ) -> None:
        self.model = model
        self.objective = objective
        self.effort = effort
        self.best: Answer | None = None
        self.bound = max(0, model.range_of(objective)[0])
        self._hint = hint or []
        self._musts = musts or model
        self._shortcut = shortcut
        self._near = near
        self._impossible = False
        self._seeds = count(effort.seed * 1000 + 1)

    @property
    def status(self) -> Status:
        if self.best is None:
            return Status.IMPOSSIBLE if self._impossible else Status.UNKNOWN
        return Status.BEST if self.value <= self.bound else Status.FOUND

    @property
    def answer(self) -> Answer:
        assert self.best is not None
        return self.best

    @property
    def value(self) -> int:
        return self.answer.value(self.objective)

    def find(self, most_work: float = UNLIMITED) -> Status:
        until, load = self.effort.give_up_at, cache(Loaded)
        if self.model.range_of(self.objective)[1] > self.bound:
            # Most schools can meet every wish, and asking for that outright is the fastest way to the best answer.
            answer = run(self._attempt(Loaded(self._at_most(self.bound)), FROM_A_HINT, _FIRST_WORK, self._hint), until)
            self.bound += answer.status is Status.IMPOSSIBLE
            self.best = answer if answer.values else None
        for number, (tactic, work) in enumerate(_rounds([LOCAL, PLAIN, WITH_LP, PLAIN, LOCAL, PLAIN])):
            if self.status is not Status.UNKNOWN or work > most_work or time.monotonic() >= until:
                break
            narrower = self._shortcut if tactic != WITH_LP else None
            attempts = [
                self._attempt(load(self._musts), FROM_A_HINT, 2 * work, [] if number else self._hint),
                replace(self._attempt(load(narrower or self._musts), tactic, 2 * work), is_gamble=bool(narrower)),
            ]
            for attempt, answer in zip(attempts, race(attempts, until, self._tell), strict=True):
                if answer.values and not self.best:
                    self.best = answer if self._musts is self.model else self._with_wishes(answer)
                elif answer.status is Status.IMPOSSIBLE and attempt.is_gamble:
                    self._shortcut = None
                elif answer.status is Status.IMPOSSIBLE:
                    self._impossible = True
        return self.status

    def _with_wishes(self, found: Answer) -> Answer:
        """The same solution in the whole model. That takes no search, so it is done even if time is up."""
        return run(self._attempt(self._whole, COMPLETING, UNLIMITED, list(enumerate(found.values))), UNLIMITED)

    def improve(self, until: float, most_work: float = UNLIMITED, first_work: float = _FIRST_WORK) -> Status:
        """In turn, search the whole, which can prove the best, and parts of it, which improves faster."""
        for pair, work in _rounds([(BY_CORES, PLAIN), (BY_CORES, WITH_LP)], 2, first_work):
            if self.status is not Status.FOUND or work > most_work or time.monotonic() >= until:
                break
            from_best = list(enumerate(self.answer.values))
            hints = (self._hint or from_best, from_best)
            attempts = [self._attempt(self._whole, x, work, hint) for x, hint in zip(pair, hints, strict=True)]
            for answer in race(attempts, until, self._tell):
                self.bound = max(self.bound, answer.bound or 0)
                self._take(answer)
            if self._near and most_work == UNLIMITED:
                self._improve_in_parts(self._near, until)
        return self.status

    def _improve_in_parts(self, near: Neighbourhoods, until: float) -> None:
        fruitless = 0
        for step in count():
            if self.status is Status.BEST or fruitless == _FRUITLESS_STEPS or time.monotonic() >= until:
                return
            self._tell()
            before, hint = self.value, list(enumerate(self.answer.values))
            attempts = [self._attempt(self._whole, tactic, _WORK_A_PART, hint) for tactic in IN_A_PART]
            attempts = [replace(x, kept=near.kept(self.answer, n, x.seed)) for n, x in enumerate(attempts, step)]
            for number, answer in enumerate(side_by_side(attempts, until), step):
                near.adapt(number, answer.status is Status.BEST)
                self._take(answer)
            fruitless = 0 if self.value < before else fruitless + 1

    def _take(self, answer: Answer) -> None:
        # An equal answer is taken too: it gives the next part something new to work on.
        if answer.values and answer.value(self.objective) <= self.value:
            self.best = answer

    def then(self, objective: Terms) -> "Search":
        """A tie-break: the search for another objective among solutions as good as the best so far."""
        following = Search(self.as_good(), objective, self.effort, near=self._near)
        following.best = self.answer
        return following

    def as_good(self) -> Model:
        """The model of the solutions as good as the best so far."""
        return self._at_most(self.value)

    def _at_most(self, value: int) -> Model:
        model = self.model.copy()
        model.bound(self.objective, high=value)
        return model

    @cached_property
    def _whole(self) -> Loaded:
        return Loaded(self.model, self.objective)

    def _attempt(self, model: Loaded, tactic: str, work: float, hint: Terms | None = None) -> Attempt:
        return Attempt(model, tactic, work, next(self._seeds), hint or ())

    def _tell(self) -> None:
        self.effort.tell("improving" if self.best else "searching")


def decide(model: Model, effort: Effort, most_work: float = UNLIMITED) -> Answer:
    """Any solution, or proof that there is none, for the many small questions of an explanation."""
    loaded = Loaded(model)
    answer = run(Attempt(loaded, PLAIN, _FIRST_WORK / 4, effort.seed), effort.give_up_at)
    for number, (pair, work) in enumerate(_rounds([(PLAIN, WITH_LP), (PLAIN, WITH_LP), (PLAIN, LOCAL)]), start=1):
        if answer.status is not Status.UNKNOWN or work > most_work or time.monotonic() >= effort.give_up_at:
            break
        attempts = [Attempt(loaded, tactic, work, effort.seed + number) for tactic in pair]
        answers = race(attempts, effort.give_up_at, lambda: effort.tell("searching"))
        answer = next((x for x in answers if x.status is not Status.UNKNOWN), answer)
    return answer


def least(model: Model, objective: Terms, effort: Effort, work: float) -> Answer:
    """One short try at a small minimum."""
    return run(Attempt(Loaded(model, objective), BY_CORES, work, effort.seed), effort.give_up_at)
