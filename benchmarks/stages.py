"""The three stages, as three commands."""

import json
from collections.abc import Iterator

from benchmarks import schools
from benchmarks.bench import Bench, Book
from benchmarks.process import ROOT, Run, python
from benchmarks.table import Table, peak, span, typical, worst
from nanzan_tt.school import Outcome
from tests.schools.tables import DATA, read_rows
from tests.schools.typing_in import cell_at, contents, type_cells

_SECONDS_FOR_A_MIP = 120


def measure(bench: Bench) -> Iterator[Table]:
    table, empty = Table("Three stages"), bench.new(schools.example())
    ours, penalties = _solved(bench, empty)
    met = worst(ours) < 5 and peak(ours) < 500 and not any(penalties)
    table.timed("the example", ours, f"penalty {span(penalties)}", "under 5 s and 500 MB, penalty 0", met)

    theirs = [_prototype(bench, empty, seed) for seed in bench.seeds]
    dead_ends, late = (sum(run.code == code for run in theirs) for code in (Outcome.BROKEN, Outcome.OUT_OF_TIME))
    table.timed("the prototype's method", theirs, f"{dead_ends} dead ends, {late} out of time")
    ratio = typical([run for run in theirs if run.code == Outcome.DONE] or theirs) / typical(ours)
    table.add(["the example beside it", "", "", "", "", f"{ratio:.1f} times as fast"], "at least 5", ratio >= 5, ours)

    monday = bench.copy(empty)
    rows = read_rows(ROOT / "tests/data/monday-2015.csv")
    type_cells(monday.path, {cell_at(name, x["時間"]): x[name] for x in rows for name in x if name != "時間"})
    runs, penalties = _solved(bench, monday)
    table.timed("with Monday of 2015 typed in", runs, f"penalty {span(penalties)}", "penalty 2", set(penalties) == {2})

    runs, penalties = _solved(bench, bench.new(schools.example("junior-high")))
    table.timed("the junior high school", runs, f"penalty {span(penalties)}")
    yield table


def _solved(bench: Bench, start: Book) -> tuple[list[Run], list[int]]:
    runs, penalties = [], []
    _, typed = contents(start.path)
    for seed in bench.seeds:
        book = bench.copy(start)
        runs.append(run := bench.three_stages(book, seed))
        penalties.append(book.verify(run))
        run.require(typed.items() <= contents(book.path)[1].items(), "typed cells changed")
    return runs, penalties


def _prototype(bench: Bench, empty: Book, seed: int) -> Run:
    codes = (Outcome.DONE, Outcome.BROKEN, Outcome.OUT_OF_TIME)
    run = python("benchmarks.prototype", DATA / "nanzan", seed, bench.limit or _SECONDS_FOR_A_MIP, codes=codes)
    run.require(run.output, "the prototype crashed")
    if run.code == Outcome.DONE:
        book = bench.copy(empty)
        type_cells(book.path, {cell_at(name, slot): label for name, slot, label in json.loads(run.output)})
        book.verify(run)
    return run
