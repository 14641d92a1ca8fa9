"""Completing the whole week around the cells that are fixed."""

import time
from contextlib import suppress
from dataclasses import replace

from nanzan_tt.encoding import Variables
from nanzan_tt.rules import RULES
from nanzan_tt.school import School, Timetable
from nanzan_tt.solver.aligned_doubles import with_aligned_doubles
from nanzan_tt.solver.causes import Puzzle
from nanzan_tt.solver.counting import Count, Packed
from nanzan_tt.solver.easing import Easing, late_musts
from nanzan_tt.solver.effort import Effort
from nanzan_tt.solver.guessing import Guessing, ShapelyGuessing, WishfulGuessing
from nanzan_tt.solver.neighbourhoods import Neighbourhoods
from nanzan_tt.solver.problem import build, fill_packed, hint_of, musts_only, passed, timetable_of
from nanzan_tt.solver.questions import find_or_refute
from nanzan_tt.solver.scoreboard import Scoreboard
from nanzan_tt.solver.search import Search
from nanzan_tt.solver.solution import Solution, Status
from nanzan_tt.solver.split import cells_of, independent_parts
from nanzan_tt.solver.statistics import Bound, Measure
from nanzan_tt.solver.stop import Interrupted
from nanzan_tt.solver.swimming.lookahead import with_swimming_in_mind
from nanzan_tt.solver.swimming.pool import can_share_pool

_TIE_BREAK_WORK = 0.6


def solve(
    school: School,
    fixed: Timetable | None = None,
    effort: Effort | None = None,
    *,
    hint: Timetable | None = None,
    keep: Timetable | None = None,
    unlike: Timetable | None = None,
) -> Solution:
    """The best timetable that holds the fixed cells, and differs from `unlike` in at least one of its cells.

    Ties go to the one that keeps the most of `keep`, and then to the one that swimming disturbs least.
    """
    effort = effort or Effort()
    count = Count(school, fixed or {})
    if count.shortage:
        return Solution(Status.IMPOSSIBLE)
    searched = school if can_share_pool(school) else replace(school, swimming=())
    effort.tell("searching")
    parts = [searched] if unlike else independent_parts(searched)
    searches = []
    for part in parts:
        try:
            with effort.stop.abrupt():
                x, search = _search_of(part, cells_of(part, fixed or {}), effort, hint or {}, unlike, count.packed)
        except Interrupted:
            return Solution(Status.UNKNOWN)
        status = find_or_refute(search, Puzzle(part, cells_of(part, fixed or {})), is_result=part is parts[-1])
        if not status.found:
            return Solution(status)
        searches.append((x, search))
    effort.recorder.note_model(*(x.model.size for x, _ in searches))

    timetable: Timetable = {}
    swimming_fits = False
    scoreboard = Scoreboard(effort, [(part, *found) for part, found in zip(parts, searches, strict=True)])
    # A limit that the teacher set is used up, unless a tie-break is to follow.
    has_ties = bool(keep or searched.swimming)
    until = effort.improve_until if has_ties or effort.time_limit is None else effort.settle_at
    for index, (x, search) in enumerate(searches):
        sharing = sum(other.status is Status.FOUND for _, other in searches[index:])
        now = time.monotonic()
        search.show_best = scoreboard.show_penalty
        search.improve(now + (until - now) / max(1, sharing))
        if keep and not effort.stop.is_due:
            search = search.then(x.changes_from(cells_of(x.school, keep)))
            search.improve(effort.settle_at, _TIE_BREAK_WORK)
        if x.school.swimming:
            with suppress(Interrupted), effort.stop.abrupt():
                search, swimming_fits = with_swimming_in_mind(x, search)
        timetable |= timetable_of(x, search.answer)
    bound = sum(search.bound for _, search in searches)
    effort.recorder.bound = Bound(Measure.PENALTY, bound)
    verdict = passed(school, timetable, effort)
    return Solution(Status.BEST if verdict.penalty <= bound else Status.FOUND, timetable, verdict, bound, swimming_fits)


def _search_of(
    part: School, fixed: Timetable, effort: Effort, hint: Timetable, unlike: Timetable | None, packed: list[Packed]
) -> tuple[Variables, Search]:
    x = _musts_of(part, fixed, unlike, packed)
    musts, shortcut = x.model.copy(), with_aligned_doubles(x)
    for row in part.rules:
        if row.weight is not None and not effort.is_hasty:
            RULES[row.kind](part, row).constrain(x)
    objective = [] if effort.is_hasty else x.penalty
    guessing, easing = Guessing(x, musts, effort.seed), None
    if late_musts(part):
        guessing = ShapelyGuessing(x, musts, effort.seed)
        easing = Easing(x, effort, lambda eased: _musts_of(eased, fixed, unlike, packed), guessing).go_on
    return x, Search(
        x.model,
        objective,
        effort,
        hint_of(x, hint),
        musts=musts if objective else None,
        shortcut=shortcut,
        near=Neighbourhoods(x),
        guessing=guessing,
        wishful=WishfulGuessing(x, musts, effort.seed, part),
        easing=easing,
    )


def _musts_of(part: School, fixed: Timetable, unlike: Timetable | None, packed: list[Packed]) -> Variables:
    x = build(musts_only(part), fixed)
    fill_packed(x, packed)
    if unlike:
        x.model.bound(x.changes_from(unlike), low=1)
    return x
