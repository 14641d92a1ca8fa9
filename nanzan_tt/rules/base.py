"""What every rule has: CP-SAT constraints, and a plain check.

The two share the choice and grouping of lessons and a few definitions, which tests/rules/oracle.py pins.
"""

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from typing import ClassVar, NamedTuple

from nanzan_tt.encoding import Demand, Narrowing, Variables
from nanzan_tt.frozen import frozen
from nanzan_tt.messages import Message
from nanzan_tt.rules.by_week import WeekSchedule, WeekVariables, in_parts
from nanzan_tt.school import WEEKS, Cell, CellRef, Lesson, RuleRow, School
from nanzan_tt.school.grouping import grouped
from nanzan_tt.school.occurrences import Occurrence
from nanzan_tt.school.schedule import Schedule
from nanzan_tt.school.timetable import cells_at

CHOICE = frozenset({"classes", "subjects", "tags"})  # the columns that choose lessons
CHOICE_BY_WEEK = CHOICE | {"by_week"}


@frozen
class Finding:
    """A broken must, or misses of a wish."""

    message: Message
    cells: tuple[Cell, ...]
    source: CellRef
    weight: int | None = None
    misses: int = 1

    @property
    def penalty(self) -> int:
        return (self.weight or 0) * self.misses


class Mistake(NamedTuple):
    column: str
    message: Message


class Constraint(ABC):
    """On a timetable with lessons still to place, `check` finds only what placing them cannot put right."""

    reads_days_only: ClassVar[bool] = False  # of occurrences, it minds only how many each day has

    def __init__(self, school: School) -> None:
        self.school = school

    @abstractmethod
    def constrain(self, x: Variables) -> None: ...

    @abstractmethod
    def check(self, schedule: Schedule) -> Iterator[Finding]: ...

    def narrow(self, narrowing: Narrowing) -> None:
        """Tell in advance what `constrain` will ask of single lessons. It is called for musts only."""
        return

    def findings(self, schedule: Schedule) -> list[Finding]:
        return list(self.check(schedule))

    def depends_on_reading(self, lesson: Lesson) -> bool:
        """Whether it matters to `check` which of the lesson's cells are taken for its long occurrences."""
        return False


class Rule(Constraint):
    """A row of the rules sheet. Its wording is `rules.<key>.name`, `.help` and `.miss`.

    For a row that looks inside alternating lessons, `encode` and `check` run once for each week, as `by_week` shows it.
    """

    key: ClassVar[str]
    needs: ClassVar[frozenset[str]] = frozenset()  # columns that must be filled
    allows: ClassVar[frozenset[str]] = CHOICE_BY_WEEK
    takes: ClassVar[frozenset[str]]  # both together
    counts_occurrences: ClassVar[bool] = False
    needs_whole_week: ClassVar[bool] = False  # so "all classes" leaves out support classes and pupils

    def __init_subclass__(cls) -> None:
        cls.takes = cls.needs | cls.allows

    def __init__(self, school: School, row: RuleRow) -> None:
        super().__init__(in_parts(school) if row.by_week else school)
        self.row = row

    @classmethod
    def name(cls) -> Message:
        return Message(f"rules.{cls.key}.name")

    @classmethod
    def mistake_in(cls, row: RuleRow) -> Mistake | None:
        """What is wrong with a row beyond a column that it needs or does not take."""
        return None

    @abstractmethod
    def encode(self, x: Variables, demand: Demand) -> None: ...

    def constrain(self, x: Variables) -> None:
        demand = x.demand(self.row.weight)
        if not self.row.by_week:
            self.encode(x, demand)
            return
        demand = replace(demand, misses_of={})
        for week in WEEKS:
            self.encode(WeekVariables(x, week), demand)

    def findings(self, schedule: Schedule) -> list[Finding]:
        """The misses of weeks A and B add up, but one that both have is listed once."""
        if not self.row.by_week:
            return list(self.check(schedule))
        first, second = (list(self.check(WeekSchedule(schedule, week))) for week in WEEKS)
        found = []
        for finding in first:
            if finding in second:
                second.remove(finding)
                found.append(replace(finding, misses=2 * finding.misses))
            else:
                found.append(_in_week(finding, WEEKS[0]))
        return found + [_in_week(finding, WEEKS[1]) for finding in second]

    def depends_on_reading(self, lesson: Lesson) -> bool:
        return self.counts_occurrences and (lesson in self.lessons or bool(self.row.partners) or self.row.by_week)

    def ties(self) -> Iterable[Iterable[str]]:
        """Groups of classes whose timetables this rule makes depend on each other."""
        return map(classes_of, self.by_tag())

    def miss(self, cells: Iterable[Cell], misses: int = 1, /, **fields: object) -> Finding:
        detail = Message(f"rules.{self.key}.miss", number=self.row.number, **fields)
        message = Message("rules.named", rule=self.name(), detail=detail)
        return Finding(message, tuple(cells), self.row.origin.cell("kind"), self.row.weight, misses)

    def missed_by(self, occurrence: Occurrence) -> Finding:
        lesson = occurrence.entry.lesson
        return self.miss(cells_of([occurrence]), classes=lesson.classes, lesson=lesson.label, slot=occurrence.start)

    @cached_property
    def classes(self) -> list[str]:
        return list(self.row.classes) or self.all_classes(self.school, self.row)

    @classmethod
    def all_classes(cls, school: School, row: RuleRow) -> list[str]:
        """What an empty cell means. It leaves out staff meetings, unless the row asks for lessons by name."""
        return [
            name
            for name, group in school.classes.items()
            if row.subjects or row.tags or not group.is_staff_meeting
            if row.tags or not (cls.needs_whole_week and group.follows_partners)
        ]

    @cached_property
    def lessons_by_class(self) -> dict[str, list[Lesson]]:
        """The lessons the row chooses, for each class that has any."""
        subjects, tags = self.row.subjects, self.row.tags
        found: dict[str, list[Lesson]] = {name: [] for name in self.classes}
        if not tags:  # a row for a few classes of a large school must not go through every lesson
            for name in found:
                found[name] = [
                    x for x in self.school.lessons_of_class.get(name, ()) if not subjects or x.subject in subjects
                ]
        for lesson in dict.fromkeys(x for tag in tags for x in self.school.lessons_of_tag.get(tag, ())):
            if not subjects or lesson.subject in subjects:
                for name in lesson.classes:
                    if name in found:
                        found[name].append(lesson)
        return {name: chosen for name, chosen in found.items() if chosen}

    @cached_property
    def lessons(self) -> dict[Lesson, int]:
        """Each chosen lesson, with how many of the chosen classes take it."""
        return Counter(lesson for lessons in self.lessons_by_class.values() for lesson in lessons)

    def partners_of(self, class_name: str) -> list[Lesson]:
        return [lesson for lesson in self.school.lessons_of_class[class_name] if lesson.subject in self.row.partners]

    def by_class_and_subject(self) -> Iterator[tuple[str, str, list[Lesson]]]:
        for name, lessons in self.lessons_by_class.items():
            for subject, group in by_subject(lessons).items():
                yield name, subject, group

    @cached_property
    def lessons_by_tag(self) -> dict[str, list[Lesson]]:
        tagged = self.school.lessons_of_tag
        return {tag: own for tag in self.row.tags if (own := [x for x in tagged.get(tag, ()) if x in self.lessons])}

    def by_tag(self) -> list[list[Lesson]]:
        return list(self.lessons_by_tag.values())

    def by_tag_or_subject(self) -> list[Sequence[Lesson]]:
        """The lessons of each tag, or else those of each subject of each class."""
        if self.row.tags:
            return list(self.by_tag())
        return list(dict.fromkeys(tuple(lessons) for _, _, lessons in self.by_class_and_subject()))


def _in_week(finding: Finding, week: str) -> Finding:
    return replace(finding, message=Message("rules.only_in_week", detail=finding.message, week=week))


class GradeRule(Rule):
    """Compares the classes of a grade, subject by subject."""

    def by_grade_and_subject(self) -> list[tuple[int, str, dict[str, list[Lesson]]]]:
        groups: dict[tuple[int, str], dict[str, list[Lesson]]] = {}
        for name, subject, lessons in self.by_class_and_subject():
            groups.setdefault((self.school.classes[name].grade, subject), {})[name] = lessons
        return [(grade, subject, classes) for (grade, subject), classes in groups.items()]

    def ties(self) -> Iterable[Iterable[str]]:
        return [classes for _, _, classes in self.by_grade_and_subject()]


def by_subject(lessons: Iterable[Lesson]) -> dict[str, list[Lesson]]:
    return grouped((lesson.subject, lesson) for lesson in lessons)


def count_occurrences(lessons: Iterable[Lesson]) -> int:
    return sum(len(lesson.blocks) for lesson in lessons)


def classes_of(lessons: Iterable[Lesson]) -> list[str]:
    return list(dict.fromkeys(name for lesson in lessons for name in lesson.classes))


def labels_of(lessons: Iterable[Lesson]) -> list[str]:
    return list(dict.fromkeys(lesson.label for lesson in lessons))


def described(lessons: Iterable[Lesson]) -> list[Message | str]:
    """A staff meeting's column has its name, which is not said twice."""
    return [
        x.label if x.classes == (x.label,) else Message("rules.lesson", classes="+".join(x.classes), lesson=x.label)
        for x in lessons
    ]


def cells_of(occurrences: Sequence[Occurrence]) -> list[Cell]:
    return [cell for entry, slots in occurrences for cell in cells_at(entry.lesson, slots)]
