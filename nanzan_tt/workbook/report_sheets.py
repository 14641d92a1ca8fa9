"""Where the printed views and the yearly hours go, so that they replace only their own older selves."""

from itertools import islice
from typing import Any

from nanzan_tt.messages import Message
from nanzan_tt.school import Line, Tone
from nanzan_tt.workbook.book import MARK_NAME, Book
from nanzan_tt.workbook.formulas import on_sheet, quoted
from nanzan_tt.workbook.own_sheets import OwnSheets, free_name, numbered

# Both back ends put this before the name of each chart and picture that they bring in.
SHAPE_PREFIX = "nanzan-tt "
# Format 1's buttons did not. Its charts have this alternative text.
FORMAT_1_CHART_TEXTS = ("教科ごとの標準時数と各クラスの時数", "The standard and each class's periods, by subject")

# Format 1 gave its reports no mark but this, in A1.
_FORMAT_1_NOTICES = (
    "このシートは「週ごとの表を作る」のたびに作り直されます。直すときは「時間割」シートで直してください。",
    "Make weeks replaces this sheet each time. Make your changes in the timetable grids.",
)


def report_mark(name: str) -> str:
    """It holds the name, so a report that a teacher renames or copies to keep is hers from then on."""
    return f"report:{name}"


def is_format_1_report(book: Book, name: str) -> bool:
    """A copy that a teacher keeps under another name passes too, but nothing is ever written under that name."""
    return book.first_cell(name) in _FORMAT_1_NOTICES


class ReportSheets:
    def __init__(self, book: Book) -> None:
        self._book = book
        self._own = OwnSheets(book)
        self._present = {name.lower(): name for name in book.sheet_names()}
        self._displaced: dict[str, str] = {}  # the teacher's sheets, each with the name that ours has just taken

    def add(self, workbook: Any, wanted: str) -> Any:
        """A marked sheet in the XlsxWriter workbook that is to be moved into this one."""
        name = self._name_for(wanted)
        if name != wanted and name.lower() not in self._present:
            self._displaced[self._present[wanted.lower()]] = name
        worksheet = workbook.add_worksheet(name)
        workbook.define_name(on_sheet(name) + MARK_NAME, f"={quoted(report_mark(name))}")
        return worksheet

    def remarks(self) -> list[Line]:
        return [Line(Message("sheets.name_taken", hers=a, ours=b), Tone.WARNING) for a, b in self._displaced.items()]

    def has(self, wanted: str) -> bool:
        """Whether `add` would replace a sheet that an earlier click made."""
        return self._name_for(wanted).lower() in self._present

    def _name_for(self, wanted: str) -> str:
        """A report keeps its number once her sheet has gone, or it would stay behind with old figures."""
        earlier = (x for x in islice(numbered(wanted), len(self._present)) if x.lower() in self._present)
        return next(filter(self._is_ours, earlier), None) or free_name(wanted, self._present)

    def _is_ours(self, name: str) -> bool:
        present = self._present[name.lower()]
        if mark := self._own.mark(present):
            return mark == report_mark(name)
        return not self._own.has_marks and is_format_1_report(self._book, present)
