from itertools import product
from threading import Event

import pytest

from nanzan_tt.checker import check
from nanzan_tt.rules import RULES
from nanzan_tt.solver.closest import changed_cells
from nanzan_tt.solver.guessing import ShapelyGuessing
from nanzan_tt.solver.problem import build, hint_of, timetable_with
from tests.tiny import grid, lesson, rule, school

ON_THE_SHAPE = [
    rule("teacher_max_gaps", number=0),
    rule("teacher_max_gaps", number=1),
    rule("teacher_max_daily_gaps", number=0),
    rule("teacher_max_daily_gaps", number=1),
    rule("teacher_min_daily", number=3),
    rule("teacher_max_daily", number=2),
    rule("teacher_max_in_row", number=2),
    rule("teacher_max_days", number=2),
    rule("teacher_at_least", number=3, per="days"),
    rule("teacher_at_most", "月1 火1 水1", number=2, per="week"),
]


@pytest.fixture(autouse=True)
def no_wait(monkeypatch):
    monkeypatch.setattr("nanzan_tt.solver.guessing.SECONDS_BEFORE_LOADING", 0)


def staffed(*rules, subjects="uvwxyz"):
    return school(*(lesson(name, x, 2, x.upper()) for name in "ABC" for x in subjects), days=3, rules=rules)


def guessed(tiny, fixed=None, start=None, seed=1):
    x = build(tiny, fixed or {})
    guess = ShapelyGuessing(x, x.model, seed, hint_of(x, start or {})).go_on(1, Event())
    return timetable_with(x, {0, *(literal for literal, _ in guess)}.__contains__)


def is_valid(tiny, week):
    verdict = check(tiny, week)
    return not verdict.broken and not verdict.unplaced


@pytest.mark.parametrize("row", ON_THE_SHAPE, ids=lambda row: f"{row.kind} {row.number}")
def test_the_tallies_of_the_days_add_up_to_the_checks_misses(row):
    judge, days = RULES[row.kind](staffed(), row), [[], [1], [2, 3], [1, 3], [1, 4], [1, 2, 3, 4]]
    open_periods = judge.open_periods("U")
    for week in product(days, repeat=3):
        busy = dict(zip(open_periods, week, strict=True))
        tally = sum(judge.tally_of_day(day, busy[day], open_periods[day]) for day in busy)
        assert judge.misses_at(tally) == sum(x.misses for x in judge.check_week(busy, open_periods)), week


@pytest.mark.parametrize("row", ON_THE_SHAPE, ids=lambda row: f"{row.kind} {row.number}")
def test_the_guess_keeps_a_must_on_teachers_days(row):
    tiny = staffed(row)
    assert is_valid(tiny, guessed(tiny))


def test_the_guess_keeps_musts_on_classes_days_around_fixed_cells():
    tiny = staffed(rule("class_max_gaps", number=0), rule("class_early_start", number=0), subjects="uvw")
    fixed = grid(tiny, A=". . . u")
    week = guessed(tiny, fixed)
    assert is_valid(tiny, week) and fixed.items() <= week.items()


def test_a_guess_from_a_valid_week_is_that_week():
    tiny = staffed(rule("teacher_max_gaps", number=0))
    week = guessed(tiny)
    assert changed_cells(tiny, week, guessed(tiny, seed=2))
    assert guessed(tiny, start=week, seed=2) == week
