"""The buttons that fill the standard grid."""

from contextlib import suppress
from dataclasses import replace

from nanzan_tt.actions.context import Context
from nanzan_tt.actions.remembering import aim_for, planned_week, recall_plan, with_hint, with_plan, with_search
from nanzan_tt.actions.report_lines import (
    capped,
    change,
    info,
    labels,
    out_of_time,
    unplaced_lines,
    warning,
    wish_lines,
)
from nanzan_tt.actions.results import Changed, Result
from nanzan_tt.checker import Verdict, check
from nanzan_tt.inputs.remarks import remarks
from nanzan_tt.messages import Message
from nanzan_tt.school import WEEKS, GridId, Line, Outcome, Report, Timetable, Tone
from nanzan_tt.school.weeks import CannotSwimError, plain_week
from nanzan_tt.solver.board import Board
from nanzan_tt.solver.solution import Solution, Status
from nanzan_tt.solver.stages import Aim, StageResult, solve_stage
from nanzan_tt.solver.stop import Interrupted
from nanzan_tt.workbook.document import Update
from nanzan_tt.workbook.state.records import Memory

_SECONDS_FOR_SWIMMING = 3.0


def solve(context: Context) -> Result:
    stage = context.options.stage
    context.refuse_no_lessons()
    board, aim = context.board, aim_for(context, stage)
    result = solve_stage(board, stage, context.effort, recall_plan(context), aim, planned_week(context))
    if result.plan.solution.status is Status.IMPOSSIBLE:
        return _why_not(context, result.plan.fixed)
    is_searched = stage in board.unwritten or context.options.seed is not None
    memory = with_search(context, board.unwritten if stage is None else [stage] * is_searched)
    label = Message("actions.solve.stage", stage=stage) if stage else Message("actions.solve.rest")
    return _written(context, result, label, memory)


def another(context: Context) -> Result:
    from nanzan_tt.solver.whole_week import solve as complete_week

    board = context.board
    stage = context.options.stage or board.latest_stage
    if not board.movable(stage):
        return Report(Message("actions.another.nothing", stage=stage), lines=[info("another.solve_first")])
    # Each proposal has a seed of its own, or the third would be the first again.
    number = context.memory.proposals + 1
    effort = replace(context.effort, seed=context.effort.seed + number)
    result = solve_stage(board, stage, effort, recall_plan(context), Aim.ANOTHER)
    if result.plan.solution.status is Status.IMPOSSIBLE:
        context.stop.keep()
        if complete_week(context.school, result.plan.fixed, replace(effort, patience=0)).status is Status.IMPOSSIBLE:
            return _why_not(context, result.plan.fixed)
        return Report(Message("actions.another.none", stage=stage), Outcome.BROKEN, [info("another.make_room")])
    memory = replace(with_search(context, [stage]), proposals=number)
    return _written(context, result, Message("actions.another.label", stage=stage), memory)


def partial(context: Context) -> Result:
    """Cells of the grid give way only where no whole timetable is known, so that Repair could not help."""
    from nanzan_tt.actions.explaining import inputs_status, why_impossible
    from nanzan_tt.solver.partial import best_partial, what_fits

    context.refuse_no_lessons()
    school, board = context.school, context.board_with_stale
    solution = Solution(Status.IMPOSSIBLE)
    if not (board.stale or check(school, board.timetable).broken):
        solution = best_partial(school, board.timetable, context.effort)
    if solution.status is Status.IMPOSSIBLE:
        if inputs_status(context).found:
            return why_impossible(context, context.board.timetable)
        solution = what_fits(school, board.timetable, board.own, context.effort)
        if solution.status.found:
            solution = best_partial(school, solution.timetable, context.effort)
    if solution.status is Status.IMPOSSIBLE:
        return why_impossible(context, {}, can_place_some=False)
    if not (verdict := solution.verdict):
        return out_of_time()
    lines = [_placed(context, solution.timetable)]
    title = Message("actions.partial.title_all")
    if verdict.unplaced:
        is_proved = solution.status is Status.BEST
        title = Message("actions.partial.title" if is_proved else "actions.partial.title_not_proved")
        lines.append(info("partial.proved" if is_proved else "partial.not_proved"))
    lines += _taken_out(board, solution.timetable)
    report = Report(title, lines=[*lines, *unplaced_lines(verdict.schedule), *wish_lines(verdict)])
    grids = {GridId.STANDARD: context.showing(solution.timetable)}
    return Changed(report, Update(Message("actions.partial.label"), grids, with_search(context, board.unwritten)))


def _taken_out(board: Board, timetable: Timetable) -> list[Line]:
    before, after = labels(board.timetable) | board.stale, labels(timetable)
    gone = board.school.cells_in_order(cell for cell, label in before.items() if after.get(cell) != label)
    if not gone:
        return []
    lines = [Line(Message("explain.taken_out", count=len(gone)), Tone.HEADING)]
    if own := [cell for cell in gone if cell in board.own]:
        lines.append(Line(Message("explain.own_taken_out", cells=own), Tone.WARNING, tuple(own)))
    return lines + capped([Line(change(cell, before[cell], after.get(cell)), Tone.MOVED, (cell,)) for cell in gone])


def _why_not(context: Context, fixed: Timetable) -> Report:
    from nanzan_tt.actions.explaining import why_impossible

    return why_impossible(context, fixed)


def _written(context: Context, result: StageResult, label: Message, memory: Memory) -> Result:
    solution = result.plan.solution
    if not (verdict := solution.verdict):
        return out_of_time()
    context.stop.keep()
    waiting = sorted({x.lesson.stage for cell, x in solution.timetable.items() if cell not in result.grid})
    lines = [
        *remarks(context.school),
        _placed(context, result.grid),
        _quality(context, solution, is_forecast=bool(waiting)),
    ]
    if context.board.own:
        lines.append(info("solve.kept", count=len(context.board.own)))
    if waiting:
        lines.append(info("solve.next", stages=waiting))
    else:
        lines.append(info("solve.complete"))
    swimming = [] if solution.swimming_fits else _swimming_warning(context, verdict)
    plan = replace(result.plan, solution=replace(solution, swimming_fits=not swimming))
    is_hasty = (context.effort.is_hasty or context.stop.is_asked) and not result.is_reused
    memory = with_hint(memory, solution.timetable) if is_hasty else with_plan(memory, plan)
    is_unchanged = result.grid == context.board.timetable
    title = Message("actions.solve.unchanged") if is_unchanged else Message("actions.solve.title", label=label)
    report = Report(title, lines=lines + swimming + wish_lines(verdict, result.grid))
    return Changed(report, Update(label, {GridId.STANDARD: context.showing(result.grid)}, memory))


def _placed(context: Context, grid: Timetable) -> Line:
    new = sum(context.board.timetable.get(cell) != entry for cell, entry in grid.items())
    hours = sum(lesson.periods * len(lesson.classes) for lesson in context.school.lessons)
    return info("solve.placed", count=new, filled=len(grid), hours=hours)


def _quality(context: Context, solution: Solution, is_forecast: bool) -> Line:
    key = "perfect" if not solution.penalty else "proved" if solution.status is Status.BEST else "not_proved"
    quality = Message(f"actions.solve.{key}", penalty=solution.penalty)
    if is_forecast and solution.penalty:
        quality = Message("actions.solve.forecast", what=quality)
    return Line(context.document.as_far_as_read(quality))


def _swimming_warning(context: Context, verdict: Verdict) -> list[Line]:
    if not context.school.swimming:
        return []
    from nanzan_tt.solver.swimming.weeks import can_swim

    status = Status.UNKNOWN
    try:
        with suppress(Interrupted), context.stop.abrupt():
            plain = {week: plain_week(verdict.schedule, week) for week in WEEKS}
            status = can_swim(plain, context.effort.for_next(_SECONDS_FOR_SWIMMING))
    except CannotSwimError as error:
        message = Message("actions.solve.no_swimming", why=error.message)
        return [Line(message, Tone.WARNING, source=error.group.origin.cell("slots"))]
    if status is Status.IMPOSSIBLE:
        return [warning("solve.no_swimming", why=Message("swim.not_all_together"))]
    return [] if status.found else [warning("solve.swimming_unsure")]
