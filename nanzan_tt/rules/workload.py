"""What the rules on a teacher's, a team's or a class's week have in common: whose week is judged, and how."""

from abc import abstractmethod
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cached_property
from typing import ClassVar, NamedTuple

from nanzan_tt.encoding import FALSE, Demand, Literal, Terms, Variables
from nanzan_tt.encoding.pupils import care_literals
from nanzan_tt.messages import Message
from nanzan_tt.rules.base import CHOICE_BY_WEEK, Finding, Rule, classes_of, labels_of
from nanzan_tt.school import WEEKS, Cell, Lesson, Slot
from nanzan_tt.school.grouping import grouped
from nanzan_tt.school.pupils import in_care, lessons_bearing_on
from nanzan_tt.school.schedule import Schedule

# By day, in order. A team has a period once for each of its teachers.
OpenPeriods = dict[str, list[int]]
BusyPeriods = dict[str, list[int]]
BusyLiterals = dict[str, list[tuple[int, Literal]]]  # with the period of each


def literals_of(periods: Iterable[tuple[int, Literal]]) -> list[Literal]:
    return [literal for _, literal in periods]


def busy_among(open_periods: OpenPeriods, slots: Iterable[Slot]) -> BusyPeriods:
    busy: BusyPeriods = {day: [] for day in open_periods}
    for day, period in sorted(slots):
        if period in open_periods.get(day, ()):
            busy[day].append(period)
    return busy


class Shortfall(NamedTuple):
    """Misses in one person's week, with the slots to mark and the fields of the message."""

    slots: list[Slot]
    misses: int
    fields: dict[str, object]


class WorkloadRule(Rule):
    needs = frozenset({"number"})
    waits_for_all_lessons: ClassVar[bool] = False  # whether one more lesson could put a miss right

    @property
    def is_about_load(self) -> bool:
        """Other rules are about being there: a meeting is no gap and no day off, whatever the settings say."""
        return False

    @abstractmethod
    def people(self) -> dict[str, list[Lesson]]: ...

    @abstractmethod
    def open_periods(self, name: str) -> OpenPeriods: ...

    @abstractmethod
    def busy_literals(self, x: Variables, name: str, week: str) -> BusyLiterals: ...

    @abstractmethod
    def busy_cells(self, schedule: Schedule, name: str, week: str) -> list[tuple[Slot, list[Cell]]]: ...

    @abstractmethod
    def encode_week(self, x: Variables, demand: Demand, busy: BusyLiterals) -> None: ...

    @abstractmethod
    def check_week(self, busy: BusyPeriods, open_periods: OpenPeriods) -> Iterator[Shortfall]: ...

    def tally_of_day(self, day: str, busy: list[int], open_periods: list[int]) -> int:
        """With `misses_at`, a quick estimate for a guess. It leaves out what does not add up over the days."""
        return sum(shortfall.misses for shortfall in self.check_week({day: busy}, {day: open_periods}))

    def misses_at(self, tally: int) -> int:
        return tally

    def busy_in_all(self, name: str, lessons: list[Lesson]) -> bool:
        """Whether the person is busy in every period of these lessons, and in no other."""
        return False

    def encode_consequences(self, x: Variables, busy: BusyLiterals, periods: int) -> None:
        """What follows from a must for a person who is busy for just so many periods, if it helps the search."""
        return

    def who(self, name: str) -> Message | str | list[str]:
        return name

    def encode(self, x: Variables, demand: Demand) -> None:
        for name, lessons in self.people().items():
            own = demand.given(x.complete(lessons)) if self.waits_for_all_lessons else demand
            if own.condition == FALSE:
                continue
            first, second = (self.busy_literals(x, name, week) for week in WEEKS)
            if first == second or own.weight is None:
                for busy in [first] if first == second else [first, second]:
                    self.encode_week(x, own, busy)
                if own.is_must and all(map(x.has_all_blocks, lessons)) and self.busy_in_all(name, lessons):
                    self.encode_consequences(x, first, x.sure_periods(lessons))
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
                weeks = [self._check_in(schedule, name, week) for week in schedule.school.weeks]
                totals = [sum(shortfall.misses for shortfall, _ in found) for found in weeks]
                worse, who = totals.index(max(totals)), self.who(name)
                if totals[0] != totals[-1]:
                    who = Message("rules.in_week", name=who, week=WEEKS[worse])
                for shortfall, cells in weeks[worse]:
                    yield self.miss(cells, shortfall.misses, who=who, **shortfall.fields)

    def _check_in(self, schedule: Schedule, name: str, week: str) -> list[tuple[Shortfall, list[Cell]]]:
        held = self.busy_cells(schedule, name, week)
        open_periods = self.open_periods(name)
        busy = busy_among(open_periods, (slot for slot, _ in held))
        return [(found, self.cells_at(name, found.slots, held)) for found in self.check_week(busy, open_periods)]

    def cells_at(self, name: str, slots: list[Slot], held: list[tuple[Slot, list[Cell]]]) -> list[Cell]:
        return list(dict.fromkeys(cell for wanted in slots for slot, cells in held if slot == wanted for cell in cells))


class TeacherRule(WorkloadRule):
    allows = frozenset({"teachers"})

    def counts(self, lesson: Lesson) -> bool:
        return not self.is_about_load or self.school.counts_toward_load(lesson)

    def lessons_of(self, teacher: str) -> list[Lesson]:
        return list(filter(self.counts, lessons_bearing_on(self.school, teacher)))

    def people(self) -> dict[str, list[Lesson]]:
        return {name: own for name in self.row.teachers or self.school.teachers if (own := self.lessons_of(name))}

    def busy_in_all(self, name: str, lessons: list[Lesson]) -> bool:
        return name not in self.school.pupils_of_teacher and all(
            len(x.parts) == 1 and name in x.parts[0].teachers and not self.school.may_change_hands(x) for x in lessons
        )

    def open_periods(self, name: str) -> OpenPeriods:
        return self._periods_but(self.school.times_away(name))

    def _periods_but(self, away: frozenset[Slot]) -> OpenPeriods:
        closed = away | self.school.settings.breaks
        return {day: [s.period for s in slots if s not in closed] for day, slots in self.school.slots_by_day.items()}

    def busy_literals(self, x: Variables, name: str, week: str) -> BusyLiterals:
        return self._literals_in(x, [name], week, self.open_periods(name))

    def _literals_in(self, x: Variables, teachers: Iterable[str], week: str, periods: OpenPeriods) -> BusyLiterals:
        each = [self._taught_by(x, name, week) for name in teachers]
        return {
            day: [(p, x.model.any_of(taught.get(Slot(day, p), ()))) for p in own for taught in each]
            for day, own in periods.items()
        }

    def _taught_by(self, x: Variables, name: str, week: str) -> dict[Slot, list[Literal]]:
        taught = x.taught_by(name, week, self.lessons_of(name))
        for slot, by_atom in care_literals(x, name).items():
            halves = (x.model.any_of(pupils.values()) for atom, pupils in by_atom.items() if atom.week == week)
            taught[slot] = [*taught.get(slot, ()), *dict.fromkeys(halves)]
        return taught

    def busy_cells(self, schedule: Schedule, name: str, week: str) -> list[tuple[Slot, list[Cell]]]:
        found: dict[Slot, list[Cell]] = {}
        for slot, held in schedule.teaching[name].items():
            if lessons := [x for x, atoms in held if self.counts(x) and any(atom.week == week for atom in atoms)]:
                found[slot] = schedule.cells(dict.fromkeys(lessons), [slot])
        for slot, cares in in_care(schedule, name).items():
            if cells := [care.cell for care in cares if any(atom.week == week for atom in care.atoms)]:
                found.setdefault(slot, []).extend(cells)
        return list(found.items())


class TeamRule(TeacherRule):
    """Adds up the periods of all the row's teachers."""

    def people(self) -> dict[str, list[Lesson]]:
        lessons = list(dict.fromkeys(lesson for own in super().people().values() for lesson in own))
        return {"": lessons} if lessons else {}

    def ties(self) -> Iterable[Iterable[str]]:
        return [classes_of(lesson for name in self.row.teachers for lesson in lessons_bearing_on(self.school, name))]

    def who(self, name: str) -> list[str]:
        return list(self.row.teachers)

    def open_periods(self, name: str) -> OpenPeriods:
        return self._periods_but(frozenset())

    def busy_literals(self, x: Variables, name: str, week: str) -> BusyLiterals:
        return self._literals_in(x, self.row.teachers, week, self.open_periods(name))

    def busy_cells(self, schedule: Schedule, name: str, week: str) -> list[tuple[Slot, list[Cell]]]:
        return [held for each in self.row.teachers for held in TeacherRule.busy_cells(self, schedule, each, week)]


class ClassRule(WorkloadRule):
    allows = frozenset({"classes"})
    needs_whole_week = True

    def people(self) -> dict[str, list[Lesson]]:
        return {name: self.school.lessons_of_class[name] for name in self.classes}

    def busy_in_all(self, name: str, lessons: list[Lesson]) -> bool:
        return True

    def open_periods(self, name: str) -> OpenPeriods:
        return {day: [slot.period for slot in slots] for day, slots in self.school.attended[name].items()}

    def busy_literals(self, x: Variables, name: str, week: str) -> BusyLiterals:
        days = self.school.attended[name].items()
        return {day: [(slot.period, x.class_busy(name, slot)) for slot in slots] for day, slots in days}

    def busy_cells(self, schedule: Schedule, name: str, week: str) -> list[tuple[Slot, list[Cell]]]:
        return [(slot, [Cell(name, slot)]) for slot in schedule.in_class[name]]


class SubjectRule(WorkloadRule):
    """Counts the periods of the chosen lessons in each class, or else those in which each tag has any."""

    allows = CHOICE_BY_WEEK

    @cached_property
    def _groups(self) -> dict[str, list[Lesson]]:
        return self.lessons_by_tag if self.row.tags else self.lessons_by_class

    def people(self) -> dict[str, list[Lesson]]:
        return self._groups

    def classes_in(self, name: str) -> list[str]:
        return classes_of(self._groups[name]) if self.row.tags else [name]

    def who(self, name: str) -> Message | str:
        if not (self.row.subjects or self.row.tags):
            return name
        return Message("rules.lesson", classes=self.classes_in(name), lesson=labels_of(self._groups[name]))

    def open_periods(self, name: str) -> OpenPeriods:
        attended = {slot for each in self.classes_in(name) for slot in self.school.classes[each].slots}
        return {day: [s.period for s in slots if s in attended] for day, slots in self.school.slots_by_day.items()}

    def busy_literals(self, x: Variables, name: str, week: str) -> BusyLiterals:
        found: BusyLiterals = {}
        for day, periods in self.open_periods(name).items():
            found[day] = []
            for period in periods:
                literals = x.during(self._groups[name], Slot(day, period))
                # The lessons of one class never overlap, so they add up as they are.
                adding = literals if literals and not self.row.tags else [x.model.any_of(literals)]
                found[day] += [(period, literal) for literal in adding]
        return found

    def busy_cells(self, schedule: Schedule, name: str, week: str) -> list[tuple[Slot, list[Cell]]]:
        cells = schedule.cells(self._groups[name])
        return list(grouped((cell.slot, cell) for cell in cells if self.row.tags or cell.class_name == name).items())
