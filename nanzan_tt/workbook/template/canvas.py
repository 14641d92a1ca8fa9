"""The XlsxWriter workbook that the sheets are drawn on."""

import io
from collections.abc import Mapping
from datetime import datetime
from typing import Any

import xlsxwriter

from nanzan_tt.inputs.text import as_text
from nanzan_tt.messages import Language, text
from nanzan_tt.school import CellError, Value
from nanzan_tt.workbook.book import MARK_NAME, Formula
from nanzan_tt.workbook.display import MARK_LETTERS
from nanzan_tt.workbook.formulas import on_sheet, quoted
from nanzan_tt.workbook.looks.cases import is_marked
from nanzan_tt.workbook.looks.places import PLACES_NAME, places_formula
from nanzan_tt.workbook.own_sheets import sheet_name
from nanzan_tt.workbook.palette import BARE_FONT, FONT, FONT_SIZE, INK, MARKS, Look

_A4 = 9


class Canvas:
    def __init__(self, language: Language) -> None:
        self.language = language
        self._file = io.BytesIO()
        # The default font sets the unit of column widths. It must be that of the reports, whose sheets move in here.
        options = {"in_memory": True, "default_format_properties": {"font_name": BARE_FONT, "font_size": 9}}
        self.workbook = xlsxwriter.Workbook(self._file, options)
        self.workbook.set_vba_name("ThisWorkbook")
        self.workbook.set_properties({"title": self.say("guide.title"), "created": datetime(2026, 1, 1)})
        self._formats: dict[object, Any] = {}
        self._names: dict[str, str] = {}

    def say(self, key: str, **fields: object) -> str:
        return text(f"template.{key}", self.language, **fields)

    def add_sheet(self, key: str, tab_colour: str | None = None, name: str | None = None) -> Any:
        """A sheet without a tab colour is one of the hidden ones."""
        sheet = self.workbook.add_worksheet(name or sheet_name(key, self.language))
        sheet.set_vba_name("Sheet" + key.title().replace("_", ""))
        self.define({on_sheet(sheet.name) + MARK_NAME: quoted(key)})
        if tab_colour is None:
            sheet.very_hidden()
            return sheet
        sheet.set_tab_color(tab_colour)
        sheet.hide_gridlines(2)
        sheet.set_paper(_A4)
        sheet.set_landscape()
        sheet.set_margins(0.4, 0.4, 0.65, 0.55)
        sheet.fit_to_pages(1, 0)
        sheet.set_footer("&C&8&P / &N")
        sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})
        return sheet

    def style(self, *looks: Look, **more: Any) -> Any:
        """A cell's format."""
        plain = {"font_name": FONT, "font_charset": 128, "font_size": FONT_SIZE, "font_color": INK, "valign": "vcenter"}
        return self.overlay(plain, *looks, more)

    def overlay(self, *looks: Look) -> Any:
        """A conditional format, which names only what it changes."""
        merged = {name: value for look in looks for name, value in look.items()}
        key = tuple(merged.items())
        if key not in self._formats:
            self._formats[key] = self.workbook.add_format(merged)
        return self._formats[key]

    def when(self, sheet: Any, area: tuple[int, int, int, int], condition: str, *looks: Look) -> None:
        """LibreOffice applies only a cell's first true rule, so each rule is a whole look and ends the search."""
        rule = {"type": "formula", "criteria": f"={condition}", "format": self.overlay(*looks), "stop_if_true": True}
        sheet.conditional_format(*area, rule)

    def define(self, names: Mapping[str, str]) -> None:
        self._names |= names

    def finish(self) -> bytes:
        if places := places_formula(self._names):
            self._names[PLACES_NAME] = places
        for name, reference in self._names.items():
            self.workbook.define_name(name, f"={reference}")
        self.workbook.close()
        return self._file.getvalue()


def source_marks(key: str) -> list[tuple[str, Look]]:
    """The rules for cells that the last report names by their address."""
    return [(is_marked(letter, f"tt_marked_{key}"), MARKS[tone]) for tone, letter in MARK_LETTERS.items()]


def put(sheet: Any, row: int, column: int, value: Value | Formula, style: Any = None) -> None:
    """Write a cell, counted from 1. Text stays text, whatever it looks like."""
    if isinstance(value, Formula):
        # XlsxWriter would scan each formula for Excel's newer functions. We use none, and that is a quarter of a build.
        sheet.write_formula(row - 1, column - 1, "0", style, _cached(value.shown))
        cells = sheet.table[row - 1]
        cells[column - 1] = cells[column - 1]._replace(formula=value.code.removeprefix("="))
    elif value is None or value == CellError(""):
        sheet.write_blank(row - 1, column - 1, None, style)
    elif isinstance(value, datetime):
        sheet.write_datetime(row - 1, column - 1, value, style)
    elif isinstance(value, int | float) and not isinstance(value, bool):
        sheet.write_number(row - 1, column - 1, value, style)
    else:
        sheet.write_string(row - 1, column - 1, value if isinstance(value, str) else as_text(value), style)


def _cached(shown: str) -> str | float:
    return float(shown) if shown.replace(".", "", 1).isdecimal() else shown
