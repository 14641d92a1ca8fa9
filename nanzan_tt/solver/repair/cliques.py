"""Options that exclude one another for different reasons, such as a joint lesson and one teacher's in its classes.

No one sum of the model holds them all, so the LP takes half of each. They are too many to state beforehand.
"""

from collections.abc import Collection, Iterator, Mapping

from nanzan_tt.encoding import Literal, Model

Clique = tuple[Literal, ...]  # at most one of them is true

_LEAST_SUM = 1.05  # of a clique that is worth stating


class Cliques:
    def __init__(self, model: Model, options: Collection[Literal]) -> None:
        leader = {x: x for x in options}  # which stands for the options that are taken with it
        for first, other in sorted(map(sorted, model.equals)):
            if first in leader and other in leader:
                leader[other] = leader[first]
        self._groups: dict[Literal, list[frozenset[Literal]]] = {x: [] for x in leader.values()}
        for literals, most in model.limits:
            if most == 1 and len(group := frozenset(leader[x] for x in literals if x in leader)) > 1:
                for literal in group:
                    self._groups[literal].append(group)
        self._known_rivals: dict[Literal, frozenset[Literal]] = {}
        self._given: set[Clique] = set()

    def overfull(self, values: Mapping[Literal, float]) -> Iterator[Clique]:
        """New cliques whose `values` add up to more than one. Those are of the undecided options."""
        undecided = self._groups.keys() & values.keys()
        for first in sorted(undecided):
            near = self._rivals(first) & undecided
            for second in sorted(x for x in near if x > first):
                clique, joining = [first, second], near & self._rivals(second)
                while joining:
                    clique.append(max(joining, key=lambda x: (values[x], x)))
                    joining &= self._rivals(clique[-1])
                is_overfull = sum(values[x] for x in clique) > _LEAST_SUM
                if is_overfull and (whole := self._whole(clique)) not in self._given:
                    self._given.add(whole)
                    yield whole

    def _whole(self, clique: list[Literal]) -> Clique:
        """With every other option that can join it."""
        joining = frozenset.intersection(*map(self._rivals, clique))
        while joining:
            clique.append(min(joining))
            joining &= self._rivals(clique[-1])
        return tuple(sorted(clique))

    def _rivals(self, option: Literal) -> frozenset[Literal]:
        if option not in self._known_rivals:
            self._known_rivals[option] = frozenset().union(*self._groups[option]) - {option}
        return self._known_rivals[option]
