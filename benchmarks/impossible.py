"""What the commands say of a junior high that has no timetable."""

from collections.abc import Iterator, Sequence
from itertools import cycle

from benchmarks import drawn_changes, faults
from benchmarks.bench import Bench
from benchmarks.process import Run
from benchmarks.table import Table, typical, worst
from nanzan_tt.messages import text
from nanzan_tt.school import Outcome
from nanzan_tt.solver import Effort, solve

_LONGEST_LINE = 200
_SECONDS_FOR_A_CONTROL = 30
_DRAWS_A_SEED = 25


def measure(bench: Bench) -> Iterator[Table]:
    table = Table("Impossible by one unit", ("fault", "schools", "worst s", "counted", "minimal", "remedy", "controls"))
    for kinds, seconds in ((faults.COUNTED, 3), (faults.OTHERS, 10)):
        commands = cycle(("solve", "explain", "repair"))
        for fault in kinds:
            books = {seed: bench.new(faults.tables_with(fault, seed)) for seed in bench.seeds}
            runs = [bench.search(next(commands), book, seed, codes=[Outcome.BROKEN]) for seed, book in books.items()]
            for run in runs:
                run.require(max(map(len, run.output.splitlines())) <= _LONGEST_LINE, "a line is too long")
            counted, minimal, remedy = _rates(runs)
            controls = sum(_solves(bench, fault, seed) for seed in bench.seeds)
            is_said = counted == len(runs) if kinds is faults.COUNTED else minimal == remedy == len(runs)
            cells = [fault.__name__.replace("_", " "), len(runs), worst(runs), counted, minimal, remedy, controls]
            wanted = "the count" if kinds is faults.COUNTED else "minimal causes and a remedy"
            is_met = is_said and worst(runs) < seconds and controls == len(runs)
            table.add(cells, f"{wanted} in {seconds} s", is_met, runs)
    yield table

    table, empty = Table("Placing what fits"), bench.new(faults.two_cells_too_many())
    runs, left = [], []
    for seed in bench.seeds:
        runs.append(run := bench.search("partial", book := bench.copy(empty), seed))
        book.verify(run, complete=False)
        left.append(book.verdict().unplaced_periods)
    is_met = worst(runs) < 10 and max(left) == 2
    table.timed("partial, two cells too many", runs, f"at most {max(left)} left", "2 left in 10 s", is_met)
    yield table
    yield _of_drawn_changes(bench)


def _of_drawn_changes(bench: Bench) -> Table:
    table = Table("One change, drawn blindly", ("outcome", "schools", "as the target asks", "median s", "worst s"))
    counted: dict[str, Run] = {}
    others: dict[str, Run] = {}
    possible = []
    for seed in range(1000, 1000 + _DRAWS_A_SEED * len(bench.seeds)):
        change, tables = drawn_changes.draw(seed)
        codes = [Outcome.DONE, Outcome.BROKEN, Outcome.OUT_OF_TIME]
        run = bench.search("solve", bench.new(tables), seed, "--quick", codes=codes)
        if run.code == Outcome.DONE:
            possible.append(run)
        else:
            (counted if _rates([run])[0] else others)[f"{seed}: {change}"] = run
    late = [name for name, run in counted.items() if run.seconds >= 3]
    unexplained = [name for name, run in others.items() if run.seconds >= 10 or not all(_rates([run])[1:])]
    for outcome, runs, missed, target in (
        ("a timetable", possible, [], ""),
        ("a count", list(counted.values()), late, "the count in 3 s"),
        ("neither", list(others.values()), unexplained, "minimal causes and a remedy in 10 s"),
    ):
        if runs:
            cells = [outcome, len(runs), len(runs) - len(missed) if target else "", typical(runs), worst(runs)]
            table.add(cells, target, not missed, runs)
    for name in late + unexplained:
        table.add([name, "", "", "", (counted | others)[name].seconds])
    return table


def _rates(runs: Sequence[Run]) -> tuple[int, int, int]:
    """A count stands between the title and the causes."""
    headings = [text(key, "ja") for key in ("explain.minimal", "explain.not_minimal")]
    lines = [run.output.partition(text("explain.impossible", "ja"))[2].strip().partition("\n")[0] for run in runs]
    counted = sum(bool(line) and not any(heading in line for heading in headings) for line in lines)
    return counted, sum(run.says("explain.minimal") for run in runs), sum(run.says("explain.remedies") for run in runs)


def _solves(bench: Bench, fault: faults.Fault, seed: int) -> bool:
    control = faults.school_of(faults.tables_with(fault, seed, excess=0))
    return solve(control, effort=Effort(seed, bench.limit or _SECONDS_FOR_A_CONTROL, patience=0)).status.found
