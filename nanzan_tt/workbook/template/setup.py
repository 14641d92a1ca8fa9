"""The setup sheet's looks."""

from typing import Any

from nanzan_tt.messages import Message, text
from nanzan_tt.workbook.setup_sheet import CHOICES, RENAME_QUESTIONS, START_QUESTIONS, choice, question
from nanzan_tt.workbook.template import canvas as ink
from nanzan_tt.workbook.template.canvas import Canvas, put, source_marks

_PROPOSED: dict[str, str | int] = {
    "level": "primary",
    "grades": 6,
    "classes_a_grade": 2,
    "periods_a_day": 6,
    "table": "teachers",
}
_SECTIONS = {"start": START_QUESTIONS, "rename": RENAME_QUESTIONS, "next_year": ()}
_QUESTION, _ANSWER, _HELP = 1, 2, 3


def add_setup(canvas: Canvas) -> None:
    sheet = canvas.add_sheet("setup", ink.AMBER)
    for column, width in ((_QUESTION, 28), (_ANSWER, 24), (_HELP, 72)):
        sheet.set_column(column - 1, column - 1, width)
    sheet.set_default_row(24)
    sheet.set_row(0, 28)
    put(sheet, 1, 1, canvas.say("title.setup"), canvas.style(ink.TITLE))
    put(sheet, 2, 1, canvas.say("setup.intro"), canvas.style(font_color=ink.FAINT))
    row = 3
    for section, questions in _SECTIONS.items():
        button = Message(f"ribbon.{section}.label")
        band = canvas.style(ink.HEADING, align="left", indent=1, font_size=11)
        for column in (_QUESTION, _ANSWER, _HELP):
            put(sheet, row, column, button.render(canvas.language) if column == _QUESTION else None, band)
        for key in questions:
            row += 1
            _draw_question(canvas, sheet, row, key)
        then = canvas.say(f"setup.{section}", menu=Message("ribbon.school.label"), button=button)
        style = canvas.style(font_color=ink.TEAL, bg_color=ink.MINT, indent=1, text_wrap=True)
        sheet.merge_range(row, 0, row, _HELP - 1, then.replace("。", "。\n", 1), style)
        sheet.set_row(row, 36)
        sheet.set_row(row + 1, 14)
        row += 3
    for condition, look in source_marks("setup"):
        canvas.when(sheet, (0, _ANSWER - 1, row, _ANSWER - 1), condition, look)


def _draw_question(canvas: Canvas, sheet: Any, row: int, key: str) -> None:
    language = canvas.language
    proposed = language if key == "language" else _PROPOSED.get(key)
    if key in CHOICES:
        offered = {name: choice(key, name, language) for name in CHOICES[key]}
        proposed = offered[str(proposed)]
        sheet.data_validation(
            row - 1, _ANSWER - 1, row - 1, _ANSWER - 1, {"validate": "list", "source": list(offered.values())}
        )
    answer = {"bg_color": ink.CREAM, "align": "left", "indent": 1, **({} if isinstance(proposed, int) else ink.TEXT)}
    put(sheet, row, _QUESTION, question(key, language), canvas.style(ink.RULED, bg_color=ink.PAPER, indent=1))
    put(sheet, row, _ANSWER, proposed, canvas.style(ink.RULED, answer))
    note = canvas.style(ink.RULED, font_size=9, font_color=ink.FAINT, indent=1)
    put(sheet, row, _HELP, text(f"sheets.setup.{key}.help", language), note)
