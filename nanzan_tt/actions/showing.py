"""Calling for a sheet that is hidden while the school does not use it."""

from contextlib import suppress
from dataclasses import replace

from nanzan_tt.actions.context import Context
from nanzan_tt.actions.results import Changed
from nanzan_tt.actions.upgrading import require_format
from nanzan_tt.hours.target_rows import starting_rows
from nanzan_tt.inputs.rows import read_all_rows
from nanzan_tt.inputs.tables import TABLES, TARGETS, RowEdit
from nanzan_tt.messages import Message
from nanzan_tt.school import InputError, Line, Report
from nanzan_tt.workbook.dated.access import DatedUpdate
from nanzan_tt.workbook.document import Update


def show(context: Context) -> Changed:
    table = TABLES[context.options.table or ""]
    require_format(table.since, context.document.version)
    sheet = context.document.input_sheets().get(table.key)
    if sheet is None:
        fields = {"menu": Message("menu.title"), "item": Message("ribbon.upgrade.label")}
        raise InputError.of(Message("optional.deleted", sheet=table.sheet, **fields))
    report = Report(Message("optional.shown", sheet=sheet.name), lines=[Line(Message(f"tables.{table.key}.intro"))])
    update = Update(reveal=[table.key])
    if table is TARGETS and (rows := _first_targets(context)):
        report.lines.append(Line(Message("targets.filled", count=len(rows))))
        update = replace(update, undo_label=Message("targets.label"), dated=DatedUpdate(rows=rows))
    return Changed(report, update)


def _first_targets(context: Context) -> list[RowEdit]:
    """Only for a sheet with its headings and no rows."""
    sheet, school = context.document.input_sheets()[TARGETS.key], context.school_if_readable
    with suppress(InputError):
        if school and sheet.cells and not read_all_rows(TARGETS, sheet):
            return [RowEdit(TARGETS.key, {}, row) for row in starting_rows(school, context.language)]
    return []
