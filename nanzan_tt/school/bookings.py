"""Who and which room is taken in each period of a date, and which lessons cannot be held as they stand."""

from collections.abc import Iterator
from datetime import date
from enum import IntEnum, auto
from functools import cached_property
from itertools import product
from typing import NamedTuple

from nanzan_tt.school.changes import Away, Change, Content, Contents
from nanzan_tt.school.dated_lessons import STAFFED, DatedLesson, Role, lessons_on, moved_to
from nanzan_tt.school.dated_year import DatedYear
from nanzan_tt.school.entities import Room
from nanzan_tt.school.time import WEEKDAYS, Slot


class Hindrance(IntEnum):  # which hashes many times as fast as a plain Enum
    ABSENT = auto()
    CROSSED_OUT = auto()
    BUSY = auto()
    ROOM_CLOSED = auto()
    ROOM_FULL = auto()


class Conflict(NamedTuple):
    hindrance: Hindrance
    name: str  # of the teacher or room
    rivals: tuple[DatedLesson, ...] = ()


class Trouble(NamedTuple):
    lesson: DatedLesson
    kept: Contents  # with the teachers and rooms that it can have
    conflicts: tuple[Conflict, ...]

    @property
    def untaught(self) -> list[int]:
        """The indices of the contents that are left with no teacher."""
        pairs = zip(self.lesson.contents, self.kept, strict=True)
        return [index for index, (had, has) in enumerate(pairs) if had.teachers and not has.teachers]

    @property
    def lacks_room(self) -> bool:
        return any(x.hindrance in (Hindrance.ROOM_CLOSED, Hindrance.ROOM_FULL) for x in self.conflicts)

    @property
    def cause(self) -> Away | None:
        absent = (x.name for x in self.conflicts if x.hindrance is Hindrance.ABSENT)
        return next((Away(name, self.lesson.slot.day) for name in absent), None)


class Booking(NamedTuple):
    lesson: DatedLesson
    half: int | None


_Booked = dict[str, dict[int, list[Booking]]]  # by name and period


class Bookings:
    """Of one date. Where two lessons want one teacher or room, it goes to the one that is harder to change."""

    def __init__(self, year: DatedYear, day: date, alike: "Bookings | None" = None) -> None:
        """It is quicker with those of another date that has just the same."""
        self.year, self.day = year, day
        self.school = year.pattern_on(day).school
        self.lessons: list[DatedLesson] = moved_to(day, alike.lessons) if alike else lessons_on(year, day)
        self._away = dict(self._times_away())

    @cached_property
    def periods(self) -> list[int]:
        return sorted({x.slot.period for x in self.lessons if x.role is not Role.MEETING})

    @cached_property
    def teachers(self) -> _Booked:
        self._admit_all()
        return self.teachers

    @cached_property
    def troubles(self) -> dict[DatedLesson, Trouble]:
        self._admit_all()
        return self.troubles

    @cached_property
    def _rooms(self) -> _Booked:
        self._admit_all()
        return self._rooms

    def _admit_all(self) -> None:
        """Only when asked, since balancing needs just the lessons of most dates."""
        self.teachers, self._rooms, self.troubles = {}, {}, {}
        for lesson in sorted(self.lessons, key=_precedence):
            self._admit(lesson)

    def away(self, teacher: str, period: int) -> Hindrance | None:
        return self._away.get((teacher, period))

    def _times_away(self) -> Iterator[tuple[tuple[str, int], Hindrance]]:
        year, periods = self.year, range(1, self.school.periods + 1)
        yield from ((key, Hindrance.CROSSED_OUT) for key in year.crossed_out(self.day) if key[1] in periods)
        for key in product(year.absent_on(self.day), periods):
            if year.is_absent(key[0], self.day, key[1]):
                yield key, Hindrance.ABSENT

    def busy_with(self, teacher: str, period: int, half: int | None = None) -> list[DatedLesson]:
        booked = self.teachers.get(teacher, {}).get(period, ())
        return [x.lesson for x in booked if None in (half, x.half) or half == x.half]

    def is_at_event(self, teacher: str, period: int) -> bool:
        return any(x.role is Role.EVENT for x in self.busy_with(teacher, period))

    def room(self, name: str) -> Room | None:
        """As the sheet now has it, since a room that has closed is closed for any timetable."""
        return self.year.school.rooms.get(name) or self.school.rooms.get(name)

    def is_closed(self, room: str, period: int) -> bool:
        found = self.room(room)
        return found is not None and Slot(WEEKDAYS[self.day.weekday()], period) in found.unavailable

    def book(self, lesson: DatedLesson, content: Content) -> None:
        for booked, names in ((self.teachers, content.teachers), (self._rooms, content.rooms)):
            for name in names:
                booked.setdefault(name, {}).setdefault(lesson.slot.period, []).append(Booking(lesson, content.half))

    def conflicts(self, lesson: DatedLesson, content: Content) -> list[Conflict]:
        period, found = lesson.slot.period, []
        for name in content.teachers:
            if hindrance := self._away.get((name, period)):
                found.append(Conflict(hindrance, name))
            elif period in self.teachers.get(name, ()) and (rivals := self._clashing(name, lesson, content.half)):
                found.append(Conflict(Hindrance.BUSY, name, rivals))
        return [*found, *self.room_conflicts(lesson, content)] if content.rooms else found

    def room_conflicts(self, lesson: DatedLesson, content: Content) -> Iterator[Conflict]:
        for name in content.rooms:
            if self.is_closed(name, lesson.slot.period):
                yield Conflict(Hindrance.ROOM_CLOSED, name)
            elif rivals := self._overfilling(name, lesson, content.half):
                yield Conflict(Hindrance.ROOM_FULL, name, tuple(rivals))

    def _clashing(self, teacher: str, lesson: DatedLesson, half: int | None) -> tuple[DatedLesson, ...]:
        others = (x for x in self.busy_with(teacher, lesson.slot.period, half) if x is not lesson)
        return tuple(x for x in others if not (minds_pupils(teacher, lesson) and minds_pupils(teacher, x)))

    def _overfilling(self, name: str, lesson: DatedLesson, half: int | None) -> list[DatedLesson]:
        booked, room = self._rooms.get(name, {}).get(lesson.slot.period, ()), self.room(name)
        for each in () if not booked else (1, 2) if half is None else (half,):
            others = [x.lesson for x in booked if x.half in (None, each) and x.lesson.cells != lesson.cells]
            if room and sum(places_in(room, x) for x in (lesson, *others)) > room.capacity:
                return others
        return []

    def _admit(self, lesson: DatedLesson) -> None:
        kept, conflicts = [], []
        for content in lesson.contents:
            if own := self.conflicts(lesson, content):
                names = {conflict.name for conflict in own}
                teachers, rooms = (tuple(x for x in of if x not in names) for of in (content.teachers, content.rooms))
                content = content._replace(teachers=teachers, rooms=rooms)
                conflicts += own
            self.book(lesson, content)
            kept.append(content)
        if conflicts:
            trouble = Trouble(lesson, tuple(kept), tuple(dict.fromkeys(conflicts)))
            # A meeting goes on without those who cannot come, and one of a support class's teachers is enough.
            if lesson.role is not Role.MEETING and (lesson.role is not Role.CARE or trouble.untaught):
                self.troubles[lesson] = trouble


def places_in(room: Room, lesson: DatedLesson) -> int:
    return min(len(lesson.classes), room.capacity)


def minds_pupils(teacher: str, lesson: DatedLesson) -> bool:
    """Whether they are there as a support class's teacher, who may have several pupils and subjects at once."""
    if lesson.role is Role.PUPIL:
        return lesson.lesson is None or teacher not in lesson.lesson.teachers
    return lesson.role is Role.CARE


def _precedence(lesson: DatedLesson) -> int:
    if lesson.change in STAFFED:
        return 6
    if lesson.change in (Change.MOVED, Change.BALANCED):
        return 5
    if lesson.change is Change.TYPED:
        return 2
    if lesson.role is Role.LESSON or lesson.role is Role.PUPIL:
        return 4 if lesson.change is Change.BORROWED else 3
    return {Role.EVENT: 0, Role.MEETING: 1, Role.CARE: 4}[lesson.role]
