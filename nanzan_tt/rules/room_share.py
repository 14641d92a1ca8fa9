"""A fair share of a room that classes choose among others, and the plan of rooms that gives it."""

from collections.abc import Iterator

from nanzan_tt.encoding import Demand, Variables, ones
from nanzan_tt.frozen import frozen_by_identity
from nanzan_tt.rules.base import CHOICE, Finding, Rule, cells_of, count_occurrences, labels_of
from nanzan_tt.rules.room_plan import BROKEN, Request, RoomPlan
from nanzan_tt.school import Lesson
from nanzan_tt.school.schedule import Schedule

_MOST_STEPS = 5_000
_DEEPEST_SEARCH = 500  # well within Python's stack

Promises = dict[Request, str]  # the room that each must get


class RoomShare(Rule):
    key = "room_share"
    needs = frozenset({"room", "number"})
    allows = CHOICE

    def depends_on_reading(self, lesson: Lesson) -> bool:
        return any(part.room_choice for part in lesson.parts)

    def claims(self) -> Iterator[tuple[str, list[Lesson], int]]:
        """Each class, its lessons that may choose the room, and how often they are to get it.

        Alternating lessons are left out, since they would give a class its share in one week only.
        """
        room = self.row.room
        for name, chosen in self.lessons_by_class.items():
            parts = [(x, part) for x in chosen if not x.weekly_parts for part in x.parts]
            certain = sum(len(x.blocks) for x, part in parts if room in part.rooms)
            choosing = [x for x, part in parts if room in part.room_choice]
            if (wanted := min(self.row.number - certain, count_occurrences(choosing))) > 0:
                yield name, list(dict.fromkeys(choosing)), wanted

    def encode(self, x: Variables, demand: Demand) -> None:
        for _, lessons, wanted in self.claims():
            getting = [literal for lesson in lessons for literal in x.choosing.get((lesson, self.row.room), ())]
            demand.given(x.complete(lessons)).at_least(ones(getting), wanted)

    def check(self, schedule: Schedule) -> Iterator[Finding]:
        requests = plan_rooms(schedule).requests
        for name, lessons, wanted in self.claims():
            own = [request for request in requests if request.lesson in lessons]
            short = wanted - sum(request.room == self.row.room for request in own)
            if short > 0 and schedule.complete(lessons):
                cells = cells_of([request.occurrence for request in own if request.room != self.row.room])
                yield self.miss(cells, short, classes=name, lesson=labels_of(lessons), room=self.row.room, count=short)


def plan_rooms(schedule: Schedule) -> RoomPlan:
    """The rooms of a grid, given out so that the fewest wishes for a room or a share of one are missed."""
    plan, school = RoomPlan(schedule), schedule.school
    claims = [
        _Claim(row.room, wanted, row.weight or BROKEN, [x for x in plan.requests if x.lesson in lessons])
        for row in school.rules
        if row.kind == RoomShare.key
        for _, lessons, wanted in RoomShare(school, row).claims()
        if schedule.complete(lessons)
    ]
    if claims:
        promises = _Sharing(plan, claims).best()
        for rivals in plan.rival_groups:
            plan.settle(rivals, promises)
    return plan


@frozen_by_identity
class _Claim:
    room: str
    wanted: int
    weight: int
    requests: list[Request]

    def lacks(self, promises: Promises) -> int:
        return max(0, self.wanted - sum(promises.get(request) == self.room for request in self.requests))


class _Sharing:
    def __init__(self, plan: RoomPlan, claims: list[_Claim]) -> None:
        self._plan = plan
        self._claims = sorted(claims, key=lambda claim: -claim.weight)
        self._rivals = {request: rivals for rivals in plan.rival_groups for request in rivals}
        self._costs: dict[tuple[Request, tuple[str | None, ...]], float] = {}

    def best(self) -> Promises:
        """Passing promises along is exact for single periods. A bounded search mends what doubles leave."""
        promises: Promises = {}
        turns = [(claim, turn) for claim in self._claims for turn in range(claim.wanted)]
        for claim, _ in sorted(turns, key=lambda pair: (-pair[0].weight, pair[1])):
            if claim.lacks(promises):
                promises = self._with_one_more(claim, promises, set()) or promises
        if any(claim.lacks(promises) for claim in self._claims) and 2 * len(turns) < _DEEPEST_SEARCH:
            return self._searched(promises)
        return promises

    def _cost(self, request: Request, promises: Promises) -> float:
        """Of the request and its rivals."""
        rivals = self._rivals[request]
        if (key := (rivals[0], tuple(map(promises.get, rivals)))) not in self._costs:
            self._costs[key] = self._plan.settle(rivals, promises)
        return self._costs[key]

    def _with_one_more(self, claim: _Claim, promises: Promises, tried: set[Request]) -> Promises:
        """At no one's cost: whoever gives up a promise for it gets another. Empty if that cannot be done."""
        open_ones = [request for request in claim.requests if request not in promises and request not in tried]
        tried.update(open_ones)
        for request in open_ones:
            if self._cost(request, more := promises | {request: claim.room}) <= self._cost(request, {}):
                return more
        for request, rival in ((x, rival) for x in open_ones for rival in self._rivals[x] if rival in promises):
            traded = {x: room for x, room in promises.items() if x is not rival} | {request: claim.room}
            if rival in tried or self._cost(request, traded) > self._cost(request, {}):
                continue
            tried.add(rival)
            for loser in self._claims:
                if traded and rival in loser.requests and loser.lacks(traded) > loser.lacks(promises):
                    traded = self._with_one_more(loser, traded, tried)
            if traded and claim.lacks(traded) < claim.lacks(promises):
                return traded
        return {}

    def _searched(self, best: Promises) -> Promises:
        least: float = sum(claim.weight * claim.lacks(best) for claim in self._claims)
        steps = 0

        def search(index: int, first: int, promises: Promises, cost: float) -> None:
            nonlocal best, least, steps
            steps += 1
            if cost >= least or steps > _MOST_STEPS:
                return
            if index == len(self._claims):
                best, least = promises, cost
                return
            claim = self._claims[index]
            lacking = claim.lacks(promises)
            for at, request in enumerate(claim.requests[first:] if lacking else (), first):
                if request not in promises:
                    more = promises | {request: claim.room}
                    search(index, at + 1, more, cost + self._cost(request, more) - self._cost(request, promises))
            search(index + 1, 0, promises, cost + claim.weight * lacking)

        search(0, 0, {}, 0)
        return best
