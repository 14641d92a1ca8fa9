"""The input sheets' looks: titles, help, widths, drop-downs and marks, all from the declaration of the tables."""

from collections.abc import Mapping
from datetime import datetime
from itertools import groupby, product
from typing import Any

from nanzan_tt.inputs.limits import MAX_PERIODS
from nanzan_tt.inputs.tables import CHANGES, CLASSES, RULES, SETTING_KEYS, SETTINGS, Column, Holds
from nanzan_tt.inputs.text import as_text
from nanzan_tt.messages import text
from nanzan_tt.school import Slot, Tone
from nanzan_tt.workbook import palette as ink
from nanzan_tt.workbook.addresses import LAST_ROW, Position
from nanzan_tt.workbook.book import Written
from nanzan_tt.workbook.looks.inputs import NAMED_TABLES, input_names
from nanzan_tt.workbook.palette import Look
from nanzan_tt.workbook.template.canvas import Canvas, put, source_marks
from nanzan_tt.workbook.template.input_layout import (
    FIRST_ROW,
    HEADING_ROW,
    HELP_ROW,
    INTRO_ROW,
    TITLE_ROW,
    Field,
    InputLayout,
    Role,
)
from nanzan_tt.workbook.template.lists import rule_leaves_unused, rule_needs
from nanzan_tt.workbook.totals.formulas import SHOWN, shown_formula
from nanzan_tt.workbook.wrapping import pieces, text_width

# Columns that most schools leave empty.
_SECONDARY = {
    "classes": ("unavailable",),
    "teachers": ("cover",),
    "rooms": ("unavailable",),
    "lessons": ("long_blocks", "label", "tags", "room_strength", "activity_ids"),
    "subjects": ("by_week",),
    "rules": ("exceptions", "tags", "room"),
    "targets": ("standard",),
    "changes": tuple(column.key for column in CHANGES.columns[10:]),
}
_FIRST_RARE_SETTING = SETTING_KEYS.index("own_days")
_HELP_SIZE, _HELP_LINE = 8, 11.25
_HELP_A_DIGIT = 1.3  # how much more of the small type fits a column than its width in digits
_ROW_HEIGHT, _LINE_HEIGHT, _TALLEST_ROW = 19.5, 14.25, 409
_WIDEST, _MARGIN = 44, 3
_COLUMNS_BESIDE, _ROWS_BESIDE = 12, 200  # where a column that a teacher adds can still be marked
_LACKING: Look = {"bg_color": "#E4E6EA", "font_color": ink.FAINT}
_WANTED: Look = {"bg_color": "#FFEFB0"}
_DATE: Look = {"num_format": "yyyy/m/d", "align": "center"}


class InputSheet:
    def __init__(self, canvas: Canvas, layout: InputLayout, days: list[str]) -> None:
        self._canvas = canvas
        self._layout = layout
        self._table = layout.table
        self._days = days
        self._sheet = canvas.add_sheet(layout.table.key, ink.TEAL)
        self._last_row = HEADING_ROW + len(SETTING_KEYS) if layout.table is SETTINGS else LAST_ROW
        self._widths = [self._width(each) for each in layout.fields]
        self._lines: dict[int, int] = {}  # of the rows with a list too long for its column

    def draw(self, formulas: Mapping[Position, Written]) -> None:
        sheet = self._sheet
        sheet.set_default_row(_ROW_HEIGHT)
        for column, each in enumerate(self._layout.fields, 1):
            self._draw_column(column, each)
        for (row, column), formula in sorted(formulas.items()):
            put(sheet, row, column, formula)
        for row, lines in self._lines.items():
            sheet.set_row(row - 1, min(_TALLEST_ROW, _ROW_HEIGHT + _LINE_HEIGHT * (lines - 1)))
        self._draw_top()
        self._draw_rules()
        if self._table is SETTINGS:
            self._fit_settings()
        slots = next(self._layout.columns(Role.SLOT), None)
        sheet.freeze_panes(HEADING_ROW, slots[0] - 1 if slots else 0)
        sheet.set_selection(FIRST_ROW - 1, 0, FIRST_ROW - 1, 0)
        sheet.repeat_rows(HEADING_ROW - 1)
        self._canvas.define(self._names())

    def _draw_column(self, column: int, each: Field) -> None:
        canvas, sheet, look = self._canvas, self._sheet, self._look(each)
        # A table with a fixed number of rows ends; the others are ruled all the way down.
        is_open = self._table is not SETTINGS
        sheet.set_column(column - 1, column - 1, self._widths[column - 1], canvas.style(look if is_open else ink.TEXT))
        for row in each.values if is_open else dict.fromkeys((*range(FIRST_ROW, self._last_row + 1), *each.values)):
            value = each.values.get(row)
            is_rare = not is_open and row >= FIRST_ROW + _FIRST_RARE_SETTING
            more = _DATE if isinstance(value, datetime) else {"font_color": ink.FAINT} if is_rare else {}
            if is_open and isinstance(value, str) and text_width(value) > _WIDEST:
                more = {"shrink": False, "text_wrap": True}
                self._lines[row] = max(self._lines.get(row, 1), len(pieces(value, _WIDEST - _MARGIN)))
            put(sheet, row, column, value, canvas.style(look, more))
        for row, formula in each.formulas.items():
            put(sheet, row, column, formula)
        fill = {Role.TOTAL: ink.TEAL, Role.NOTE: ink.SLATE, Role.OWN: ink.SLATE}.get(each.role, ink.NAVY)
        heading = {**ink.HEADING, **ink.TEXT, "bg_color": ink.SLATE if self._is_secondary(each) else fill}
        size = {"font_size": 8} if each.role is Role.SLOT else {}
        put(sheet, HEADING_ROW, column, each.heading, canvas.style(heading, ink.RULED, size, shrink=True))
        if source := self._drop_down(each):
            validation = {"validate": "list", "source": source, "show_error": False}
            sheet.data_validation(FIRST_ROW - 1, column - 1, self._last_row - 1, column - 1, validation)

    def _draw_top(self) -> None:
        canvas, sheet, table = self._canvas, self._sheet, self._table
        for row, height in ((TITLE_ROW, 28), (INTRO_ROW, 20)):
            sheet.set_row(row - 1, height, canvas.style())
        put(sheet, TITLE_ROW, 1, canvas.say(f"title.{table.key}"), canvas.style(ink.TITLE))
        put(sheet, INTRO_ROW, 1, text(f"tables.{table.key}.intro", canvas.language), canvas.style(font_color=ink.FAINT))
        look = {"font_size": _HELP_SIZE, "font_color": ink.FAINT, "bg_color": ink.PAPER, "text_wrap": True}
        style = canvas.style(look, ink.RULED, align="center")
        lines = 1
        # The help of repeated columns runs on over them. Merged cells would cost every click dozens of calls to Excel.
        running_on = canvas.style(look, text_wrap=False, indent=1, top=1, top_color=ink.RULE)
        fields = self._layout.fields
        for index, each in enumerate(fields):
            if each.role in (Role.DAY, Role.SLOT, Role.SUBJECT):
                is_first = fields[index - 1].role is not each.role
                words = text(f"tables.{table.key}.repeats.help", canvas.language) if is_first else None
                put(sheet, HELP_ROW, index + 1, words, running_on)
            else:
                words = each.help.replace("。", "\n").strip()
                put(sheet, HELP_ROW, index + 1, words or None, style)
                lines = max(lines, len(pieces(words, self._widths[index] * _HELP_A_DIGIT)))
        sheet.set_row(HELP_ROW - 1, lines * _HELP_LINE + 8)
        sheet.set_row(HEADING_ROW - 1, 23)

    def _draw_rules(self) -> None:
        """Areas do not overlap, because LibreOffice would follow the rules of only one."""
        fields = self._layout.fields
        marks = source_marks(self._table.key)
        headings = (HEADING_ROW - 1, 0, HEADING_ROW - 1, len(fields) - 1)
        beside = (HEADING_ROW - 1, len(fields), FIRST_ROW + _ROWS_BESIDE, len(fields) + _COLUMNS_BESIDE)
        for area, (condition, look) in product((headings, beside), marks):
            self._canvas.when(self._sheet, area, condition, look)
        for _, group in groupby(enumerate(fields), lambda item: self._rule_group(item[1])):
            (first, each), *others = group
            area = (FIRST_ROW - 1, first, self._last_row - 1, first + len(others))
            for condition, look in (*marks, *self._rules(each)):
                self._canvas.when(self._sheet, area, condition, look)

    def _rule_group(self, each: Field) -> object:
        if self._table is RULES:
            return each.key
        return each.key.day if isinstance(each.key, Slot) else each.role is Role.TOTAL

    def _rules(self, each: Field) -> list[tuple[str, Look]]:
        """None holds a cell's address, which a cut or a deletion could turn into #REF!."""
        cell = f"INDEX($1:${LAST_ROW},MAX(ROW()),MAX(COLUMN()))"
        if each.role is Role.TOTAL:
            used, available = (shown_formula(self._table.key, name) for name in SHOWN[self._table.key])
            # A class's hours may have fractions, and are rounded to its week.
            is_over = f"{used}-0.5>{available}" if self._table is CLASSES else f"{used}>{available}"
            return [(f"AND(ISNUMBER({used}),{is_over})", {**ink.MARKS[Tone.MUST], "bold": True})]
        if self._table is RULES and isinstance(each.key, Column):
            return [
                (f'AND({cell}="",{rule_needs(each.key.key)})', _WANTED),
                (rule_leaves_unused(each.key.key), _LACKING),
            ]
        if not isinstance(each.key, Slot):
            return []
        day = self._days.index(each.key.day)
        period = f"COLUMN()-MIN(COLUMN(tt_{self._table.key}_day_{day}))+1"
        is_lacking = f"AND({period}>tt_day_{day},COUNT(tt_classes_grade)>0)"
        return [
            (is_lacking, _LACKING),
            (f'OR({cell}="×",{cell}="x",{cell}="✕")', {"bg_color": "#FBD0D0", "font_color": "#B71C1C", "bold": True}),
            (f'{cell}="△"', {"bg_color": "#FFEFB0", "font_color": "#7A5200", "bold": True}),
        ]

    def _fit_settings(self) -> None:
        column, helps = list(self._layout.columns(Role.NOTE))[-1]
        for row, words in helps.values.items():
            self._sheet.set_row(row - 1, 12 + 14 * len(pieces(as_text(words), self._widths[column - 1])))

    def _is_secondary(self, each: Field) -> bool:
        return isinstance(each.key, Column) and each.key.key in _SECONDARY.get(self._table.key, ())

    def _look(self, each: Field) -> Look:
        if each.role is Role.TOTAL:
            return {**ink.RULED, "align": "center", "font_color": ink.TEAL, "bg_color": ink.MINT}
        if each.role is Role.NOTE:
            fit = {"shrink": True} if each.formulas else {"text_wrap": True}
            return {**ink.RULED, **fit, "font_size": 9, "font_color": ink.FAINT, "bg_color": ink.PAPER, "indent": 1}
        if isinstance(each.key, Slot):
            edge = {"left_color": ink.SLATE} if each.key.period == 1 else {}
            return {**ink.RULED, **ink.TEXT, **edge, "align": "center"}
        holds = (
            each.key.holds if isinstance(each.key, Column) else Holds.NUMBER if each.role is Role.DAY else Holds.TEXT
        )
        by_kind = {
            Holds.TEXT: {**ink.TEXT, "indent": 1, "align": "left", "shrink": True},
            Holds.NUMBER: {"align": "center"},
            Holds.DATE: _DATE,
            Holds.TIME: {"num_format": "h:mm", "align": "center"},
        }
        return {**ink.RULED, **by_kind[holds], **({"bg_color": "#F8F9FB"} if self._is_secondary(each) else {})}

    def _width(self, each: Field) -> float:
        if each.role in (Role.DAY, Role.SLOT):
            return max(6.5 if each.role is Role.DAY else 3.6, min(12, text_width(each.heading) + 1.2))
        if each.role is Role.NOTE:
            return 76 if each.key == "help" else 12
        least = each.key.width if isinstance(each.key, Column) else 11
        longest = max(
            (text_width(value) + _MARGIN for value in each.values.values() if isinstance(value, str)), default=0
        )
        return min(_WIDEST, max(least, text_width(each.heading) + 2, longest))

    def _drop_down(self, each: Field) -> str | list[Any] | None:
        """None of them refuses other text: a cell may hold a list, a grade or a name not yet entered."""
        if each.role is Role.SLOT:
            return ["×", "△"]
        if each.role is Role.SUBJECT:
            return "=tt_names_teachers"
        if each.role is Role.DAY:
            return list(range(1, MAX_PERIODS // 2 + 1))
        if not isinstance(each.key, Column):
            return None
        if each.key.choices:
            return f"=tt_choices_{each.key.choices}"
        return each.key.names_from and f"=tt_names_{each.key.names_from}"

    def _names(self) -> dict[str, str]:
        columns = {
            each.key.key if isinstance(each.key, Column) else each.key: column
            for column, each in enumerate(self._layout.fields, 1)
            if each.role in (Role.DECLARED, Role.DAY, Role.SLOT) and isinstance(each.key, Column | Slot | str)
        }
        is_named = self._table in NAMED_TABLES
        return input_names(self._table, self._layout.name, HEADING_ROW, columns, self._days) if is_named else {}
