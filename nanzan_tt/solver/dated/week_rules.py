"""The rules' own constraints, laid over the moves that could be made in one dated week."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

from nanzan_tt.checker.dated import weekly_musts
from nanzan_tt.encoding import TRUE, Demand, Literal, Model, Option, Terms, Variables, ones
from nanzan_tt.messages import Message
from nanzan_tt.rules import RULES, Rule, pupils
from nanzan_tt.rules.over_week import MeetingsADay
from nanzan_tt.rules.room_share import RoomShare
from nanzan_tt.rules.when import OnlyAt, StartsAt
from nanzan_tt.rules.workload import TeacherRule, TeamRule
from nanzan_tt.school import Entry, Lesson, RuleRow, School, Slot
from nanzan_tt.school.dated_lessons import Block
from nanzan_tt.school.dated_week import DatedWeek, slot_of
from nanzan_tt.solver.dated.musts import LAST_TO_BEND, MAY_BEND


class Misses(NamedTuple):
    """A dated week may miss musts before anything has moved, so every must is counted like a wish."""

    firm: Terms
    last_to_bend: Terms
    bending: Terms
    wishes: Terms

    def of(self, rule: Rule) -> Terms:
        if isinstance(rule, MAY_BEND):
            return self.bending
        return self.last_to_bend if isinstance(rule, LAST_TO_BEND) else self.firm


class LenientModel(Model):
    """While it has a `demand`, an upper limit that always holds in a timetable is counted by that instead."""

    demand: Demand | None = None

    def count(self, literals: Sequence[Literal], low: int, high: int) -> None:
        if self.demand:
            self.demand.at_most(ones(literals), high)
        else:
            super().count(literals, low, high)


class _MoveVariables(Variables):
    def __init__(self, model: Model, week: DatedWeek, blocks: Iterable[tuple[Literal, Block]]) -> None:
        self.school, self.model, self.penalty = week.school, model, []
        self.options = {lesson: [] for lesson in week.school.lessons}
        self.covering = {lesson: {} for lesson in week.school.lessons}
        self._taught_by: dict[tuple[str, tuple[Lesson, ...]], dict[Slot, list[Literal]]] = {}
        for literal, block in blocks:
            lesson, slots = week.lesson_for(block[0]), tuple(slot_of(x.slot) for x in block)
            self.options[lesson].append(Option(literal, Entry(lesson), slots))
            for slot in slots:
                self.covering[lesson].setdefault(slot, []).append(literal)

    def complete(self, lessons: Iterable[Lesson]) -> Literal:
        return TRUE

    def taught_by(self, teacher: str, week: str, lessons: Iterable[Lesson]) -> dict[Slot, list[Literal]]:
        """Every rule on teachers asks it for weeks A and B, which are the same here."""
        if (key := (teacher, tuple(lessons))) not in self._taught_by:
            self._taught_by[key] = super().taught_by(teacher, week, key[1])
        return dict(self._taught_by[key])

    def has_all_blocks(self, lesson: Lesson) -> bool:
        return False

    def is_full(self, class_name: str) -> bool:
        return False


def add_rules(
    model: LenientModel,
    frame: School,
    held: list[tuple[Literal, Block]],
    possible: list[tuple[Literal, Block]],
    misses: Misses,
) -> None:
    week = DatedWeek(frame, [block for _, block in held], [block for _, block in possible])
    x, school = _MoveVariables(model, week, held + possible), week.school
    moving = [block[0] for literal, block in held + possible if literal != TRUE]
    classes = tuple(dict.fromkeys(name for lesson in moving for name in lesson.classes))
    teachers = dict.fromkeys([*(name for lesson in moving for name in lesson.teachers), *school.pupils_of_teacher])
    for rule in (*weekly_musts(school), *daily_limits(school, classes)):
        row = replace(rule.row, weight=1)
        if isinstance(rule, TeacherRule) and not isinstance(rule, TeamRule):
            row = replace(row, teachers=tuple(x for x in row.teachers or school.teachers if x in teachers))
            if not row.teachers:
                continue
        if not isinstance(rule, RoomShare):  # a lesson keeps a room that it has a share of
            x.penalty = misses.of(rule)
            type(rule)(school, row).constrain(x)
    x.penalty = misses.wishes
    for row in school.rules:
        if row.weight is not None and issubclass(RULES[row.kind], OnlyAt | StartsAt):
            RULES[row.kind](school, row).constrain(x)
    model.demand = Demand(model, misses.firm, 1)
    pupils.PupilWeek(school).constrain(x)
    pupils.SupportTeacherTimes(school).constrain(x)
    model.demand = None


class _SubjectLimit(MeetingsADay):
    @classmethod
    def name(cls) -> Message:
        return Message("rules.subject_daily_limit")


def daily_limits(school: School, classes: tuple[str, ...]) -> list[Rule]:
    """As rows, which can count their misses."""
    subjects: dict[int, list[str]] = {}
    for subject in school.subjects.values():
        if not subject.by_week and subject.daily_limit < school.periods:
            subjects.setdefault(subject.daily_limit, []).append(subject.name)
    rows = (RuleRow(MeetingsADay.key, classes, tuple(names), number=limit) for limit, names in subjects.items())
    return [_SubjectLimit(school, row) for row in rows]
