"""Choosing some classes' replacements again, all at once with CP-SAT, where one at a time has missed the bound.

It also finds chains, in which a subject with nothing to spare gives one period and gets another.
"""

from collections import Counter
from collections.abc import Collection, Iterator
from math import ceil, floor

from nanzan_tt.encoding import Literal, Model, Terms, ones
from nanzan_tt.school.dated_week import slot_of
from nanzan_tt.school.grouping import grouped
from nanzan_tt.solver.balance.ledger import Account
from nanzan_tt.solver.balance.open_week import Replacement
from nanzan_tt.solver.balance.remainder import Frees, Remainder
from nanzan_tt.solver.effort import Effort
from nanzan_tt.solver.engine import Attempt, Loaded, run

_SETTINGS = "linearization_level:2 cp_model_probing_level:0 symmetry_level:0 max_presolve_iterations:1"
_WORK_A_ROUND = 0.05
_FEW_ROUNDS, _MANY_ROUNDS = 3, 24  # in the second half of them, a replacement that fails is dropped for good
_FEW_REPLACEMENTS = 150
_UNITS = 60  # of an hour in the objective
_MOST_FAILURES = 3  # weeks, after which a period of the week is not tried for that subject again
_MOST_OF_A_KIND = 10  # replacements of one subject by another in one class


def rework(
    rest: Remainder, classes: Collection[str], kept: Collection[Replacement], effort: Effort, is_small: bool
) -> None:
    """It changes nothing unless the result is better. Where the problem `is_small`, every replacement is on offer."""
    own = [x for x in rest.made if x not in kept and any(cell.class_name in classes for cell in x.cells)]
    score = rest.ledger.shortfall(), sum(len(x.cells) for x in own)
    for replacement in own:
        rest.withdraw(replacement)
    offered = {(x.old, x.new): x for x in (*_on_offer(rest, classes, is_small), *own)}
    chosen = _Choice(rest, list(offered.values()), own).best(
        effort, _MANY_ROUNDS if len(offered) <= _FEW_REPLACEMENTS or is_small else _FEW_ROUNDS
    )
    after = rest.ledger.copy()
    for replacement in chosen:
        after.add(replacement.gains)
    for replacement in chosen if (after.shortfall(), sum(len(x.cells) for x in chosen)) < score else own:
        rest.make(replacement)


def _on_offer(rest: Remainder, classes: Collection[str], is_small: bool) -> Iterator[Replacement]:
    for name in classes:
        need = ceil(rest.ledger.shortfall([name]))
        words = [word for word, hours in rest.ledger.excess[name].items() if is_small or hours < need]
        most = min(2 * need, _MOST_OF_A_KIND)
        taken: Counter[object] = Counter()
        failures: Counter[object] = Counter()
        for week in sorted(rest.weeks, key=lambda x: rest.load[x, name]):
            here: Counter[object] = Counter()
            for slot, lesson in week.periods_of(name).items():
                for word in (x for x in words if slot.period in rest.starts(slot.day, name, x)):
                    kind = word, *week.hours_of(lesson)
                    if not is_small and (taken[kind] >= most or here[kind] * len(rest.weeks) >= 4 * most):
                        continue
                    if is_small or failures[kind, slot_of(slot)] < _MOST_FAILURES:
                        found = rest.replacements(
                            week, [slot], name, word, Frees.NOBODY if is_small else Frees.FROM_SHORT
                        )
                        offered = [x for x in found if _is_worth_offering(rest, x, is_small)]
                        failures[kind, slot_of(slot)] += not offered
                        taken[kind] += len(offered)
                        here[kind] += len(offered)
                        yield from offered


def _is_worth_offering(rest: Remainder, replacement: Replacement, is_small: bool) -> bool:
    """In a large problem the musts are taken to treat every week alike, until a solution is checked."""
    if is_small:
        return True
    if replacement.week.in_the_way(replacement):
        return False
    return not all(x.broken for x in rest.judgements.get(replacement.likeness) or [rest.judge(replacement)])


class _Choice:
    def __init__(self, rest: Remainder, offered: list[Replacement], own: list[Replacement]) -> None:
        self._rest, self._own, self._model = rest, own, Model()
        self._chosen: dict[Replacement, Literal] = {x: self._model.new_variable() for x in offered}
        for literals in grouped((cell, y) for x, y in self._chosen.items() for cell in x.cells).values():
            self._model.count(literals, 0, 1)
        self._share_teachers_and_rooms()
        self._objective = self._aims(self._keep_accounts())

    def _share_teachers_and_rooms(self) -> None:
        needs = grouped(
            ((x.week, slot, resource), (literal, amount))
            for x, literal in self._chosen.items()
            for slot, own in x.needs.items()
            for resource, amount in own.items()
        )
        for (week, slot, resource), terms in needs.items():
            self._model.bound(terms, high=max(0, week.free(slot, resource)))
        for replacement, literal in self._chosen.items():
            week = replacement.week
            if any(week.free(x.slot, resource) < 0 for x in replacement.new for resource in week.needs_of(x)):
                self._model.clause([~literal])

    def _keep_accounts(self) -> dict[Account, Literal]:
        """Returns what each stays short."""
        ledger, model = self._rest.ledger, self._model
        halves = grouped((key, (y, round(2 * z))) for x, y in self._chosen.items() for key, z in x.gains.items())
        short = {}
        for (name, word), terms in halves.items():
            if name in ledger.excess:
                model.bound(terms, low=-floor(2 * ledger.spare((name, word))))
            if units := ceil(_UNITS * ledger.short(name).get(word, 0) - 0.01):
                short[name, word] = model.new_variable(units)
                model.bound([(short[name, word], 1), *((x, y * _UNITS // 2) for x, y in terms)], low=units)
        return short

    def _aims(self, short: dict[Account, Literal]) -> Terms:
        """Least short, then fewest changes, then no class worse off than need be, then as it was spread."""
        model = self._model
        by_class = grouped((name, variable) for (name, _), variable in short.items())
        worst = model.new_variable(
            max((model.range_of(ones(x))[1] // _UNITS + 1 for x in by_class.values()), default=1)
        )
        for variables in by_class.values():
            model.bound([*ones(variables), (worst, -_UNITS)], high=0)
        objective: Terms = ones(~self._chosen[x] for x in self._own)
        for aim in ([(worst, 1)], [(y, len(x.cells)) for x, y in self._chosen.items()], ones(short.values())):
            weight = model.range_of(objective)[1] + 1
            objective += [(variable, weight * amount) for variable, amount in aim]
        return objective

    def best(self, effort: Effort, rounds: int) -> list[Replacement]:
        """The musts are checked on each solution, and what fails them is ruled out for the next."""
        hint = [(literal, int(x in self._own)) for x, literal in self._chosen.items()]
        for number in range(rounds):
            attempt = Attempt(Loaded(self._model, self._objective), _SETTINGS, _WORK_A_ROUND, effort.seed, hint)
            answer = run(attempt, effort.give_up_at, effort)
            if not answer.status.found:
                break
            chosen = [x for x, literal in self._chosen.items() if answer.holds(literal)]
            if not [x for x in chosen if self._rules_out(x, chosen, number < rounds // 2 - 1)]:
                return chosen
        return self._own

    def _rules_out(self, replacement: Replacement, chosen: list[Replacement], is_patient: bool) -> bool:
        week = replacement.week
        beside = [x for x in chosen if x.week is week and x is not replacement]
        if not week.judge(replacement, [*week.made, *beside]).broken:
            return False
        for other in list(beside):
            if week.judge(replacement, [*week.made, *(x for x in beside if x is not other)]).broken:
                beside.remove(other)
        is_dropped = not is_patient and replacement not in self._own
        self._model.clause(~self._chosen[x] for x in (replacement, *(() if is_dropped else beside)))
        if not beside and not is_patient:
            alike = (x for x in self._chosen if x.likeness == replacement.likeness and x not in self._own)
            self._model.count([self._chosen[x] for x in alike], 0, 0)
        return True
