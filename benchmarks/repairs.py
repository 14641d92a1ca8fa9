"""Repair in full schools after two teachers lose two periods each, against the proved least.

That is proved apart, by a search that is not repair's, or where that does not finish, by a long repair.
"""

import subprocess
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from itertools import count, islice
from random import Random
from typing import NamedTuple

from benchmarks import schools
from benchmarks.bench import Bench, Book
from benchmarks.process import Run
from benchmarks.table import Table, span, typical, worst
from nanzan_tt.school import Outcome, Slot
from nanzan_tt.solver import Effort, Status
from nanzan_tt.solver.board import Board
from nanzan_tt.solver.closest import changed_cells, count_changes
from nanzan_tt.solver.engine import CORES, Attempt, Loaded, run
from nanzan_tt.solver.problem import build, musts_only
from nanzan_tt.solver.repair import repair
from nanzan_tt.solver.search import decide
from tests.schools.typing_in import contents, mark_away, timetable_of

_HEADINGS = (
    *("school", "tries", "cells", "least", "proved apart", "said proved"),
    *("least in 5 s", "best known", "worst ratio", "median s", "worst s"),
)
_SECONDS = 5
_MOST_RATIO = 1.5
_AT_FIXED_TIMES = ("学活", "総合", "職員会議")  # an absence then has no repair
_WHOLE_LP = "linearization_level:2 add_lp_constraints_lazily:false cut_level:1"
_PROOF_WORK = 10
_SECONDS_OF_A_LONG_REPAIR = 60


class Try(NamedTuple):
    damaged: Book
    seed: int
    run: Run
    changed: int
    least: int  # where every proof is unfinished, the best bound
    best_known: int  # the fewest changes that any of the searches found
    is_proved_apart: bool


def measure(bench: Bench) -> Iterator[Table]:
    table, seeds = Table("Two teachers lose two periods each", _HEADINGS), len(bench.seeds)
    junior_high = _row(bench, table, "the junior high", schools.example("junior-high"), 7 * seeds - 1)
    with _busy_cores():
        again = [_again(bench, each) for each in junior_high[:seeds]]
    if again:
        _add(table, "the same, both cores busy", again, is_timed=False)
    _row(bench, table, "18 classes, generated", schools.connected(1, classes_a_grade=3), seeds)
    yield table


def _row(bench: Bench, table: Table, name: str, tables: schools.Tables, tries: int) -> list[Try]:
    solved = bench.new(tables)
    if (solving := bench.search("solve", solved, 1)).faults:
        table.add([name], runs=[solving])
        return []
    found = list(islice(filter(None, (_try(bench, solved, seed) for seed in count(1))), tries))
    _add(table, name, found)
    return found


def _try(bench: Bench, solved: Book, seed: int) -> Try | None:
    """None if the absences are proved to leave no timetable."""
    damaged = _with_absences(bench.copy(solved), Random(seed))
    repairing, changed = _repaired(bench, damaged, seed)
    if repairing.code == Outcome.BROKEN and _has_no_timetable(damaged):
        return None
    least, best_known = _by_one_search(damaged, changed)
    repairing.require(repairing.code == Outcome.DONE, "no repair")
    is_proved_apart = least == changed
    if not is_proved_apart:
        bound, found = _by_a_long_repair(bench, damaged, seed)
        least, best_known = max(least, bound), min(best_known, found or best_known)
    return Try(damaged, seed, repairing, changed, max(1, least), best_known, is_proved_apart)


def _again(bench: Bench, first: Try) -> Try:
    repairing, changed = _repaired(bench, first.damaged, first.seed)
    repairing.require(repairing.code == Outcome.DONE, "no repair")
    return first._replace(run=repairing, changed=changed)


def _with_absences(book: Book, random: Random) -> Book:
    school, texts = contents(book.path)
    taught: dict[str, set[Slot]] = {}
    for cell, entry in timetable_of(school, texts).items():
        for teacher in entry.lesson.teachers if entry.lesson.subject not in _AT_FIXED_TIMES else ():
            taught.setdefault(teacher, set()).add(cell.slot)
    for teacher in random.sample(sorted(name for name, slots in taught.items() if len(slots) > 1), 2):
        mark_away(book.path, teacher, random.sample(school.in_order(taught[teacher]), 2))
    return book


def _repaired(bench: Bench, damaged: Book, seed: int) -> tuple[Run, int]:
    book = bench.copy(damaged)
    repairing = bench.search("repair", book, seed, codes=[Outcome.DONE, Outcome.BROKEN])
    if repairing.code == Outcome.DONE:
        book.verify(repairing)
    school, before = contents(damaged.path)
    return repairing, len(changed_cells(school, before, contents(book.path)[1]))


def _has_no_timetable(damaged: Book) -> bool:
    model = build(musts_only(contents(damaged.path)[0]), {}).model
    return decide(model, Effort()).status is Status.IMPOSSIBLE


def _by_one_search(damaged: Book, changed: int) -> tuple[int, int]:
    """The bound and the best of a search of the whole week, which shares only the rules' constraints with repair."""
    school, texts = contents(damaged.path)
    x = build(musts_only(school), {})
    x.model.tighten()
    changes = count_changes(x, timetable_of(school, texts), school.lessons)
    loaded = Loaded(x.model.with_ceiling(changed - 1) if changed else x.model, changes)
    answer = run(Attempt(loaded, _WHOLE_LP, _PROOF_WORK, 0), float("inf"), Effort())
    best = answer.value(changes) if answer.values else changed
    return best if answer.status is Status.IMPOSSIBLE else answer.bound or 0, best


def _by_a_long_repair(bench: Bench, damaged: Book, seed: int) -> tuple[int, int | None]:
    school, texts = contents(damaged.path)
    effort = Effort(seed + 1, bench.limit or _SECONDS_OF_A_LONG_REPAIR)
    before = timetable_of(school, texts)
    after = repair(Board(school, before), effort).grid
    bound = effort.recorder.bound.least if effort.recorder.bound else 0
    return bound, len(changed_cells(school, before, after)) if after else None


@contextmanager
def _busy_cores() -> Iterator[None]:
    with ExitStack() as stack:
        for _ in range(CORES):
            stack.callback(stack.enter_context(subprocess.Popen([sys.executable, "-c", "while True: pass"])).kill)
        yield


def _add(table: Table, name: str, tries: list[Try], is_timed: bool = True) -> None:
    runs = [each.run for each in tries]
    least = [each for each in tries if each.changed == each.least]
    in_time = sum(each.run.seconds < _SECONDS for each in least)
    ratio = max(each.changed / each.least for each in tries)
    apart = sum(each.is_proved_apart for each in least)
    proved = sum(each.says("actions.repair.least") for each in runs)
    known = sum(each.changed <= each.best_known for each in tries)
    cells = [name, len(tries), span([x.changed for x in tries]), len(least), apart, proved, in_time, known, ratio]
    target = f"the least in {_SECONDS} s in 19 of 20; " * is_timed + f"never over {_MOST_RATIO} times the least"
    is_met = ratio <= _MOST_RATIO and (not is_timed or 20 * in_time >= 19 * len(tries))
    table.add([*cells, typical(runs), worst(runs)], target, is_met, runs)
