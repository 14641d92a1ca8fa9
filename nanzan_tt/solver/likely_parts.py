"""The sets of lessons in which a conflict is likely to lie, the likeliest first."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import islice

from nanzan_tt.rules import RULES
from nanzan_tt.rules.base import by_subject
from nanzan_tt.school import Lesson, School
from nanzan_tt.solver.causes import lessons_under
from nanzan_tt.solver.problem import musts_only

NEWEST_MUSTS = 2  # the last rows, whose lessons come first


def likely_parts(school: School) -> Iterator[list[Lesson]]:
    musts = (lessons_under(RULES[row.kind](school, row)) for row in reversed(musts_only(school).rules))
    yield from islice(musts, NEWEST_MUSTS)
    yield from _of_teachers_and_rooms(school)
    yield from musts
    yield from by_subject(school.lessons).values()
    for grade in dict.fromkeys(group.grade for group in school.classes.values()):
        yield [x for x in school.lessons if any(school.classes[name].grade == grade for name in x.classes)]


def _of_teachers_and_rooms(school: School) -> Iterator[list[Lesson]]:
    """The fullest come first. A room brings all the lessons of its teachers."""
    taught = school.lessons_of_teacher
    found = [(_spare_places(school, own, 1), list(own)) for own in taught.values()]
    for room, own in school.lessons_of_room.items():
        teachers = [name for x in own for part in x.parts if room in part.rooms for name in part.teachers]
        with_theirs = [*own, *(x for name in dict.fromkeys(teachers) for x in taught[name])]
        found.append((_spare_places(school, own, school.rooms[room].capacity), with_theirs))
    found.sort(key=lambda pair: pair[0])
    return (_with_same_subject(school, lessons) for _, lessons in found)


def _spare_places(school: School, lessons: Sequence[Lesson], at_once: int) -> int:
    slots = frozenset().union(*map(school.usable_slots, lessons))
    return at_once * len(slots) - sum(lesson.periods for lesson in lessons)


def _with_same_subject(school: School, lessons: Iterable[Lesson]) -> list[Lesson]:
    """Another teacher's share of a class's subject takes days from them."""
    return [y for x in lessons for name in x.classes for y in school.lessons_of_class[name] if y.subject == x.subject]
