"""A dated week as a school of its own, so that every rule applies to it unchanged."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from datetime import date, timedelta
from functools import cached_property, lru_cache

from nanzan_tt.school.bookings import Bookings
from nanzan_tt.school.calendar import monday_of
from nanzan_tt.school.changes import Change, Content, Contents, DatedCell, DatedSlot
from nanzan_tt.school.dated_lessons import Block, DatedLesson, Role, blocks_of
from nanzan_tt.school.dated_year import DatedYear
from nanzan_tt.school.entities import Lesson, Part, SchoolClass, Subject, Teacher
from nanzan_tt.school.grouping import grouped
from nanzan_tt.school.schedule import Schedule
from nanzan_tt.school.school import School
from nanzan_tt.school.time import WEEKDAYS, WEEKS, Kind, Slot
from nanzan_tt.school.timetable import Cell, Entry

IN_SCHOOL = (Role.LESSON, Role.MEETING, Role.PUPIL)  # an event is time away, and the care of pupils follows


@lru_cache(maxsize=1_000)
def slot_of(dated: DatedSlot) -> Slot:
    return Slot(WEEKDAYS[dated.day.weekday()], dated.period)


def cell_on(monday: date, cell: Cell) -> DatedCell:
    return DatedCell(monday + timedelta(WEEKDAYS.index(cell.slot.day)), cell.slot.period, cell.class_name)


@dataclass(frozen=True)
class DatedPart(Part):
    """Its `teachers` are all who have it at some time."""

    held: dict[Slot, list[Content]] = field(default_factory=dict, compare=False)


class _DatedSchool(School):
    @property
    def weeks(self) -> tuple[str, ...]:
        return WEEKS[:1]

    def may_change_hands(self, lesson: Lesson) -> bool:
        return True

    def teachers_at(self, lesson: Lesson, part: Part, slot: Slot) -> tuple[str, ...]:
        assert isinstance(part, DatedPart)
        names = (name for content in part.held.get(slot, ()) for name in content.teachers)
        return tuple(dict.fromkeys(name for name in names if name in part.teachers))


class DatedWeek:
    """`frame` has the times and rules. `possible` are blocks that could come to be held in it."""

    def __init__(self, frame: School, held: Sequence[Block], possible: Sequence[Block] = ()) -> None:
        self._held = held
        kinds: dict[object, tuple[list[Block], list[Block]]] = {}
        for index, blocks in enumerate((held, possible)):
            for block in blocks:
                kinds.setdefault(_kind_of(block[0]), ([], []))[index].append(block)
        self._lessons = {kind: _lesson_of(*blocks) for kind, blocks in kinds.items()}
        lessons = tuple(self._lessons.values())
        names = dict.fromkeys(x.subject for x in lessons)
        subjects = {name: Subject(name, daily_limit=frame.periods) for name in names} | frame.subjects
        strangers = {name: Teacher(name) for x in lessons for name in x.teachers if name not in frame.teachers}
        tables = frame.classes, frame.teachers | strangers, frame.rooms, subjects, lessons, frame.rules
        self.school: School = _DatedSchool(
            frame.days, frame.periods, *tables, settings=frame.settings, pupils=frame.pupils
        )

    def lesson_for(self, dated: DatedLesson) -> Lesson:
        return self._lessons[_kind_of(dated)]

    @property
    def usual_blocks(self) -> dict[Lesson, tuple[int, ...]]:
        """Those that the lessons sheet gives each of the week's lessons."""
        return {self.lesson_for(first): first.lesson.blocks for first, *_ in self._held if first.lesson}

    @cached_property
    def schedule(self) -> Schedule:
        timetable = {
            Cell(name, slot_of(dated.slot)): Entry(self.lesson_for(dated))
            for block in self._held
            for dated in block
            for name in dated.classes
        }
        return Schedule(self.school, timetable)


def week_as_held(frame: School, lessons: Iterable[DatedLesson]) -> DatedWeek:
    return DatedWeek(frame, blocks_of(frame, (x for x in lessons if x.role in IN_SCHOOL)))


def standard_week(year: DatedYear, day: date) -> DatedWeek:
    """The week that a school day follows, as if the calendar had nothing in it."""
    plan, monday = year.plan_of(day), monday_of(day)
    assert plan
    found: dict[tuple[Slot, Lesson], DatedLesson] = {}
    for (grid, cell), lesson in plan.pattern.lesson_at.items():
        if grid is plan.grid and cell.slot.day in WEEKDAYS:
            slot, contents = cell_on(monday, cell).slot, plan.pattern.contents[grid, cell]
            found[cell.slot, lesson] = DatedLesson(slot, lesson.classes, contents, Change.NONE, Role.LESSON, lesson)
    return week_as_held(plan.pattern.school, found.values())


def frame_of(days: Sequence[Bookings]) -> School:
    """For the school days of one week. The rules are those of the last day's timetable."""
    today, school = days[0].year.school, days[-1].school
    classes: dict[str, SchoolClass] = {}
    teachers = dict(today.teachers)
    for day in days:
        classes |= day.school.classes
        teachers = day.school.teachers | teachers
    weekdays = {WEEKDAYS[day.day.weekday()]: day for day in days}
    names = tuple(name for name in WEEKDAYS if name in school.days or name in weekdays)
    periods = max(day.school.periods for day in days)
    attended: dict[str, set[Slot]] = {name: set() for name in classes}
    for day in days:
        cells = {cell for cell, held in day.year.timetabled(day.day).items() if held.change is not Change.EVENT}
        cells.difference_update(cell for x in day.lessons if x.role is Role.EVENT for cell in x.cells)
        for cell in cells.union(cell for x in day.lessons if x.role in IN_SCHOOL for cell in x.cells):
            attended[cell.class_name].add(slot_of(cell.slot))
    week = [(Slot(name, period + 1), weekdays.get(name)) for name in names for period in range(periods)]
    with_events = [day for day in days if any(x.role is Role.EVENT for x in day.lessons)]

    def times_away(name: str) -> frozenset[Slot]:
        return frozenset(
            x
            for x, day in week
            if not day or day.away(name, x.period) or (day in with_events and day.is_at_event(name, x.period))
        )

    return replace(
        school,
        days=names,
        periods=periods,
        classes={name: replace(each, slots=frozenset(attended[name])) for name, each in classes.items()},
        teachers={name: replace(each, unavailable=times_away(name)) for name, each in teachers.items()},
    )


def _kind_of(dated: DatedLesson) -> object:
    return dated.lesson, dated.classes, *[content.subject for content in dated.contents]


def _lesson_of(held: list[Block], possible: list[Block]) -> Lesson:
    first, blocks = (held or possible)[0][0], tuple(sorted(map(len, held or possible[:1]), reverse=True))
    periods = tuple([(slot_of(dated.slot), dated.contents) for block in held + possible for dated in block])
    return _lesson_held_in(periods, blocks, first.classes, first.lesson, first.role)


@lru_cache(maxsize=2_000)  # a plan judges many weeks, which differ in few lessons
def _lesson_held_in(
    periods: tuple[tuple[Slot, Contents], ...],
    blocks: tuple[int, ...],
    classes: tuple[str, ...],
    own: Lesson | None,
    role: Role,
) -> Lesson:
    """As in week A or B, an alternating lesson is the part that is taught, and rules know it by its joint name."""
    first, parts = periods[0][1], []
    for index, content in enumerate(first):
        at = grouped((slot, contents[index]) for slot, contents in periods)
        own_parts = (x for x in (own.parts if own else ()) if x.subject == content.subject)
        usual = next(own_parts, None) or Part(content.subject)
        names = dict.fromkeys(name for contents in at.values() for each in contents for name in each.teachers)
        if role is Role.PUPIL:  # whoever else is there has the support class's other pupils too
            names = dict.fromkeys(name for name in names if name in usual.teachers)
        rooms = usual.rooms, usual.room_choice, usual.room_weight
        parts.append(DatedPart(content.subject, tuple(names), *rooms, usual.support_teachers, at))
    name = "/".join(dict.fromkeys(content.subject for content in first))
    is_part = own is not None and own.kind is Kind.ALTERNATING and len(parts) == 1
    return replace(
        own or Lesson(classes, name, (), (), (name,)),
        classes=classes,
        blocks=blocks,
        parts=tuple(parts),
        labels=(own.label if own and not is_part else name,),
        kind=Kind.HALVES if len(parts) > 1 else Kind.ORDINARY,
        part_of=own if is_part else None,
    )
