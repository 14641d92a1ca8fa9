"""A grade's week, worked out from the national standard of yearly periods."""

from dataclasses import dataclass

from nanzan_tt.inputs.standard import Level, yearly_hours
from nanzan_tt.school import WEEKDAYS

SCHOOL_DAYS = WEEKDAYS[:5]

_LONG_DAYS_FIRST = ("火", "木", "月", "金", "水")  # Wednesday stays short, for staff meetings
_USUAL_DAY = 6
_LONGEST_DAY = 8


@dataclass(frozen=True)
class GradeWeek:
    hours: dict[tuple[str, ...], int]  # periods a week of each subject, or of each two that alternate

    @property
    def total(self) -> int:
        return sum(self.hours.values())

    def day_lengths(self, periods_a_day: int) -> dict[str, int]:
        """They add up to the hours. A day of more than six periods comes once a week, and only in a full week."""
        lengths = dict.fromkeys(SCHOOL_DAYS, 0)
        days = list(_LONG_DAYS_FIRST)
        if periods_a_day > _USUAL_DAY and self.total > (_USUAL_DAY - 1) * len(days) + 2:
            lengths[days.pop(0)] = min(periods_a_day, _LONGEST_DAY)
        each, longer = divmod(self.total - sum(lengths.values()), len(days))
        return lengths | {day: each + (rank < longer) for rank, day in enumerate(days)}


def standard_week(level: Level, grade: int) -> GradeWeek:
    """Each subject to the nearest half period that keeps the total; two halves make an alternating lesson."""
    yearly = yearly_hours(level, grade)
    weeks = 34 if (level, grade) == ("primary", 1) else 35
    halves = {subject: 2 * hours // weeks for subject, hours in yearly.items()}
    spare = 2 * round(sum(yearly.values()) / weeks) - sum(halves.values())
    for subject in sorted(yearly, key=lambda subject: -(2 * yearly[subject] % weeks))[:spare]:
        halves[subject] += 1
    odd = [subject for subject, count in halves.items() if count % 2]
    hours: dict[tuple[str, ...], int] = {(subject,): count // 2 for subject, count in halves.items() if count > 1}
    return GradeWeek(hours | dict.fromkeys(zip(odd[::2], odd[1::2], strict=True), 1))
