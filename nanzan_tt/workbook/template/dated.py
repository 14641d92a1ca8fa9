"""The week plan, still empty, and the sheet on which the weekly buttons are given their dates and names."""

from math import ceil

from nanzan_tt.messages import Message, text
from nanzan_tt.workbook import palette as ink
from nanzan_tt.workbook.looks.grids import Shape
from nanzan_tt.workbook.setup_sheet import DESK_SECTIONS
from nanzan_tt.workbook.template.canvas import Canvas, put
from nanzan_tt.workbook.template.grids import CLASSES_A_PAGE, lay_out_grid
from nanzan_tt.workbook.template.setup import QuestionPage

TYPING_EXAMPLES = ("subject", "teacher", "halves", "self_study", "event", "back")


def add_week(canvas: Canvas, classes: int) -> None:
    """Its first click gives it rows, columns and colours."""
    sheet = canvas.add_sheet("week", ink.NAVY)
    lay_out_grid(canvas, sheet, Shape(1, 1, {}, [classes + 2]).body.right - 1, 13)
    sheet.set_column(0, 0, 6.5, canvas.style(ink.TEXT, bold=True, align="left", indent=1))
    sheet.set_column(1, 1, 9, canvas.style(ink.TEXT, align="center", shrink=True))
    sheet.freeze_panes(1, 2)
    sheet.repeat_columns(0, 1)
    sheet.fit_to_pages(max(1, ceil(classes / CLASSES_A_PAGE)), 1)
    put(sheet, 1, 1, text("sheets.grid.corner", canvas.language))


def add_desk(canvas: Canvas) -> None:
    page, language = QuestionPage(canvas, "desk"), canvas.language
    for section, questions in DESK_SECTIONS.items():
        page.band(Message(f"dated.desk.{section}.title"))
        page.questions(questions)
        page.words(text(f"dated.desk.{section}.words", language))
        page.gap(14)
    page.band(Message("dated.desk.typing.title"))
    for example in TYPING_EXAMPLES:
        page.example(*(text(f"dated.desk.typing.{example}.{part}", language) for part in ("what", "typed", "help")))
    page.words(text("dated.desk.typing.words", language))
    page.finish()
