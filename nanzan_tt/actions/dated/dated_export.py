"""The dated lessons as a CSV file."""

from nanzan_tt.actions.context import Context
from nanzan_tt.actions.dated.dates import span_in
from nanzan_tt.actions.dated.week_work import WeekWork, refusal_to_plan
from nanzan_tt.actions.dated.year_cautions import year_cautions
from nanzan_tt.actions.exporting import privacy_lines
from nanzan_tt.formats import dated_export
from nanzan_tt.messages import Message
from nanzan_tt.school import InputError, Report
from nanzan_tt.workbook.saved.files import write_new


def export_dates(context: Context) -> Report:
    out = context.options.out
    if out is None or out.suffix.lower() != ".csv":
        raise InputError.of(Message("dated.dates_need_csv"))
    work = WeekWork(context)
    if refusal := refusal_to_plan(work):
        return refusal
    year = work.year
    first, last = span_in(year.calendar.year, context.options.dates or "..")
    lines = [*year_cautions(work, first, last), *privacy_lines(context, are_named=True)]
    write_new(out, dated_export.write(year, first, last), context.options.overwrite)
    return Report(Message("actions.export.title", path=out), lines=lines)
