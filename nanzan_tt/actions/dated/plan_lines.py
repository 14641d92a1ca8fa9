"""What a week's plan changes and why, as a teacher would say it."""

from collections.abc import Iterator
from datetime import date, timedelta

from nanzan_tt.checker.dated import duty_name, named
from nanzan_tt.messages import Message
from nanzan_tt.school import Line, Tone
from nanzan_tt.school.calendar import monday_of
from nanzan_tt.school.changes import Away, Change, Contents, DatedCell, DatedLine, DatedSlot, Duty, DutyTime, OnDate
from nanzan_tt.school.dated_lessons import STAFFED, DatedLesson, Role, covering, lessons_on
from nanzan_tt.school.dated_year import DatedYear
from nanzan_tt.school.grouping import grouped
from nanzan_tt.school.owed import hours_owed
from nanzan_tt.solver.dated.candidates import Candidate
from nanzan_tt.solver.dated.planning import Choice, WeekPlan
from nanzan_tt.solver.dated.standing import linked_cells

_Caused = tuple[Away | None, DatedLine]
_SAME_STAFF = (Change.MOVED, Change.BALANCED)


def plan_lines(before: DatedYear, plan: WeekPlan, monday: date) -> list[DatedLine]:
    return list(_Wording(before, plan, monday).lines())


class _Wording:
    def __init__(self, before: DatedYear, plan: WeekPlan, monday: date) -> None:
        self._before, self._after, self._plan, self._monday = before, before.with_log(plan.log), plan, monday
        self._new = {cell: x for cell, x in plan.log.changes.items() if before.log.changes.get(cell) != x}
        self._new_duties = [duty for duty, x in plan.log.duties.items() if before.log.duties.get(duty) != x]
        days = sorted({*before.school_days(monday, monday + timedelta(6)), *(cell.day for cell in self._new)})
        lessons = (x for day in days for x in lessons_on(self._after, day) if x.role is not Role.CARE)
        self._lessons = sorted(lessons, key=lambda x: x.slot)

    def lines(self) -> Iterator[DatedLine]:
        if self._plan.is_cut_short:
            yield _line(Message("planning.cut_short"), Tone.WARNING)
        yield from _under(Message("planning.revised"), list(self._revised()))
        by_cause = grouped((*self._moves(), *self._in_place(), *self._duties(), *self._with_one_teacher_less()))
        for cause in sorted(by_cause, key=lambda x: (x.day, x.teacher) if x else (date.max, "")):
            heading = Message("planning.away", date=OnDate(cause.day), who=cause.teacher) if cause else None
            yield from _under(heading or Message("planning.calendar"), by_cause[cause])
        yield from self._later_weeks()
        yield from self._owed()
        yield from self._kept()

    def _revised(self) -> Iterator[DatedLine]:
        """Changes that may have been announced, and no longer stand."""
        before, log = self._before.log, self._plan.log
        for cell in sorted(cell for cell, x in before.changes.items() if log.changes.get(cell) != x):
            now = self._after.periods(cell.day).get(cell)
            was, becomes = _shown(before.changes[cell].contents, before.changes[cell].change), _shown(())
            if now:
                becomes = _shown(now.contents, now.change)
            yield _line(Message("planning.was", what=cell, was=was, now=becomes), Tone.WARNING, cell)
        gone = (cell for cell, x in before.changes.items() if x.is_balanced)
        if any(cell not in log.changes or not log.changes[cell].is_balanced for cell in gone):
            yield _line(Message("balance.again", button=Message("ribbon.balance.label")), Tone.WARNING)
        for duty, cover in before.duties.items():
            if (new := log.duties.get(duty)) != cover:
                name = Message("planning.not_needed") if new is None else new.teacher or Message("planning.nobody")
                earlier = cover.teacher or Message("planning.nobody")
                yield _line(Message("planning.was", what=_duty(duty), was=earlier, now=name), Tone.WARNING)

    def _moves(self) -> Iterator[_Caused]:
        """One line for all the lessons that take each other's places."""
        earlier = self._before.log.changes
        moved = {
            cell: x
            for cell, x in self._new.items()
            if x.moved_from and not (cell in earlier and earlier[cell].moved_from == x.moved_from)
        }
        for group in sorted(linked_cells(moved), key=min):
            arrived = (x for x in self._lessons if x.cells[0] in group and x.cells[0] in moved)
            if origins := {x: moved[x.cells[0]].moved_from or x.slot for x in arrived}:
                yield self._chain(origins, group)

    def _chain(self, origins: dict[DatedLesson, DatedSlot], cells: list[DatedCell]) -> _Caused:
        """It starts with the lesson that had to move."""
        changes = self._plan.log.changes
        absent = {cause.teacher for x in origins if (cause := changes[x.cells[0]].cause)}
        first = min(origins, key=lambda x: (absent.isdisjoint(x.teachers), origins[x]))
        lessons = sorted(origins, key=lambda x: (x is not first, origins[x] != first.slot, origins[x]))
        what, last = Message("planning.at", slot=origins[first], what=named(first)), lessons[-1]
        if absent and absent.isdisjoint(first.teachers):
            what = Message("planning.making_way", what=what)
        if len(lessons) == 2 and first.classes == last.classes and origins[first] == last.slot:
            line = Line(Message("planning.swap", what=what, to=first.slot, other=_shown(last.contents)))
        else:
            steps = (Message("planning.step", lesson=named(x), slot=origins[x], to=x.slot) for x in lessons[1:])
            line = Line(Message("planning.move", what=what, to=first.slot), details=tuple(steps))
        cells = [DatedCell(*origins[first], first.classes[0]), *cells]
        return changes[first.cells[0]].cause, DatedLine(line, tuple(dict.fromkeys(cells)))

    def _in_place(self) -> Iterator[_Caused]:
        for lesson in self._lessons:
            recorded = self._new.get(lesson.cells[0])
            if recorded and (lesson.change in STAFFED or recorded.moved_from is None):
                yield recorded.cause, self._staffed(lesson)

    def _staffed(self, lesson: DatedLesson) -> DatedLine:
        recorded, choices = self._plan.log.changes[lesson.cells[0]], self._plan.choices.get(lesson.cells[0], [])
        what, tone = Message("planning.at", slot=lesson.slot, what=named(lesson)), Tone.INFO
        who = [_with_reasons(x.chosen) for x in choices] or lesson.teachers
        if lesson.change is Change.EXCHANGED:
            own = Message("rules.lesson", classes="+".join(lesson.classes), lesson="/".join(recorded.replaces.subjects))
            what = Message("planning.at", slot=lesson.slot, what=own)
            message = Message("planning.exchange", what=what, other=_shown(lesson.contents))
        elif lesson.change is Change.BALANCED and self._before.log.changes[lesson.cells[0]].change in STAFFED:
            message = Message("balance.as_before", what=what, who=lesson.teachers)
        elif lesson.change in _SAME_STAFF and (rooms := [x for each in lesson.contents for x in each.rooms]):
            message = Message("planning.other_room", what=what, rooms=rooms)
        elif lesson.change in _SAME_STAFF:
            message, tone = Message("planning.no_room", what=what), Tone.WARNING
        elif lesson.change is Change.COVER:
            is_covered = bool(covering(self._after, lesson.cells[0]))
            message = Message("planning.cover" if is_covered else "planning.alone", what=what, who=who)
        elif recorded.looks_in:
            message, tone = Message("planning.looks_in", what=what, who=recorded.looks_in), Tone.WARNING
        elif all(content.teachers for content in lesson.contents):
            message, tone = Message("planning.watched", what=what, who=who), Tone.WARNING
        else:
            message, tone = Message("planning.unstaffed", what=what), Tone.WARNING
        return DatedLine(Line(message, tone, details=_runners_up(choices)), lesson.cells)

    def _duties(self) -> Iterator[_Caused]:
        for duty in self._new_duties:
            absent = self._plan.log.duties[duty].absent
            yield (Away(absent, duty.day) if self._before.absences_of(absent, duty.day) else None), self._duty(duty)

    def _duty(self, duty: Duty) -> DatedLine:
        name, choices = self._plan.log.duties[duty].teacher, self._plan.choices.get(duty, [])
        if not name:
            return _line(Message("planning.unstaffed", what=_duty(duty)), Tone.WARNING)
        message = Message("planning.cover", what=_duty(duty), who=_with_reasons(choices[0].chosen) if choices else name)
        return DatedLine(Line(message, details=_runners_up(choices[:1])))

    def _with_one_teacher_less(self) -> Iterator[_Caused]:
        for lesson in self._lessons:
            if lesson.role is Role.LESSON and lesson.change in (Change.NONE, Change.BORROWED):
                usual = self._after.timetabled(lesson.slot.day)[lesson.cells[0]].contents
                gone = [name for content in usual for name in content.teachers if name not in lesson.teachers]
                if gone and monday_of(lesson.slot.day) == self._monday:
                    what = Message("planning.at", slot=lesson.slot, what=named(lesson))
                    cause = Away(gone[0], lesson.slot.day) if self._after.is_absent(gone[0], *lesson.slot) else None
                    yield (
                        cause,
                        _line(Message("planning.alone", what=what, who=lesson.teachers), Tone.INFO, *lesson.cells),
                    )

    def _later_weeks(self) -> Iterator[DatedLine]:
        days = sorted({cell.day for cell in self._new if monday_of(cell.day) != self._monday})
        if days:
            yield _line(Message("planning.later", dates=list(map(OnDate, days))), Tone.WARNING)

    def _owed(self) -> Iterator[DatedLine]:
        """Only of the classes that this week changes it for, or the list would grow all year."""
        changes = self._plan.log.changes
        exchanged = (cell for cell, x in changes.items() if x.change is Change.EXCHANGED and self._after.in_force(cell))
        owed = hours_owed(self._after)
        lines = []
        for name in sorted({cell.class_name for cell in exchanged if monday_of(cell.day) == self._monday}):
            hours = [
                Message("planning.hours", subject=x, count=count) for (own, x), count in owed.items() if own == name
            ]
            lines.append(
                _line(
                    Message("planning.owed", name=name, hours=hours) if hours else Message("planning.paid", name=name)
                )
            )
        for cell, contents in self._plan.lacking:
            lines.append(_line(Message("planning.lacking", cell=cell, lesson=_shown(contents)), Tone.WARNING, cell))
        yield from _under(Message("planning.hours_heading"), lines)

    def _kept(self) -> Iterator[DatedLine]:
        """Covers from before, since somebody else can still be picked."""
        earlier = (x for x in self._lessons if x.cells[0] in self._plan.choices and x.cells[0] not in self._new)
        duties = (x for x in self._plan.choices if isinstance(x, Duty) and x not in self._new_duties)
        yield from _under(Message("planning.kept"), [*map(self._staffed, earlier), *map(self._duty, duties)])
        if any(choice.runners_up for choices in self._plan.choices.values() for choice in choices):
            yield _line(Message("planning.how_to_pick"), Tone.QUIET)


def _line(message: Message, tone: Tone = Tone.INFO, *cells: DatedCell) -> DatedLine:
    return DatedLine(Line(message, tone), cells)


def _under(heading: Message, lines: list[DatedLine]) -> list[DatedLine]:
    return [_line(heading, Tone.HEADING), *lines] if lines else []


def _shown(contents: Contents, change: Change = Change.NONE) -> Message | list[Message | str]:
    if not contents:
        return Message("planning.empty")
    if change is Change.SELF_STUDY:
        return [Message("planning.by", what=x.subject, who=Message("dated.typed.nobody")) for x in contents]
    return [Message("planning.by", what=x.subject, who=x.teachers) if x.teachers else x.subject for x in contents]


def _duty(duty: Duty) -> Message:
    if isinstance(duty.time, DutyTime):
        what = Message("rules.lesson", classes=duty.class_name, lesson=duty_name(duty.time))
        return Message("planning.at", slot=OnDate(duty.day), what=what)
    what = Message("planning.pupils_of", name=duty.class_name)
    return Message("planning.at", slot=DatedSlot(duty.day, duty.time), what=what)


def _with_reasons(candidate: Candidate) -> Message:
    reasons = (
        (candidate.is_first, Message("planning.why.first")),
        (candidate.is_there, Message("planning.why.there")),
        (candidate.is_freed, Message("planning.why.freed")),
        (candidate.same_grade, Message("planning.why.grade")),
        (candidate.same_subject, Message("planning.why.subject")),
        (True, Message("planning.why.covers", count=candidate.covers)),
        (candidate.is_ahead, Message("planning.why.ahead", count=candidate.lead)),
        (candidate.loses_last_free, Message("planning.why.last_free")),
        (candidate.is_reluctant, Message("planning.why.reluctant")),
    )
    return Message("planning.by", what=candidate.teacher, who=[reason for holds, reason in reasons if holds])


def _runners_up(choices: list[Choice]) -> tuple[Message, ...]:
    return tuple(
        Message("planning.others", who=list(map(_with_reasons, x.runners_up))) for x in choices if x.runners_up
    )
