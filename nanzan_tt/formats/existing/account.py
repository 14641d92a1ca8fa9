"""What became of each cell of their file, for the report."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from nanzan_tt.formats.existing import words
from nanzan_tt.formats.existing.page import UNSAVED, Page, Spot
from nanzan_tt.messages import Language, Message, render
from nanzan_tt.school import CellRef, Line, Tone

_LONGEST_QUOTE = 30
_MOST_OUTSIDE = 200
_MOST_QUOTED = 60  # lines for one reason; the rest are given by address alone


class Places(NamedTuple):
    """Cells as a field of a message, those below each other as a range. No line links to them, as they are not ours."""

    refs: Sequence[CellRef]

    def render(self, language: Language) -> str:
        by_sheet: dict[str, list[list[CellRef]]] = {}
        for ref in sorted(set(self.refs), key=lambda ref: (ref.sheet, ref.column, ref.row)):
            runs = by_sheet.setdefault(ref.sheet, [])
            if runs and runs[-1][-1] == ref._replace(row=ref.row - 1):
                runs[-1].append(ref)
            else:
                runs.append([ref])
        worded = [
            Message("common.cell_address", sheet=sheet, address=[x for run in runs for x in _addresses(run)])
            for sheet, runs in by_sheet.items()
        ]
        return render(worded, language)


def _addresses(run: list[CellRef]) -> list[str]:
    return [f"{run[0].address}:{run[-1].address}"] if len(run) > 3 else [ref.address for ref in run]


class Account:
    def __init__(self) -> None:
        self.used: set[CellRef] = set()
        self._understood: list[Line] = []
        self._guesses: list[Line] = []
        self._doubts: dict[Message, dict[str, list[CellRef]]] = {}  # by reason and text

    def say(self, key: str, **fields: object) -> None:
        self._understood.append(Line(Message(f"existing.read.{key}", **fields)))

    def guess(self, key: str, **fields: object) -> None:
        self._guesses.append(Line(Message(f"existing.guess.{key}", **fields), Tone.WARNING))

    def doubt(self, reason: Message, spots: Iterable[Spot]) -> None:
        for spot in spots:
            self.used.add(spot.ref)
            self._doubts.setdefault(reason, {}).setdefault(spot.text, []).append(spot.ref)

    def lines(self, pages: Iterable[Page]) -> list[Line]:
        """`pages` are those with a timetable."""
        rest = [x for page in pages for spots in page.rows.values() for x in spots.values() if x.ref not in self.used]
        rest = [spot for spot in rest if not (words.heading_kind(spot.text) or words.is_break(spot.text))]
        unread = [line for why, texts in self._doubts.items() for line in _quoted(why, texts, Tone.WARNING)]
        outside: dict[str, list[CellRef]] = {}
        for spot in rest:
            is_figure = words.is_clock(spot.text) or spot.text == UNSAVED or spot.text.replace(".", "").isdecimal()
            outside.setdefault("" if is_figure else spot.text, []).append(spot.ref)
        figures = outside.pop("", [])
        if sum(map(len, outside.values())) > _MOST_OUTSIDE:  # another table, which ranges tell more briefly
            notes = {typed: refs for typed, refs in outside.items() if words.is_note(typed)}
            outside = notes | {"…": [ref for typed, refs in outside.items() if typed not in notes for ref in refs]}
        unused = list(_quoted(Message("existing.cell.outside"), outside, Tone.INFO))
        unused += [Line(Message("existing.cell.figures", places=Places(figures)))] * bool(figures)
        sections = (
            (Message("existing.heading.read"), self._understood),
            (Message("existing.heading.guessed"), self._guesses),
            (Message("existing.heading.unread"), unread),
            (Message("existing.heading.outside"), unused),
        )
        return [line for heading, lines in sections if lines for line in (Line(heading, Tone.HEADING), *lines)]


def _quote(typed: str) -> str:
    line = " ".join(typed.split())
    return line if len(line) <= _LONGEST_QUOTE else f"{line[:_LONGEST_QUOTE]}…"


def _quoted(why: Message, texts: dict[str, list[CellRef]], tone: Tone) -> Iterator[Line]:
    items = list(texts.items())
    if rest := [ref for _, refs in items[_MOST_QUOTED:] for ref in refs]:
        items[_MOST_QUOTED:] = [("…", rest)]
    for typed, refs in items:
        yield Line(Message("existing.cell.line", places=Places(refs), text=_quote(typed), why=why), tone)
