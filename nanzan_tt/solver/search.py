"""Which searches to run on a model, and in what order."""

import time
from collections.abc import Iterator, Sequence
from itertools import count, cycle

from nanzan_tt.encoding import Model, Terms
from nanzan_tt.solver.effort import Effort
from nanzan_tt.solver.engine import Answer, Attempt, Status, race, run

UNLIMITED = float("inf")

# Clause learning alone: presolve and the LP cost more than the whole search of most schools. Deciding for a meeting
# rather than against it, and restarting often while remembering long, each make full schools several times faster.
_PLAIN = (
    "linearization_level:0 cp_model_presolve:false cp_model_probing_level:0 symmetry_level:0 "
    "use_sat_inprocessing:false preferred_variable_order:IN_RANDOM_ORDER initial_polarity:POLARITY_TRUE "
    "default_restart_algorithms:'LUBY_RESTART' restart_period:50 variable_activity_decay:0.98 glucose_max_decay:0.99"
)
# Proves small minima. Shrinking each core would take four times as long as it saves.
_BY_CORES = f"{_PLAIN} optimize_with_core:true core_minimization_level:0 cover_optimization:false"
# Local search packs long weeks with few rules, where clause learning gets lost.
_LOCAL = f"{_PLAIN} use_ls_only:true"
_BY_NEIGHBOURHOODS = f"{_PLAIN} use_lns_only:true interleave_search:true"
# Counting arguments, which clause learning is bad at, are what the LP proves at once.
_WITH_LP = "linearization_level:2"

_FIRST_WORK = 0.3


def _rounds(pairs: Sequence[tuple[str, str]]) -> Iterator[tuple[tuple[str, str], float]]:
    """Two searches at a time, for a PC with two cores, each with a fresh seed and ever more work."""
    return zip(cycle(pairs), (_FIRST_WORK * 1.4**number for number in count()), strict=False)


class Search:
    """Minimises a sum that cannot be negative: first `find` any solution, then `improve` it.

    `musts` is the model as it was before the wishes were added, in which a first solution is easier to find.
    """

    def __init__(
        self, model: Model, objective: Terms, effort: Effort, hint: Terms | None = None, musts: Model | None = None
    ) -> None:
        self.model = model
        self.objective = objective
        self.effort = effort
        self.best: Answer | None = None
        self.bound = max(0, model.range_of(objective)[0])
        self._hint = hint or []
        self._musts = musts or model
        self._impossible = False
        self._attempts = 0

    @property
    def status(self) -> Status:
        if self.best is None:
            return Status.IMPOSSIBLE if self._impossible else Status.UNKNOWN
        return Status.BEST if self.best.value(self.objective) <= self.bound else Status.FOUND

    @property
    def answer(self) -> Answer:
        assert self.best is not None
        return self.best

    def find(self, most_work: float = UNLIMITED) -> Status:
        until = self.effort.give_up_at
        if self.model.range_of(self.objective)[1] > self.bound:
            # Most schools can meet every wish, and asking for that outright is the fastest way to the best answer.
            perfect = self.model.copy()
            perfect.bound(self.objective, high=self.bound)
            answer = run(self._attempt(perfect, _PLAIN, _FIRST_WORK, self._hint), until)
            self.bound += answer.status is Status.IMPOSSIBLE
            self.best = answer if answer.values else None
        pairs = [(_PLAIN, _LOCAL), (_PLAIN, _PLAIN), (_PLAIN, _WITH_LP), (_PLAIN, _PLAIN)]
        for pair, work in _rounds(pairs):
            if self.status is not Status.UNKNOWN or work > most_work or time.monotonic() >= until:
                break
            hints = (self._hint if work == _FIRST_WORK else [], [])
            attempts = [self._attempt(self._musts, x, work, hint) for x, hint in zip(pair, hints, strict=True)]
            answers = race(attempts, until, self._tell)
            self._impossible = any(answer.status is Status.IMPOSSIBLE for answer in answers)
            if found := next((answer for answer in answers if answer.values), None):
                self.best = found if self._musts is self.model else self._with_wishes(found)
        return self.status

    def _with_wishes(self, found: Answer) -> Answer:
        """The same solution in the whole model. That takes no search, so it is done even if time is up."""
        settings = f"{_BY_CORES} fix_variables_to_their_hinted_value:true"
        attempt = self._attempt(self.model, settings, 1000, list(enumerate(found.values)), self.objective)
        return run(attempt, time.monotonic() + 1000)

    def improve(self, until: float, most_work: float = UNLIMITED) -> Status:
        pairs = [(_BY_CORES, _PLAIN), (_BY_CORES, _LOCAL), (_PLAIN, _BY_NEIGHBOURHOODS), (_PLAIN, _WITH_LP)]
        for pair, work in _rounds(pairs):
            if self.status is not Status.FOUND or work > most_work or time.monotonic() >= until:
                break
            from_best = list(enumerate(self.answer.values))
            attempts = [
                self._attempt(
                    self.model, x, work, self._hint or from_best if x == _BY_CORES else from_best, self.objective
                )
                for x in pair
            ]
            for answer in race(attempts, until, self._tell):
                self.bound = max(self.bound, answer.bound or 0)
                if answer.values and answer.value(self.objective) < self.answer.value(self.objective):
                    self.best = answer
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

    def _attempt(
        self, model: Model, settings: str, work: float, hint: Terms, objective: Terms | None = None
    ) -> Attempt:
        self._attempts += 1
        return Attempt(model, settings, work, self.effort.seed * 1000 + self._attempts, objective or [], hint)

    def _tell(self) -> None:
        self.effort.tell("improving" if self.best else "searching")


def decide(model: Model, effort: Effort, most_work: float = UNLIMITED) -> Answer:
    """Any solution, or proof that there is none, for the many small questions of an explanation."""
    answer = run(Attempt(model, _PLAIN, _FIRST_WORK / 10, effort.seed, [], []), effort.give_up_at)
    for number, (pair, work) in enumerate(_rounds([(_PLAIN, _WITH_LP), (_PLAIN, _WITH_LP), (_PLAIN, _LOCAL)]), start=1):
        if answer.status is not Status.UNKNOWN or work > most_work or time.monotonic() >= effort.give_up_at:
            break
        attempts = [Attempt(model, settings, work, effort.seed + number, [], []) for settings in pair]
        answers = race(attempts, effort.give_up_at, lambda: effort.tell("searching"))
        answer = next((x for x in answers if x.status is not Status.UNKNOWN), answer)
    return answer


def least(model: Model, objective: Terms, effort: Effort, work: float) -> Answer:
    """One short try at a small minimum."""
    return run(Attempt(model, _BY_CORES, work, effort.seed, objective, []), effort.give_up_at)
