"""The swimming weeks, on the example and schools like it."""

from collections.abc import Iterator

from benchmarks import schools
from benchmarks.bench import Bench
from benchmarks.table import Table, span, worst
from tests.schools import oracle


def measure(bench: Bench) -> Iterator[Table]:
    table = Table("Swimming weeks")
    for name, variant in schools.VARIANTS.items():
        runs, changed = [], []
        for seed in bench.seeds:
            tables = variant(seed)
            book = bench.new(tables)
            solved = bench.three_stages(book, seed)
            runs.append(run := bench.search("weeks", book, seed))
            run.faults += solved.faults
            book.verify(run)
            rows = book.exported()
            swimming = sum(row.subject == "水泳" for row in rows)
            run.require(swimming == 2 * len(tables["classes"]), f"{swimming} swimming cells")
            changed.append(oracle.changed_by_swimming(rows))
        met = max(changed) <= 80 and worst(runs) <= 15
        table.timed(name, runs, f"{span(changed)} changed cells", "at most 80 cells and 15 s", met)
    yield table
