"""Running every rule's check on a timetable."""

from collections.abc import Iterable
from functools import cached_property
from itertools import product
from math import prod

from nanzan_tt.frozen import frozen
from nanzan_tt.rules import Constraint, Finding, constraints_of
from nanzan_tt.rules.always import outside_day
from nanzan_tt.school import Cell, Lesson, School, Timetable
from nanzan_tt.school.schedule import Schedule

_MOST_COMBINATIONS = 64


@frozen
class Verdict:
    schedule: Schedule
    findings: list[Finding]

    @property
    def broken(self) -> list[Finding]:
        return [finding for finding in self.findings if finding.weight is None]

    @property
    def missed(self) -> list[Finding]:
        return [finding for finding in self.findings if finding.weight is not None]

    @property
    def penalty(self) -> int:
        return sum(finding.penalty for finding in self.findings)

    @cached_property
    def unplaced(self) -> dict[str, dict[Lesson, int]]:
        return unplaced_in(self.schedule)

    @property
    def unplaced_periods(self) -> int:
        """Once for each class."""
        return sum(sum(lacking.values()) for lacking in self.unplaced.values())


def check(school: School, timetable: Timetable) -> Verdict:
    schedule = _within_week(school, timetable)
    strays = [outside_day(schedule, cell, x.label) for cell, x in timetable.items() if cell not in schedule.timetable]
    return Verdict(schedule, strays + _findings(schedule, constraints_of(school)))


def schedule_of(school: School, timetable: Timetable) -> Schedule:
    """That of `check`, from only those rules that can decide how the cells are read."""
    schedule = _within_week(school, timetable)
    if doubtful := _doubtful(schedule):
        _findings(schedule, (x for x in constraints_of(school) if any(map(x.depends_on_reading, doubtful))))
    return schedule


def unplaced_in(schedule: Schedule) -> dict[str, dict[Lesson, int]]:
    """The periods that each class's column still lacks."""
    found: dict[str, dict[Lesson, int]] = {}
    for name, lessons in schedule.school.lessons_of_class.items():
        for lesson in lessons:
            there = sum(schedule.timetable.get(Cell(name, slot)) == x for slot, x in schedule.placed[lesson].items())
            if there < lesson.periods:
                found.setdefault(name, {})[lesson] = lesson.periods - there
    return found


def _within_week(school: School, timetable: Timetable) -> Schedule:
    week = set(school.slots)
    return Schedule(school, {cell: entry for cell, entry in timetable.items() if cell.slot in week})


def _doubtful(schedule: Schedule) -> list[Lesson]:
    return [lesson for lesson, readings in schedule.readings.items() if len(readings) > 1]


def _findings(schedule: Schedule, constraints: Iterable[Constraint]) -> list[Finding]:
    """The schedule is left in the reading with the fewest."""
    found = {constraint: constraint.findings(schedule) for constraint in constraints}
    while _reread(schedule, found):
        pass
    return [finding for findings in found.values() for finding in findings]


def _reread(schedule: Schedule, found: dict[Constraint, list[Finding]]) -> bool:
    """Give the grid the benefit of the doubt where its cells can be read as occurrences in several ways."""
    doubtful = _doubtful(schedule)
    marked = {x: {cell.slot for finding in findings for cell in finding.cells} for x, findings in found.items()}
    suspects = [
        lesson
        for lesson in doubtful
        if any(not marked[x].isdisjoint(schedule.placed[lesson]) for x in _affected(schedule, found, lesson))
    ]
    if not suspects:
        return False
    few = prod(len(schedule.readings[lesson]) for lesson in doubtful) <= _MOST_COMBINATIONS
    improved = [_try_readings(schedule, found, group) for group in ([doubtful] if few else [[x] for x in suspects])]
    return any(improved) and not few


def _affected(schedule: Schedule, constraints: Iterable[Constraint], lesson: Lesson) -> list[Constraint]:
    """Each is checked again in the whole school for each reading, so they should be few."""
    days = {tuple((x.entry, x.start.day) for x in reading) for reading in schedule.readings[lesson]}
    return [x for x in constraints if x.depends_on_reading(lesson) and (len(days) > 1 or not x.reads_days_only)]


def _try_readings(schedule: Schedule, found: dict[Constraint, list[Finding]], lessons: list[Lesson]) -> bool:
    affected = list(dict.fromkeys(x for lesson in lessons for x in _affected(schedule, found, lesson)))
    best = original = {lesson: schedule.occurrences[lesson] for lesson in lessons}
    for combination in product(*(schedule.readings[lesson] for lesson in lessons)):
        reading = dict(zip(lessons, combination, strict=True))
        schedule.occurrences.update(reading)
        anew = {constraint: constraint.findings(schedule) for constraint in affected}
        if _badness(anew.values()) < _badness(found[constraint] for constraint in affected):
            best = reading
            found.update(anew)
    schedule.occurrences.update(best)
    return best is not original


def _badness(groups: Iterable[list[Finding]]) -> tuple[int, int]:
    findings = [finding for group in groups for finding in group]
    return sum(x.misses for x in findings if x.weight is None), sum(x.penalty for x in findings)
