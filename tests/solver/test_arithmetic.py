"""What the model states outright, because clause learning would take seconds or minutes to count it."""

import pytest

from nanzan_tt.solver import Effort, Status
from nanzan_tt.solver.engine import Attempt, Loaded, run
from nanzan_tt.solver.likely_parts import likely_parts
from nanzan_tt.solver.problem import build
from nanzan_tt.solver.tactics import PLAIN
from tests.tiny import lesson, rule, school


def at_a_glance(lessons, *rules):
    model = build(school(*lessons, days=5, periods=6, rules=rules), {}).model
    return run(Attempt(Loaded(model), PLAIN, 0.02, 1), float("inf"), Effort()).status


def load(periods):
    return [lesson(name, "x", 3, "T") for name in "ABCD"] + [lesson("E", "x", periods - 12, "T")]


@pytest.mark.parametrize(
    "rules",
    [
        [rule("teacher_even_days", number=0)],
        [rule("teacher_min_daily", number=5), rule("teacher_max_daily", number=5)],
    ],
    ids=["even days", "five a day"],
)
def test_periods_that_do_not_divide_into_the_days(rules):
    assert at_a_glance(load(14), *rules) is Status.IMPOSSIBLE
    assert at_a_glance(load(15), *rules).found


def test_too_few_pairs_for_one_teachers_periods_to_stand_beside():
    def grade(periods):
        return [lesson("A", "x", 3, "T"), lesson("B", "x", periods - 3, "T"), lesson("C", "x", 2, "U")]

    assert at_a_glance(grade(7), rule("lone_beside_pair", subjects="x")) is Status.IMPOSSIBLE
    assert at_a_glance(grade(6), rule("lone_beside_pair", subjects="x")).found


def test_the_fullest_teacher_is_searched_first_with_those_who_share_the_subject():
    light, full, shared = lesson("A", "y", 1, "U"), lesson("A", "x", 5, "T"), lesson("A", "x", 1, "V", label="w")
    assert set(next(likely_parts(school(light, full, shared)))) == {full, shared}


def test_a_room_is_searched_with_all_the_lessons_of_its_teachers():
    lessons = [lesson("A", "x", 4, "T", "R"), lesson("B", "x", 4, "U", "R"), lesson("B", "y", 1, "U")]
    assert set(next(likely_parts(school(*lessons, lesson("A", "z", 1, "V"))))) == set(lessons)
