"""Branch and bound on the rough LP. It finds no repair itself, but the options that its branches lean to hold one.

The LP alone moves a third of a double period, which is cheap and says little. Once the large lessons are decided one
way or the other, it shows what each way would displace.
"""

from collections.abc import Callable, Mapping
from itertools import product
from math import ceil, inf
from typing import NamedTuple

import numpy as np

from nanzan_tt.encoding import Literal
from nanzan_tt.solver.repair.cliques import Clique, Cliques
from nanzan_tt.solver.repair.relaxation import Numbers, Point, Relaxation

_FIRST_ROUNDS = 3  # each with the cliques that the last one showed
_FIRST_STEPS = 200
_STEPS = 80  # for a branch, which starts where its parent stands
_WIDTH = 8  # branches that are solved at once
_SEARCHED_FOR_CLIQUES = 3  # branches of a level
_MOST_OPEN = 300
_LEAST_DOUBT = 0.04  # below which an option is as good as decided
_HALF_LEANING = 4.0  # changes above the best of its level, at which a branch counts half
_FADING = 0.9  # of the leanings, from one level to the next
_PRICE_OF_DOUBT = 0.3  # the changes that deciding is likely to add, for each unit of doubt
_ROUNDING = 1e-6


class _Branch(NamedTuple):
    bound: float
    estimate: float  # of the best repair in it
    decided: tuple[Literal, ...]
    point: Point


class Branching:
    def __init__(self, relaxation: Relaxation, cliques: Cliques, sizes: Mapping[Literal, int], start: Point) -> None:
        """`sizes` has the options to decide on. The larger are decided sooner."""
        self._relaxation = relaxation
        self._cliques = cliques
        self._options = np.array(list(sizes), np.intp)
        self._sizes = np.array(list(sizes.values()), np.float32)
        self._leanings = np.zeros(len(sizes), np.float32)
        self._open = [_Branch(0, 0, (), start)]
        self._level: list[_Branch] = []  # the latest of them
        self._ceiling = inf
        self._forgotten = inf  # the least bound of the branches that were dropped to save memory

    @property
    def bound(self) -> int:
        return ceil(min([self._ceiling, self._forgotten, *(branch.bound for branch in self._open)]) - _ROUNDING)

    def likeliest(self) -> list[Literal]:
        """All the options, in order."""
        return list(map(int, self._options[np.argsort(-self._leanings, kind="stable")]))

    def close_from(self, cost: int) -> None:
        """A repair of this cost is known. The last dive goes on only where it promises better."""
        self._ceiling = min(self._ceiling, cost)
        self._level = [branch for branch in self._level if self._is_open(branch) and branch.estimate < cost - 1]
        self._open = list(filter(self._is_open, self._open))

    def dive(self, levels: int, look: Callable[[], None]) -> None:
        """`look` is called often, and may raise."""
        for _ in range(_FIRST_ROUNDS):
            if root := [branch for branch in self._open if not branch.decided]:
                self._replace(root, root, _FIRST_STEPS, look)
        for _ in range(levels):
            if not (parents := self._parents()):
                return
            forks = (_WIDTH // len(parents)).bit_length() - 1
            children = [
                parent._replace(decided=parent.decided + decisions)
                for parent in parents
                for decisions in product(*((x, ~x) for x in self._most_undecided(parent, forks)))
            ]
            self._replace(parents, children, _STEPS, look)

    def _parents(self) -> list[_Branch]:
        """The best of the latest level, and if those are too few, the best of the rest."""
        latest = sorted(self._level, key=lambda branch: branch.estimate)
        chosen: dict[tuple[Literal, ...], _Branch] = {}
        for branch in [*latest, *sorted(self._open, key=lambda branch: branch.bound)]:
            if len(chosen) < _WIDTH // 2 and self._most_undecided(branch, 1):
                chosen[branch.decided] = branch
        return list(chosen.values())

    def _most_undecided(self, branch: _Branch, number: int) -> list[Literal]:
        doubt = self._doubt(branch.point)
        (undecided,) = np.nonzero(doubt > _LEAST_DOUBT)
        order = np.argsort(-(doubt * self._sizes)[undecided], kind="stable")
        return list(map(int, self._options[undecided[order[:number]]]))

    def _doubt(self, point: Point) -> Numbers:
        values: Numbers = point.values[self._options]
        return values * (1 - values)

    def _replace(self, parents: list[_Branch], children: list[_Branch], steps: int, look: Callable[[], None]) -> None:
        solved = self._relaxation.solved([x.point for x in children], [x.decided for x in children], steps, look)
        best = min(bound for _, bound in solved)
        level = []
        self._leanings *= _FADING
        for child, (point, bound) in zip(children, solved, strict=True):
            estimate = bound + _PRICE_OF_DOUBT * float(self._doubt(point).sum(dtype=np.float64))
            level.append(_Branch(max(child.bound, bound), estimate, child.decided, point))
            leaning = point.values[self._options] / (1 + (bound - best) / _HALF_LEANING)
            np.maximum(self._leanings, leaning, out=self._leanings)
        self._add_cliques(sorted(level, key=lambda branch: branch.bound)[:_SEARCHED_FOR_CLIQUES])
        gone = {parent.decided for parent in parents}
        self._level = list(filter(self._is_open, level))
        older = sorted((branch for branch in self._open if branch.decided not in gone), key=lambda x: x.bound)
        self._forgotten = min([self._forgotten, *(branch.bound for branch in older[_MOST_OPEN:])])
        self._open = older[:_MOST_OPEN] + self._level

    def _add_cliques(self, branches: list[_Branch]) -> None:
        found: list[Clique] = []
        for point in (branch.point for branch in branches):
            undecided = self._options[self._doubt(point) > _LEAST_DOUBT]
            found += self._cliques.overfull({int(x): float(point.values[x]) for x in undecided})
        if found:
            self._relaxation.add(found)

    def _is_open(self, branch: _Branch) -> bool:
        return branch.bound <= self._ceiling - 1 + _ROUNDING
