"""Bringing the teachers sheet level with the names that the other sheets use."""

from collections.abc import Collection, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import chain, count

from nanzan_tt.inputs.lookalikes import lookalike
from nanzan_tt.inputs.names import Names
from nanzan_tt.inputs.reader import read_source
from nanzan_tt.inputs.reader.cells import Source
from nanzan_tt.inputs.rename import edited, mentioned, rename_cells
from nanzan_tt.inputs.rows import Row, find_columns, read_all_rows
from nanzan_tt.inputs.tables import TEACHERS
from nanzan_tt.inputs.text import as_name
from nanzan_tt.messages import Message
from nanzan_tt.school import CellRef, InputError, SheetData


@dataclass
class NewNames:
    edits: dict[CellRef, str] = field(default_factory=dict)
    added: list[str] = field(default_factory=list)
    doubted: dict[str, tuple[str, CellRef]] = field(default_factory=dict)  # with the name it is like, and its cell
    homerooms: list[str] = field(default_factory=list)  # the classes that took theirs from the staffing table
    removed: list[str] = field(default_factory=list)  # placeholders
    left: list[str] = field(default_factory=list)


def new_names(sheets: Mapping[str, SheetData], placeholders: Collection[str], confirmed: Collection[str]) -> NewNames:
    """A name that is like another is held back unless `confirmed`. Raises InputError if the teachers cannot be read."""
    found = NewNames()
    for name, (cell, typed) in _read(sheets).other_homerooms.items():
        present = next(x for x in sheets.values() if x.name == cell.sheet).cells.get((cell.row, cell.column))
        if as_name(present) in ("", *placeholders):
            found.edits[cell] = typed
            found.homerooms.append(name)
    sheets = edited(sheets, found.edits)
    source = _read(sheets)
    sheet = sheets[TEACHERS.key]
    rows = {row.origin.row: row for row in read_all_rows(TEACHERS, sheet, source.days)}
    names = {number: as_name(row.get("name")) for number, row in rows.items() if row.get("name")}
    in_use = mentioned(sheets, TEACHERS)
    spare = [at for at, name in names.items() if name in placeholders and name not in in_use and is_bare(rows[at])]
    found.removed = [names[at] for at in spare]
    found.left = [name for name in names.values() if name in placeholders and name not in found.removed]

    known = [name for name in names.values() if name not in placeholders]
    for name, cell in source.unknown_teachers.items():
        like = lookalike(name, (*known, *found.added))
        if like and not Names(confirmed).find(name):
            found.doubted[name] = like, cell
        else:
            found.added.append(name)
    headings = find_columns(TEACHERS, sheet, source.days).headings
    filled = {row for row, column in sheet.cells if column not in headings.totals}
    below = (row for row in count(max(names, default=headings.row) + 1) if row not in filled)
    wanted = dict.fromkeys(spare, "") | dict(zip(chain(spare, below), found.added, strict=False))
    found.edits |= {CellRef(sheet.name, row, headings.columns["name"]): name for row, name in wanted.items()}
    return found


def merge_cells(sheets: Mapping[str, SheetData], placeholder: str, name: str) -> dict[CellRef, str]:
    """For a placeholder that turns out to be a teacher who has a row already. Of their two rows, a bare one goes."""
    rows = {as_name(row.get("name")): row for row in read_all_rows(TEACHERS, sheets[TEACHERS.key], Source(sheets).days)}
    names = Names(rows)
    both = [rows[found] for each in (name, placeholder) if (found := names.find(each))]
    edits = rename_cells(sheets, TEACHERS.key, placeholder, names.find(name) or name, may_be_taken=True)
    if len(both) < 2:
        return edits
    if not (spare := next(filter(is_bare, both), None)):
        message = Message("rename.both_filled", placeholder=placeholder, name=name)
        raise InputError.of(message, both[1].origin.cell("name"))
    return edits | {spare.origin.cell("name"): ""}


def is_bare(row: Row) -> bool:
    """Whether it holds nothing but a name."""
    return not row.others and row.values.keys() <= {"name"}


def _read(sheets: Mapping[str, SheetData]) -> Source:
    source = Source(sheets)
    with suppress(InputError):
        read_source(source)
    if source.unreadable:
        source.raise_mistakes()
    return source
