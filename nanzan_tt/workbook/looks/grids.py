"""A grid's conditional formats, drop-down and text format.

No formula here holds a cell's address, so cutting and deleting cannot rewrite one. A rule finds its cell by ROW() and
COLUMN(), in names for the whole sheet, the row of headings and the column of labels.
"""

from collections.abc import Iterator
from typing import NamedTuple

from nanzan_tt.inputs.limits import MAX_DAYS, MAX_PERIODS
from nanzan_tt.messages import Language, text
from nanzan_tt.school import Area, GridId, Tone
from nanzan_tt.workbook import palette as ink
from nanzan_tt.workbook.addresses import LAST_ROW
from nanzan_tt.workbook.book import GridLooks
from nanzan_tt.workbook.display import CHANGED, GRID_KEYS, MARK_LETTERS, OfClass, OfLesson
from nanzan_tt.workbook.formulas import on_sheet, quoted, whole_columns
from nanzan_tt.workbook.grids.footer import FOOTER_LEAD
from nanzan_tt.workbook.grids.layout import Layout
from nanzan_tt.workbook.looks.cases import (
    COLUMN,
    FRAME,
    HEADING,
    ROW,
    SPARE_LINES,
    Case,
    all_of,
    among,
    is_unreadable,
    rules_of,
    text_cells,
)
from nanzan_tt.workbook.palette import Look, signed
from nanzan_tt.workbook.regions import outside, runs

_LEAST_ROWS, _LEAST_COLUMNS = MAX_DAYS * MAX_PERIODS + SPARE_LINES, 340
_MOST_DAY_LINES = MAX_DAYS  # more would not fit in an address that Excel takes

_DAY_START: Look = {"top": 1, "top_color": ink.NAVY}
_HAIRLINE: Look = {"top": 1, "top_color": "#DFE3EA"}


class Shape(NamedTuple):
    heading_row: int
    label_column: int
    days: dict[int, str]  # by the row of each slot
    columns: list[int]  # of the classes

    @classmethod
    def of(cls, layout: Layout) -> "Shape":
        days = {row: slot.day for slot, row in layout.rows.items()}
        return cls(layout.heading_row, layout.label_column, days, sorted(layout.columns.values()))

    @property
    def text_cells(self) -> dict[Area, str]:
        return text_cells([self.heading_row, *self.days], self.label_column, self.columns)

    @property
    def body(self) -> Area:
        bottom = max(_LEAST_ROWS, max(self.days, default=self.heading_row) + SPARE_LINES)
        right = max(_LEAST_COLUMNS, max(self.columns, default=self.label_column) + SPARE_LINES)
        return Area(self.heading_row + 1, self.label_column + 1, bottom + 1, right + 1)

    @property
    def day_starts(self) -> list[int]:
        rows = sorted(self.days)
        return [row for index, row in enumerate(rows) if not index or self.days[rows[index - 1]] != self.days[row]]


def grid_references(grid: GridId) -> list[str]:
    """The only names that point at the grid."""
    return [f"tt_{part}_{GRID_KEYS[grid]}" for part in ("cells", "headings", "labels")]


def grid_names(grid: GridId, sheet: str, shape: Shape) -> dict[str, str]:
    key, cell = GRID_KEYS[grid], _Cell(grid)
    # Excel refuses a list whose source is an error, so a column of no class gets an empty cell.
    start = f"IFERROR({cell.of_class(OfClass.LIST_START)},{LAST_ROW - 1})"
    rows = (f"{on_sheet(sheet)}${first}:${last}" for first, last in ((1, LAST_ROW), (shape.heading_row,) * 2))
    names = {
        **dict(zip(grid_references(grid), (*rows, whole_columns(sheet, shape.label_column)), strict=True)),
        cell.text: f'INDEX(tt_cells_{key},{ROW},{COLUMN})&""',
        cell.heading: f'INDEX(tt_headings_{key},1,{COLUMN})&""',
        cell.label: f'INDEX(tt_labels_{key},{ROW},1)&""',
        f"tt_offered_{key}": f"OFFSET(tt_list,{start},0,IFERROR({cell.of_class(OfClass.LIST_LENGTH)},1),1)",
    }
    # The longer tests are names too, because Excel may refuse a rule of more than 255 characters.
    is_unknown = all_of(f'TRIM({cell.text})<>""', f"NOT({among(cell.text, cell.of_class(OfClass.KNOWN))})")
    is_broken = cell.is_closed
    if grid is GridId.STANDARD:
        rivals = cell.of_lesson(OfLesson.CLASHES)
        headings, texts = (
            f"OFFSET(INDEX({first},1),0,0,1,tt_width)" for first in (f"tt_headings_{key},1", f"tt_cells_{key},{ROW}")
        )
        row = f'{headings}&"="&{texts}'
        is_broken += f"+{among(cell.label, rivals)}+SUMPRODUCT(--{among(row, rivals)})"
        column = f"OFFSET(INDEX(tt_headings_{key},1,{COLUMN}),1,0,tt_height,1)"
        placed = f"SUMPRODUCT(--{among(column, cell.of_lesson(OfLesson.SPELLINGS))})"
        names["tt_too_many"] = f"IFERROR({placed}>{cell.of_lesson(OfLesson.PERIODS)},FALSE)"
    return names | {
        f"tt_unknown_{key}": f"{cell.is_unreadable}+IFERROR({is_unknown},FALSE)",
        f"tt_broken_{key}": f"IFERROR({all_of(cell.is_filled, is_broken)},FALSE)",
    }


def grid_looks(grid: GridId, sheet: str, shape: Shape, colours: int, language: Language) -> GridLooks:
    """`colours` is how many of the subjects' colours are in use.

    LibreOffice applies one rule to a cell, so each rule draws its cell's borders too. The rows that begin a day have
    a set of their own, which spares every cell a second rule for each colour.
    """
    cell, body = _Cell(grid), shape.body
    top, left = shape.heading_row, shape.label_column
    lines = runs(shape.day_starts)[:_MOST_DAY_LINES] or [(body.top, body.top)]
    starts = [body._replace(top=first, bottom=last) for first, last in lines]
    parts = {
        "lesson": (sorted(outside([body], starts)), _lessons(cell, colours, language, _HAIRLINE)),
        "corner": ([Area(top, left, top, left)], _corner(cell, language)),
        "heading": ([body._replace(top=top, bottom=top)], _headings(cell)),
        "label": ([body._replace(left=left, right=left)], _labels(cell)),
        "first": (starts, _lessons(cell, colours, language, _DAY_START)),
    }
    return GridLooks(sheet, rules_of(parts), body, f"tt_offered_{cell.key}", shape.text_cells)


class _Cell:
    """What a formula can ask about the cell that it is worked out for."""

    def __init__(self, grid: GridId) -> None:
        self.grid = grid
        self.key = key = GRID_KEYS[grid]
        self.text, self.heading, self.label = f"tt_text_{key}", f"tt_class_{key}", f"tt_slot_{key}"
        self.is_filled = f'{self.text}<>""'
        self.is_class = f"ISTEXT({self.of_class(OfClass.HEADING)})"
        self.is_slot = among(self.label, f"tt_slots_{key}")
        self.is_closed = among(self.label, self.of_class(OfClass.CLOSED))
        self.is_footer = f'LEFT({self.label},1)="{FOOTER_LEAD}"'
        self.is_stale = f'OR(tt_stale_{key}="{CHANGED}",COUNTIF(tt_changed_{key},"{CHANGED}")>0)'
        self.is_unreadable = is_unreadable(key)

    def of_class(self, column: OfClass) -> str:
        return f"VLOOKUP({self.heading},tt_grid_{self.key},{column.value},FALSE)"

    def of_lesson(self, column: OfLesson) -> str:
        return f'VLOOKUP({self.heading}&"|"&{self.text},tt_lessons,{column.value},FALSE)'

    def is_among(self, column: OfClass, prefix: str = "") -> str:
        return f'ISNUMBER(FIND("|{prefix}"&{self.label}&"="&{self.text}&"|",{self.of_class(column)}))'


def _lessons(cell: _Cell, colours: int, language: Language, line: Look) -> Iterator[Case]:
    frame = {**FRAME, **line}
    if cell.grid is GridId.STANDARD and line is not _DAY_START:
        is_due = all_of(cell.is_footer, cell.is_filled, f'{cell.text}<>"0"')
        yield Case(is_due, {"bold": True, "font_color": ink.AMBER, "bg_color": ink.CREAM})
    yield Case(f"NOT({all_of(cell.is_slot, cell.is_class)})", {})
    # Excel goes on, and adds the lock's type to a mark, and the subject's colour to a lock.
    for condition, look, sign in _marks(cell):
        yield Case(condition, {**frame, **look, **signed(sign, locked=False)}, is_last=False)
    is_locked = all_of(cell.is_filled, f"NOT({cell.is_among(OfClass.WRITTEN)})")
    yield Case(is_locked, {**frame, **signed("", locked=True)}, is_last=False)
    yield Case(cell.is_closed, {**frame, "bg_color": ink.CLOSED})
    if cell.grid.is_swimming:
        yield Case(f"{cell.text}={quoted(text('common.swimming', language))}", {**frame, "bg_color": ink.WATER})
    for colour in range(colours):
        yield Case(among(cell.text, f"tt_colour_{colour}"), {**frame, "bg_color": ink.SUBJECT_FILLS[colour]})
    yield Case("TRUE", frame)


def _marks(cell: _Cell) -> Iterator[tuple[str, Look, str]]:
    """Those of the last report and those worked out while typing, the most urgent first."""

    def mark(tone: Tone, *others: str) -> tuple[str, Look, str]:
        tests = [cell.is_among(OfClass.MARKS, MARK_LETTERS[tone]), *others]
        return "+".join(tests), ink.MARKS[tone], ink.SIGNS[tone]

    yield mark(Tone.ERROR, f"tt_unknown_{cell.key}")
    yield mark(Tone.SUGGESTION)
    yield mark(Tone.MUST, f"tt_broken_{cell.key}")
    if cell.grid is GridId.STANDARD:
        yield all_of(cell.is_filled, "tt_too_many"), ink.TOO_MANY, ink.TOO_MANY_SIGN
    yield mark(Tone.WISH)
    yield mark(Tone.MOVED)


def _corner(cell: _Cell, language: Language) -> Iterator[Case]:
    yield Case(cell.is_unreadable, ink.MARKS[Tone.ERROR])
    if cell.grid is not GridId.STANDARD:
        # The cell keeps its text, by which other programs know the grid.
        words = {"num_format": f';;;"{text("template.grid.stale", language)}"'}
        yield Case(cell.is_stale, {**ink.MARKS[Tone.MUST], **words})
    yield Case("TRUE", {"bg_color": ink.NAVY, "font_color": ink.WHITE})


def _headings(cell: _Cell) -> Iterator[Case]:
    yield Case(cell.is_unreadable, ink.MARKS[Tone.ERROR])
    if cell.grid is not GridId.STANDARD:
        yield Case(all_of(cell.is_class, cell.is_stale), {**HEADING, "bg_color": ink.AMBER})
    yield Case(cell.is_class, {**HEADING, "bg_color": ink.NAVY})
    yield Case(cell.is_filled, {**HEADING, "bg_color": ink.SLATE})


def _labels(cell: _Cell) -> Iterator[Case]:
    yield Case(cell.is_unreadable, ink.MARKS[Tone.ERROR])
    for test, fill in ((among(cell.label, f"tt_shaded_{cell.key}"), ink.MIST), (cell.is_slot, ink.PAPER)):
        look = {**FRAME, "bold": True, "font_color": ink.NAVY, "bg_color": fill}
        yield Case(all_of(test, among(cell.label, f"tt_starts_{cell.key}")), {**look, **_DAY_START})
        yield Case(test, look)
    if cell.grid is not GridId.STANDARD:
        yield Case(all_of(cell.is_footer, cell.is_stale), {"font_color": ink.MARKS[Tone.MUST]["bg_color"]})
    yield Case(cell.is_footer, {"font_color": ink.FAINT})
