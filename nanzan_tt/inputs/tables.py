"""Every input column and setting, declared once. Sheets, drop-downs, help and the reader follow from this.

Wording is in `tables.toml`: `<table>.sheet`, `<table>.<column>.heading` and `<table>.<column>.help`.
"""

from enum import Enum, auto
from typing import NamedTuple

from nanzan_tt.frozen import frozen_by_identity
from nanzan_tt.messages import Language, Message, text
from nanzan_tt.school import Value


class Holds(Enum):
    TEXT = auto()
    NUMBER = auto()
    DATE = auto()
    TIME = auto()  # of day


class Repeats(Enum):
    """The columns that follow a table's named ones."""

    DAYS = auto()
    SLOTS = auto()
    SUBJECTS = auto()  # every other heading, which is also its column's key


class Column(NamedTuple):
    key: str
    width: int
    holds: Holds = Holds.TEXT
    required: bool = False  # its heading must be there
    names_from: str | None = None  # the table whose names its drop-down offers
    choices: str | None = None  # or a fixed list: see `choices.choices_of`
    since: int = 1  # the first workbook format that has it


@frozen_by_identity
class Table:
    key: str  # also the name of its CSV file
    columns: tuple[Column, ...]
    repeats: Repeats | None = None
    required: bool = True
    since: int = 1  # the first workbook format that has it. In an older workbook, a sheet of its name is the teacher's
    starts_hidden: bool = False  # until it has rows or is called for

    @property
    def sheet(self) -> Message:
        return Message(f"tables.{self.key}.sheet")

    def sheet_name(self, language: Language) -> str:
        return self.sheet.render(language)

    def heading(self, column: str, language: Language) -> str:
        return text(f"tables.{self.key}.{column}.heading", language)

    def help(self, column: str, language: Language) -> str:
        return text(f"tables.{self.key}.{column}.help", language)


CLASSES = Table(
    "classes",
    (
        Column("name", 12, required=True),
        Column("grade", 8, Holds.NUMBER, required=True),
        Column("homeroom", 14, names_from="teachers"),
        Column("unavailable", 16),
    ),
    Repeats.DAYS,
)
TEACHERS = Table(
    "teachers",
    (
        Column("name", 14, required=True),
        Column("daily_limit", 11, Holds.NUMBER),
        Column("working_days", 12, since=2),
        Column("cover", 9, choices="cover", since=2),
    ),
    Repeats.SLOTS,
)
ROOMS = Table(
    "rooms", (Column("name", 20, required=True), Column("capacity", 14, Holds.NUMBER), Column("unavailable", 22))
)
SUBJECTS = Table(
    "subjects",
    (
        Column("name", 14, required=True),
        Column("kind", 11, choices="kind"),
        Column("first", 12, names_from="subjects"),
        Column("second", 12, names_from="subjects"),
        Column("reverse_name", 14),
        Column("daily_limit", 12, Holds.NUMBER),
        Column("counts_toward", 22, choices="standard_subject"),
        Column("by_week", 18, choices="answer", since=2),
        Column("reading", 18, since=2),
    ),
)
LESSONS = Table(
    "lessons",
    (
        Column("classes", 13, required=True, names_from="classes"),
        Column("subject", 13, required=True, names_from="subjects"),
        Column("periods", 9, Holds.NUMBER, required=True),
        Column("doubles", 11, Holds.NUMBER),
        Column("teachers", 19, required=True, names_from="teachers"),
        Column("rooms", 17, names_from="rooms"),
        Column("second_teachers", 13, names_from="teachers"),
        Column("second_rooms", 14, names_from="rooms"),
        Column("stage", 8, Holds.NUMBER, choices="stage"),
        Column("long_blocks", 12),
        Column("label", 12),
        Column("tags", 12),
        Column("room_strength", 12, choices="strength"),
        Column("activity_ids", 12),
    ),
)
STAFFING = Table(
    "staffing",
    (Column("classes", 14, required=True, names_from="classes"),),
    Repeats.SUBJECTS,
    required=False,
    since=2,
    starts_hidden=True,
)
RULES = Table(
    "rules",
    (
        Column("kind", 26, required=True, choices="rule"),
        Column("classes", 16, names_from="classes"),
        Column("subjects", 28, names_from="subjects"),
        Column("partners", 14, names_from="subjects"),
        Column("slots", 13),
        Column("number", 8, Holds.NUMBER),
        Column("strength", 10, required=True, choices="strength"),
        Column("teachers", 14, names_from="teachers"),
        Column("exceptions", 14),
        Column("tags", 12),
        Column("per", 14, choices="per", since=2),
        Column("by_week", 18, choices="answer", since=2),
        Column("room", 12, names_from="rooms", since=2),
    ),
    required=False,
)
SWIMMING = Table(
    "swimming",
    (
        Column("classes", 16, required=True, names_from="classes"),
        Column("escorts", 30, names_from="teachers"),
        Column("slots", 26, required=True),
        Column("replaces", 16, required=True, names_from="subjects"),
        Column("times", 16, choices="fortnight", since=2),
    ),
    required=False,
    starts_hidden=True,
)
CALENDAR = Table(
    "calendar",
    (
        Column("kind", 14, required=True, choices="calendar"),
        Column("name", 20),
        Column("first", 18, Holds.DATE, required=True),
        Column("last", 13, Holds.DATE),
        Column("classes", 16, names_from="classes"),
        Column("slots", 24),
        Column("source_slots", 16, since=2),
        Column("counts_toward", 18, names_from="subjects", choices="event_subject", since=2),
        Column("teachers", 18, names_from="teachers", since=2),
    ),
    required=False,
)
PUPILS = Table(
    "pupils",
    (
        Column("name", 16, required=True),
        Column("support_class", 16, required=True, names_from="classes"),
        Column("partner", 22, required=True, names_from="classes"),
        Column("shared", 72, required=True, names_from="subjects"),
    ),
    required=False,
    since=2,
    starts_hidden=True,
)
STAND_INS = Table(
    "stand_ins",
    (
        Column("teacher", 18, required=True, names_from="teachers"),
        Column("slots", 22, required=True),
        Column("stand_in", 22, required=True, names_from="teachers"),
    ),
    required=False,
    since=2,
    starts_hidden=True,
)
MODULES = Table(
    "modules",
    (
        Column("classes", 20, required=True, names_from="classes"),
        Column("subject", 14, required=True, names_from="subjects"),
        Column("minutes", 12, Holds.NUMBER, required=True),
        Column("days", 18, required=True),
        Column("first", 22, Holds.DATE),
        Column("last", 16, Holds.DATE),
    ),
    required=False,
    since=2,
    starts_hidden=True,
)
BELLS = Table(
    "bells",
    (
        Column("name", 24, required=True),
        Column("period", 12, Holds.NUMBER, required=True),
        Column("starts", 14, Holds.TIME, required=True),
        Column("ends", 14, Holds.TIME, required=True),
        Column("leaving", 24, Holds.TIME),
    ),
    required=False,
    since=2,
    starts_hidden=True,
)
ABSENCES = Table(
    "absences",
    (
        Column("teachers", 18, required=True, names_from="teachers"),
        Column("first", 16, Holds.DATE, required=True),
        Column("last", 16, Holds.DATE),
        Column("slots", 18),
        Column("reason", 24),
    ),
    required=False,
    since=2,
    starts_hidden=True,
)
TARGETS = Table(
    "targets",
    (
        Column("classes", 20, required=True, names_from="classes"),
        Column("subject", 26, required=True, names_from="subjects", choices="event_subject"),
        Column("standard", 16, Holds.NUMBER),
        Column("periods", 30, Holds.NUMBER, required=True),
    ),
    required=False,
    since=2,
    starts_hidden=True,
)
CHANGES = Table(
    "changes",
    (
        Column("day", 13, required=True),
        Column("period", 9, required=True),
        Column("classes", 11, required=True, names_from="classes"),
        Column("change", 14, required=True, choices="change"),
        Column("subject", 13, names_from="subjects"),
        Column("teachers", 15, names_from="teachers"),
        Column("rooms", 11, names_from="rooms"),
        Column("old_subjects", 13, names_from="subjects"),
        Column("old_teachers", 15, names_from="teachers"),
        Column("absent", 13, names_from="teachers"),
        Column("absent_day", 13),
        Column("from_day", 13),
        Column("from_period", 8),
        Column("looks_in", 11, names_from="teachers"),
        Column("lesson", 11, names_from="subjects"),
        Column("counts_toward", 13, names_from="subjects", choices="event_subject"),
        Column("second_subject", 13, names_from="subjects"),
        Column("second_teachers", 13, names_from="teachers"),
        Column("second_rooms", 13, names_from="rooms"),
        Column("second_counts_toward", 13, names_from="subjects", choices="event_subject"),
    ),
    required=False,
    since=2,
    starts_hidden=True,
)
SETTINGS = Table("settings", (Column("name", 28, required=True), Column("value", 24, required=True)), required=False)

TABLES = {
    table.key: table
    for table in (
        CLASSES,
        TEACHERS,
        ROOMS,
        SUBJECTS,
        LESSONS,
        STAFFING,
        RULES,
        PUPILS,
        STAND_INS,
        MODULES,
        SWIMMING,
        CALENDAR,
        BELLS,
        ABSENCES,
        CHANGES,
        TARGETS,
        SETTINGS,
    )
}
HIDDEN_TABLES = tuple(key for key, table in TABLES.items() if table.starts_hidden)

# The rows of the settings sheet, worded by `setting.<key>.name`, `.help` and `.default`.
SETTING_KEYS = (
    "school_name",
    "school_year",
    "morning_periods",
    "period_minutes",
    "double_starts",
    "long_starts",
    "breaks",
    "meetings_in_school_day",
    "meetings_by_grade",
    "meetings_in_loads",
    "lunch_ends_run",
    "cover_first",
    "pupils_in_handout",
    "hiragana_grades",
    "reluctance_weight",
    "time_limit",
    "seed",
    "own_days",
    "day_names",
    "period_names",
)

# A row as typed, keyed by column key; a day column by its day (`月`), a slot column by its label (`月1`), and a column
# that is not ours by its heading. A settings row has the setting's key as its `name`.
Record = dict[str, Value]
Records = dict[str, list[Record]]  # by table key
RowTexts = dict[str, str]  # by column key, without the empty cells


class RowEdit(NamedTuple):
    """A row is known by its texts, since a table may be sorted. One that is added has none before."""

    table: str
    before: RowTexts
    after: RowTexts
