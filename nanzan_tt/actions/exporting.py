"""The timetable as a file to hand round or to give to another program."""

from nanzan_tt.actions.context import Context
from nanzan_tt.actions.report_lines import warning
from nanzan_tt.actions.results import Result
from nanzan_tt.actions.week_sheets import WeekSheets
from nanzan_tt.checker import check
from nanzan_tt.checker.teaching import taught_in_weeks
from nanzan_tt.messages import Message
from nanzan_tt.school import InputError, Line, Report, Taught, Tone
from nanzan_tt.school.schedule import Schedule
from nanzan_tt.workbook.saved.files import write_new

SUFFIXES = (".csv", ".xlsx", ".fet", ".ics")


def export(context: Context) -> Result:
    out = context.options.out
    if out and out.suffix.lower() == ".ics":
        from nanzan_tt.actions.dated.calendar_export import export_calendar

        return export_calendar(context)
    if context.options.teacher or context.options.class_name:
        raise InputError.of(Message("ics.only_ics"))
    if context.options.dates is not None:
        from nanzan_tt.actions.dated.dated_export import export_dates

        return export_dates(context)
    if out is None or out.suffix.lower() not in SUFFIXES:
        raise InputError.of(Message("actions.export.suffix", suffixes=SUFFIXES))
    school, standard = context.school, context.board.timetable
    verdict = check(school, standard)
    lines = [warning("export.broken", count=len(verdict.broken))] if verdict.broken else []
    if verdict.unplaced:
        lines.append(warning("export.unplaced", count=verdict.unplaced_periods))
    match out.suffix.lower():
        case ".csv":
            from nanzan_tt.formats import csv_export

            data = csv_export.write(school, _all_weeks(context, verdict.schedule, lines))
            lines += privacy_lines(context, are_named=True)
        case ".xlsx":
            from nanzan_tt import reports
            from nanzan_tt.actions.dated.loading import year_for_hours
            from nanzan_tt.school.adopted import WeeklyPattern

            context.tell(Message("progress.views"))
            sheets, rows = context.document.input_sheets(), _all_weeks(context, verdict.schedule, lines)
            data = reports.build(
                school,
                rows,
                sheets,
                context.language,
                context.today,
                with_grids=True,
                with_pupils=names_pupils(context),
                year_of=year_for_hours(context, WeeklyPattern(school, rows)),
            ).xlsx
            lines += privacy_lines(context, names_pupils(context))
        case _:
            from nanzan_tt.formats import fet

            data, losses = fet.write(school, standard)
            lines += losses
    write_new(out, data, context.options.overwrite)
    return Report(Message("actions.export.title", path=out), lines=lines)


def names_pupils(context: Context) -> bool:
    return context.options.pupils or context.school.settings.pupils_in_handout


def privacy_lines(context: Context, are_named: bool) -> list[Line]:
    if not context.school.pupils:
        return []
    return [
        Line(Message("pupils.export.named"), Tone.WARNING) if are_named else Line(Message("pupils.export.left_out"))
    ]


def _all_weeks(context: Context, standard: Schedule, lines: list[Line]) -> list[Taught]:
    """From the week sheets, with the teacher's edits, where they are up to date; else from the standard grid."""
    sheets = WeekSheets(context)
    if stale := sheets.out_of_date:
        lines.append(warning("export.out_of_date", sheets=stale))
    verdicts = {grid: check(*week) for grid, week in sheets.up_to_date.items()}
    if broken := [grid for grid, verdict in verdicts.items() if verdict.broken]:
        lines.append(warning("export.broken_weeks", sheets=broken))
    if unfinished := [grid for grid, verdict in verdicts.items() if verdict.unplaced]:
        lines.append(warning("export.unplaced_weeks", sheets=unfinished))
    return taught_in_weeks(standard, {grid: verdict.schedule for grid, verdict in verdicts.items()})
