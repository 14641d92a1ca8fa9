"""The names that the tables define, and what a mention of them means."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from datetime import datetime
from typing import TypeVar

from nanzan_tt.inputs.choices import find_choice
from nanzan_tt.inputs.grades import parse_grades
from nanzan_tt.inputs.limits import MAX_NAME_LENGTH
from nanzan_tt.inputs.lists import EITHER, JOINT, LOOSE, Piece, split_names
from nanzan_tt.inputs.names import Names
from nanzan_tt.inputs.reader.cells import UPGRADE_REQUIRED, Cells, Source
from nanzan_tt.inputs.tables import CLASSES, ROOMS, STAFFING, SUBJECTS, TEACHERS, Table
from nanzan_tt.inputs.text import as_name, as_text, differ_in_form, fold, is_placeholder, month_and_day
from nanzan_tt.messages import Message
from nanzan_tt.school import CellRef, Value
from nanzan_tt.school.staffing import Staffing

T = TypeVar("T")
Group = tuple[str, ...]  # classes that learn together

# These are slow to compile, and seldom needed.
_FOREIGN = r"[^\u3040-\u309f\u3400-\U0002ffff]+"
_BETWEEN_NEW_NAMES = r"[+＋&＆・･]"


class Directory:
    def __init__(self, source: Source) -> None:
        self.names: dict[str, Names] = defaultdict(Names)  # by table key
        self.classes_of_grade: dict[int, list[str]] = {}
        self.homerooms: dict[str, tuple[str, ...] | None] = {}  # None where the cell could not be read
        self.subject_of_reverse: dict[str, str] = {}
        self.support_class_of: dict[str, str] = {}  # by pupil
        self.staffing: Staffing | None = None  # if the school has that table
        self.asked_of_staffing: dict[tuple[str, str], None] = {}  # each class and subject
        self._source = source
        self._split: dict[tuple[Cells, str, Table], list[Piece]] = {}
        self._defined_at: dict[tuple[str, str], CellRef] = {}
        self._awaited: dict[Table, dict[str, tuple[Cells, str]]] = {}  # of an empty table, each name's first mention

    def define(self, cells: Cells, column: str = "name", name: str | None = None) -> str | None:
        """Take a new name into its table; None if there is none, or it is a mistake."""
        value = cells.get(column)
        if name is None and isinstance(value, datetime):
            cells.fail(column, "name.date", text=as_text(value))
            return None
        name = name or as_name(value)
        if not fold(name):
            cells.require(column)
        elif len(name) > MAX_NAME_LENGTH:
            cells.fail(column, "name.too_long", limit=MAX_NAME_LENGTH)
        elif first := self._defined_at.get((cells.table.key, fold(name))):
            other = self.names[cells.table.key].find(name) or name
            key = "name.other_form" if differ_in_form(name, other) else "name.twice"
            cells.fail(column, key, name=name, other=other, first=first.address)
        else:
            self._defined_at[cells.table.key, fold(name)] = cells.origin.cell(column)
            self.names[cells.table.key].add(name, month_and_day(value))
            return name
        return None

    def subject(self, cells: Cells, column: str) -> str | None:
        subjects = self.subjects(cells, column)
        if len(subjects) > 1:
            cells.fail(column, "name.one_subject")
        return subjects[0] if len(subjects) == 1 else None

    def subjects(self, cells: Cells, column: str) -> tuple[str, ...]:
        # No loose separators: 図工・理科 missing from the subjects must not read as 図工 and 理科.
        found = self._each(cells, column, SUBJECTS, lambda piece: [piece.name] if piece.name else None)
        return _unique(self.subject_of_reverse.get(name, name) for name in found)

    def teachers(
        self, cells: Cells, column: str, classes: Sequence[str] | None = None, subject: str | None = None
    ) -> tuple[str, ...]:
        """`担任` stands for the homeroom teachers of `classes`, and `担当` for their teachers of `subject`."""

        def resolve(piece: Piece) -> list[str] | None:
            if piece.name:
                return [piece.name]
            if classes is not None and find_choice("word", piece.text) == "homeroom":
                return self._homerooms_of(cells, column, classes)
            is_of_classes = classes or "classes" in cells.failed  # a staff meeting has no row there
            if is_of_classes and subject is not None and find_choice("word", piece.text) == "assigned":
                return self._assigned(cells, column, classes or (), subject, piece.text)
            return _each_part(piece, self.names[TEACHERS.key], (JOINT, LOOSE), resolve)

        found = self._each(cells, column, TEACHERS, resolve)
        if self.staffing and any((name, subject) in self.asked_of_staffing for name in classes or ()):
            repeated = Counter(found) - Counter(set(found))
            self.staffing.repeated.setdefault(cells.origin.row, []).extend(sorted(repeated.elements()))
        return _unique(found)

    def rooms(self, cells: Cells, column: str) -> list[tuple[str, ...]]:
        """Each item is one room, or a choice of rooms."""
        names = self.names[ROOMS.key]

        def resolve(piece: Piece) -> list[tuple[str, ...]] | None:
            if piece.name:
                return [(piece.name,)]
            options = [option.name for option in split_names(piece.text, names, EITHER)]
            if options and None not in options:
                return [_unique(filter(None, options))]
            return _each_part(piece, names, (JOINT,), resolve)

        return list(dict.fromkeys(self._each(cells, column, ROOMS, resolve)))

    def groups(self, cells: Cells, column: str) -> list[Group]:
        return list(dict.fromkeys(self._each(cells, column, CLASSES, self._groups_in)))

    def classes(self, cells: Cells, column: str) -> tuple[str, ...]:
        return _unique(name for group in self.groups(cells, column) for name in group)

    def known_classes(self, value: Value) -> tuple[str, ...]:
        """Empty unless all of it is known. Nothing is reported."""
        pieces = _with_shared_grade_word(split_names(as_text(value), self.names[CLASSES.key]))
        found = [self._groups_in(piece) for piece in pieces]
        return () if None in found else _unique(name for groups in found for group in groups or () for name in group)

    def report_empty_tables(self) -> None:
        """One mistake for all the mentions of a table that has no names yet, at the first of them."""
        for table, mentions in self._awaited.items():
            cells, column = next(iter(mentions.values()))
            cells.fail(column, "name.none_yet", sheet=table.sheet, names=list(mentions))

    def _groups_in(self, piece: Piece) -> list[Group] | None:
        if piece.name:
            return [(piece.name,)]
        if grades := parse_grades(piece.text, sorted(self.classes_of_grade)):
            if not all(grade in self.classes_of_grade for grade in grades.numbers):
                return None
            members = _unique(name for grade in grades.numbers for name in self.classes_of_grade[grade])
            return [members] if grades.joint else [(name,) for name in members]
        names = self.names[CLASSES.key]
        if joined := _each_part(piece, names, (JOINT,), self._groups_in):
            return [_unique(name for group in joined for name in group)]
        return _each_part(piece, names, (LOOSE,), self._groups_in)

    def _pieces(self, cells: Cells, column: str, table: Table) -> list[Piece]:
        pieces = split_names(as_text(cells.get(column)), self.names[table.key])
        if table is CLASSES:
            pieces = _with_shared_grade_word(pieces)
        # A formula that refers to an empty cell gives 0.
        return [piece for piece in pieces if piece.name or not (is_placeholder(piece.text) or piece.text == "0")]

    def _report_unknown(self, cells: Cells, column: str, table: Table, text: str) -> None:
        cells.failed.add(column)
        self._source.flawed.add(cells.table.key)
        if table.key in self._source.unreadable:
            return
        names = self.names[table.key]
        if table in (CLASSES, ROOMS):
            parts = split_names(text, names, JOINT if table is CLASSES else EITHER)
            unknown = (part.text for part in parts if not (part.name or (table is CLASSES and self._groups_in(part))))
            text = next(unknown, text)
        if table is TEACHERS and self._report_new_teacher(cells, column, text):
            return
        if names.is_empty:
            self._awaited.setdefault(table, {}).setdefault(text, (cells, column))
        elif month_and_day(text):
            cells.fail(column, "name.unknown_date", text=text, sheet=table.sheet)
        elif table is CLASSES and (parse_grades(text, ()) or (fold(text).isdecimal() and not names.closest(text))):
            cells.fail(column, "name.no_grade", text=text, grades=sorted(self.classes_of_grade))
        elif not self._source.is_full and (closest := names.closest(text)):
            cells.fail(column, "name.unknown_near", text=text, sheet=table.sheet, closest=closest)
        else:
            cells.fail(column, "name.unknown", text=text, sheet=table.sheet)

    def _report_new_teacher(self, cells: Cells, column: str, text: str) -> bool:
        """A pasted table mentions a new name many times, and one button adds them all. False in any other school."""
        names, unknown = self.names[TEACHERS.key], self._source.unknown_teachers
        if cells.table is STAFFING and EITHER.search(text):
            cells.reject(column, Message("staffing.either", text=text))
            return True
        if month_and_day(text) or find_choice("word", text):
            return False
        # ・ parts two Japanese names, and joins the halves of a foreign one.
        separator = JOINT if re.fullmatch(_FOREIGN, fold(text)) else re.compile(_BETWEEN_NEW_NAMES)
        pieces = split_names(text, names, separator)
        new = [as_name(x.text) for x in pieces if not (x.name or find_choice("word", x.text))]
        new = [name for name in new if not Names(unknown).find(name)]
        unknown |= dict.fromkeys(new, cells.origin.cell(column))
        if not self._source.uses_staffing:
            return False
        for name in new:
            from nanzan_tt.inputs.lookalikes import lookalike  # only an unknown name needs it

            closest = lookalike(name, names)
            key = "staffing.unknown_teacher_near" if closest else "staffing.unknown_teacher"
            cells.reject(column, Message(key, text=name, closest=closest, button=Message("ribbon.add_names.label")))
        return any(Names(unknown).find(piece.text) for piece in pieces)

    def _assigned(self, cells: Cells, column: str, classes: Sequence[str], subject: str, typed: str) -> list[str]:
        if self.staffing is None:
            is_old = self._source.sheets[cells.table.key].version == 1
            cells.reject(column, UPGRADE_REQUIRED if is_old else Message("staffing.missing", text=typed))
            return []
        classes = [self.support_class_of.get(name, name) for name in classes]
        self.asked_of_staffing |= {(name, subject): None for name in classes}
        at = self.staffing.columns.get(subject, 0)
        found = [
            x for name in classes for x in self.staffing.teachers.get((name, at)) or self.homerooms.get(name) or ()
        ]
        if not found and not self._source.flawed & {STAFFING.key, CLASSES.key} and subject and classes:
            cells.reject(column, Message("staffing.nobody", classes=list(classes), subject=subject))
        return found

    def _each(self, cells: Cells, column: str, table: Table, resolve: Callable[[Piece], list[T] | None]) -> list[T]:
        found: list[T] = []
        if column not in cells.values:
            return found
        if (cells, column, table) not in self._split:  # a row for a whole grade is read for each of its classes
            self._split[cells, column, table] = self._pieces(cells, column, table)
        for piece in self._split[cells, column, table]:
            meaning = resolve(piece)
            if meaning is None:
                self._report_unknown(cells, column, table, piece.text)
            found += meaning or ()
        return found

    def _homerooms_of(self, cells: Cells, column: str, classes: Sequence[str]) -> list[str]:
        lacking = [name for name in classes if self.homerooms.get(name) == ()]
        # In a joint lesson one homeroom teacher is enough: a support class may have none.
        if classes and len(lacking) == len(classes):
            cells.fail(column, "name.no_homeroom", classes=lacking)
        return [teacher for name in classes for teacher in self.homerooms.get(name) or ()]


def _each_part(
    piece: Piece, names: Names, separators: Sequence[re.Pattern[str]], resolve: Callable[[Piece], list[T] | None]
) -> list[T] | None:
    """What the piece means when it is split further, if every part of it then means something."""
    for separator in separators:
        if separator.search(piece.text):
            meanings = [resolve(part) for part in split_names(piece.text, names, separator)]
            if meanings and None not in meanings:
                return [item for meaning in meanings for item in meaning or ()]
    return None


def _with_shared_grade_word(pieces: list[Piece]) -> list[Piece]:
    """`1、2年` is grades 1 and 2."""
    for index in reversed(range(len(pieces) - 1)):
        piece, following = pieces[index : index + 2]
        if not piece.name and not following.name and piece.text.isdecimal() and parse_grades(following.text, ()):
            pieces[index : index + 2] = [Piece(f"{piece.text}・{following.text}", piece.start, None)]
    return pieces


def _unique(names: Iterable[str]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(names))
