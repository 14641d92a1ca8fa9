"""Rules on what different classes do at the same time."""

from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import chain

from nanzan_tt.encoding import TRUE, Demand, Literal, Variables, ones
from nanzan_tt.rules.base import CHOICE, Finding, GradeRule, Rule, cells_of, classes_of, count_occurrences, described
from nanzan_tt.school import Cell, Lesson, School, Slot
from nanzan_tt.school.grouping import grouped
from nanzan_tt.school.schedule import Schedule

ByClass = dict[str, list[Lesson]]


def classes_by_slot(schedule: Schedule, classes: ByClass) -> dict[Slot, list[str]]:
    return grouped((slot, name) for name, lessons in classes.items() for slot in schedule.slots_of(lessons))


class AtOnce(Rule):
    key = "at_once"
    needs = frozenset({"number"})

    def groups(self) -> list[ByClass]:
        return [self.lessons_by_class]

    def ties(self) -> Iterable[Iterable[str]]:
        return self.groups()

    def encode(self, x: Variables, demand: Demand) -> None:
        for classes in self.groups():
            lessons = list(chain(*classes.values()))
            for slot in self.school.slots if len(classes) > self.row.number else ():
                demand.at_most(ones(x.during(lessons, slot)), self.row.number)

    def check(self, schedule: Schedule) -> Iterator[Finding]:
        for classes in self.groups():
            for slot, names in classes_by_slot(schedule, classes).items():
                if len(names) > self.row.number:
                    labels = list(dict.fromkeys(schedule.in_class[name][slot][0].label for name in names))
                    cells = [Cell(name, slot) for name in names]
                    yield self.miss(cells, len(names) - self.row.number, classes=names, lesson=labels, slot=slot)


class AtOnceInGrade(AtOnce):
    key = "at_once_in_grade"

    def groups(self) -> list[ByClass]:
        grades: dict[int, ByClass] = {}
        for name, lessons in self.lessons_by_class.items():
            grades.setdefault(self.school.classes[name].grade, {})[name] = lessons
        return list(grades.values())


def _most_of_one_teacher(school: School, lessons: Iterable[Lesson]) -> int:
    plain = (x for x in set(lessons) if len(x.parts) == 1 and not x.part_of and not school.may_change_hands(x))
    taught = grouped((name, lesson.periods) for lesson in plain for name in lesson.teachers)
    return max(map(sum, taught.values()), default=0)


class InPairs(GradeRule):
    key = "in_pairs"
    allows = CHOICE
    needs = frozenset({"subjects"})

    @staticmethod
    def allowance(classes: ByClass) -> int:
        return max(sum(lesson.periods for lesson in lessons) for lessons in classes.values()) * (len(classes) % 2)

    def encode(self, x: Variables, demand: Demand) -> None:
        for _, _, classes in self.by_grade_and_subject():
            lessons = list(chain(*classes.values()))
            lone = []
            for slot in self.school.slots:
                if taking := x.during(lessons, slot):
                    lone.append(x.model.new_variable())
                    pairs = x.model.new_variable(len(classes) // 2)
                    x.model.bound([*ones(taking), (lone[-1], -1), (pairs, -2)], 0, 0)
            # No two periods of one teacher make a pair. The search takes seconds to learn that by itself.
            if (least := 2 * _most_of_one_teacher(self.school, lessons) - sum(y.periods for y in lessons)) > 0:
                x.model.bound(ones(lone), low=least, only_if=x.complete(lessons))
            demand.given(x.complete(lessons)).at_most(ones(lone), self.allowance(classes))

    def check(self, schedule: Schedule) -> Iterator[Finding]:
        for grade, subject, classes in self.by_grade_and_subject():
            if schedule.complete(chain(*classes.values())):
                lone = {slot: names for slot, names in classes_by_slot(schedule, classes).items() if len(names) % 2}
                if (over := len(lone) - self.allowance(classes)) > 0:
                    cells = [Cell(name, slot) for slot, names in lone.items() for name in names]
                    yield self.miss(
                        cells, over, grade=grade, lesson=subject, cells=cells, count=self.allowance(classes)
                    )


class LoneBesidePair(GradeRule):
    key = "lone_beside_pair"
    allows = CHOICE
    needs = frozenset({"subjects"})

    def encode(self, x: Variables, demand: Demand) -> None:
        for _, _, classes in self.by_grade_and_subject():
            once_placed = demand.given(x.complete(chain(*classes.values())))
            if demand.weight is None and self._has_too_few_pairs(classes):
                once_placed.any_of([])
            taking = {
                slot: {name: x.model.any_of(x.during(lessons, slot)) for name, lessons in classes.items()}
                for slot in self.school.slots
            }
            for name in classes:
                others = {slot: [on for other, on in row.items() if other != name] for slot, row in taking.items()}
                pair = {slot: self._two_of(x, literals) for slot, literals in others.items()}
                for slot in self.school.slots:
                    beside = [pair[near] for near in (slot.shifted(-1), slot.shifted(1)) if near in pair]
                    once_placed.any_of([~taking[slot][name], *others[slot], *beside])

    def _has_too_few_pairs(self, classes: ByClass) -> bool:
        """Each period that is not the busiest teacher's can pair with one of theirs, and have two more beside it."""
        takers = Counter(chain(*classes.values()))
        most = _most_of_one_teacher(self.school, (lesson for lesson, count in takers.items() if count == 1))
        return most > 3 * (sum(lesson.periods for lesson in takers) - most)

    @staticmethod
    def _two_of(x: Variables, literals: list[Literal]) -> Literal:
        if len(literals) == 2:
            return x.model.all_of(literals)
        two = x.model.new_variable()
        x.model.bound(ones(literals), low=2, only_if=two)
        return two

    def check(self, schedule: Schedule) -> Iterator[Finding]:
        for _, subject, classes in self.by_grade_and_subject():
            if schedule.complete(chain(*classes.values())):
                taking = classes_by_slot(schedule, classes)
                for slot, names in taking.items():
                    beside = (set(taking.get(slot.shifted(step), ())).difference(names) for step in (-1, 1))
                    if len(names) == 1 and all(len(others) < 2 for others in beside):
                        yield self.miss([Cell(names[0], slot)], classes=names, lesson=subject, slot=slot)


class GroupRule(Rule):
    """Treats all its lessons as one group, or else those of each tag."""

    def groups(self) -> list[list[Lesson]]:
        return [group for group in (self.by_tag() if self.row.tags else [list(self.lessons)]) if len(group) > 1]

    def ties(self) -> Iterable[Iterable[str]]:
        return map(classes_of, self.groups())


class SameTime(GroupRule):
    key = "same_time"
    allows = CHOICE
    counts_occurrences = True

    def sides(self) -> Iterator[list[list[Lesson]]]:
        """For each group, what is to start together. The two that an alternating lesson becomes in a week are one."""
        for lessons in self.groups():
            yield list(grouped((lesson.part_of or lesson, lesson) for lesson in lessons).values())

    def encode(self, x: Variables, demand: Demand) -> None:
        for sides in self.sides():
            occurrences = [count_occurrences(side) for side in sides]
            leader = occurrences.index(max(occurrences))
            starting: dict[Slot, list[list[Literal]]] = {slot: [[] for _ in sides] for slot in self.school.slots}
            for index, side in enumerate(sides):
                for option in (option for lesson in side for option in x.options[lesson]):
                    starting[option.slots[0]][index].append(option.literal)
            if demand.is_must and x.complete(chain(*sides)) == TRUE:
                # Tying each lesson to the leader slot by slot propagates far better than counting the slots in use.
                for starts in starting.values():
                    for own, count in zip(starts, occurrences, strict=True):
                        x.model.bound(ones(starts[leader]) + ones(own, -1), 0, int(count < occurrences[leader]))
            else:
                in_use = [x.model.any_of(chain(*starts)) for starts in starting.values()]
                demand.at_most(ones(in_use), occurrences[leader])

    def check(self, schedule: Schedule) -> Iterator[Finding]:
        for sides in self.sides():
            lessons = list(dict.fromkeys(chain(*sides)))
            occurrences = schedule.sure_occurrences(lessons)
            starts = self.school.in_order({occurrence.start for occurrence in occurrences})
            if (over := len(starts) - max(count_occurrences(side) for side in sides)) > 0:
                yield self.miss(cells_of(occurrences), over, lessons=described(lessons), slot=starts)


class SameTimeInGrade(GradeRule, SameTime):
    key = "same_time_in_grade"
    needs = frozenset({"subjects"})

    def sides(self) -> Iterator[list[list[Lesson]]]:
        for _, _, classes in self.by_grade_and_subject():
            if len(sides := dict.fromkeys(map(tuple, classes.values()))) > 1:
                yield list(map(list, sides))

    def groups(self) -> list[list[Lesson]]:
        return [list(dict.fromkeys(chain(*sides))) for sides in self.sides()]


class NeverTogether(GroupRule):
    key = "never_together"

    def encode(self, x: Variables, demand: Demand) -> None:
        for lessons in self.groups():
            for slot in self.school.slots:
                demand.at_most(ones(x.during(lessons, slot)), 1)

    def check(self, schedule: Schedule) -> Iterator[Finding]:
        for lessons in self.groups():
            for slot in self.school.slots:
                held = [lesson for lesson in lessons if slot in schedule.placed[lesson]]
                if len(held) > 1:
                    yield self.miss(schedule.cells(held, [slot]), len(held) - 1, lessons=described(held), slot=slot)
