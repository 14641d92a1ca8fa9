"""The lessons that a class could have in place of another, and what stands in their way whatever else changes."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from nanzan_tt.rules import RULES, Rule
from nanzan_tt.rules.when import OnlyAt, StartsAt
from nanzan_tt.school import Kind, Lesson, Part, School, Slot
from nanzan_tt.school.adopted import WeeklyPattern
from nanzan_tt.school.bookings import Bookings, Hindrance
from nanzan_tt.school.changes import Change, Content, Contents, DatedSlot
from nanzan_tt.school.dated_lessons import DatedLesson, Role
from nanzan_tt.school.dated_week import slot_of
from nanzan_tt.solver.dated.musts import allows
from nanzan_tt.solver.dated.rooms import room_variants


class Obstacle(NamedTuple):
    hindrance: Hindrance | None  # None for a rule
    name: str  # of the teacher or room, or the rule's key
    rule: Rule | None = None


@dataclass(frozen=True, eq=False)
class Offer:
    """One part of a lesson for a whole period, or both halves of it."""

    school: School
    lesson: Lesson
    parts: tuple[Part, ...]
    time_rules: tuple[OnlyAt | StartsAt, ...]  # the musts
    unwelcome: frozenset[Slot]  # at a teacher's △, or against a wish on times
    _variants: dict[Slot, list[Contents]] = field(default_factory=dict)

    @property
    def is_as_timetabled(self) -> bool:
        return len(self.parts) == len(self.lesson.parts)

    @cached_property
    def teachers(self) -> frozenset[str]:
        return frozenset(name for part in self.parts for name in part.teachers)

    def variants(self, slot: Slot) -> list[Contents]:
        """One for each choice of rooms."""
        if not self.school.may_change_hands(self.lesson):
            slot = self.school.slots[0]
        if slot not in self._variants:
            contents = tuple(
                Content(
                    part.subject,
                    self.lesson.subject,
                    self.school.teachers_at(self.lesson, part, slot),
                    (*part.rooms, *part.room_choice[:1]),
                    half if len(self.parts) > 1 else None,
                )
                for half, part in enumerate(self.parts, 1)
            )
            self._variants[slot] = room_variants(self.school, self.lesson, contents)
        return self._variants[slot]

    def barring_rule(self, slot: Slot, is_start: bool = True) -> Rule | None:
        for rule in self.time_rules:
            if (is_start or isinstance(rule, OnlyAt)) and not allows(rule, [slot]):
                return rule
        return None

    def obstacle_at(self, day: Bookings, slot: DatedSlot, is_start: bool = True) -> Obstacle | None:
        if rule := self.barring_rule(slot_of(slot), is_start):
            return Obstacle(None, rule.key, rule)
        variants = self.variants(slot_of(slot))
        for content in variants[0]:
            for name in content.teachers:
                if hindrance := day.away(name, slot.period):
                    return Obstacle(hindrance, name)
        closed = _closed_rooms(day, slot, variants[0])
        is_shut_out = closed and all(_closed_rooms(day, slot, each) for each in variants)
        return Obstacle(Hindrance.ROOM_CLOSED, closed[0]) if is_shut_out else None

    def held_at(self, day: Bookings, slot: DatedSlot, is_start: bool) -> list[DatedLesson]:
        """One for each choice of rooms that are open, or none if there is an obstacle."""
        if self.obstacle_at(day, slot, is_start):
            return []
        own = self.lesson if self.lesson.blocks else None
        usable = (each for each in self.variants(slot_of(slot)) if not _closed_rooms(day, slot, each))
        return [DatedLesson(slot, self.lesson.classes, each, Change.BALANCED, Role.LESSON, own) for each in usable]


def _closed_rooms(day: Bookings, slot: DatedSlot, contents: Contents) -> list[str]:
    return [name for content in contents for name in content.rooms if day.is_closed(name, slot.period)]


def offers_by_class(pattern: WeeklyPattern) -> dict[str, list[Offer]]:
    """The plainest first."""
    school = pattern.school
    rules: dict[Lesson, list[OnlyAt | StartsAt]] = {}
    for row in school.rules:
        if isinstance(rule := RULES[row.kind](school, row), OnlyAt | StartsAt):
            for lesson in rule.lessons:
                rules.setdefault(lesson, []).append(rule)
    # Weekly hours such as 0.3 can leave a lesson without a period in the grid.
    unheld = [x.lesson for x in school.rounded if not x.lesson.blocks and len(x.lesson.classes) == 1]
    found: dict[str, list[Offer]] = {}
    for lesson in (*school.lessons, *unheld):
        for offer in _offers_of(school, lesson, rules):
            content = offer.variants(school.slots[0])[0][0]
            # The log names a lesson by its subject and teachers, so it must be the one that those are read as.
            if all(pattern.lesson_of(name, content) is (lesson if lesson.blocks else None) for name in lesson.classes):
                for name in lesson.classes:
                    found.setdefault(name, []).append(offer)
    return {name: sorted(own, key=_fuss) for name, own in found.items()}


def _offers_of(school: School, lesson: Lesson, rules: dict[Lesson, list[OnlyAt | StartsAt]]) -> Iterator[Offer]:
    halves = (lesson.parts, lesson.parts[::-1]) if lesson.kind is Kind.HALVES else ()
    for parts in (*((part,) for part in lesson.parts), *halves):
        own = [rule for x in (lesson, *lesson.weekly_parts) if parts[0] in x.parts for rule in rules.get(x, ())]
        against = (slot for x in own if x.row.weight for slot in school.slots if not allows(x, [slot]))
        reluctant = (school.teachers[name].reluctant for part in parts for name in part.teachers)
        musts = tuple(x for x in own if x.row.weight is None)
        yield Offer(school, lesson, parts, musts, frozenset(against).union(*reluctant))


def _fuss(offer: Offer) -> tuple[int, ...]:
    lesson = offer.lesson
    return not offer.is_as_timetabled, len(lesson.classes), -lesson.periods, len(lesson.teachers)
