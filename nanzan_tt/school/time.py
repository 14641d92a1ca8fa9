"""Days, periods, and the four atoms of a period."""

from collections.abc import Iterable
from enum import StrEnum
from typing import NamedTuple

from nanzan_tt.messages import Language, text

# Weekdays go by these names inside the program in every language. A school may also name days of its own.
WEEKDAYS = ("月", "火", "水", "木", "金", "土", "日")


class Day(NamedTuple):
    """A day as a field of a message."""

    name: str

    def render(self, language: Language) -> str:
        return text(f"common.day.{self.name}", language) if self.name in WEEKDAYS else self.name


class Slot(NamedTuple):
    day: str
    period: int  # from 1

    def shifted(self, periods: int) -> "Slot":
        return Slot(self.day, self.period + periods)

    def render(self, language: Language) -> str:
        return f"{Day(self.day).render(language)}{self.period}"


class Span(NamedTuple):
    """Periods in a row, as a field of a message: 月1-4."""

    first: Slot
    last_period: int

    def render(self, language: Language) -> str:
        return self.first.render(language) + (f"-{self.last_period}" if self.last_period > self.first.period else "")


def spans(slots: Iterable[Slot]) -> list[Span]:
    """Of slots that are given in order."""
    found: list[Span] = []
    for slot in slots:
        if found and (found[-1].first.day, found[-1].last_period + 1) == slot:
            found[-1] = Span(found[-1].first, slot.period)
        else:
            found.append(Span(slot, slot.period))
    return found


class Atom(NamedTuple):
    """A quarter of a period of the fortnight: the unit in which teachers and rooms clash."""

    week: str
    half: int


WEEKS = ("A", "B")
ATOMS = tuple(Atom(week, half) for week in WEEKS for half in (1, 2))


class Kind(StrEnum):
    ORDINARY = "ordinary"
    ALTERNATING = "alternating"
    HALVES = "halves"

    def atoms(self, position: int) -> tuple[Atom, ...]:
        """The atoms of the part that comes first (0) or second (1)."""
        return _ATOMS_OF_PART[self][position]


_ATOMS_OF_PART: dict[Kind, tuple[tuple[Atom, ...], ...]] = {
    Kind.ORDINARY: (ATOMS,),
    Kind.ALTERNATING: (ATOMS[:2], ATOMS[2:]),
    Kind.HALVES: (ATOMS[::2], ATOMS[1::2]),
}
