"""The dated rows added up over any span of school days, by class and by teacher. Only this module imports pandas."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from datetime import date

import pandas as pd

from nanzan_tt.hours.spans import Span
from nanzan_tt.hours.sums import DECIMALS
from nanzan_tt.hours.year_rows import YearRows

LESSONS, EVENTS = "lessons", "events"  # a teacher's words
DAYS = "days"

Entry = tuple[date, str, str, float]  # a day that stands for others, whose periods they are, their word, and how many


class Sums:
    def __init__(self, counted: YearRows, entries: Iterable[Entry]) -> None:
        self._like, self._days = counted.like, list(counted.rows)
        frame = pd.DataFrame(list(entries), columns=["day", "owner", "word", "hours"]).astype({"hours": float})
        by_day = frame.pivot_table("hours", ["owner", "word"], "day", "sum", fill_value=0, sort=False)
        self._by_day = by_day.reindex(columns=self._days, fill_value=0)
        self.owners: list[str] = frame["owner"].unique().tolist()

    def over(self, spans: Sequence[Span]) -> "Figures":
        times = [Counter(map(self._like.__getitem__, span)) for span in spans]
        weights = pd.DataFrame([[each[day] for each in times] for day in self._days], self._by_day.columns)
        table = self._by_day @ weights
        return Figures(dict(zip(table.index, table.to_numpy().tolist(), strict=True)), len(spans))


class Figures:
    def __init__(self, table: dict[tuple[str, str], list[float]], count: int) -> None:
        self._table, self._none = table, [0.0] * count

    def of(self, owner: str, *words: str) -> list[float]:
        """Those words together, in each span."""
        rows = (self._table.get((owner, word), self._none) for word in words)
        return [round(sum(column), DECIMALS) for column in zip(self._none, *rows, strict=True)]


def by_class(counted: YearRows) -> Sums:
    """By the words under `counts_toward`."""
    return Sums(counted, ((x.day, x.name, x.counts_as.word, x.hours) for rows in counted.rows.values() for x in rows))


def days_by_class(counted: YearRows) -> Sums:
    """Those on which a class has any row, under DAYS."""
    return Sums(counted, ((day, x, DAYS, 1) for day, rows in counted.rows.items() for x in {y.name: 0 for y in rows}))


def by_teacher(counted: YearRows) -> Sums:
    """Under LESSONS and EVENTS. A period with several classes or pupils at once counts once."""
    return Sums(counted, (entry for day in counted.rows for entry in _in_the_room(counted, day)))


def _in_the_room(counted: YearRows, day: date) -> Iterator[Entry]:
    halves: dict[tuple[str, int | None, int], str] = {}
    for row in counted.rows[day]:
        content = row.content
        for teacher in content.teachers:
            for half in (content.half,) if content.half else (1, 2):
                halves.setdefault((teacher, row.period, half), EVENTS if content.event_toward else LESSONS)
    counts = Counter((teacher, word) for (teacher, _, _), word in halves.items())
    return ((day, teacher, word, count / 2) for (teacher, word), count in counts.items())
