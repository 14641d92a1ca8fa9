"""How far each teacher's or class's week is from the musts on its shape, kept up to date as occurrences move.

A day is the bits of its busy periods. The rules' tallies of a day are the digits of one integer, so that one sum and
one look-up price a move. The rules themselves are asked once for each day that is ever met.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import cache, partial

from nanzan_tt.encoding import TRUE, Option, Variables
from nanzan_tt.rules import constraints_of
from nanzan_tt.rules.workload import ClassRule, WorkloadRule
from nanzan_tt.school import Lesson
from nanzan_tt.school.grouping import grouped
from nanzan_tt.solver.packing import Packing

_DIGIT = 12  # bits


class _Table(dict[int, int]):
    """Filled on demand, and twice as fast to read as a cached function."""

    def __init__(self, compute: Callable[[int], int]) -> None:
        self._compute = compute

    def __missing__(self, key: int) -> int:
        self[key] = value = self._compute(key)
        return value


def _tallies(rules: Sequence[WorkloadRule], day: str, open_periods: Sequence[int], bits: int) -> int:
    busy = [period for period in open_periods if bits >> period & 1]
    return sum(rule.tally_of_day(day, busy, list(open_periods)) << _DIGIT * n for n, rule in enumerate(rules))


def _misses(rules: Sequence[WorkloadRule], tallies: int) -> int:
    return sum(rule.misses_at((tallies >> _DIGIT * n) % (1 << _DIGIT)) for n, rule in enumerate(rules))


class Shape:
    """The week of one teacher or class."""

    def __init__(self, days: list[_Table], misses: _Table, is_of_class: bool) -> None:
        self.is_of_class = is_of_class
        self.held: list[int] = []  # places
        self.lacking = 0  # occurrences
        self._days, self._misses = days, misses
        self._busy = [0] * len(days)
        self._tallies = sum(day[0] for day in days)
        self._periods: dict[int, tuple[_Table, int, int]] = {}  # of each place: its day, twice, and its bits
        self._periods_of_need: dict[int, list[tuple[_Table, int, int]]] = {}

    @property
    def misses(self) -> int:
        return self._misses[self._tallies]

    def add_need(self, need: int, places: range, number: int, periods: list[tuple[int, int]]) -> None:
        self._periods_of_need[need] = own = [(self._days[day], day, bits) for day, bits in periods]
        self._periods.update(zip(places, own, strict=True))
        self.lacking += number

    def flip(self, day: int, bits: int) -> None:
        table, before = self._days[day], self._busy[day]
        self._busy[day] = before ^ bits
        self._tallies += table[before ^ bits] - table[before]

    def take(self, place: int) -> None:
        self.flip(*self._periods[place][1:])
        self.held.append(place)
        self.lacking -= 1

    def leave(self, place: int) -> None:
        self.flip(*self._periods[place][1:])
        self.held.remove(place)
        self.lacking += 1

    def misses_without(self, place: int) -> int:
        table, day, bits = self._periods[place]
        return self._misses[self._tallies + table[self._busy[day] ^ bits] - table[self._busy[day]]]

    def misses_with_each(self, need: int) -> list[int]:
        """Of its places."""
        busy, misses = self._busy, self._misses
        others = [self._tallies - table[bits] for table, bits in zip(self._days, busy, strict=True)]
        return [misses[others[day] + table[busy[day] | bits]] for table, day, bits in self._periods_of_need[need]]


def shapes_by_need(x: Variables, packing: Packing) -> list[list[Shape]]:
    option_of = {option.literal: option for options in x.options.values() for option in options}
    day_number = {day: number for number, day in enumerate(x.school.days)}
    shapes_of: dict[Lesson, list[Shape]] = {}
    for shape, lessons in _shapes(x):
        for lesson in lessons:
            shapes_of.setdefault(lesson, []).append(shape)
            for option in x.options[lesson]:
                if option.literal == TRUE:
                    shape.flip(day_number[option.slots[0].day], _bits(option))
    found: list[list[Shape]] = []
    for need, (places, number) in enumerate(packing.needs):
        options = ((place, option_of[y]) for place in places for y in packing.literals[place])
        by_shape = grouped((shape, pair) for pair in options for shape in shapes_of.get(pair[1].entry.lesson, ()))
        found.append([])
        for shape, own in by_shape.items():
            if [place for place, _ in own] == list(places):
                shape.add_need(need, places, number, [(day_number[o.slots[0].day], _bits(o)) for _, o in own])
                found[-1].append(shape)
    return found


def _bits(option: Option) -> int:
    return sum(1 << slot.period for slot in option.slots)


def _shapes(x: Variables) -> Iterator[tuple[Shape, Sequence[Lesson]]]:
    """Only of those who are busy in just the periods of their lessons. A full class has one shape whatever moves."""
    school = x.school
    by_person = grouped(
        ((isinstance(rule, ClassRule), name, tuple(lessons)), rule)
        for rule in constraints_of(school)
        if isinstance(rule, WorkloadRule) and rule.row.weight is None
        for name, lessons in rule.people().items()
        if rule.busy_in_all(name, lessons)
    )
    table = cache(lambda compute, *arguments: _Table(partial(compute, *arguments)))
    for (is_class, name, lessons), own in by_person.items():
        if not (is_class and x.is_full(name)):
            open_periods = own[0].open_periods(name)
            days = [table(_tallies, tuple(own), day, tuple(open_periods.get(day, ()))) for day in school.days]
            yield Shape(days, table(_misses, tuple(own)), is_class), lessons
