"""How far each class's subjects stand above or below their targets."""

from collections.abc import Iterable, Mapping
from copy import copy
from datetime import date
from functools import cache
from itertools import product
from math import ceil, floor

from nanzan_tt.hours.sums import DECIMALS
from nanzan_tt.hours.year_rows import YearRows
from nanzan_tt.school import GridId, School
from nanzan_tt.school.changes import Contents

Account = tuple[str, str]  # a class, and the word that its periods count toward
Gains = dict[Account, float]
Targets = Mapping[str, Mapping[str, float]]


class Ledger:
    def __init__(self, rows: YearRows, targets: Targets) -> None:
        self._counted, self._hours_in = rows.counted, cache(self._count)
        hours: Gains = {}
        for (name, counts_as), periods in rows.totals().items():
            hours[name, counts_as.word] = hours.get((name, counts_as.word), 0) + periods
        # A class that only the sheets have, and no timetable of any date, has no year to balance.
        taught = {name for name, _ in hours}
        self.excess = {
            name: {word: round(hours.get((name, word), 0) - target, DECIMALS) for word, target in own.items()}
            for name, own in targets.items()
            if own and name in taught
        }

    def copy(self) -> "Ledger":
        other = copy(self)
        other.excess = {name: dict(own) for name, own in self.excess.items()}
        return other

    def hours_in(self, day: date, classes: tuple[str, ...], contents: Contents) -> Gains:
        """Of one period; a meeting has none. The result is shared, and not to be changed."""
        plan = self._counted.year.plan_of(day)
        assert plan
        return self._hours_in(plan.pattern.school, plan.grid, classes, contents)

    def _count(self, school: School, grid: GridId, classes: tuple[str, ...], contents: Contents) -> Gains:
        counting = self._counted.counting(school)
        found: Gains = {}
        for name, content in product(filter(counting.standards.__contains__, classes), contents):
            account = name, counting.counts_as(name, content, grid.is_swimming).word
            found[account] = found.get(account, 0) + (0.5 if content.half else 1)
        return found

    def add(self, gains: Gains, times: int = 1) -> None:
        for (name, word), hours in gains.items():
            if word in (own := self.excess.get(name, {})):
                own[word] = round(own[word] + times * hours, DECIMALS)

    def may_give(self, account: Account) -> bool:
        """A subject with no target has no surplus. A class with none at all only ever joins another's lesson."""
        return account[0] not in self.excess or account[1] in self.excess[account[0]]

    def spare(self, account: Account) -> float:
        own = self.excess.get(account[0])
        return float("inf") if own is None else max(0, own.get(account[1], 0))

    def affords(self, gains: Gains) -> bool:
        return all(-hours <= self.spare(account) for account, hours in gains.items() if hours < 0)

    def short(self, name: str) -> dict[str, float]:
        return {word: -hours for word, hours in self.excess.get(name, {}).items() if hours < 0}

    def shortfall(self, names: Iterable[str] | None = None) -> float:
        return round(sum(sum(self.short(name).values()) for name in names or self.excess), DECIMALS)


def periods_for(shortfalls: Iterable[float], step: float) -> int:
    """The fewest changed periods that could make them up, if a subject gains a `step` at a time: 1, or a half."""
    return ceil(sum(ceil(hours / step) * step for hours in shortfalls))


def most_made_up(shortfalls: Iterable[float], spares: Iterable[float], step: float) -> float:
    """Hours pass in whole steps, so one that makes up a third of a period is used up all the same."""
    steps = [min(step, hours - step * count) for hours in shortfalls for count in range(ceil(hours / step))]
    return sum(sorted(steps, reverse=True)[: sum(floor(hours / step) for hours in spares)])
