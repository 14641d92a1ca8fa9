"""The buttons that need no search: locks, clearing a stage, undo and redo."""

from contextlib import suppress

from nanzan_tt.actions.desk import Desk, is_own
from nanzan_tt.actions.wording import info
from nanzan_tt.messages import Message
from nanzan_tt.school import GridId, InputError, Report, School
from nanzan_tt.workbook.document import Grid


def lock(desk: Desk) -> Report:
    grid_id, cells = desk.selection()
    grid = desk.document.grid(grid_id, desk.school)
    locking = {cell for cell in cells if cell in grid.texts}
    written = {cell: typed for cell, typed in grid.written.items() if cell not in locking}
    lines = [info("lock.meaning" if locking else "lock.only_filled")]
    report = Report(Message("actions.lock.title", count=len(locking)), lines=lines)
    return desk.save(report, {grid_id: Grid(grid.texts, written)}, Message("actions.lock.label"))


def unlock(desk: Desk) -> Report:
    grid_id, cells = desk.selection()
    grid = desk.document.grid(grid_id, desk.school)
    adopted = {cell: grid.texts[cell] for cell in cells if is_own(grid, cell)}
    report = Report(Message("actions.unlock.title", count=len(adopted)), lines=[info("unlock.meaning")])
    return desk.save(report, {grid_id: Grid(grid.texts, grid.written | adopted)}, Message("actions.unlock.label"))


def clear(desk: Desk) -> Report:
    """Take away what the program wrote for a stage, by default the latest. The teacher's cells stay."""
    board = desk.board_with_stale
    stage = desk.options.stage or board.latest_stage
    leaving = board.movable(stage)
    staying = {cell: entry for cell, entry in board.timetable.items() if cell not in leaving}
    kept = sum(entry.lesson.stage == stage for entry in staying.values())
    title = Message("actions.clear.title", stage=stage, count=len(leaving) + len(board.stale))
    report = Report(title, lines=[info("solve.kept", count=kept)] if kept else [])
    return desk.save(report, {GridId.STANDARD: desk.showing(staying)}, Message("actions.clear.label", stage=stage))


def undo(desk: Desk) -> Report:
    desk.owes_report = False
    return desk.document.undo(_school_if_readable(desk))


def redo(desk: Desk) -> Report:
    desk.owes_report = False
    return desk.document.redo(_school_if_readable(desk))


def _school_if_readable(desk: Desk) -> School | None:
    with suppress(InputError):
        return desk.school
    return None
