"""Large schools."""

from collections.abc import Iterator

from benchmarks import schools
from benchmarks.bench import Bench
from benchmarks.process import Run
from benchmarks.table import Table, peak, span, typical

_SECONDS_FOR_SIXTY = 60


def measure(bench: Bench) -> Iterator[Table]:
    table = Table("Large schools")
    one, result = _copies(bench, 1)
    table.timed("one copy of the example", one, result)
    ten, result = _copies(bench, 10)
    ratio = typical(ten) / typical(one)
    met = ratio <= 10 and peak(ten) < 1024
    table.timed("ten copies, 180 classes", ten, f"{result}, {ratio:.1f} times", "at most 10 times, under 1 GB", met)

    runs = []
    for seed in bench.seeds:
        book = bench.new(schools.connected(seed))
        runs.append(run := bench.search("solve", book, seed, "--quick", limit=_SECONDS_FOR_SIXTY))
        book.verify(run)
    table.within(30, "one connected school, 60 classes", runs)
    yield table


def _copies(bench: Bench, count: int) -> tuple[list[Run], str]:
    empty, runs, penalties = bench.new(schools.copies(count)), [], []
    for seed in bench.seeds:
        book = bench.copy(empty)
        runs.append(run := bench.search("solve", book, seed))
        penalties.append(book.verify(run))
        # Stopping early with wishes missed would keep any ratio down.
        run.require(not penalties[-1], "wishes missed")
    return runs, f"penalty {span(penalties)}"
