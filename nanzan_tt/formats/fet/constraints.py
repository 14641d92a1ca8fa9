"""The school's rules as FET constraints. Each method says whether FET can hold the whole of its rule."""

from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterable
from itertools import product
from typing import Any

from nanzan_tt.formats.fet.counts import CountWriter, is_on_one_day
from nanzan_tt.formats.fet.losses import Losses
from nanzan_tt.formats.fet.min_days import MinDays
from nanzan_tt.formats.fet.output import Output
from nanzan_tt.formats.fet.placements import Placement, overlap
from nanzan_tt.formats.fet.vocabulary import WORKLOADS
from nanzan_tt.rules import Rule, constraints_of
from nanzan_tt.rules.base import by_subject
from nanzan_tt.rules.counts import CountRule
from nanzan_tt.rules.daily import TeacherMaxInRow
from nanzan_tt.rules.over_week import EveryDay, SpreadRule
from nanzan_tt.rules.together import AtOnce, GroupRule, SameTime
from nanzan_tt.rules.when import OnlyAt
from nanzan_tt.rules.workload import TeacherRule, WorkloadRule
from nanzan_tt.school import Kind, Lesson, School, Slot


class ConstraintWriter:
    def __init__(self, school: School, placements: dict[Lesson, list[Placement]], output: Output) -> None:
        self._school = school
        self._placements = placements
        self._output = output
        self._min_days = MinDays(len(school.days))
        self._workloads: Counter[tuple[str, str]] = Counter()
        self._rules = [rule for rule in constraints_of(school) if isinstance(rule, Rule)]
        musts = (rule for rule in self._rules if isinstance(rule, CountRule) and rule.row.weight is None)
        self._on_one_day = {frozenset(own) for rule in filter(is_on_one_day, musts) for own in rule.people().values()}

    def write(self, losses: Losses) -> None:
        self._closed_times()
        self._block_starts()
        self._subject_limits(losses)
        counts = CountWriter(self._school, self._placements, self._output)
        writers: dict[str, Callable[[Any], bool]] = {
            "only_at": self._time_slots,
            "not_at": self._time_slots,
            "starts_at": self._starts_at,
            "ends_day": self._ends_day,
            "followed_by": self._followed_by,
            "different_days": self._different_days,
            "every_day": self._every_day,
            "same_period": self._same_period,
            "at_once": self._at_once,
            "at_once_in_grade": self._at_once,
            "same_time": self._same_time,
            "same_time_in_grade": self._same_time,
            "never_together": self._never_together,
            **dict.fromkeys(("days_between", "meetings_a_day", "adjacent_in_day"), self._spread),
            "not_straight_after": counts.gaps,
            "comes_before": counts.order,
            **dict.fromkeys(
                ("subject_at_most", "subject_at_least", "teacher_at_most", "teacher_at_least"), counts.count
            ),
            **dict.fromkeys(WORKLOADS, self._workload),
        }
        for rule in self._rules:
            if not (rule.key in writers and _is_plain(rule) and writers[rule.key](rule)):
                losses.add("rules", rule.name())
        self._min_days.write(self._output)

    def _of(self, lessons: Iterable[Lesson]) -> list[Placement]:
        return [placement for lesson in lessons for placement in self._placements[lesson]]

    def _ids(self, lessons: Iterable[Lesson]) -> list[int]:
        return [placement.id for placement in self._of(lessons)]

    def _closed_times(self) -> None:
        school, output = self._school, self._output
        week = frozenset(school.slots)
        if breaks := school.settings.breaks:
            output.add_times(output.time("BreakTimes"), "breaks", breaks)
        for name, group in school.classes.items():
            if (away := week - breaks - group.slots) and not group.is_staff_meeting:
                output.add_times(output.time("StudentsSetNotAvailableTimes", Students=name), "away", away)
            elif away:
                for number in self._ids(school.lessons_of_class[name]):
                    output.add_times(
                        output.time("ActivityPreferredTimeSlots", Activity_Id=number), "slots", group.slots
                    )
        teaching = {name for placement in self._of(school.lessons) for name in placement.teachers}
        for name, teacher in school.teachers.items():
            if away := school.times_away(name):
                output.add_times(output.time("TeacherNotAvailableTimes", Teacher=name), "away", away)
            if teacher.reluctant and name in teaching and (weight := school.settings.reluctance_weight):
                constraint = output.time("ActivitiesPreferredTimeSlots", weight, **_filter(Teacher_Name=name))
                output.add_times(constraint, "slots", week - teacher.reluctant)

    def _block_starts(self) -> None:
        school = self._school
        for length in sorted({length for lesson in school.lessons for length in lesson.blocks}):
            starts = [slot for slot in school.slots if school.may_start(slot.period, length)]
            if len(starts) < len(school.slots):
                constraint = self._output.time("ActivitiesPreferredStartingTimes", **_filter(Duration=length))
                self._output.add_times(constraint, "starts", starts)

    def _subject_limits(self, losses: Losses) -> None:
        school = self._school
        courses = (group for lessons in school.lessons_of_class.values() for group in by_subject(lessons).values())
        for lessons in dict.fromkeys(map(tuple, courses)):
            subject = school.subjects[lessons[0].subject]
            if subject.daily_limit < school.periods:
                is_kept = self._min_days.add_limit(self._of(lessons), subject.daily_limit, None)
                losses.add("subject_limits", subject.name, not is_kept)

    def _restrict(self, name: str, style: str, rule: Rule, slots: Collection[Slot]) -> bool:
        for number in self._ids(rule.lessons):
            self._output.add_times(self._output.time(name, rule.row.weight, Activity_Id=number), style, slots)
        return True

    def _time_slots(self, rule: OnlyAt) -> bool:
        return self._restrict("ActivityPreferredTimeSlots", "slots", rule, [*filter(rule.allowed, self._school.slots)])

    def _starts_at(self, rule: Rule) -> bool:
        return self._restrict("ActivityPreferredStartingTimes", "starts", rule, rule.row.slots)

    def _ends_day(self, rule: Rule) -> bool:
        for number in self._ids(rule.lessons) if rule.row.weight is None else ():
            self._output.time("ActivityEndsStudentsDay", Activity_Id=number)
        return rule.row.weight is None

    def _followed_by(self, rule: Rule) -> bool:
        """FET ties two given activities, so the pairs are those of the timetable."""
        is_whole = True
        for name, lessons in rule.lessons_by_class.items():
            partner_at = {placement.start: placement for placement in self._of(rule.partners_of(name))}
            for first in self._of(lessons):
                if first.start and (second := partner_at.get(first.start.shifted(first.duration))):
                    self._output.of_pair("TwoActivitiesConsecutive", first.id, second.id, rule.row.weight)
                else:
                    is_whole = False
        return is_whole

    def _different_days(self, rule: Rule) -> bool:
        kept = [
            one is not other and self._min_days.add_distance([one, other], 1, rule.row.weight)
            for name, lessons in rule.lessons_by_class.items()
            for one, other in product(self._of(lessons), self._of(rule.partners_of(name)))
        ]
        return all(kept)

    def _every_day(self, rule: EveryDay) -> bool:
        for name, lessons in rule.lessons_by_class.items() if rule.row.weight is None else ():
            for slots in rule.days_wanted(name).values():
                self._output.occupy("Min", self._ids(lessons), slots, 1)
        return rule.row.weight is None

    def _same_period(self, rule: Rule) -> bool:
        for _, _, lessons in rule.by_class_and_subject() if rule.row.weight is None else ():
            if len(self._of(lessons)) > rule.row.number:
                for slots in zip(*self._school.slots_by_day.values(), strict=True):
                    self._output.occupy("Max", self._ids(lessons), slots, rule.row.number)
        return rule.row.weight is None

    def _at_once(self, rule: AtOnce) -> bool:
        """FET counts activities where we count classes, which is less strict for joint lessons."""
        limit = {"Max_Number_of_Simultaneous_Activities": rule.row.number}
        for classes in rule.groups() if rule.row.weight is None else ():
            ids = self._ids(dict.fromkeys(lesson for lessons in classes.values() for lesson in lessons))
            if len(classes) > rule.row.number:
                self._output.in_slots("ActivitiesMaxSimultaneousInSelectedTimeSlots", ids, self._school.slots, **limit)
        return rule.row.weight is None and max(rule.lessons.values(), default=1) == 1

    def _same_time(self, rule: SameTime) -> bool:
        for sides in rule.sides():
            side_of = {lesson: index for index, side in enumerate(sides) for lesson in side}
            starting: dict[object, dict[int, int]] = defaultdict(dict)
            for placement in sorted(self._of(side_of), key=lambda placement: placement.start is None):
                side = side_of[placement.lesson]
                lacking = (start for start, ids in starting.items() if side not in ids)
                starting[placement.start or next(lacking, placement)][side] = placement.id
            for ids in starting.values():
                if len(ids) > 1:
                    self._output.of_activities("ActivitiesSameStartingTime", [*ids.values()], rule.row.weight)
        return True

    def _never_together(self, rule: GroupRule) -> bool:
        for lessons in rule.groups():
            self._output.of_activities("ActivitiesNotOverlapping", self._ids(lessons), rule.row.weight)
        return True

    def _spread(self, rule: SpreadRule) -> bool:
        groups, row = [self._of(lessons) for lessons in rule.groups()], rule.row
        if rule.key == "adjacent_in_day":
            kept = [self._adjacent(group, row.weight) for group in groups]
        else:
            add = self._min_days.add_distance if rule.key == "days_between" else self._min_days.add_limit
            kept = [add(group, row.number, row.weight) for group in groups]
        return all(kept)

    def _adjacent(self, group: list[Placement], weight: int | None) -> bool:
        if (
            len(group) == 2
            and frozenset(placement.lesson for placement in group) in self._on_one_day
            and not overlap(group)
        ):
            self._output.of_pair("TwoActivitiesGrouped", group[0].id, group[1].id, weight)
            return True
        return self._min_days.add_adjacency(group, weight)

    def _workload(self, rule: WorkloadRule) -> bool:
        kept = [self._workload_of(rule, name, lessons) for name, lessons in rule.people().items() if lessons]
        return all(kept)

    def _workload_of(self, rule: WorkloadRule, name: str, lessons: list[Lesson]) -> bool:
        school, workload, number = self._school, WORKLOADS[rule.key], rule.row.number
        is_teacher = workload.table == "teachers"
        if workload.says_nothing(number, len(school.days), school.periods):
            return True
        self._workloads[rule.key, name] += 1
        if is_teacher:
            # Without the later parts of split lessons, the day has gaps and hours other than the real ones.
            is_possible = not rule.waits_for_all_lessons or all(lesson.kind is Kind.ORDINARY for lesson in lessons)
        else:
            attends_daily = len(school.attended[name]) == len(school.days)
            is_possible = not school.classes[name].is_staff_meeting and (attends_daily or rule.key != "class_min_daily")
        if workload.may_be_wish:  # FET takes two of these for a person, and none of 0 hours
            is_possible = is_possible and number > 0 and self._workloads[rule.key, name] <= 2
        if not is_possible or not (rule.row.weight is None or workload.may_be_wish):
            return False
        if rule.key == "class_early_start":
            number = min(number, len(school.days))
        fields: dict[str, object] = {"Teacher_Name" if is_teacher else "Students": name, workload.field: number}
        if workload.is_minimum:
            fields["Allow_Empty_Days"] = is_teacher
        self._output.time(("Teacher" if is_teacher else "StudentsSet") + workload.suffix, rule.row.weight, **fields)
        return True


def _is_plain(rule: Rule) -> bool:
    """FET has one week, in which a meeting is a lesson like any other and lunch is no period."""
    if rule.row.by_week:
        partners = (lesson for name in rule.lessons_by_class for lesson in rule.partners_of(name))
        return not any(lesson.part_of for lesson in (*rule.lessons, *partners))
    if isinstance(rule, TeacherRule):
        own = (lesson for name in rule.people() for lesson in rule.school.lessons_of_teacher[name])
        stops_at_lunch = isinstance(rule, TeacherMaxInRow) and rule.school.settings.lunch_parts(1, rule.school.periods)
        return all(map(rule.counts, own)) and not stops_at_lunch
    return True


def _filter(**fields: object) -> dict[str, object]:
    return (
        dict.fromkeys(("Teacher_Name", "Students_Name", "Subject_Name", "Activity_Tag_Name", "Duration"), "") | fields
    )
