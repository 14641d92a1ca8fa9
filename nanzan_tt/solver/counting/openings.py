"""When each lesson could be, and which lessons can never be at once, as far as that follows with no search.

A set of slots or of lessons is the bits of an integer, since every search begins with this.
"""

from collections.abc import Collection, Iterable
from enum import IntEnum
from functools import cached_property, reduce
from itertools import product
from operator import and_, or_

from nanzan_tt.rules.base import count_occurrences
from nanzan_tt.rules.order import ComesBefore
from nanzan_tt.rules.together import SameTime
from nanzan_tt.rules.when import EndsDay, OnlyAt, StartsAt
from nanzan_tt.school import Kind, Lesson, School, Slot, Timetable
from nanzan_tt.solver.counting.matching import bits
from nanzan_tt.solver.counting.pools import Pool, musts_of, pools_of


class Depth(IntEnum):
    """What is taken into account. The shallowest count that fails is the easiest to follow."""

    SCHOOL_DAY = 0
    OWN_TIMES = 1  # its teachers, rooms, blocks and the musts on its time
    OTHER_LESSONS = 2  # those that start with it, and those whose place is certain


def union(masks: Iterable[int]) -> int:
    return reduce(or_, masks, 0)


class Openings:
    def __init__(self, school: School, fixed: Timetable, left_out: Collection[Lesson], depth: Depth) -> None:
        self.school = school
        self._bit = {slot: 1 << index for index, slot in enumerate(school.slots)}
        self._masks: dict[frozenset[Slot], int] = {}
        self.week = self.mask(frozenset(school.slots))
        self.days = [self.mask(frozenset(slots)) for slots in school.slots_by_day.values()]
        self._pinned: dict[Lesson, int] = {}
        for cell, entry in fixed.items():
            self._pinned[entry.lesson] = self._pinned.get(entry.lesson, 0) | self._bit.get(cell.slot, 0)
        self.lessons = [x for x in school.lessons if x not in left_out or x in self._pinned]
        self.number = {lesson: number for number, lesson in enumerate(self.lessons)}
        self.periods = {lesson: lesson.periods for lesson in self.lessons if lesson not in left_out}  # of the due ones
        self.pools = pools_of(school)
        self._starts = dict.fromkeys(self.periods, self.week)
        self._narrowed_by = [0] * len(self.lessons)
        self.open = {x: self._at_school(x) for x in self.periods}
        if depth >= Depth.OWN_TIMES:
            self._keep_to_own_times()
        if depth >= Depth.OTHER_LESSONS:
            self._keep_to_the_end_of_the_day()
            self._make_way()
            self._keep_the_order()

    def mask(self, slots: frozenset[Slot]) -> int:
        if slots not in self._masks:
            self._masks[slots] = sum(self._bit.get(slot, 0) for slot in slots)
        return self._masks[slots]

    def slots(self, mask: int) -> list[Slot]:
        return [self.school.slots[index] for index in bits(mask)]

    def slots_of(self, lessons: Iterable[Lesson]) -> int:
        return union(self.open[lesson] for lesson in lessons)

    def set_of(self, lessons: Iterable[Lesson]) -> int:
        return union(1 << self.number[x] for x in lessons if x in self.number)

    def members(self, lessons: int) -> list[Lesson]:
        return [self.lessons[number] for number in bits(lessons)]

    def due(self, lessons: Iterable[Lesson]) -> list[Lesson]:
        return [lesson for lesson in lessons if lesson in self.periods]

    def is_unfinished(self, lesson: Lesson) -> bool:
        return self._pinned.get(lesson, 0).bit_count() < lesson.periods

    def daily_limit(self, lesson: Lesson) -> int:
        """A limit that looks inside alternating lessons does not see their joint name."""
        subject = self.school.subjects[lesson.subject]
        return self.school.periods if subject.by_week and lesson.kind is Kind.ALTERNATING else subject.daily_limit

    def places(self, pool: Pool) -> list[int]:
        return [self.week & ~self.mask(closed) for closed in pool.closed]

    def starts(self, lesson: Lesson, length: int) -> int:
        starts = self._starts[lesson] & self._starts_of_length[length]
        for step in range(length):
            starts &= self.open[lesson] >> step
        return starts

    def behind(self, lessons: Iterable[Lesson]) -> list[Lesson]:
        """These, and every lesson that has had a part in narrowing their times."""
        found, new = 0, self.set_of(lessons)
        while new:
            found |= new
            new = union(self._narrowed_by[x] | self.companions[x] for x in bits(new)) & ~found
        return self.members(found)

    @cached_property
    def companions(self) -> list[int]:
        """For each lesson, itself and those that are on whenever it is."""
        found = [1 << number for number in range(len(self.lessons))]
        for sides in (sides for rule in musts_of(self.school, SameTime) for sides in rule.sides()):
            most = max(count_occurrences(side) for side in sides)
            alone = self.due(side[0] for side in sides if len(side) == 1)
            for lesson in alone:
                leaders = (x for x in alone if len(x.blocks) == most and x.blocks[-1] >= lesson.blocks[0])
                found[self.number[lesson]] |= self.set_of(leaders)
        return [union(found[x] for x in bits(own)) for own in found]

    @cached_property
    def rivals(self) -> list[int]:
        """For each lesson, those that are never on when it is."""
        direct = [0] * len(self.lessons)
        for pool in self.pools:
            by_size: dict[int, int] = {}
            takers = [(self.number[x], size) for x, size in pool.takes.items() if x in self.number]
            for number, size in takers:
                by_size[size] = by_size.get(size, 0) | 1 << number
            for number, size in takers:
                for other, lessons in by_size.items():
                    if size + other > len(pool.closed):
                        direct[number] |= lessons & ~(1 << number)
        found = [union(direct[x] for x in bits(own)) for own in self.companions]
        for number, own in enumerate(self.companions):
            if own != 1 << number:
                for other, rivals in enumerate(found):
                    if rivals & own:
                        found[other] |= 1 << number
        return [rivals & ~own for rivals, own in zip(found, self.companions, strict=True)]

    @cached_property
    def _starts_of_length(self) -> dict[int, int]:
        lengths = {length for lesson in self.periods for length in lesson.blocks}
        return {x: sum(self._bit[slots[0]] for slots in self.school.blocks_of_length(x)) for x in lengths}

    def _at_school(self, lesson: Lesson) -> int:
        school = self.school
        partners = [pupil.partner for name in lesson.classes for pupil in school.pupils_of_class.get(name, ())]
        return reduce(and_, (self.mask(school.classes[name].slots) for name in (*lesson.classes, *partners)))

    def _keep_to_own_times(self) -> None:
        school = self.school
        for lesson in self.periods:
            self.open[lesson] = self.mask(school.usable_slots(lesson))
            for part in lesson.parts:
                if part.room_choice and part.room_weight is None:
                    self.open[lesson] &= union(~self.mask(school.rooms[x].unavailable) for x in part.room_choice)
        for rule in musts_of(school, OnlyAt):
            allowed = self.mask(frozenset(filter(rule.allowed, school.slots)))
            for lesson in self.due(rule.lessons):
                self.open[lesson] &= allowed
        for starting in musts_of(school, StartsAt):
            for lesson in self.due(starting.lessons):
                self._starts[lesson] &= self.mask(starting.row.slots)
        for lesson in self.periods:
            self._narrow(lesson, self.week)

    def _narrow(self, lesson: Lesson, slots: int) -> None:
        self.open[lesson] &= slots
        self.open[lesson] = union(self.starts(lesson, x) << step for x in set(lesson.blocks) for step in range(x))

    def _keep_to_the_end_of_the_day(self) -> None:
        """In a full class, the last lesson of a day is at its last periods."""
        school = self.school
        for lesson in self.due(x for rule in musts_of(school, EndsDay) for x in rule.lessons):
            for name in lesson.classes:
                own, slots = self.due(school.lessons_of_class[name]), self.mask(school.classes[name].slots)
                if sum(x.periods for x in own) >= slots.bit_count():
                    early = (((1 << (slots & day).bit_length()) - 1 >> lesson.blocks[0]) & day for day in self.days)
                    self._narrow(lesson, ~union(early))
                    self._narrowed_by[self.number[lesson]] |= self.set_of(own)

    def _keep_the_order(self) -> None:
        """A lesson that comes after another leaves it the periods and days that it needs, and the other way round."""
        for first, second in (pair for rule in musts_of(self.school, ComesBefore) for pair in rule.pairs()):
            for early, late in product(self.due(first), self.due(second)):
                self._narrow(late, -2 << self._furthest_needed(early, from_the_end=False))
                self._narrow(early, (1 << self._furthest_needed(late, from_the_end=True)) - 1)
                self._narrowed_by[self.number[late]] |= self.set_of([early])
                self._narrowed_by[self.number[early]] |= self.set_of([late])

    def _furthest_needed(self, lesson: Lesson, from_the_end: bool) -> int:
        """The slot that it reaches when it takes all that it can from one end of the week."""
        step, most = -1 if from_the_end else 1, self.daily_limit(lesson) * lesson.blocks[0]
        taken = [x for day in self.days[::step] for x in list(bits(self.open[lesson] & day))[::step][:most]]
        return taken[: lesson.periods][-1] if taken else 0

    def _make_way(self) -> None:
        for lesson, slots in self._pinned.items():
            if lesson in self.periods and not self.is_unfinished(lesson):
                self._narrow(lesson, slots)
        told = [0] * len(self.lessons)
        before = None
        while before != self.open:
            before = self.open.copy()
            for number, lesson in enumerate(self.lessons):
                certain = self._pinned.get(lesson, 0)
                if lesson in self.periods:
                    for other in self.members(self.companions[number] ^ 1 << number):
                        if self.open[lesson] & ~self.open[other]:
                            self._narrow(lesson, self.open[other])
                    if self.open[lesson].bit_count() == self.periods[lesson]:
                        certain |= self.open[lesson]
                if certain != told[number]:
                    told[number] = certain
                    for other in self.due(self.members(self.rivals[number])):
                        if self.open[other] & certain:
                            self._narrow(other, ~certain)
                            self._narrowed_by[self.number[other]] |= 1 << number
