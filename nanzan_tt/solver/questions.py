"""Whether a puzzle has a timetable, and a small part of it that has none."""

import time
from contextlib import suppress
from itertools import islice

from nanzan_tt.school import Lesson, School
from nanzan_tt.solver.aligned_doubles import with_aligned_doubles
from nanzan_tt.solver.causes import Puzzle
from nanzan_tt.solver.counting import Count
from nanzan_tt.solver.counting.openings import Depth, Openings
from nanzan_tt.solver.effort import Effort
from nanzan_tt.solver.engine import Attempt, Loaded, race, run
from nanzan_tt.solver.likely_parts import likely_parts
from nanzan_tt.solver.problem import build, fill_packed, hint_of, musts_only
from nanzan_tt.solver.search import UNLIMITED, Search, decide
from nanzan_tt.solver.solution import Status
from nanzan_tt.solver.stop import Interrupted
from nanzan_tt.solver.tactics import PLAIN, PRESOLVED, WHOLE_LP

GLANCE = 0.1
WORK_A_QUESTION = 1.0
ONE_ROUND = 0.3  # of the search, which settles most schools
_VARIABLES_OF_A_SMALL_PART = 1000
_MOST_MUSTS = 60  # with more, as a FET file has, too few of the parts could be tried to be worth the wait
_SECONDS_FOR_PARTS = 3.0  # of processor time


def status_of(puzzle: Puzzle, effort: Effort, most_work: float | None = WORK_A_QUESTION) -> Status:
    """With no work at all, it only counts."""
    with suppress(Interrupted), effort.stop.abrupt():
        puzzle = puzzle.trimmed()
        count = Count(puzzle.school, puzzle.fixed, puzzle.left_out)
        if count.shortage:
            return Status.IMPOSSIBLE
        if most_work is not None:
            x = build(musts_only(puzzle.school), puzzle.fixed, left_out=puzzle.left_out)
            fill_packed(x, count.packed)
            if puzzle.left_out:
                return _status_of_part(Loaded(x.model), effort, most_work)
            return decide(x.model, effort, most_work).status
    return Status.UNKNOWN


def _status_of_part(model: Loaded, effort: Effort, most_work: float) -> Status:
    """Most questions are over before the LP would have loaded. The rest are mostly for it, or for presolve."""
    until = effort.give_up_at
    first_work = GLANCE / 8 * max(1, model.size.variables / _VARIABLES_OF_A_SMALL_PART)
    status = run(Attempt(model, PLAIN, first_work, effort.seed), until, effort).status
    work, seed = GLANCE, effort.seed
    while status is Status.UNKNOWN and work <= most_work and not effort.is_past(until):
        attempts = [Attempt(model, tactic, work, seed := seed + 1) for tactic in (PRESOLVED, WHOLE_LP)]
        answers = race(attempts, until, effort, lambda: effort.tell("searching"))
        status = next((x.status for x in answers if x.status is not Status.UNKNOWN), status)
        work *= 3
    return status


def status_of_whole(puzzle: Puzzle, effort: Effort, most_work: float = UNLIMITED) -> Status:
    """It searches as Solve does, which finds a full school's timetable sooner than `status_of`."""
    with suppress(Interrupted), effort.stop.abrupt():
        count = Count(puzzle.school, puzzle.fixed)
        if count.shortage:
            return Status.IMPOSSIBLE
        x = build(musts_only(puzzle.school), puzzle.fixed)
        fill_packed(x, count.packed)
        search = Search(x.model, [], effort, hint_of(x, puzzle.start), shortcut=with_aligned_doubles(x))
        return find_or_refute(search, puzzle) if most_work == UNLIMITED else search.find(most_work)
    return Status.UNKNOWN


def find_or_refute(search: Search, puzzle: Puzzle, *, is_result: bool = False) -> Status:
    """A search of the whole can take minutes to run into a conflict that one part of it shows at once."""
    if _has_few_musts(puzzle.school):
        if search.find(ONE_ROUND, is_result=is_result) is not Status.UNKNOWN:
            return search.status
        if impossible_part(puzzle, search.effort):
            return Status.IMPOSSIBLE
    return search.find(is_result=is_result)


def impossible_part(puzzle: Puzzle, effort: Effort, most: int | None = None, work: float = GLANCE) -> set[Lesson]:
    """The lessons of one must, room, teacher, subject or grade that cannot all be placed, if any are found in time.

    A small part that has a timetable shows it at a glance, so one that stays undecided is worth more `work`.
    """
    until = time.process_time() + _SECONDS_FOR_PARTS
    school = puzzle.school
    openings = Openings(school, {}, (), Depth.OTHER_LESSONS)
    for part in dict.fromkeys(frozenset(openings.behind(lessons)) for lessons in islice(likely_parts(school), most)):
        if time.process_time() > until or effort.is_past(effort.give_up_at):
            break
        rest = puzzle.left_out.union(x for x in school.lessons if x not in part)
        is_small = part and 2 * len(part) <= len(school.lessons)
        if is_small and status_of(Puzzle(school, puzzle.fixed, rest), effort, work) is Status.IMPOSSIBLE:
            return set(part)
    return set()


def _has_few_musts(school: School) -> bool:
    return sum(row.weight is None for row in school.rules) <= _MOST_MUSTS
