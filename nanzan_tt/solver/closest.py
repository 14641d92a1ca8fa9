"""The valid timetable that differs from a given one in the fewest cells, and then has the best penalty."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field

from nanzan_tt.encoding import Terms, Variables, ones
from nanzan_tt.school import Cell, Entry, Lesson, School, Timetable
from nanzan_tt.solver.counting import shortages
from nanzan_tt.solver.effort import Effort
from nanzan_tt.solver.engine import Status
from nanzan_tt.solver.neighbourhoods import Neighbourhoods
from nanzan_tt.solver.problem import build, hint_of, passed, timetable_of
from nanzan_tt.solver.search import Search

# Cells that must hold one of some entries. On a week's sheet, 図工 may be that lesson or a part of 図音.
Pins = Mapping[Cell, Sequence[Entry]]

_FIRST_WORK = 0.8  # a search by cores shows nothing until it ends, and for few changes it mostly does


@dataclass(frozen=True)
class Closest:
    status: Status  # BEST if the number of changes is proved least
    timetable: Timetable = field(default_factory=dict)  # the whole week


def closest(
    school: School,
    base: Timetable,
    effort: Effort,
    *,
    pins: Pins | None = None,
    precious: Timetable | None = None,
    due: Collection[Lesson] | None = None,
    replaced: Collection[Cell] = (),
    hint: Timetable | None = None,
    first_work: float = _FIRST_WORK,
) -> Closest:
    """Changing fewer of the `precious` cells comes before all else.

    Only `due` lessons, by default all, are to be written, so only they count when they fill an empty cell.
    The `replaced` cells change whatever happens.
    """
    if next(shortages(school), None):
        return Closest(Status.IMPOSSIBLE)
    x = pinned(school, pins or {})
    changes = count_changes(x, base, school.lessons if due is None else due, replaced)
    # One weighted sum, so that what the search learns about the changes also serves it for the penalty.
    change_weight = x.model.range_of(x.penalty)[1] + 1
    precious_weight = change_weight * (len(school.classes) * len(school.slots) + 1)
    objective = x.penalty + _times(changes, change_weight) + _times(x.changes_from(precious or {}), precious_weight)
    search = Search(x.model, objective, effort, hint_of(x, hint or base), near=Neighbourhoods(x))
    if not search.find().found:
        return Closest(search.status)
    search.improve(effort.settle_at, first_work=first_work)
    proved = search.bound // change_weight >= search.value // change_weight
    timetable = timetable_of(x, search.answer)
    passed(school, timetable)
    return Closest(Status.BEST if proved else Status.FOUND, timetable)


def _times(terms: Terms, factor: int) -> Terms:
    return [(literal, weight * factor) for literal, weight in terms]


def pinned(school: School, pins: Pins) -> Variables:
    x = build(school, {cell: entries[0] for cell, entries in pins.items() if len(entries) == 1})
    for cell, entries in pins.items():
        if len(entries) != 1:
            x.model.clause(literal for entry in entries for literal in x.holding(cell, entry))
    return x


def count_changes(x: Variables, base: Timetable, due: Collection[Lesson], replaced: Collection[Cell] = ()) -> Terms:
    changes = x.changes_from(base)
    for name, lessons in x.school.lessons_of_class.items():
        empty = [slot for slot in x.school.slots if Cell(name, slot) not in base and Cell(name, slot) not in replaced]
        changes += ones(x.during([lesson for lesson in lessons if lesson in due], *empty))
    return changes


def changed_cells(school: School, before: Mapping[Cell, object], after: Mapping[Cell, object]) -> list[Cell]:
    return school.cells_in_order(cell for cell in {**before, **after} if before.get(cell) != after.get(cell))
