import pytest

from nanzan_tt.checker import check
from nanzan_tt.solver import Effort, Status, search
from nanzan_tt.solver.easing import Easing, late_musts
from nanzan_tt.solver.engine import Answer
from nanzan_tt.solver.guessing import ShapelyGuessing
from nanzan_tt.solver.problem import build, timetable_with
from nanzan_tt.solver.whole_week import solve
from tests.tiny import lesson, rule, school

COMPACT = [rule("teacher_max_gaps", number=0), rule("teacher_min_daily", number=2)]


def staffed(*rules, periods=2):
    """Three classes with full weeks, and six teachers who each have half the week."""
    lessons = [lesson(name, subject, periods, subject.upper()) for name in "ABC" for subject in "uvwxyz"]
    return school(*lessons, days=3, periods=4, rules=rules)


@pytest.fixture(autouse=True)
def no_guess(monkeypatch):
    monkeypatch.setattr(ShapelyGuessing, "_most_goes", 0)


def eased(tiny, seed=0):
    x = build(tiny, {})
    easing = Easing(x, Effort(seed), lambda other: build(other, {}), ShapelyGuessing(x, x.model, seed))
    return timetable_with(x, {literal for literal, _ in easing.go_on(1)}.__contains__)


@pytest.mark.parametrize("seed", range(2))
def test_easing_ends_in_a_week_that_keeps_the_eased_musts(seed):
    tiny = staffed(*COMPACT)
    verdict = check(tiny, eased(tiny, seed))
    assert not verdict.broken and not verdict.unplaced


def test_a_must_on_few_teachers_is_not_eased():
    assert not late_musts(staffed(rule("teacher_max_gaps", number=0, teachers="U")))
    assert late_musts(staffed(*COMPACT)) == COMPACT


def test_a_school_that_is_impossible_anyway_gives_no_hint():
    assert not eased(staffed(*COMPACT, periods=3))


def test_solve_takes_the_eased_week_when_its_own_rounds_find_nothing(monkeypatch):
    race, sizes = search.race, []

    def fruitless_on_the_first_model(attempts, *more):
        sizes.append(attempts[0].model.size)
        return race(attempts, *more) if sizes[-1] != sizes[0] else [Answer(Status.UNKNOWN)] * len(attempts)

    monkeypatch.setattr(search, "race", fruitless_on_the_first_model)
    solution = solve(staffed(*COMPACT), effort=Effort(patience=0))
    assert solution.status.found and not solution.verdict.broken
