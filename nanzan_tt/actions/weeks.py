"""The button that makes weeks A and B, the swimming weeks, the views and the yearly hours."""

import math
from dataclasses import replace

from nanzan_tt import reports
from nanzan_tt.actions.context import Context
from nanzan_tt.actions.dated.loading import year_for_hours
from nanzan_tt.actions.explaining import broken_as_it_stands
from nanzan_tt.actions.report_lines import finding_lines, heading, info, labels, out_of_time, unplaced_lines, warning
from nanzan_tt.actions.results import Changed, Result
from nanzan_tt.actions.week_sheets import PLAIN, SWIM, WeekSheets
from nanzan_tt.checker import check, taught
from nanzan_tt.messages import Message
from nanzan_tt.school import WEEKS, Cell, GridId, Line, Outcome, Report, School, Tone
from nanzan_tt.school.adopted import WeeklyPattern
from nanzan_tt.school.weeks import CannotSwimError, WeekTimetable, is_swim, shown, swimming_week
from nanzan_tt.solver.closest import Pins, changed_cells, closest
from nanzan_tt.solver.solution import Status
from nanzan_tt.solver.statistics import Step
from nanzan_tt.solver.swimming.pool import refuse_by_counting
from nanzan_tt.solver.swimming.weeks import plan_swimming
from nanzan_tt.workbook.document import Update


def make_weeks(context: Context) -> Result:
    context.refuse_no_lessons()
    school, standard = context.school, context.board.timetable
    verdict = check(school, standard)
    if verdict.broken:
        return broken_as_it_stands(verdict.broken)
    if verdict.unplaced:
        lines = [info("weeks.finish_first"), *unplaced_lines(verdict.schedule)]
        return Report(Message("actions.weeks.unfinished"), Outcome.BROKEN, lines)
    sheets = WeekSheets(context)
    made: dict[GridId, WeekTimetable] = {}
    for name, derived in sheets.derived.items():
        own = sheets.own_cells(PLAIN[name])
        sheets.refuse_unknown(PLAIN[name], derived.school, own)
        made[PLAIN[name]] = derived
        if own:
            edited = closest(
                derived.school, derived.timetable, context.effort, pins=sheets.meanings(derived.school, own)
            )
            if not edited.status.found:
                return _edits_in_the_way(PLAIN[name], own) if edited.status is Status.IMPOSSIBLE else out_of_time()
            made[PLAIN[name]] = WeekTimetable(derived.school, edited.timetable)

    report = Report(Message("actions.weeks.title"))
    plain = {name: made[PLAIN[name]] for name in WEEKS}
    swimming = _swimming_weeks(context, sheets, plain, report) if school.swimming else {}
    if context.stop.is_asked and report.outcome is Outcome.OUT_OF_TIME:
        return out_of_time()
    context.stop.deadline = math.inf  # the rest is no search, and dropping it would leave the teacher with nothing
    context.recorder.begin(Step.VIEWS)
    grids = {grid: sheets.showing(grid, week, standard) for grid, week in made.items()}
    for name, week in swimming.items():
        made[SWIM[name]] = week
        grids[SWIM[name]] = sheets.showing(SWIM[name], week, plain[name].timetable)
    if not school.swimming:
        grids |= {grid: sheets.emptied(grid) for grid in SWIM.values() if sheets.grid(grid).texts}
    for name, week in plain.items():
        if changed := _changed(context, sheets.derived[name], week):
            report.lines.append(
                Line(
                    Message("actions.weeks.edited", sheet=PLAIN[name], count=len(changed)),
                    Tone.MOVED,
                    changed,
                    grid=PLAIN[name],
                )
            )
    report.lines += _swimming_lines(context, plain, swimming)

    context.tell(Message("progress.views"))
    rows = [row for grid, week in made.items() for row in taught(*week, grid)]
    inputs, places = context.document.input_sheets(), context.document.report_sheets()
    year_of = year_for_hours(context, WeeklyPattern(school, rows))
    printed = reports.build(
        school,
        rows,
        inputs,
        context.language,
        context.today,
        add_sheet=places.add,
        was_made=places.has,
        year_of=year_of,
    )
    report.lines += places.remarks()
    report.lines += [heading("weeks.views"), *printed.lines]
    memory = replace(context.memory, weeks=sheets.records)
    return Changed(report, Update(Message("actions.weeks.label"), grids, memory, sheets=printed.xlsx))


def _edits_in_the_way(grid: GridId, own: dict[Cell, str]) -> Report:
    line = Line(
        Message("actions.weeks.edits_in_the_way", sheet=grid, cells=list(own)), Tone.MUST, tuple(own), grid=grid
    )
    return Report(Message("actions.weeks.not_made"), Outcome.BROKEN, [line])


def _swimming_weeks(
    context: Context, sheets: WeekSheets, plain: dict[str, WeekTimetable], report: Report
) -> dict[str, WeekTimetable]:
    """If there are none, the report says why, and the rest is made all the same."""

    def pins_of(name: str, school: School) -> Pins:
        return sheets.meanings(school, sheets.own_cells(SWIM[name]))

    try:
        refuse_by_counting(context.school)
        for name, week in plain.items():
            everyone = swimming_week(week, context.school.swimming).school
            known = replace(everyone, lessons=(*everyone.lessons, *week.school.lessons))
            sheets.refuse_unknown(SWIM[name], known, sheets.own_cells(SWIM[name]))
        if standing := _still_good(context, sheets, plain):
            return standing
        context.stop.keep()  # if time runs out, weeks A and B are made all the same
        found = plan_swimming(plain, context.effort, pins_of)
    except CannotSwimError as error:
        report.lines.append(Line(error.message, Tone.MUST, source=error.group.origin.cell("slots")))
        status = Status.IMPOSSIBLE
    else:
        if found.status.found:
            return found.weeks
        status = found.status
        edits = [(grid, own) for grid in SWIM.values() if (own := sheets.own_cells(grid))]
        if status is Status.UNKNOWN:
            report.lines.append(warning("out_of_time.what_to_do"))
        elif edits:
            report.lines += [line for grid, own in edits for line in _edits_in_the_way(grid, own).lines]
        else:
            report.lines.append(Line(Message("swim.not_all_together"), Tone.MUST))
    report.title = Message("actions.weeks.without_swimming")
    report.outcome = Outcome.BROKEN if status is Status.IMPOSSIBLE else Outcome.OUT_OF_TIME
    return {}


def _still_good(context: Context, sheets: WeekSheets, plain: dict[str, WeekTimetable]) -> dict[str, WeekTimetable]:
    """The swimming sheets as they stand, if nothing calls for new ones: they may already be on the wall."""
    standing = {name: sheets.up_to_date[grid] for name, grid in SWIM.items() if grid in sheets.up_to_date}
    if len(standing) < len(WEEKS) or sheets.miscounted_swims() or context.options.seed is not None:
        return {}
    for name, week in standing.items():
        verdict = check(*week)
        is_same_week = labels(sheets.up_to_date[PLAIN[name]].timetable) == labels(plain[name].timetable)
        if verdict.broken or verdict.unplaced or not is_same_week:
            return {}
    return standing


def _changed(context: Context, before: WeekTimetable, after: WeekTimetable) -> tuple[Cell, ...]:
    old, new = ({c: shown(w.school, x, context.language) for c, x in w.timetable.items()} for w in (before, after))
    return tuple(changed_cells(context.school, old, new))


def _swimming_lines(
    context: Context, plain: dict[str, WeekTimetable], swimming: dict[str, WeekTimetable]
) -> list[Line]:
    changed = {name: _changed(context, plain[name], week) for name, week in swimming.items()}
    lines = [heading("weeks.swimming", count=sum(map(len, changed.values())))] if swimming else []
    for name, week in swimming.items():
        verdict = check(*week)
        for lesson in filter(is_swim, week.school.lessons):
            slots = list(verdict.schedule.placed[lesson])
            message = Message("actions.weeks.swims", classes=lesson.classes, week=name, slots=slots)
            lines.append(Line(message, cells=(Cell(lesson.classes[0], slots[0]),), grid=SWIM[name]))
        message = Message("actions.weeks.changed", sheet=SWIM[name], count=len(changed[name]), base=PLAIN[name])
        if changed[name]:
            lines.append(Line(message, Tone.MOVED, changed[name], grid=SWIM[name]))
        before = [finding.message for finding in check(*plain[name]).missed]
        lines += finding_lines((x for x in verdict.missed if x.message not in before), SWIM[name])
    return lines
