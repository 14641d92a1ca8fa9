"""The school's calendar, and the school year, which runs from April to March."""

from dataclasses import field
from datetime import date, time, timedelta

from nanzan_tt.frozen import frozen
from nanzan_tt.messages import Message
from nanzan_tt.school.entities import FromSheet
from nanzan_tt.school.report import Line
from nanzan_tt.school.time import Slot

FIRST_MONTH = 4
SCHOOL_EVENTS = "学校行事"  # what an event counts toward unless its row says


@frozen
class Event(FromSheet):
    """A row of the calendar sheet. No classes or no slots means all."""

    kind: str  # one of `inputs.choices.CALENDAR_KINDS`
    name: str
    first: date
    last: date
    classes: tuple[str, ...] = ()
    slots: frozenset[Slot] = frozenset()
    borrowed: tuple[tuple[int, Slot], ...] = ()  # each period, with the slot whose lessons it holds
    counts_toward: str = ""  # of an event: one of the school's subjects, a standard one, or any other word
    teachers: tuple[str, ...] = ()  # of an event: those who are with it, whatever they would have taught

    @property
    def is_total(self) -> bool:
        return not self.classes and not self.slots


@frozen
class Module(FromSheet):
    """A short lesson outside the grid."""

    classes: tuple[str, ...]
    subject: str
    minutes: int
    days: tuple[str, ...]
    span: tuple[date, date] | None = None  # None is all year


@frozen
class Bell(FromSheet):
    period: int
    starts: time
    ends: time
    leaving: time | None = None  # when a class goes home whose day ends with this period


@frozen
class Absence(FromSheet):
    teacher: str
    first: date
    last: date
    slots: frozenset[Slot] = frozenset()  # none means all day
    reason: str = ""


@frozen
class Target(FromSheet):
    """A row of the targets sheet."""

    classes: tuple[str, ...]
    subject: str  # as an event's `counts_toward`
    periods: float | None  # of the year; None leaves the default
    standard: float | None = None  # as the row shows it, for reference only


@frozen
class Calendar:
    """All that is dated. The standard timetable does without it."""

    year: int  # that of its April
    events: tuple[Event, ...]
    terms_assumed: bool = False
    reading_remarks: tuple[Line, ...] = ()
    modules: tuple[Module, ...] = ()
    bells: dict[str, tuple[Bell, ...]] = field(default_factory=dict)  # by pattern; the first is the usual one
    absences: tuple[Absence, ...] = ()
    targets: tuple[Target, ...] = ()  # of two, the later holds

    def on(self, day: date, kind: str) -> list[Event]:
        return [event for event in self.events if event.kind == kind and event.first <= day <= event.last]


def school_year_of(day: date) -> int:
    return day.year - (day.month < FIRST_MONTH)


def monday_of(day: date) -> date:
    return day - timedelta(day.weekday())


def dates_between(first: date, last: date, step: int = 1) -> list[date]:
    """With both ends."""
    return [first + timedelta(offset) for offset in range(0, (last - first).days + 1, step)]


def ends_of(school_year: int) -> tuple[date, date]:
    return date(school_year, FIRST_MONTH, 1), date(school_year + 1, FIRST_MONTH - 1, 31)


def full_date(day: date) -> Message:
    return Message("hours.full_date", year=day.year, month=day.month, day=day.day)


def short_date(day: date) -> Message:
    return Message("hours.short_date", month=day.month, day=day.day)
