"""The rules that hold in every school, each kept and broken."""

import pytest

from nanzan_tt.checker import check, taught
from nanzan_tt.messages import LANGUAGES
from nanzan_tt.rules.over_week import DaysBetween
from nanzan_tt.school import Cell, GridId, Room, SchoolClass, Slot, Teacher
from nanzan_tt.solver import Status, solve
from tests.tiny import alternating, grid, halves, lesson, rule, school, slots

CASES = {
    "outside_day": (
        school(lesson("A", "x"), details=[SchoolClass("A", 1, slots("月1 月2"))]),
        {"A": ". x"},
        {"A": ". . x"},
    ),
    "too_many": (school(lesson("A", "x", 2)), {"A": "x x"}, {"A": "x x x"}),
    "broken_block apart": (school(lesson("A", "x", (2,))), {"A": ". . x x"}, {"A": "x | x"}),
    "broken_block at period 2": (school(lesson("A", "x", (2,))), {"A": "x x"}, {"A": ". x x"}),
    "broken_block by setting": (school(lesson("A", "x", (2,)), double_starts={2}), {"A": ". x x"}, {"A": "x x"}),
    "broken_block of three": (school(lesson("A", "x", (3,))), {"A": ". x x x"}, {"A": "x x . x"}),
    "broken_block half typed": (school(lesson("A", "x", (2,)), lesson("A", "y")), {"A": ". x y"}, {"A": "y x"}),
    "broken_block in two orders": (
        school(alternating("A", "xy", "T", "U", blocks=(2,))),
        {"A": "yx yx"},
        {"A": "xy yx"},
    ),
    "joint_clash": (school(lesson("A+B", "x"), lesson("B", "y")), {"A": "x", "B": ". y"}, {"A": "x", "B": "y"}),
    "joint_apart": (school(lesson("A+B", "x")), {"A": "x", "B": "x"}, {"A": "x", "B": ". x"}),
    "subject_limit": (school(lesson("A", "x", (2, 1)), limit=1), {"A": "x x | x"}, {"A": "x x x"}),
    # Only Tuesday's pair can be the double, though Monday's comes first.
    "subject_limit by the kinder reading": (
        school(lesson("A", "x", (2, 1, 1, 1)), limit=2),
        {"A": "x x | x x . x"},
        {"A": "x | x x x x"},
    ),
    "subject_limit over two teachers": (
        school(lesson("A", "x", 1, "T"), lesson("A", "x", 1, "U", label="x2"), limit=1),
        {"A": "x | x2"},
        {"A": "x x2"},
    ),
    "teacher_clash": (
        school(lesson("A", "x", 1, "T U"), lesson("B", "y", 1, "U")),
        {"A": "x", "B": ". y"},
        {"A": "x", "B": "y"},
    ),
    "teacher_clash by half": (
        school(halves("A", "xy", "T", "U"), halves("B", "xy", "T", "V")),
        {"A": "xy", "B": "yx"},
        {"A": "xy", "B": "xy"},
    ),
    "teacher_clash by week": (
        school(alternating("A", "xy", "T", "U"), alternating("B", "vw", "V", "T")),
        {"A": "xy", "B": "vw"},
        {"A": "xy", "B": "wv"},
    ),
    # Half a teacher and half a teacher, but they meet in one half of one week.
    "teacher_clash of a half and a week": (
        school(halves("A", "xy", "T", "U"), alternating("B", "vw", "T", "V")),
        {"A": "xy", "B": ". vw"},
        {"A": "xy", "B": "wv"},
    ),
    "teacher_away": (
        school(lesson("A", "x", 1, "T"), details=[Teacher("T", unavailable=slots("月1"))]),
        {"A": ". x"},
        {"A": "x"},
    ),
    "named daily limit": (school(lesson("A", "x", 2, "T"), details=[Teacher("T", 1)]), {"A": "x | x"}, {"A": "x x"}),
    "room_full": (
        school(*(lesson(name, "x", rooms="R") for name in "ABC"), details=[Room("R", 2)]),
        {"A": "x", "B": "x", "C": ". x"},
        {"A": "x", "B": "x", "C": "x"},
    ),
    "room_full with a joint lesson": (
        school(lesson("A+B", "x", rooms="R"), lesson("C", "x", rooms="R"), details=[Room("R", 2)]),
        {"A": "x", "B": "x", "C": ". x"},
        {"A": "x", "B": "x", "C": "x"},
    ),
    "room_full by week": (
        school(*(alternating(name, "xy", "", "", rooms=("R", "")) for name in "AB")),
        {"A": "xy", "B": "yx"},
        {"A": "yx", "B": "yx"},
    ),
    "room_closed": (
        school(lesson("A", "x", rooms="R"), details=[Room("R", unavailable=slots("月1"))]),
        {"A": ". x"},
        {"A": "x"},
    ),
    # Each period has a free room, but not the same one.
    "no_room": (
        school(lesson("A", "x", (2,), choice="R S"), lesson("B", "y", rooms="R"), lesson("B", "z", rooms="S")),
        {"A": "x x", "B": "y . z"},
        {"A": "x x", "B": "y z"},
    ),
}


@pytest.mark.parametrize("name", CASES)
def test_kept_and_broken(name):
    tiny, kept, broken = CASES[name]
    assert check(tiny, grid(tiny, **kept)).findings == []
    assert solve(tiny, grid(tiny, **kept)).status is Status.BEST
    [finding] = check(tiny, grid(tiny, **broken)).broken
    assert finding.message.key == f"rules.{name.split()[0]}"
    assert finding.cells
    assert all(finding.message.render(language) for language in LANGUAGES)
    assert solve(tiny, grid(tiny, **broken)).status is Status.IMPOSSIBLE


def test_a_clash_says_in_which_week_and_half():
    tiny, _, broken = CASES["teacher_clash of a half and a week"]
    [finding] = check(tiny, grid(tiny, **broken)).broken
    assert finding.message.render("ja") == "Tの授業が月1の前半（B週）に重なっています（Aのxy、Bのvw）。"


def test_a_triangle_is_a_wish():
    tiny = school(
        lesson("A", "x", 2, "T"),
        days=1,
        periods=3,
        details=[Teacher("T", reluctant=slots("月1 月2"))],
        reluctance_weight=4,
    )
    assert check(tiny, grid(tiny, A="x x")).penalty == 8
    assert solve(tiny).penalty == 4


def test_a_cell_on_a_day_the_school_dropped_is_a_fault():
    tiny = school(lesson("A", "x"), rules=[rule("days_between", number=1)])
    [finding] = check(tiny, grid(tiny, A="||x")).broken
    assert finding.cells == (Cell("A", Slot("水", 1)),)


def test_breaks_and_times_away_are_no_gaps():
    away = Teacher("T", unavailable=slots("月2"))
    tiny = school(lesson("A", "x", 2, "T"), rules=[rule("teacher_max_gaps")], details=[away], breaks=slots("月3"))
    assert check(tiny, grid(tiny, A="x . . x")).findings == []


def test_the_room_that_is_wished_more_goes_to_its_lesson():
    tiny = school(lesson("A", "x", choice="R", room_weight=2), lesson("B", "y", choice="R", room_weight=5))
    timetable = grid(tiny, A="x", B="y")
    assert check(tiny, timetable).penalty == solve(tiny, timetable).bound == 2
    assert [row.rooms for row in taught(tiny, timetable, GridId.A)] == [(), ("R",)]


def test_unplaced_lessons_are_listed_and_are_no_fault():
    tiny = school(lesson("A+B", "x", 2), rules=[rule("every_day")])
    verdict = check(tiny, grid(tiny, A="x"))
    assert verdict.findings == []
    assert verdict.unplaced == {"A": {tiny.lessons[0]: 1}, "B": {tiny.lessons[0]: 2}}


def test_each_week_shows_the_parts_in_the_order_taught():
    tiny = school(halves("A", "xy", "T", "U"), alternating("A", "vw", "T", "U"))
    rows = taught(tiny, grid(tiny, A="yx wv"), GridId.B)
    assert [(row.half, row.subject, row.teachers) for row in rows] == [
        (1, "y", ("U",)),
        (2, "x", ("T",)),
        (None, "v", ("T",)),
    ]


@pytest.mark.parametrize("weights", [(0, None), (None, 0)])
def test_a_room_wish_of_no_weight_gives_way_to_a_must(weights):
    tiny = school(*(lesson(name, "x", choice="R", room_weight=x) for name, x in zip("AB", weights, strict=True)))
    assert check(tiny, grid(tiny, A="x", B="x")).broken == []


def test_readings_with_the_same_days_are_not_checked_again_by_a_rule_on_days(monkeypatch):
    tiny = school(lesson("A", "x", (2, 1)), rules=[rule("days_between", number=1, weight=1)])
    calls, original = [], DaysBetween.check
    monkeypatch.setattr(DaysBetween, "check", lambda *arguments: calls.append(1) or original(*arguments))
    assert check(tiny, grid(tiny, A="x x x")).penalty == 1
    assert len(calls) == 1
