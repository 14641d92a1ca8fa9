"""Each date's lessons: from the timetable adopted for it, its week, the calendar, and last the recorded changes."""

from bisect import bisect_right
from collections.abc import Callable, Iterator, Sequence
from copy import copy
from datetime import date
from functools import cache
from itertools import product
from typing import Any, NamedTuple, TypeVar

from nanzan_tt.school.adopted import Adoption, WeeklyPattern
from nanzan_tt.school.calendar import Absence, Calendar, Event, Module, dates_between, ends_of
from nanzan_tt.school.changes import Change, Content, Contents, DatedCell, Log, Outline, Recorded
from nanzan_tt.school.grouping import grouped
from nanzan_tt.school.school import School
from nanzan_tt.school.time import WEEKDAYS, Slot
from nanzan_tt.school.timetable import Cell, GridId
from nanzan_tt.school.year import SchoolDay, lay_out_year


class Held(NamedTuple):
    contents: Contents
    change: Change = Change.NONE


Periods = dict[DatedCell, Held]
T = TypeVar("T")


class DayPlan(NamedTuple):
    """What a school day follows."""

    pattern: WeeklyPattern
    grid: GridId
    school_day: SchoolDay

    def source_of(self, cell: DatedCell) -> Cell | None:
        """The cell of the week's timetable that it holds, or would hold but for an event or a closure."""
        slot = next((slot for slot in self.school_day.slots if slot.period == cell.period), None)
        if slot and self.school_day.events:
            slot = _borrowed(self.events_of(cell.class_name)).get(cell.period, slot)
        return slot and Cell(cell.class_name, slot)

    def events_of(self, class_name: str) -> list[Event]:
        follows = self.leader_of(class_name)
        return [event for event in self.school_day.events if not event.classes or follows in event.classes]

    def leader_of(self, class_name: str) -> str:
        """A pupil's own lessons go where the partner class goes."""
        return next((x.partner for x in self.pattern.school.pupils if x.name == class_name), class_name)


class DatedYear:
    def __init__(self, school: School, calendar: Calendar, adoptions: Sequence[Adoption], log: Log) -> None:
        """`school` is as the sheets now have it. The adoptions are in order, and the first reaches back to April."""
        self.school, self.calendar, self.adoptions, self.log = school, calendar, adoptions, log
        self._patterns = [cache(adoption.pattern) for adoption in adoptions]
        self._firsts = [adoption.first for adoption in adoptions]
        self._plans: dict[int, dict[date, DayPlan]] = {}
        self._timetabled: dict[date, Periods] = {}
        # Most days are like many others, but for their dates.
        self._alike: dict[DayPlan, dict[tuple[int, str], Held]] = {}
        self._undated: dict[date, dict[tuple[int, str], Held]] = {}
        self._of_records: dict[tuple[object, DatedCell], tuple[Recorded, Any]] = {}
        self._absences: dict[date, dict[str, list[Absence]]] = {}
        self._crossed_out: dict[tuple[int, int], set[tuple[str, int]]] = {}

    def with_log(self, log: Log) -> "DatedYear":
        other = copy(self)
        other.log = log
        return other

    def pattern_on(self, day: date) -> WeeklyPattern:
        return self._patterns[self._adoption_on(day)]()

    def plan_of(self, day: date) -> DayPlan | None:
        """None if there is no school."""
        index = self._adoption_on(day)
        if index not in self._plans:
            pattern = self._patterns[index]()
            self._plans[index] = {
                school_day.day: DayPlan(pattern, week.grid, school_day)
                for week in lay_out_year(pattern.school, pattern.taught, self.calendar)
                for school_day in week.days
                if week.grid
            }
        return self._plans[index].get(day)

    def school_days(self, first: date, last: date) -> list[date]:
        return [day for day in dates_between(first, last) if self.plan_of(day)]

    def alike_days(self) -> dict[date, date]:
        """Each school day in order, with the first on which every class, teacher and room has the same."""
        changed = {cell.day for cell in self.log.changes} | {duty.day for duty in self.log.duties}
        first: dict[object, date] = {}

        def kind_of(day: date) -> object:
            # Who is in the room also follows from the absences, and from the × of the real weekday.
            absences = frozenset((x.teacher, x.slots) for own in self._absences_on(day).values() for x in own)
            return day if day in changed else (self.plan_of(day), day.weekday(), absences)

        return {day: first.setdefault(kind_of(day), day) for day in self.school_days(*ends_of(self.calendar.year))}

    def timetabled(self, day: date) -> Periods:
        """Before any recorded change or absence. It has every period that is held, the empty ones too.

        Meetings and pupils' own lessons have columns like classes.
        """
        if day not in self._timetabled:
            self._timetabled[day] = {DatedCell(day, *at): held for at, held in self._without_date(day).items()}
        return self._timetabled[day]

    def timetabled_at(self, cell: DatedCell) -> Held | None:
        """Quicker, for one cell of each of many dates."""
        return self._without_date(cell.day).get(cell[1:])

    def _without_date(self, day: date) -> dict[tuple[int, str], Held]:
        if day not in self._undated:
            plan = self.plan_of(day)
            if plan and plan not in self._alike:
                periods = _with_homeroom_teachers(plan, dict(_timetabled(plan)))
                self._alike[plan] = {cell[1:]: held for cell, held in periods.items()}
            self._undated[day] = self._alike[plan] if plan else {}
        return self._undated[day]

    def periods(self, day: date) -> Periods:
        """As they are taught. One who cannot come is left out if another stays, and else stands until planned for."""
        found = dict(self.timetabled(day))
        plan = self.plan_of(day)
        if plan:
            cells = product([day], [slot.period for slot in plan.school_day.slots], plan.pattern.school.classes)
            for cell in map(DatedCell._make, filter(self.log.changes.__contains__, cells)):
                if recorded := self.in_force(cell):
                    found[cell] = Held(recorded.contents, recorded.change)
        events = ((cell, x) for cell, held in found.items() for x in held.contents if x.event_toward)
        at_events = {(name, cell.period) for cell, event in events for name in event.teachers}
        for cell in {cell for cell, held in found.items() for x in held.contents if len(x.teachers) > 1}:
            contents, change = found[cell]
            elsewhere = None if change is Change.TYPED or contents[0].event_toward else at_events
            found[cell] = Held(tuple(self._with_those_present(x, cell, elsewhere) for x in contents), change)
        return found

    def in_force(self, cell: DatedCell) -> Recorded | None:
        """A closure ends any change. The program's own also lapse under a new event or timetable."""
        return self.of_record(cell, _if_standing)

    def of_record(self, cell: DatedCell, work: Callable[["DatedYear", DatedCell, Recorded], T]) -> T | None:
        """Worked out once for the cell's record, if it has one. `work` may look at no other row of the log."""
        if (recorded := self.log.changes.get(cell)) is None:
            return None
        known: tuple[Recorded, T] | None = self._of_records.get((work, cell))
        if known is None or known[0] is not recorded:
            known = self._of_records[work, cell] = recorded, work(self, cell, recorded)
        return known[1]

    def may_hold(self, cell: DatedCell) -> bool:
        """Whether the class is at school that day and the period not lost. It may lie past the class's usual day."""
        plan = self.plan_of(cell.day)
        if plan is None or cell.class_name not in plan.pattern.school.classes:
            return False
        slots, lost = [slot for slot in plan.school_day.slots if slot.period == cell.period], plan.school_day.lost
        return any(Cell(cell.class_name, slot) not in lost for slot in slots) if lost else bool(slots)

    def modules(self, day: date, periods: Periods) -> Iterator[tuple[str, Module]]:
        """Each with a class. A day without a period of the class's own, such as an outing, has none."""
        plan = self.plan_of(day)
        if plan and plan.school_day.modules:
            in_class = {x.class_name for x, held in periods.items() if not any(y.event_toward for y in held.contents)}
            for module in plan.school_day.modules:
                yield from ((name, module) for name in module.classes if name in in_class)

    def absent_on(self, day: date) -> list[str]:
        """For any part of it."""
        return list(self._absences_on(day))

    def absences_of(self, teacher: str, day: date) -> list[Absence]:
        return self._absences_on(day).get(teacher, [])

    def is_absent(self, teacher: str, day: date, period: int) -> bool:
        own = self._absences_on(day).get(teacher)
        return own is not None and any(not x.slots or period in self._periods_of(x, day) for x in own)

    def crossed_out(self, day: date) -> set[tuple[str, int]]:
        """At a × of the real weekday or replaced by a stand-in, in the adopted timetable's school or in today's."""
        if (key := (self._adoption_on(day), day.weekday())) not in self._crossed_out:
            self._crossed_out[key] = {
                (name, slot.period)
                for school in (self.pattern_on(day).school, self.school)
                for name in school.teachers
                for slot in school.times_away(name)
                if slot.day == WEEKDAYS[day.weekday()]
            }
        return self._crossed_out[key]

    def _absences_on(self, day: date) -> dict[str, list[Absence]]:
        if day not in self._absences:
            own = (x for x in self.calendar.absences if x.first <= day <= x.last)
            self._absences[day] = grouped((x.teacher, x) for x in own if not x.slots or self._periods_of(x, day))
        return self._absences[day]

    def _periods_of(self, absence: Absence, day: date) -> set[int]:
        """Its times go by the real weekday, or on a day that the week lacks by the one whose timetable it follows."""
        weekday = WEEKDAYS[day.weekday()]
        if weekday not in self.school.days and (plan := self.plan_of(day)) and plan.school_day.slots:
            weekday = plan.school_day.slots[0].day
        return {slot.period for slot in absence.slots if slot.day == weekday}

    def _with_those_present(self, content: Content, cell: DatedCell, at_events: set[tuple[str, int]] | None) -> Content:
        """Without `at_events` somebody named them for this very date, so only an absence takes them out."""
        day, period = cell.slot
        present = [name for name in content.teachers if not self.is_absent(name, day, period)]
        if at_events is not None:
            present = [x for x in present if (x, period) not in at_events and (x, period) not in self.crossed_out(day)]
        return content._replace(teachers=tuple(present)) if present else content

    def _adoption_on(self, day: date) -> int:
        return bisect_right(self._firsts, day, lo=1) - 1


def _if_standing(year: DatedYear, cell: DatedCell, recorded: Recorded) -> Recorded | None:
    held = year.timetabled_at(cell)
    stands = recorded.change is Change.TYPED or (held and Outline.of(held.contents) == recorded.replaces)
    return recorded if stands and year.may_hold(cell) else None


def _timetabled(plan: DayPlan) -> Iterator[tuple[DatedCell, Held]]:
    """A period that is lost holds no event."""
    school, day = plan.pattern.school, plan.school_day
    for name, school_class in school.classes.items():
        follows, own = plan.leader_of(name), plan.events_of(name)
        borrowed = _borrowed(own)
        activities = [event for event in reversed(own) if event.kind == "event"]
        for slot in day.slots:
            source, cell = borrowed.get(slot.period, slot), DatedCell(day.day, slot.period, name)
            if source not in school_class.slots or (day.lost and Cell(follows, slot) in day.lost):
                continue
            activity = next((event for event in activities if not event.slots or slot in event.slots), None)
            if activity is None:
                contents = plan.pattern.contents.get((plan.grid, Cell(name, source)), ())
                yield cell, Held(contents, Change.NONE if source == slot else Change.BORROWED)
            elif not school_class.is_staff_meeting and not school_class.is_pupil:
                yield cell, Held((_content_of(activity),), Change.EVENT)


def _borrowed(events: Sequence[Event]) -> dict[int, Slot]:
    return {period: source for event in events for period, source in event.borrowed}


def _content_of(event: Event) -> Content:
    name = event.name or event.counts_toward
    return Content(name, name, event.teachers, event_toward=event.counts_toward)


def _with_homeroom_teachers(plan: DayPlan, periods: Periods) -> Periods:
    """At an event that names no teachers, each class has its homeroom teacher, unless another class has them then."""
    at_events = [x for x, held in periods.items() if held.change is Change.EVENT and not held.contents[0].teachers]
    if at_events:
        busy = {(name, x.period) for x, held in periods.items() for each in held.contents for name in each.teachers}
        for cell in at_events:
            homeroom = plan.pattern.school.classes[cell.class_name].homeroom
            if homeroom and (homeroom, cell.period) not in busy:
                busy.add((homeroom, cell.period))
                periods[cell] = Held((periods[cell].contents[0]._replace(teachers=(homeroom,)),), Change.EVENT)
    return periods
