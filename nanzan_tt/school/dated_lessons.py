"""The periods of a date as lessons: a joint lesson is one, and so is the care of a support class's pupils."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from datetime import date
from enum import Enum, auto
from functools import cached_property

from nanzan_tt.school.changes import Change, Content, Contents, DatedCell, DatedSlot, Duty, Recorded
from nanzan_tt.school.dated_pupils import pupil_lessons
from nanzan_tt.school.dated_year import DatedYear, Periods
from nanzan_tt.school.entities import Lesson
from nanzan_tt.school.pupils import Attends
from nanzan_tt.school.school import School
from nanzan_tt.school.time import WEEKDAYS, Slot
from nanzan_tt.school.timetable import Cell

STAFFED = (Change.EXCHANGED, Change.COVER, Change.SELF_STUDY)  # it stayed in its place, with other teachers


class Role(Enum):
    LESSON = auto()
    EVENT = auto()
    MEETING = auto()
    PUPIL = auto()  # a lesson of one pupil's own
    CARE = auto()  # a support class's teacher has pupils, who follow their partner classes' subjects


@dataclass(frozen=True, eq=False)
class DatedLesson:
    """One period of it."""

    slot: DatedSlot
    classes: tuple[str, ...]
    contents: Contents
    change: Change
    role: Role
    lesson: Lesson | None = None  # the row of the lessons sheet, if there is one

    @cached_property
    def cells(self) -> tuple[DatedCell, ...]:
        return tuple(DatedCell(*self.slot, name) for name in self.classes)

    @cached_property
    def subjects(self) -> tuple[str, ...]:
        return tuple(content.subject for content in self.contents)

    @cached_property
    def teachers(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(name for content in self.contents for name in content.teachers))


Block = tuple[DatedLesson, ...]  # a single, double or longer period


def lessons_on(year: DatedYear, day: date) -> list[DatedLesson]:
    school, periods, plan = year.pattern_on(day).school, year.periods(day), year.plan_of(day)
    if plan is None:
        return []
    slots = {slot.period: (slot, DatedSlot(day, slot.period)) for slot in plan.school_day.slots}
    found: dict[object, DatedLesson] = {}
    for cell, (contents, change) in periods.items():
        if not contents:
            continue
        role, (slot, dated) = _role_of(school, cell.class_name, contents), slots[cell.period]
        lesson = None if change else plan.pattern.lesson_at.get((plan.grid, Cell(cell.class_name, slot)))
        if not (lesson and len(contents) == 1 and lesson.subject == contents[0].lesson):  # as in most periods
            lesson = None if role is Role.EVENT else _lesson_in(year, cell, contents, change)
        key = (cell.period, contents, lesson) if lesson or (role is Role.EVENT and contents[0].teachers) else cell
        if joint := found.get(key):
            change = change if change is Change.TYPED else joint.change
            found[key] = replace(joint, classes=(*joint.classes, cell.class_name), change=change)
        else:
            found[key] = DatedLesson(dated, (cell.class_name,), contents, change, role, lesson)
    return [*found.values(), *_care(year, day, periods)]


def moved_to(day: date, lessons: list[DatedLesson]) -> list[DatedLesson]:
    slots = {period: DatedSlot(day, period) for period in {x.slot.period for x in lessons}}
    return [DatedLesson(slots[x.slot.period], x.classes, x.contents, x.change, x.role, x.lesson) for x in lessons]


def usual(year: DatedYear, cell: DatedCell) -> tuple[Lesson | None, Contents]:
    """What the cell would hold with no event, closure or recorded change."""
    plan = year.plan_of(cell.day)
    if plan is None or (source := plan.source_of(cell)) is None:
        return None, ()
    return plan.pattern.lesson_at.get((plan.grid, source)), plan.pattern.contents.get((plan.grid, source), ())


def origin_of(year: DatedYear, cell: DatedCell) -> DatedCell:
    """Where the timetable has the lesson that is now in the cell."""
    recorded = year.in_force(cell)
    return DatedCell(*recorded.moved_from, cell.class_name) if recorded and recorded.moved_from else cell


def as_balanced(year: DatedYear, cell: DatedCell) -> Contents:
    """What `balance` gave the cell, with the lesson's own teachers. Empty if it gave nothing."""
    recorded = year.log.changes.get(cell)
    if recorded is None or not recorded.is_balanced:
        return ()
    if recorded.change is Change.BALANCED:
        return recorded.contents
    pattern, slot = year.pattern_on(cell.day), Slot(WEEKDAYS[cell.day.weekday()], cell.period)

    def with_own_teachers(content: Content) -> Content:
        lesson = pattern.lesson_of(cell.class_name, content)
        part = next((x for x in lesson.parts if x.subject == content.subject), None) if lesson else None
        return content._replace(teachers=pattern.school.teachers_at(lesson, part, slot)) if lesson and part else content

    return tuple(map(with_own_teachers, recorded.contents))


def covering(year: DatedYear, cell: DatedCell) -> tuple[str, ...]:
    """Of a change in force. Nobody covers at their own event, or in their own lesson that was moved here."""
    return year.of_record(cell, _covering) or ()


def _covering(year: DatedYear, cell: DatedCell, recorded: Recorded) -> tuple[str, ...]:
    if not (names := recorded.covering) or not year.in_force(cell):  # most are moves, which need no date
        return ()
    held = year.timetabled_at(cell)
    own = usual(year, origin_of(year, cell))[1] if recorded.moved_from else held.contents if held else ()
    own = as_balanced(year, cell) or own
    teachers = [name for content in own for name in content.teachers]
    return tuple(name for name in names if name not in teachers)


def blocks_of(school: School, lessons: Iterable[DatedLesson]) -> list[Block]:
    """Neighbours are joined up to the longest block of their lesson, from a period at which that may start."""
    runs: dict[object, dict[int, DatedLesson]] = {}
    for each in lessons:
        is_long = each.lesson and each.lesson.blocks[0] > 1
        key = (each.slot.day, each.classes, each.lesson, *[x.subject for x in each.contents]) if is_long else each
        runs.setdefault(key, {})[each.slot.period] = each
    blocks = []
    for run in runs.values():
        while len(run) > 1:
            first = min(run)
            lesson = run[first].lesson
            lengths = (x for x in (lesson.blocks if lesson else ()) if school.may_start(first, x))
            length = next((x for x in lengths if all(first + step in run for step in range(x))), 1)
            blocks.append(tuple(run.pop(first + step) for step in range(length)))
        if run:
            blocks.append(tuple(run.values()))
    return blocks


def _role_of(school: School, class_name: str, contents: Contents) -> Role:
    if contents[0].event_toward:
        return Role.EVENT
    group = school.classes[class_name]
    return Role.MEETING if group.is_staff_meeting else Role.PUPIL if group.is_pupil else Role.LESSON


def _lesson_in(year: DatedYear, cell: DatedCell, contents: Contents, change: Change) -> Lesson | None:
    """The timetable knows which of two lessons of one name it is, whoever teaches it today."""
    if len({content.lesson for content in contents}) > 1:
        return None
    origin = origin_of(year, cell) if change else cell
    pattern = year.pattern_on(cell.day)
    lesson, _ = usual(year, origin)
    if lesson and lesson.subject == contents[0].lesson and (origin == cell or year.pattern_on(origin.day) is pattern):
        return lesson
    return pattern.lesson_of(cell.class_name, contents[0])


def _care(year: DatedYear, day: date, periods: Periods) -> Iterator[DatedLesson]:
    found: dict[tuple[int, str], dict[Content, None]] = {}
    for each in pupil_lessons(year, day, periods):
        if each.attends is Attends.PARTNERS_SUBJECT:
            content = Content("", "", each.content.teachers, half=each.content.half)
            found.setdefault((each.cell.period, each.pupil.support_class), {})[content] = None
    for (period, name), contents in found.items():
        change = Change.COVER if Duty(day, period, name) in year.log.duties else Change.NONE
        yield DatedLesson(DatedSlot(day, period), (name,), tuple(contents), change, Role.CARE)
