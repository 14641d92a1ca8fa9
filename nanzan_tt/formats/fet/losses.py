"""What cannot be carried over, counted by name."""

from collections import Counter

from nanzan_tt.messages import Message
from nanzan_tt.school import Line, Tone


class Losses:
    def __init__(self) -> None:
        self._counts: dict[str, Counter[str | Message]] = {}

    def add(self, reason: str, name: str | Message, count: int = 1) -> None:
        """`reason` is a key under `fet.lost` in the catalogue."""
        if count:
            self._counts.setdefault(reason, Counter())[name] += count

    def lines(self) -> list[Line]:
        """One for each reason."""
        lines = []
        for reason, counts in self._counts.items():
            items = [Message("fet.counted", name=name, count=count) for name, count in counts.items()]
            lines.append(Line(Message(f"fet.lost.{reason}", items=items), Tone.WARNING))
        return lines
