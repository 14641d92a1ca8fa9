"""Each lesson that a week's cells show, before the sheets are compared."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from enum import IntEnum
from itertools import count

from nanzan_tt.formats.existing import words
from nanzan_tt.formats.existing.account import Account, Places
from nanzan_tt.formats.existing.cell_texts import Content, Said, Vocabulary, content_of
from nanzan_tt.formats.existing.class_names import ClassName
from nanzan_tt.formats.existing.owners import Owner, owner_of
from nanzan_tt.formats.existing.page import UNSAVED, Spot, Week
from nanzan_tt.formats.existing.roster import Roster
from nanzan_tt.inputs.text import as_mark, fold
from nanzan_tt.messages import Language, Message, text
from nanzan_tt.school import Part, Slot
from nanzan_tt.school.grouping import grouped

_MEETING = re.compile(r".*(?:会|会議|研修?|打ち?合わ?せ?|meeting)|企画|運営|生徒?指導?")


class Source(IntEnum):
    """The lower is believed first."""

    CLASS = 0
    TEACHER = 1  # whose cell names the subject
    TEACHER_ALONE = 2  # whose own subject it is taken to be
    ROOM = 3


@dataclass
class Sighting:
    classes: tuple[ClassName, ...]  # none for a staff meeting
    slot: Slot
    said: Said
    spots: list[Spot]
    source: Source
    week: str | None = None


@dataclass
class Sightings:
    roster: Roster = field(default_factory=Roster)
    seen: list[Sighting] = field(default_factory=list)


def by_sheet(seen: list[Sighting]) -> dict[str, list[Sighting]]:
    return grouped((each.spots[0].ref.sheet, each) for each in seen)


def read_weeks(weeks: Sequence[Week], account: Account, language: Language) -> Sightings:
    owned = list(_with_owners(weeks, account, language))
    _tell_namesakes_apart(owned, account)
    of_classes = (spots for week, owner in owned if not owner.is_teacher for spots in week.cells.values())
    vocabulary = Vocabulary(dict.fromkeys(tuple(spot.text for spot in spots) for spots in of_classes))
    reader = _Reader(vocabulary, account)
    for week, owner in sorted(owned, key=lambda each: each[1].is_teacher):
        reader.read(week, owner)
    if vocabulary.abbreviations:
        account.say("abbreviations", pairs=[f"{short}={full}" for short, full in vocabulary.abbreviations.items()])
    return reader.found


def _with_owners(weeks: Sequence[Week], account: Account, language: Language) -> Iterator[tuple[Week, Owner]]:
    grades: dict[str, int] = {}
    numbers = count(1)
    has_teachers = False
    for week in weeks:
        spots = [spot for each in week.cells.values() for spot in each if content_of(spot.text) is not Content.NOTHING]
        sheet = week.labels[0].spot.ref.sheet if week.labels else ""
        owner = owner_of(week, grades.get(sheet, 0))
        has_lessons = any(content_of(spot.text) is not Content.OTHER for spot in spots)
        is_named = owner.name if owner.is_teacher else owner.school_class
        if not spots and has_teachers and owner.name and not owner.school_class and not week.labels[0].is_title:
            owner.is_teacher = True  # one with no lessons
        elif not spots or not (has_lessons or is_named):
            continue
        elif not is_named:
            name = text(
                "existing.word.teacher" if owner.is_teacher else "existing.word.class", language, n=next(numbers)
            )
            account.guess("unnamed", places=Places([spots[0].ref]), name=name)
            owner = (
                replace(owner, name=name) if owner.is_teacher else replace(owner, school_class=ClassName(0, name, name))
            )
        has_teachers = owner.is_teacher
        if owner.school_class and owner.school_class.grade:
            grades[sheet] = owner.school_class.grade
        account.used.update(owner.labels)
        yield week, owner


def _tell_namesakes_apart(owned: list[tuple[Week, Owner]], account: Account) -> None:
    """Two rows of one name are two people if their subjects differ and they teach at the same time."""
    by_name: dict[tuple[str, str | None], list[tuple[Week, Owner]]] = {}
    for week, owner in owned:
        if owner.is_teacher and owner.subject:
            by_name.setdefault((fold(owner.name), owner.week), []).append((week, owner))
    for rows in (rows for rows in by_name.values() if len(rows) > 1):
        busy = {
            (slot, owner.subject)
            for week, owner in rows
            for slot, spots in week.cells.items()
            if any(content_of(spot.text) is Content.CLASS for spot in spots)
        }
        if any(times > 1 for times in Counter(slot for slot, _ in busy).values()):
            name = rows[0][1].name
            for _, owner in rows:
                owner.name = f"{name}({owner.subject})"
            account.guess("namesakes", name=name, names=list(dict.fromkeys(owner.name for _, owner in rows)))


class _Reader:
    def __init__(self, vocabulary: Vocabulary, account: Account) -> None:
        self.found = Sightings()
        self._vocabulary, self._account, self._roster = vocabulary, account, self.found.roster
        self._subjects: dict[str, str] = {}  # by teacher: a later stub may repeat only the names

    def read(self, week: Week, owner: Owner) -> None:
        is_room = owner.is_teacher and words.is_room(owner.name)
        if owner.name and not is_room:
            owner.name = self._roster.teacher(owner.name)
            if owner.school_class:
                self._roster.homerooms.setdefault(owner.school_class.key, owner.name)
        if owner.school_class and not owner.is_teacher:
            self._roster.add_class(owner.school_class)
        before: list[Spot] = []
        for slot, spots in week.cells.items():
            self._account.used.update(spot.ref for spot in spots)
            if owner.is_teacher and not is_room and any(as_mark(spot.text) == "×" for spot in spots):
                self._roster.away.setdefault(owner.name, set()).add(slot)
            own = [spot for spot in spots if content_of(spot.text) is not Content.NOTHING]
            if dittos := [spot for spot in spots if words.is_ditto(spot.text)]:
                is_later = slot.period > 1 and before
                self._account.doubt(Message("existing.cell.unknown"), [] if is_later else dittos)
                own = (before if spots[0] in dittos else own + before[len(own) :]) if is_later else own
            before = own
            if any(spot.text == UNSAVED for spot in own):
                self._account.doubt(Message("existing.cell.unsaved"), own)
            elif own:
                self._read_cell(owner, slot, own, is_room)

    def _read_cell(self, owner: Owner, slot: Slot, spots: list[Spot], is_room: bool) -> None:
        texts = [spot.text for spot in spots]
        known = self._roster.class_named(texts[0]) if owner.is_teacher else None
        said = self._vocabulary.read(texts[bool(known) :], owner.is_teacher)
        if said and known:
            said = said._replace(classes=(known, *said.classes))
        if said and owner.is_teacher:
            sighting = self._of_room(owner, said) if is_room else self._of_teacher(owner, said)
        else:
            sighting = (said, Source.CLASS) if said and owner.school_class else None
        if not sighting:
            self._account.doubt(Message("existing.cell.unknown"), spots)
            return
        said, source = sighting
        if said.unused:
            unused = [spot for spot in spots if any(word in words.plain(spot.text) for word in said.unused)]
            self._account.doubt(Message("existing.cell.partly"), unused)
        classes = (owner.school_class, *said.classes) if owner.school_class and source is Source.CLASS else said.classes
        parts = tuple(replace(x, teachers=tuple(map(self._roster.teacher, x.teachers))) for x in said.parts)
        self.found.seen.append(Sighting(classes, slot, said._replace(parts=parts), spots, source, owner.week))

    def _of_room(self, owner: Owner, said: Said) -> tuple[Said, Source] | None:
        return (said._replace(parts=(Part("", (), (owner.name,)),)), Source.ROOM) if said.classes else None

    def _of_teacher(self, owner: Owner, said: Said) -> tuple[Said, Source] | None:
        """A word that is no subject, room or class is the school's own subject, or with no class a meeting."""
        part = said.parts[0]
        subject = part.subject or next(iter(part.teachers), "")
        if part.subject and part.teachers:
            said = said._replace(unused=said.unused + part.teachers)
        if not said.classes and part.subject and owner.school_class:
            said = said._replace(classes=(owner.school_class,))
        elif not said.classes and not (
            _MEETING.fullmatch(fold(subject)) or words.standard_subject(subject) in words.OF_THE_HOMEROOM
        ):
            return None
        source = Source.TEACHER if subject else Source.TEACHER_ALONE
        if owner.subject:
            usual = self._vocabulary.read([owner.subject])
            self._subjects[owner.name] = usual.parts[0].subject if usual else owner.subject
        subjects = [x.subject for x in said.parts] if part.subject else [subject or self._subjects.get(owner.name, "")]
        parts = tuple(Part(name, (owner.name,), x.rooms) for name, x in zip(subjects, said.parts, strict=True))
        return said._replace(parts=parts), source
