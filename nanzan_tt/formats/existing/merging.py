"""One lesson for each class and period, from all that the sheets show of it."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from nanzan_tt.formats.existing import words
from nanzan_tt.formats.existing.account import Account
from nanzan_tt.formats.existing.page import Spot
from nanzan_tt.formats.existing.roster import Key
from nanzan_tt.formats.existing.sightings import Sighting, Sightings, Source, by_sheet
from nanzan_tt.messages import Language, Message, text
from nanzan_tt.school import WEEKDAYS, WEEKS, Part, Slot

_SHARE_OF_ANOTHER_VERSION = 0.25  # of the cells that two sheets both fill


@dataclass
class Held:
    """One period of one lesson."""

    classes: tuple[Key, ...]  # none for a staff meeting
    slot: Slot
    parts: tuple[Part, ...]
    spots: list[Spot]
    name: str = ""  # of two parts together, as written
    is_joint: bool = False  # it says so
    has_order: bool = True  # the sheet says which of two parts comes first

    @property
    def subjects(self) -> tuple[str, ...]:
        return tuple(part.subject for part in self.parts)


def merge(found: Sightings, account: Account, language: Language) -> list[Held]:
    """In the order of the week."""
    roster, seen = found.roster, _without_other_versions(found.seen, account)
    roster.add_mentioned([name for each in seen if each.source is not Source.ROOM for name in each.classes])
    by_cell: dict[Slot, dict[Key, list[Sighting]]] = {}
    meetings: dict[tuple[Slot, str], Held] = {}
    for each in sorted(seen, key=lambda each: each.source):
        keys = dict.fromkeys(key for name in each.classes for key in roster.meant_by(name))
        for key in keys:
            by_cell.setdefault(each.slot, {}).setdefault(key, []).append(each)
        if not each.classes:
            part = each.said.parts[0]
            meeting = meetings.setdefault((each.slot, part.subject), Held((), each.slot, (part,), []))
            meeting.parts, meeting.spots = (_with(meeting.parts[0], part),), meeting.spots + each.spots
        elif not keys:
            account.doubt(Message("existing.cell.no_lesson"), each.spots)
    held = []
    for slot in sorted(by_cell, key=lambda slot: (WEEKDAYS.index(slot.day), slot.period)):
        cells = [
            x for key in roster.classes if key in by_cell[slot] and (x := _of_cell(key, by_cell[slot][key], account))
        ]
        held += _joined(cells)
    _name_unknown_subjects(held, account, language)
    return held + list(_real_meetings(list(meetings.values()), held, account))


def _without_other_versions(seen: list[Sighting], account: Account) -> list[Sighting]:
    """A sheet for another term must not be mixed into the first."""
    known: dict[tuple[object, ...], object] = {}
    kept = []
    for sheet, sightings in by_sheet(seen).items():
        facts = dict(map(_fact, sightings))
        agreed = Counter(known[key] == fact for key, fact in facts.items() if key in known)
        if agreed[False] > _SHARE_OF_ANOTHER_VERSION * agreed.total() and 2 * agreed.total() > len(facts):
            account.guess("other_version", sheet=sheet)
        else:
            known = {**facts, **known}
            kept += sightings
    return kept


def _fact(each: Sighting) -> tuple[tuple[object, ...], object]:
    """Whose cell it is and when, and what stands in it."""
    classes, part = tuple(name.key for name in each.classes), each.said.parts[0]
    if each.source is Source.CLASS:
        return (classes[0], each.slot, each.week), part.subject
    return (part.teachers or part.rooms, each.slot, each.week), classes


def _of_cell(key: Key, sightings: list[Sighting], account: Account) -> Held | None:
    marked = {each.week for each in sightings}
    account.doubt(
        Message("existing.cell.other_week"), (x for y in sightings if y.week not in (None, *WEEKS) for x in y.spots)
    )
    views = [[x for x in sightings if x.week in (None, week)] for week in (WEEKS if marked - {None} else WEEKS[:1])]
    weeks = [held for view in views if view and (held := _of_week(key, view, account))]
    if len(weeks) == 1 < len(views):
        account.doubt(Message("existing.cell.one_week"), weeks[0].spots)
    if len(weeks) < 2 or len(weeks[0].parts) > 1:
        return next(iter(weeks), None)
    first, second = weeks[0].parts[0], weeks[1].parts[-1]
    if first.subject == second.subject and (set(first.teachers) == set(second.teachers) or not second.teachers):
        return weeks[0]  # another room is no reason for another lesson
    return replace(weeks[0], parts=(first, second), spots=weeks[0].spots + weeks[1].spots)


def _of_week(key: Key, sightings: list[Sighting], account: Account) -> Held | None:
    first, *others = sightings
    if first.source is Source.ROOM:
        account.doubt(Message("existing.cell.no_lesson"), (spot for each in sightings for spot in each.spots))
        return None
    held = Held((key,), first.slot, first.said.parts, list(first.spots), first.said.name, first.said.is_joint)
    for each in others:
        parts, is_weaker = list(held.parts), each.source > max(first.source, Source.TEACHER)
        for part in each.said.parts:
            places = [at for at, mine in enumerate(parts) if _is_same_subject(mine.subject, part.subject)]
            is_helper = each.source is Source.TEACHER_ALONE and words.standard_subject(part.subject) is None
            follows_helper = first.source is Source.TEACHER_ALONE and words.standard_subject(parts[0].subject) is None
            if follows_helper and not (places or is_helper or each.source is Source.ROOM):
                parts[0], places = replace(parts[0], subject=part.subject), [0]
            if places or is_weaker or is_helper:
                for at in places or range(len(parts)):
                    parts[at] = _with(parts[at], part)
            elif len(parts) == 1 and first.source is not Source.CLASS:
                parts.append(part)
                held.has_order = False
            else:
                account.doubt(Message("existing.cell.conflict"), each.spots)
                break
        else:
            held.parts, held.spots = tuple(parts), held.spots + each.spots
    return held


def _is_same_subject(one: str, other: str) -> bool:
    standards = {words.standard_subject(name) for name in (one, other)}
    return (
        one == other
        or standards in ({"体育", "保健体育"}, {"外国語", "外国語活動"})
        or (len(standards) == 1 and all(standards))
    )


def _with(part: Part, more: Part) -> Part:
    teachers, rooms = dict.fromkeys(part.teachers + more.teachers), dict.fromkeys(part.rooms + more.rooms)
    return Part(part.subject, tuple(teachers), tuple(rooms))


def _shares_teacher(one: Sequence[Part], other: Sequence[Part]) -> bool:
    pairs = zip(one, other, strict=True) if len(one) == len(other) else ((x, y) for x in one for y in other)
    return any(set(x.teachers) & set(y.teachers) - {words.HOMEROOM} for x, y in pairs)


def _joined(cells: list[Held]) -> list[Held]:
    """Classes learn a subject together if they have its teacher or its cell in common, or say 合同 within a grade."""
    lessons: list[Held] = []
    for cell in cells:
        if not cell.has_order:
            orders = (cell.parts, cell.parts[::-1])
            cell.parts = min(orders, key=lambda parts: any(_shares_teacher(parts, x.parts) for x in lessons))
        together = [
            x
            for x in lessons
            if x.subjects == cell.subjects
            and (
                _shares_teacher(x.parts, cell.parts)
                or cell.spots[0] in x.spots
                or x.spots[0] in cell.spots
                or (x.is_joint and cell.is_joint and x.classes[0][0] == cell.classes[0][0])
            )
        ]
        for other in reversed(together):
            lessons.remove(other)
            cell.classes, cell.spots = other.classes + cell.classes, other.spots + cell.spots
            cell.parts = tuple(map(_with, other.parts, cell.parts))
        lessons.append(cell)
    return lessons


def _name_unknown_subjects(held: list[Held], account: Account, language: Language) -> None:
    names: dict[str, None] = {}
    for each in held:
        if not all(each.subjects):
            named = [x.subject or text("existing.word.subject", language, teacher=x.teachers[0]) for x in each.parts]
            names |= dict.fromkeys(name for name in named if name not in each.subjects)
            each.parts = tuple(replace(part, subject=name) for part, name in zip(each.parts, named, strict=True))
    if names:
        account.guess("no_subjects", names=list(names))


def _real_meetings(meetings: list[Held], lessons: list[Held], account: Account) -> Iterator[Held]:
    """A teacher's `道` or `総`, with no class, is no meeting, and the grid has no row after the longest day."""
    days, periods = {x.slot.day for x in lessons}, max((x.slot.period for x in lessons), default=0)
    for meeting in meetings:
        if words.standard_subject(meeting.subjects[0]) in words.OF_THE_HOMEROOM:
            account.doubt(Message("existing.cell.no_class"), meeting.spots)
        elif meeting.slot.day not in days or meeting.slot.period > periods:
            account.doubt(Message("existing.cell.after_school"), meeting.spots)
        else:
            yield meeting
