"""Our rules on counts and on order as FET constraints. Each method says whether FET can hold the whole of its rule."""

from collections.abc import Iterable
from itertools import product

from nanzan_tt.formats.fet.output import Output
from nanzan_tt.formats.fet.placements import Placement, overlap
from nanzan_tt.rules.counts import CountRule
from nanzan_tt.rules.order import ComesBefore, NotStraightAfter
from nanzan_tt.rules.workload import TeacherRule
from nanzan_tt.school import Kind, Lesson, Per, School, Slot
from nanzan_tt.school.grouping import grouped


class CountWriter:
    def __init__(self, school: School, placements: dict[Lesson, list[Placement]], output: Output) -> None:
        self._school = school
        self._placements = placements
        self._output = output

    def _of(self, lessons: Iterable[Lesson]) -> list[Placement]:
        return [placement for lesson in lessons for placement in self._placements[lesson]]

    def count(self, rule: CountRule) -> bool:
        kept = [self._count_of(rule, name, lessons) for name, lessons in rule.people().items()]
        return all(kept)

    def _count_of(self, rule: CountRule, name: str, lessons: list[Lesson]) -> bool:
        row, is_teacher = rule.row, isinstance(rule, TeacherRule)
        ids = [x.id for x in self._of(lessons) if not is_teacher or name in x.teachers]
        if rule.is_lower_limit and not row.number:
            return True
        if is_on_one_day(rule):
            if len(ids) > 1:
                self._output.of_activities("ActivitiesSameStartingDay", ids, row.weight)
            return True
        # FET has only the first part of a split lesson, so a teacher's week there is not the real one.
        if row.weight is not None or (is_teacher and any(lesson.kind is not Kind.ORDINARY for lesson in lessons)):
            return False
        if rule.per is Per.DAYS:
            return self._days(rule, name)
        if rule.per is Per.DAYS_RUNNING or (rule.per is Per.DAY and rule.allows_days_off):
            return False
        days = rule.open_periods(name).items()
        slots = [Slot(day, period) for day, periods in days for period in periods if rule.is_counted(day, period)]
        for counted in grouped((rule.per is Per.DAY and slot.day, slot) for slot in slots).values():
            if rule.is_lower_limit or row.number < len(counted):
                self._output.occupy("Min" if rule.is_lower_limit else "Max", ids, counted, row.number)
        return True

    def _days(self, rule: CountRule, name: str) -> bool:
        school, row, is_teacher = self._school, rule.row, isinstance(rule, TeacherRule)
        if rule.is_lower_limit:
            if is_whole := is_teacher and not row.slots:
                self._output.time("TeacherMinDaysPerWeek", Teacher_Name=name, Minimum_Days_Per_Week=row.number)
            return is_whole
        if row.number >= len(school.days):
            return True
        times = row.slots or frozenset(school.slots)
        first, last = min(slot.period for slot in times), max(slot.period for slot in times)
        is_interval = len(times) == (last - first + 1) * len(school.days)
        is_person = is_teacher or not (row.subjects or row.tags or school.classes[name].is_staff_meeting)
        if not (is_interval and is_person):
            return False
        hours = [*self._output.hours, ""]  # the end is left out, and the day's has no name
        self._output.time(
            ("Teacher" if is_teacher else "StudentsSet") + "IntervalMaxDaysPerWeek",
            **{"Teacher_Name" if is_teacher else "Students": name},
            Interval_Start_Hour=hours[first - 1],
            Interval_End_Hour=hours[last],
            Max_Days_Per_Week=row.number,
        )
        return True

    def gaps(self, rule: NotStraightAfter) -> bool:
        """FET's gaps hold both ways round and over lunch, and also keep the activities from overlapping."""
        if rule.row.partners or self._school.settings.lunch_parts(1, self._school.periods):
            return False
        is_whole = True
        for group in (self._of(lessons) for lessons, _ in rule.pairs()):
            if overlap(group):
                is_whole = False
            elif len(group) > 1:
                ids, gaps = [x.id for x in group], min(rule.row.number or 1, self._school.periods)
                self._output.of_activities("MinGapsBetweenActivities", ids, rule.row.weight, MinGaps=gaps)
        return is_whole

    def order(self, rule: ComesBefore) -> bool:
        for earlier, later in rule.pairs():
            for first, second in product(self._of(earlier), self._of(later)):
                self._output.of_pair("TwoActivitiesOrdered", first.id, second.id, rule.row.weight)
        return True


def is_on_one_day(rule: CountRule) -> bool:
    row = rule.row
    return (row.kind, row.per, row.number) == ("subject_at_most", Per.DAYS, 1) and not row.slots
