"""Packing a week as one would by hand: put a waiting occurrence where it displaces least, and let those wait instead.

Where pupils choose their courses, clause learning finds no pattern to learn, and this is far faster. It learns two
things: an occurrence that often waits grows dearer to displace, and so does each displacement that has been made.
"""

from collections.abc import Callable, Collection
from random import Random

import numpy as np

from nanzan_tt.encoding import Literal, Terms
from nanzan_tt.solver.packing import Packing

_FIRST_WORTH = 300.0  # of an occurrence. Each turn that it waits adds 1.
_AWKWARD = 300  # added to the price of a place that is better left
_MISSING_A_WISH = 1200  # likewise. As worth grows, wishes give way rather than the week stay unfinished.
_FAIR_PRICE = 1.5  # times its own worth, up to which an occurrence always takes a place
_CHANCE_OF_MORE = 0.25
TAKEN = 1e12
TURNS_BETWEEN_LOOKS = 500


class Displacing:
    _repeating = 100  # added to the price of a displacement each time that it is made

    def __init__(self, packing: Packing, awkward: Collection[Literal], seed: int) -> None:
        self._packing = packing
        self._random = Random(seed)
        self._need_of = [index for index, need in enumerate(packing.needs) for _ in need.places]
        self._waiting = [index for index, need in enumerate(packing.needs) for _ in range(need.number)]
        self._worth = [_FIRST_WORTH] * len(packing.needs)
        # What taking each place would displace now. The fraction breaks ties.
        self._price = np.array(
            [self._random.random() + _AWKWARD * (literals[0] in awkward) for literals in packing.literals]
        )
        self._price[packing.unwanted] += _MISSING_A_WISH
        self._is_taken = np.zeros(len(packing.literals), bool)
        self._paid = [0.0] * len(packing.literals)  # the worth of each place's occurrence when it took it
        self._repeats = [np.zeros(len(rivals)) for rivals in packing.rivals]
        self._crowds = [_Crowd(places, seats) for places, seats in packing.crowds]
        self._crowds_of: list[list[_Crowd]] = [[] for _ in packing.literals]
        for crowd, (places, _) in zip(self._crowds, packing.crowds, strict=True):
            for place in places:
                self._crowds_of[place].append(crowd)

    @property
    def is_done(self) -> bool:
        return not self._waiting

    def go_on(self, turns: int, look: Callable[[], None]) -> Terms | None:
        """The options taken, once nothing waits. `look` is called now and then, and may raise."""
        waiting, worth, random = self._waiting, self._worth, self._random.random
        prices = [(places.start, self._price[places.start : places.stop]) for places, _ in self._packing.needs]
        for turn in range(turns):
            if not waiting:
                break
            if turn % TURNS_BETWEEN_LOOKS == 0:
                look()
            need = waiting[index := int(random() * len(waiting))]
            worth[need] += 1
            first, own = prices[need]
            price = own[cheapest := int(own.argmin())]
            if price <= _FAIR_PRICE * worth[need] or (random() < _CHANCE_OF_MORE and price < TAKEN / 2):
                del waiting[index]
                self._take(first + cheapest)
        return None if waiting else self.taken()

    def taken(self) -> Terms:
        return [(literal, 1) for place in np.flatnonzero(self._is_taken) for literal in self._packing.literals[place]]

    def _take(self, place: int) -> None:
        rivals = self._packing.rivals
        for other in rivals[place][self._is_taken[rivals[place]]].tolist():
            self._leave(other)
            self._repeats[other][rivals[other].searchsorted(place)] += self._repeating
        self._paid[place] = self._worth[self._need_of[place]]
        for crowd in self._crowds_of[place]:
            if len(crowd.seated) >= crowd.seats and (others := [x for x in crowd.seated if x != place]):
                self._leave(min(others, key=self._paid.__getitem__))
            crowd.seated.append(place)
            self._reprice(crowd)
        self._is_taken[place] = True
        self._price[rivals[place]] += self._repeats[place] + self._paid[place]
        self._price[place] += TAKEN
        if self._packing.unwelcome:
            self._price[self._packing.unwelcome[place]] += _MISSING_A_WISH

    def _leave(self, place: int) -> None:
        self._is_taken[place] = False
        self._price[self._packing.rivals[place]] -= self._repeats[place] + self._paid[place]
        self._price[place] -= TAKEN
        if self._packing.unwelcome:
            self._price[self._packing.unwelcome[place]] -= _MISSING_A_WISH
        self._waiting.append(self._need_of[place])
        for crowd in self._crowds_of[place]:
            crowd.seated.remove(place)
            self._reprice(crowd)

    def _reprice(self, crowd: "_Crowd") -> None:
        price = min(map(self._paid.__getitem__, crowd.seated)) if len(crowd.seated) >= crowd.seats else 0
        if price != crowd.price:
            self._price[crowd.places] += price - crowd.price
            crowd.price = price


class _Crowd:
    def __init__(self, places: list[int], seats: int) -> None:
        self.places = np.unique(places)
        self.seats = seats
        self.seated: list[int] = []
        self.price = 0.0  # of making room for one more
