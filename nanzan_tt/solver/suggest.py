"""Where a cell's lesson could go: the shortest chain of changes for each target, best first."""

import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from typing import NamedTuple

from nanzan_tt.checker import Verdict, check
from nanzan_tt.encoding import Terms, Variables
from nanzan_tt.school import Cell, Lesson, Slot, Timetable
from nanzan_tt.school.schedule import Schedule
from nanzan_tt.solver.board import Board
from nanzan_tt.solver.closest import changed_cells, count_changes
from nanzan_tt.solver.effort import Effort
from nanzan_tt.solver.problem import build, hint_of, musts_only, timetable_of
from nanzan_tt.solver.search import Search, least

MOST_SUGGESTIONS = 10
_MOST_WITH_LOOK_AHEAD = 5  # each needs a search of the whole week
_LONGEST_CHAIN = 12  # changed cells; twice that for a long or joint meeting
_CHAIN_WORK = 0.01
_LOOK_AHEAD_WORK = 0.3


class Move(NamedTuple):
    lesson: Lesson
    source: tuple[Slot, ...]  # empty for a lesson that is not yet placed
    target: Slot  # where it is to start


@dataclass(frozen=True)
class Suggestion:
    move: Move
    grid: Timetable
    changed: list[Cell]
    verdict: Verdict  # of that grid
    penalty: int  # of the whole week, completed as well as a short search can


def suggest(board: Board, cell: Cell, effort: Effort, plan: Timetable | None = None) -> list[Suggestion]:
    """For an empty cell, the lessons that could come to it. Of the teacher's own cells only this one may change."""
    school = board.school
    schedule = check(school, board.timetable).schedule
    # The solver works on one chain while the next one's model is built.
    with ThreadPoolExecutor(1) as pool:
        tries = []
        for move in _moves(board, schedule, cell):
            if time.monotonic() < effort.improve_until:
                effort.tell("suggesting")
                x, changes = _chain_model(board, schedule, move)
                tries.append((move, x, pool.submit(least, x.model, changes, effort, _CHAIN_WORK)))
    grids = [(move, timetable_of(x, future.result())) for move, x, future in tries if future.result().status.found]
    found: dict[frozenset[object], Suggestion] = {}
    for move, grid in grids:
        grid = _as_typed(board, move, grid)
        if not (verdict := check(school, grid)).broken:
            changed = changed_cells(school, board.timetable, grid)
            found.setdefault(frozenset(grid.items()), Suggestion(move, grid, changed, verdict, verdict.penalty))
    ranked = sorted(found.values(), key=_rank)
    if ranked and ranked[0].verdict.unplaced:
        ranked = sorted(_completable(board, ranked, effort, plan or {}), key=_rank)
    return ranked[:MOST_SUGGESTIONS]


def _rank(suggestion: Suggestion) -> tuple[int, int]:
    return suggestion.penalty, len(suggestion.changed)


def _moves(board: Board, schedule: Schedule, cell: Cell) -> Iterator[Move]:
    school = board.school
    if cell in schedule.timetable:
        lesson = board.timetable[cell].lesson
        source = next(meeting.slots for meeting in schedule.meetings[lesson] if cell.slot in meeting.slots)
        moves = [Move(lesson, source, slot) for slot in school.slots]
    else:
        moves = []
        for lesson in school.lessons_of_class[cell.class_name]:
            sources = [meeting.slots for meeting in schedule.meetings[lesson]]
            movable = [x for x in sources if board.own.isdisjoint(_cells(lesson, x))]
            moves += [Move(lesson, x, cell.slot) for x in (movable if schedule.complete([lesson]) else [()])]
    for move in moves:
        span = [move.target.shifted(step) for step in range(len(move.source) or 1)]
        taken = [slot for slot in span if slot not in move.source]
        if (
            taken
            and school.usable_slots(move.lesson).issuperset(span)
            and school.may_start(move.target.period, len(span))
            and board.own.isdisjoint(_cells(move.lesson, taken))
            and schedule.placed[move.lesson].keys().isdisjoint(taken)
        ):
            yield move


def _cells(lesson: Lesson, slots: tuple[Slot, ...] | list[Slot]) -> list[Cell]:
    return [Cell(name, slot) for name in lesson.classes for slot in slots]


def _chain_model(board: Board, schedule: Schedule, move: Move) -> tuple[Variables, Terms]:
    """The lesson's own classes may change anywhere, its grade on the two days, and other classes at the two times."""
    school, lesson = board.school, move.lesson
    span = [move.target.shifted(step) for step in range(len(move.source) or 1)]
    times = {*span, *move.source}
    days = {slot.day for slot in times}
    grades = {school.classes[name].grade for name in lesson.classes}
    moving = set(_cells(lesson, move.source))
    fixed = dict(schedule.timetable)
    for other, meetings in schedule.meetings.items():
        is_own_class = not set(other.classes).isdisjoint(lesson.classes)
        is_same_grade = school.classes[other.classes[0]].grade in grades
        for meeting in meetings:
            if is_own_class or (is_same_grade and meeting.start.day in days) or not times.isdisjoint(meeting.slots):
                cells = _cells(other, meeting.slots)
                if moving.issuperset(cells) or board.own.isdisjoint(cells):
                    for cell in cells:
                        fixed.pop(cell, None)
    unfinished = {other for other in school.lessons if not schedule.complete([other])}
    absent = {other for other in unfinished if not schedule.placed[other] and other is not lesson}
    x = build(musts_only(school), fixed, optional=unfinished, left_out=absent)
    for other in school.lessons:
        if other in unfinished:
            # More only if a long meeting is half typed, or is the one being placed.
            least_periods = len(schedule.placed[other])
            is_growing = other.blocks[0] > 1 or (other is lesson and not move.source)
            x.model.bound(x.placed_periods(other), least_periods, other.periods if is_growing else least_periods)
    x.model.clause(o.literal for o in x.options[lesson] if move.target in o.slots and set(span) <= set(o.slots))
    x.model.count(x.during([lesson], *(slot for slot in move.source if slot not in span)), 0, 0)
    changes = count_changes(x, schedule.timetable, school.lessons)
    x.model.bound(changes, high=_LONGEST_CHAIN * min(2, len(span) * len(lesson.classes)))
    return x, changes


def _as_typed(board: Board, move: Move, grid: Timetable) -> Timetable:
    """The model fills in the rest of a half-typed meeting, but a suggestion adds no lesson but its own."""
    before = {(cell.class_name, entry.lesson) for cell, entry in board.timetable.items()}
    return {cell: x for cell, x in grid.items() if x.lesson is move.lesson or (cell.class_name, x.lesson) in before}


def _completable(board: Board, ranked: list[Suggestion], effort: Effort, plan: Timetable) -> Iterator[Suggestion]:
    """Those after which the rest of the week still fits, with the penalty it would have."""
    common = {cell: x for cell, x in ranked[0].grid.items() if all(other.grid.get(cell) == x for other in ranked)}
    x = build(board.school, common)
    hint = hint_of(x, plan)

    def completed(suggestion: Suggestion) -> Suggestion | None:
        model = x.model.copy()
        model.bound(x.changes_from({c: e for c, e in suggestion.grid.items() if c not in common}), high=0)
        search = Search(model, x.penalty, replace(effort, progress=Effort().progress), hint)
        if time.monotonic() >= effort.settle_at or not search.find(_LOOK_AHEAD_WORK).found:
            return None
        search.improve(effort.settle_at, _LOOK_AHEAD_WORK)
        return replace(suggestion, penalty=search.answer.value(x.penalty))

    found = 0
    with ThreadPoolExecutor(2) as pool:
        while ranked and found < _MOST_WITH_LOOK_AHEAD:
            effort.tell("suggesting")
            batch, ranked = ranked[: _MOST_WITH_LOOK_AHEAD - found], ranked[_MOST_WITH_LOOK_AHEAD - found :]
            for suggestion in filter(None, pool.map(completed, batch)):
                found += 1
                yield suggestion
