"""Running an action for the ribbon, the command line or the menu, and saving its result."""

import gc
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import TypeVar

from nanzan_tt.actions.context import Context
from nanzan_tt.actions.report_lines import out_of_time, refusal, stopped, warning
from nanzan_tt.actions.results import Answered, Changed, Replayed, Result, Unrecorded
from nanzan_tt.actions.statistics_line import statistics_line
from nanzan_tt.actions.watching import watching
from nanzan_tt.buttons import Action
from nanzan_tt.log import record_crash
from nanzan_tt.messages import Message
from nanzan_tt.school import InputError, Line, Outcome, Report, Tone
from nanzan_tt.solver.statistics import Step
from nanzan_tt.solver.stop import Interrupted

T = TypeVar("T")


def run(action: Action, context: Context) -> Report:
    """The report is to be read in `context.language`."""
    collect_garbage_seldom()
    context.recorder.begin(Step.READING)
    result = None if action.searches else guarded(partial(_perform, action, context))
    # Saving is watched for every action, so that Ctrl+C waits for it and the exit code tells what is in the file.
    with watching(context.stop, context.options.is_stop_pressed):
        if result is None:
            result = guarded(partial(_perform_until_stopped, action, context))
        context.recorder.begin(Step.WRITING)
        report = guarded(partial(_save, result, context))
        if action.changes_dated and report.outcome is Outcome.DONE and context.document.shows_a_week:
            from nanzan_tt.actions.dated.keeping_up import draw_again

            return guarded(partial(draw_again, context.afresh(), report))
        return report


def collect_garbage_seldom() -> None:
    # A model is a million small objects with no cycles, and collecting at Python's usual pace adds a fifth to a click.
    gc.set_threshold(1_000_000)
    gc.enable()


def guarded(work: Callable[[], T]) -> T | Report:
    """Whatever goes wrong becomes a report, never a traceback."""
    try:
        return work()
    except InputError as error:
        return refusal(error)
    except Exception:
        line = Line(Message("actions.crashed.what_to_do", log=record_crash()), Tone.WARNING)
        return Report(Message("actions.crashed.title"), Outcome.UNREADABLE, [line])


def _perform(action: Action, context: Context) -> Result:
    if action.reads_workbook:
        context.language = context.document.language
    path, out = context.path, context.options.out
    if path and out and out.exists() and out.samefile(path):
        raise InputError.of(Message("actions.new.same_file"))
    if path and action.searches_to_write:
        from nanzan_tt.workbook.saved.files import check_writable

        check_writable(path)
    if action.changes_dated and context.document.shows_a_week:
        from nanzan_tt.actions.dated.keeping_up import record_typing

        record_typing(context.afresh())
    if action.searches:
        context.limit_searching()
        context.recorder.begin(Step.BUILDING)
        context.stop.interrupt()
    return action.function(context)


def _perform_until_stopped(action: Action, context: Context) -> Result:
    result: Result = out_of_time()
    context.language = context.document.language  # first, so that even an early end is told in it
    with suppress(Interrupted), context.stop.abrupt():
        context.limit_reading()
        result = _perform(action, context)
    if isinstance(result, Replayed):
        return result
    report = result if isinstance(result, Report) else result.report
    if context.recorder.searches:
        report.footnote = statistics_line(context.recorder.so_far())
    if context.stop.is_asked:
        return _as_stopped(result, report)
    # Recording the report would begin the reading again.
    return result if context.has_read_school else Unrecorded(report)


def _as_stopped(result: Result, report: Report) -> Result:
    if report.outcome is Outcome.OUT_OF_TIME:
        return Unrecorded(stopped())
    if isinstance(result, Changed) or report.outcome is Outcome.DONE:
        report.lines.insert(0, warning("stopped.kept"))
        return result
    report.lines.insert(0, warning("stopped.proved"))
    report.outcome = Outcome.STOPPED
    return report


def _save(result: Result, context: Context) -> Report:
    match result:
        case Changed(report, update, school):
            context.tell(Message("progress.writing"))
            context.document.save(report, school or context.school_if_readable, update)
        case Answered(report, update):
            try:
                context.document.save(report, context.school, update)
            except InputError as error:
                report.lines += [Line(Message("actions.not_marked", why=x.message), Tone.WARNING) for x in error.lines]
        case Replayed(forward):
            try:
                report = context.document.travel(context.school_if_readable, forward)
            except InputError as error:  # the cell that it names is in the way, not wrong
                return _save(Report(Message("actions.refused"), Outcome.UNREADABLE, error.lines), context)
        case Unrecorded(report):
            pass
        case Report() as report:
            if context.has_read_school:
                context.document.add_unread_notes(report)
            if context.options.record_failure:
                with suppress(InputError):  # the caller still has the report to show
                    context.document.save(report, context.school_if_readable)
    return report
