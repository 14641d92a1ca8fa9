"""Displacing that also minds the shape of each week: its gaps, runs, and periods a day.

A place costs more for each miss that it leaves. Whoever has all their lessons and still a miss gives one up, and their
misses grow dearer.
"""

from collections.abc import Callable, Collection

import numpy as np

from nanzan_tt.encoding import Literal, Terms
from nanzan_tt.solver.displacing import TAKEN, TURNS_BETWEEN_LOOKS, Displacing
from nanzan_tt.solver.packing import Packing
from nanzan_tt.solver.shapes import Shape

_FIRST_PRICE = 450.0  # of a miss
_DEARER = 1.8  # each time that one is met
_SHARE_OF_A_CLASS = 0.33  # of that price, since a class mostly lacks the very lesson that would fill its gap
_SHARE_WHILE_LACKING = 0.3  # when more lessons are to come, which may put the miss right
_WAITING = 0.4  # added to an occurrence's worth
_RETURNING = 11  # added to the price of a place that was given up
_STRAYING = 150  # added to the price of a place outside the start
_MOST_TRIED = 3  # occurrences, of which the one with the best other place is given up


class Shaping(Displacing):
    _repeating = 55

    def __init__(self, packing: Packing, awkward: Collection[Literal], seed: int, shapes: list[list[Shape]]) -> None:
        """`shapes` has those on which each need bears."""
        super().__init__(packing, awkward, seed)
        self._shapes = shapes
        self._price_of_a_miss = {
            shape: _FIRST_PRICE * (_SHARE_OF_A_CLASS if shape.is_of_class else 1) for own in shapes for shape in own
        }
        self._faulty: list[Shape] = []  # or they were, when they last had all their lessons
        self._given_up: dict[int, int] = {}  # the place to which a need may not go straight back

    @property
    def is_done(self) -> bool:
        return not (self._waiting or self._faulty)

    def start_from(self, literals: Collection[Literal]) -> None:
        """Take these options, and come back to them where that costs little."""
        self._price += _STRAYING
        for place, own in enumerate(self._packing.literals):
            if own[0] in literals:
                self._price[place] -= _STRAYING
                if self._need_of[place] in self._waiting:
                    self._waiting.remove(self._need_of[place])
                    self._take(place)

    def go_on(self, turns: int, look: Callable[[], None]) -> Terms:
        """The options taken, also if some wait: CP-SAT can often mend the last few."""
        waiting, faulty, random = self._waiting, self._faulty, self._random.random
        for turn in range(turns):
            if not (waiting or faulty):
                break
            if turn % TURNS_BETWEEN_LOOKS == 0:
                look()
            if (index := int(random() * (len(waiting) + len(faulty)))) < len(waiting):
                self._worth[need := waiting[index]] += _WAITING
                price, place = self._cheapest(need, self._given_up.pop(need, None))
                if price < TAKEN / 2:
                    del waiting[index]
                    self._take(place)
            elif (shape := faulty[index - len(waiting)]).lacking or not shape.misses:
                faulty.remove(shape)
            else:
                self._give_up_one(shape)
        return self.taken()

    def _cheapest(self, need: int, but: int | None) -> tuple[float, int]:
        places = self._packing.needs[need].places
        prices = self._price[places.start : places.stop].copy()
        for shape in self._shapes[need]:
            price = self._price_of_a_miss[shape] * (_SHARE_WHILE_LACKING if shape.lacking > 1 else 1)
            prices += np.multiply(shape.misses_with_each(need), price)
        if but is not None:
            prices[but - places.start] += TAKEN / 4
        cheapest = int(prices.argmin())
        return prices[cheapest], places.start + cheapest

    def _give_up_one(self, shape: Shape) -> None:
        self._price_of_a_miss[shape] += _DEARER
        likeliest = sorted(shape.held, key=lambda place: shape.misses_without(place) + self._random.random())
        place = min(likeliest[:_MOST_TRIED], key=self._price_of_moving)
        self._leave(place)
        self._price[place] += _RETURNING
        self._given_up[self._need_of[place]] = place

    def _price_of_moving(self, place: int) -> float:
        self._leave(place)
        price, _ = self._cheapest(self._waiting.pop(), place)
        self._take(place)
        return price

    def _take(self, place: int) -> None:
        super()._take(place)
        for shape in self._shapes[self._need_of[place]]:
            shape.take(place)
            if not shape.lacking and shape.misses and shape not in self._faulty:
                self._faulty.append(shape)

    def _leave(self, place: int) -> None:
        super()._leave(place)
        for shape in self._shapes[self._need_of[place]]:
            shape.leave(place)
