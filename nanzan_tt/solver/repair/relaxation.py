"""A model's LP, solved roughly, for several sets of decisions at once.

The simplex method takes a second over a full school, where a few hundred cheap steps along the gradient show as well
which options matter. The method is the primal-dual hybrid gradient with Halpern's restarts. Each array has a column
for each set of decisions.
"""

from collections.abc import Callable, Iterable, Sequence
from itertools import chain
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from nanzan_tt.encoding import TRUE, Literal, Terms, fold
from nanzan_tt.solver.engine import Loaded

Numbers = NDArray[np.float32]

_STEPS_BETWEEN_RESTARTS = 100
_PRICE_PACE = 4  # how much faster the prices of the sums move than the values, for each unit of a usual cost
_HEAVIEST_TERM = 12  # a term is added once for each unit of its weight, so a sum with a heavier one is left out


class Point(NamedTuple):
    """Where the method stands for one set of decisions."""

    values: Numbers  # of the variables
    prices: Numbers  # of the sums


class Relaxation:
    def __init__(self, model: Loaded, cost: Terms, usual_cost: float, look: Callable[[], None]) -> None:
        """`look` is called often, and may raise."""
        maxima, rows, lows, highs = model.maxima(), [[TRUE]], [1], [1]
        for terms, low, high in model.sums():
            look()
            weights, constant = fold(terms)
            if weights and max(map(abs, weights.values())) <= _HEAVIEST_TERM:
                rows.append([x if weight > 0 else ~x for x, weight in weights.items() for _ in range(abs(weight))])
                lows.append(low - constant)
                highs.append(high - constant)
        self._sums = _Matrix(rows, len(maxima))
        self._cliques: list[Sequence[Literal]] = []
        self._in_cliques = np.array([TRUE], np.intp)
        self._of_cliques: _Matrix | None = None  # over those variables alone
        weights, self._constant = fold(cost)
        self._cost = _column([weights.get(x, 0) for x in range(len(maxima))])
        self._low, self._high, self._maxima = _column(lows), _column(highs), _column(maxima)
        self._pace = _PRICE_PACE * usual_cost
        self._value_step = self._value_steps(self._sums.uses)
        self._price_step = self._price_steps(rows)

    def add(self, cliques: Sequence[Sequence[Literal]]) -> None:
        """At most one variable of each is true. They have a matrix of their own, which is quick to make again."""
        self._cliques += cliques
        places = {x: index for index, x in enumerate(sorted(set(chain(*self._cliques))))}
        self._in_cliques = np.array(list(places), np.intp)
        self._of_cliques = _Matrix([[places[x] for x in clique] for clique in self._cliques], len(places))
        uses = self._sums.uses.copy()
        uses[self._in_cliques] += self._of_cliques.uses
        self._value_step = self._value_steps(uses)
        self._low = np.concatenate([self._low, _column([0] * len(cliques))])
        self._high = np.concatenate([self._high, _column([1] * len(cliques))])
        self._price_step = np.concatenate([self._price_step, self._price_steps(cliques)])

    def _value_steps(self, uses: Numbers) -> Numbers:
        return (1 / (self._pace * np.maximum(1, uses))).astype(np.float32)

    def _price_steps(self, rows: Sequence[Sequence[Literal]]) -> Numbers:
        return _column([self._pace / len(row) for row in rows])

    def start(self, held: Iterable[Literal]) -> Point:
        values = np.zeros(len(self._maxima), np.float32)
        values[[TRUE, *held]] = 1
        return Point(values, np.zeros(len(self._low), np.float32))

    def solved(
        self, starts: Sequence[Point], decided: Sequence[Sequence[Literal]], steps: int, look: Callable[[], None]
    ) -> list[tuple[Point, float]]:
        """Each point after so many steps, with a cost that no solution with its `decided` literals is below."""
        width = len(starts)
        cost, value_step, price_step, most, low, high = (
            np.repeat(column, width, 1)  # which is several times as fast as broadcasting
            for column in (self._cost, self._value_step, self._price_step, self._maxima, self._low, self._high)
        )
        least = np.zeros_like(most)
        for index, literals in enumerate(decided):
            least[[x for x in literals if x >= 0], index] = 1
            most[[~x for x in literals if x < 0], index] = 0
        low *= price_step
        high *= price_step
        values = np.stack([start.values for start in starts], 1)
        prices = np.stack([np.pad(start.prices, (0, len(low) - len(start.prices))) for start in starts], 1)
        for step in range(steps):
            look()
            if not (since := step % _STEPS_BETWEEN_RESTARTS):
                from_values, from_prices = first_values, first_prices = values, prices
            values = self._by_column(from_prices)
            values += cost
            values *= value_step
            np.subtract(from_values, values, out=values)
            np.minimum(np.maximum(values, least, out=values), most, out=values)
            from_values = _mirrored(from_values, values)
            prices = self._by_row(from_values)
            prices *= price_step
            prices += from_prices
            prices -= np.minimum(np.maximum(prices, low), high)
            from_prices = _mirrored(from_prices, prices)
            for array, first in ((from_values, first_values), (from_prices, first_prices)):
                array -= first
                array *= (since + 1) / (since + 2)
                array += first
        points = map(Point, values.T.copy(), prices.T.copy())
        return list(zip(points, self._bounds(prices.astype(np.float64), least, most), strict=True))

    def _by_row(self, values: Numbers) -> Numbers:
        totals = self._sums.by_row(values)
        if not self._of_cliques:
            return totals
        return np.concatenate([totals, self._of_cliques.by_row(values[self._in_cliques])])

    def _by_column(self, prices: NDArray[Any]) -> NDArray[Any]:
        of_sums = len(prices) - len(self._cliques)
        totals = self._sums.by_column(prices[:of_sums])
        if self._of_cliques:
            totals[self._in_cliques] += self._of_cliques.by_column(prices[of_sums:])
        return totals

    def _bounds(self, prices: NDArray[np.float64], least: Numbers, most: Numbers) -> list[float]:
        """Lagrange's bound holds for any prices, however rough."""
        reduced = self._by_column(prices) + self._cost
        paid = np.maximum(prices * self._low, prices * self._high).sum(0)
        return list(map(float, self._constant + np.minimum(reduced * least, reduced * most).sum(0) - paid))


class _Matrix:
    def __init__(self, rows: list[list[Literal]], variables: int) -> None:
        columns: list[list[int]] = [[] for _ in range(variables)]
        for index, row in enumerate(rows):
            for x in row:
                columns[max(x, ~x)].append(index if x >= 0 else ~index)
        self.by_row, self.by_column = _Adder(rows, variables), _Adder(columns, len(rows))
        self.uses = _column(list(map(len, columns)))


class _Adder:
    """A sparse matrix of ±1. Each list names the lines of an array to add up, with `~line` for one to subtract."""

    def __init__(self, lists: list[list[int]], lines: int) -> None:
        by_length: dict[int, list[int]] = {}
        for index, own in enumerate(lists):
            by_length.setdefault(_rounded_up(len(own)), []).append(index)
        self._blocks = []  # of lines of the array, then of its negation, then of one of zeros
        for length, indices in by_length.items():
            block = np.array([lists[x] + [2 * lines] * (length - len(lists[x])) for x in indices], np.intp).T
            self._blocks.append(np.ascontiguousarray(np.where(block < 0, lines + ~block, block)))
        self._order = np.argsort([index for indices in by_length.values() for index in indices])

    def __call__(self, array: NDArray[Any]) -> NDArray[Any]:
        signed = np.concatenate([array, -array, np.zeros((1, array.shape[1]), array.dtype)])
        totals = [np.add.reduce(signed.take(block, 0, mode="clip")) for block in self._blocks]
        return np.concatenate(totals).take(self._order, 0, mode="clip")


def _rounded_up(length: int) -> int:
    """To three binary digits, so that there are few blocks and little padding."""
    unit = 1 << max(0, length.bit_length() - 3)
    return max(1, -(-length // unit) * unit)


def _mirrored(array: Numbers, at: Numbers) -> Numbers:
    image = at - array
    image += at
    return image


def _column(numbers: Sequence[float]) -> Numbers:
    return np.array(numbers, np.float32)[:, None]
