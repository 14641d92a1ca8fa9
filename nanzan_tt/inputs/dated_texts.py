"""A dated period as the text of one cell, both ways: `国語`, `国語(山田)`, `国語/算数`, `国語(自習)`, `避難訓練`."""

import re
from collections import Counter

from nanzan_tt.inputs.choices import find_choice, wordings
from nanzan_tt.inputs.limits import MAX_NAME_LENGTH
from nanzan_tt.inputs.lists import LOOSE, split_names
from nanzan_tt.inputs.names import Names
from nanzan_tt.inputs.shorthand import ambiguity, lessons_meant
from nanzan_tt.inputs.tables import TEACHERS
from nanzan_tt.inputs.text import as_mark, as_name
from nanzan_tt.messages import Language, Message, render
from nanzan_tt.school import Entry, InputError, Kind, Part
from nanzan_tt.school.calendar import SCHOOL_EVENTS
from nanzan_tt.school.changes import Change, Content, Contents, DatedCell
from nanzan_tt.school.dated_year import DatedYear, Periods

_PIECE = re.compile(
    r"(?P<head>.*?)\s*(?:[(（](?P<names>[^()（）]*)[)）])?\s*(?:[\[［【](?P<toward>[^\]］】]+)[\]］】])?"
)
_BETWEEN_HALVES = re.compile(r"[/／](?![^(（]*[)）])")


def period_text(year: DatedYear, cell: DatedCell, contents: Contents, language: Language) -> str:
    """It names the teachers where a change has put others in the room than the subject usually has."""
    pattern, recorded = year.pattern_on(cell.day), year.in_force(cell)

    def of_half(content: Content) -> str:
        if recorded is None or recorded.change is Change.MOVED:
            return content.subject
        lesson = None if content.event_toward else pattern.lesson_of(cell.class_name, content)
        usual = {pattern.school.classes[cell.class_name].homeroom}
        if lesson:
            usual = {name for part in lesson.parts if part.subject == content.subject for name in part.teachers}
        is_alone = recorded.change is Change.SELF_STUDY or (lesson and usual and not content.teachers)
        names = [*[wordings("change")["self-study"]] * bool(is_alone), *content.teachers]
        is_plain = not names or (not is_alone and usual == set(content.teachers))
        return content.subject if is_plain else f"{content.subject}({render(names, language)})"

    return "/".join(map(of_half, contents))


class TypedPeriod:
    """What a teacher means by typing over one period. Its methods raise InputError, without a cell."""

    def __init__(self, year: DatedYear, cell: DatedCell, periods: Periods) -> None:
        self._year, self._cell, self._periods = year, cell, periods
        self._school = school = year.pattern_on(cell.day).school
        self._now = periods[cell].contents if cell in periods else ()
        self._teachers = Names([*year.school.teachers, *school.teachers])
        self._subjects = Names([*year.school.subjects, *school.subjects])
        self._rooms = Names(school.rooms)
        self._entries = school.entries_by_label[cell.class_name]

    def contents(self, typed: str) -> Contents:
        typed = as_name(typed)
        if as_mark(typed) in ("", "×"):
            return ()
        if len(typed) > MAX_NAME_LENGTH:
            raise InputError.of(Message("mistake.name.too_long", limit=MAX_NAME_LENGTH))
        is_one_name = self._subjects.find(typed) or Names(self._entries).find(typed)
        halves = [typed] if is_one_name else [x.strip() for x in _BETWEEN_HALVES.split(typed)]
        if len(halves) == 1:
            return self._piece(typed, self._now)
        found = [self._piece(x, self._in_half(half)) for half, x in enumerate(halves, 1) if x]
        if len(halves) > 2 or [len(x) for x in found] != [1, 1]:
            raise InputError.of(Message("dated.typed.halves", text=typed))
        return tuple(x[0]._replace(half=half) for half, x in enumerate(found, 1))

    def _in_half(self, half: int) -> Contents:
        return tuple(x._replace(half=None) for x in self._now if x.half in (None, half))

    def _piece(self, typed: str, now: Contents) -> Contents:
        if found := self._named(typed, now):
            return found
        match = _PIECE.fullmatch(typed)
        assert match  # every part of it is optional
        head, names, toward = match["head"], match["names"] or "", match["toward"]
        if not toward and (found := self._named(head, now)):
            return self._with_names(found, names)
        if not toward and not self._unknown(head):
            if not now:
                raise InputError.of(Message("dated.typed.no_subject", text=typed))
            return self._with_names(now, f"{head}、{names}")
        if not toward and (found := self._in_short(head)):
            return self._with_names(found, names)
        if self._unknown(names):  # the brackets belong to the event's name
            head, names = typed[: match.end("names") + 1], ""
        return self._with_names((self._event(head or toward, toward),), names)

    def _named(self, typed: str, now: Contents) -> Contents:
        """By the whole name of what is there now, of a lesson or of a subject."""
        if len(now) == 1 and Names([now[0].subject]).find(typed) and now[0].event_toward:
            return now
        if label := Names(self._entries).find(typed):
            return self._of_entry(self._entries[label])
        if not (subject := self._subjects.find(typed)):
            return ()
        lessons = self._school.lessons_of_class[self._cell.class_name]
        parts = [(lesson, part) for lesson in lessons for part in lesson.parts if part.subject == subject]
        timetabled = self._year.timetabled(self._cell.day).get(self._cell)
        here = {name for content in (timetabled.contents if timetabled else ()) for name in content.teachers}
        if parts:
            lesson, part = min(parts, key=lambda x: (here.isdisjoint(x[1].teachers), len(x[0].parts)))
            return (self._content(lesson.subject, part, None),)
        return (Content(subject, subject, self._homeroom()),)

    def _in_short(self, typed: str) -> Contents:
        entries = lessons_meant(typed, self._entries.values(), self._school)
        if len(entries) > 1:
            raise InputError.of(ambiguity(typed, [entry.label for entry in entries]))
        return self._of_entry(entries[0]) if entries else ()

    def _of_entry(self, entry: Entry) -> Contents:
        plan = self._year.plan_of(self._cell.day)
        assert plan
        return tuple(
            self._content(entry.lesson.subject, part, atoms[0].half if entry.lesson.kind is Kind.HALVES else None)
            for part, atoms in sorted(entry.timed_parts(), key=lambda timed: timed[1])
            if any(atom.week == plan.grid.week for atom in atoms)
        )

    def _content(self, lesson: str, part: Part, half: int | None) -> Content:
        """Of a choice of rooms, the one with most places left."""
        used = Counter(room for content in self._elsewhere() for room in content.rooms)
        chosen = sorted(part.room_choice, key=lambda room: used[room] >= self._school.rooms[room].capacity)[:1]
        return Content(part.subject, lesson, part.support_teachers + part.teachers, (*part.rooms, *chosen), half)

    def _event(self, name: str, toward: str | None) -> Content:
        known = {x.name: x.counts_toward for x in self._year.calendar.events if x.kind == "event"}
        if toward:
            toward = self._subjects.find(toward) or find_choice("event_subject", toward) or as_name(toward)
        busy = {teacher for content in self._elsewhere() for teacher in content.teachers}
        teachers = tuple(x for x in self._homeroom() if x not in busy)
        return Content(name, name, teachers, event_toward=toward or known.get(name, SCHOOL_EVENTS))

    def _homeroom(self) -> tuple[str, ...]:
        homeroom = self._school.classes[self._cell.class_name].homeroom
        return (homeroom,) if homeroom else ()

    def _elsewhere(self) -> list[Content]:
        cell = self._cell
        return [x for at, held in self._periods.items() if at != cell and at.slot == cell.slot for x in held.contents]

    def _words(self, typed: str) -> list[str]:
        known = Names([*self._teachers, *self._rooms])
        pieces = (x for piece in split_names(typed, known) for x in split_names(piece.text, known, LOOSE))
        return [piece.name or piece.text.removesuffix("先生") for piece in pieces]

    def _unknown(self, typed: str) -> list[str]:
        return [
            word
            for word in self._words(typed)
            if not (self._teachers.find(word) or self._rooms.find(word) or find_choice("change", word) == "self-study")
        ]

    def _with_names(self, contents: Contents, typed: str) -> Contents:
        """Teachers and rooms each take the place of the usual ones. Self-study has only the teachers named."""
        if unknown := self._unknown(typed):
            raise InputError.of(self._teachers.unknown(unknown[0], TEACHERS.sheet))
        words = self._words(typed)
        teachers = tuple(dict.fromkeys(filter(None, map(self._teachers.find, words))))
        rooms = tuple(dict.fromkeys(filter(None, map(self._rooms.find, words))))
        is_alone = len(teachers) + len(rooms) < len(set(words))
        return tuple(
            x._replace(
                teachers=teachers or (() if is_alone else x.teachers), rooms=rooms or (() if is_alone else x.rooms)
            )
            for x in contents
        )
