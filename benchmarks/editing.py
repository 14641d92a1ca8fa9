"""Check, suggest, repair and explain on the example school."""

from collections.abc import Iterator
from random import Random

from benchmarks import schools
from benchmarks.bench import Bench, Book
from benchmarks.process import Run, nanzan_tt
from benchmarks.table import Table, span
from nanzan_tt.checker import check
from nanzan_tt.school import STAGES, Cell, Outcome
from tests.schools.typing_in import contents, mark_away, timetable_of, type_cells

_CELLS_A_STAGE = 3
_ABSENT = ("J2担任", "R5担任", "理科A", "音楽B", "英語A")
_OFF_FOR_A_DAY = "理科B"
_MOST_LINES = 24
# A grade's classes must have their three PE lessons on the same days, and these are four days.
_DEAD_END = (("J1", "月"), ("J1", "火"), ("R1", "水"), ("R1", "木"))

Seeded = dict[int, Book]


def measure(bench: Bench) -> Iterator[Table]:
    table, empty = Table("Editing the example"), bench.new(schools.example())
    after = {0: dict.fromkeys(bench.seeds, empty)}
    for stage in STAGES:
        after[stage] = {seed: bench.copy(book) for seed, book in after[stage - 1].items()}
        for seed, book in after[stage].items():
            if (run := bench.search("solve", book, seed, "--stage", stage)).faults:
                table.timed(f"solve stage {stage}", [run])
                yield table
                return
    table.within(1, "check", [nanzan_tt("check", bench.copy(book).path) for book in after[3].values()])
    for stage in STAGES:
        _suggest(bench, table, after[stage], stage)

    repairs = [_repair(bench, book, seed, name) for seed, book in after[3].items() for name in _ABSENT]
    table.within(3, "repair, a teacher away for a period", *_summary(repairs))
    repairs = [_repair(bench, book, seed, _OFF_FOR_A_DAY, all_day=True) for seed, book in after[3].items()]
    table.timed("repair, a teacher away for a day", *_summary(repairs))

    away = _away(bench, after[0], "図工A", "火")
    _explain(bench, table, "図工A away on Tuesday", away, "図工A", "学年で曜日をそろえる")
    dead_ends = {seed: _dead_end(bench.copy(book)) for seed, book in after[2].items()}
    _explain(bench, table, "a dead end typed after stage 2", dead_ends, "J1", "R1", "体育")
    _explain(bench, table, "an overloaded teacher", _away(bench, after[0], "図工B", "月火水"), "図工B")
    yield table


def _suggest(bench: Bench, table: Table, books: Seeded, stage: int) -> None:
    runs, answered = [], 0
    for seed, start in books.items():
        school, texts = contents(start.path)
        cells = [cell for cell, entry in timetable_of(school, texts).items() if entry.lesson.stage == stage]
        for cell in Random(seed).sample(school.cells_in_order(cells), _CELLS_A_STAGE):
            book = bench.copy(start)
            runs.append(run := bench.search("suggest", book, seed, f"{cell.class_name}:{cell.slot.render('ja')}"))
            if run.says("actions.suggest.how"):
                answered += 1
                run.faults += nanzan_tt("apply", book.path, 1).faults
                book.verify(run, complete=stage == STAGES[-1])
    table.within(2, f"suggest after stage {stage}", runs, f"moves for {answered} of {len(runs)} cells")


def _repair(bench: Bench, start: Book, seed: int, teacher: str, all_day: bool = False) -> tuple[Run, int]:
    book = bench.copy(start)
    school, before = contents(book.path)
    # The club period is fixed by a rule, so an absence then has no repair.
    taught = [
        cell.slot
        for cell, entry in timetable_of(school, before).items()
        if teacher in entry.lesson.teachers and entry.lesson.subject != "クラブ"
    ]
    slot = Random(f"{seed} {teacher}").choice(school.in_order(taught))
    mark_away(book.path, teacher, school.slots_by_day[slot.day] if all_day else [slot])
    run = bench.search("repair", book, seed)
    book.verify(run)
    changed = len(before.items() - contents(book.path)[1].items())
    run.require(changed, "nothing moved")
    return run, changed


def _summary(repairs: list[tuple[Run, int]]) -> tuple[list[Run], str]:
    runs = [run for run, _ in repairs]
    proved = sum(run.says("actions.repair.least") for run in runs)
    return runs, f"{span([changed for _, changed in repairs])} cells, proved least in {proved} of {len(runs)}"


def _away(bench: Bench, starts: Seeded, teacher: str, days: str) -> Seeded:
    books = {seed: bench.copy(book) for seed, book in starts.items()}
    for book in books.values():
        school, _ = contents(book.path)
        mark_away(book.path, teacher, [slot for slot in school.slots if slot.day in days])
    return books


def _dead_end(book: Book) -> Book:
    school, texts = contents(book.path)
    typed: dict[Cell, str] = {}
    for name, day in _DEAD_END:
        free = [cell for slot in school.attended[name][day] if (cell := Cell(name, slot)) not in texts]
        harmless = (x for x in free if not check(school, timetable_of(school, texts | typed | {x: "体育"})).broken)
        typed[next(harmless)] = "体育"
    type_cells(book.path, typed)
    return book


def _explain(bench: Bench, table: Table, case: str, books: Seeded, *named: str) -> None:
    runs = [bench.search("explain", book, seed, codes=[Outcome.BROKEN]) for seed, book in books.items()]
    lengths = [len(run.output.splitlines()) for run in runs]
    for run, length in zip(runs, lengths, strict=True):
        run.require(all(word in run.output for word in named), "the cause is not named")
        run.require(run.says("explain.remedies"), "no remedy")
        run.require(length <= _MOST_LINES, "too long")
    minimal = sum(run.says("explain.minimal") for run in runs)
    table.within(5, f"explain, {case}", runs, f"{span(lengths)} lines, minimal in {minimal} of {len(runs)}")
