"""The musts on teachers' periods, asked of those periods alone. That takes a fraction of a check of the lessons."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cache
from itertools import chain

from nanzan_tt.rules import Finding
from nanzan_tt.rules.workload import OpenPeriods, TeacherRule, TeamRule, busy_among
from nanzan_tt.school import School
from nanzan_tt.school.changes import DatedSlot
from nanzan_tt.school.dated_lessons import DatedLesson, Role
from nanzan_tt.school.dated_week import slot_of
from nanzan_tt.school.grouping import grouped
from nanzan_tt.solver.balance.week_musts import Judgement, Load, Missed, judged, missed


class TeacherLoads:
    """In one week."""

    def __init__(self, frame: School, lessons: Iterable[DatedLesson]) -> None:
        self._frame = frame
        self.lessons_of = grouped((name, lesson) for lesson in lessons for name in lesson.teachers)
        self._rule_for, self._misses = cache(self._in_this_week), cache(self._missed_with)

    def judge(self, loads: Sequence[Load], gone: set[DatedLesson], come: Sequence[DatedLesson]) -> Judgement:
        """It stops at the first that is broken."""
        bent: list[Finding] = []
        for load in loads:
            if (after := self._missed(load, gone, come)).findings:
                if (found := judged([self._missed(load, set(), ())], [after])).broken:
                    return found
                bent += found.bent
        return Judgement(bent=tuple(bent))

    def _missed(self, load: Load, gone: set[DatedLesson], come: Sequence[DatedLesson]) -> Missed:
        (rule, names), of_each = load, []
        has_meetings = not rule.is_about_load or self._frame.settings.meetings_in_loads
        for name in names:
            own = [x for x in self.lessons_of.get(name, ()) if x not in gone] + [x for x in come if name in x.teachers]
            of_each.append(frozenset([x.slot for x in own if has_meetings or x.role is not Role.MEETING]))
        return self._misses(rule, names, *of_each)

    def _in_this_week(self, rule: TeacherRule, names: tuple[str, ...]) -> tuple[TeacherRule, OpenPeriods]:
        own = type(rule)(self._frame, replace(rule.row, teachers=names))
        return own, own.open_periods(names[0])

    def _missed_with(self, rule: TeacherRule, names: tuple[str, ...], *of_each: frozenset[DatedSlot]) -> Missed:
        own, open_periods = self._rule_for(rule, names)
        busy = busy_among(open_periods, map(slot_of, chain(*of_each)))
        who = names if isinstance(rule, TeamRule) else names[0]
        shortfalls = own.check_week(busy, open_periods) if any(of_each) else ()
        return missed(rule, [own.miss((), x.misses, who=who, **x.fields) for x in shortfalls])
