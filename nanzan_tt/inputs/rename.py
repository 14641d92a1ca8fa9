"""Changing a name in its own table and wherever it is mentioned."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace

from nanzan_tt.inputs.choices import find_choice
from nanzan_tt.inputs.limits import MAX_NAME_LENGTH
from nanzan_tt.inputs.lists import EITHER, JOINT, LOOSE, Piece, split_names
from nanzan_tt.inputs.names import Names
from nanzan_tt.inputs.reader.cells import Cells, Source
from nanzan_tt.inputs.reader.classes import read_class_rows
from nanzan_tt.inputs.reader.directory import Directory
from nanzan_tt.inputs.reader.staffing import classes_of_row, subject_headings
from nanzan_tt.inputs.reader.subjects import read_subjects
from nanzan_tt.inputs.tables import (
    CHANGES,
    CLASSES,
    LESSONS,
    PUPILS,
    ROOMS,
    RULES,
    STAFFING,
    SUBJECTS,
    TABLES,
    TEACHERS,
    Table,
)
from nanzan_tt.inputs.text import LIST_SEPARATOR, as_name, as_text, fold, is_placeholder
from nanzan_tt.messages import Message
from nanzan_tt.rules import RULES as RULE_TYPES
from nanzan_tt.school import CellRef, InputError, SheetData, Value

_SEPARATORS = {
    CLASSES.key: (LIST_SEPARATOR, JOINT, LOOSE),
    TEACHERS.key: (LIST_SEPARATOR, JOINT, LOOSE),
    PUPILS.key: (LIST_SEPARATOR, JOINT, LOOSE),
    ROOMS.key: (LIST_SEPARATOR, EITHER, JOINT),
    SUBJECTS.key: (LIST_SEPARATOR,),
}
_SHARES_NAMES_WITH = {CLASSES: PUPILS, PUPILS: CLASSES}  # the lessons sheet has both in one column
_NAMING_GRID_COLUMNS = (RULES.key, CHANGES.key)  # where a pupil or a staff meeting may stand for a class
_IN_A_LABEL = (re.compile(r"[()（）、,]"),)  # as in 算数(山田)
_MARK = re.compile(r"(\s*[(（][^()（）]*[)）])+$")


def rename_cells(
    sheets: Mapping[str, SheetData], table_key: str, old: str, new: str, may_be_taken: bool = False
) -> dict[CellRef, str]:
    """The new text of each cell that changes. Other mistakes in the sheets do not stand in the way.

    Raises InputError if `old` is unknown, `new` is taken, or a sheet cannot be searched for mentions.
    """
    table, new = TABLES[table_key], as_name(new)
    source = Source(sheets)
    rows = {key: source.rows(other) for key, other in TABLES.items()}
    if source.unreadable:
        source.raise_mistakes()
    names = _names_of(source, table, rows[table_key])
    old = _check_names(table, names, old, new)
    if not may_be_taken and names.find(new) != old:
        _refuse_taken(table, names.find(new))
    if other := _SHARES_NAMES_WITH.get(table):
        _refuse_taken(other, _names_of(source, other, rows[other.key]).find(new))
    places = list(_places(table, rows))
    if table is PUPILS:
        places += _places(CLASSES, {key: rows[key] for key in (LESSONS.key, *_NAMING_GRID_COLUMNS)})
    # A staff meeting's column goes by the name of its subject.
    of_meetings = list(_places(CLASSES, {key: rows[key] for key in _NAMING_GRID_COLUMNS})) if table is SUBJECTS else []
    classes = _names_of(source, CLASSES, []) if of_meetings else Names()
    changes = dict.fromkeys(_spelt_otherwise(source, table, old, rows[STAFFING.key]), new)
    for cells, column in places + of_meetings:
        cell = cells.origin.cell(column)
        text = _own_text(cells, cell)
        separators = _IN_A_LABEL if column == "label" else _SEPARATORS[table_key]
        pieces = list(_mentions(text, names, () if _defines(table, cells, column) else separators))
        if table is SUBJECTS and column in ("classes", "exceptions"):
            pieces = [_without_mark(piece, names) for piece in pieces if not classes.find(piece.text)]
        if column == "label":
            # Outside its brackets a label names a subject, even where a teacher has the same name.
            pieces = [piece for piece in pieces if table is SUBJECTS or piece.start > 0]
        elif any(not piece.name and fold(piece.text) == fold(new) for piece in pieces):
            raise InputError.of(Message("rename.has_a_meaning", name=new), cell)
        changes |= _replaced(cell, text, pieces, {old: new})
    return changes


def renumber_meetings(sheets: Mapping[str, SheetData], new_names: Mapping[str, str]) -> dict[CellRef, str]:
    """The new text of each cell that names one of these columns. They change all at once, since two may swap."""
    source, names = Source(sheets), Names(new_names)
    changes: dict[CellRef, str] = {}
    for cells, column in _places(CLASSES, {key: source.rows(TABLES[key]) for key in _NAMING_GRID_COLUMNS}):
        cell = cells.origin.cell(column)
        text = _own_text(cells, cell)
        changes |= _replaced(cell, text, list(_mentions(text, names, _SEPARATORS[CLASSES.key])), new_names)
    return changes


def _own_text(cells: Cells, cell: CellRef) -> str:
    """The row also holds what it got from a merged cell or a ditto mark."""
    return as_text(cells.source.sheets[cells.table.key].cells.get((cell.row, cell.column)))


def _replaced(cell: CellRef, text: str, pieces: list[Piece], new_names: Mapping[str, str]) -> dict[CellRef, str]:
    changes = {}
    for piece in reversed(pieces):
        if new := new_names.get(piece.name or ""):
            text = changes[cell] = text[: piece.start] + new + text[piece.start + len(piece.text) :]
    return changes


def _without_mark(piece: Piece, names: Names) -> Piece:
    """The 学年会 of 学年会(1年) or 学年会(2)."""
    stem = piece.text if piece.name else _MARK.sub("", piece.text)
    return Piece(stem, piece.start, names.find(stem))


def mentioned(sheets: Mapping[str, SheetData], table: Table) -> set[str]:
    """The names of the table that stand anywhere else."""
    source = Source(sheets)
    rows = {key: source.rows(other) for key, other in TABLES.items()}
    names = _names_of(source, table, rows[table.key])
    texts = {as_text(cells.get(column)) for cells, column in _places(table, rows) if cells.table is not table}
    separators = (*_SEPARATORS[table.key], *_IN_A_LABEL)
    return {piece.name for text in texts for piece in _mentions(text, names, separators) if piece.name}


def edited(sheets: Mapping[str, SheetData], edits: Mapping[CellRef, str]) -> dict[str, SheetData]:
    def cells(sheet: SheetData) -> dict[tuple[int, int], Value]:
        changed = sheet.cells | {(at.row, at.column): typed for at, typed in edits.items() if at.sheet == sheet.name}
        return {at: value for at, value in changed.items() if value != ""}

    return {key: replace(sheet, cells=cells(sheet)) for key, sheet in sheets.items()}


def _spelt_otherwise(source: Source, table: Table, old: str, staffing: list[Cells]) -> Iterator[CellRef]:
    """In the staffing table: a subject's heading, and a class that it calls `1-1` for `1年1組`."""
    directory = Directory(Source(source.sheets))
    if staffing and table is SUBJECTS:
        first = staffing[0]
        columns = {str(key): column for key, column in first.origin.columns.items()}
        subjects = read_subjects(source, directory)
        headings = subject_headings(columns, subjects)
        for heading in columns:
            served = [name for name, its_heading in headings.items() if its_heading == heading]
            if served == [old] or fold(heading) == fold(old):
                yield first.origin.cell(heading)._replace(row=first.heading_row)
    if staffing and table is CLASSES:
        read_class_rows(source, directory)
        for cells in staffing:
            if not directory.known_classes(cells.get("classes")) and classes_of_row(cells, directory) == (old,):
                yield cells.origin.cell("classes")


def _names_of(source: Source, table: Table, rows: list[Cells]) -> Names:
    directory = Directory(source)
    if table is CLASSES:
        read_class_rows(source, directory)
    for cells in rows if table is not CLASSES else ():
        for column in ("name", "reverse_name"):
            if cells.is_filled(column):
                directory.define(cells, column)
    return directory.names[table.key]


def _check_names(table: Table, names: Names, typed: str, new: str) -> str:
    """The old name in its table's spelling."""
    old = names.find(typed)
    if old is None:
        closest = names.closest(typed)
        key = "rename.unknown_near" if closest else "rename.unknown"
        raise InputError.of(Message(key, text=typed, sheet=table.sheet, closest=closest))
    if is_placeholder(new) or len(new) > MAX_NAME_LENGTH:
        raise InputError.of(Message("rename.unusable", limit=MAX_NAME_LENGTH))
    return old


def _refuse_taken(table: Table, name: str | None) -> None:
    if name:
        raise InputError.of(Message("rename.taken", name=name, sheet=table.sheet))


def _defines(table: Table, cells: Cells, column: str) -> bool:
    return cells.table is table and column in ("name", "reverse_name")


def _places(table: Table, rows: dict[str, list[Cells]]) -> Iterator[tuple[Cells, str]]:
    """Each filled cell that may hold a name of the table."""
    for key, table_rows in rows.items():
        for cells in table_rows:
            if table is TEACHERS and cells.table is STAFFING:
                yield from ((cells, str(heading)) for heading in cells.values if heading != "classes")
            for column in TABLES[key].columns:
                if column.key in cells.values and (
                    column.names_from == table.key
                    or _defines(table, cells, column.key)
                    or (cells.table is LESSONS and column.key == "label")
                    or (column.key == "exceptions" and _excepted_table(cells) is table)
                ):
                    yield cells, column.key


def _excepted_table(cells: Cells) -> Table:
    kind = find_choice("rule", cells.get("kind"))
    return TEACHERS if kind and "teachers" in RULE_TYPES[kind].takes else CLASSES


def _mentions(text: str, names: Names, separators: tuple[re.Pattern[str], ...], start: int = 0) -> Iterator[Piece]:
    """The text cut ever finer, until each piece is a name or cannot be cut."""
    name = names.find(text)
    if name or not separators:
        yield Piece(text, start, name)
        return
    for piece in split_names(text, names, separators[0]):
        yield from _mentions(piece.text, names, separators[1:], start + piece.start)
