"""Making up the shortfalls one period at a time, each as near as can be to its even share of the remaining weeks."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator
from datetime import date
from itertools import islice, product
from math import ceil
from typing import NamedTuple

from nanzan_tt.school.changes import Change, Content, DatedCell, DatedSlot
from nanzan_tt.school.dated_week import slot_of
from nanzan_tt.school.grouping import grouped
from nanzan_tt.school.owed import hours_lent
from nanzan_tt.solver.balance.ledger import Account, periods_for
from nanzan_tt.solver.balance.open_week import OpenWeek, Replacement
from nanzan_tt.solver.balance.remainder import Changes, Frees, Remainder

_FAILURES = 3  # after which a replacement that has always broken a must is not tried in further weeks
_MOST_FAILURES = 6  # running, after which no other class is changed for a period of the week
_LOOKS_FOR_UNBENT = 16  # replacements that would bend a must, after which one of them is taken
_WAYS_A_PERIOD = 3
_DAYS_A_WEEK = 5


class _Way(NamedTuple):
    length: int = 1
    frees: Frees = Frees.NOBODY
    may_waste: bool = False  # a period of a class that it does not help, or one that was empty


_PASSES = (
    (_Way(length=2),),
    (_Way(), _Way(frees=Frees.FROM_SHORT)),
    (_Way(frees=Frees.FROM_ANY, may_waste=True),),
)


class Spreading:
    def __init__(self, rest: Remainder, earlier: Changes) -> None:
        """`earlier` are the changes of the last run, which stay where they are still of use."""
        self._rest, self._earlier = rest, earlier
        self._week_of = {day: week for week in rest.weeks for day in week.open_days}
        self._days = list(self._week_of)
        self._blocked: defaultdict[tuple[str, str, _Way], set[object]] = defaultdict(set)  # kinds of period
        self._failures: Counter[object] = Counter()

    def repay(self) -> None:
        """Each owed hour, from a subject that took one, as soon after the class's last exchange as can be."""
        year = self._rest.year
        lent = hours_lent(year)
        exchanged = (cell for cell, x in year.log.changes.items() if x.change is Change.EXCHANGED)
        last = {cell.class_name: cell for cell in sorted(filter(year.in_force, exchanged))}
        for name, subject in sorted((+lent).elements()):
            found = self._repayments(last[name], subject, lambda x: lent[x] < 0) if lent[name, subject] > 0 else ()
            if made := self._first_possible(found):
                lent.update((each, made.old[0].contents[0].subject) for each in made.new[0].classes)
                lent.subtract((each, subject) for each in made.new[0].classes)

    def _repayments(self, after: DatedCell, subject: str, took: Callable[[Account], bool]) -> Iterator[Replacement]:
        name = after.class_name
        accounts = self._rest.ledger.hours_in(after.day, (name,), (Content(subject, subject),))
        slots = [x for week in self._rest.weeks for x in week.periods_of(name) if x > after.slot]
        slots.sort(key=lambda x: DatedCell(x.day, x.period, name) not in self._earlier)
        for (_, word), slot in product(accounts, slots):
            week = self._week_of[slot.day]
            giving = week.periods_of(name)[slot].contents
            if len(giving) == 1 and took((name, giving[0].subject)):
                for each in self._rest.replacements(week, [slot], name, word, may_gain_nothing=True):
                    if len(each.new) == len(each.old) == 1 and each.new[0].subjects == (subject,):
                        yield each

    def make_up(self) -> None:
        self._keep_earlier()
        for ways in _PASSES if self._days else ():
            failed: Counter[Account] = Counter()
            length = ways[0].length
            for _, share, name, word in self._turns(length):
                for way in ways[failed[name, word] :] if self._is_short(name, word, length) else ():
                    if self._first_possible(self._near(share, name, word, way)):
                        break
                    failed[name, word] += 1

    def _is_short(self, name: str, word: str, length: int) -> bool:
        return self._rest.ledger.short(name).get(word, 0) > length - 1

    def _keep_earlier(self) -> None:
        rest = self._rest
        for cell, recorded in sorted(self._earlier.items()):
            week = self._week_of.get(cell.day)
            for name, word in rest.ledger.hours_in(cell.day, (cell.class_name,), recorded.contents) if week else ():
                if week and self._is_short(name, word, 1):
                    found = rest.replacements(week, [cell.slot], name, word, Frees.FROM_ANY)
                    self._first_possible(filter(self._is_earlier, found))

    def _is_earlier(self, replacement: Replacement) -> bool:
        earlier = self._earlier
        return all(x in earlier and earlier[x].contents == new.contents for new in replacement.new for x in new.cells)

    def _turns(self, length: int) -> list[tuple[int, float, str, str]]:
        """Classes and subjects take turns, so that they share alike what is too scarce for all.

        Each turn has how far through the remaining days it is due, and no two classes of a grade have the same.
        """
        rest, turns = self._rest, []
        classes = rest.year.school.classes
        for names in grouped((classes[x].grade if x in classes else 0, x) for x in rest.ledger.excess).values():
            for rank, name in enumerate(names):
                short = rest.ledger.short(name)
                for index, (word, hours) in enumerate(short.items()):
                    if length == 1 or self._is_only_in_doubles(name, word):
                        count, phase = ceil(hours) // length, (index + (rank + 0.5) / len(names)) / len(short)
                        places = [*sorted(range(count), key=_bits_reversed)] * round(1 / rest.step(name))
                        turns += [(turn, (at + phase) / count, name, word) for turn, at in enumerate(places)]
        return sorted(turns, key=lambda turn: turn[0])

    def _is_only_in_doubles(self, name: str, word: str) -> bool:
        offers = self._rest.offers(self._days[-1], name).get(word)
        return offers is not None and offers[0].lesson.blocks[-1:] == (2,)

    def _near(self, share: float, name: str, word: str, way: _Way) -> Iterator[Replacement]:
        """The class's least changed weeks come first."""
        rest, due = self._rest, self._days[int(share * len(self._days))]

        def distance(week: OpenWeek) -> tuple[int, int]:
            crowding = rest.load[week, name] * _DAYS_A_WEEK // len(week.open_days)
            return crowding, abs((week.open_days[len(week.open_days) // 2] - due).days)

        weeks = sorted(rest.weeks, key=distance)
        for is_empty, week in ((x, week) for x in (False, True)[: 1 + way.may_waste] for week in weeks):
            for slots in self._blocks(week, name, word, way, is_empty):
                usual = slot_of(slots[0]), week.periods_of(name)[slots[0]].contents, name, word, way
                if self._failures[usual] >= _MOST_FAILURES and way.frees is not Frees.NOBODY:
                    continue
                found = rest.replacements(week, slots, name, word, way.frees)
                free = islice((x for x in found if not week.in_the_way(x)), _WAYS_A_PERIOD)
                wastes = {x: self._waste(x) for x in free if rest.ledger.affords(x.gains) and not self._is_hopeless(x)}
                usable = sorted((x for x in wastes if way.may_waste or not wastes[x]), key=wastes.__getitem__)
                self._failures[usual] = 0 if usable else self._failures[usual] + 1
                if not usable:
                    self._blocked[name, word, way].add(week.kind_of(slots[0]))
                yield from usable

    def _is_hopeless(self, replacement: Replacement) -> bool:
        known = self._rest.judgements.get(replacement.likeness, ())
        return len(known) >= _FAILURES and all(x.broken for x in known)

    def _blocks(self, week: OpenWeek, name: str, word: str, way: _Way, is_empty: bool) -> list[list[DatedSlot]]:
        """The periods whose subjects can spare them, the handiest first."""
        ledger, periods = self._rest.ledger, week.periods_of(name)
        starts = {day: self._rest.starts(day, name, word) for day in week.open_days}
        spare, blocked = {}, self._blocked[name, word, way]
        for slot, lesson in periods.items():
            if is_empty == bool(lesson.contents) or (way.length == 1 and slot.period not in starts[slot.day]):
                continue
            if week.kind_of(slot) not in blocked and week.changed.isdisjoint(lesson.cells):
                if not way.may_waste and len(lesson.classes) > 1 and not all(map(ledger.short, lesson.classes)):
                    continue
                left = [ledger.spare(x) - hours for x, hours in week.hours_of(lesson).items() if x[1] != word]
                if is_empty or (left and min(left) >= 0):
                    spare[slot] = min(left, default=0)
        if not spare:
            return []
        made = [x for each in week.made for x in each.new if name in x.classes]
        taught = [x.slot.day for x in (*week.of_class.get(name, ()), *made) if (name, word) in week.hours_of(x)]
        changed = [x.slot.day for x in made]

        def awkwardness(slots: list[DatedSlot]) -> tuple[float, ...]:
            day, is_joint = slots[0].day, any(len(periods[x].classes) > 1 for x in slots)
            is_unwelcome = self._is_unwelcome(day, name, word, slots)
            return is_joint, taught.count(day), is_unwelcome, changed.count(day), -min(spare[x] for x in slots)

        firsts = (x for x in spare if week.bookings[x.day].school.may_start(x.period, way.length))
        blocks = ([DatedSlot(x.day, x.period + step) for step in range(way.length)] for x in firsts)
        return sorted((block for block in blocks if block[-1] in spare), key=awkwardness)

    def _is_unwelcome(self, day: date, name: str, word: str, slots: list[DatedSlot]) -> bool:
        """At a △, or against a wish on times."""
        offers = self._rest.offers(day, name).get(word)
        return offers is not None and any(slot_of(x) in offers[0].unwelcome for x in slots)

    def _waste(self, replacement: Replacement) -> int:
        """Its changed periods that bring their classes no period nearer to the end of the changes."""
        waste = len(replacement.cells)
        for name in {cell.class_name for cell in replacement.cells}:
            short, step = self._rest.ledger.short(name), self._rest.step(name)
            left = (max(0, hours - replacement.gains.get((name, word), 0)) for word, hours in short.items())
            waste -= periods_for(short.values(), step) - periods_for(left, step)
        return waste

    def _first_possible(self, replacements: Iterable[Replacement]) -> Replacement | None:
        """It is made. One that bends a must is taken only if none is near that does not."""
        rest, bending = self._rest, []
        for each in replacements:
            known = rest.judgements.get(each.likeness, ())
            if not rest.ledger.affords(each.gains) or each.week.in_the_way(each):
                continue
            judgement = known[-1] if known and all(x.bent and not x.broken for x in known) else rest.judge(each)
            if not judgement.broken and not judgement.bent:
                rest.make(each)
                return each
            bending += [] if judgement.broken else [each]
            if len(bending) == _LOOKS_FOR_UNBENT:
                if made := self._first_unbroken(bending):
                    return made
                bending = []
        return self._first_unbroken(bending)

    def _first_unbroken(self, replacements: list[Replacement]) -> Replacement | None:
        found = next((x for x in replacements if not self._rest.judge(x).broken), None)
        if found:
            self._rest.make(found)
        return found


def _bits_reversed(number: int) -> str:
    """In this order any first few of a range are spread over all of it."""
    return f"{number:016b}"[::-1]
