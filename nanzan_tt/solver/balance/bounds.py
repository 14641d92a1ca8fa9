"""What arithmetic alone proves of a class: how much it must stay short, and how many periods must change."""

from collections import Counter

from nanzan_tt.hours.sums import DECIMALS
from nanzan_tt.school.grouping import grouped
from nanzan_tt.solver.balance.ledger import Ledger, most_made_up, periods_for
from nanzan_tt.solver.balance.remainder import Remainder


class Bounds:
    def __init__(self, rest: Remainder) -> None:
        """It starts from the replacements that are made by now, which are to stay."""
        self._rest, self._start = rest, rest.ledger.copy()
        self._changed = Counter(cell.class_name for each in rest.made for cell in each.cells)
        self._least_short: dict[str, float] = {}

    def least_short(self, name: str) -> float:
        if name not in self._least_short:
            short, step = self._start.short(name), self._rest.step(name)
            reachable = (min(hours, self._places(name, word, hours)) for word, hours in short.items())
            most = most_made_up(reachable, self._spares(name), step)
            self._least_short[name] = round(sum(short.values()) - most, DECIMALS)
        return self._least_short[name]

    def _spares(self, name: str) -> list[float]:
        """Each surplus, as far as it lies in periods that may change, and the empty periods."""
        periods = [(week, lesson) for week in self._rest.weeks for lesson in week.periods_of(name).values()]
        hours = grouped(x for week, lesson in periods for x in week.hours_of(lesson).items() if x[0][0] == name)
        empty = sum(not lesson.contents for _, lesson in periods)
        return [*(min(sum(amounts), self._start.spare(account)) for account, amounts in hours.items()), empty]

    def _places(self, name: str, word: str, enough: float) -> int:
        """The periods in which no ×, absence, closed room or must on times bars the subject."""
        count = 0
        for week in self._rest.weeks:
            for slot, lesson in week.periods_of(name).items():
                if week.hours_of(lesson).get((name, word), 0) < 1:
                    offers = self._rest.offers(slot.day, name).get(word, ())
                    count += any(not x.obstacle_at(week.bookings[slot.day], slot, is_start=False) for x in offers)
            if count >= enough:
                break
        return count

    def is_most(self, ledger: Ledger, name: str) -> bool:
        return not ledger.short(name) or ledger.shortfall([name]) <= self.least_short(name)

    def is_fewest(self, ledger: Ledger, name: str, changed: int) -> bool:
        """For what it makes up."""
        step, left = self._rest.step(name), ledger.short(name)
        made_up = (round(hours - left.get(word, 0), DECIMALS) for word, hours in self._start.short(name).items())
        return changed - self._changed[name] <= periods_for(made_up, step)
