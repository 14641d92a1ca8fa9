"""The moves that are worth a model: short chains, in which each lesson takes the place of the next."""

from collections import Counter
from collections.abc import Container, Iterator
from dataclasses import dataclass, field
from datetime import date
from typing import NamedTuple

from nanzan_tt.school.calendar import monday_of
from nanzan_tt.school.dated_lessons import Block, DatedLesson
from nanzan_tt.solver.dated.horizon import Horizon, Placement
from nanzan_tt.solver.dated.musts import TeacherLimits

Chain = tuple[Placement, ...]
_CHAINS_A_START = 2
_STEPS_NEARBY = 300  # for each start


class Reach(NamedTuple):
    """How hard to look. It is counted in steps, so a busy machine finds the same."""

    starts: int  # so many new periods for a lesson are enough
    steps: int
    extra: int  # lessons that a chain may move beyond those that it is swapped with
    extra_nearby: int = 0  # the same, where that finds nothing, in and beside the two periods


@dataclass
class _Opening:
    """A first move, and the chains that follow from it, each with its bends."""

    first: Placement
    is_far: bool  # in another week
    own_bends: int
    chains: dict[Chain, int] = field(default_factory=dict)

    @property
    def best(self) -> list[Chain]:
        return sorted(self.chains, key=lambda x: (self.chains[x], _size(x)))[:_CHAINS_A_START]

    @property
    def rank(self) -> tuple[int, ...]:
        return self.is_far, self.chains[self.best[0]], _size(self.best[0])

    @property
    def is_done(self) -> bool:
        return sum(bends <= self.own_bends for bends in self.chains.values()) >= _CHAINS_A_START


class Chains:
    def __init__(self, horizon: Horizon, limits: TeacherLimits) -> None:
        self._horizon = horizon
        self._steps = 0
        self._limits = limits
        self._hopeful: dict[Placement, bool] = {}
        self._allowed: dict[tuple[str, Chain], bool] = {}
        self._empty: dict[str, list[int]] = {}
        self._tied = {x for x in horizon.movable if horizon.is_tied(x)}
        self._times_a_day = Counter(
            (name, block[0].slot.day, block[0].contents[0].lesson)
            for block in (*horizon.fixed, *horizon.movable)
            for name in block[0].classes
        )

    def placements_for(self, blocks: list[Block], reach: Reach) -> Iterator[Placement]:
        """Those of the best chains that find each block another period. Steps that one leaves go to the rest."""
        hopeful = [block for block in blocks if not self._horizon.is_tied(block) and self._can_be_refilled(block)]
        left = reach.steps
        for done, block in enumerate(hopeful):
            self._steps = share = left // max(len(hopeful) - done, 2)
            yield from self._search(block, reach)
            left -= share - max(self._steps, 0)

    def _search(self, block: Block, reach: Reach) -> list[Placement]:
        """Longer chains are tried only while they may be better."""
        horizon = self._horizon
        everywhere = range(len(horizon.slots))
        own_week = [x for x in everywhere if monday_of(horizon.slots[x].day) == monday_of(block[0].slot.day)]
        week, swap = range(own_week[0], own_week[-1] + 1), len(block) * len(block[0].classes)
        openings = [
            _Opening(first, first.start not in week, self._bends((first,)))
            for first in horizon.placements(block)
            if self._may_keep_limits(first)
        ]
        openings.sort(key=lambda x: (x.is_far, x.own_bends))
        ranks: list[tuple[int, ...]] = []
        for depth in range(swap + reach.extra + 1):
            for opening in openings:
                is_beaten = len(ranks) >= reach.starts and ranks[reach.starts - 1][:2] <= (
                    opening.is_far,
                    opening.own_bends,
                )
                if not opening.is_done and (depth <= swap or not is_beaten):
                    found = len(opening.chains)
                    self._collect(opening, depth, everywhere if opening.is_far else week)
                    if len(opening.chains) > found:
                        ranks = sorted(x.rank for x in openings if x.chains)
        if not ranks and reach.extra_nearby:
            self._collect_nearby(openings, swap + reach.extra_nearby, reach.starts)
        ranked = sorted((x for x in openings if x.chains), key=lambda x: x.rank)
        near, far = ([x for x in ranked if x.is_far is is_far] for is_far in (False, True))
        best = near[: 3 * reach.starts] + far[: 2 * reach.starts]
        return [placement for opening in best for chain in opening.best for placement in chain]

    def _collect_nearby(self, openings: list[_Opening], depth: int, enough: int) -> None:
        """Kept to the periods around the two that are swapped, a long chain has few forks. It has steps of its own."""
        left = self._steps
        for opening in openings:
            block = opening.first.block
            ends = (self._horizon.index[block[0].slot], opening.first.start)
            self._steps = _STEPS_NEARBY
            self._collect(opening, depth, {end + step for end in ends for step in range(-1, len(block) + 1)})
            if not (enough := enough - bool(opening.chains)):
                break
        self._steps = left

    def _may_keep_limits(self, first: Placement) -> bool:
        """A teacher whom it takes over a limit stays over it, unless it pushes out another lesson of theirs."""
        if first not in self._hopeful:
            holders = (holder for key, _ in first.needs for holder, _ in self._horizon.holders.get(key, ()))
            teachers = set(first.block[0].teachers)
            is_pushing = any(teachers.intersection(x.teachers) for x in holders)
            self._hopeful[first] = is_pushing or self._is_within_limits((first,))
        return self._hopeful[first]

    def _can_be_refilled(self, block: Block) -> bool:
        """A class whose other lessons all have the absent teacher too is not worth a search."""
        horizon = self._horizon
        for lesson in (x for x in block if x in horizon.block_of):
            index = horizon.index[lesson.slot]
            for name in (x for x in lesson.classes if not self._empty_in(x)):
                others = (x for x in horizon.movable if name in x[0].classes and x not in self._tied)
                if not any(index - step in horizon.starts(x) for x in others for step in range(len(x))):
                    return False
        return True

    def _collect(self, opening: _Opening, depth: int, within: Container[int]) -> None:
        self._steps -= 1
        for chain in self._extend((), opening.first, (), frozenset(opening.first.block), {}, depth, within):
            if chain not in opening.chains and self._is_within_limits(chain):
                opening.chains[chain] = self._bends(chain)
                if opening.is_done:
                    return

    def _extend(
        self,
        chain: Chain,
        placement: Placement,
        waiting: tuple[Block, ...],
        gone: frozenset[DatedLesson],
        taken: dict[int, int],
        depth: int,
        within: Container[int],
    ) -> Iterator[Chain]:
        """`waiting` have been pushed out already, and `depth` more may be."""
        horizon = self._horizon
        for key, amount in placement.needs:
            if (left := horizon.free[key] - taken.get(key, 0) - amount) < 0:
                return
            for holder, held in horizon.holders.get(key, ()):
                if holder not in gone and (left := left - held) < 0:
                    if (depth := depth - 1) < 0 or (pushed := horizon.block_of[holder]) in self._tied:
                        return
                    waiting, gone = (*waiting, pushed), gone.union(pushed)
        chain = (*chain, placement)
        if not waiting:
            yield chain
            return
        block, rest = waiting[0], waiting[1:]
        possible = horizon.starts(block)
        starts = possible if depth else [x for x in self._holes(block[0].classes[0], gone) if x in possible]
        if not starts or (depth and not self._may_keep_limits(placement)):
            return
        taken = taken | {key: taken.get(key, 0) + amount for key, amount in placement.needs}
        for start in starts:
            if self._steps > 0 and start in within:
                for choice, pushed_out in enumerate(horizon.pushed_out(block, start)):
                    self._steps -= 1
                    if len(pushed_out - gone) <= depth:  # where most end
                        following = horizon.placements_at(block, start)[choice]
                        yield from self._extend(chain, following, rest, gone, taken, depth, within)

    def _holes(self, name: str, gone: frozenset[DatedLesson]) -> list[int]:
        return sorted([self._horizon.index[x.slot] for x in gone if name in x.classes]) + self._empty_in(name)

    def _empty_in(self, name: str) -> list[int]:
        if name not in self._empty:
            self._empty[name] = [x for x in range(len(self._horizon.slots)) if self._horizon.is_empty(name, x)]
        return self._empty[name]

    def _is_within_limits(self, chain: Chain) -> bool:
        own: dict[str, Chain] = {}
        for placement in chain:
            for name in placement.block[0].teachers:
                own[name] = (*own.get(name, ()), placement)
        for name, moves in own.items():
            if (name, moves) not in self._allowed:
                leaving = [x.slot for move in moves for x in move.block if x in self._horizon.block_of]
                arriving = [slot for move in moves for slot in self._horizon.slots_of(move)]
                self._allowed[name, moves] = self._limits.allow_moves(name, leaving, arriving)
            if not self._allowed[name, moves]:
                return False
        return True

    def _bends(self, chain: Chain) -> int:
        """Of subjects' daily limits, which are what most chains meet. The model knows the others that may bend."""
        horizon = self._horizon
        more: Counter[tuple[str, date, str]] = Counter()
        for placement in chain:
            first = placement.block[0]
            for name in first.classes:
                more[name, first.slot.day, first.contents[0].lesson] -= first in horizon.block_of
                more[name, horizon.slots[placement.start].day, first.contents[0].lesson] += 1
        subjects = horizon.draft.on(chain[0].block[0].slot.day).school.subjects
        return sum(
            count > 0 and key[2] in subjects and self._times_a_day[key] + count > subjects[key[2]].daily_limit
            for key, count in more.items()
        )


def _size(chain: Chain) -> int:
    return sum(len(x.block) * len(x.block[0].classes) for x in chain)
