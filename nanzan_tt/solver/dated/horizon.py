"""The periods in reach as numbered resources, and the places to which each lesson could move."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from datetime import date
from functools import cache
from typing import NamedTuple

from nanzan_tt.checker.dated import weekly_musts
from nanzan_tt.rules.together import SameTime
from nanzan_tt.rules.when import OnlyAt, StartsAt
from nanzan_tt.school import Lesson, School
from nanzan_tt.school.bookings import Bookings, Trouble, minds_pupils, places_in
from nanzan_tt.school.changes import Change, Contents, DatedCell, DatedSlot
from nanzan_tt.school.dated_lessons import STAFFED, Block, DatedLesson, Role, blocks_of
from nanzan_tt.school.dated_week import IN_SCHOOL, slot_of
from nanzan_tt.solver.dated.draft import Draft
from nanzan_tt.solver.dated.musts import allows
from nanzan_tt.solver.dated.rooms import room_variants

# How much is taken of each resource: a class in a period, or a teacher or room in half of one.
Needs = tuple[tuple[int, int], ...]


@dataclass(eq=False, slots=True)
class Placement:
    block: Block
    start: int  # an index of `Horizon.slots`
    contents: tuple[Contents, ...]  # for each period
    needs: Needs


class _Shape(NamedTuple):
    """A block in one choice of rooms."""

    contents: tuple[Contents, ...]
    needs: Needs  # if it began in the first period
    starts: dict[int, None]  # those that nothing fixed is in the way of
    pushing: dict[int, frozenset[DatedLesson]]  # for those of them that have been asked about


class Horizon:
    def __init__(self, draft: Draft, troubles: list[Trouble], displaced: list[Block]) -> None:
        self.draft = draft
        self.troubles = {trouble.lesson: trouble for trouble in troubles}
        self.displaced = displaced
        self._days = {day: draft.on(day) for day in draft.days}
        self.slots = [DatedSlot(day, x) for day, own in self._days.items() for x in range(1, own.school.periods + 1)]
        self.index = {slot: index for index, slot in enumerate(self.slots)}
        self.free: list[int] = []  # of each resource, after all that cannot move
        self.holders: dict[int, list[tuple[DatedLesson, int]]] = {}  # those that can
        self.block_of: dict[DatedLesson, Block] = {}
        self.holds: dict[DatedLesson, Needs] = {}
        self.fixed: list[Block] = []
        self._firsts: dict[tuple[str, str], int] = {}
        self._shapes: dict[object, list[_Shape]] = {}
        self._placements: dict[tuple[Block, int], list[Placement]] = {}
        self._shapes_of = cache(self._find_shapes)
        self._starts_with_room = cache(self._find_starts_with_room)
        self._starts_in_a_day = cache(self._find_starts_in_a_day)
        self.starts = cache(self._find_starts)
        self._time_rules = cache(_time_rules)
        self._tied_lessons = cache(_tied_lessons)
        for day in self._days.values():
            self._add(day)
        self.movable = list(dict.fromkeys(self.block_of.values()))

    def is_tied(self, block: Block) -> bool:
        return block[0].lesson in self._tied_lessons(self._days[block[0].slot.day].school)

    def slots_of(self, placement: Placement) -> list[DatedSlot]:
        return self.slots[placement.start : placement.start + len(placement.block)]

    def kept(self, lesson: DatedLesson) -> Contents:
        trouble = self._days[lesson.slot.day].troubles.get(lesson)
        return trouble.kept if trouble else lesson.contents

    def class_key(self, name: str, index: int) -> int:
        return self._first("class", name) + 2 * index

    def teacher_keys(self, name: str, slot: DatedSlot) -> list[int]:
        return [self._first("teacher", name) + 2 * self.index[slot] + half for half in (0, 1)]

    def is_empty(self, name: str, index: int) -> bool:
        key = self.class_key(name, index)
        return self.free[key] > 0 and key not in self.holders

    def placements(self, block: Block) -> list[Placement]:
        return [placement for start in self.starts(block) for placement in self.placements_at(block, start)]

    def placements_at(self, block: Block, start: int) -> list[Placement]:
        """One for each choice of rooms. A search looks at few of a block's starts, so they are made when asked for."""
        if (found := self._placements.get((block, start))) is None:
            found = self._placements[block, start] = [
                Placement(block, start, x.contents, tuple([(key + 2 * start, amount) for key, amount in x.needs]))
                for x in self._shapes_of(block)
                if start in x.starts
            ]
        return found

    def pushed_out(self, block: Block, start: int) -> list[frozenset[DatedLesson]]:
        """For each of `placements_at`, a period of each block that would have to leave whatever else does."""
        found = []
        for shape in self._shapes_of(block):
            if start in shape.starts:
                if start not in shape.pushing:
                    pushed = {
                        self.block_of[holder]: holder
                        for key, amount in shape.needs
                        for holder, held in self.holders.get(key + 2 * start, ())
                        if amount + held > self.free[key + 2 * start]
                    }
                    shape.pushing[start] = frozenset(pushed.values())
                found.append(shape.pushing[start])
        return found

    def _find_starts(self, block: Block) -> dict[int, None]:
        return {start: None for shape in self._shapes_of(block) for start in shape.starts}

    def _find_shapes(self, block: Block) -> list[_Shape]:
        school, first = self._days[block[0].slot.day].school, block[0]
        whole = [self.draft.whole_contents(x.cells[0]) if x in self.block_of else x.contents for x in block]
        if (kind := (first.lesson, first.classes, *whole)) not in self._shapes:
            self._shapes[kind] = []
            for contents in zip(*(room_variants(school, first.lesson, each) for each in whole), strict=False):
                needs = tuple(need for step, each in enumerate(contents) for need in self._needs(first, each, step))
                starts = self._starts_in_a_day(len(block)).intersection(*map(self._starts_with_room, needs))
                fitting = dict.fromkeys(self._fitting(block, sorted(starts)))
                self._shapes[kind].append(_Shape(contents, needs, fitting, {}))
        shapes, home = self._shapes[kind], self.index[first.slot]
        if not shapes or any(x in self.troubles for x in block):
            return shapes
        return [shapes[0]._replace(starts={x: None for x in shapes[0].starts if x != home}), *shapes[1:]]

    def _find_starts_with_room(self, need: tuple[int, int]) -> set[int]:
        key, amount = need
        return {start for start, free in enumerate(self.free[key : key + 2 * len(self.slots) : 2]) if free >= amount}

    def _find_starts_in_a_day(self, length: int) -> set[int]:
        ends = enumerate(zip(self.slots, self.slots[length - 1 :], strict=False))
        whole = ((start, first) for start, (first, last) in ends if first.day == last.day)
        return {start for start, first in whole if self._days[first.day].school.may_start(first.period, length)}

    def _fitting(self, block: Block, starts: Iterable[int]) -> Iterator[int]:
        first, home = block[0], self._days[block[0].slot.day].school
        rules = [rule for rule in self._time_rules(home) if first.lesson in rule.lessons]
        for start in starts:
            day = self._days[self.slots[start].day]
            if rules or first.role is Role.PUPIL:
                slots, teachers = self.slots[start : start + len(block)], first.teachers * (first.role is Role.PUPIL)
                is_away = any(day.away(name, x.period) for name in teachers for x in slots)
                if is_away or not all(allows(x, list(map(slot_of, slots))) for x in rules):
                    continue
            if day.school is home or _has_lesson(day.school, first):
                yield start

    def _add(self, day: Bookings) -> None:
        for block in blocks_of(day.school, day.lessons):
            is_troubled = any(x in self.troubles for x in block)
            if all(self._may_move(x, is_troubled) for x in block):
                self.block_of |= dict.fromkeys(block, block)
            elif is_troubled:
                self.block_of |= {x: (x,) for x in block if x in self.troubles and self._may_move(x, True)}
                self.fixed += [(x,) for x in block if x not in self.block_of and x.role in IN_SCHOOL]
            elif block[0].role in IN_SCHOOL:
                self.fixed.append(block)
            for lesson in block:
                needs = self.holds[lesson] = tuple(self._needs(lesson, self.kept(lesson), self.index[lesson.slot]))
                for key, amount in needs:
                    if lesson in self.block_of:
                        self.holders.setdefault(key, []).append((lesson, amount))
                    else:
                        self.free[key] -= amount

    def _may_move(self, lesson: DatedLesson, is_troubled: bool) -> bool:
        """Swimming does not, which is no subject of the school's. A balanced period has no place to go back to."""
        if lesson.role not in (Role.LESSON, Role.PUPIL) or lesson.change in (Change.TYPED, Change.BALANCED, *STAFFED):
            return False
        if lesson.lesson is None or lesson.lesson.subject not in self._days[lesson.slot.day].school.subjects:
            return False
        return is_troubled or lesson.change is not Change.MOVED or not self.draft.is_announced(lesson)

    def _needs(self, lesson: DatedLesson, contents: Contents, index: int) -> Iterator[tuple[int, int]]:
        """When a support class's teacher has pupils follows from the moves, so the rules see to that."""
        day = self._days[lesson.slot.day]
        for name in () if lesson.role is Role.CARE else lesson.classes:
            yield self.class_key(name, index), 1
        for content in contents:
            names = (x for x in content.teachers if lesson.change in STAFFED or not minds_pupils(x, lesson))
            taken = [(self._first("teacher", name), 1) for name in names]
            taken += [(self._first("room", x), places_in(room, lesson)) for x in content.rooms if (room := day.room(x))]
            for half in (0, 1) if content.half is None else (content.half - 1,):
                yield from ((first + 2 * index + half, amount) for first, amount in taken)

    def _first(self, kind: str, name: str) -> int:
        if (first := self._firsts.get((kind, name))) is None:
            first = self._firsts[kind, name] = len(self.free)
            room_in: Callable[[str, date, int], int]
            room_in = {"class": self._in_class, "teacher": self._of_teacher, "room": self._in_room}[kind]
            self.free += [amount for slot in self.slots for amount in [room_in(name, *slot)] * 2]
        return first

    def _in_class(self, name: str, day: date, period: int) -> int:
        """A period that was emptied by hand stays empty. A support class's lesson needs all its pupils."""
        held, cell = self.draft.year.timetabled(day), DatedCell(day, period, name)
        partners = (
            held.get(cell._replace(class_name=x.partner)) for x in self._days[day].school.pupils_of_class.get(name, ())
        )
        is_open = cell in held and all(x and x.change is not Change.EVENT for x in partners)
        return is_open and self.draft.may_change(cell)

    def _of_teacher(self, name: str, day: date, period: int) -> int:
        return not self._days[day].away(name, period)

    def _in_room(self, name: str, day: date, period: int) -> int:
        room = self._days[day].room(name)
        return room.capacity if room and not self._days[day].is_closed(name, period) else 0


def _has_lesson(school: School, dated: DatedLesson) -> bool:
    """Whether another adopted timetable still has it, with the same teachers."""
    own = dated.lesson
    lessons = school.lessons_of_class.get(dated.classes[0], ())
    return any(own and (x.classes, x.subject, x.teachers) == (own.classes, own.subject, own.teachers) for x in lessons)


def _time_rules(school: School) -> list[OnlyAt | StartsAt]:
    return [rule for rule in weekly_musts(school) if isinstance(rule, OnlyAt | StartsAt)]


def _tied_lessons(school: School) -> set[Lesson]:
    """Those that must start with others."""
    rules = (rule for rule in weekly_musts(school) if isinstance(rule, SameTime))
    return {lesson for rule in rules for group in rule.groups() for lesson in group}
