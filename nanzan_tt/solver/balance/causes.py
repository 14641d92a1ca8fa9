"""Why a subject stays short."""

from collections import Counter
from collections.abc import Iterator
from enum import Enum, auto
from typing import NamedTuple

from nanzan_tt.school.changes import DatedSlot
from nanzan_tt.solver.balance.offers import Obstacle
from nanzan_tt.solver.balance.open_week import OpenWeek
from nanzan_tt.solver.balance.remainder import Remainder

_NOT_A_RULE_ROW = Obstacle(None, "")  # the daily limits, the doubles and support pupils


class Cause(Enum):
    NO_PERIODS = auto()  # are left that may change
    NO_LESSON = auto()  # of the class counts toward it
    NO_SURPLUS = auto()  # is left in those periods
    HINDERED = auto()


class Shortfall(NamedTuple):
    name: str
    word: str
    hours: float
    cause: Cause
    # For each period of a subject with a surplus, what is in the way. None is another class of a joint lesson.
    obstacles: Counter[Obstacle | None]


def shortfalls(rest: Remainder) -> Iterator[Shortfall]:
    """`rest` is of the balanced year."""
    known: dict[object, Obstacle | None] = {}

    def obstacle(week: OpenWeek, slot: DatedSlot, name: str, word: str) -> Obstacle | None:
        if (key := (week.kind_of(slot), name, word)) not in known:
            known[key] = _obstacle(rest, week, slot, name, word)
        return known[key]

    for name in filter(rest.ledger.short, rest.ledger.excess):
        giving = list(_giving_periods(rest, name))
        for word, hours in rest.ledger.short(name).items():
            found = Counter(obstacle(week, x, name, word) for week, x in giving if word in rest.offers(x.day, name))
            if found:
                cause = Cause.HINDERED
            elif not any(week.periods_of(name) for week in rest.weeks):
                cause = Cause.NO_PERIODS
            elif not any(word in rest.offers(day, name) for week in rest.weeks for day in week.open_days):
                cause = Cause.NO_LESSON
            else:
                cause = Cause.NO_SURPLUS
            yield Shortfall(name, word, hours, cause, found)


def _giving_periods(rest: Remainder, name: str) -> Iterator[tuple[OpenWeek, DatedSlot]]:
    for week in rest.weeks:
        for slot, lesson in week.periods_of(name).items():
            own = {x: -hours for x, hours in week.hours_of(lesson).items() if x[0] == name}
            if week.changed.isdisjoint(lesson.cells) and rest.ledger.affords(own):
                yield week, slot


def _obstacle(rest: Remainder, week: OpenWeek, slot: DatedSlot, name: str, word: str) -> Obstacle | None:
    for each in rest.replacements(week, [slot], name, word):
        if rest.ledger.affords(each.gains):
            if obstacle := week.in_the_way(each):
                return obstacle
            known = (x for x in rest.judgements.get(each.likeness, ()) if x.broken)
            rule = next(iter((next(known, None) or rest.judge(each)).broken), None)
            return Obstacle(None, rule.key, rule) if rule else _NOT_A_RULE_ROW
    return rest.offers(slot.day, name)[word][0].obstacle_at(week.bookings[slot.day], slot)
