"""The rest of the year while it is being balanced."""

from collections import Counter
from collections.abc import Callable, Collection, Iterator, Sequence
from datetime import date
from enum import IntEnum, auto
from functools import cache
from itertools import islice

from nanzan_tt.hours.year_rows import YearRows
from nanzan_tt.school.bookings import Hindrance
from nanzan_tt.school.calendar import monday_of
from nanzan_tt.school.changes import Change, DatedCell, DatedSlot, Outline, Recorded
from nanzan_tt.school.dated_week import slot_of
from nanzan_tt.school.dated_year import DatedYear
from nanzan_tt.school.grouping import grouped
from nanzan_tt.solver.balance.alike import AlikeDays
from nanzan_tt.solver.balance.ledger import Ledger, Targets
from nanzan_tt.solver.balance.offers import Offer, offers_by_class
from nanzan_tt.solver.balance.open_week import OpenWeek, Replacement
from nanzan_tt.solver.balance.week_musts import Judgement

Changes = dict[DatedCell, Recorded]

_WAYS_FOR_OTHERS = 6  # to give the other classes of a joint lesson something else


class Frees(IntEnum):
    """Whether a class that has a teacher whom a replacement needs is changed too."""

    NOBODY = auto()
    FROM_SHORT = auto()  # only one that is short itself
    FROM_ANY = auto()


class Remainder:
    def __init__(self, year: DatedYear, targets: Targets, today: date, announced: Collection[date]) -> None:
        """`year` has none of the changes that are still to be chosen."""
        self.year, self._offers = year, cache(offers_by_class)
        alike = AlikeDays(year)
        kinds = grouped(((x.pattern, x.grid, day.weekday()), day) for day in alike.first if (x := year.plan_of(day)))
        self._same_offers = {day: days[0] for days in kinds.values() for day in days}  # the first day that has them
        self.before = Ledger(YearRows(year), targets)
        self.ledger = self.before.copy()
        weeks = grouped((monday_of(day), day) for day in alike.first)
        self.weeks = [
            OpenWeek(alike, days, today, self.before)
            for monday, days in weeks.items()
            if days[-1] >= today and monday not in announced
        ]
        self.load: Counter[tuple[OpenWeek, str]] = Counter()  # each class's changed periods in each week
        self.judgements: dict[object, list[Judgement]] = {}  # by `Replacement.likeness`
        self._patterns = {year.pattern_on(day) for week in self.weeks for day in week.open_days}
        self.offers, self.starts, self.step = cache(self._offers_on), cache(self._starts), cache(self._step)
        self._in_order = cache(self._short_first)

    @property
    def made(self) -> list[Replacement]:
        return [replacement for week in self.weeks for replacement in week.made]

    def make(self, replacement: Replacement) -> None:
        replacement.week.make(replacement)
        self.ledger.add(replacement.gains)
        self.load.update((replacement.week, cell.class_name) for cell in replacement.cells)

    def withdraw(self, replacement: Replacement) -> None:
        replacement.week.withdraw(replacement)
        self.ledger.add(replacement.gains, -1)
        self.load.subtract((replacement.week, cell.class_name) for cell in replacement.cells)

    def clear(self) -> None:
        """What was learnt goes too, so that a search from here is the same as a first one."""
        for replacement in self.made:
            self.withdraw(replacement)
        self.judgements.clear()

    def changes(self) -> Changes:
        return {
            cell: Recorded(Change.BALANCED, x.contents, Outline.of(self.year.timetabled(cell.day)[cell].contents))
            for replacement in self.made
            for x in replacement.new
            for cell in x.cells
        }

    def judge(self, replacement: Replacement) -> Judgement:
        judgement = replacement.week.judge(replacement, replacement.week.made)
        self.judgements.setdefault(replacement.likeness, []).append(judgement)
        return judgement

    def _offers_on(self, day: date, name: str) -> dict[str, list[Offer]]:
        """By the word that they count toward."""
        if (first := self._same_offers[day]) != day:
            return self.offers(first, name)
        return grouped(
            (word, offer)
            for offer in self._offers(self.year.pattern_on(day)).get(name, ())
            for _, word in self.ledger.hours_in(day, (name,), offer.variants(offer.school.slots[0])[0])
        )

    def _starts(self, day: date, name: str, word: str) -> Collection[int]:
        """The periods at which the musts on times let any lesson of the word start."""
        if (first := self._same_offers[day]) != day:
            return self.starts(first, name, word)
        offers, periods = self.offers(day, name).get(word, ()), range(1, self.year.pattern_on(day).school.periods + 1)
        return tuple(x for x in periods if not all(y.barring_rule(slot_of(DatedSlot(day, x))) for y in offers))

    def replacements(
        self,
        week: OpenWeek,
        slots: Sequence[DatedSlot],
        name: str,
        word: str,
        frees: Frees = Frees.NOBODY,
        may_gain_nothing: bool = False,
    ) -> Iterator[Replacement]:
        """That give the class these periods of the word."""
        day = self._same_offers[slots[0].day]
        if slots[0].period not in self.starts(day, name, word):
            return

        def wanted(other: str) -> list[Offer]:
            return self._in_order(day, other, word, frozenset(self.ledger.short(other)))

        for offer in self.offers(day, name).get(word, ()):
            more: list[tuple[Offer, ...]] = [(offer,)] if len(slots) == 1 or len(slots) in offer.lesson.blocks else []
            while more:
                for each in islice(week.replacements(slots, more.pop(), wanted), _WAYS_FOR_OTHERS):
                    if may_gain_nothing or each.gains[name, word] > 0:
                        yield each
                    if frees is not Frees.NOBODY and not more and (other := self._for_rival(each, wanted, frees)):
                        more.append((*each.offers, other))

    def _short_first(self, day: date, name: str, word: str, short: frozenset[str]) -> list[Offer]:
        offers = self.offers(day, name)
        words = sorted(offers, key=lambda x: (x not in short, x != word))
        return list(dict.fromkeys(offer for x in words for offer in offers[x]))

    def _for_rival(self, replacement: Replacement, wanted: Callable[[str], list[Offer]], frees: Frees) -> Offer | None:
        week, obstacle = replacement.week, replacement.week.in_the_way(replacement)
        is_teacher = obstacle and obstacle.hindrance is Hindrance.BUSY
        rival = week.class_with(obstacle.name, replacement.new[0].slot) if obstacle and is_teacher else None
        taken = {cell.class_name for cell in replacement.cells}
        if not (obstacle and rival and (frees is Frees.FROM_ANY or self.ledger.short(rival))):
            return None
        offers = (x for x in wanted(rival) if obstacle.name not in x.teachers)
        return next((offer for offer in offers if taken.isdisjoint(offer.lesson.classes)), None)

    def _step(self, name: str) -> float:
        """By how little a subject of the class can gain or lose."""
        offers = (x for pattern in self._patterns for x in self._offers(pattern).get(name, ()))
        return 0.5 if any(len(x.parts) > 1 for x in offers) else 1
