"""The looks of the setup sheet, and of any sheet of questions."""

from collections.abc import Sequence

from nanzan_tt.inputs.starter_answers import GRADE_QUESTIONS, SPECIALIST_QUESTIONS
from nanzan_tt.messages import Message, text
from nanzan_tt.workbook import palette as ink
from nanzan_tt.workbook.palette import Look
from nanzan_tt.workbook.setup_sheet import (
    CHOICES,
    DETAIL_SECTIONS,
    NAME_LIST,
    RENAME_QUESTIONS,
    START_QUESTIONS,
    choice,
    question,
    wording,
)
from nanzan_tt.workbook.template.canvas import Canvas, put, source_marks

_PROPOSED: dict[str, str | int] = {
    "level": "primary",
    "grades": 6,
    "classes_a_grade": 2,
    "periods_a_day": 6,
    "table": "teachers",
}
_NUMBERS = ("grades", "classes_a_grade", "periods_a_day", "support_classes", *GRADE_QUESTIONS)
_HELPED_BY_THE_FIRST = (*list(GRADE_QUESTIONS)[1:], *list(SPECIALIST_QUESTIONS)[1:])
_QUESTION, _ANSWER, _HELP = 1, 2, 3
_SPARE_NAME_ROWS = 30
_ASKED: Look = {**ink.RULED, "bg_color": ink.PAPER, "indent": 1}
_TO_FILL: Look = {**ink.RULED, "bg_color": ink.CREAM, "align": "left", "indent": 1}


def add_setup(canvas: Canvas, placeholders: Sequence[str]) -> None:
    """In a school that has just been started, what comes next is putting in its names."""
    page = QuestionPage(canvas, "setup")
    if placeholders:
        page.name_list(placeholders, 0)
    page.band(Message("ribbon.start.label"))
    page.questions(START_QUESTIONS)
    for section, questions in DETAIL_SECTIONS.items():
        page.gap(5)
        page.band(Message(f"template.setup.section.{section}"), is_minor=True)
        page.questions(questions)
    page.closing("start")
    page.band(Message("ribbon.import.label"))
    page.closing("import")
    page.band(Message("ribbon.next_year.label"))
    page.closing("next_year")
    page.band(Message("ribbon.rename.label"))
    page.questions(RENAME_QUESTIONS)
    page.closing("rename")
    if not placeholders:
        page.name_list((), _SPARE_NAME_ROWS)
    page.finish()


class QuestionPage:
    def __init__(self, canvas: Canvas, key: str) -> None:
        self.sheet = sheet = canvas.add_sheet(key, ink.AMBER)
        self.row = 2  # the last that is drawn
        self._canvas, self._key = canvas, key
        for column, width in ((_QUESTION, 30), (_ANSWER, 24), (_HELP, 76)):
            sheet.set_column(column - 1, column - 1, width)
        sheet.set_default_row(19.5)
        sheet.set_row(0, 28)
        sheet.set_portrait()
        put(sheet, 1, 1, canvas.say(f"title.{key}"), canvas.style(ink.TITLE))
        put(sheet, 2, 1, canvas.say(f"{key}.intro"), canvas.style(font_color=ink.FAINT))

    def finish(self) -> None:
        for condition, look in source_marks(self._key):
            self._canvas.when(self.sheet, (0, _QUESTION - 1, self.row, _ANSWER - 1), condition, look)

    def gap(self, height: float) -> None:
        self.sheet.set_row(self.row, height)
        self.row += 1

    def band(self, title: Message, is_minor: bool = False) -> None:
        minor = {"bg_color": ink.MIST, "font_color": ink.NAVY, "font_size": 10} if is_minor else {}
        style = self._canvas.style(ink.HEADING, {"align": "left", "indent": 1, "font_size": 11}, minor)
        self.row += 1
        for column, words in ((_QUESTION, title.render(self._canvas.language)), (_ANSWER, None), (_HELP, None)):
            put(self.sheet, self.row, column, words, style)

    def questions(self, keys: Sequence[str]) -> None:
        canvas, language = self._canvas, self._canvas.language
        for key in keys:
            self.row += 1
            proposed = language if key == "language" else _PROPOSED.get(key)
            cell = (self.row - 1, _ANSWER - 1)
            if key in ("absent_teacher", "calendar_owner"):
                names = {"validate": "list", "source": "=tt_names_teachers", "show_error": False}
                self.sheet.data_validation(*cell, *cell, names)
            elif key in CHOICES:
                offered = {name: choice(key, name, language) for name in CHOICES[key]}
                proposed = offered.get(str(proposed))
                self.sheet.data_validation(*cell, *cell, {"validate": "list", "source": list(offered.values())})
            put(self.sheet, self.row, _QUESTION, question(key, language), canvas.style(_ASKED))
            put(self.sheet, self.row, _ANSWER, proposed, canvas.style(_TO_FILL, {} if key in _NUMBERS else ink.TEXT))
            self._help(None if key in _HELPED_BY_THE_FIRST else wording(key, "help").render(language))

    def example(self, what: str, typed: str, help_: str) -> None:
        self.row += 1
        put(self.sheet, self.row, _QUESTION, what, self._canvas.style(_ASKED))
        put(self.sheet, self.row, _ANSWER, typed, self._canvas.style(ink.RULED, indent=1))
        self._help(help_)

    def closing(self, section: str) -> None:
        self._words(section, section)
        self.gap(14)

    def name_list(self, names: Sequence[str], spare_rows: int) -> None:
        canvas, language = self._canvas, self._canvas.language
        self.band(Message("template.setup.section.names"))
        self._words("placeholders" if names else "names", "rename")
        self.row += 1
        headings = (question(NAME_LIST, language), text("sheets.setup.name_list.new", language))
        for column, heading in enumerate(headings, _QUESTION):
            put(self.sheet, self.row, column, heading, canvas.style(_ASKED, bold=True, bg_color=ink.MIST))
        self._help(wording(NAME_LIST, "help").render(language))
        for name in (*names, *[None] * spare_rows):
            self.row += 1
            put(self.sheet, self.row, _QUESTION, name, canvas.style(_ASKED if name else _TO_FILL, ink.TEXT))
            put(self.sheet, self.row, _ANSWER, None, canvas.style(_TO_FILL, ink.TEXT))
        self.gap(14)

    def _words(self, key: str, button: str) -> None:
        labels = {"menu": "school", "button": button, "add_names": "add_names"}
        fields = {x: Message(f"ribbon.{name}.label") for x, name in labels.items()}
        self.words(self._canvas.say(f"setup.{key}", **fields))

    def words(self, words: str) -> None:
        style = self._canvas.style(font_color=ink.TEAL, bg_color=ink.MINT, indent=1, text_wrap=True)
        self.sheet.merge_range(self.row, 0, self.row, _HELP - 1, words.replace("。", "。\n", 1), style)
        self.gap(36)

    def _help(self, words: str | None) -> None:
        put(self.sheet, self.row, _HELP, words, self._canvas.style(font_size=9, font_color=ink.FAINT, indent=1))
