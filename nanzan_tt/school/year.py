"""From the calendar to the weeks of the year: which days have school, and which timetable each week follows."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date

from nanzan_tt.messages import Language
from nanzan_tt.school.calendar import Calendar, Event, Module, dates_between, ends_of, monday_of
from nanzan_tt.school.school import School
from nanzan_tt.school.time import WEEKDAYS, Slot
from nanzan_tt.school.timetable import PLAIN_WEEKS, SWIM_WEEK_OF, Cell, GridId, Taught
from nanzan_tt.school.weeks import SWIMMING


@dataclass(frozen=True)
class SchoolDay:
    """Two are equal if the same is taught on them, whatever their dates."""

    day: date = field(compare=False)
    slots: tuple[Slot, ...]  # of the timetable that it follows
    lost: frozenset[Cell]
    events: tuple[Event, ...] = ()  # the events and borrowed periods that fall in its slots
    modules: tuple[Module, ...] = ()


@dataclass(frozen=True)
class SchoolWeek:
    monday: date
    days: tuple[SchoolDay, ...]
    grid: GridId | None  # None in a week without school


def national_holidays(school_year: int, language: Language) -> dict[date, str]:
    import holidays  # slow, and a check of an ordinary calendar does without

    years = (school_year, school_year + 1)
    return dict(holidays.country_holidays("JP", years=years, language="ja" if language == "ja" else "en_US"))


def lay_out_year(school: School, taught: Sequence[Taught], calendar: Calendar) -> list[SchoolWeek]:
    """Every week from the first school day to the last."""
    days_of: dict[date, list[SchoolDay]] = {}
    for school_day in school_days(school, calendar):
        days_of.setdefault(monday_of(school_day.day), []).append(school_day)
    if not days_of:
        return []
    grids = dict(zip(days_of, _alternate(list(days_of), calendar), strict=True))
    made = {row.grid for row in taught}
    pool_slots = {(row.grid, row.cell.slot) for row in taught if row.lesson.subject == SWIMMING}
    for monday, days in days_of.items():
        swim_week = SWIM_WEEK_OF[grids[monday]]
        pool_days = [day.day for day in days if any((swim_week, slot) in pool_slots for slot in day.slots)]
        # A swimming week moves lessons between its days, so it applies whole or not at all.
        if (
            swim_week in made
            and any(calendar.on(day.day, "swimming") for day in days)
            and all(calendar.on(day, "swimming") for day in pool_days)
        ):
            grids[monday] = swim_week
    return [
        SchoolWeek(monday, tuple(days_of.get(monday, ())), grids.get(monday))
        for monday in dates_between(min(days_of), max(days_of), step=7)
    ]


def school_days(school: School, calendar: Calendar) -> Iterator[SchoolDay]:
    closed = national_holidays(calendar.year, "ja")
    changes = [event for event in calendar.events if event.kind in ("event", "borrowed")]
    for day in dates_between(*ends_of(calendar.year)):
        weekday = WEEKDAYS[day.weekday()]
        slots = school.slots_by_day.get(weekday, ())
        # A run of open days leaves out the weekends; a single one is meant whatever its weekday.
        openings = [event for event in calendar.on(day, "open") if slots or event.first == event.last]
        closures = calendar.on(day, "closed")
        if openings:
            if named := openings[-1].slots:
                one_day = len({slot.day for slot in named}) == 1
                slots = tuple(school.in_order(slot for slot in named if one_day or slot.day == weekday))
        elif not slots or day in closed or not calendar.on(day, "term") or any(event.is_total for event in closures):
            continue
        lost = frozenset(
            Cell(name, slot)
            for event in (*calendar.on(day, "lost"), *(event for event in closures if not event.is_total))
            for name in event.classes or school.classes
            for slot in slots
            if not event.slots or slot in event.slots
        )
        events = tuple(
            event
            for event in changes
            if event.first <= day <= event.last and not (event.slots and event.slots.isdisjoint(slots))
        )
        modules = tuple(
            module
            for module in calendar.modules
            if slots and slots[0].day in module.days and (not module.span or module.span[0] <= day <= module.span[1])
        )
        yield SchoolDay(day, slots, lost, events, modules)


def _alternate(mondays: Sequence[date], calendar: Calendar) -> list[GridId]:
    """A week A that has no school passes its turn to the next week that has."""
    named = [monday_of(event.first) for event in calendar.events if event.kind == "week_a"]
    restarts = sorted(sum(monday < start for monday in mondays) for start in named) or [0]
    return [
        PLAIN_WEEKS[(index - max((start for start in restarts if start <= index), default=restarts[0])) % 2]
        for index in range(len(mondays))
    ]
