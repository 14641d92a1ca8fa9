"""Balancing the year."""

import gc
from collections import Counter
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from datetime import date
from typing import NamedTuple

from nanzan_tt.rules import Finding
from nanzan_tt.school.calendar import monday_of
from nanzan_tt.school.dated_year import DatedYear
from nanzan_tt.school.grouping import grouped
from nanzan_tt.school.owed import hours_owed
from nanzan_tt.solver.balance.bounds import Bounds
from nanzan_tt.solver.balance.earlier import announced_weeks, revisable, with_changes
from nanzan_tt.solver.balance.ledger import Account, Ledger, Targets
from nanzan_tt.solver.balance.open_week import OpenWeek
from nanzan_tt.solver.balance.remainder import Changes, Remainder
from nanzan_tt.solver.balance.reworking import rework
from nanzan_tt.solver.balance.spreading import Spreading
from nanzan_tt.solver.balance.verifying import verified
from nanzan_tt.solver.balance.week_musts import Judgement
from nanzan_tt.solver.effort import Effort

_ALL_REPLACEMENTS_UP_TO = 120  # periods that may change, in the whole school
_MOST_TO_REWORK = 60  # periods that a class is short


class Balance(NamedTuple):
    year: DatedYear  # with the whole new log
    changes: Changes  # all that this run could revise, as they now stand
    announced: set[date]  # the Mondays of the weeks that were left alone
    ledger: Ledger
    owed: dict[Account, int]  # by the school's own subject
    repaid: dict[Account, int]
    bent: list[tuple[date, Finding]]  # each with its Monday
    is_most: bool  # it is proved that no less can stay short
    is_fewest: bool  # and that no fewer changes make up as much
    remainder: Callable[[], Remainder]  # what could still change


@contextmanager
def _without_collecting_garbage() -> Iterator[None]:
    """The search keeps nearly all that it makes, and looking through that took up to a tenth of its time."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.freeze()
            gc.unfreeze()  # all is now in the oldest generation, or the next collection would look through it
            gc.enable()


@_without_collecting_garbage()
def balance_year(
    year: DatedYear, targets: Targets, today: date, planned: Collection[date], effort: Effort, is_settled: bool = False
) -> Balance:
    """`planned` has a day of each week that has been planned. A year that `is_settled` is as the last run left it."""
    announced = announced_weeks(year.log, planned)
    earlier = revisable(year, today, announced)
    rest = Remainder(with_changes(year, {}, without=earlier), targets, today, announced)
    search = _Search(rest, effort)
    best = {cell: x for cell, x in earlier.items() if year.in_force(cell)}
    found = search.starting_from(best, is_thorough=not is_settled)
    while found != best and not ((is_settled or search.score(best) <= search.score(found)) and search.is_sound(best)):
        if failed := search.failing_weeks(found):
            search.close(failed)
            found = search.starting_from(found, is_thorough=False)
        else:
            best = found
    after = with_changes(rest.year, {cell: earlier[cell] if earlier.get(cell) == x else x for cell, x in best.items()})
    owed, before = search.owed(best), search.owed({})
    return Balance(
        after,
        best,
        announced,
        search.ledger(best),
        owed,
        dict(Counter(before) - Counter(owed)),
        [(monday_of(week.days[0]), x) for week, judgement in search.checks(best).items() for x in judgement.bent],
        *search.proofs(best),
        lambda: rest if best == found else Remainder(after, targets, today, announced),
    )


class _Search:
    def __init__(self, rest: Remainder, effort: Effort) -> None:
        self.rest, self._effort = rest, effort
        self._weeks, self._bounds = list(rest.weeks), Bounds(rest)
        self._checked: dict[object, Judgement] = {}

    def starting_from(self, earlier: Changes, is_thorough: bool = True) -> Changes:
        rest = self.rest
        rest.clear()
        spreading = Spreading(rest, earlier)
        spreading.repay()
        repayments, self._bounds = set(rest.made), Bounds(rest)
        spreading.make_up()
        if is_thorough and (unsettled := self._unsettled(rest.ledger, rest.changes())):
            periods = (len(week.periods_of(name)) for name in rest.ledger.excess for week in rest.weeks)
            is_small = sum(periods) <= _ALL_REPLACEMENTS_UP_TO
            grades = {name: x.grade for name, x in rest.year.school.classes.items()}
            # A class of the same grade may have taken the only periods in which a teacher or room is free.
            within_reach = [x for x in rest.ledger.excess if 0 < rest.before.shortfall([x]) <= _MOST_TO_REWORK]
            wanted = {grades.get(name) for name in unsettled if name in within_reach}
            rivals = (x for x in within_reach if grades.get(x) in wanted)
            groups = [list(rest.ledger.excess)] if is_small else grouped((grades.get(x), x) for x in rivals).values()
            for classes in groups:
                rework(rest, classes, repayments, self._effort, is_small)
        return rest.changes()

    def _unsettled(self, ledger: Ledger, changes: Changes) -> list[str]:
        bounds, counts = self._bounds, Counter(cell.class_name for cell in changes)
        return [x for x in ledger.excess if not (bounds.is_most(ledger, x) and bounds.is_fewest(ledger, x, counts[x]))]

    def proofs(self, changes: Changes) -> tuple[bool, bool]:
        ledger, counts = self.ledger(changes), Counter(cell.class_name for cell in changes)
        if len(self.rest.weeks) < len(self._weeks):
            return not ledger.shortfall(), False
        is_most = all(self._bounds.is_most(ledger, name) for name in ledger.excess)
        return is_most, all(self._bounds.is_fewest(ledger, name, count) for name, count in counts.items())

    def ledger(self, changes: Changes) -> Ledger:
        ledger = self.rest.before.copy()
        for cell, recorded in changes.items():
            for times, each in ((1, recorded), (-1, self.rest.year.timetabled(cell.day)[cell])):
                ledger.add(ledger.hours_in(cell.day, (cell.class_name,), each.contents), times)
        return ledger

    def owed(self, changes: Changes) -> dict[Account, int]:
        return hours_owed(with_changes(self.rest.year, changes))

    def score(self, changes: Changes) -> tuple[float, ...]:
        return sum(self.owed(changes).values()), self.ledger(changes).shortfall(), len(changes)

    def is_sound(self, changes: Changes) -> bool:
        """They can all be held, and take no subject below its target."""
        before, after = self.rest.before.excess, self.ledger(changes).excess
        is_afforded = all(after[name][word] >= min(0, x) for name, own in before.items() for word, x in own.items())
        return is_afforded and not self.failing_weeks(changes)

    def checks(self, changes: Changes) -> dict[OpenWeek, Judgement]:
        by_week = grouped((monday_of(cell.day), (cell, x)) for cell, x in changes.items())
        found = {}
        for week in self._weeks:
            if own := by_week.get(monday_of(week.days[0])):
                if (key := frozenset(own)) not in self._checked:
                    self._checked[key] = verified(week, with_changes(self.rest.year, dict(own)))
                found[week] = self._checked[key]
        return found

    def failing_weeks(self, changes: Changes) -> list[OpenWeek]:
        return [week for week, judgement in self.checks(changes).items() if judgement.broken]

    def close(self, weeks: Collection[OpenWeek]) -> None:
        """The search does without a week in which the last check has refused what it chose."""
        self.rest.clear()
        self.rest.weeks = [week for week in self.rest.weeks if week not in weeks]
