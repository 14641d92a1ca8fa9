"""The lessons that stay where they are: another of the class's teachers, cover, or self-study. Then the duties."""

from collections.abc import Iterator
from datetime import date
from functools import cache
from operator import le

from nanzan_tt.school import Kind, Lesson
from nanzan_tt.school.bookings import Bookings, Trouble
from nanzan_tt.school.changes import Change, Content, Contents, DatedSlot, Duty, DutyCover
from nanzan_tt.school.dated_duties import unattended
from nanzan_tt.school.dated_lessons import STAFFED, DatedLesson, Role, blocks_of
from nanzan_tt.school.owed import hours_owed
from nanzan_tt.solver.dated.candidates import Candidate, Candidates, counted_as, neighbour_of
from nanzan_tt.solver.dated.draft import Draft
from nanzan_tt.solver.dated.musts import misses_of_lesson_musts, watched_lessons
from nanzan_tt.solver.dated.rooms import room_variants


class Staffing:
    def __init__(self, draft: Draft) -> None:
        self._draft, self._candidates = draft, Candidates(draft)
        self._watched = cache(watched_lessons)
        self.able: dict[DatedSlot, dict[str, None]] = {}  # who was free for each period that needed a teacher
        self.short: set[DatedSlot] = set()  # those with too few of them

    def exchange(self) -> None:
        for trouble in self._draft.troubles():
            lesson, school = trouble.lesson, self._draft.year.pattern_on(trouble.lesson.slot.day).school
            is_plain = lesson.role is Role.LESSON and lesson.change in (Change.NONE, Change.BORROWED)
            is_whole = len(trouble.untaught) == len(lesson.contents)
            if is_plain and is_whole and not any(school.classes[name].follows_partners for name in lesson.classes):
                self._exchange(trouble)

    def _exchange(self, trouble: Trouble) -> None:
        draft, lesson, day = self._draft, trouble.lesson, trouble.lesson.slot.day
        watched = self._watched(draft.on(day).school)

        def put(into: Draft, content: Content) -> Draft:
            for cell in lesson.cells:
                into.record(cell, Change.EXCHANGED, (content,), trouble.cause, lesson.slot)
            return into

        for _, other, content in sorted(self._offers(lesson), key=lambda offer: offer[0]):
            is_watched = other in watched or lesson.lesson in watched
            misses = misses_of_lesson_musts(put(draft.copy(), content), day) if is_watched else []
            if not any(misses) or all(map(le, misses, misses_of_lesson_musts(draft, day))):
                put(draft, content)
                for name in content.teachers:
                    self._candidates.note(name, lesson.slot)
                return

    def _offers(self, lesson: DatedLesson) -> Iterator[tuple[tuple[int, ...], Lesson, Content]]:
        """The class's other lessons that could be held instead, each with its rank."""
        day, name = self._draft.on(lesson.slot.day), lesson.classes[0]
        owed = hours_owed(self._draft.year)
        subjects = [content.subject for content in lesson.contents]
        held = [x[0].contents for x in blocks_of(day.school, (x for x in day.lessons if name in x.classes))]
        for other in day.school.lessons_of_class[name]:
            if other.subject in subjects or not _fits_one_period(other, lesson):
                continue
            part = other.parts[0]
            content = Content(part.subject, other.subject, part.teachers, (*part.rooms, *part.room_choice[:1]))
            free = [x for each in part.teachers if (x := self._candidates.if_free(each, lesson, content))]
            if len(free) < len(part.teachers) or any(x.is_over_limit for x in free):
                continue
            over = sum(x[0].lesson == other.subject for x in held) + 1 - day.school.subjects[other.subject].daily_limit
            if over <= 1 and (roomed := _with_free_rooms(day, lesson, other, (content,))):
                worst = max((x.is_ahead, x.loses_last_free, x.is_reluctant, x.covers) for x in free)
                yield ((name, part.subject) not in owed, over > 0, len(free), *worst, -other.periods), other, roomed[0]

    def cover(self) -> None:
        """The period with the fewest to ask comes first, so that a teacher's one spare period goes where it must."""
        for day in self._draft.days_to_plan():
            order = {x.lesson.cells: self._scarcity(x) for x in self._draft.troubles_on(day)}
            while troubles := list(self._draft.troubles_on(day)):
                self._settle(min(troubles, key=lambda x: order.get(x.lesson.cells, ())))

    def _scarcity(self, trouble: Trouble) -> tuple[int, ...]:
        if not trouble.untaught:
            return (-1,)
        free = self._candidates.for_period(trouble.lesson, trouble.kept[trouble.untaught[0]])
        return sum(not x.is_over_limit for x in free), trouble.lesson.slot.period, *(free[0].rank if free else ())

    def _settle(self, trouble: Trouble) -> None:
        draft, lesson, contents = self._draft, trouble.lesson, list(trouble.kept)
        day, chosen = draft.on(lesson.slot.day), [self._choose(lesson, trouble.kept[x]) for x in trouble.untaught]
        if lesson.role is Role.CARE:
            cover = DutyCover(chosen[0].teacher if chosen[0] else "", trouble.conflicts[0].name)
            draft.set_duty(Duty(*lesson.slot, lesson.classes[0]), cover)
            return
        if trouble.lacks_room and (roomed := _with_free_rooms(day, lesson, lesson.lesson, lesson.contents)):
            contents = [content._replace(rooms=x.rooms) for content, x in zip(contents, roomed, strict=True)]
        for index, candidate in zip(trouble.untaught, chosen, strict=True):
            contents[index] = contents[index]._replace(teachers=(candidate.teacher,) if candidate else ())
        if any(x is None or x.is_over_limit for x in chosen):
            change = Change.SELF_STUDY
        elif lesson.change in STAFFED and not chosen:
            change = lesson.change
        else:
            is_same_staff = all(x.teachers == y.teachers for x, y in zip(contents, lesson.contents, strict=True))
            in_other_room = Change.BALANCED if lesson.change is Change.BALANCED else Change.MOVED
            change = in_other_room if is_same_staff else Change.COVER
        looks_in = neighbour_of(day, lesson) if None in chosen else ()
        for cell in lesson.cells:
            earlier = draft.year.in_force(cell)
            cause = trouble.cause or (earlier.cause if earlier else None)
            draft.record(cell, change, tuple(contents), cause, draft.origin(cell), looks_in)

    def _choose(self, lesson: DatedLesson, content: Content) -> Candidate | None:
        free = self._candidates.for_period(lesson, content)
        if lesson.role is Role.CARE:
            free = [x for x in free if not x.is_over_limit]
        self.able.setdefault(lesson.slot, {}).update((x.teacher, None) for x in free if not x.is_over_limit)
        if not free or free[0].is_over_limit:
            self.short.add(lesson.slot)
        if not free:
            return None
        self._candidates.note(free[0].teacher, counted_as(lesson))
        return free[0]

    def give_duties(self, day: date) -> None:
        for duty, absent in unattended(self._draft.on(day)):
            if duty not in self._draft.log.duties:
                name = next((x.teacher for x in self._candidates.for_duty(duty)), "")
                self._draft.set_duty(duty, DutyCover(name, absent))
                self._candidates.note(name, duty)


def _fits_one_period(other: Lesson, lesson: DatedLesson) -> bool:
    is_single = other.kind is Kind.ORDINARY and other.blocks[-1] == 1
    return is_single and bool(other.teachers) and set(other.classes) == set(lesson.classes)


def _with_free_rooms(day: Bookings, at: DatedLesson, lesson: Lesson | None, contents: Contents) -> Contents | None:
    variants = room_variants(day.school, lesson, contents)
    return next((x for x in variants if not any(any(day.room_conflicts(at, each)) for each in x)), None)
