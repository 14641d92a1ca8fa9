"""Choosing among the moves, one aim after another."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from datetime import date
from enum import Enum, auto
from itertools import chain

from nanzan_tt.encoding import TRUE, Literal, Terms, ones
from nanzan_tt.school.calendar import monday_of
from nanzan_tt.school.changes import DatedSlot
from nanzan_tt.school.dated_lessons import Block, DatedLesson, blocks_of
from nanzan_tt.school.dated_week import IN_SCHOOL, slot_of
from nanzan_tt.solver.dated.horizon import Horizon, Needs, Placement
from nanzan_tt.solver.dated.week_rules import LenientModel, Misses, add_rules
from nanzan_tt.solver.effort import Effort
from nanzan_tt.solver.engine import Answer, Attempt, Loaded, run

_SETTINGS = "linearization_level:2 cp_model_probing_level:0 symmetry_level:0 max_presolve_iterations:1"
_WORK_AN_AIM = 0.15
_DAYS_A_MISS = 7  # a △ or a missed wish is as unwelcome as waiting so many days longer


class Aim(Enum):
    """What is minimised, the weightiest first."""

    LOST = auto()
    UNSTAFFED = auto()
    LONG_RUNS = auto()
    SPLIT = auto()
    OTHER_WEEKS = auto()
    BENT = auto()
    CELLS = auto()
    COMFORT = auto()


class MoveModel:
    def __init__(self, horizon: Horizon, offered: Iterable[Placement], able: Mapping[DatedSlot, Iterable[str]]) -> None:
        """`able` are those who could cover in each period."""
        self._horizon, self._model = horizon, LenientModel()
        self._costs: dict[Aim, Terms] = {aim: [] for aim in Aim}
        self._moves = {placement: self._model.new_variable() for placement in offered}
        self._stays: dict[Block, Literal] = {}  # of the whole blocks, as they are now
        self._split: dict[Block, Literal] = {}  # one period stays, and another moves
        self._uses: dict[int, Terms] = {}
        self._untaught: dict[DatedSlot, list[Literal]] = {}
        self._whole = horizon.block_of | {x: block for block in horizon.displaced for x in block}
        self._add_choices()
        self._add_cover(able)
        self._add_resources()
        self._misses = Misses([], [], [], self._costs[Aim.COMFORT])
        self._add_rules()

    def best(self, effort: Effort) -> list[Placement]:
        """If time runs out, the best so far, which may be to move nothing."""
        model, misses = self._model, dict.fromkeys(x for x, _ in chain(*self._misses[:-1]))
        answer = self._solve(ones(misses), effort, None, list(self._stays.values()))
        if not answer.status.found:
            return []
        self._limit_misses(answer)
        is_first = True
        for terms in self._costs.values():
            if terms and (is_first or answer.value(terms) > model.range_of(terms)[0]):
                better = self._solve(terms, effort, answer)
                if not better.status.found and is_first:
                    return []
                if better.status.found and (is_first or better.value(terms) <= answer.value(terms)):
                    answer, is_first = better, False
            if terms:
                model.bound(terms, high=answer.value(terms))
        return [placement for placement, literal in self._moves.items() if answer.holds(literal)]

    def _solve(self, terms: Terms, effort: Effort, hint: Answer | None, kept: Iterable[Literal] = ()) -> Answer:
        values = list(enumerate(hint.values)) if hint else []
        attempt = Attempt(Loaded(self._model, terms), _SETTINGS, _WORK_AN_AIM, effort.seed, values, list(kept))
        return run(attempt, effort.give_up_at, effort)

    def _limit_misses(self, unmoved: Answer) -> None:
        """No must is missed by more than it is now, except that one which may bend may come to be missed by one.

        What is missed now may be an earlier search's bend, so one more each time would add up.
        """
        model = self._model
        for literal, _ in self._misses.firm:
            model.bound([(literal, 1)], high=unmoved.value([(literal, 1)]))
        for aim, misses in ((Aim.LONG_RUNS, self._misses.last_to_bend), (Aim.BENT, self._misses.bending)):
            for literal, _ in misses:
                already = unmoved.value([(literal, 1)])
                model.bound([(literal, 1)], high=max(already, 1))
                if not already:
                    self._costs[aim].append((literal, 1))

    def _add_choices(self) -> None:
        choices: dict[DatedLesson, list[Literal]] = {}
        for placement, literal in self._moves.items():
            self._use(literal, placement.needs)
            self._price(placement, literal)
            for lesson in placement.block:
                choices.setdefault(lesson, []).append(literal)
        in_parts = {self._whole[x.block[0]] for x in self._moves if x.block != self._whole[x.block[0]]}
        for block in dict.fromkeys(self._whole[lesson] for lesson in choices):
            stays = [(self._stays, block)]
            if block in in_parts:
                stays += [(self._split, (lesson,)) for lesson in block]
            for table, part in stays:
                literal = table[part] = self._model.new_variable()
                for lesson in part:
                    choices.setdefault(lesson, []).append(literal)
                    self._stay(lesson, literal)
        self._costs[Aim.SPLIT] += ones(self._split.values())
        for literals in choices.values():
            self._model.count(literals, 1, 1)
        for lesson in self._horizon.troubles:
            if lesson not in choices:
                self._untaught.setdefault(lesson.slot, []).extend([TRUE] * len(self._horizon.troubles[lesson].untaught))

    def _stay(self, lesson: DatedLesson, literal: Literal) -> None:
        horizon, trouble = self._horizon, self._horizon.troubles.get(lesson)
        self._use(literal, horizon.holds.get(lesson, ()))
        if trouble and trouble.untaught:
            self._untaught.setdefault(lesson.slot, []).extend([literal] * len(trouble.untaught))
        is_lost = trouble and (trouble.lacks_room or not horizon.draft.year.school.settings.cover_first)
        if is_lost or lesson not in horizon.block_of:
            self._costs[Aim.LOST].append((literal, len(lesson.classes)))

    def _price(self, placement: Placement, literal: Literal) -> None:
        horizon, block = self._horizon, placement.block
        first, slots = block[0], horizon.slots_of(placement)
        cells = [(name, placement.start + step) for name in first.classes for step in range(len(block))]
        # For each empty period that is filled, another is left empty.
        emptied = sum(horizon.is_empty(*cell) for cell in cells)
        is_unchanged = slots[0] == first.slot and placement.contents[0] == first.contents
        teachers = (horizon.draft.year.school.teachers.get(name) for name in first.teachers)
        reluctant = sum(slot_of(slot) in teacher.reluctant for teacher in teachers if teacher for slot in slots)
        other_room = [x.rooms for x in placement.contents[0]] != [x.rooms for x in first.contents]
        costs = {
            Aim.SPLIT: block != self._whole[first],
            Aim.OTHER_WEEKS: len(cells) * (monday_of(slots[0].day) != monday_of(first.slot.day)),
            Aim.CELLS: 0 if is_unchanged else len(cells) + emptied,
            Aim.COMFORT: abs((slots[0].day - first.slot.day).days)
            + 2 * _DAYS_A_MISS * (reluctant + emptied + other_room),
        }
        for aim, cost in costs.items():
            if cost:
                self._costs[aim].append((literal, int(cost)))

    def _add_cover(self, able: Mapping[DatedSlot, Iterable[str]]) -> None:
        """Only how many can be found. Who it is, is chosen later."""
        model = self._model
        for slot, untaught in self._untaught.items():
            covers = {name: model.new_variable() for name in able.get(slot, ())}
            for name, literal in covers.items():
                self._use(literal, tuple((key, 1) for key in self._horizon.teacher_keys(name, slot)))
            short = model.new_variable(len(untaught))
            model.bound([*ones(untaught), *ones(covers.values(), -1), (short, -1)], high=0)
            self._costs[Aim.UNSTAFFED].append((short, 1))

    def _use(self, literal: Literal, needs: Needs) -> None:
        for key, amount in needs:
            self._uses.setdefault(key, []).append((literal, amount))

    def _add_resources(self) -> None:
        horizon = self._horizon
        for key, terms in self._uses.items():
            holders = horizon.holders.get(key, ())
            settled = sum(amount for lesson, amount in holders if self._whole[lesson] not in self._stays)
            room = max(horizon.free[key], sum(amount for _, amount in holders)) - settled
            if room == 1 and all(amount == 1 for _, amount in terms):
                self._model.count([literal for literal, _ in terms], 0, 1)
            else:
                self._model.bound(terms, high=room)

    def _add_rules(self) -> None:
        horizon, draft = self._horizon, self._horizon.draft
        held: dict[date, list[tuple[Literal, Block]]] = {}
        possible: dict[date, list[tuple[Literal, Block]]] = {}
        for block in (*horizon.fixed, *horizon.movable):
            held.setdefault(monday_of(block[0].slot.day), []).append((self._stays.get(block, TRUE), self._kept(block)))
        for block, literal in self._split.items():
            if block[0] in horizon.block_of:
                possible.setdefault(monday_of(block[0].slot.day), []).append((literal, self._kept(block)))
        for placement, literal in self._moves.items():
            periods = zip(placement.block, horizon.slots_of(placement), placement.contents, strict=True)
            block = tuple(replace(lesson, slot=slot, contents=contents) for lesson, slot, contents in periods)
            possible.setdefault(monday_of(block[0].slot.day), []).append((literal, block))
        for monday in sorted({*possible, *(x for x, own in held.items() if any(on != TRUE for on, _ in own))}):
            frame, past = draft.frame_of(monday), [x for x in draft.week_of(monday) if x.day < draft.first]
            taught = blocks_of(frame, (x for day in past for x in day.lessons if x.role in IN_SCHOOL))
            own = [(TRUE, block) for block in taught] + held.get(monday, [])
            add_rules(self._model, frame, own, possible.get(monday, []), self._misses)

    def _kept(self, block: Block) -> Block:
        kept = self._horizon.kept
        return tuple(x if kept(x) is x.contents else replace(x, contents=kept(x)) for x in block)
