"""What the rules on a teacher's day and on a class's day have in common: whose week is judged, and how."""

from abc import abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import ClassVar

from nanzan_tt.encoding import FALSE, Demand, Literal, Terms, Variables
from nanzan_tt.messages import Message
from nanzan_tt.rules.base import Finding, Rule
from nanzan_tt.school import WEEKS, Cell, Lesson, Slot
from nanzan_tt.school.schedule import Schedule

BusyLiterals = dict[str, dict[int, Literal]]  # by day and open period
BusyPeriods = dict[str, list[int]]  # by day, in order


@dataclass(frozen=True)
class Shortfall:
    """Misses in one person's week, with the slots to mark and the fields of the message."""

    slots: list[Slot]
    misses: int
    fields: dict[str, object]


class WorkloadRule(Rule):
    needs = frozenset({"number"})
    waits_for_all_lessons: ClassVar[bool] = False  # whether one more lesson could put a miss right

    @abstractmethod
    def people(self) -> dict[str, list[Lesson]]: ...

    @abstractmethod
    def open_periods(self, name: str) -> dict[str, list[int]]: ...

    @abstractmethod
    def busy_literal(self, x: Variables, name: str, week: str, slot: Slot) -> Literal: ...

    @abstractmethod
    def busy_cells(self, schedule: Schedule, name: str, week: str) -> dict[Slot, list[Cell]]: ...

    @abstractmethod
    def encode_week(self, x: Variables, demand: Demand, busy: BusyLiterals) -> None: ...

    @abstractmethod
    def check_week(self, busy: BusyPeriods, open_periods: dict[str, list[int]]) -> Iterator[Shortfall]: ...

    def encode(self, x: Variables, demand: Demand) -> None:
        for name, lessons in self.people().items():
            own = demand.given(x.complete(lessons)) if self.waits_for_all_lessons else demand
            if own.condition == FALSE:
                continue
            days = self.open_periods(name).items()
            first, second = (
                {day: {p: self.busy_literal(x, name, week, Slot(day, p)) for p in periods} for day, periods in days}
                for week in WEEKS
            )
            if first == second or own.weight is None:
                for busy in [first] if first == second else [first, second]:
                    self.encode_week(x, own, busy)
                continue
            misses: list[Terms] = [[], []]
            for busy, found in zip((first, second), misses, strict=True):
                self.encode_week(x, replace(own, penalty=found, weight=1), busy)
            worse = x.model.new_variable(max(x.model.range_of(found)[1] for found in misses))
            for found in misses:
                x.model.bound([*found, (worse, -1)], high=0)
            demand.penalty.append((worse, own.weight))

    def check(self, schedule: Schedule) -> Iterator[Finding]:
        for name, lessons in self.people().items():
            if schedule.complete(lessons) or not self.waits_for_all_lessons:
                weeks = [self._check_in(schedule, name, week) for week in WEEKS]
                totals = [sum(shortfall.misses for shortfall, _ in found) for found in weeks]
                worse = totals.index(max(totals))
                who = name if totals[0] == totals[1] else Message("rules.in_week", name=name, week=WEEKS[worse])
                for shortfall, cells in weeks[worse]:
                    yield self.miss(cells, shortfall.misses, who=who, **shortfall.fields)

    def _check_in(self, schedule: Schedule, name: str, week: str) -> list[tuple[Shortfall, list[Cell]]]:
        cells = self.busy_cells(schedule, name, week)
        open_periods = self.open_periods(name)
        busy = {day: [p for p in periods if Slot(day, p) in cells] for day, periods in open_periods.items()}
        return [
            (shortfall, [cell for slot in shortfall.slots for cell in cells[slot]])
            for shortfall in self.check_week(busy, open_periods)
        ]


class TeacherRule(WorkloadRule):
    allows = frozenset({"teachers"})

    def people(self) -> dict[str, list[Lesson]]:
        return {name: self.school.lessons_of_teacher[name] for name in self.row.teachers or self.school.teachers}

    def open_periods(self, name: str) -> dict[str, list[int]]:
        closed = self.school.teachers[name].unavailable | self.school.settings.breaks
        return {day: [s.period for s in slots if s not in closed] for day, slots in self.school.slots_by_day.items()}

    def busy_literal(self, x: Variables, name: str, week: str, slot: Slot) -> Literal:
        by_atom = x.teaching[name].get(slot, {})
        return x.model.any_of(
            sorted({on for atom, literals in by_atom.items() if atom.week == week for on in literals})
        )

    def busy_cells(self, schedule: Schedule, name: str, week: str) -> dict[Slot, list[Cell]]:
        found = {}
        for slot, held in schedule.teaching[name].items():
            if lessons := [lesson for lesson, atoms in held if any(atom.week == week for atom in atoms)]:
                found[slot] = schedule.cells(dict.fromkeys(lessons), [slot])
        return found


class ClassRule(WorkloadRule):
    allows = frozenset({"classes"})

    def people(self) -> dict[str, list[Lesson]]:
        return {name: self.school.lessons_of_class[name] for name in self.classes}

    def open_periods(self, name: str) -> dict[str, list[int]]:
        return {day: [slot.period for slot in slots] for day, slots in self.school.attended[name].items()}

    def busy_literal(self, x: Variables, name: str, week: str, slot: Slot) -> Literal:
        return x.class_busy(name, slot)

    def busy_cells(self, schedule: Schedule, name: str, week: str) -> dict[Slot, list[Cell]]:
        return {slot: [Cell(name, slot)] for slot in schedule.in_class[name]}
