"""Whether changed periods keep a week's musts: the checker's own checks, on the part that they bear on."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache
from typing import NamedTuple

from nanzan_tt.checker.dated import findings_in, split_blocks, weekly_musts
from nanzan_tt.rules import Constraint, Finding, Rule, pupils
from nanzan_tt.rules.base import GradeRule
from nanzan_tt.rules.order import TravelGap
from nanzan_tt.rules.over_week import SamePeriod, SpreadRule
from nanzan_tt.rules.room_share import RoomShare
from nanzan_tt.rules.when import EndsDay
from nanzan_tt.rules.workload import ClassRule, TeacherRule, TeamRule
from nanzan_tt.school import Cell, RuleRow, School
from nanzan_tt.school.dated_lessons import DatedLesson
from nanzan_tt.school.dated_week import week_as_held
from nanzan_tt.solver.dated.musts import MAY_BEND
from nanzan_tt.solver.dated.week_rules import daily_limits

_ON_TEACHERS = (TeacherRule, TravelGap, pupils.AtOnceLimit)
_SUBJECT_BY_SUBJECT = (SamePeriod, SpreadRule, GradeRule)

Load = tuple[TeacherRule, tuple[str, ...]]  # for one teacher, or for a team


@dataclass(frozen=True, eq=False)
class Scope:
    """What a change can bear on. The rows are cut down to these classes and teachers."""

    changed: tuple[str, ...]  # classes
    classes: frozenset[str]  # whose every lesson counts
    teachers: frozenset[str]  # likewise
    partly: tuple[tuple[str, RuleRow], ...]  # classes whose lessons count if the row is about them
    rules: tuple[tuple[Rule, RuleRow], ...]
    loads: tuple[Load, ...]  # these need only a teacher's periods, and not the lessons


class Judgement(NamedTuple):
    broken: tuple[Rule | None, ...] = ()  # None stands for the rules that every school has
    bent: tuple[Finding, ...] = ()


class Missed(NamedTuple):
    rule: Rule | None
    may_bend: bool
    findings: list[Finding]


Misses = list[Missed]  # in the same order for any two states of a week


def missed(rule: Rule, findings: list[Finding]) -> Missed:
    return Missed(rule, isinstance(rule, (*MAY_BEND, RoomShare)), findings)


def misses_in_scope(frame: School, lessons: Collection[DatedLesson], scope: Scope) -> Misses:
    week = week_as_held(_part_of(frame, lessons, scope), lessons)
    school = week.school
    always: list[Constraint] = [pupils.PupilWeek(school), pupils.SupportTeacherTimes(school)]
    limits = [x for rule in daily_limits(school, scope.changed) for x in rule.findings(week.schedule)]
    return [
        Missed(None, False, [x for check in always for x in findings_in(week, check) if x.weight is None]),
        Missed(None, True, [*limits, *split_blocks(week)]),
        *(missed(rule, findings_in(week, type(rule)(school, row))) for rule, row in scope.rules),
    ]


def judged(before: Misses, after: Misses) -> Judgement:
    """No must may be missed by more than it was, but for those that may bend by one."""
    broken: list[Rule | None] = []
    bent: list[Finding] = []
    for (rule, may_bend, was), (_, _, now) in zip(before, after, strict=True):
        more = sum(x.misses for x in now) - sum(x.misses for x in was)
        # One finding stands for all the pupils who are without their teacher then.
        is_new = rule is None and not may_bend and not _cells(now) <= _cells(was)
        if is_new or more > (len(now) - len(was) if may_bend else 0):
            broken.append(rule)
        elif more > 0:
            bent += [x for x in now if x not in was]
    return Judgement(tuple(broken), tuple(bent))


def _cells(findings: list[Finding]) -> set[Cell]:
    return {cell for finding in findings for cell in finding.cells}


def _part_of(frame: School, lessons: Iterable[DatedLesson], scope: Scope) -> School:
    named = (name for _, row in scope.rules for name in row.classes)
    classes = {*scope.changed, *scope.classes, *named, *(name for lesson in lessons for name in lesson.classes)}
    return replace(
        frame,
        classes={name: frame.classes[name] for name in sorted(classes)},
        teachers={name: frame.teachers[name] for name in sorted(scope.teachers)},
        pupils=tuple(x for x in frame.pupils if {x.partner, x.support_class} <= scope.classes),
        rules=(),
    )


def is_about(row: RuleRow, lesson: DatedLesson) -> bool:
    """It errs toward yes."""
    names = {name for content in lesson.contents for name in (content.subject, content.lesson)}
    if not names.isdisjoint(row.partners):
        return True
    has_tag = not row.tags or (lesson.lesson is not None and not {*row.tags}.isdisjoint(lesson.lesson.tags))
    return has_tag and (not row.subjects or not names.isdisjoint(row.subjects))


class Scopes:
    """For the weeks of one adopted timetable. Checking only a change's scope keeps its cost apart from the school's."""

    def __init__(self, frame: School) -> None:
        self._school = frame
        self._known: dict[object, Scope] = {}
        self._of_class: dict[str, list[Rule]] = {}
        self._of_teacher: dict[str, list[Rule]] = {}
        self._ties = cache(_ties_of)
        for rule in weekly_musts(frame):
            if isinstance(rule, _ON_TEACHERS):
                for name in rule.row.teachers or frame.teachers:
                    self._of_teacher.setdefault(name, []).append(rule)
            else:
                for name in rule.classes:
                    self._of_class.setdefault(name, []).append(rule)

    def of(self, lessons: Sequence[DatedLesson]) -> Scope:
        """`lessons` are those that go and those that come."""
        key = frozenset((x.classes, x.lesson, x.contents) for x in lessons)
        if key not in self._known:
            self._known[key] = self._work_out(lessons)
        return self._known[key]

    def _work_out(self, lessons: Sequence[DatedLesson]) -> Scope:
        own = {name for lesson in lessons for name in lesson.classes}
        names = {name for lesson in lessons for name in lesson.teachers}
        names.update(name for x in self._school.pupils if own & {x.partner, x.support_class} for name in x.teachers)
        teachers = {name for name in names if name in self._school.pupils_of_teacher}
        rules, loads = [], []
        on_teachers = ((rule, name) for name in sorted(names) for rule in self._of_teacher.get(name, ()))
        for rule, who in dict.fromkeys(
            (x, x.row.teachers if isinstance(x, TeamRule) else (y,)) for x, y in on_teachers
        ):
            if isinstance(rule, TeacherRule) and self._school.pupils_of_teacher.keys().isdisjoint(who):
                loads.append((rule, who))
            else:
                teachers.update(who)
                rules.append((rule, replace(rule.row, teachers=who)))
        subjects = tuple(sorted({name for x in lessons for each in x.contents for name in (each.subject, each.lesson)}))
        whole = set(self._classes_of_pupils(own, teachers))
        partly = {(name, RuleRow("", subjects=subjects)): None for name in sorted(own)}  # for the daily limits
        for rule in dict.fromkeys(rule for name in sorted(own) for rule in self._of_class.get(name, ())):
            if isinstance(rule, ClassRule | EndsDay) or any(is_about(rule.row, lesson) for lesson in lessons):
                chosen = own.union(*(x for x in self._ties(rule) if not own.isdisjoint(x))).intersection(rule.classes)
                row = replace(rule.row, classes=tuple(sorted(chosen)))
                if isinstance(rule, _SUBJECT_BY_SUBJECT) and not row.subjects and not row.tags:
                    row = replace(row, subjects=subjects)
                whole.update(chosen if isinstance(rule, ClassRule | EndsDay) else ())
                partly |= dict.fromkeys((name, replace(row, classes=())) for name in row.classes)
                rules.append((rule, row))
        return Scope(
            tuple(sorted(own)), frozenset(whole), frozenset(teachers), tuple(partly), tuple(rules), tuple(loads)
        )

    def _classes_of_pupils(self, classes: set[str], teachers: set[str]) -> Iterator[str]:
        for pupil in self._school.pupils:
            if classes & {pupil.partner, pupil.support_class} or not teachers.isdisjoint(pupil.teachers):
                yield from (x for x in (pupil.partner, pupil.support_class, pupil.name) if x in self._school.classes)


def _ties_of(rule: Rule) -> list[frozenset[str]]:
    return list(map(frozenset, rule.ties()))
