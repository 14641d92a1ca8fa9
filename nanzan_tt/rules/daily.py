"""Rules on the shape of a teacher's or a class's day."""

from collections.abc import Iterator
from itertools import groupby
from typing import ClassVar

from nanzan_tt.encoding import FALSE, Demand, Literal, Variables, ones
from nanzan_tt.rules.workload import BusyLiterals, BusyPeriods, ClassRule, Shortfall, TeacherRule, WorkloadRule
from nanzan_tt.school import Day, Slot

OpenPeriods = dict[str, list[int]]


def _on_day(day: str, periods: list[int], misses: int, count: int) -> Shortfall:
    return Shortfall([Slot(day, period) for period in periods], misses, {"day": Day(day), "count": count})


def _on_days(busy: BusyPeriods, days: list[str], misses: int, count: int) -> Shortfall:
    slots = [Slot(day, period) for day in days for period in busy[day]]
    return Shortfall(slots, misses, {"day": [Day(day) for day in days], "count": count})


class MaxDaily(WorkloadRule):
    def encode_week(self, x: Variables, demand: Demand, busy: BusyLiterals) -> None:
        for periods in busy.values():
            demand.at_most(ones(periods.values()), self.row.number)

    def check_week(self, busy: BusyPeriods, open_periods: OpenPeriods) -> Iterator[Shortfall]:
        for day, periods in busy.items():
            if len(periods) > self.row.number:
                yield _on_day(day, periods, len(periods) - self.row.number, len(periods))


class MinDaily(WorkloadRule):
    waits_for_all_lessons = True
    allows_days_off: ClassVar[bool] = False

    def encode_week(self, x: Variables, demand: Demand, busy: BusyLiterals) -> None:
        for periods in busy.values():
            day_off = ~x.model.any_of(periods.values()) if self.allows_days_off else FALSE
            demand.at_least([*ones(periods.values()), (day_off, self.row.number)], self.row.number)

    def check_week(self, busy: BusyPeriods, open_periods: OpenPeriods) -> Iterator[Shortfall]:
        for day, periods in busy.items():
            if len(periods) < self.row.number and (periods or not self.allows_days_off):
                yield _on_day(day, periods, self.row.number - len(periods), len(periods))


class MaxGaps(WorkloadRule):
    waits_for_all_lessons = True
    each_day: ClassVar[bool] = False

    def encode_week(self, x: Variables, demand: Demand, busy: BusyLiterals) -> None:
        days = [self._gap_literals(x, list(periods.values())) for periods in busy.values()]
        for gaps in days if self.each_day else [[gap for day in days for gap in day]]:
            demand.at_most(ones(gaps), self.row.number)

    @staticmethod
    def _gap_literals(x: Variables, busy: list[Literal]) -> list[Literal]:
        begun, to_come = [FALSE], [FALSE]
        for early, late in zip(busy[:-1], reversed(busy), strict=False):
            begun.append(x.model.any_of([begun[-1], early]))
            to_come.insert(0, x.model.any_of([to_come[0], late]))
        return [x.model.all_of([before, ~now, after]) for before, now, after in zip(begun, busy, to_come, strict=False)]

    def check_week(self, busy: BusyPeriods, open_periods: OpenPeriods) -> Iterator[Shortfall]:
        gaps = {
            day: sum(periods[0] < period < periods[-1] and period not in periods for period in open_periods[day])
            for day, periods in busy.items()
            if periods
        }
        with_gaps = [day for day, count in gaps.items() if count]
        for days in [[day] for day in with_gaps] if self.each_day else [with_gaps]:
            if (count := sum(gaps[day] for day in days)) > self.row.number:
                yield _on_days(busy, days, count - self.row.number, count)


class TeacherMaxInRow(TeacherRule):
    key = "teacher_max_in_row"

    def encode_week(self, x: Variables, demand: Demand, busy: BusyLiterals) -> None:
        for periods in busy.values():
            for first in periods:
                demand.any_of(~periods.get(first + step, FALSE) for step in range(self.row.number + 1))

    def check_week(self, busy: BusyPeriods, open_periods: OpenPeriods) -> Iterator[Shortfall]:
        for day, periods in busy.items():
            for _, numbered in groupby(enumerate(periods), key=lambda pair: pair[1] - pair[0]):
                run = [period for _, period in numbered]
                if len(run) > self.row.number:
                    yield _on_day(day, run, len(run) - self.row.number, len(run))


class TeacherMinDaily(MinDaily, TeacherRule):
    key = "teacher_min_daily"
    allows_days_off = True


class TeacherMaxDaily(MaxDaily, TeacherRule):
    key = "teacher_max_daily"


class TeacherMaxDays(TeacherRule):
    key = "teacher_max_days"

    def encode_week(self, x: Variables, demand: Demand, busy: BusyLiterals) -> None:
        demand.at_most(ones(x.model.any_of(periods.values()) for periods in busy.values()), self.row.number)

    def check_week(self, busy: BusyPeriods, open_periods: OpenPeriods) -> Iterator[Shortfall]:
        days = [day for day, periods in busy.items() if periods]
        if len(days) > self.row.number:
            yield _on_days(busy, days, len(days) - self.row.number, len(days))


class TeacherMaxGaps(MaxGaps, TeacherRule):
    key = "teacher_max_gaps"


class TeacherMaxDailyGaps(MaxGaps, TeacherRule):
    key = "teacher_max_daily_gaps"
    each_day = True


class ClassMinDaily(MinDaily, ClassRule):
    key = "class_min_daily"


class ClassMaxDaily(MaxDaily, ClassRule):
    key = "class_max_daily"


class ClassMaxGaps(MaxGaps, ClassRule):
    key = "class_max_gaps"


class ClassEarlyStart(ClassRule):
    key = "class_early_start"
    waits_for_all_lessons = True

    def encode_week(self, x: Variables, demand: Demand, busy: BusyLiterals) -> None:
        at_second = []
        for periods in busy.values():
            first, second, *rest = [*periods.values(), FALSE]
            at_second.append(x.model.all_of([~first, second]))
            demand.any_of([first, second, ~x.model.any_of(rest)])
        demand.at_most(ones(at_second), self.row.number)

    def check_week(self, busy: BusyPeriods, open_periods: OpenPeriods) -> Iterator[Shortfall]:
        lateness = {day: open_periods[day].index(periods[0]) for day, periods in busy.items() if periods}
        at_second = sum(late == 1 for late in lateness.values())
        if misses := max(0, at_second - self.row.number) + sum(late > 1 for late in lateness.values()):
            yield _on_days(busy, [day for day, late in lateness.items() if late], misses, misses)
