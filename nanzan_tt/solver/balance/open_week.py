"""A week that may still change: its periods that could be given up, and the replacements made in it so far."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cache, cached_property
from itertools import product
from typing import TypeVar

from nanzan_tt.school import RuleRow, School
from nanzan_tt.school.bookings import Bookings, Hindrance
from nanzan_tt.school.changes import Change, DatedCell, DatedSlot
from nanzan_tt.school.dated_lessons import DatedLesson, Role
from nanzan_tt.school.dated_week import IN_SCHOOL, slot_of
from nanzan_tt.school.grouping import grouped
from nanzan_tt.solver.balance.alike import AlikeDays, Needs, Resource
from nanzan_tt.solver.balance.ledger import Gains, Ledger
from nanzan_tt.solver.balance.offers import Obstacle, Offer
from nanzan_tt.solver.balance.teacher_loads import TeacherLoads
from nanzan_tt.solver.balance.week_musts import Judgement, Misses, Scope, is_about, judged, misses_in_scope

K = TypeVar("K")
V = TypeVar("V", int, float)


@dataclass(frozen=True, eq=False)
class Replacement:
    """The new lessons take just the cells of the old ones, so that no joint lesson is parted."""

    week: "OpenWeek"
    old: tuple[DatedLesson, ...]  # one without contents is an empty period
    new: tuple[DatedLesson, ...]
    offers: tuple[Offer, ...] = ()

    @cached_property
    def cells(self) -> tuple[DatedCell, ...]:
        return tuple(cell for lesson in self.new for cell in lesson.cells)

    @cached_property
    def gains(self) -> Gains:
        found: Gains = {}
        for sign, lessons in ((1, self.new), (-1, self.old)):
            for lesson in lessons:
                _add(found, self.week.hours_of(lesson), sign)
        return found

    @cached_property
    def needs(self) -> dict[DatedSlot, Needs]:
        """Less what it frees."""
        found: dict[DatedSlot, Needs] = {}
        for sign, lessons in ((1, self.new), (-1, self.old)):
            for lesson in lessons:
                _add(found.setdefault(lesson.slot, {}), self.week.needs_of(lesson), sign)
        return found

    @cached_property
    def likeness(self) -> object:
        """Equal for the same replacement in another week."""
        return tuple((slot_of(x.slot), x.classes, x.contents) for x in (*self.old, *self.new))


def _add(total: dict[K, V], amounts: dict[K, V], sign: int = 1) -> None:
    """A Counter takes several times as long."""
    for key, amount in amounts.items():
        total[key] = total.get(key, 0) + sign * amount


class OpenWeek:
    def __init__(self, alike: AlikeDays, days: list[date], today: date, ledger: Ledger) -> None:
        """`days` are all its school days."""
        self.year, self.days, self._alike, self._ledger = alike.year, days, alike, ledger
        self.open_days = [day for day in days if day >= today]
        self.made: list[Replacement] = []
        self.changed: set[DatedCell] = set()
        self._made_at: Counter[DatedSlot] = Counter()
        self.hours_of, self.needs_of = cache(self._hours_of), cache(alike.needs_of)
        self._held_at, self.periods_of = cache(self._hold), cache(self._periods_of)
        self._misses, self._in_scope = cache(self._misses_in), cache(self._lessons_in)
        self._booked, self._about = cache(self._booked_before), cache(self._lessons_about)

    @cached_property
    def bookings(self) -> dict[date, Bookings]:
        return {day: self._alike.bookings(day) for day in self.days}

    @cached_property
    def frame(self) -> School:
        return self._alike.frame(self.days)

    @cached_property
    def lessons(self) -> list[DatedLesson]:
        """Before any replacement."""
        return [x for day in self.bookings.values() for x in day.lessons if x.role in IN_SCHOOL]

    @cached_property
    def of_class(self) -> dict[str, list[DatedLesson]]:
        return grouped((name, lesson) for lesson in self.lessons for name in lesson.classes)

    @cached_property
    def _at(self) -> dict[DatedSlot, list[DatedLesson]]:
        return grouped((x.slot, x) for day in self.bookings.values() for x in day.lessons)

    @cached_property
    def _loads(self) -> TeacherLoads:
        return TeacherLoads(self.frame, self.lessons)

    def kind_of(self, slot: DatedSlot) -> object:
        """Equal for two periods in which every class, teacher and room has the same."""
        return slot if self._made_at[slot] else (self._alike.first[slot.day], slot.period)

    def _periods_of(self, name: str) -> dict[DatedSlot, DatedLesson]:
        """Those of a class that could be given up, in order of time."""
        held = {lesson.slot: lesson for lesson in self.of_class.get(name, ())}
        found = {}
        for day in self.open_days:
            school = self.bookings[day].school
            for slot in (DatedSlot(day, period) for period in range(1, school.periods + 1)):
                if slot in held:
                    if self._may_go(school, held[slot]):
                        found[slot] = held[slot]
                elif self._is_empty(DatedCell(*slot, name)):
                    found[slot] = DatedLesson(slot, (name,), (), Change.NONE, Role.LESSON)
        return found

    def _is_empty(self, cell: DatedCell) -> bool:
        held = self.year.timetabled_at(cell)
        return held is not None and not held.contents and cell not in self.year.log.changes

    def _may_go(self, school: School, lesson: DatedLesson) -> bool:
        """Swimming may not, which is no subject of the school's."""
        if lesson.role is not Role.LESSON or lesson.lesson is None or lesson.lesson.subject not in school.subjects:
            return False
        is_recorded = not self.year.log.changes.keys().isdisjoint(lesson.cells)
        return not is_recorded and all(map(self._ledger.may_give, self.hours_of(lesson)))

    def _hold(self, offer: Offer, slot: DatedSlot, is_start: bool) -> list[DatedLesson]:
        return offer.held_at(self.bookings[slot.day], slot, is_start)

    def _hours_of(self, lesson: DatedLesson) -> Gains:
        return self._ledger.hours_in(lesson.slot.day, lesson.classes, lesson.contents)

    def _booked_before(self, slot: DatedSlot) -> Needs:
        """With the lessons that want a teacher or room and cannot have it. Replacements are then added to it."""
        found: Needs = {}
        for lesson in self._at.get(slot, ()):
            _add(found, self._alike.needs_of(lesson))
        return found

    def free(self, slot: DatedSlot, resource: Resource) -> int:
        kind, name, _ = resource
        room = self.bookings[slot.day].room(name) if kind is Hindrance.ROOM_FULL else None
        return (room.capacity if room else 1) - self._booked(slot).get(resource, 0)

    def in_the_way(self, replacement: Replacement) -> Obstacle | None:
        """A teacher or room that it needs and others have."""
        for lesson in replacement.new:
            needs = replacement.needs[lesson.slot]
            for resource in self.needs_of(lesson):
                if needs[resource] > self.free(lesson.slot, resource):
                    return Obstacle(*resource[:2])
        return None

    def class_with(self, teacher: str, slot: DatedSlot) -> str | None:
        """The one that the teacher has then, before any replacement."""
        lessons = self._at.get(slot, ())
        return next((x.classes[0] for x in lessons if teacher in x.teachers and x.role is Role.LESSON), None)

    def replacements(
        self, slots: Sequence[DatedSlot], offers: tuple[Offer, ...], others: Callable[[str], Iterable[Offer]]
    ) -> Iterator[Replacement]:
        """A class that would be left without its joint lesson gets one of its `others`. No period changes twice."""
        classes = [name for offer in offers for name in offer.lesson.classes]
        going = [self.periods_of(name).get(slot) for name in classes for slot in slots]
        if not all(going) or not all(held := [self._held_at(x, y, y == slots[0]) for x in offers for y in slots]):
            return
        old = tuple(dict.fromkeys(filter(None, going)))
        cells, placed = [cell for lesson in old for cell in lesson.cells], set(classes)
        if not self.changed.isdisjoint(cells):
            return
        if left := [cell.class_name for cell in cells if cell.class_name not in placed]:
            taken = {name for each in offers if len(each.parts) == 1 for name in each.teachers}
            freed = {name for lesson in old for name in lesson.teachers}
            for offer in others(left[0]):
                is_apart = placed.isdisjoint(offer.lesson.classes) and taken.isdisjoint(offer.teachers)
                if is_apart and all(name in freed or self._is_free(name, slots[0]) for name in offer.teachers):
                    yield from self.replacements(slots, (*offers, offer), others)
            return
        subjects = {cell: lesson.subjects for lesson in old for cell in lesson.cells}
        if all(subjects[cell] != lesson.subjects for lesson, *_ in held for cell in lesson.cells):
            for new in product(*held):
                yield Replacement(self, old, new, offers)

    def _is_free(self, teacher: str, slot: DatedSlot) -> bool:
        """For any of the period."""
        booked = self._booked(slot)
        return not (booked.get((Hindrance.BUSY, teacher, 1)) and booked.get((Hindrance.BUSY, teacher, 2)))

    def make(self, replacement: Replacement) -> None:
        self.made.append(replacement)
        self.changed.update(replacement.cells)
        for slot, needs in replacement.needs.items():
            _add(self._booked(slot), needs)
        self._made_at.update(x.slot for x in replacement.new)

    def withdraw(self, replacement: Replacement) -> None:
        self.made.remove(replacement)
        self.changed.difference_update(replacement.cells)
        for slot, needs in replacement.needs.items():
            _add(self._booked(slot), needs, -1)
        self._made_at.subtract(x.slot for x in replacement.new)

    def judge(self, replacement: Replacement, beside: Sequence[Replacement]) -> Judgement:
        """The musts that it bears on, with it and those `beside` it, against the week without any."""
        scope = self._alike.scopes(self.days).of([*replacement.old, *replacement.new])
        gone = {x for each in (*beside, replacement) for x in each.old}
        come = [x for each in (*beside, replacement) for x in each.new if x.contents]
        if (first := self._loads.judge(scope.loads, gone, come)).broken:
            return first
        before = self._in_scope(scope)
        after = self._misses(scope, before.difference(gone).union(x for x in come if _is_in(scope, x)))
        found = judged(self._misses(scope, before), after) if any(x.findings for x in after) else Judgement()
        return found._replace(bent=(*found.bent, *first.bent))

    def _lessons_in(self, scope: Scope) -> frozenset[DatedLesson]:
        return frozenset().union(
            *(self.of_class.get(name, ()) for name in scope.classes),
            *(self._loads.lessons_of.get(name, ()) for name in scope.teachers),
            *(self._about(name, row) for name, row in scope.partly),
        )

    def _lessons_about(self, name: str, row: RuleRow) -> list[DatedLesson]:
        return [x for x in self.of_class.get(name, ()) if is_about(row, x)]

    def _misses_in(self, scope: Scope, lessons: frozenset[DatedLesson]) -> Misses:
        return misses_in_scope(self.frame, sorted(lessons, key=lambda x: (x.slot, x.classes)), scope)


def _is_in(scope: Scope, lesson: DatedLesson) -> bool:
    if not (scope.classes.isdisjoint(lesson.classes) and scope.teachers.isdisjoint(lesson.teachers)):
        return True
    return any(name in lesson.classes and is_about(row, lesson) for name, row in scope.partly)
