"""The hidden sheet from which conditional formats and drop-downs take all they know.

Formats find a cell by its class heading and slot label, as typed, so marks follow when rows or columns are moved.
"""

from collections.abc import Iterable, Mapping
from enum import IntEnum

from nanzan_tt.inputs.tables import TABLES
from nanzan_tt.inputs.text import as_number
from nanzan_tt.school import GridId, Line, Tone, Value, column_letters
from nanzan_tt.workbook import teacher_grid
from nanzan_tt.workbook.addresses import Position
from nanzan_tt.workbook.book import Formula, Written
from nanzan_tt.workbook.formulas import listed, on_sheet, quoted, whole_columns
from nanzan_tt.workbook.positions import (
    DISPLAY_GRID_LEFT,
    DISPLAY_HINT_COLUMNS,
    DISPLAY_LESSONS_LEFT,
    DISPLAY_LIST_COLUMN,
    DISPLAY_SINGLES,
    DISPLAY_TAUGHT_BY_COLUMN,
    DISPLAY_TEACHER_LIST_COLUMN,
    DISPLAY_TEACHERS_LEFT,
)

DISPLAY_SHEET = "nanzan.display"
COLOURS = 20
MARK_LETTERS = {Tone.ERROR: "E", Tone.MUST: "M", Tone.WISH: "W", Tone.MOVED: "V", Tone.SUGGESTION: "S"}
GRID_KEYS = {grid: grid.name.lower() for grid in GridId}
MARKED_SHEETS = (*TABLES, "setup", *GRID_KEYS.values(), teacher_grid.KEY, "week", "desk")
CHANGED = "x"


class OfClass(IntEnum):
    """The columns of a grid's table, which has one row a class."""

    HEADING = 1
    WRITTEN = 2  # label=text
    MARKS = 3  # a letter of MARK_LETTERS, then label=text, so that a mark goes once its cell is changed
    BASIS = 4  # label=text of the standard grid that a week was made from
    CHANGED = 5  # a formula: whether the standard grid now differs from that
    CLOSED = 6  # the labels outside the class's day
    KNOWN = 7  # the texts that mean something
    LIST_START = 8  # of its drop-down in the list column
    LIST_LENGTH = 9


class OfLesson(IntEnum):
    """The columns of the standard grid's table of lessons."""

    KEY = 1  # heading|text
    SPELLINGS = 2
    PERIODS = 3
    CLASHES = 4  # heading=text of each clashing lesson, and the labels at which a teacher or room is unavailable


class OfTeacher(IntEnum):
    """The columns of the table behind the grid by teacher. `looks.teacher_grid.Sign` has the signs."""

    NAME = 1
    CELLS = 2  # a sign, then a label or label=text
    MARKS = 3  # as for a class
    TEXTS = 4  # a sign or a colour, then =text
    LIST_START = 5
    LIST_LENGTH = 6


_SINGLE_ROWS = {name: row for row, name in enumerate(DISPLAY_SINGLES, 1)}


def defined_names() -> dict[str, str]:
    names = {name: f"{on_sheet(DISPLAY_SHEET)}$A${row}" for name, row in _SINGLE_ROWS.items()}
    for name, column in (("list", DISPLAY_LIST_COLUMN), ("teacher_list", DISPLAY_TEACHER_LIST_COLUMN)):
        names[name] = f"{on_sheet(DISPLAY_SHEET)}${column_letters(column)}$1"
    names["hints"] = whole_columns(DISPLAY_SHEET, *DISPLAY_HINT_COLUMNS)
    names["lessons"] = whole_columns(DISPLAY_SHEET, DISPLAY_LESSONS_LEFT + 1, DISPLAY_LESSONS_LEFT + len(OfLesson))
    names["taught_by"] = whole_columns(DISPLAY_SHEET, DISPLAY_TAUGHT_BY_COLUMN)
    names["teachers"] = whole_columns(DISPLAY_SHEET, DISPLAY_TEACHERS_LEFT + 1, DISPLAY_TEACHERS_LEFT + len(OfTeacher))
    for grid, left in DISPLAY_GRID_LEFT.items():
        names[f"grid_{GRID_KEYS[grid]}"] = whole_columns(DISPLAY_SHEET, left + 1, left + len(OfClass))
        if grid is not GridId.STANDARD:
            names[f"changed_{GRID_KEYS[grid]}"] = changed_column(grid)
    return {f"tt_{name}": reference for name, reference in names.items()}


def changed_column(grid: GridId) -> str:
    return whole_columns(DISPLAY_SHEET, DISPLAY_GRID_LEFT[grid] + OfClass.CHANGED)


class Display:
    """Collects what the sheet should hold. Parts that are not set stay as they are."""

    def __init__(self, present: Mapping[Position, Value]) -> None:
        self._present = present
        self._singles: dict[Position, Written] = {}
        self._columns: dict[int, list[Written]] = {}
        self._lists: dict[int, dict[tuple[str, ...], int]] = {}  # by column, where each list starts

    def changes(self) -> dict[Position, Written]:
        present = self._present
        wanted: dict[Position, Written] = {position: None for position in present if position[1] in self._columns}
        for column, values in self._columns.items():
            wanted.update(((row, column), value) for row, value in enumerate(values, 1))
        wanted |= self._singles
        cleaned = ((position, None if value == "" else value) for position, value in wanted.items())
        return {position: value for position, value in cleaned if value != present.get(position)}

    def number(self, name: str) -> int:
        """As the sheet has it now."""
        return int(as_number(self._present.get((_SINGLE_ROWS[name], 1))) or 0)

    def colours_in_use(self) -> int:
        """Once the changes are made."""
        places = [(_SINGLE_ROWS[f"colour_{colour}"], 1) for colour in range(COLOURS)]
        return sum(bool(self._singles.get(place, self._present.get(place))) for place in places)

    def set_hints(self, hints: Mapping[str, Written]) -> None:
        self._columns |= zip(DISPLAY_HINT_COLUMNS, (list(hints), list(hints.values())), strict=True)

    def set(self, name: str, value: Written) -> None:
        self._singles[_SINGLE_ROWS[name], 1] = value

    def set_of_classes(self, grid: GridId, column: OfClass, values: Iterable[Written]) -> None:
        self._columns[DISPLAY_GRID_LEFT[grid] + column] = list(values)

    def set_taught_by(self, by_class: Iterable[Written]) -> None:
        """Lists of text=teachers, from which the macro fills the status bar."""
        self._columns[DISPLAY_TAUGHT_BY_COLUMN] = list(by_class)

    def set_of_teachers(self, column: OfTeacher, values: Iterable[Written]) -> None:
        self._columns[DISPLAY_TEACHERS_LEFT + column] = list(values)

    def settle_changed(self, grid: GridId) -> None:
        """With no standard grid to read, a formula that has lost it keeps its answer and drops the reference."""
        column = DISPLAY_GRID_LEFT[grid] + OfClass.CHANGED
        lost = (at for at, value in self._present.items() if at[1] == column and value == CHANGED)
        self._singles |= dict.fromkeys(lost, Formula(f"={quoted(CHANGED)}", CHANGED))

    def set_lessons(self, rows: list[tuple[str, str, int, str]]) -> None:
        for column in OfLesson:
            self._columns[DISPLAY_LESSONS_LEFT + column] = [row[column - 1] for row in rows]

    def set_drop_downs(self, grid: GridId, lists: Iterable[list[str]]) -> None:
        starts, lengths = self._add_lists(DISPLAY_LIST_COLUMN, lists)
        self.set_of_classes(grid, OfClass.LIST_START, starts)
        self.set_of_classes(grid, OfClass.LIST_LENGTH, lengths)

    def set_teacher_drop_downs(self, lists: Iterable[list[str]]) -> None:
        starts, lengths = self._add_lists(DISPLAY_TEACHER_LIST_COLUMN, lists)
        self.set_of_teachers(OfTeacher.LIST_START, starts)
        self.set_of_teachers(OfTeacher.LIST_LENGTH, lengths)

    def _add_lists(self, number: int, lists: Iterable[list[str]]) -> tuple[list[int], list[int]]:
        """Returns where each starts in that column, and its length."""
        column, known = self._columns.setdefault(number, []), self._lists.setdefault(number, {})
        starts, lengths = [], []
        for texts in map(tuple, lists):
            if texts not in known:
                known[texts] = len(column)
                column += texts or [None]
            starts.append(known[texts])
            lengths.append(max(1, len(texts)))
        return starts, lengths

    def mark_sources(self, lines: Iterable[Line], sheet_keys: Mapping[str, str]) -> None:
        """Cells that lines name by address. `sheet_keys` gives each sheet's place in MARKED_SHEETS."""
        marked: dict[str, list[str]] = {key: [] for key in MARKED_SHEETS}
        for line in lines:
            source = line.source
            if source and source.row and not line.cells and line.tone in MARK_LETTERS and source.sheet in sheet_keys:
                letter = MARK_LETTERS[line.tone]
                marked[sheet_keys[source.sheet]].append(f"{letter}{source.row}:{source.column}")
        for key, items in marked.items():
            self.set(f"marked_{key}", listed(dict.fromkeys(items)))


def single_cell(name: str) -> str:
    return f"$A${_SINGLE_ROWS[name]}"


def basis_cell(grid: GridId, row: int) -> str:
    return f"${column_letters(DISPLAY_GRID_LEFT[grid] + OfClass.BASIS)}${row}"
