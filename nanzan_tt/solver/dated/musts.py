"""The musts of a dated week: those that a plan may bend to save a lesson, and asking the others about one change."""

from collections.abc import Collection, Sequence
from datetime import date
from functools import cache, lru_cache

from nanzan_tt.checker.dated import weekly_musts
from nanzan_tt.rules import Rule, daily, over_week, pupils
from nanzan_tt.rules.counts import CountRule
from nanzan_tt.rules.order import TravelGap
from nanzan_tt.rules.when import OnlyAt, StartsAt
from nanzan_tt.rules.workload import OpenPeriods, TeacherRule, TeamRule, busy_among
from nanzan_tt.school import Lesson, Per, School, Slot
from nanzan_tt.school.calendar import monday_of
from nanzan_tt.school.changes import DatedSlot
from nanzan_tt.school.dated_lessons import DatedLesson, Role
from nanzan_tt.school.dated_week import slot_of, week_as_held
from nanzan_tt.school.grouping import grouped
from nanzan_tt.solver.dated.draft import Draft

# They spread lessons evenly over the days, which a week with a day missing for somebody cannot always do.
MAY_BEND = (
    over_week.DifferentDays,
    over_week.EveryDay,
    over_week.SamePeriod,
    over_week.AlignDays,
    over_week.SpreadRule,
    daily.TeacherEvenDays,
)
LAST_TO_BEND = (daily.TeacherMaxInRow,)  # only where the lesson would otherwise be lost


def allows(rule: OnlyAt | StartsAt, block: Sequence[Slot]) -> bool:
    return block[0] in rule.row.slots if isinstance(rule, StartsAt) else all(map(rule.allowed, block))


def _lesson_musts(school: School) -> list[Rule]:
    """Those that may not bend, and that depend on which lesson a period holds."""
    return [rule for rule in weekly_musts(school) if not isinstance(rule, (*MAY_BEND, TeacherRule))]


def watched_lessons(school: School) -> set[Lesson]:
    """One lesson in place of another can break such a must, or a pupil's, only if either is among these."""
    classes = {pupil.partner for pupil in school.pupils}
    found = {lesson for name in classes for lesson in school.lessons_of_class[name]}
    for rule in _lesson_musts(school):
        found.update(lesson.part_of or lesson for lesson in rule.lessons)
        found.update(x for x in school.lessons if {x.subject, *(y.subject for y in x.parts)} & {*rule.row.partners})
    return found


def misses_of_lesson_musts(draft: Draft, day: date) -> list[int]:
    """Of each, in the day's week."""
    week = week_as_held(draft.frame_of(day), (x for each in draft.week_of(day) for x in each.lessons))
    rules = pupils.PupilWeek(week.school), pupils.SupportTeacherTimes(week.school), *_lesson_musts(week.school)
    return [sum(x.misses for x in rule.findings(week.schedule) if x.weight is None) for rule in rules]


class TeacherLimits:
    """Whether a change to one teacher's periods keeps them within the musts on teachers and teams."""

    def __init__(self, draft: Draft, ignored: tuple[type[Rule], ...] = MAY_BEND) -> None:
        self._draft, self._ignored = draft, ignored
        self._rules: dict[date, list[TeacherRule | TravelGap]] = {}
        self._periods: dict[object, tuple[Slot, ...]] = {}
        self._open: dict[object, OpenPeriods] = {}
        self._misses: dict[object, int] = {}
        self._misses_in_day, self._rules_for = cache(_misses_in_day), cache(self._find_rules)

    def allow(self, teacher: str, lesson: DatedLesson) -> bool:
        """One more period. The other half of one that they teach in is none."""
        day, period = lesson.slot
        travels = (x for x in self._rules_for(teacher, day) if isinstance(x, TravelGap))
        if any(self._is_too_far(rule, teacher, lesson) for rule in travels):
            return False
        return bool(self._draft.on(day).busy_with(teacher, period)) or self.allow_moves(teacher, (), [lesson.slot])

    def allow_moves(self, teacher: str, leaving: Collection[DatedSlot], arriving: Collection[DatedSlot]) -> bool:
        for monday, come in grouped(map(_in_its_week, arriving)).items():
            gone = [slot for week, slot in map(_in_its_week, leaving) if week == monday]
            for rule in self._rules_for(teacher, monday):
                if isinstance(rule, TeacherRule):
                    before = self._periods_of(rule, teacher, monday)
                    after = [*before, *come]
                    for slot in filter(before.__contains__, gone):
                        after.remove(slot)
                    misses = self._misses_of(rule, teacher, tuple(after))
                    if misses and misses > self._misses_of(rule, teacher, before):
                        return False
        return True

    def _find_rules(self, teacher: str, day: date) -> list[TeacherRule | TravelGap]:
        if (monday := monday_of(day)) not in self._rules:
            musts = (x for x in weekly_musts(self._draft.frame_of(day)) if not isinstance(x, self._ignored))
            self._rules[monday] = [x for x in musts if isinstance(x, TeacherRule | TravelGap)]
        return [rule for rule in self._rules[monday] if not rule.row.teachers or teacher in rule.row.teachers]

    def _periods_of(self, rule: TeacherRule, teacher: str, monday: date) -> tuple[Slot, ...]:
        names = rule.row.teachers if isinstance(rule, TeamRule) else (teacher,)
        has_meetings = not rule.is_about_load or rule.school.settings.meetings_in_loads
        if (key := (names, has_meetings, monday, self._draft.edits)) not in self._periods:
            left_out = (Role.EVENT,) if has_meetings else (Role.EVENT, Role.MEETING)
            self._periods[key] = tuple(
                slot_of(booked[0].lesson.slot)
                for name in names
                for day in self._draft.week_of(monday)
                for booked in day.teachers.get(name, {}).values()
                if any(x.lesson.role not in left_out for x in booked)
            )
        return self._periods[key]

    def _misses_of(self, rule: TeacherRule, teacher: str, slots: tuple[Slot, ...]) -> int:
        if (key := (rule, teacher, slots)) not in self._misses:
            if (open_periods := self._open.get((rule, teacher))) is None:
                open_periods = self._open[rule, teacher] = rule.open_periods(teacher)
            busy = busy_among(open_periods, slots)
            if _judges_each_day_alone(rule):  # many teachers' days are alike
                misses = sum(self._misses_in_day(rule, x, tuple(busy[x]), tuple(open_periods[x])) for x in busy)
            else:
                misses = sum(x.misses for x in rule.check_week(busy, open_periods))
            self._misses[key] = misses
        return self._misses[key]

    def _is_too_far(self, rule: TravelGap, teacher: str, lesson: DatedLesson) -> bool:
        own = slot_of(lesson.slot)
        for booked in self._draft.on(lesson.slot.day).teachers.get(teacher, {}).values():
            other = booked[0].lesson
            slot = slot_of(other.slot)
            is_close = slot in rule.soon_after(own) or own in rule.soon_after(slot)
            if is_close and (other.lesson in rule.lessons) != (lesson.lesson in rule.lessons):
                return True
        return False


@lru_cache(maxsize=1_000)
def _in_its_week(slot: DatedSlot) -> tuple[date, Slot]:
    return monday_of(slot.day), slot_of(slot)


def _judges_each_day_alone(rule: TeacherRule) -> bool:
    return isinstance(rule, daily.TeacherMaxInRow) or (isinstance(rule, CountRule) and rule.per is Per.DAY)


def _misses_in_day(rule: TeacherRule, day: str, busy: tuple[int, ...], open_periods: tuple[int, ...]) -> int:
    return sum(x.misses for x in rule.check_week({day: list(busy)}, {day: list(open_periods)}))
