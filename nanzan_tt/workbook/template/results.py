"""The results sheet's looks. It refers to no other sheet, so it can be put back if it is deleted."""

from collections.abc import Mapping

from nanzan_tt.school import Outcome, Tone
from nanzan_tt.workbook import palette as ink
from nanzan_tt.workbook.addresses import LAST_ROW, Position
from nanzan_tt.workbook.book import Written
from nanzan_tt.workbook.palette import Look
from nanzan_tt.workbook.results import FIRST_LINE_ROW, HEADING_ROW, MESSAGE_WIDTH, RUNS_ON, TITLE_ROW, ResultColumn
from nanzan_tt.workbook.template.canvas import Canvas, put

_OUTCOME_FILLS = {
    Outcome.DONE: "#1B7A4B",
    Outcome.BROKEN: "#C62828",
    Outcome.UNREADABLE: "#7B1FA2",
    Outcome.OUT_OF_TIME: ink.AMBER,
    Outcome.STOPPED: ink.AMBER,
}
_BADGES: dict[Tone, Look] = {**ink.MARKS, Tone.WARNING: {"bg_color": "#FFE8CC", "font_color": "#8A3C00"}}
_TINTS = {
    Tone.ERROR: "#F8EEFB",
    Tone.MUST: "#FDEEEE",
    Tone.WISH: "#FFF9E0",
    Tone.MOVED: "#EDF5FD",
    Tone.SUGGESTION: "#ECF8F0",
    Tone.WARNING: "#FFF7EE",
}


def add_results(canvas: Canvas, cells: Mapping[Position, Written], name: str | None = None) -> None:
    sheet = canvas.add_sheet("results", ink.NAVY, name)
    link = canvas.style(font_color="#0B5CAD", underline=1, indent=1, text_wrap=True)
    code = {"num_format": ";;;"}
    sheet.set_default_row(30)
    for column, width, style in (
        (ResultColumn.CODE, 0.8, canvas.style(code)),
        (ResultColumn.WORD, 15, canvas.style(ink.TEXT, bold=True, font_size=9, align="center", shrink=True)),
        (ResultColumn.MESSAGE, MESSAGE_WIDTH, canvas.style(ink.TEXT, text_wrap=True, indent=1)),
        (ResultColumn.CELL, 22, link),
        (ResultColumn.SOURCE, 22, link),
    ):
        sheet.set_column(column - 1, column - 1, width, style)
    sheet.set_row(TITLE_ROW - 1, 54)
    sheet.set_row(HEADING_ROW - 1, 20)
    title = {**ink.TEXT, "bold": True, "font_color": ink.WHITE, "bg_color": ink.NAVY, "text_wrap": True}
    heading = {
        **ink.TEXT,
        "font_size": 9,
        "font_color": ink.FAINT,
        "bg_color": ink.PAPER,
        "bottom": 1,
        "bottom_color": ink.RULE,
    }
    for column in ResultColumn:
        place = {"align": "center"} if column is ResultColumn.WORD else {"indent": 1}
        size = code if column is ResultColumn.CODE else {"font_size": 13 if column is ResultColumn.MESSAGE else 11}
        for row, style in ((TITLE_ROW, canvas.style(title, place, size)), (HEADING_ROW, canvas.style(heading, place))):
            put(sheet, row, column, cells.get((row, column)), style)
    for (row, at), value in sorted(cells.items()):
        if row >= FIRST_LINE_ROW:
            put(sheet, row, at, value)
    sheet.freeze_panes(HEADING_ROW, 0)
    sheet.repeat_rows(TITLE_ROW - 1, HEADING_ROW - 1)

    last, first, bottom = len(ResultColumn) - 1, FIRST_LINE_ROW - 1, LAST_ROW - 1
    for outcome, fill in _OUTCOME_FILLS.items():
        canvas.when(sheet, (0, 0, 0, last), f'$A${TITLE_ROW}="{outcome.name.lower()}"', {"bg_color": fill})
    badges, texts = (first, 0, bottom, ResultColumn.WORD - 1), (first, ResultColumn.WORD, bottom, last)
    code_cell = f"$A{FIRST_LINE_ROW}"
    for area in (badges, texts):
        looks = {tone: badge if area is badges else {"bg_color": _TINTS[tone]} for tone, badge in _BADGES.items()}
        looks[Tone.HEADING] = {"bold": True, "font_color": ink.NAVY, "bg_color": ink.MIST}
        looks[Tone.QUIET] = {"font_color": ink.FAINT}
        for tone, look in looks.items():
            canvas.when(sheet, area, f'{code_cell}="{tone}"', look, {"top": 1, "top_color": ink.WHITE})
            canvas.when(sheet, area, f'{code_cell}="{tone}{RUNS_ON}"', look)
        canvas.when(sheet, area, f'{code_cell}="{Tone.INFO}"', {"top": 1, "top_color": "#E8EBF0"})
