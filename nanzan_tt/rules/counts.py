"""At most or at least so many periods, days or teachers, within given times, for a subject, a teacher or a team."""

from collections import Counter
from collections.abc import Iterator
from itertools import groupby
from math import ceil
from typing import ClassVar

from nanzan_tt.encoding import FALSE, Demand, Literal, Variables, ones
from nanzan_tt.messages import Message
from nanzan_tt.rules.base import Mistake
from nanzan_tt.rules.workload import (
    BusyLiterals,
    BusyPeriods,
    ClassRule,
    OpenPeriods,
    Shortfall,
    SubjectRule,
    TeacherRule,
    TeamRule,
    WorkloadRule,
    literals_of,
)
from nanzan_tt.school import Cell, Day, Per, RuleRow, Slot
from nanzan_tt.school.time import spans

_NEEDS = frozenset({"number", "per"})
_OVER_THE_WEEK = (Per.WEEK, Per.DAYS)


class CountRule(WorkloadRule):
    always_per: ClassVar[Per | None] = None  # of a rule whose name says what it counts
    is_lower_limit: ClassVar[bool] = False
    allows_days_off: ClassVar[bool] = False  # whether a day with no lesson at all is exempt from a daily lower limit

    @classmethod
    def ways_to_count(cls) -> list[Per]:
        unfit = {Per.DAYS_RUNNING: cls.is_lower_limit, Per.AT_ONCE: not issubclass(cls, TeamRule)}
        return [per for per in Per if not unfit.get(per)]

    @classmethod
    def mistake_in(cls, row: RuleRow) -> Mistake | None:
        if row.per is None or row.per in cls.ways_to_count():
            return None
        ways = [Message(f"tables.choice.per.{per}") for per in cls.ways_to_count()]
        return Mistake("per", Message("mistake.rules.cannot_count", rule=cls.name(), choices=ways))

    @property
    def per(self) -> Per | None:
        return self.always_per or self.row.per

    @property
    def is_about_load(self) -> bool:
        return self.per in (Per.DAY, Per.WEEK)

    def is_counted(self, day: str, period: int) -> bool:
        return bool(self.always_per) or not self.row.slots or Slot(day, period) in self.row.slots

    def encode_week(self, x: Variables, demand: Demand, busy: BusyLiterals) -> None:
        within = {day: [(p, on) for p, on in periods if self.is_counted(day, p)] for day, periods in busy.items()}
        number = self.row.number

        def limit(literals: list[Literal], exempt: Literal = FALSE) -> None:
            if self.is_lower_limit:
                demand.at_least([*ones(literals), (exempt, number)], number)
            else:
                demand.at_most(ones(literals), number)

        match self.per:
            case Per.DAY:
                for day in filter(within.__getitem__, within):
                    day_off = ~x.model.any_of(literals_of(busy[day])) if self.allows_days_off else FALSE
                    limit(literals_of(within[day]), day_off)
            case Per.WEEK:
                limit([on for periods in within.values() for _, on in periods])
            case Per.DAYS:
                limit([x.model.any_of(literals_of(periods)) for periods in within.values()])
            case Per.DAYS_RUNNING:
                used = [x.model.any_of(literals_of(within[day])) for day in self.school.days]
                for first in range(len(used) - number):
                    demand.any_of(~on for on in used[first : first + number + 1])
            case Per.AT_ONCE:
                for periods in within.values():
                    for _, same_period in groupby(periods, key=lambda pair: pair[0]):
                        limit(literals_of(same_period))

    def encode_consequences(self, x: Variables, busy: BusyLiterals, periods: int) -> None:
        """A daily limit bounds the number of days at work, which clause learning would take seconds to count."""
        number = self.row.number
        if self.per is Per.DAY and number and all(self.is_counted(day, p) for day in busy for p, _ in busy[day]):
            low, high = (0, periods // number) if self.is_lower_limit else (ceil(periods / number), len(busy))
            if low > 1 or high < len(busy):
                x.model.count([x.model.any_of(literals_of(day)) for day in busy.values()], low, high)

    def check_week(self, busy: BusyPeriods, open_periods: OpenPeriods) -> Iterator[Shortfall]:
        if self.per is Per.DAY and not self.is_lower_limit and all(len(x) <= self.row.number for x in busy.values()):
            return  # as in most weeks
        for count, when, slots in self._counts(busy, open_periods):
            if beyond := self._beyond(count):
                counted = Message(f"rules.counted.{self.per}", day=when, count=count)
                if self.row.slots and self.per is not Per.AT_ONCE:
                    counted = Message("rules.counted.within", counted=counted, times=self._times())
                yield Shortfall(slots, beyond, {"day": when, "count": count, "counted": counted})

    def _beyond(self, count: int) -> int:
        return max(0, self.row.number - count if self.is_lower_limit else count - self.row.number)

    def tally_of_day(self, day: str, busy: list[int], open_periods: list[int]) -> int:
        if self.per not in _OVER_THE_WEEK:
            return super().tally_of_day(day, busy, open_periods)
        return sum(count for count, _, _ in self._counts({day: busy}, {day: open_periods}))

    def misses_at(self, tally: int) -> int:
        return self._beyond(tally) if self.per in _OVER_THE_WEEK else tally

    def _counts(self, busy: BusyPeriods, open_periods: OpenPeriods) -> Iterator[tuple[int, object, list[Slot]]]:
        """Each count that the number limits, when it is, and the slots in which it is taken."""
        offered = [Slot(day, p) for day, periods in open_periods.items() for p in periods if self.is_counted(day, p)]
        teaching = Counter(Slot(day, p) for day, periods in busy.items() for p in periods if self.is_counted(day, p))
        by_day = Counter(slot.day for slot in teaching.elements())
        match self.per:
            case Per.DAY:
                for day, slots in groupby(offered, key=lambda slot: slot.day):
                    if busy[day] or not self.allows_days_off:
                        yield by_day[day], Day(day), list(slots)
            case Per.WEEK | Per.DAYS:
                yield len(by_day) if self.per is Per.DAYS else by_day.total(), list(map(Day, by_day)), offered
            case Per.DAYS_RUNNING:
                for is_used, days in groupby(self.school.days, key=by_day.__contains__):
                    if is_used and (run := list(days)):
                        yield len(run), list(map(Day, run)), [slot for slot in offered if slot.day in run]
            case Per.AT_ONCE:
                for slot in offered:
                    yield teaching[slot], slot, [slot]

    def _times(self) -> object:
        """The periods alone, if every day has the same."""
        slots = self.school.in_order(self.row.slots)
        periods = {slot.period for slot in slots}
        if len(slots) == len(periods) * len(self.school.days):
            return Message("rules.counted.periods", periods=sorted(periods))
        return spans(slots)


class AtLeast(CountRule):
    is_lower_limit = True
    waits_for_all_lessons = True


class SubjectAtMost(CountRule, SubjectRule):
    key = "subject_at_most"
    needs = _NEEDS
    allows = SubjectRule.allows | {"slots"}


class SubjectAtLeast(AtLeast, SubjectAtMost):
    key = "subject_at_least"
    needs_whole_week = True

    def cells_at(self, name: str, slots: list[Slot], held: list[tuple[Slot, list[Cell]]]) -> list[Cell]:
        """Where the subject is wanted, since what is missing has no cell."""
        return [Cell(each, slot) for each in self.classes_in(name) for slot in slots]


class TeacherAtMost(CountRule, TeacherRule):
    key = "teacher_at_most"
    needs = _NEEDS
    allows = TeacherRule.allows | {"slots"}


class TeacherAtLeast(AtLeast, TeacherAtMost):
    key = "teacher_at_least"
    allows_days_off = True


class TeamAtMost(CountRule, TeamRule):
    key = "team_at_most"
    needs = _NEEDS | {"teachers"}
    allows = frozenset({"slots"})


class TeamAtLeast(AtLeast, TeamAtMost):
    key = "team_at_least"
    allows_days_off = True


class TeacherMinDaily(AtLeast, TeacherRule):
    key = "teacher_min_daily"
    always_per = Per.DAY
    allows_days_off = True


class TeacherMaxDaily(CountRule, TeacherRule):
    key = "teacher_max_daily"
    always_per = Per.DAY


class TeacherMaxDays(CountRule, TeacherRule):
    key = "teacher_max_days"
    always_per = Per.DAYS


class ClassMinDaily(AtLeast, ClassRule):
    key = "class_min_daily"
    always_per = Per.DAY


class ClassMaxDaily(CountRule, ClassRule):
    key = "class_max_daily"
    always_per = Per.DAY
