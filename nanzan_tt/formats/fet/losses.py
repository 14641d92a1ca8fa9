"""What cannot be carried over, counted by name."""

from collections import Counter
from collections.abc import Iterable

from nanzan_tt.messages import Message
from nanzan_tt.school import Line, Tone

_ITEMS_A_LINE = 20


class Losses:
    def __init__(self) -> None:
        self._counts: dict[str, Counter[str | Message]] = {}

    def add(self, reason: str, name: str | Message, count: int = 1) -> None:
        """`reason` is a key under `fet.lost` in the catalogue."""
        if count:
            self._counts.setdefault(reason, Counter())[name] += count

    def lines(self) -> list[Line]:
        return [
            line
            for reason, counts in self._counts.items()
            for line in listing(f"fet.lost.{reason}", counted(counts.items()), Tone.WARNING)
        ]


def counted(counts: Iterable[tuple[str | Message, int]]) -> list[Message]:
    return [Message("fet.counted", name=name, count=count) for name, count in counts if count]


def listing(key: str, items: list[Message], tone: Tone) -> list[Line]:
    """As many lines as keep each one readable; none for no items."""
    batches = (items[first : first + _ITEMS_A_LINE] for first in range(0, len(items), _ITEMS_A_LINE))
    return [Line(Message(key, items=batch), tone) for batch in batches]
