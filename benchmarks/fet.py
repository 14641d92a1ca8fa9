"""FET's own example schools, beside `fet-cl`."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import count
from math import ceil, inf
from pathlib import Path
from statistics import median

from benchmarks.bench import Bench, Book
from benchmarks.process import Run, nanzan_tt
from benchmarks.table import Table, peak, typical, worst
from nanzan_tt.school import Outcome, School
from tests.fet import judge
from tests.fet.judge import Ruling
from tests.schools.typing_in import contents

_LIMIT = 60
_FIRST = ("school", "import s", "median s", "worst s", "peak MB", "fet-cl median s", "fet-cl finished")
_WISHES = ("school", "equal time s", "ours took s", "ours", "fet-cl", "ours by default", "default s")


@dataclass
class Judged:
    run: Run
    ruling: Ruling | None  # None without a timetable


@dataclass
class Trial:
    """One school, imported."""

    bench: Bench
    source: Path
    empty: Book

    def ours(self, seed: int, *more: str, limit: float | None = None, may_be_late: bool = False) -> Judged:
        book = self.bench.copy(self.empty)
        codes = [Outcome.DONE, Outcome.OUT_OF_TIME] if may_be_late else [Outcome.DONE]
        run = self.bench.search("solve", book, seed, *more, limit=limit, codes=codes)
        if run.code:
            return Judged(run, None)
        book.verify(run)
        out = book.path.with_suffix(".fet")
        run.faults += nanzan_tt("export", book.path, out).faults
        if run.faults:
            return Judged(run, None)
        ruling = judge.run(judge.with_locks(self.source.read_bytes(), out.read_bytes()), _LIMIT)
        run.require(ruling.accepted, "fet-cl rejects it")
        return Judged(run, ruling if ruling.accepted else None)

    def theirs(self, seed: int, seconds: float = _LIMIT) -> Ruling:
        ruling: Ruling = judge.run(self.source.read_bytes(), min(ceil(seconds), self.bench.limit or _LIMIT), seed)
        return ruling

    def their_best(self, first: Ruling, seed: int, seconds: float) -> Ruling:
        """FET stops at its first timetable, so it uses the rest of its time to start again with other seeds."""
        best, spent, seeds = first, first.seconds, count(1000 * seed)
        while spent < seconds:
            again = self.theirs(next(seeds), seconds - spent)
            spent += again.seconds
            if again.accepted and spent <= seconds:
                best = min(best, again, key=lambda ruling: (ruling.soft_total, ruling.soft_conflicts))
        return best


@dataclass
class Group:
    """Schools that are measured together."""

    title: str
    schools: Sequence[str]
    share: float | None = None  # of fet-cl's total time, which ours is to stay under
    compares_wishes: bool = False

    def measure(self, bench: Bench) -> Iterator[Table]:
        if names := [name for name in self.schools if name in bench.fet_schools]:
            yield from _measure(bench, self, names)


PRIMARY = Group("FET's schools", judge.SCHOOLS, share=1, compares_wishes=True)
HARD = Group("FET's hard schools", ("GYR", "Orar_4_6", "secondary_school", "Bethlen-2008-2009", "sacred_heart_college"))
SECONDARY = Group(
    "FET's other secondary schools",
    ("Brazil", "Lom_high_school_2007-2008", "Gymnasio", "highschool-Ancona", "Shipena", "2007-2008_sem1-a"),
    share=0.25,
)
SCHOOLS = [name for group in (PRIMARY, HARD, SECONDARY) for name in group.schools]


def _measure(bench: Bench, group: Group, names: list[str]) -> Iterator[Table]:
    first = Table(f"{group.title}, to a first valid timetable", _FIRST)
    if not judge.IS_INSTALLED:
        first.add([judge.NOT_INSTALLED], met=False)
        yield first
        return
    wishes = Table("FET's schools, soft conflicts as FET counts them: mean number (mean weighted total)", _WISHES)
    times: list[tuple[float, float, float, bool]] = []
    all_runs: list[Run] = []
    for name in names:
        trial = Trial(bench, judge.example(name), Book(bench.fresh_path(".xlsm")))
        imported = nanzan_tt("new", trial.empty.path, "--from", trial.source)
        if imported.faults:
            first.add([name], runs=[imported])
            continue
        ours = [trial.ours(seed, "--quick", limit=_LIMIT) for seed in bench.seeds]
        theirs = [trial.theirs(seed) for seed in bench.seeds]
        runs, finished = [x.run for x in ours], sum(x.accepted for x in theirs)
        seconds = median(x.seconds for x in theirs)
        cells = [name, imported.seconds, typical(runs), worst(runs), peak(runs), seconds, f"{finished} of {len(runs)}"]
        first.add(cells, f"within {_LIMIT} s", worst(runs) <= _LIMIT, runs)
        times.append((imported.seconds, typical(runs), seconds, finished == len(runs)))
        all_runs += runs
        has_conflicts = any(x.ruling and x.ruling.soft_conflicts for x in ours)
        if group.compares_wishes and (has_conflicts or _has_wishes(contents(trial.empty.path)[0])):
            _compare_wishes(wishes, name, trial, ours, theirs)
    if group.share:
        cells, share = _total("total", times)
        first.add(cells, f"under {group.share:.0%} of fet-cl's", share < group.share, all_runs)
        first.add(_total("total where fet-cl always finished", [x for x in times if x[-1]])[0])
    yield first
    if group.compares_wishes:
        yield wishes


def _total(name: str, times: list[tuple[float, float, float, bool]]) -> tuple[list[object], float]:
    """The row, and our time as a share of fet-cl's."""
    imports, ours, theirs = (sum(x[column] for x in times) for column in range(3))
    return [name, imports, ours, "", "", theirs], ours / theirs if theirs else inf


def _has_wishes(school: School) -> bool:
    parts = [part for lesson in school.lessons for part in lesson.parts]
    return any(row.weight for row in school.rules) or any(part.room_weight for part in parts)


def _compare_wishes(table: Table, name: str, trial: Trial, quick: list[Judged], first: list[Ruling]) -> None:
    # A time limit leaves out start-up, and only estimates the writing. The time of a check is ample for both.
    overhead = nanzan_tt("check", trial.bench.copy(trial.empty).path).seconds
    budgets, ours, theirs = [], [], []
    for seed, our_first, their_first in zip(trial.bench.seeds, quick, first, strict=True):
        budgets.append(budget := max(our_first.run.seconds, their_first.seconds))
        timed = trial.ours(seed, limit=max(budget - overhead, 0.01), may_be_late=True)
        ours.append(our_first if timed.run.code == Outcome.OUT_OF_TIME else timed)
        theirs.append(trial.their_best(their_first, seed, budget) if their_first.accepted else None)
    default = [trial.ours(seed) for seed in trial.bench.seeds]
    pairs = [(x.ruling, y) for x, y in zip(ours, theirs, strict=True) if x.ruling and y]
    mine, peer = (_sums([pair[side] for pair in pairs]) for side in (0, 1))
    met = mine[0] <= peer[0] and mine[1] <= peer[1]
    cells = [
        name,
        median(budgets),
        typical(x.run for x in ours),
        _conflicts([x.ruling for x in ours]),
        _conflicts(theirs),
        _conflicts([x.ruling for x in default]),
        typical(x.run for x in default),
    ]
    table.add(cells, "no worse than fet-cl", met, [x.run for x in ours + default])


def _conflicts(rulings: Sequence[Ruling | None]) -> str:
    if not (found := [ruling for ruling in rulings if ruling]):
        return "no timetable"
    number, total = _sums(found)
    figures = f"{number / len(found):.1f} ({total / len(found):.2f})"
    return figures if len(found) == len(rulings) else f"{figures} in {len(found)} of {len(rulings)}"


def _sums(rulings: Sequence[Ruling]) -> tuple[int, float]:
    return sum(x.soft_conflicts or 0 for x in rulings), round(sum(x.soft_total or 0 for x in rulings), 6)
