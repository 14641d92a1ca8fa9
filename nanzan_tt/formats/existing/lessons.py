"""The periods that were read, gathered into the lessons of a week."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise

from nanzan_tt.formats.existing import words
from nanzan_tt.formats.existing.account import Account, Places
from nanzan_tt.formats.existing.merging import Held
from nanzan_tt.formats.existing.roster import Key, Roster
from nanzan_tt.inputs.text import fold
from nanzan_tt.school import Part, Slot
from nanzan_tt.school.grouping import grouped


@dataclass(eq=False)
class Course:
    """What becomes one `Lesson`."""

    classes: tuple[str, ...]
    subject: str
    parts: tuple[Part, ...]
    orders: dict[Slot, int] = field(default_factory=dict)  # of its parts, in each of its periods
    periods: list[Held] = field(default_factory=list)
    blocks: list[list[Slot]] = field(default_factory=list)


@dataclass
class Courses:
    all: list[Course]
    reverse_names: dict[str, str]  # of the alternating subjects, where their sheet has one


def gather(held: list[Held], roster: Roster, morning: int, account: Account) -> Courses:
    rank = {key: index for index, key in enumerate(roster.classes)}
    names: dict[frozenset[str], tuple[tuple[str, ...], str]] = {}
    courses: dict[tuple[object, ...], Course] = {}
    reverse_names: dict[str, str] = {}
    for each in held:
        subject, order = each.subjects[0], 0
        if len(each.parts) > 1:
            written = each.name or ("・".join(each.subjects) if len(set(each.subjects)) > 1 else f"{subject}(A/B)")
            first_order, subject = names.setdefault(frozenset(each.subjects), (each.subjects, written))
            order = int(first_order != each.subjects)
            if order and fold(written) != fold(subject):
                reverse_names.setdefault(subject, written)
        parts = each.parts[::-1] if order else each.parts
        classes: list[Key] = sorted(each.classes, key=rank.__getitem__)
        key = (*classes, subject, *((frozenset(part.teachers), frozenset(part.rooms)) for part in parts))
        course = courses.setdefault(key, Course(tuple(roster.classes[x].spelling for x in classes), subject, parts))
        course.orders[each.slot] = order
        course.periods.append(each)
    found = list(courses.values())
    _find_blocks(found, morning, len({each.slot.day for each in held}))
    _tell(found, account)
    return Courses(found, reverse_names)


def _find_blocks(courses: list[Course], morning: int, days: int) -> None:
    """Neighbours are a double period. Where that may be chance, only a merged cell or a ditto mark makes them one.

    It may be where 国語 or 算数 has more periods than days, and over lunch in a subject that has no other doubles.
    """

    def neighbours(course: Course) -> Iterator[tuple[Held, Held]]:
        for one, other in pairwise(course.periods):
            if one.slot.shifted(1) == other.slot and course.orders[one.slot] == course.orders[other.slot]:
                yield one, other

    doubled = {x.subject for x in courses for one, _ in neighbours(x) if one.slot.period != morning}
    for course in courses:
        is_daily = len(course.periods) > days and words.standard_subject(course.subject) in ("国語", "算数")
        joined = {
            other.slot
            for one, other in neighbours(course)
            if one.spots[0] == other.spots[0]
            or (not is_daily and (one.slot.period != morning or course.subject in doubled))
        }
        for slot in course.orders:
            if slot in joined:
                course.blocks[-1].append(slot)
            else:
                course.blocks.append([slot])


def _tell(courses: list[Course], account: Account) -> None:
    def described(course: Course) -> str:
        return f"{'+'.join(course.classes)} {course.subject}"

    lessons = [course for course in courses if course.classes]
    if doubled := dict.fromkeys(x.subject for x in lessons if len(x.blocks) < len(x.periods)):
        account.say("doubles", subjects=list(doubled))
    if joint := dict.fromkeys(described(x) for x in lessons if len(x.classes) > 1):
        account.say("joint", lessons=sorted(joint))
    if teams := dict.fromkeys(
        described(x) for x in lessons if len(x.classes) == 1 < max(len(y.teachers) for y in x.parts)
    ):
        account.say("teams", lessons=sorted(teams))
    if meetings := dict.fromkeys(x.subject for x in courses if not x.classes):
        account.say("meetings", names=list(meetings))
    for subject, its in grouped((course.subject, course) for course in lessons).items():
        places = Places([each.spots[0].ref for course in its for each in course.periods])
        if len(parts := its[0].parts) > 1:
            account.guess("alternating", name=subject, first=parts[0].subject, second=parts[1].subject, places=places)
        elif words.standard_subject(subject) is None and any(x.text.count(subject[0]) for x in its[0].periods[0].spots):
            account.guess("own_subject", name=subject, places=places)
