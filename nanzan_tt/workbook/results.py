"""The results sheet: a report as values, which the sheet's formats style by the codes in its first column."""

from collections.abc import Callable, Mapping
from enum import IntEnum

from nanzan_tt.messages import Language, text
from nanzan_tt.school import Cell, CellRef, GridId, Report, Tone
from nanzan_tt.workbook.book import Formula, Written
from nanzan_tt.workbook.formulas import MAX_LITERAL, MAX_TEXT, on_sheet, quoted
from nanzan_tt.workbook.grid_layout import Position

TITLE_ROW = 1
HEADING_ROW = 2
FIRST_LINE_ROW = 3

Locate = Callable[[GridId, Cell], CellRef | None]


class ResultColumn(IntEnum):
    CODE = 1  # the outcome or tone, shown only as a bar of colour
    WORD = 2
    MESSAGE = 3
    CELL = 4
    SOURCE = 5


def result_changes(
    report: Report, language: Language, locate: Locate, sheets: list[str], present: Mapping[Position, object]
) -> dict[Position, Written]:
    outcome = report.outcome.name.lower()
    rows: list[list[Written]] = [
        [outcome, text(f"sheets.results.outcome.{outcome}", language), report.title.render(language)],
        [None, *(text(f"sheets.results.{key}", language) for key in ("kind", "message", "cell", "source"))],
    ]
    for line in report.lines:
        cell_link = source_link = None
        if line.cells and (target := locate(line.grid, line.cells[0])):
            shown = line.cells[0].render(language)
            cell_link = _link(target, shown if line.grid is GridId.STANDARD else f"{target.sheet} {shown}")
        if source := line.source:
            shown = source.render(language)
            source_link = _link(source, shown) if source.sheet in sheets else shown
        word = "" if line.tone in (Tone.HEADING, Tone.INFO) else text(f"sheets.results.tone.{line.tone}", language)
        rows.append([line.tone.value, word or None, line.message.render(language)[:MAX_TEXT], cell_link, source_link])

    # Columns further right are the teacher's. A link may have been saved with no text, so each old row is cleared whole.
    old_rows = sorted({row for row, column in present if column <= len(ResultColumn)})
    wanted: dict[Position, Written] = {(row, column.value): None for row in old_rows for column in ResultColumn}
    for row, values in enumerate(rows, TITLE_ROW):
        wanted.update(((row, column), value) for column, value in enumerate(values, 1))
    return wanted


def _link(target: CellRef, shown: str) -> Formula:
    shown = shown[: MAX_LITERAL // 2]
    return Formula(f"=HYPERLINK({quoted(f'#{on_sheet(target.sheet)}{target.address}')},{quoted(shown)})", shown)
