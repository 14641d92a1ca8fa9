"""The leaves of FET's tree of students as classes."""

import re
from collections import defaultdict
from collections.abc import Hashable, Iterable

from nanzan_tt.formats.fet.demands import Demands
from nanzan_tt.formats.fet.names import sheet_names
from nanzan_tt.formats.fet.source import FetFile
from nanzan_tt.inputs.lists import JOINT

_GRADE = re.compile(r"(?<!\d)0?([1-9]\d?)(?!\d)")


class Classes:
    """Leaves of one year that have the same activities and constraints are one class."""

    def __init__(self, file: FetFile, demands: Demands) -> None:
        traits: dict[str, list[Hashable]] = defaultdict(list)
        for activity in file.activities.values():
            for leaf in activity.leaves:
                traits[leaf].append(activity.id)
        alike: dict[Hashable, list[str]] = defaultdict(list)
        for leaf in (name for name, leaves in file.leaves.items() if name in leaves):
            rules = tuple(weights.get(leaf, 0) for weights in demands.of_people["classes"].values())
            closed = frozenset(demands.closed["classes"][leaf])
            alike[file.year_of[leaf], tuple(traits[leaf]) or leaf, rules, closed].append(leaf)
        # The last set with just these leaves is the narrowest.
        set_named = {frozenset(leaves): name for name, leaves in file.leaves.items()}
        merged = {set_named.get(frozenset(leaves), leaves[0]): leaves for leaves in alike.values()}
        self.sheet_names = sheet_names(merged, JOINT)
        self.leaves = {self.sheet_names[name]: leaves for name, leaves in merged.items()}
        grade_of_year = _grades(list(dict.fromkeys(file.year_of.values())))
        self.grades = {name: grade_of_year[file.year_of[leaves[0]]] for name, leaves in self.leaves.items()}
        self._class_of = {leaf: name for name, leaves in self.leaves.items() for leaf in leaves}
        self._rank = {name: rank for rank, name in enumerate(self.leaves)}

    def of(self, leaves: Iterable[str]) -> tuple[str, ...]:
        return self.in_order(self._class_of[leaf] for leaf in leaves)

    def in_order(self, names: Iterable[str]) -> tuple[str, ...]:
        return tuple(sorted(set(names), key=self._rank.__getitem__))


def _grades(years: list[str]) -> dict[str, int]:
    """The number in a year's name; years without one are counted on from the highest."""
    grades = {year: int(match[1]) for year in years if (match := _GRADE.search(year))}
    unnumbered = [year for year in years if year not in grades]
    return grades | {year: grade for grade, year in enumerate(unnumbered, max(grades.values(), default=0) + 1)}
