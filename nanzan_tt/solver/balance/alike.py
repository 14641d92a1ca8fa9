"""Most days and weeks of a year are like many others, and what they share is worked out once."""

from collections.abc import Sequence
from datetime import date
from functools import cache

from nanzan_tt.school import School
from nanzan_tt.school.bookings import Bookings, Hindrance, places_in
from nanzan_tt.school.dated_lessons import DatedLesson
from nanzan_tt.school.dated_week import frame_of
from nanzan_tt.school.dated_year import DatedYear
from nanzan_tt.solver.balance.week_musts import Scopes

Resource = tuple[Hindrance, str, int]  # a teacher (BUSY) or a room (ROOM_FULL), in one half of a period
Needs = dict[Resource, int]


class AlikeDays:
    def __init__(self, year: DatedYear) -> None:
        self.year = year
        self.first = year.alike_days()
        self.bookings = cache(self._bookings)
        self._frames: dict[tuple[date, ...], School] = {}
        self._scopes: dict[School, Scopes] = {}
        self._needs: dict[object, Needs] = {}

    def _bookings(self, day: date) -> Bookings:
        return Bookings(self.year, day, self.bookings(self.first[day]) if self.first[day] != day else None)

    def needs_of(self, lesson: DatedLesson) -> Needs:
        """The result is shared, and not to be changed."""
        day = self.bookings(lesson.slot.day)
        if (found := self._needs.get(key := (day.school, len(lesson.classes), lesson.contents))) is None:
            found = self._needs[key] = {}
            for content in lesson.contents:
                rooms = {x: places_in(room, lesson) for x in content.rooms if (room := day.room(x))}
                for half in (1, 2) if content.half is None else (content.half,):
                    found |= {(Hindrance.BUSY, name, half): 1 for name in content.teachers}
                    found |= {(Hindrance.ROOM_FULL, name, half): places for name, places in rooms.items()}
        return found

    def frame(self, days: Sequence[date]) -> School:
        """For the school days of one week."""
        kind = tuple(self.first[day] for day in days)
        if kind not in self._frames:
            self._frames[kind] = frame_of(list(map(self.bookings, days)))
        return self._frames[kind]

    def scopes(self, days: Sequence[date]) -> Scopes:
        school = self.year.pattern_on(days[-1]).school
        if school not in self._scopes:
            self._scopes[school] = Scopes(self.frame(days))
        return self._scopes[school]
