"""Which column stands where on each input sheet of a new workbook, and the values in them."""

from collections.abc import Hashable, Iterator
from dataclasses import dataclass, field
from enum import Enum, auto

from nanzan_tt.inputs.headings import TOTALS_MARK
from nanzan_tt.inputs.limits import MAX_PERIODS
from nanzan_tt.inputs.records import to_sheets
from nanzan_tt.inputs.tables import RULES, SETTING_KEYS, SETTINGS, TABLES, TEACHERS, Record, Records, Repeats, Table
from nanzan_tt.inputs.text import as_number, as_text
from nanzan_tt.inputs.times import own_days_in, parse_day, parse_slot
from nanzan_tt.messages import Language, text
from nanzan_tt.school import WEEKDAYS, Day, SheetData, Slot, Value
from nanzan_tt.workbook.book import Formula
from nanzan_tt.workbook.template.lists import rule_help
from nanzan_tt.workbook.totals.formulas import SHOWN
from nanzan_tt.workbook.totals.rows import total_heading

TITLE_ROW, INTRO_ROW, HELP_ROW, HEADING_ROW = 1, 2, 3, 4
FIRST_ROW = HEADING_ROW + 1

_USUAL_DAYS, _USUAL_PERIODS = 5, 6
_SPARE_RULES = 40
_LEAST_SUBJECT_COLUMNS = 14
_LEAST_SLOT_COLUMNS = 7  # a day


class Role(Enum):
    DECLARED = auto()
    DAY = auto()
    SLOT = auto()
    SUBJECT = auto()
    TOTAL = auto()
    NOTE = auto()  # what the sheet says about each setting or rule
    OWN = auto()  # the teacher's


@dataclass
class Field:
    role: Role
    key: Hashable  # a declared Column, a day, a Slot, or a name
    heading: str
    help: str = ""
    values: dict[int, Value] = field(default_factory=dict)  # by row
    formulas: dict[int, Formula] = field(default_factory=dict)


@dataclass
class InputLayout:
    table: Table
    name: str
    fields: list[Field]

    def columns(self, role: Role) -> Iterator[tuple[int, Field]]:
        return ((column, each) for column, each in enumerate(self.fields, 1) if each.role is role)

    def sheet_data(self) -> SheetData:
        cells: dict[tuple[int, int], Value] = {}
        for column, each in enumerate(self.fields, 1):
            cells[HEADING_ROW, column] = each.heading
            cells.update(((row, column), value) for row, value in each.values.items())
        return SheetData(self.name, cells)


class InputLayouts:
    def __init__(self, records: Records, language: Language) -> None:
        self._language = language
        rows = _setting_rows(records.get(SETTINGS.key, []))
        self._sheets = to_sheets({**records, SETTINGS.key: rows}, language)

        own_days = own_days_in(rows[SETTING_KEYS.index("own_days")].get("value"))
        self._all_days = tuple(own_days or WEEKDAYS)
        periods = {
            day: max(int(as_number(record.get(day)) or 0) for record in records.get("classes") or [{}])
            for day in self._all_days
        }
        used = [day for day, count in periods.items() if count > 0] or self._all_days[:_USUAL_DAYS]
        self._periods = min(MAX_PERIODS, max(periods.values())) if any(periods.values()) else _USUAL_PERIODS
        self.slots = [Slot(day, period) for day in used for period in range(1, self._periods + 1)]
        named = {slot.day for slot in self._slots_in(self._sheets[TEACHERS.key])}.union(used)
        # One day more than is usual, for a Saturday.
        self.days = [
            day for index, day in enumerate(self._all_days) if own_days or index <= _USUAL_DAYS or day in named
        ]
        self.by_table = {key: self._lay_out(table) for key, table in TABLES.items()}

    def _slots_in(self, sheet: SheetData) -> list[Slot]:
        headings = (value for (row, _), value in sheet.cells.items() if row == 1)
        return [slot for heading in headings if (slot := parse_slot(heading, self._all_days))]

    def _lay_out(self, table: Table) -> InputLayout:
        language, source = self._language, self._sheets[table.key]
        values: dict[int, dict[int, Value]] = {}
        for (row, column), value in source.cells.items():
            values.setdefault(column, {})[row - 1 + HEADING_ROW] = value
        columns = [(as_text(values[column].pop(HEADING_ROW, "")), values[column]) for column in sorted(values)]
        declared = [
            Field(Role.DECLARED, column, heading, table.help(column.key, language), its_values)
            for column, (heading, its_values) in zip(table.columns, columns, strict=False)
        ]
        if table.repeats is Repeats.SUBJECTS:
            subjects = columns[len(declared) :]
            subjects += [("", {})] * max(1, _LEAST_SUBJECT_COLUMNS - len(subjects))
            fields = [Field(Role.SUBJECT, heading, heading, values=its_values) for heading, its_values in subjects]
            return InputLayout(table, source.name, [*declared, *fields])
        repeats = self._repeats(table)
        own = []
        for heading, its_values in columns[len(declared) :]:
            parse = parse_day if table.repeats is Repeats.DAYS else parse_slot
            if (key := parse(heading, self._all_days)) in repeats:
                repeats[key].values = its_values
            else:
                own.append(Field(Role.OWN, heading, heading, values=its_values))
        sums = [
            Field(
                Role.TOTAL,
                name,
                total_heading(table.key, name, language),
                text(f"sheets.totals.{table.key}.{name}.help", language),
            )
            for name in SHOWN.get(table.key, ())
        ]
        # To the right of some forty slots, nobody would see the teachers' totals.
        middle = [*sums, *repeats.values()] if table.repeats is Repeats.SLOTS else [*repeats.values(), *sums]
        notes = _setting_notes(language) if table is SETTINGS else []
        if table is RULES:
            notes = [_rule_notes(declared[0], language)]
        return InputLayout(table, source.name, [*declared, *middle, *notes, *own])

    def _repeats(self, table: Table) -> dict[Hashable, Field]:
        language = self._language
        if table.repeats is Repeats.DAYS:
            return {day: Field(Role.DAY, day, Day(day).render(language)) for day in self.days}
        if table.repeats is None:
            return {}
        marked = (slot.period for slot in self._slots_in(self._sheets[table.key]))
        periods = max(_LEAST_SLOT_COLUMNS, min(MAX_PERIODS, self._periods + 1), *marked)
        slots = (Slot(day, period) for day in self.days for period in range(1, periods + 1))
        return {slot: Field(Role.SLOT, slot, slot.render(language)) for slot in slots}


def _setting_rows(given: list[Record]) -> list[Record]:
    """Every setting in its place. One that is unknown or given twice follows, so that no value is lost."""
    rows: dict[Value, Record] = {key: {"name": key} for key in SETTING_KEYS}
    others = []
    for record in given:
        name = record.get("name")
        if name in rows and rows[name].get("value") is None:
            rows[name] = record
        elif name not in rows or record.get("value") is not None:
            others.append(record)
    return [*rows.values(), *others]


def _rule_notes(kinds: Field, language: Language) -> Field:
    rows = range(FIRST_ROW, max(kinds.values, default=FIRST_ROW) + _SPARE_RULES)
    return Field(
        Role.NOTE,
        "help",
        TOTALS_MARK + text("template.notes.help", language),
        text("template.notes.of_rules", language),
        formulas={row: rule_help(kinds.values.get(row), language) for row in rows},
    )


def _setting_notes(language: Language) -> list[Field]:
    return [
        Field(
            Role.NOTE,
            part,
            TOTALS_MARK + text(f"template.notes.{part}", language),
            values={
                row: text(f"setting.{key}.{part}", language) or None for row, key in enumerate(SETTING_KEYS, FIRST_ROW)
            },
        )
        for part in ("default", "help")
    ]
