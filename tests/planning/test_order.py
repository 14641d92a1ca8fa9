"""What is done about one disturbed lesson, in schools small enough to work out by hand."""

from dataclasses import replace

import pytest

from nanzan_tt.checker.dated import check_week
from nanzan_tt.school import Cover, Room, Teacher, Tone
from nanzan_tt.school.adopted import WeeklyPattern
from nanzan_tt.school.changes import Change, DatedCell
from nanzan_tt.school.owed import hours_owed
from nanzan_tt.solver import Effort
from nanzan_tt.solver.dated import moving
from nanzan_tt.solver.dated.planning import plan_week
from tests.planning.years import (
    MONDAY,
    absent,
    borrowed,
    closed,
    day,
    event,
    pattern_of,
    planned,
    said,
    shown,
    tiny_year,
    year_of,
)
from tests.tiny import grid, halves, lesson, rule, school, slots


@pytest.fixture(autouse=True, params=["every move", "chains"])
def search(request, monkeypatch):
    """A real school has too many moves to try them all."""
    if request.param == "chains":
        monkeypatch.setattr(moving, "_ALL_MOVES_UP_TO", 0)


def one_class(*more, **options):
    lessons = [lesson("A", subject, 1, subject.upper()) for subject in "wxyz"]
    return school(*lessons, *more, days=2, periods=2, **options)


GRID = {"A": "w x | y z"}


def warnings(year):
    lines = [x.line for x in check_week(year, MONDAY)]
    assert all(line.tone is Tone.WARNING for line in lines)
    return [line.message.render("en") for line in lines]


def test_a_co_teacher_carries_on_alone():
    tiny = school(lesson("A", "x", 1, "T U"), lesson("A", "y", 1, "V"), days=1, periods=2)
    for dated in (absent("T", day(0)), event(day(0), 1, classes="B", teachers="T")):
        tiny = replace(tiny, classes=tiny.classes | {"B": replace(tiny.classes["A"], name="B")})
        after, plan = planned(year := tiny_year(tiny, {"A": "x y"}, dated))
        assert (shown(after, "A"), plan.log.changes) == ("x:U y:V", {})
        assert "held by U alone" in said(year, plan)


def test_a_lesson_is_swapped_within_the_week():
    year = tiny_year(one_class(), GRID, absent("W", day(0)), absent("Y", day(0)))
    after, plan = planned(year)
    assert shown(after, "A") == "z:Z x:X | y:Y w:W"
    assert len(plan.log.changes) == 2
    assert "Mon 6/7 period 1, w of A: swapped with z (Z) of Tue 6/8 period 2." in said(year, plan)


def test_a_swap_may_run_through_three_classes_to_save_a_lesson():
    teachers = {"A": "TU", "B": "UV", "C": "VW"}
    lessons = [lesson(name, x.lower(), 1, x) for name, own in teachers.items() for x in own]
    columns = {"A": "t u", "B": "u v", "C": "v w"}
    after, _ = planned(tiny_year(school(*lessons, days=1, periods=2), columns, absent("T", day(0), 1), weeks=1))
    assert [shown(after, name) for name in "ABC"] == ["u:U t:T", "v:V u:U", "w:W v:V"]


def test_three_cells_in_the_week_come_before_two_in_the_next():
    away = [absent("W", day(0)), absent("W", day(1), 2), absent("Y", day(0), 1)]
    after, plan = planned(tiny_year(one_class(), GRID, *away))
    assert shown(after, "A") in ("z:Z x:X | w:W y:Y", "x:X y:Y | w:W z:Z")
    assert len(plan.log.changes) == 3


def test_a_later_week_is_used_around_its_own_absences_events_and_closures():
    later = [absent("W", day(7)), closed(day(8)), event(day(14), 2), absent("W", day(15), 1)]
    year = tiny_year(one_class(), GRID, absent("W", day(0), days=2), *later)
    after, plan = planned(year)
    assert set(plan.log.changes) == {DatedCell(day(0), 1, "A"), DatedCell(day(15), 2, "A")}
    assert shown(after, "A", 15, 15) == "y:Y w:W"
    assert "Other weeks change too: Tue 6/22" in said(year, plan)


def test_the_fourth_week_is_out_of_reach_and_the_hour_is_owed_and_paid_back():
    tiny = school(*(lesson("A", x, 1, x.upper()) for x in "wxy"), days=1, periods=3)
    year = tiny_year(tiny, {"A": "w x y"}, absent("X", day(0), days=21), weeks=4)
    after, plan = planned(year)
    assert shown(after, "A") == "w:W w:W y:Y"
    assert hours_owed(after) == {("A", "x"): 1}
    assert "A: x 1" in said(year, plan)
    year = tiny_year(tiny, {"A": "w x y"}, absent("Y", day(21)), weeks=4)
    assert shown(planned(year, day(21))[0], "A", 21, 21) == "w:W x:X w:W"
    after, plan = planned(year.with_log(plan.log), day(21))
    assert shown(after, "A", 21, 21) == "w:W x:X x:X"
    assert hours_owed(after) == {("A", "y"): 1}


def test_no_hour_is_owed_for_a_past_day_on_which_the_class_was_closed_after_all():
    tiny = school(*(lesson("A", x, 1, x.upper()) for x in "wxy"), days=1, periods=3)
    away = absent("X", day(0), days=70)
    log = planned(tiny_year(tiny, {"A": "w x y"}, away, weeks=6))[1].log
    year = tiny_year(tiny, {"A": "w x y"}, away, closed(day(0), "A"), weeks=6, log=log)
    _, plan = planned(year, day(35), day(35))
    assert plan.log.changes.keys() >= log.changes.keys()
    assert "A: x 1" in said(year, plan, day(35))


def test_cover_comes_after_the_classs_own_teachers_and_self_study_last():
    def week(**covers):
        details = [Teacher(name, cover=Cover.NEVER) if never else Teacher(name) for name, never in covers.items()]
        tiny = school(
            lesson("A", "w", 1, "W"),
            lesson("A", "x", 1, "X"),
            lesson("B", "y", 2, "Y"),
            days=1,
            periods=2,
            details=details,
        )
        after, plan = planned(tiny_year(tiny, {"A": "w x", "B": "y y"}, absent("W", day(0)), weeks=1))
        [recorded] = plan.log.changes.values()
        return shown(after, "A"), recorded.change, recorded.looks_in

    assert week(Spare=False) == ("x:X x:X", Change.EXCHANGED, ())
    assert week(Spare=False, X=True) == ("w:Spare x:X", Change.COVER, ())
    assert week(Spare=True, X=True) == ("w: x:X", Change.SELF_STUDY, ("Y",))


def test_with_cover_first_only_what_nobody_can_cover_is_swapped():
    never = [Teacher(name, cover=Cover.NEVER) for name in "XYZ"]
    dated = absent("W", day(0)), absent("Y", day(0))
    tiny = one_class(details=[*never, Teacher("Spare")])
    assert shown(planned(tiny_year(tiny, GRID, *dated, cover_first=True))[0], "A") == "w:Spare x:X | y:Y z:Z"
    year = tiny_year(tiny, GRID, *dated, absent("Spare", day(0), 1), cover_first=True)
    assert shown(planned(year)[0], "A") == "z:Z x:X | y:Y w:W"


def test_a_joint_lesson_moves_in_all_its_classes():
    tiny = school(lesson("A+B", "w", 1, "W"), lesson("A", "x", 1, "X"), lesson("B", "y", 1, "Y"), days=1, periods=2)
    after, _ = planned(tiny_year(tiny, {"A": "w x", "B": "w y"}, absent("W", day(0), 1)))
    assert (shown(after, "A"), shown(after, "B")) == ("x:X w:W", "y:Y w:W")


def test_halves_move_together_and_only_the_missing_half_is_covered():
    tiny = school(halves("A", "vw", "V", "W"), lesson("A", "x", 1, "X"), days=1, periods=2)
    assert shown(planned(tiny_year(tiny, {"A": "vw x"}, absent("W", day(0), 1)))[0], "A") == "x:X v:V/w:W"
    assert shown(planned(tiny_year(tiny, {"A": "vw x"}, absent("W", day(0)), weeks=1))[0], "A") in (
        "v:V/w:V x:X",
        "v:V/w:X x:X",
    )


def test_a_double_waits_a_week_rather_than_split_and_a_split_is_told():
    tiny = school(lesson("A", "w", (2,), "W"), lesson("A", "x", 4, "X"), days=3, periods=2)
    dated = absent("W", day(0)), absent("W", day(1), 1), absent("W", day(2), 2)
    after, _ = planned(tiny_year(tiny, {"A": "w w | x x | x x"}, *dated))
    assert shown(after, "A", 0, 8) == "x:X x:X | x:X x:X | x:X x:X | w:W w:W | w:W w:W"
    after, _ = planned(tiny_year(tiny, {"A": "w w | x x | x x"}, *dated, weeks=1))
    assert shown(after, "A") == "x:X x:X | x:X w:W | w:W x:X"
    assert warnings(after) == ["For this week only: w of A comes in blocks of 2 periods, but is split: Tue2, Wed1."]


def test_swimming_stays_where_it_is():
    tiny = school(lesson("A", "pool", 1, "W"), lesson("A", "x", 1, "X"), days=1, periods=2)
    dry = replace(tiny, subjects={"x": tiny.subjects["x"]}, lessons=tiny.lessons[1:])
    pattern = WeeklyPattern(dry, pattern_of(tiny, grid(tiny, A="pool x")).taught)
    assert shown(planned(year_of(pattern, absent("W", day(0), 1), absent("X", day(0), 1)))[0], "A") == "pool: x:X"
    assert shown(planned(year_of(pattern, absent("X", day(0), 2)))[0], "A") == "pool:W x:W"


def test_a_room_is_chosen_again_and_never_overfilled():
    def rooms(choice):
        own = [lesson("A", "w", 1, "W", choice=choice), lesson("A", "x", 1, "X")]
        tiny = school(
            *own, lesson("B", "y", 1, "Y"), lesson("B", "z", 1, "Z", "R"), days=1, periods=2, details=[Room("S")]
        )
        tiny = replace(tiny, teachers=tiny.teachers | {"Z": Teacher("Z", unavailable=slots("月1"))})
        after, _ = planned(tiny_year(tiny, {"A": "w x", "B": "y z"}, absent("W", day(0), 1), weeks=1))
        return [after.periods(day(0))[DatedCell(day(0), period, "A")].contents[0][::3] for period in (1, 2)]

    assert rooms("R S") == [("x", ()), ("w", ("S",))]
    assert rooms("R") == [("x", ()), ("x", ())]


def test_a_daily_limit_bends_only_to_save_a_lesson_and_is_told():
    own = [lesson("A", "w", 2, "W"), *(lesson("A", x, 1, x.upper()) for x in "uvxy")]
    tiny, columns = school(*own, days=3, periods=2, limit=1), {"A": "w u | w v | x y"}
    after, _ = planned(tiny_year(tiny, columns, absent("W", day(0))))
    assert shown(after, "A").split(" | ")[1] == "w:W v:V"
    assert not warnings(after)
    after, _ = planned(tiny_year(tiny, columns, absent("W", day(0)), absent("W", day(2))))
    assert shown(after, "A") == "v:V u:U | w:W w:W | x:X y:Y"
    [warning] = warnings(after)
    assert "Tue" in warning


def test_a_limit_that_is_bent_already_is_not_bent_further():
    own = [lesson("A", "w", 3, "W"), *(lesson("A", x, 1, x.upper()) for x in "stuvxy")]
    tiny, columns = school(*own, days=3, periods=3, limit=1), {"A": "w s t | w u v | w x y"}
    first, _ = planned(tiny_year(tiny, columns, absent("W", day(0)), weeks=1))
    [busiest] = [n for n in (1, 2) if shown(first, "A", n, n).count("w:W") == 2]
    away = absent("W", day(0)), absent("W", day(3 - busiest))
    after, _ = planned(tiny_year(tiny, columns, *away, weeks=1, log=first.log))
    assert shown(after, "A", busiest, busiest).count("w:W") == 2


@pytest.mark.parametrize(
    "must",
    [
        rule("only_at", "月1 月2 火2", subjects="w"),
        rule("not_at", "月1", subjects="y"),
        rule("at_once", number=1, subjects="w v"),
        rule("never_together", subjects="w v"),
        rule("teacher_at_most", "火1", number=0, per="week", teachers="W"),
        rule("team_at_most", number=1, per="at_once", teachers="W V"),
        rule("comes_before", subjects="y", partners="z"),
    ],
    ids=lambda must: must.kind,
)
def test_a_must_is_kept_where_it_would_cost_no_lesson(must):
    """Each bars one of the two swaps."""
    lessons = lesson("B", "v", 1, "V"), lesson("B", "u", 3, "U")
    tiny = one_class(*lessons, rules=[must], details=[Teacher("V", unavailable=slots("月1 月2 火2"))])
    after, _ = planned(tiny_year(tiny, GRID | {"B": "u u | v u"}, absent("W", day(0))))
    assert shown(after, "A") == ("y:Y x:X | w:W z:Z" if must.kind == "comes_before" else "z:Z x:X | y:Y w:W")
    assert not warnings(after)


def test_a_teachers_run_grows_to_save_a_lesson_and_their_daily_limit_does_not():
    def week(must):
        tiny = school(
            lesson("A", "w", 2, "W"), lesson("A", "x", 1, "X"), lesson("A", "y", 1, "Y"), periods=2, rules=[must]
        )
        after, _ = planned(tiny_year(tiny, {"A": "w x | w y"}, absent("W", day(0)), weeks=1))
        return shown(after, "A").split(" | ")[1], len(warnings(after))

    assert week(rule("teacher_max_in_row", number=1, teachers="W")) == ("w:W w:W", 1)
    assert week(rule("teacher_max_daily", number=1, teachers="W")) == ("w:W y:Y", 0)


def test_another_teacher_does_not_take_the_period_against_a_must():
    away = absent("W", day(0), days=2)
    tiny = one_class(rules=[rule("not_at", "月1", subjects="y")])
    assert shown(planned(tiny_year(tiny, GRID, away, weeks=1))[0], "A") == "z:Z x:X | y:Y z:Z"
    tiny = one_class(rules=[rule("not_at", "月2", subjects="x")])  # which the timetable misses already
    assert shown(planned(tiny_year(tiny, GRID, away, weeks=1))[0], "A") == "y:Y x:X | y:Y z:Z"


def test_a_firm_must_costs_the_lesson():
    tiny = one_class(rules=[rule("only_at", "月1", subjects="w"), rule("not_at", "月1", subjects="x y")])
    after, _ = planned(tiny_year(tiny, GRID, absent("W", day(0))))
    assert shown(after, "A") == "z:Z x:X | y:Y z:Z"
    assert not warnings(after)


@pytest.mark.parametrize(("marked", "week"), [("火1", "z:Z x:X | y:Y w:W"), ("火2", "y:Y x:X | w:W z:Z")])
def test_a_reluctant_time_is_avoided(marked, week):
    tiny = one_class(details=[Teacher("W", reluctant=slots(marked))])
    assert shown(planned(tiny_year(tiny, GRID, absent("W", day(0))))[0], "A") == week


def test_a_lesson_that_an_event_displaces_takes_an_empty_period_until_the_event_goes():
    tiny, columns = school(*(lesson("A", x, 1, x.upper()) for x in "wxy"), days=2, periods=2), {"A": "w x | y ."}
    after, plan = planned(tiny_year(tiny, columns, event(day(0), 1)))
    assert shown(after, "A") == "行事: x:X | y:Y w:W"
    assert planned(after)[1].log == plan.log
    assert not planned(tiny_year(tiny, columns, log=plan.log))[1].log.changes
    assert not planned(tiny_year(tiny, columns, event(day(0), 1, toward="w")))[1].log.changes


def test_a_teacher_at_an_event_leaves_a_lesson_and_an_absent_one_is_replaced_at_it():
    tiny = one_class(lesson("B", "v", 4, "V"), details=[Teacher("Y", unavailable=slots("月1 月2"))])
    columns, outing = GRID | {"B": "v v | v v"}, event(day(0), classes="B", teachers="W")
    assert shown(planned(tiny_year(tiny, columns, outing))[0], "A") == "z:Z x:X | y:Y w:W"
    after, _ = planned(tiny_year(tiny, columns, event(day(0), classes="B", teachers="Z"), absent("Z", day(0))))
    assert shown(after, "B") == "行事:V 行事:V | v:V v:V"


def test_a_borrowed_period_that_meets_a_cross_or_a_clash_is_mended():
    tiny = one_class(details=[Teacher("Y", unavailable=slots("月1 月2"))])
    year = tiny_year(tiny, GRID, borrowed(day(0), 1, "火1"))
    assert [x.line.tone for x in check_week(year, MONDAY)] == [Tone.MUST]
    assert shown(planned(year)[0], "A") == "z:Z x:X | y:Y y:Y"
    tiny = one_class(lesson("B", "y", 1, "Y"), lesson("B", "v", 3, "V"))
    after, plan = planned(tiny_year(tiny, GRID | {"B": "y v | v v"}, borrowed(day(0), 1, "火1", "A")))
    assert len(plan.log.changes) == 2
    assert not warnings(after)


def test_with_no_time_left_every_lesson_still_has_a_teacher():
    year = tiny_year(one_class(), GRID, absent("W", day(0)))
    plan = plan_week(year, MONDAY, MONDAY, Effort(time_limit=0))
    assert shown(year.with_log(plan.log), "A") == "y:Y x:X | y:Y z:Z"
    assert "Time ran out" in said(year, plan)
