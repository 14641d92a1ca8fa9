"""Typed values out of rows. A bad cell is noted and reads as empty, so that reading can go on."""

from collections.abc import Mapping, Sequence
from functools import cached_property

from nanzan_tt.inputs.choices import choices_of, find_choice, wordings
from nanzan_tt.inputs.headings import Key, heading_of
from nanzan_tt.inputs.limits import MAX_MISTAKES, MAX_NUMBER
from nanzan_tt.inputs.names import Names
from nanzan_tt.inputs.remarks.lines import remark
from nanzan_tt.inputs.rows import Row, read_rows
from nanzan_tt.inputs.tables import STAFFING, TABLES, Table
from nanzan_tt.inputs.text import as_name, as_number, as_text, is_placeholder, month_and_day, split_list
from nanzan_tt.inputs.times import TimeError, WeekShape, parse_runs
from nanzan_tt.messages import LANGUAGES, Message
from nanzan_tt.school import WEEKDAYS, CellError, CellRef, InputError, Line, SheetData, Slot, Tone, Value

UPGRADE_REQUIRED = Message("upgrade.required", menu=Message("menu.title"), item=Message("ribbon.upgrade.label"))
_MOST_CHOICES = 12  # that a message spells out


class Source:
    """The sheets being read, and the mistakes found in them so far."""

    def __init__(self, sheets: Mapping[str, SheetData]) -> None:
        self.days: Sequence[str] = WEEKDAYS  # those that may head a column
        self.unreadable: set[str] = set()  # tables whose names nobody knows, so that no mention of one is a mistake
        self.flawed: set[str] = set()  # tables with a mistake, whose consequences are not worth reporting
        self.remarks: list[Line] = []
        self.unknown_teachers: dict[str, CellRef] = {}  # each with its first mention
        # By class, its cell of the classes sheet and what the staffing table has instead.
        self.other_homerooms: dict[str, tuple[CellRef, str]] = {}
        self.sheets = sheets
        self._mistakes: dict[tuple[CellRef | None, str], Line] = {}

    @property
    def is_full(self) -> bool:
        return len(self._mistakes) >= MAX_MISTAKES

    def has(self, table: Table) -> bool:
        return table.key in self.sheets

    @cached_property
    def uses_staffing(self) -> bool:
        return bool(self.rows(STAFFING))

    def rows(self, table: Table) -> list["Cells"]:
        try:
            if table.key in self.sheets:
                return [Cells(self, table, row) for row in read_rows(table, self.sheets[table.key], self.days)]
            if table.required:
                raise InputError.of(Message("mistake.sheet.missing", sheet=table.sheet, file=f"{table.key}.csv"))
        except InputError as error:
            self.unreadable.add(table.key)
            for line in error.lines:
                self.add(table, line.message, line.source)
        return []

    def lacks_by_format(self, table: Table, column: str) -> bool:
        version = self.sheets[table.key].version
        return any(x.key == column and version and x.since > version for x in table.columns)

    def whole_sheet(self, table: Table) -> CellRef:
        return CellRef(self.sheets[table.key].name)

    def add(self, table: Table, message: Message, cell: CellRef | None) -> None:
        self.flawed.add(table.key)
        self._mistakes.setdefault((cell, repr(message)), Line(message, Tone.ERROR, source=cell))

    def raise_mistakes(self) -> None:
        if not self._mistakes:
            return
        rank = {self.sheets[key].name: index for index, key in enumerate(TABLES) if key in self.sheets}
        lines = sorted(
            self._mistakes.values(),
            key=lambda line: (rank[line.source.sheet], *line.source[1:]) if line.source else (-1,),
        )
        if len(lines) > MAX_MISTAKES:
            lines[MAX_MISTAKES:] = [Line(Message("mistake.more", count=len(lines) - MAX_MISTAKES), Tone.ERROR)]
        raise InputError(lines)


class Cells:
    """One row being read."""

    def __init__(self, source: Source, table: Table, row: Row) -> None:
        self.source = source
        self.table = table
        self.origin = row.origin
        self.others = row.others
        self.heading_row = row.heading_row
        self.values = dict(row.values)
        self.failed: set[Key] = set()
        for key, value in row.values.items() if CellError in map(type, row.values.values()) else ():
            if isinstance(value, CellError):
                del self.values[key]
                self.fail(key, "cell.error" if value.code else "cell.unsaved", code=value.code)

    def fail(self, column: Key, key: str, /, **fields: object) -> None:
        self.reject(column, Message(f"mistake.{key}", **fields))

    def reject(self, column: Key, message: Message) -> None:
        self.failed.add(column)
        if isinstance(column, str) and column not in self.origin.columns and column not in self.source.days:
            # The cell is empty because its whole column is missing.
            missing = Message("mistake.sheet.no_column", heading=heading_of(self.table, column))
            if self.source.lacks_by_format(self.table, column):
                missing = UPGRADE_REQUIRED
            self.source.add(self.table, missing, self.origin.cell()._replace(row=self.heading_row))
        else:
            self.source.add(self.table, message, self.origin.cell(column))

    def remark(self, column: Key, key: str, /, **fields: object) -> None:
        """A warning: the row is read all the same."""
        self.source.remarks.append(remark(key, self.origin.cell(column), **fields))

    def get(self, column: Key) -> Value:
        return self.values.get(column)

    def is_filled(self, column: Key) -> bool:
        return column in self.failed or (column in self.values and not is_placeholder(self.values[column]))

    def require(self, column: str) -> None:
        if not self.is_filled(column):
            self.fail_as_empty(column)

    def fail_as_empty(self, column: str) -> None:
        self.fail(column, "cell.required", heading=heading_of(self.table, column))

    def number(self, column: Key, least: int, most: int = MAX_NUMBER) -> int | None:
        value = self.get(column)
        return None if value is None or is_placeholder(value) else self._whole(column, value, least, most)

    def numbers(self, column: Key, least: int, most: int) -> list[int]:
        items = split_list(self.get(column)) if self.is_filled(column) else []
        return [number for item in items if (number := self._whole(column, item, least, most)) is not None]

    def choice(self, column: str, choices: str) -> str | None:
        value = self.get(column)
        if is_placeholder(value):
            return None
        if found := find_choice(choices, value):
            return found
        offered = Names(word for language in LANGUAGES for word in choices_of(choices, language))
        if closest := offered.closest(value):
            self.fail(column, "cell.choice_near", text=as_name(value), closest=closest)
        else:
            words = list(wordings(choices).values())
            self.fail(
                column,
                "cell.choice",
                text=as_name(value),
                choices=words if len(words) <= _MOST_CHOICES else [*words[:4], "…"],
            )
        return None

    def answer(self, column: str, default: bool = False) -> bool:
        found = self.choice(column, "answer")
        return default if found is None else found == "yes"

    def weight(self, column: str) -> int | None:
        """None for a must."""
        value = self.get(column)
        if is_placeholder(value) or find_choice("strength", value):
            return None
        if as_number(value) is None:
            self.fail(column, "cell.strength", text=as_name(value))
            return None
        return self.number(column, 0)

    def runs(self, column: str, week: WeekShape) -> list[list[Slot]]:
        try:
            return parse_runs(self.get(column), week) if self.is_filled(column) else []
        except TimeError as error:
            self.reject(column, error.message)
            return []

    def times(self, column: str, week: WeekShape) -> frozenset[Slot]:
        return frozenset(slot for run in self.runs(column, week) for slot in run)

    def _whole(self, column: Key, value: Value, least: int, most: int) -> int | None:
        number = as_number(value)
        if number is None:
            self.fail(column, "cell.date_for_number" if month_and_day(value) else "cell.number", text=as_name(value))
        elif not number.is_integer() or not least <= number <= most:
            self.fail(column, "cell.range", text=as_text(value), least=least, most=most)
        else:
            return int(number)
        return None
