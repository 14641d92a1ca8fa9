"""The one place that runs OR-Tools."""

import time
from collections.abc import Callable, Sequence
from concurrent.futures import FIRST_COMPLETED, ThreadPoolExecutor, wait
from dataclasses import dataclass
from enum import Enum, auto
from typing import Any

from nanzan_tt.encoding import Literal, Model, Terms

CORES = 2  # of a school PC. Fixed, so that a seed gives the same timetable on every machine.


class Status(Enum):
    BEST = auto()  # a solution, proved best
    FOUND = auto()
    IMPOSSIBLE = auto()
    UNKNOWN = auto()

    @property
    def found(self) -> bool:
        return self in (Status.BEST, Status.FOUND)


_STATUS = {"OPTIMAL": Status.BEST, "FEASIBLE": Status.FOUND, "INFEASIBLE": Status.IMPOSSIBLE, "UNKNOWN": Status.UNKNOWN}


@dataclass(frozen=True)
class Answer:
    status: Status
    values: tuple[int, ...] = ()
    bound: int | None = None  # no solution has a lower objective

    def holds(self, literal: Literal) -> bool:
        return bool(self.values[literal]) if literal >= 0 else not self.values[~literal]

    def value(self, terms: Terms) -> int:
        return sum(weight * (self.values[x] if x >= 0 else 1 - self.values[~x]) for x, weight in terms)


class Loaded:
    """A model as it now stands, in OR-Tools' own form, for any number of attempts."""

    def __init__(self, model: Model, objective: Terms | None = None) -> None:
        self.proto = None if model.contradictory else _read(_or_tools().CpModelProto(), model.text(objective or []))


@dataclass(frozen=True)
class Attempt:
    """One single-threaded search. Its `work` is in CP-SAT's deterministic seconds, so it is repeatable."""

    model: Loaded
    settings: str
    work: float
    seed: int
    hint: Sequence[tuple[Literal, int]] = ()  # variables, with the values to try first
    kept: Sequence[Literal] = ()  # must hold in this attempt
    is_gamble: bool = False  # it asks more than the problem does, so its "impossible" settles nothing


def race(attempts: Sequence[Attempt], until: float, tick: Callable[[], None]) -> list[Answer]:
    """Run the attempts side by side, calling `tick` each second.

    A finished search stops only those after it, so the answers do not depend on which thread is faster.
    A proof that there is no solution stops them all.
    """
    solvers = [_or_tools().SolveWrapper() for _ in attempts]
    answers = [Answer(Status.UNKNOWN)] * len(attempts)
    with ThreadPoolExecutor(len(attempts)) as pool:
        running = {pool.submit(run, x, until, solvers[index]): index for index, x in enumerate(attempts)}
        try:
            while running:
                done, _ = wait(running, timeout=1, return_when=FIRST_COMPLETED)
                if not done:
                    tick()
                for future in done:
                    index = running.pop(future, None)
                    if index is None:
                        continue
                    answers[index] = future.result()
                    if answers[index].status is Status.IMPOSSIBLE and not attempts[index].is_gamble:
                        return answers
                    if answers[index].status is Status.BEST:
                        for later in range(index + 1, len(attempts)):
                            solvers[later].stop_search()
                            answers[later] = Answer(Status.UNKNOWN)
                        running = {other: place for other, place in running.items() if place < index}
        finally:
            for solver in solvers:
                solver.stop_search()
    return answers


def run(attempt: Attempt, until: float, solver: Any = None) -> Answer:
    if attempt.model.proto is None:
        return Answer(Status.IMPOSSIBLE)
    if (seconds := until - time.monotonic()) <= 0:
        return Answer(Status.UNKNOWN)
    sat = _or_tools()
    proto = sat.CpModelProto()
    proto.copy_from(attempt.model.proto)
    if attempt.kept:
        _read(proto, f"constraints{{bool_and{{literals:{list(attempt.kept)}}}}}")
    if values := dict(attempt.hint):
        _read(proto, f"solution_hint{{vars:{list(values)} values:{list(values.values())}}}")
    parameters = _read(
        sat.SatParameters(),
        f"num_workers:1 catch_sigint_signal:false random_seed:{attempt.seed % 2**31} "
        f"max_time_in_seconds:{seconds} max_deterministic_time:{attempt.work} {attempt.settings}",
    )
    solver = solver or sat.SolveWrapper()
    solver.set_parameters(parameters)
    response = solver.solve(proto)
    if response.status.name not in _STATUS:
        raise ValueError(f"OR-Tools refused the model: {response.solution_info}")
    status = _STATUS[response.status.name]
    solution = tuple(response.solution) if status.found else ()
    # A search that stops while it is still loading reports a bound of 0 that it never proved.
    has_bound = proto.has_objective() and (solution or response.num_branches)
    return Answer(status, solution, round(response.best_objective_bound) if has_bound else None)


def side_by_side(attempts: Sequence[Attempt], until: float) -> list[Answer]:
    """Run every attempt to its own end."""
    with ThreadPoolExecutor(CORES) as pool:
        return list(pool.map(lambda attempt: run(attempt, until), attempts))


def _read(message: Any, text: str) -> Any:
    """Later values replace earlier ones."""
    if not message.merge_text_format(text):
        raise ValueError(f"OR-Tools cannot read {text[:200]}")
    return message


def _or_tools() -> Any:
    """Loaded by the first search, so that a click that needs none starts sooner."""
    from ortools.sat.python import cp_model_helper

    return cp_model_helper
