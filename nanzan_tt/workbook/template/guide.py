"""The first sheet: the steps, the marks, and what to do if macros are blocked, on one screen and without macros."""

from typing import Any

from nanzan_tt.messages import Message
from nanzan_tt.school import GridId, Tone
from nanzan_tt.workbook import palette as ink
from nanzan_tt.workbook.formulas import on_sheet
from nanzan_tt.workbook.own_sheets import sheet_name
from nanzan_tt.workbook.palette import Look, signed
from nanzan_tt.workbook.template.canvas import Canvas, put

_STEPS = {
    "enter": "setup",
    "solve": "standard",
    "edit": "standard",
    "stuck": "results",
    "finish": "a",
    "next": "setup",
}
_MARKS = {tone: {**look, **signed(ink.SIGNS[tone], locked=False)} for tone, look in ink.MARKS.items()}
_LEGEND: dict[str, Look] = {
    "subject": {"bg_color": ink.SUBJECT_FILLS[3]},
    "locked": {"bg_color": ink.SUBJECT_FILLS[3], **signed("", locked=True)},
    "must": _MARKS[Tone.MUST],
    "too_many": {**ink.TOO_MANY, **signed(ink.TOO_MANY_SIGN, locked=False)},
    "unknown": _MARKS[Tone.ERROR],
    "wish": _MARKS[Tone.WISH],
    "moved": _MARKS[Tone.MOVED],
    "suggestion": _MARKS[Tone.SUGGESTION],
    "closed": {"bg_color": ink.CLOSED},
}
_BLOCKED = ("yellow", "red", "defender")

# Columns, counted from 1: a margin, the steps, a gap, the legend and a margin.
_WIDTHS = (1, 4, 18, 62, 11, 2, 9, 42, 1)
_NUMBER, _NAME, _WORDS, _LINK, _SAMPLE, _MEANING = 2, 3, 4, 5, 7, 8
_ROWS_A_STEP, _ROWS_A_MARK = 3, 2  # so that both lists end together
_FIRST_ROW = 5
_LINE: Look = {"bottom": 1, "bottom_color": ink.RULE}


def add_guide(canvas: Canvas, school_name: str) -> None:
    sheet = canvas.add_sheet("guide", ink.AMBER)
    sheet.fit_to_pages(1, 1)
    sheet.hide_row_col_headers()
    for column, width in enumerate(_WIDTHS):
        sheet.set_column(column, column, width)
    page = _Page(canvas, sheet)
    band = {"align": "left", "bg_color": ink.NAVY, "font_color": ink.WHITE, "indent": 1}
    title = f"{canvas.say('guide.title')}　{school_name}".strip()
    page.row(1, 34).block(1, 1, 1, len(_WIDTHS), title, band, {"bold": True, "font_size": 18})
    page.row(2, 22).block(2, 1, 2, len(_WIDTHS), canvas.say("guide.lead"), band, {"font_color": ink.MIST})
    page.row(3, 5).row(4, 22)
    section = {"bold": True, "font_size": 12, "font_color": ink.NAVY, "bottom": 2, "bottom_color": ink.NAVY}
    page.block(4, _NUMBER, 4, _LINK, canvas.say("guide.steps"), section)
    page.block(4, _SAMPLE, 4, _MEANING, canvas.say("guide.legend"), section)
    _draw_steps(page)
    _draw_legend(page)

    row = _FIRST_ROW + _ROWS_A_STEP * len(_STEPS)
    warning = {"bg_color": ink.CREAM, "text_wrap": True, "indent": 1}
    page.row(row, 8).row(row + 1, 22)
    heading = {"font_color": ink.AMBER, "bottom_color": ink.AMBER}
    page.block(row + 1, _NUMBER, row + 1, _MEANING, canvas.say("guide.blocked.heading"), section, heading)
    for at, key in enumerate(_BLOCKED, row + 2):
        page.row(at, 20 if key == "yellow" else 31)
        sign, remedy = canvas.say(f"guide.blocked.{key}.sign"), canvas.say(f"guide.blocked.{key}.remedy")
        page.block(at, _NUMBER, at, _NAME, sign, warning, _LINE, {"bold": True, "font_size": 9})
        page.block(at, _WORDS, at, _MEANING, remedy, warning, _LINE, {"font_size": 9})
    sheet.activate()


class _Page:
    def __init__(self, canvas: Canvas, sheet: Any) -> None:
        self.canvas = canvas
        self.sheet = sheet

    def row(self, row: int, height: float) -> "_Page":
        self.sheet.set_row(row - 1, height)
        return self

    def block(self, top: int, left: int, bottom: int, right: int, words: str, *looks: Look) -> None:
        style = self.canvas.style(*looks)
        self.sheet.merge_range(top - 1, left - 1, bottom - 1, right - 1, None, style)
        put(self.sheet, top, left, words, style)


def _draw_steps(page: _Page) -> None:
    canvas = page.canvas
    # The buttons are named by the ribbon's own wording, so that the two cannot drift apart.
    buttons = {
        name: Message(f"ribbon.{name}.label", n=1)
        for name in (
            *("solve_n", "solve_rest", "another", "check", "suggest", "undo", "repair", "explain", "partial"),
            *("weeks", "export", "school", "import"),
        )
    }
    for index, (key, target) in enumerate(_STEPS.items()):
        top = _FIRST_ROW + index * _ROWS_A_STEP
        bottom = top + _ROWS_A_STEP - 1
        for row in range(top, bottom + 1):
            page.row(row, 14.25)
        number = {"bold": True, "font_size": 18, "font_color": ink.TEAL, "align": "center", **ink.TEXT}
        page.block(top, _NUMBER, bottom, _NUMBER, str(index + 1), number, _LINE)
        name = {"bold": True, "font_size": 11, "font_color": ink.NAVY, "text_wrap": True}
        page.block(top, _NAME, bottom, _NAME, canvas.say(f"guide.step.{key}.name"), name, _LINE)
        words = canvas.say(f"guide.step.{key}.words", standard=GridId.STANDARD, **buttons)
        page.block(top, _WORDS, bottom, _WORDS, words, {"text_wrap": True, "font_size": 9.5}, _LINE)
        link = {"font_color": "#0B5CAD", "underline": 1, "align": "right", **_LINE}
        page.block(top, _LINK, bottom, _LINK, "", link)
        goal = sheet_name(target, canvas.language)
        page.sheet.write_url(top - 1, _LINK - 1, f"internal:{on_sheet(goal)}A1", canvas.style(link), f"{goal} →")


def _draw_legend(page: _Page) -> None:
    canvas = page.canvas
    for index, (key, look) in enumerate(_LEGEND.items()):
        top = _FIRST_ROW + index * _ROWS_A_MARK
        bottom = top + _ROWS_A_MARK - 1
        sample = "" if key == "closed" else canvas.say("guide.typo" if key == "unknown" else "guide.sample")
        page.block(
            top, _SAMPLE, bottom, _SAMPLE, sample, look, {"align": "center", "bottom": 5, "bottom_color": ink.WHITE}
        )
        meaning = {"text_wrap": True, "font_size": 9, "indent": 1}
        page.block(top, _MEANING, bottom, _MEANING, canvas.say(f"guide.mark.{key}"), meaning)
