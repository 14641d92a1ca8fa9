"""Which searches to run on a model, and in what order."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cache, cached_property
from itertools import count, cycle, islice
from typing import TypeVar

from nanzan_tt.encoding import Model, Terms
from nanzan_tt.solver.effort import Effort
from nanzan_tt.solver.engine import Answer, Attempt, Loaded, race, run, side_by_side
from nanzan_tt.solver.guessing import Guessing
from nanzan_tt.solver.neighbourhoods import Neighbourhoods
from nanzan_tt.solver.solution import Status
from nanzan_tt.solver.stop import Interrupted
from nanzan_tt.solver.tactics import BY_CORES, COMPLETING, FROM_A_HINT, IN_A_PART, LOCAL, PLAIN, WITH_LP

T = TypeVar("T")
UNLIMITED = float("inf")

_FIRST_WORK = 0.3
_LATER_PERFECT_TRIES = 4
_VARIABLES_OF_A_LARGE_SCHOOL = 18_000  # some 30 classes
_WORK_A_PART = 0.05
_WORK_A_GUESS = 0.4
_TO_FIND = (LOCAL, PLAIN, WITH_LP, PLAIN, LOCAL, PLAIN)
_FRUITLESS_STEPS = 12  # in parts of the timetable, before another try at the whole


def _rounds(tactics: Sequence[T], growth: float = 1.3, first: float = _FIRST_WORK) -> Iterator[tuple[T, float]]:
    """Each round runs two searches with fresh seeds, and more work than the last."""
    return zip(cycle(tactics), (first * growth**number for number in count()), strict=False)


class Search:
    """Minimises a sum that cannot be negative: first `find` any solution, then `improve` it.

    A first solution is easier to find in `musts`, the model as it was before the wishes were added, and may be
    easier still in `shortcut`, a narrower version of that. `guessing` and `easing` offer starting points
    for finding, and `wishful` for improving.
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
        guessing: Guessing | None = None,
        wishful: Guessing | None = None,
        easing: Callable[[float], Terms] | None = None,
    ) -> None:
        self.model = model
        self.objective = objective
        self.effort = effort
        self.best: Answer | None = None
        self.show_best: Callable[[], None] | None = None  # as progress
        self.bound = max(0, model.range_of(objective)[0])
        self._hint = hint or []
        self._musts = musts or model
        self._shortcut = shortcut
        self._near = near
        self._guessing = guessing
        self._wishful = wishful
        self._easing = easing
        self._impossible = False
        self._perfect: Loaded | None = None  # the model at the first bound, while that is undecided
        self._rounds_run = 0  # a later `find` goes on from there
        self._lacks_wishes = False  # a stop came between finding `best` and completing it, so it has no `value`
        self._seeds = count(effort.seed * 1000 + 1)
        self._more_seeds = count(effort.seed * 1000 + 999, -1)

    @property
    def status(self) -> Status:
        if self.best is None:
            return Status.IMPOSSIBLE if self._impossible else Status.UNKNOWN
        return Status.BEST if not self._lacks_wishes and self.value <= self.bound else Status.FOUND

    @property
    def answer(self) -> Answer:
        assert self.best is not None
        return self.best

    @property
    def value(self) -> int:
        return self.answer.value(self.objective)

    def find(self, most_work: float = UNLIMITED, *, is_result: bool = False) -> Status:
        """If the solution `is_result` enough for the command, a later stop keeps it."""
        with self.effort.stop.deferred():
            with suppress(Interrupted):
                self._find(most_work)
            if self.best and is_result:
                self.effort.stop.keep()
        return self.status

    def _find(self, most_work: float) -> None:
        effort, until, load = self.effort, self.effort.give_up_at, cache(self._load)
        if not self._rounds_run and self.model.range_of(self.objective)[1] > self.bound:
            self._perfect = self._load(self._at_most(self.bound))
            self._ask_for_perfect([next(self._seeds), *self._extra_seeds(1)], until)
        for number, (tactic, work) in islice(enumerate(_rounds(_TO_FIND)), self._rounds_run, None):
            if self.status is not Status.UNKNOWN or work > most_work or effort.is_past(until):
                break
            self._rounds_run += 1
            narrower = self._shortcut if tactic != WITH_LP else None
            attempts = [
                self._attempt(load(self._musts), FROM_A_HINT, 2 * work, [] if number else self._hint),
                replace(self._attempt(load(narrower or self._musts), tactic, 2 * work), is_gamble=bool(narrower)),
            ]
            if self._guessing and (tactic == LOCAL or not self._guessing.is_over):
                guessed = replace(
                    self._attempt(load(self._musts), FROM_A_HINT, 2 * work), guessing=self._guessing.go_on
                )
                attempts = [attempts[tactic != LOCAL], guessed]
            for attempt, answer in zip(attempts, race(attempts, until, effort, self._tell), strict=True):
                if answer.values:
                    self._take_first(answer)
                elif answer.status is Status.IMPOSSIBLE and attempt.is_gamble:
                    self._shortcut = None
                elif answer.status is Status.IMPOSSIBLE:
                    self._impossible = True
            if self._easing and self.status is Status.UNKNOWN and (eased := self._easing(work)):
                self._take_first(run(self._attempt(load(self._musts), FROM_A_HINT, work, eased), until, effort))

    def _ask_for_perfect(self, seeds: list[int], until: float) -> None:
        """Most schools can meet every wish, and asking for that outright is the fastest way to the best answer."""
        if not (perfect := self._perfect) or not seeds:
            return
        attempts = [Attempt(perfect, FROM_A_HINT, _FIRST_WORK, seed, self._hint) for seed in seeds]
        for answer in race(attempts, until, self.effort, self._tell):
            if self._perfect and answer.status is not Status.UNKNOWN:
                self._perfect = None
                self.bound += answer.status is Status.IMPOSSIBLE
                self.best = answer if answer.values else self.best

    def _extra_seeds(self, number: int) -> list[int]:
        """In a large school that succeeds soon or never, and improving is slow, so several short tries pay."""
        is_large = self._perfect and self._perfect.size.variables >= _VARIABLES_OF_A_LARGE_SCHOOL
        return list(islice(self._more_seeds, number)) if is_large else []

    def _take_first(self, answer: Answer) -> None:
        if answer.values and not self.best:
            self.best = answer
            if self._musts is not self.model:
                self._add_wishes()

    def _add_wishes(self) -> None:
        """The same solution in the whole model. That takes no search, so only a stop prevents it."""
        self._lacks_wishes = True
        completing = self._attempt(self._whole, COMPLETING, UNLIMITED, list(enumerate(self.answer.values)))
        if (whole := run(completing, UNLIMITED, self.effort)).values:
            self.best, self._lacks_wishes = whole, False

    def improve(self, until: float, most_work: float = UNLIMITED, first_work: float = _FIRST_WORK) -> Status:
        """In turn, search the whole, which can prove the best, and parts of it, which improves faster."""
        with suppress(Interrupted):
            if self.status is Status.FOUND:
                self._ask_for_perfect(self._extra_seeds(_LATER_PERFECT_TRIES), until)
            self._perfect = None
            for pair, work in _rounds([(BY_CORES, PLAIN), (BY_CORES, WITH_LP)], 2, first_work):
                if self.status is not Status.FOUND or work > most_work or self.effort.is_past(until):
                    break
                if self.show_best:
                    self.show_best()
                from_best = list(enumerate(self.answer.values))
                hints = (self._hint or from_best, from_best)
                attempts = [self._attempt(self._whole, x, work, hint) for x, hint in zip(pair, hints, strict=True)]
                attempts[1] = self._wishful_or(attempts[1])
                for answer in race(attempts, until, self.effort, self._tell):
                    self.bound = max(self.bound, answer.bound or 0)
                    self._take(answer)
                if most_work == UNLIMITED:
                    self.improve_in_parts(until)
        return self.status

    def improve_in_parts(self, until: float, most_fruitless: int = _FRUITLESS_STEPS) -> None:
        near, fruitless = self._near, 0
        for step in count():
            if not near or self.status is Status.BEST or fruitless == most_fruitless or self.effort.is_past(until):
                return
            self._tell()
            before, hint = self.value, list(enumerate(self.answer.values))
            attempts = [self._attempt(self._whole, tactic, _WORK_A_PART, hint) for tactic in IN_A_PART]
            attempts = [replace(x, kept=near.kept(self.answer, n, x.seed)) for n, x in enumerate(attempts, step)]
            attempts[1] = self._wishful_or(attempts[1])
            for number, answer in enumerate(side_by_side(attempts, until, self.effort), step):
                if not attempts[number - step].guessing:
                    near.adapt(number, answer.status is Status.BEST)
                self._take(answer)
            fruitless = 0 if self.value < before else fruitless + 1

    def _wishful_or(self, usual: Attempt) -> Attempt:
        if not self._wishful or self._wishful.is_over:
            return usual
        return replace(self._attempt(self._whole, FROM_A_HINT, _WORK_A_GUESS), guessing=self._wishful.go_on)

    def _take(self, answer: Answer) -> None:
        # An equal answer is taken too: it gives the next part something new to work on.
        if answer.values and answer.value(self.objective) <= self.value:
            self.best = answer

    def then(self, objective: Terms) -> "Search":
        """A tie-break: the search for another objective among solutions as good as the best so far."""
        following = Search(self.as_good(), objective, self.effort, near=self._near)
        following.best, following.show_best = self.answer, self.show_best
        return following

    def with_wishes(self, model: Model, objective: Terms) -> "Search":
        """The search for another objective from the same solution. `model` may add wishes to this one's."""
        following = Search(model, objective, self.effort, near=self._near)
        following.best = self.answer
        following._add_wishes()
        if following._lacks_wishes:
            raise Interrupted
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
        return self._load(self.model, self.objective)

    def _load(self, model: Model, objective: Terms | None = None) -> Loaded:
        with self.effort.stop.abrupt():
            return Loaded(model, objective)

    def _attempt(self, model: Loaded, tactic: str, work: float, hint: Terms | None = None) -> Attempt:
        return Attempt(model, tactic, work, next(self._seeds), hint or ())

    def _tell(self) -> None:
        if self.best and self.show_best:
            self.show_best()
        else:
            self.effort.tell("improving" if self.best else "searching")


def decide(model: Model, effort: Effort, most_work: float = UNLIMITED) -> Answer:
    """Any solution, or proof that there is none, for the many small questions of an explanation."""
    loaded = Loaded(model)
    answer = run(Attempt(loaded, PLAIN, _FIRST_WORK / 4, effort.seed), effort.give_up_at, effort)
    for number, (pair, work) in enumerate(_rounds([(PLAIN, WITH_LP), (PLAIN, WITH_LP), (PLAIN, LOCAL)]), start=1):
        if answer.status is not Status.UNKNOWN or work > most_work or effort.is_past(effort.give_up_at):
            break
        attempts = [Attempt(loaded, tactic, work, effort.seed + number) for tactic in pair]
        answers = race(attempts, effort.give_up_at, effort, lambda: effort.tell("searching"))
        answer = next((x for x in answers if x.status is not Status.UNKNOWN), answer)
    return answer


def least(model: Model, objective: Terms, effort: Effort, work: float) -> Answer:
    """One short try at a small minimum."""
    return run(Attempt(Loaded(model, objective), BY_CORES, work, effort.seed), effort.give_up_at, effort)
