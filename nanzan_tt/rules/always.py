"""The rules on classes, hours and teachers that hold in every school."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from itertools import chain

from nanzan_tt.encoding import TRUE, Literal, Narrowing, Variables
from nanzan_tt.messages import Message
from nanzan_tt.rules.base import Constraint, Finding, by_subject, described
from nanzan_tt.rules.over_week import limit_each_day
from nanzan_tt.school import ATOMS, Atom, Cell, Day, Lesson, Slot
from nanzan_tt.school.schedule import Holding, Schedule
from nanzan_tt.school.time import spans

_FEW_FREE = 4


def when(slot: Slot, atoms: list[Atom]) -> Message | Slot:
    """The slot, with the week or half if only that is meant."""
    weeks, halves = {atom.week for atom in atoms}, {atom.half for atom in atoms}
    found: Message | Slot = slot
    if len(halves) == 1:
        found = Message(f"rules.in_half_{halves.pop()}", name=found)
    if len(weeks) == 1:
        found = Message("rules.in_week", name=found, week=weeks.pop())
    return found


def crowded(held: list[Holding], is_too_many: Callable[[list[Lesson]], bool]) -> dict[Atom, list[Lesson]]:
    by_atom = {atom: [lesson for lesson, atoms in held if atom in atoms] for atom in ATOMS}
    return {atom: lessons for atom, lessons in by_atom.items() if lessons and is_too_many(lessons)}


def _one_at_a_time(x: Variables, slots: Sequence[Sequence[Literal]], periods: int) -> None:
    """Each slot has its options, and at least `periods` are busy. If few can be free, the search gains from that."""
    slots = [literals for literals in slots if literals]
    x.model.spread(slots, periods if len(slots) - periods <= _FEW_FREE else 0, len(slots))


class ClassWeek(Constraint):
    """One lesson at a time, within the class's day. Slots outside it have no options."""

    def constrain(self, x: Variables) -> None:
        for name, lessons in self.school.lessons_of_class.items():
            slots = chain(*self.school.attended[name].values())
            _one_at_a_time(x, [x.during(lessons, slot) for slot in slots], x.sure_periods(lessons))

    def check(self, schedule: Schedule) -> Iterator[Finding]:
        for name, slots in schedule.in_class.items():
            group = self.school.classes[name]
            for slot, entries in slots.items():
                cell, labels = Cell(name, slot), [entry.label for entry in entries]
                if slot not in group.slots:
                    yield outside_day(schedule, cell, entries[0].label)
                if len(entries) > 1:
                    cells = schedule.cells((entry.lesson for entry in entries), [slot])
                    joint = max((entry.lesson for entry in entries), key=lambda lesson: len(lesson.classes))
                    message = Message("rules.joint_clash", cell=cell, lessons=labels, classes=joint.classes)
                    yield Finding(message, tuple(dict.fromkeys(cells)), joint.origin.cell("classes"))


def outside_day(schedule: Schedule, cell: Cell, label: str) -> Finding:
    school = schedule.school
    group = school.classes[cell.class_name]
    is_after_school = group.is_staff_meeting and cell.slot in school.slots and cell.slot not in school.settings.breaks
    key = "rules.meeting_after_school" if is_after_school else "rules.outside_day"
    return Finding(Message(key, cell=cell, lesson=label), (cell,), group.origin.cell(cell.slot.day))


class Hours(Constraint):
    """No more than a lesson's periods, in its blocks. The variables are made that way, so there is nothing to add."""

    def constrain(self, x: Variables) -> None:
        pass

    def check(self, schedule: Schedule) -> Iterator[Finding]:
        for lesson, placed in schedule.placed.items():
            if len(placed) <= lesson.periods and schedule.readings[lesson]:
                continue
            cells = tuple(schedule.cells([lesson]))
            fields = {
                "lesson": described([lesson]),
                "slot": spans(placed),
                "count": len(placed),
                "hours": lesson.periods,
            }
            if len(placed) <= lesson.periods:
                starts = [p for p in range(1, self.school.periods) if self.school.may_start(p, lesson.blocks[0])]
                message = Message(
                    "rules.broken_block", blocks="+".join(map(str, lesson.blocks)), starts=starts, **fields
                )
                yield Finding(message, cells, lesson.origin.cell("doubles"))
            elif all(schedule.timetable.get(cell) == placed[cell.slot] for cell in cells):
                yield Finding(Message("rules.too_many", **fields), cells, lesson.origin.cell("periods"))
            else:
                yield Finding(Message("rules.joint_apart", **fields), cells, lesson.origin.cell("classes"))


class SubjectLimit(Constraint):
    reads_days_only = True

    def _groups(self) -> Iterator[tuple[str, str, list[Lesson]]]:
        for name, lessons in self.school.lessons_of_class.items():
            for subject, group in by_subject(lessons).items():
                if not self.school.subjects[subject].by_week:  # which `constraints_of` makes a row of
                    yield name, subject, group

    def depends_on_reading(self, lesson: Lesson) -> bool:
        return self.school.subjects[lesson.subject].daily_limit < self.school.periods

    def narrow(self, narrowing: Narrowing) -> None:
        for _, subject, lessons in self._groups():
            if self.school.subjects[subject].daily_limit == 1:
                narrowing.once_a_day.update(lessons)

    def constrain(self, x: Variables) -> None:
        for lessons in dict.fromkeys(tuple(group) for _, _, group in self._groups()):
            if (limit := self.school.subjects[lessons[0].subject].daily_limit) < self.school.periods:
                limit_each_day(x, lessons, limit)

    def check(self, schedule: Schedule) -> Iterator[Finding]:
        for name, subject_name, lessons in self._groups():
            subject = self.school.subjects[subject_name]
            occurrences = [occurrence for lesson in lessons for occurrence in schedule.occurrences[lesson]]
            if len(occurrences) <= subject.daily_limit:
                continue
            for day, count in Counter(occurrence.start.day for occurrence in occurrences).items():
                if count > subject.daily_limit:
                    cells = tuple(Cell(name, slot) for slot in schedule.slots_of(lessons) if slot.day == day)
                    message = Message(
                        "rules.subject_limit",
                        classes=name,
                        day=Day(day),
                        lesson=subject_name,
                        count=count,
                        number=subject.daily_limit,
                    )
                    yield Finding(message, cells, subject.origin.cell("daily_limit"))


class TeacherTimes(Constraint):
    """One place at a time, never at a × (which has no options) and not gladly at a △."""

    def constrain(self, x: Variables) -> None:
        wish = x.demand(self.school.settings.reluctance_weight)
        for name, slots in x.teaching.items():
            load = self._load(x, name)
            weeks = dict.fromkeys(zip(*(map(tuple, by_atom.values()) for by_atom in slots.values()), strict=True))
            for week in weeks or [()]:
                # Where the atoms differ, the others may be full and leave this one little.
                periods = load // len(ATOMS) if len(weeks) <= 1 else load - (len(ATOMS) - 1) * len(slots)
                _one_at_a_time(x, week, periods)
            for slot, by_atom in slots.items():
                if slot in self.school.teachers[name].reluctant:
                    wish.any_of([~x.model.any_of(dict.fromkeys(chain(*by_atom.values())))])

    def _load(self, x: Variables, name: str) -> int:
        """In atoms."""
        return sum(
            lesson.periods * len(ATOMS) // len(lesson.parts)
            for lesson in self.school.lessons_of_teacher[name]
            if x.complete([lesson]) == TRUE
            for part in lesson.parts
            if name in part.teachers and name not in self.school.stand_in_for
        )

    def check(self, schedule: Schedule) -> Iterator[Finding]:
        for name, slots in schedule.teaching.items():
            teacher = self.school.teachers[name]
            for slot, held in slots.items():
                if len(held) > 1 and (clashes := crowded(held, lambda lessons: len(lessons) > 1)):
                    lessons = list(dict.fromkeys(chain(*clashes.values())))
                    message = Message(
                        "rules.teacher_clash", who=name, slot=when(slot, list(clashes)), lessons=described(lessons)
                    )
                    yield Finding(message, tuple(schedule.cells(lessons, [slot])), lessons[0].origin.cell("teachers"))
                if slot in self.school.stand_in_for.get(name, ()):  # only a meeting stays with the teacher then
                    lessons = list(dict.fromkeys(lesson for lesson, _ in held))
                    row = next(row for row in self.school.stand_ins if row.teacher == name and slot in row.slots)
                    message = Message("stand_ins.meeting", who=name, slot=slot, lessons=described(lessons))
                    yield Finding(message, tuple(schedule.cells(lessons, [slot])), row.origin.cell("slots"))
                elif (away := slot in teacher.unavailable) or slot in teacher.reluctant:
                    lessons = list(dict.fromkeys(lesson for lesson, _ in held))
                    key = "rules.teacher_away" if away else "rules.teacher_reluctant"
                    yield Finding(
                        Message(key, who=name, slot=slot, lessons=described(lessons)),
                        tuple(schedule.cells(lessons, [slot])),
                        teacher.origin.cell(slot),
                        None if away else self.school.settings.reluctance_weight,
                    )
