"""Finding what a teacher typed among the names of a table."""

from collections.abc import Iterable, Iterator

from nanzan_tt.inputs.text import as_text, fold, month_and_day
from nanzan_tt.messages import Message
from nanzan_tt.school import Value


class Names:
    def __init__(self, names: Iterable[str] = ()) -> None:
        self._by_key: dict[str, str] = {}
        self._by_date: dict[tuple[int, int], str] = {}
        for name in names:
            self.add(name)

    def __iter__(self) -> Iterator[str]:
        return iter(self._by_key.values())

    @property
    def is_empty(self) -> bool:
        return not self._by_key

    def add(self, name: str, made_date: tuple[int, int] | None = None) -> None:
        """`made_date` is the month and day that Excel is known to make of this name."""
        self._by_key.setdefault(fold(name), name)
        if made_date:
            self._by_date[made_date] = name

    def remove(self, name: str) -> None:
        del self._by_key[fold(name)]

    def find(self, value: Value) -> str | None:
        """The name in its own table's spelling."""
        key = fold(as_text(value))
        if key in self._by_key:
            return self._by_key[key]
        if date := month_and_day(value):
            month, day = date
            spellings = (f"{month}-{day}", f"{month}/{day}", f"{month}-{day:02}", f"{month:02}-{day:02}")
            found = [self._by_key[spelling] for spelling in dict.fromkeys(spellings) if spelling in self._by_key]
            return self._by_date.get(date) or (found[0] if len(found) == 1 else None)
        if key.isdecimal():  # Excel drops the zero of 01
            return self._by_key.get(f"0{key}") or self._by_key.get(f"00{key}")
        return None

    def closest(self, value: Value, cutoff: float = 0.5) -> str | None:
        """The name that was probably meant."""
        if self.is_empty:
            return None
        from difflib import get_close_matches  # only a mistake needs it

        matches = get_close_matches(fold(as_text(value))[:100], self._by_key, n=1, cutoff=cutoff)
        return self._by_key[matches[0]] if matches else None

    def unknown(self, typed: str, sheet: Message) -> Message:
        closest = self.closest(typed)
        key = "mistake.name.unknown_near" if closest else "mistake.name.unknown"
        return Message(key, text=typed, sheet=sheet, closest=closest)
