"""What a solution changes in the grid, and the parts of the week around those changes."""

from collections.abc import Callable, Collection, Iterable
from itertools import combinations, islice, product
from typing import NamedTuple

from nanzan_tt.encoding import TRUE, Literal, Option, Terms, Variables, ones
from nanzan_tt.rules import Finding
from nanzan_tt.school import Cell, Day, Lesson, Timetable
from nanzan_tt.solver.board import Board
from nanzan_tt.solver.closest import count_changes, times
from nanzan_tt.solver.engine import Answer
from nanzan_tt.solver.problem import hint_of

Part = list[Literal]  # what must hold outside it


class Damage(NamedTuple):
    board: Board
    broken: list[Finding]
    due: set[Lesson]  # to be written. The others are placed so that later stages are known to fit.
    fixed: Timetable  # all the teacher's own cells, or none, and then they are precious


class Changes:
    def __init__(self, x: Variables, damage: Damage, start: Timetable) -> None:
        board, due = damage.board, damage.due
        precious = {} if damage.fixed else board.own_cells
        self.x = x
        self.start = hint_of(x, start)
        self._board = board
        self._due = due
        self._precious = precious
        self._options = [option for options in x.options.values() for option in options]
        self._in_grid = {literal for literal, _ in hint_of(x, board.timetable)}
        self.count = [*count_changes(x, board.timetable, due, board.stale), (TRUE, len(board.stale))]
        # One precious cell outweighs all the others.
        self.precious_weight = len(x.school.classes) * len(x.school.slots) + 1
        self.share_of_precious = len(precious) / max(1, len(board.timetable))
        self.cost = self.weighed(self.precious_weight)

    def weighed(self, precious_weight: int) -> Terms:
        return self.count + times(self.x.changes_from(self._precious), precious_weight)

    def sizes(self) -> dict[Literal, int]:
        """How many periods of classes and teachers each option takes that is due, or in the grid."""
        return {
            literal: len(slots) * (len(entry.lesson.classes) + len(entry.lesson.teachers))
            for literal, entry, slots in self._options
            if literal != TRUE and (entry.lesson in self._due or literal in self._in_grid)
        }

    def held(self, answer: Answer) -> Terms:
        """Its occurrences, as a hint. Without any, those of the start."""
        if not answer.values:
            return self.start
        return ones(option.literal for option in self._options if answer.holds(option.literal))

    def moved(self, held: Terms) -> list[Option]:
        """The occurrences that the grid would gain."""
        new = {literal for literal, _ in held} - self._in_grid
        return [option for option in self._options if option.literal in new and option.entry.lesson in self._due]

    def ahead(self, held: Terms) -> Terms:
        """The hint for the lessons that are not due. The cost itself leads the search to the others."""
        hinted = {literal for literal, _ in held}
        return ones(o.literal for o in self._options if o.literal in hinted and o.entry.lesson not in self._due)

    def among(self, held: Terms, likeliest: Iterable[Literal], number: int) -> Part:
        """So many options beside those of the grid, and all of the lessons that are not due."""
        chosen = set(islice((literal for literal in likeliest if literal not in self._in_grid), number))
        return self._part(held, lambda option: option.literal in chosen or option.entry.lesson not in self._due)

    def in_touched_classes(self, held: Terms) -> Part:
        classes = {name for option in self.moved(held) for name in option.entry.lesson.classes}
        return self._part(held, lambda option: classes.issuperset(option.entry.lesson.classes))

    def pairs_of_days(self, touched: Iterable[str]) -> list[tuple[str, str]]:
        """Those with a touched day. A day that is touched more often comes sooner."""
        days = list(touched)
        pairs = [pair for pair in combinations(self.x.school.days, 2) if any(day in days for day in pair)]
        return sorted(pairs, key=lambda pair: -sum(map(days.count, pair)))

    def on_days(self, held: Terms, days: Collection[str]) -> Part:
        return self._part(held, lambda option: option.slots[0].day in days)

    def _part(self, held: Terms, is_inside: Callable[[Option], bool]) -> Part:
        """Outside it an occurrence stays, or goes back to where the grid has it."""
        known = self._in_grid.union(literal for literal, _ in held)
        return [~option.literal for option in self._options if option.literal not in known and not is_inside(option)]

    def with_ties(self) -> tuple[Terms, int]:
        """One sum of the cost, the penalty, and the classes and days that change; and the weight of the cost in it."""
        model = self.x.model
        cost: Terms = []
        touching: dict[object, list[Literal]] = {}
        for cell in map(Cell._make, product(self.x.school.classes, self.x.school.slots)):
            changed = self._is_changed(cell)
            cost.append((changed, 1 + self.precious_weight * (cell in self._precious)))
            for class_or_day in (cell.class_name, Day(cell.slot.day)):
                touching.setdefault(class_or_day, []).append(changed)
        ties = ones(map(model.any_of, touching.values())) + times(self.x.penalty, len(touching) + 1)
        weight = model.range_of(ties)[1] + 1
        return ties + times(cost, weight), weight

    def _is_changed(self, cell: Cell) -> Literal:
        """Each cell of a joint lesson has its own: cores take the heaviest first, and should take all at once."""
        x, grid = self.x, self._board.timetable
        if cell in self._board.stale:
            return TRUE
        changed = x.model.new_variable()
        if cell in grid:
            x.model.count([*x.holding(cell, grid[cell]), changed], 1, 1)
        else:
            due = self._due.intersection(x.school.lessons_of_class[cell.class_name])
            x.model.count([*sorted(x.during(due, cell.slot)), ~changed], 1, 1)
        return changed
