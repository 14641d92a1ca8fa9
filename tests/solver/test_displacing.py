from dataclasses import replace
from threading import Event

import pytest

from nanzan_tt.checker import check
from nanzan_tt.school import Room
from nanzan_tt.solver import Effort, Status
from nanzan_tt.solver.engine import Attempt, Loaded, run
from nanzan_tt.solver.guessing import Guessing, WishfulGuessing
from nanzan_tt.solver.problem import build, musts_only, timetable_with
from nanzan_tt.solver.tactics import FROM_A_HINT
from tests.tiny import lesson, rule, school


@pytest.fixture(autouse=True)
def no_wait(monkeypatch):
    monkeypatch.setattr("nanzan_tt.solver.guessing.SECONDS_BEFORE_LOADING", 0)


def full(*rules, limit=9):
    """Three classes and three teachers without a free period."""
    lessons = [lesson(name, subject, 2, subject.upper()) for name in "ABC" for subject in "xyz"]
    return school(*lessons, days=2, periods=3, rules=rules, limit=limit)


def verdict_on(tiny, x, guess):
    return check(tiny, timetable_with(x, {literal for literal, _ in guess}.__contains__))


def with_full_rooms():
    lessons = [lesson(name, "x", 2) for name in "ABCD"]
    lessons = [replace(x, parts=(replace(x.parts[0], room_choice=("P", "Q")),)) for x in lessons]
    return school(*lessons, days=2, periods=2, details=[Room("P"), Room("Q")])


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(
    "tiny",
    [
        full(limit=1),
        full(rule("days_between", number=1)),
        full(rule("adjacent_in_day")),
        with_full_rooms(),
        school(lesson("A", "x", 2), lesson("B", "x", 2), lesson("B", "y", 6), rules=[rule("same_time", subjects="x")]),
    ],
    ids=["daily limit", "days between", "adjacent", "choice of rooms", "same time"],
)
def test_a_guess_keeps_every_must_that_only_keeps_lessons_apart_or_together(tiny, seed):
    x = build(tiny, {})
    verdict = verdict_on(tiny, x, Guessing(x, x.model, seed).go_on(1, Event()))
    assert not verdict.broken
    assert not verdict.unplaced


def test_a_wishful_guess_meets_the_wishes():
    tiny = full(rule("days_between", number=1, weight=5))
    x = build(musts_only(tiny), {})
    size = x.model.size
    verdict = verdict_on(tiny, x, WishfulGuessing(x, x.model, 1, tiny).go_on(1, Event()))
    assert (verdict.penalty, bool(verdict.unplaced), x.model.size) == (0, False, size)


def test_there_is_no_guess_where_lessons_do_not_fit():
    x = build(school(lesson("A+B", "x", 3), lesson("B+C", "y", 3), lesson("A+C", "z", 3)), {})
    guessing = Guessing(x, x.model, 1)
    assert guessing.go_on(0.01, Event()) is None
    assert not guessing.is_over


def test_the_end_of_the_time_ends_a_guess():
    x = build(school(lesson("A+B", "x", 3), lesson("B+C", "y", 3), lesson("A+C", "z", 3)), {})
    endless = Attempt(Loaded(x.model), FROM_A_HINT, 1e9, 1, guessing=Guessing(x, x.model, 1).go_on)
    effort = Effort(time_limit=0.1)
    assert run(endless, effort.give_up_at, effort).status is Status.UNKNOWN
