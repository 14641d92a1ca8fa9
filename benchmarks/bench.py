"""Making workbooks, running commands on them and verifying what comes out."""

import shutil
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import count
from pathlib import Path

from benchmarks.process import Run, nanzan_tt, together
from benchmarks.schools import Tables
from nanzan_tt.checker import Verdict, check
from nanzan_tt.school import STAGES
from tests.schools import oracle
from tests.schools.tables import write_tables
from tests.schools.typing_in import contents, timetable_of


@dataclass
class Book:
    path: Path
    tables: Tables | None = None  # an imported FET file has none

    def verdict(self) -> Verdict:
        school, texts = contents(self.path)
        return check(school, timetable_of(school, texts))

    def exported(self) -> list[oracle.Row]:
        out = self.path.with_suffix(".csv")
        if nanzan_tt("export", self.path, out, "--force").faults:
            return []
        rows: list[oracle.Row] = oracle.read(out)
        return rows

    def verify(self, run: Run, complete: bool = True) -> int:
        """Add to the run's faults what `check` and the oracle find, and give the penalty."""
        verdict = self.verdict()
        run.require(not nanzan_tt("check", self.path).faults, "check fails")
        run.require(not (complete and verdict.unplaced), "lessons unplaced")
        if self.tables:
            rows = self.exported()
            run.require(rows, "nothing exported")
            run.faults += oracle.clashes(rows, self.tables)[:1]
        return verdict.penalty


@dataclass
class Bench:
    folder: Path
    seeds: range
    limit: int | None
    fet_schools: Sequence[str]
    _numbers: "count[int]" = field(default_factory=count)

    def fresh_path(self, suffix: str = "") -> Path:
        return self.folder / f"{next(self._numbers)}{suffix}"

    def new(self, tables: Tables) -> Book:
        book = Book(self.fresh_path(".xlsm"), tables)
        if (made := nanzan_tt("new", book.path, "--from", write_tables(self.fresh_path(), tables))).faults:
            raise RuntimeError(made.output)
        return book

    def copy(self, book: Book) -> Book:
        return Book(shutil.copyfile(book.path, self.fresh_path(".xlsm")), book.tables)

    def search(
        self,
        command: str,
        book: Book,
        seed: int,
        *more: object,
        limit: float | None = None,
        codes: Sequence[int] = (0,),
    ) -> Run:
        """With default settings, unless there is a limit."""
        limits = [seconds for seconds in (limit, self.limit) if seconds]
        cut = ("--time-limit", min(limits)) if limits else ()
        return nanzan_tt(command, book.path, *more, "--seed", seed, *cut, codes=codes)

    def three_stages(self, book: Book, seed: int) -> Run:
        return together([self.search("solve", book, seed, "--stage", stage) for stage in STAGES])
