"""Figures beside their targets, as Markdown."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from statistics import median

from benchmarks.process import Run

TIMED = ("work", "runs", "median s", "worst s", "peak MB", "result")


@dataclass
class Table:
    title: str
    headings: Sequence[str] = TIMED
    rows: list[list[str]] = field(default_factory=list)
    missed: int = 0

    def add(self, cells: Sequence[object], target: str = "", met: bool = True, runs: Iterable[Run] = ()) -> None:
        """A run with a fault fails the row, with or without a target."""
        faults = list(dict.fromkeys(fault for run in runs for fault in run.faults))
        verdict = f"**failed**: {'; '.join(faults)}" if faults else "**missed**" if not met else "met" if target else ""
        self.missed += bool(faults) or not met
        texts = [f"{cell:.2f}" if isinstance(cell, float) else str(cell) for cell in cells]
        self.rows.append([*texts, *[""] * (len(self.headings) - len(cells)), target, verdict])

    def timed(self, work: str, runs: Sequence[Run], result: str = "", target: str = "", met: bool = True) -> None:
        self.add([work, len(runs), typical(runs), worst(runs), peak(runs), result], target, met, runs)

    def within(self, seconds: float, work: str, runs: Sequence[Run], result: str = "") -> None:
        self.timed(work, runs, result, f"under {seconds} s", worst(runs) < seconds)

    def markdown(self) -> str:
        headings = [*self.headings, "target", "verdict"]
        lines = [f"| {' | '.join(row)} |" for row in (headings, ["---"] * len(headings), *self.rows)]
        return "\n".join([f"### {self.title}", "", *lines])


def typical(runs: Iterable[Run]) -> float:
    return median(run.seconds for run in runs)


def worst(runs: Iterable[Run]) -> float:
    return max(run.seconds for run in runs)


def peak(runs: Iterable[Run]) -> int:
    return round(max(run.megabytes for run in runs))


def span(numbers: Sequence[int]) -> str:
    return str(numbers[0]) if min(numbers) == max(numbers) else f"{min(numbers)} to {max(numbers)}"
