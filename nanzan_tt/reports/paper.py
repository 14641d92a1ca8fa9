"""Sheets drawn at the true size of their paper, in points, so that they print with no adjustment.

A page is never taller than its paper, and a sheet is scaled to the paper's width only. That scaling can only shrink a
page, and it is the one kind under which Excel keeps manual page breaks.
"""

import io
from collections.abc import Iterable, Sequence
from datetime import date, datetime
from enum import IntEnum
from math import ceil
from typing import Any, NamedTuple, TypeVar

import xlsxwriter

from nanzan_tt.messages import Language, text
from nanzan_tt.reports import AddSheet
from nanzan_tt.reports.typeset import fit, fit_number

FONT = "Meiryo UI"
INK, FAINT, ACCENT = "#000000", "#444444", "#1F3864"
HEADING_FILL, CLOSED_FILL, MARKED_FILL, WATER_FILL = "#DDE4F0", "#D9D9D9", "#FFE699", "#9DCBF0"
_MARGIN = 30
_NOTICE_HEIGHT = 12
_SAFE_SHARE = 0.96  # of the paper's height: printer drivers stretch rows a little
_MOST_PAGES = 1000  # Excel keeps about this many manual page breaks a sheet
# Column widths are counted in digits of the default font, so it must be the workbook's too. Verdana's digits are as
# wide as those of Linux's stand-in for it: 8 pixels on a screen, which a default column of 72 tells XlsxWriter.
_COLUMN_UNIT = {"default_format_properties": {"font_name": "Verdana", "font_size": 9}, "default_column_width": 72}
_DIGIT_PIXELS, _DIGIT_POINTS = 8, 5.72
_INDENT = 7

Item = TypeVar("Item")


class Paper(NamedTuple):
    code: int  # Excel's
    full_width: int
    full_height: int

    @property
    def width(self) -> float:
        return self.full_width - 2 * _MARGIN

    @property
    def height(self) -> float:
        return (self.full_height - 2 * _MARGIN) * _SAFE_SHARE - _NOTICE_HEIGHT

    def columns(self, first: float, shares: Sequence[float]) -> list[float]:
        """The widths of a first column, and of others that divide the rest."""
        return [first, *(share * (self.width - first) / sum(shares) for share in shares)]


A4_TALL, A4_WIDE = Paper(9, 595, 842), Paper(9, 842, 595)
A3_TALL, A3_WIDE = Paper(8, 842, 1191), Paper(8, 1191, 842)


class Edge(IntEnum):
    """The values are XlsxWriter's border styles."""

    NONE = 0
    THIN = 1
    THICK = 2
    DASHED = 3
    HAIR = 7


class Style(NamedTuple):
    size: float = 10  # the largest; a text that needs it gets smaller type
    bold: bool = False
    colour: str = INK
    fill: str = ""
    align: str = "center"
    indented: bool = False
    top: Edge = Edge.NONE
    left: Edge = Edge.NONE
    bottom: Edge = Edge.NONE
    right: Edge = Edge.NONE
    number_format: str = "General"
    at_top: bool = False

    def framed(self, edge: Edge = Edge.THIN) -> "Style":
        return self._replace(top=edge, left=edge, bottom=edge, right=edge)

    def to_left(self) -> "Style":
        return self._replace(align="left", indented=True)


HEADING = Style(bold=True, fill=HEADING_FILL).framed()
PLAIN = Style().framed()


def pixels_across(points: float) -> int:
    return int(points / _DIGIT_POINTS * _DIGIT_PIXELS)


class Booklet:
    """The .xlsx file being written."""

    def __init__(self, language: Language, today: date, add_sheet: AddSheet | None = None, notice: str = "") -> None:
        """`notice` tells on each sheet which button makes it again."""
        self.language = language
        self.notice = notice or text("views.remade", language)
        self.add_sheet = add_sheet or xlsxwriter.Workbook.add_worksheet
        self._file = io.BytesIO()
        self.workbook = xlsxwriter.Workbook(self._file, {"in_memory": True, **_COLUMN_UNIT})
        self.workbook.set_properties({"created": datetime(today.year, today.month, today.day)})
        self._formats: dict[Style, Any] = {}

    def format_of(self, style: Style) -> Any:
        if style not in self._formats:
            self._formats[style] = self.workbook.add_format(
                {
                    "font_name": FONT,
                    "font_charset": 128,
                    "font_size": style.size,
                    "font_color": style.colour,
                    "bold": style.bold,
                    "align": style.align,
                    "indent": int(style.indented),
                    "valign": "top" if style.at_top else "vcenter",
                    "text_wrap": True,
                    "num_format": style.number_format,
                    **{side: int(getattr(style, side)) for side in ("top", "left", "bottom", "right")},
                    **({"bg_color": style.fill} if style.fill else {}),
                }
            )
        return self._formats[style]

    def close(self) -> bytes:
        self.workbook.close()
        return self._file.getvalue()


class Sheet:
    """Rows are added from the top, page after page. Rows and columns count from 0."""

    def __init__(self, booklet: Booklet, name: str, paper: Paper, widths: Sequence[float], notice: bool = True) -> None:
        self.language = booklet.language
        self.booklet, self.paper, self._name, self._widths, self._notice = booklet, paper, name, widths, notice
        self._pages = 0
        self._open(name)

    def _open(self, name: str) -> None:
        self.worksheet = worksheet = self.booklet.add_sheet(self.booklet.workbook, name)
        self._heights: list[float] = []
        self._breaks: list[int] = []
        worksheet.hide_gridlines(2)
        worksheet.set_tab_color(ACCENT)
        worksheet.set_paper(self.paper.code)
        if self.paper.full_width > self.paper.full_height:
            worksheet.set_landscape()
        worksheet.set_margins(*[_MARGIN / 72] * 4)
        worksheet.center_horizontally()
        worksheet.fit_to_pages(1, 0)
        worksheet.set_h_pagebreaks(self._breaks)
        _hide_green_triangles(worksheet)
        for column, width in enumerate(self._widths):
            worksheet.set_column_pixels(column, column, pixels_across(width))
        if self._notice:
            self.line(self.booklet.notice, _NOTICE_HEIGHT, Style(7, colour="#808080", align="left"))

    def new_page(self) -> None:
        if self._pages % _MOST_PAGES:
            self._breaks.append(len(self._heights))
        elif self._pages:
            self.finish()
            self._open(f"{self._name} {self._pages // _MOST_PAGES + 1}")
        self._pages += 1

    def finish(self) -> None:
        """The notice is for the screen, and stays off the paper."""
        self.worksheet.print_area(int(self._notice), 0, len(self._heights) - 1, len(self._widths) - 1)

    def add_rows(self, *heights: float) -> int:
        """Returns the first of them."""
        first = len(self._heights)
        spare = 0.0
        for height in heights:
            whole_pixels = int((height + spare) / 0.75) * 0.75
            spare += height - whole_pixels
            self.worksheet.set_row(len(self._heights), whole_pixels)
            self._heights.append(whole_pixels)
        return first

    def put(
        self, row: int, column: int, value: str | tuple[str, ...] | float, style: Style, rows: int = 1, columns: int = 1
    ) -> None:
        """Write into a cell or a merged block. A tuple holds lines that may also stand side by side."""
        width, height = sum(self._widths[column : column + columns]), sum(self._heights[row : row + rows])
        if isinstance(value, str | tuple):
            lines = tuple(filter(None, (value,) if isinstance(value, str) else value))
            value, size = fit(lines, width - _INDENT * style.indented, height, style.size)
        else:
            sign = "▲" * ("▲" in style.number_format)
            digits = f"{abs(value):.1f}" if "0.0" in style.number_format else f"{abs(value):g}"
            size = fit_number(sign + digits, width, style.size)
        cell_format = self.booklet.format_of(style if size == style.size else style._replace(size=size))
        if rows * columns > 1:
            self.worksheet.merge_range(row, column, row + rows - 1, column + columns - 1, "", cell_format)
        if not isinstance(value, str):
            self.worksheet.write_number(row, column, value, cell_format)
        elif value:
            self.worksheet.write_string(row, column, value, cell_format)
        else:
            self.worksheet.write_blank(row, column, None, cell_format)

    def line(self, content: str, height: float, style: Style) -> None:
        """A row of one text across the page."""
        self.put(self.add_rows(height), 0, content, style, columns=len(self._widths))

    def headings(self, headings: Iterable[str], height: float, size: float = HEADING.size) -> None:
        row = self.add_rows(height)
        for column, heading in enumerate(headings):
            self.put(row, column, heading, HEADING._replace(size=size))

    def title(self, title: str, aside: tuple[str, ...], height: float) -> None:
        """The top of a page: its title, with small print to the right."""
        row, count = self.add_rows(height), len(self._widths)
        split = next((n for n in range(1, count) if sum(self._widths[:n]) > self.paper.width * 0.55), count - 1)
        self.put(row, 0, title, Style(height * 0.7, True, ACCENT, align="left"), columns=split)
        self.put(row, split, aside, Style(max(10, height / 4.4), align="right"), columns=count - split)

    def note(self, content: str, height: float) -> None:
        self.line(content, height, Style(8, colour=FAINT, align="left"))


def _hide_green_triangles(worksheet: Any) -> None:
    """Excel heeds one rule a cell, and XlsxWriter writes one for each kind of error, so ours names both kinds."""
    worksheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})
    worksheet._write_ignored_error = lambda kind, cells: worksheet._xml_empty_tag(
        "ignoredError", [("sqref", cells), ("twoDigitTextYear", 1), (kind, 1)]
    )


def write_note_sheet(booklet: Booklet, name: str, note: str) -> None:
    """Stands in for a sheet that has nothing to show, and so replaces an older one that had."""
    sheet = Sheet(booklet, name, A4_TALL, [A4_TALL.width])
    sheet.line(note, 60, Style(12, align="left"))
    sheet.finish()


def share_out(items: Sequence[Item], most: int) -> list[Sequence[Item]]:
    """Split into the fewest pages of at most `most` items, about equally full."""
    size = ceil(len(items) / ceil(len(items) / most)) if items else 1
    return [items[start : start + size] for start in range(0, len(items), size)]
