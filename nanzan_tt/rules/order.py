"""Rules on which lesson comes after which."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise, product

from nanzan_tt.encoding import FALSE, Demand, Literal, Variables, ones
from nanzan_tt.messages import Message
from nanzan_tt.rules.base import (
    CHOICE,
    CHOICE_BY_WEEK,
    Finding,
    Mistake,
    Rule,
    cells_of,
    classes_of,
    count_occurrences,
    labels_of,
)
from nanzan_tt.rules.over_week import MeetingsADay, SpreadRule
from nanzan_tt.school import WEEKS, Lesson, RuleRow, Slot
from nanzan_tt.school.grouping import grouped
from nanzan_tt.school.occurrences import Occurrence
from nanzan_tt.school.schedule import Schedule

Pair = tuple[Sequence[Lesson], Sequence[Lesson]]  # the earlier lessons and the later ones


class GapRule(Rule):
    def soon_after(self, slot: Slot) -> list[Slot]:
        """The periods that are to be kept clear: one, unless the number says more."""
        later = self.school.slots_by_day[slot.day][slot.period :][: self.row.number or 1]
        return [other for other in later if not self.school.settings.lunch_parts(slot.period, other.period)]


class NotStraightAfter(GapRule):
    key = "not_straight_after"
    allows = CHOICE_BY_WEEK | {"partners", "number"}
    counts_occurrences = True

    def pairs(self) -> list[Pair]:
        if not self.row.partners:
            return [(lessons, lessons) for lessons in self.by_tag_or_subject()]
        pairs = ((tuple(own), tuple(self.partners_of(name))) for name, own in self.lessons_by_class.items())
        return [pair for pair in dict.fromkeys(pairs) if pair[1]]

    def encode(self, x: Variables, demand: Demand) -> None:
        for earlier, later in self.pairs():
            ending, starting = self._literals_at(x, earlier, -1), self._literals_at(x, later, 0)
            for end in ending:
                for start in filter(starting.__contains__, self.soon_after(end)):
                    demand.any_of([~x.model.any_of(ending[end]), ~x.model.any_of(starting[start])])

    @staticmethod
    def _literals_at(x: Variables, lessons: Sequence[Lesson], index: int) -> dict[Slot, list[Literal]]:
        return grouped((option.slots[index], option.literal) for lesson in lessons for option in x.options[lesson])

    def check(self, schedule: Schedule) -> Iterator[Finding]:
        for earlier, later in self.pairs():
            close: dict[tuple[Slot, Slot], tuple[Occurrence, Occurrence]] = {}
            for first, second in product(schedule.sure_occurrences(earlier), schedule.sure_occurrences(later)):
                if second.start in self.soon_after(first.slots[-1]):
                    close.setdefault((first.slots[-1], second.start), (first, second))
            for (end, start), (first, second) in close.items():
                yield self.miss(
                    cells_of([first, second]),
                    classes=classes_of([first.entry.lesson, second.entry.lesson]),
                    lesson=first.entry.label,
                    slot=end,
                    partners=second.entry.label,
                    later=start,
                )


class TravelGap(GapRule):
    """The chosen lessons are at one site, and all others are not."""

    key = "travel_gap"
    allows = CHOICE | {"teachers", "number"}

    @classmethod
    def mistake_in(cls, row: RuleRow) -> Mistake | None:
        if row.classes or row.subjects or row.tags:
            return None
        return Mistake("classes", Message("mistake.rules.no_site", rule=cls.name()))

    def travellers(self) -> Iterator[tuple[str, list[Lesson], list[Lesson]]]:
        for name in self.row.teachers or self.school.teachers:
            own = self.school.lessons_of_teacher[name]
            there = [lesson for lesson in own if lesson in self.lessons]
            if 0 < len(there) < len(own):
                yield name, there, [lesson for lesson in own if lesson not in self.lessons]

    def ties(self) -> list[list[str]]:
        return []

    def encode(self, x: Variables, demand: Demand) -> None:
        for name, *sites in self.travellers():
            weeks = [[x.taught_by(name, week, lessons) for lessons in sites] for week in WEEKS]
            trips = [trip for there, here in weeks for trip in ((there, here), (here, there))]
            for end in self.school.slots:
                for start in self.soon_after(end):
                    demand.all_of(
                        [~x.model.any_of(leaving[end]), ~x.model.any_of(reaching[start])]
                        for leaving, reaching in trips
                        if end in leaving and start in reaching
                    )

    def check(self, schedule: Schedule) -> Iterator[Finding]:
        for name, there, _ in self.travellers():
            teaching = schedule.teaching[name]
            for end, start in ((slot, later) for slot in teaching for later in self.soon_after(slot)):
                for (first, its_atoms), (second, atoms) in product(teaching[end], teaching.get(start, ())):
                    if (first in there) != (second in there) and {x.week for x in its_atoms} & {x.week for x in atoms}:
                        cells = schedule.cells([first], [end]) + schedule.cells([second], [start])
                        yield self.miss(cells, who=name, slot=end, later=start)
                        break


class ComesBefore(Rule):
    key = "comes_before"
    allows = CHOICE_BY_WEEK | {"partners"}

    @classmethod
    def mistake_in(cls, row: RuleRow) -> Mistake | None:
        if (row.subjects or row.tags) if row.partners else len(row.tags) > 1:
            return None
        return Mistake("subjects" if row.partners else "partners", Message("mistake.rules.no_order", rule=cls.name()))

    def pairs(self) -> list[Pair]:
        if self.row.partners:
            found = [(own, self.partners_of(name)) for name, own in self.lessons_by_class.items()]
        else:
            found = list(pairwise(self.lessons_by_tag.get(tag, []) for tag in self.row.tags))
        pairs = ((tuple(first), tuple(x for x in second if x not in first)) for first, second in found)
        return [pair for pair in dict.fromkeys(pairs) if all(pair)]

    def ties(self) -> list[list[str]]:
        return [classes_of([*first, *second]) for first, second in self.pairs()]

    def encode(self, x: Variables, demand: Demand) -> None:
        for first, second in self.pairs():
            still_to_come = FALSE
            for slot in reversed(self.school.slots):
                still_to_come = x.model.any_of([still_to_come, *x.during(first, slot)])
                demand.any_of([~x.model.any_of(x.during(second, slot)), ~still_to_come])

    def check(self, schedule: Schedule) -> Iterator[Finding]:
        week = self.school.slots
        for first, second in self.pairs():
            last = max(map(week.index, schedule.slots_of(first)), default=-1)
            taken = set(schedule.slots_of(second))
            if early := [slot for slot in week[: last + 1] if slot in taken]:
                yield self.miss(
                    schedule.cells(second, early) + schedule.cells(first, [week[last]]),
                    len(early),
                    classes=classes_of([*first, *second]),
                    lesson=labels_of(first),
                    slot=week[last],
                    partners=labels_of(second),
                    early=early,
                )


class AdjacentInDay(SpreadRule):
    key = "adjacent_in_day"

    def encode(self, x: Variables, demand: Demand) -> None:
        limits = [row for row in self.school.rules if row.kind == MeetingsADay.key and row.weight is None]
        limits = [row for row in limits if row.by_week == self.row.by_week]
        in_twos = {
            tuple(group) for row in limits if row.number <= 2 for group in MeetingsADay(self.school, row).groups()
        }
        for lessons in self.groups():
            once_placed = demand.given(x.complete(lessons))
            most_a_day = self._most_a_day(lessons)
            if demand.weight is None and (most_a_day <= 2 or tuple(lessons) in in_twos):
                if most_a_day > 1:
                    self._forbid_gaps(x, once_placed, lessons)
                continue
            for slots in self.school.slots_by_day.values():
                busy = [FALSE, *(x.model.any_of(x.during(lessons, slot)) for slot in slots)]
                beginnings = [x.model.all_of([now, ~before]) for before, now in pairwise(busy)]
                once_placed.at_most(ones(beginnings), 1)

    def _most_a_day(self, lessons: Sequence[Lesson]) -> int:
        """Of occurrences. A subject's limit holds for those of its lessons that one class takes."""
        most, subject = count_occurrences(lessons), self.school.subjects[lessons[0].subject]
        is_limited = not (subject.by_week or self.row.by_week) and all(x.subject == subject.name for x in lessons)
        have_a_class = set(lessons[0].classes).intersection(*(lesson.classes for lesson in lessons))
        return min(most, subject.daily_limit) if is_limited and have_a_class else most

    def _forbid_gaps(self, x: Variables, demand: Demand, lessons: Sequence[Lesson]) -> None:
        """With no third occurrence to bridge them, one occurrence rules out all others but its neighbours at once."""
        by_day = grouped((option.slots[0].day, option) for lesson in lessons for option in x.options[lesson])
        for options in by_day.values():
            for option in options:
                apart = [other.literal for other in options if other.slots[0].period > option.slots[-1].period + 1]
                x.model.none_of(apart, only_if=x.model.all_of([demand.condition, option.literal]))

    def check(self, schedule: Schedule) -> Iterator[Finding]:
        for lessons in self.groups():
            if schedule.complete(lessons):
                slots: dict[Slot, None] = dict.fromkeys(schedule.slots_of(lessons))
                for day, count in Counter(slot.day for slot in slots if slot.shifted(-1) not in slots).items():
                    if count > 1:
                        cells = schedule.cells(lessons, self.school.slots_by_day[day])
                        yield self.missed_on(day, lessons, cells, count - 1)
