"""Rules on how lessons are spread over the days of the week."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import combinations, product
from math import ceil

from nanzan_tt.encoding import FALSE, TRUE, Demand, Narrowing, Variables, ones
from nanzan_tt.rules.base import Finding, GradeRule, Rule, cells_of, classes_of, count_occurrences, labels_of
from nanzan_tt.school import Cell, Day, Lesson, Slot
from nanzan_tt.school.schedule import Schedule


def limit_each_day(x: Variables, lessons: Sequence[Lesson], limit: int) -> None:
    """At most `limit` occurrences a day, and so at least what the other days cannot take."""
    starts = [literals for literals in x.starts_by_day(lessons).values() if literals]
    occurrences = sum(len(lesson.blocks) for lesson in lessons if x.has_all_blocks(lesson))
    most = count_occurrences(lessons)
    if most > limit == 1:
        x.model.spread(starts, occurrences, most)
    elif most > limit:
        for literals in starts:
            x.model.count(literals, occurrences - limit * (len(starts) - 1), limit)


class DifferentDays(Rule):
    key = "different_days"
    needs = frozenset({"subjects", "partners"})

    def encode(self, x: Variables, demand: Demand) -> None:
        for name, lessons in self.lessons_by_class.items():
            partner_starts = x.starts_by_day(self.partners_of(name))
            for day, starts in x.starts_by_day(lessons).items():
                demand.any_of([~x.model.any_of(starts), ~x.model.any_of(partner_starts[day])])

    def check(self, schedule: Schedule) -> Iterator[Finding]:
        for name, lessons in self.lessons_by_class.items():
            both = schedule.slots_of(lessons), schedule.slots_of(self.partners_of(name))
            for day in self.school.days:
                own, others = ([Cell(name, slot) for slot in slots if slot.day == day] for slots in both)
                if own and others:
                    yield self.miss(
                        own + others, classes=name, day=Day(day), lesson=labels_of(lessons), partners=self.row.partners
                    )


class EveryDay(Rule):
    key = "every_day"
    needs_whole_week = True

    def days_wanted(self, name: str) -> dict[str, list[Slot]]:
        """The class's days, but for those on which it has the subject as a module."""
        subjects = {lesson.subject for lesson in self.lessons_by_class[name]}.union(self.row.subjects)
        served = {day for subject, day in self.school.classes[name].modules if subject in subjects}
        return {day: slots for day, slots in self.school.attended[name].items() if day not in served}

    def encode(self, x: Variables, demand: Demand) -> None:
        for name, lessons in self.lessons_by_class.items():
            starts = x.starts_by_day(lessons)
            for day in self.days_wanted(name):
                demand.given(x.complete(lessons)).any_of(starts[day])

    def check(self, schedule: Schedule) -> Iterator[Finding]:
        for name, lessons in self.lessons_by_class.items():
            if schedule.complete(lessons):
                days = {slot.day for slot in schedule.slots_of(lessons)}
                for day, slots in self.days_wanted(name).items():
                    if day not in days:
                        cells = [Cell(name, slot) for slot in slots]
                        yield self.miss(cells, classes=name, day=Day(day), lesson=labels_of(lessons))


class SamePeriod(Rule):
    key = "same_period"
    needs = frozenset({"number"})

    def encode(self, x: Variables, demand: Demand) -> None:
        rows = list(zip(*self.school.slots_by_day.values(), strict=True))
        for _, _, lessons in self.by_class_and_subject():
            if count_occurrences(lessons) > self.row.number:
                for slots in rows:
                    demand.at_most(ones(x.during(lessons, *slots)), self.row.number)

    def check(self, schedule: Schedule) -> Iterator[Finding]:
        for name, subject, lessons in self.by_class_and_subject():
            slots = schedule.slots_of(lessons)
            for period, days in Counter(slot.period for slot in slots).items():
                if days > self.row.number:
                    cells = [Cell(name, slot) for slot in slots if slot.period == period]
                    yield self.miss(
                        cells, days - self.row.number, classes=name, lesson=subject, period=period, count=days
                    )


class AlignDays(GradeRule):
    key = "align_days"

    def encode(self, x: Variables, demand: Demand) -> None:
        for _, _, classes in self.by_grade_and_subject():
            placed = [(lessons, x.complete(lessons)) for lessons in classes.values()]
            placed = [(lessons, complete) for lessons, complete in placed if complete != FALSE]
            groups = [placed] if all(complete == TRUE for _, complete in placed) else combinations(placed, 2)
            for group, slots in product(groups, self.school.slots_by_day.values()):
                all_there = x.model.all_of(complete for _, complete in group)
                demand.given(all_there).all_equal([x.during(lessons, *slots) for lessons, _ in group])

    def check(self, schedule: Schedule) -> Iterator[Finding]:
        for grade, subject, classes in self.by_grade_and_subject():
            placed = {name: schedule.slots_of(own) for name, own in classes.items() if schedule.complete(own)}
            for day in self.school.days:
                cells = {name: [Cell(name, s) for s in slots if s.day == day] for name, slots in placed.items()}
                if len({len(own) for own in cells.values()}) > 1:
                    counts = [f"{name}: {len(own)}" for name, own in cells.items()]
                    marked = [cell for own in cells.values() for cell in own]
                    yield self.miss(marked, grade=grade, lesson=subject, day=Day(day), counts=counts)


class SpreadRule(Rule):
    """Treats each subject of each class as a group, or else the lessons of each tag."""

    def groups(self) -> list[Sequence[Lesson]]:
        return self.by_tag_or_subject()

    def missed_on(self, day: str, lessons: Sequence[Lesson], cells: list[Cell], misses: int) -> Finding:
        return self.miss(cells, misses, classes=classes_of(lessons), lesson=labels_of(lessons), day=Day(day))


class DaysBetween(SpreadRule):
    key = "days_between"
    needs = frozenset({"number"})
    counts_occurrences = True
    reads_days_only = True

    def narrow(self, narrowing: Narrowing) -> None:
        for lessons in self.groups() if self.row.number else ():
            narrowing.once_a_day.update(lessons)

    def encode(self, x: Variables, demand: Demand) -> None:
        apart = self.row.number
        for lessons in self.groups() if apart else ():
            days = list(x.starts_by_day(lessons).values())
            most = count_occurrences(lessons)
            if most < 2:
                continue
            if demand.is_must:
                limit_each_day(x, lessons, 1)
                for first in range(max(1, len(days) - apart + 1) if apart > 1 else 0):
                    x.model.count([x.model.one_of(day) for day in days[first : first + apart]], 0, 1)
                continue
            counts = [x.model.tally(starts, most) for starts in days]
            for index, count in enumerate(counts):
                soon_after = [reached for later in counts[index + 1 : index + apart] for reached in later]
                for earlier, reached in enumerate(count):
                    if earlier:
                        demand.any_of([~reached], earlier)
                    demand.given(reached).at_most(ones(soon_after), 0)

    def check(self, schedule: Schedule) -> Iterator[Finding]:
        day_number = {day: number for number, day in enumerate(self.school.days)}
        for lessons in self.groups():
            for pair in combinations(schedule.sure_occurrences(lessons), 2):
                if abs(day_number[pair[0].start.day] - day_number[pair[1].start.day]) < self.row.number:
                    starts = [occurrence.start for occurrence in pair]
                    yield self.miss(cells_of(pair), classes=classes_of(lessons), lesson=labels_of(lessons), slot=starts)


class NotBunched(SpreadRule):
    """Unlike `DaysBetween` it asks nothing of a subject that comes on most days, so one row serves all subjects."""

    key = "not_bunched"
    needs = frozenset({"number"})

    def fewest_days(self, lessons: Sequence[Lesson]) -> int:
        """As the subjects' daily limits have it. A part of an alternating lesson may not come at all."""
        whole = (lesson for lesson in lessons if lesson.part_of is None)
        return max((ceil(len(x.blocks) / self.school.subjects[x.subject].daily_limit) for x in whole), default=0)

    def lengths(self, lessons: Sequence[Lesson]) -> range:
        """Of the runs of days that the lessons could make, and that would be a miss."""
        most = min(self.row.number, count_occurrences(lessons), len(self.school.days) - 1)
        return range(max(2, self.fewest_days(lessons)), most + 1)

    def encode(self, x: Variables, demand: Demand) -> None:
        for lessons in filter(self.lengths, self.groups()):
            used = [x.model.any_of(starts) for starts in x.starts_by_day(lessons).values()]
            most = count_occurrences(lessons)
            clauses = []
            for length in self.lengths(lessons):
                for first in range(len(used) - length + 1):
                    # A run that takes every occurrence leaves none for the other days.
                    elsewhere = used[:first] + used[first + length :] if length < most else []
                    clauses.append([*(~on for on in used[first : first + length]), *elsewhere])
            demand.given(x.complete(lessons)).all_of(clauses)

    def check(self, schedule: Schedule) -> Iterator[Finding]:
        week = self.school.days
        for lessons in self.groups():
            used = sorted({week.index(slot.day) for slot in schedule.slots_of(lessons)})
            is_few = 2 <= len(used) <= min(self.row.number, len(week) - 1)
            if is_few and used[-1] - used[0] < len(used) and schedule.complete(lessons):
                days = [Day(week[index]) for index in used]
                yield self.miss(
                    schedule.cells(lessons), classes=classes_of(lessons), lesson=labels_of(lessons), day=days
                )


class MeetingsADay(SpreadRule):
    key = "meetings_a_day"
    needs = frozenset({"number"})
    counts_occurrences = True
    reads_days_only = True

    def encode(self, x: Variables, demand: Demand) -> None:
        for lessons in self.groups():
            if demand.is_must:
                limit_each_day(x, lessons, self.row.number)
            else:
                for starts in x.starts_by_day(lessons).values():
                    demand.at_most(ones(starts), self.row.number)

    def check(self, schedule: Schedule) -> Iterator[Finding]:
        for lessons in self.groups():
            occurrences = schedule.sure_occurrences(lessons)
            for day, count in Counter(occurrence.start.day for occurrence in occurrences).items():
                if count > self.row.number:
                    cells = cells_of([occurrence for occurrence in occurrences if occurrence.start.day == day])
                    yield self.missed_on(day, lessons, cells, count - self.row.number)
