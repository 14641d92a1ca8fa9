"""Rules on the shape of a teacher's or a class's day."""

from collections.abc import Iterator
from itertools import chain, groupby
from math import ceil
from typing import ClassVar

from nanzan_tt.encoding import FALSE, Demand, Literal, Variables, ones
from nanzan_tt.rules.workload import (
    BusyLiterals,
    BusyPeriods,
    ClassRule,
    OpenPeriods,
    Shortfall,
    TeacherRule,
    WorkloadRule,
    literals_of,
)
from nanzan_tt.school import Day, Slot


def _on_day(day: str, periods: list[int], misses: int, count: int) -> Shortfall:
    return Shortfall([Slot(day, period) for period in periods], misses, {"day": Day(day), "count": count})


def _on_days(busy: BusyPeriods, days: list[str], misses: int, count: int) -> Shortfall:
    slots = [Slot(day, period) for day in days for period in busy[day]]
    return Shortfall(slots, misses, {"day": [Day(day) for day in days], "count": count})


def _gaps(busy: list[int], open_periods: list[int]) -> int:
    return sum(busy[0] < period < busy[-1] and period not in busy for period in open_periods) if busy else 0


class MaxGaps(WorkloadRule):
    waits_for_all_lessons = True
    each_day: ClassVar[bool] = False

    def encode_week(self, x: Variables, demand: Demand, busy: BusyLiterals) -> None:
        days = [self._surroundings(x, literals_of(periods)) for periods in busy.values()]
        if self.row.number == 0 and demand.weight is None:
            for before, now, after in chain(*days):
                demand.any_of([~before, now, ~after])
            return
        gaps = [[x.model.all_of([before, ~now, after]) for before, now, after in day] for day in days]
        for counted in gaps if self.each_day else [list(chain(*gaps))]:
            demand.at_most(ones(counted), self.row.number)

    def encode_consequences(self, x: Variables, busy: BusyLiterals, periods: int) -> None:
        """Days that are too long in all are then refused at once, before it is known which periods are the gaps."""
        if self.each_day:
            return
        week = [period for day in busy.values() for period in self._surroundings(x, literals_of(day))]
        x.model.count([now for _, now, _ in week], periods, periods)
        if self.row.number:
            present = [x.model.any_of([now, x.model.all_of([before, ~now, after])]) for before, now, after in week]
            for (before, _, after), is_present in zip(week, present, strict=True):
                x.model.clause([~before, ~after, is_present])
            x.model.count(present, periods, periods + self.row.number)

    @staticmethod
    def _surroundings(x: Variables, busy: list[Literal]) -> list[tuple[Literal, Literal, Literal]]:
        """For each period of a day: whether any before it is busy, whether it is, and whether any after it is."""
        begun, to_come = [FALSE], [FALSE]
        for early, late in zip(busy[:-1], reversed(busy), strict=False):
            begun.append(x.model.any_of([begun[-1], early]))
            to_come.insert(0, x.model.any_of([to_come[0], late]))
        return list(zip(begun, busy, to_come, strict=False))

    def check_week(self, busy: BusyPeriods, open_periods: OpenPeriods) -> Iterator[Shortfall]:
        gaps = {day: _gaps(periods, open_periods[day]) for day, periods in busy.items() if periods}
        with_gaps = [day for day, count in gaps.items() if count]
        for days in [[day] for day in with_gaps] if self.each_day else [with_gaps]:
            if (count := sum(gaps[day] for day in days)) > self.row.number:
                yield _on_days(busy, days, count - self.row.number, count)

    def tally_of_day(self, day: str, busy: list[int], open_periods: list[int]) -> int:
        return max(0, _gaps(busy, open_periods) - self.row.number * self.each_day)

    def misses_at(self, tally: int) -> int:
        return tally if self.each_day else max(0, tally - self.row.number)


class TeacherMaxInRow(TeacherRule):
    key = "teacher_max_in_row"
    is_about_load = True

    def encode_week(self, x: Variables, demand: Demand, busy: BusyLiterals) -> None:
        for periods in map(dict, busy.values()):
            for first in periods:
                if not self.school.settings.lunch_parts(first, first + self.row.number):
                    demand.any_of(~periods.get(first + step, FALSE) for step in range(self.row.number + 1))

    def check_week(self, busy: BusyPeriods, open_periods: OpenPeriods) -> Iterator[Shortfall]:
        after_lunch = self.school.settings.lunch_parts
        for day, periods in busy.items():
            for _, numbered in groupby(enumerate(periods), key=lambda x: (x[1] - x[0], after_lunch(0, x[1]))):
                run = [period for _, period in numbered]
                if len(run) > self.row.number:
                    yield _on_day(day, run, len(run) - self.row.number, len(run))


class TeacherEvenDays(TeacherRule):
    """Every day on which the teacher can come lies in one band, as wide as the number."""

    key = "teacher_even_days"
    waits_for_all_lessons = True
    is_about_load = True

    def open_periods(self, name: str) -> OpenPeriods:
        """A day of standing in is as full as another teacher's week makes it."""
        taken = {slot.day for row in self.school.stand_ins if row.stand_in == name for slot in row.slots}
        return {day: [] if day in taken else periods for day, periods in super().open_periods(name).items()}

    def encode_week(self, x: Variables, demand: Demand, busy: BusyLiterals) -> None:
        days = [literals_of(periods) for periods in busy.values() if periods]
        if len(days) > 1:
            level = x.model.new_variable(self.school.periods)
            for literals in days:
                above = [*ones(literals), (level, -1)]
                demand.at_least(above, 0)
                demand.at_most(above, self.row.number)

    def encode_consequences(self, x: Variables, busy: BusyLiterals, periods: int) -> None:
        """The band holds the mean, so days that must be equal are refused at once if the periods do not divide."""
        days = [literals_of(day) for day in busy.values() if day]
        if not self.school.stand_ins:  # whose days are not among these
            for literals in days:
                x.model.count(
                    literals, ceil(periods / len(days)) - self.row.number, periods // len(days) + self.row.number
                )

    def check_week(self, busy: BusyPeriods, open_periods: OpenPeriods) -> Iterator[Shortfall]:
        counts = {day: len(periods) for day, periods in busy.items() if open_periods[day]}
        outside = min(
            sum(max(0, level - count, count - level - self.row.number) for count in counts.values())
            for level in range(self.school.periods + 1)
        )
        if outside:
            ends = (min(counts.values()), max(counts.values()))
            slots = [Slot(day, period) for day, count in counts.items() if count in ends for period in busy[day]]
            yield Shortfall(slots, outside, {"counts": list(counts.values())})


class TeacherMaxGaps(MaxGaps, TeacherRule):
    key = "teacher_max_gaps"


class TeacherMaxDailyGaps(MaxGaps, TeacherRule):
    key = "teacher_max_daily_gaps"
    each_day = True


class ClassMaxGaps(MaxGaps, ClassRule):
    key = "class_max_gaps"


class ClassEarlyStart(ClassRule):
    key = "class_early_start"
    waits_for_all_lessons = True

    def encode_week(self, x: Variables, demand: Demand, busy: BusyLiterals) -> None:
        at_second = []
        for periods in busy.values():
            first, second, *rest = [*literals_of(periods), FALSE]
            if self.row.number == 0 and demand.weight is None:
                for later in (second, *rest):
                    demand.any_of([first, ~later])
                continue
            at_second.append(x.model.all_of([~first, second]))
            demand.any_of([first, second, ~x.model.any_of(rest)])
        demand.at_most(ones(at_second), self.row.number)

    def check_week(self, busy: BusyPeriods, open_periods: OpenPeriods) -> Iterator[Shortfall]:
        lateness = {day: open_periods[day].index(periods[0]) for day, periods in busy.items() if periods}
        at_second = sum(late == 1 for late in lateness.values())
        if misses := max(0, at_second - self.row.number) + sum(late > 1 for late in lateness.values()):
            yield _on_days(busy, [day for day, late in lateness.items() if late], misses, misses)
