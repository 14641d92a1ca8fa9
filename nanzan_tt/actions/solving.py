"""The buttons that fill the standard grid."""

from dataclasses import replace

from nanzan_tt.actions.desk import Desk
from nanzan_tt.actions.plan import recall_plan, remember_plan
from nanzan_tt.actions.wording import info, out_of_time, unplaced_lines, warning, wish_lines
from nanzan_tt.checker import Verdict, check
from nanzan_tt.messages import Message
from nanzan_tt.school import STAGES, WEEKS, GridId, Line, Outcome, Report, Timetable, Tone
from nanzan_tt.school.weeks import CannotSwimError, plain_week
from nanzan_tt.solver.engine import Status
from nanzan_tt.solver.partial import best_partial
from nanzan_tt.solver.stages import StageResult, solve_stage
from nanzan_tt.solver.whole_week import Solution

_SECONDS_FOR_SWIMMING = 3.0


def solve(desk: Desk) -> Report:
    stage = desk.options.stage
    if broken := _broken_already(desk, desk.board.fixed_in(stage)):
        return broken
    result = solve_stage(desk.board, stage, desk.effort, recall_plan(desk))
    if result.plan.solution.status is Status.IMPOSSIBLE:
        from nanzan_tt.actions.explaining import why_impossible

        return why_impossible(desk, result.plan.fixed)
    return _write(desk, result, Message("actions.solve.stage", stage=stage) if stage else Message("actions.solve.rest"))


def another(desk: Desk) -> Report:
    board = desk.board
    stage = desk.options.stage or max((stage for stage in STAGES if board.movable(stage)), default=STAGES[0])
    if not board.movable(stage):
        return Report(Message("actions.another.nothing", stage=stage), lines=[info("another.solve_first")])
    if broken := _broken_already(desk, board.fixed_in(stage)):
        return broken
    # Each proposal has a seed of its own, or the third would be the first again.
    desk.notes["proposals"] = number = desk.notes.get("proposals", 0) + 1
    result = solve_stage(board, stage, replace(desk.effort, seed=desk.effort.seed + number), another=True)
    if result.plan.solution.status is Status.IMPOSSIBLE:
        return Report(Message("actions.another.none", stage=stage), Outcome.BROKEN, [info("another.make_room")])
    return _write(desk, result, Message("actions.another.label", stage=stage))


def partial(desk: Desk) -> Report:
    board = desk.board
    if broken := _broken_already(desk, board.timetable):
        return broken
    solution = best_partial(desk.school, board.timetable, desk.effort)
    if solution.status is Status.IMPOSSIBLE:
        from nanzan_tt.actions.explaining import why_impossible

        return why_impossible(desk, board.timetable)
    if not solution.status.found:
        return out_of_time()
    verdict = check(desk.school, solution.timetable)
    lines = [_placed(desk, solution.timetable)]
    if verdict.unplaced:
        lines.append(info("partial.proved" if solution.status is Status.BEST else "partial.not_proved"))
    report = Report(Message("actions.partial.title"), lines=[*lines, *unplaced_lines(verdict), *wish_lines(verdict)])
    return desk.save(report, {GridId.STANDARD: desk.showing(solution.timetable)}, Message("actions.partial.label"))


def _broken_already(desk: Desk, fixed: Timetable) -> Report | None:
    if findings := check(desk.school, fixed).broken if fixed else None:
        from nanzan_tt.actions.explaining import broken_as_it_stands

        return broken_as_it_stands(findings)
    return None


def _write(desk: Desk, result: StageResult, label: Message) -> Report:
    solution = result.plan.solution
    if not solution.status.found:
        return out_of_time()
    verdict = check(desk.school, solution.timetable)
    lines = [_placed(desk, result.grid), _quality(solution)]
    if desk.board.own:
        lines.append(info("solve.kept", count=len(desk.board.own)))
    if waiting := sorted({x.lesson.stage for cell, x in solution.timetable.items() if cell not in result.grid}):
        lines.append(info("solve.next", stages=waiting))
    else:
        lines.append(info("solve.complete"))
    swimming = [] if solution.swimming_fits else _swimming_warning(desk, verdict)
    remember_plan(desk, replace(result.plan, solution=replace(solution, swimming_fits=not swimming)))
    report = Report(
        Message("actions.solve.title", label=label), lines=lines + swimming + wish_lines(verdict, result.grid)
    )
    return desk.save(report, {GridId.STANDARD: desk.showing(result.grid)}, label)


def _placed(desk: Desk, grid: Timetable) -> Line:
    new = sum(desk.board.timetable.get(cell) != entry for cell, entry in grid.items())
    hours = sum(lesson.periods * len(lesson.classes) for lesson in desk.school.lessons)
    return info("solve.placed", count=new, filled=len(grid), hours=hours)


def _quality(solution: Solution) -> Line:
    if not solution.penalty:
        return info("solve.perfect")
    if solution.status is Status.BEST:
        return info("solve.proved", penalty=solution.penalty)
    return info("solve.not_proved", penalty=solution.penalty, bound=solution.bound)


def _swimming_warning(desk: Desk, verdict: Verdict) -> list[Line]:
    if not desk.school.swimming:
        return []
    from nanzan_tt.solver.swimming import can_swim

    plain = {week: plain_week(verdict.schedule, week) for week in WEEKS}
    try:
        status = can_swim(plain, desk.effort.for_next(_SECONDS_FOR_SWIMMING))
    except CannotSwimError as error:
        message = Message("actions.solve.no_swimming", why=error.message)
        return [Line(message, Tone.WARNING, source=error.group.origin.cell("slots"))]
    if status is Status.IMPOSSIBLE:
        return [warning("solve.no_swimming", why=Message("swim.not_all_together"))]
    return [] if status.found else [warning("solve.swimming_unsure")]
