"""Every rule as one class, with its constraints and its check."""

from dataclasses import replace

from nanzan_tt.rules import always, daily, over_week, together, when
from nanzan_tt.rules.base import Constraint, Finding, Rule
from nanzan_tt.rules.rooms import Rooms
from nanzan_tt.school import RuleRow, School, Teacher

__all__ = ["RULES", "Constraint", "Finding", "Rule", "constraints_of"]

# In the order of the drop-down.
_KINDS: tuple[type[Rule], ...] = (
    when.OnlyAt,
    when.NotAt,
    when.FollowedBy,
    over_week.DifferentDays,
    over_week.EveryDay,
    together.AtOnce,
    together.AtOnceInGrade,
    over_week.SamePeriod,
    over_week.AlignDays,
    together.InPairs,
    together.LoneBesidePair,
    when.LeaveFree,
    over_week.DaysBetween,
    over_week.MeetingsADay,
    over_week.AdjacentInDay,
    together.SameTime,
    together.NeverTogether,
    when.StartsAt,
    when.EndsDay,
    daily.TeacherMaxInRow,
    daily.TeacherMinDaily,
    daily.TeacherMaxDaily,
    daily.TeacherMaxDays,
    daily.TeacherMaxGaps,
    daily.TeacherMaxDailyGaps,
    daily.ClassMinDaily,
    daily.ClassMaxDaily,
    daily.ClassMaxGaps,
    daily.ClassEarlyStart,
)
RULES = {kind.key: kind for kind in _KINDS}


def constraints_of(school: School) -> list[Constraint]:
    limits = [_daily_limit_row(teacher) for teacher in school.teachers.values() if teacher.daily_limit is not None]
    return [
        always.ClassWeek(school),
        always.Hours(school),
        always.TeacherTimes(school),
        Rooms(school),
        always.SubjectLimit(school),
        *(RULES[row.kind](school, row) for row in (*limits, *school.rules)),
    ]


def _daily_limit_row(teacher: Teacher) -> RuleRow:
    """The limit on the teachers sheet is the same rule, pointing at its own cell."""
    origin = replace(teacher.origin, columns={"kind": teacher.origin.cell("daily_limit").column})
    return RuleRow(daily.TeacherMaxDaily.key, teachers=(teacher.name,), number=teacher.daily_limit or 0, origin=origin)
