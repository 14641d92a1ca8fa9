"""Which searches to run on a model, and in what order."""

import time

from nanzan_tt.encoding import Model, Terms
from nanzan_tt.solver.effort import Effort
from nanzan_tt.solver.engine import Answer, Attempt, Status, race, run

# Timetables are found by clause learning alone; presolve and the LP cost more than the whole search of most schools.
_PLAIN = (
    "linearization_level:0 cp_model_presolve:false cp_model_probing_level:0 symmetry_level:0 "
    "use_sat_inprocessing:false preferred_variable_order:IN_RANDOM_ORDER"
)
_BY_CORES = f"{_PLAIN} optimize_with_core:true"
# Counting arguments, which clause learning is bad at, are what the LP proves at once.
_WITH_LP = "linearization_level:2"
_FIRST_WORK = 0.3
UNLIMITED = float("inf")


class Search:
    """Minimises a sum that cannot be negative: first `find` any solution, then `improve` it."""

    def __init__(self, model: Model, objective: Terms, effort: Effort, hint: Terms | None = None) -> None:
        self.model = model
        self.objective = objective
        self.effort = effort
        self.hint = hint or []
        self.best: Answer | None = None
        self.bound = max(0, model.range_of(objective)[0])
        self.impossible = False
        self._attempts = 0

    @property
    def status(self) -> Status:
        if self.best is None:
            return Status.IMPOSSIBLE if self.impossible else Status.UNKNOWN
        return Status.BEST if self.best.value(self.objective) <= self.bound else Status.FOUND

    @property
    def answer(self) -> Answer:
        assert self.best is not None
        return self.best

    def find(self, most_work: float = UNLIMITED) -> Status:
        """Most schools can meet every wish, and asking for that outright is the fastest way to the best answer."""
        work = _FIRST_WORK
        may_be_perfect = self.model.range_of(self.objective)[1] > self.bound
        first = self._perfect(work) if may_be_perfect else self._attempt(_PLAIN, work)
        self._note(first, run(first, self.effort.give_up_at))
        while self.status is Status.UNKNOWN and time.monotonic() < self.effort.give_up_at and work <= most_work:
            self._race([self._attempt(_PLAIN, work), self._attempt(_WITH_LP, work)], self.effort.give_up_at)
            work *= 2
        return self.status

    def improve(self, until: float, most_work: float = UNLIMITED) -> Status:
        work = _FIRST_WORK
        while self.status is Status.FOUND and time.monotonic() < until and work <= most_work:
            self._race([self._attempt(x, work, self.objective) for x in (_BY_CORES, _PLAIN)], until)
            work *= 2
        return self.status

    def then(self, objective: Terms) -> "Search":
        """A tie-break: the search for another objective among solutions as good as the best so far."""
        following = Search(self.as_good(), objective, self.effort)
        following.best = self.answer
        return following

    def as_good(self) -> Model:
        """The model of the solutions as good as the best so far."""
        model = self.model.copy()
        model.bound(self.objective, high=self.answer.value(self.objective))
        return model

    def _perfect(self, work: float) -> Attempt:
        model = self.model.copy()
        model.bound(self.objective, high=self.bound)
        return Attempt(model, _PLAIN, work, self._next_seed(), [], self.hint, is_gamble=True)

    def _attempt(self, settings: str, work: float, objective: Terms | None = None) -> Attempt:
        hint = list(enumerate(self.best.values)) if self.best else self.hint
        return Attempt(self.model, settings, work, self._next_seed(), objective or [], hint)

    def _next_seed(self) -> int:
        self._attempts += 1
        return self.effort.seed * 1000 + self._attempts

    def _race(self, attempts: list[Attempt], until: float) -> None:
        for attempt, answer in zip(attempts, race(attempts, until, self._tell), strict=True):
            self._note(attempt, answer)

    def _tell(self) -> None:
        self.effort.tell("improving" if self.best else "searching")

    def _note(self, attempt: Attempt, answer: Answer) -> None:
        if answer.status is Status.IMPOSSIBLE:
            if attempt.is_gamble:
                self.bound += 1
            else:
                self.impossible = True
        elif answer.bound is not None:
            self.bound = max(self.bound, answer.bound)
        if answer.values and (self.best is None or answer.value(self.objective) < self.best.value(self.objective)):
            self.best = answer


def decide(model: Model, effort: Effort, most_work: float = UNLIMITED) -> Answer:
    """Any solution, or proof that there is none, for the many small questions of an explanation or a suggestion."""
    work = _FIRST_WORK / 16
    answer = run(Attempt(model, _PLAIN, work, effort.seed, [], []), effort.give_up_at)
    while answer.status is Status.UNKNOWN and time.monotonic() < effort.give_up_at and work < most_work:
        work *= 4
        attempts = [Attempt(model, settings, work, effort.seed, [], []) for settings in (_PLAIN, _WITH_LP)]
        answers = race(attempts, effort.give_up_at, lambda: effort.tell("searching"))
        answer = next((x for x in answers if x.status is not Status.UNKNOWN), answer)
    return answer


def least(model: Model, objective: Terms, effort: Effort, work: float) -> Answer:
    """One short try at a small minimum."""
    return run(Attempt(model, _BY_CORES, work, effort.seed, objective, []), effort.give_up_at)
