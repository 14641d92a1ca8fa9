"""The check button: the standard grid, and the week sheets that are made from it."""

from dataclasses import replace

from nanzan_tt.actions.context import Context
from nanzan_tt.actions.report_lines import finding_lines, heading, unplaced_lines, warning, wish_lines
from nanzan_tt.actions.results import Answered
from nanzan_tt.actions.week_sheets import WeekSheets
from nanzan_tt.checker import check
from nanzan_tt.checker.pupils import mostly_with_partner
from nanzan_tt.checker.repeats import taught_twice
from nanzan_tt.inputs.reader.calendar import read_calendar
from nanzan_tt.inputs.remarks import remarks
from nanzan_tt.inputs.remarks.calendar import calendar_remarks
from nanzan_tt.messages import Message
from nanzan_tt.school import InputError, Line, Outcome, Report, Tone


def check_all(context: Context) -> Answered:
    context.refuse_no_lessons()
    verdict = check(context.school, context.board.timetable)
    sheets = WeekSheets(context)
    broken, more, count = finding_lines(verdict.broken), [], len(verdict.broken)
    is_unfinished = bool(verdict.unplaced)
    # What the standard grid misses is said once, not again for each week.
    said = [finding.message for finding in verdict.findings]
    for grid, week in sheets.up_to_date.items():
        of_week = check(*week)
        musts, wishes = ([x for x in found if x.message not in said] for found in (of_week.broken, of_week.missed))
        broken += finding_lines(musts, grid)
        count += len(musts)
        more += finding_lines(wishes, grid) + unplaced_lines(of_week.schedule, grid)
        is_unfinished |= bool(of_week.unplaced)
    miscounts = sheets.miscounted_swims()
    broken += miscounts
    stale = sheets.out_of_date
    lines = [warning("weeks.out_of_date", sheets=stale)] if stale else []
    doubts = [*context.document.unread_notes, *remarks(context.school)]
    lines += [*doubts, *_calendar_lines(context), *taught_twice(verdict.schedule), *mostly_with_partner(context.school)]
    if broken:
        lines += [heading("findings.broken", count=count + len(miscounts)), *broken]
    lines += wish_lines(verdict) + unplaced_lines(verdict.schedule)
    if more:
        lines += [heading("check.week_sheets"), *more]
    title = "broken" if broken else "so_far" if is_unfinished else "missed" if verdict.missed or more else "perfect"
    if title == "perfect" and any(line.tone is Tone.WARNING for line in doubts):
        title = "as_read"
    claim = Message(f"actions.check.{title}")
    if title in ("so_far", "missed"):
        claim = context.document.as_far_as_read(claim)
    report = Report(claim, Outcome.BROKEN if broken else Outcome.DONE, lines)
    if context.document.shows_a_week:
        from nanzan_tt.actions.dated.keeping_up import with_week_checked

        return with_week_checked(context, report)
    return Answered(report)


def _calendar_lines(context: Context) -> list[Line]:
    """Mistakes in the dated sheets stand in the way of the yearly hours only."""
    sheets = context.document.input_sheets(with_log=False)
    try:
        return calendar_remarks(context.school, read_calendar(context.school, sheets, context.today, context.language))
    except InputError as error:
        return [replace(line, tone=Tone.WARNING) for line in error.lines]
