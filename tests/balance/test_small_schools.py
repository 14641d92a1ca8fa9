"""One behaviour at a time, in schools of two days a week."""

from collections import Counter
from dataclasses import replace

from nanzan_tt.actions.dated.balance_lines import balance_lines
from nanzan_tt.messages import LANGUAGES
from nanzan_tt.school import Room, SchoolClass, Subject, Teacher
from nanzan_tt.school.adopted import Adoption
from nanzan_tt.school.calendar import monday_of
from nanzan_tt.school.changes import Change, Log, OnDate
from nanzan_tt.school.dated_year import DatedYear
from nanzan_tt.school.entities import Pupil, StandIn
from nanzan_tt.school.owed import hours_owed
from nanzan_tt.solver.balance import balancing
from nanzan_tt.solver.balance.causes import shortfalls
from nanzan_tt.solver.balance.early_finish import droppable
from nanzan_tt.solver.balance.remainder import Remainder
from nanzan_tt.solver.balance.week_musts import Judgement
from tests.balance.years import balanced
from tests.planning.years import MONDAY, absent, closed, day, event, planned, said, shown, tiny_year, typed
from tests.tiny import alternating, halves, lesson, rule, school, slots


def one_class(*dated, weeks=3, away="", cover_first=True, **more):
    """x three times a week and y once."""
    details = [Teacher("U", unavailable=slots(away)), Teacher("V")]
    tiny = school(lesson("A", "x", 3, "T"), lesson("A", "y", 1, "U"), periods=2, details=details, **more)
    return tiny_year(tiny, {"A": "x x | x y"}, *dated, weeks=weeks, cover_first=cover_first)


def of_a(**targets):
    return {"A": targets}


def told(year, found):
    lines = balance_lines(year, found, list(shortfalls(found.remainder())), MONDAY)
    messages = [message for line in lines for message in (line.message, *line.details)]
    assert all(x.render(language) for x in messages for language in LANGUAGES)
    return "\n".join(x.render("en") for x in messages)


def weeks_of(found, name="A"):
    return sorted((cell.day - MONDAY).days // 7 for cell in found.changes if cell.class_name == name)


def test_the_changes_are_as_many_as_the_hours_short_and_lie_evenly():
    year = one_class(weeks=6)
    found = balanced(year, of_a(x=12, y=9))
    assert (weeks_of(found), found.is_most, found.is_fewest) == ([1, 3, 5], True, True)
    assert "No fewer reach" in told(year, found)
    assert "A has y 3 in place of x 3" in told(year, found)


def test_a_third_of_a_period_short_takes_one_and_a_fraction_to_spare_gives_none():
    assert len(balanced(one_class(), of_a(x=8, y=3.33)).changes) == 1
    found = balanced(one_class(), of_a(x=8.5, y=4))
    assert (found.changes, found.is_most) == ({}, True)


def test_a_giver_stops_at_its_target_and_the_report_says_how_much_is_missing():
    year = one_class()
    found = balanced(year, of_a(x=8, y=6))
    assert (len(found.changes), found.is_most) == (1, True)
    assert "A is 2 short of y. No subject has a surplus left" in told(year, found)


def test_a_subject_without_a_target_does_not_give_and_one_without_a_lesson_is_reported():
    assert not balanced(one_class(), of_a(y=4)).changes
    year = one_class()
    assert "no lesson that counts" in told(year, balanced(year, of_a(x=0, 学校行事=4)))
    assert "No period is left" in told(year, balanced(year, of_a(x=0, y=4), today=day(30)))


def test_the_past_announced_weeks_typed_cells_and_events_stay():
    year = typed(one_class(event(day(15), 1), weeks=3), day(14), 1, "A", "x:T")
    found = balanced(year, of_a(x=0, y=12), today=day(1), planned=[day(9)])
    assert shown(found.year, "A", 0, 20) == "x:T x:T | y:U y:U | x:T x:T | x:T y:U | x:T y:U | 行事: y:U"
    assert f"left alone: those of {OnDate(day(7)).render('en')}" in told(year, found)


def test_crosses_absences_and_musts_on_times_are_named_as_the_reason():
    year = one_class(absent("U", day(1), 1), weeks=1, away="月1", rules=[rule("not_at", "月2", subjects="y")])
    found = balanced(year, of_a(x=0, y=2))
    assert (found.changes, found.is_most) == ({}, True)
    assert all(x in told(year, found) for x in ("U has a ×: 1", "U is absent: 1", "forbids it: 1"))


def test_the_classes_of_a_grade_share_a_scarce_room():
    lessons = [
        lesson(name, x, count, name + x, room) for name in "AB" for x, count, room in (("x", 3, ""), ("y", 1, "R"))
    ]
    tiny = school(*lessons, periods=2, details=[Room("R", unavailable=slots("月1"))])
    year = tiny_year(tiny, {"A": "x x | x y", "B": "x x | y x"}, weeks=4)
    found = balanced(year, {name: {"x": 0, "y": 8} for name in "AB"})
    assert Counter(cell.class_name for cell in found.changes) == {"A": 2, "B": 2}
    assert not found.is_most  # it is, but only the room's other class shows it
    assert "R is taken" in told(year, found)


def test_another_of_its_rooms_and_a_stand_in_will_do():
    lessons = lesson("A", "x", 1, "T"), lesson("A", "y", 1, "U", choice="R S")
    tiny = school(*lessons, periods=1, details=[Room("R", unavailable=slots("月1")), Teacher("V")])
    tiny = replace(tiny, stand_ins=(StandIn("U", slots("月1"), "V"),))
    (made,) = balanced(tiny_year(tiny, {"A": "x | y"}, weeks=1), of_a(x=0, y=2)).changes.values()
    assert (made.contents[0].teachers, made.contents[0].rooms) == (("V",), ("S",))


def test_a_daily_limit_bends_by_one_and_only_where_it_must():
    tiny = school(lesson("A", "x", 5, "T"), lesson("A", "y", 1, "U"), periods=3, details=[Subject("y")])
    year = tiny_year(tiny, {"A": "x x x | x x y"}, weeks=1)
    assert not balanced(year, of_a(x=0, y=2)).bent
    found = balanced(year, of_a(x=0, y=6))
    assert (len(found.changes), len(found.bent)) == (3, 2)
    assert "missed by one" in told(year, found) and "The subject's daily limit" in told(year, found)


def test_a_teachers_daily_limit_never_bends():
    year = one_class(weeks=1, rules=[rule("teacher_max_daily", number=1, teachers="U")])
    assert shown(balanced(year, of_a(x=0, y=4)).year, "A").count("y") == 2


def test_a_week_that_the_last_check_refuses_is_not_written(monkeypatch):
    monkeypatch.setattr(Remainder, "judge", lambda *_: Judgement())
    year = one_class(weeks=1, rules=[rule("teacher_max_daily", number=1, teachers="U")])
    found = balanced(year, of_a(x=0, y=4))
    assert (found.changes, found.is_most) == ({}, False)


def test_a_joint_lesson_comes_and_goes_whole():
    lessons = [lesson("A+B", "j", 1, "J"), *(lesson(name, "x", 1, name) for name in "AB")]
    year = tiny_year(school(*lessons, periods=1), {"A": "j | x", "B": "j | x"}, weeks=1)
    found = balanced(year, {"A": {"j": 2, "x": 0}, "B": {"j": 1, "x": 0}})
    assert ([shown(found.year, name) for name in "AB"], found.is_fewest) == (["j:J | j:J"] * 2, False)
    found = balanced(year, {"A": {"j": 0, "x": 2}, "B": {"j": 0, "x": 1}})
    assert [shown(found.year, name) for name in "AB"] == ["x:A | x:A", "x:B | x:B"]
    found = balanced(year, {"A": {"j": 0, "x": 2}, "B": {"j": 1, "x": 1}})
    assert not found.changes
    assert "Another class of the joint lesson" in told(year, found)


def test_two_classes_change_at_once_where_each_has_the_others_teacher(monkeypatch):
    monkeypatch.setattr(balancing, "rework", lambda *_: None)
    lessons = lesson("A", "x", 1, "U"), lesson("A", "y", 1, "T"), lesson("B", "x", 1, "T"), lesson("B", "y", 1, "U")
    year = tiny_year(school(*lessons, periods=1), {"A": "x | y", "B": "x | y"}, weeks=1)
    assert not balanced(year, {name: {"x": 0, "y": 2} for name in "AB"}).ledger.shortfall()


def test_a_subject_with_nothing_to_spare_passes_a_period_on_in_a_long_year():
    lessons = lesson("A", "x", 4, "T"), lesson("A", "y", 1, "U"), lesson("A", "z", 5, "V")
    tiny = school(*lessons, days=5, periods=2, details=[Teacher("U", unavailable=slots("月1 月2 火1 火2"))])
    year = tiny_year(tiny, {"A": "x x | x x | z z | z z | z y"}, weeks=13)
    hours = {x: -balanced(year, of_a(**{x: 0})).ledger.excess["A"][x] for x in "xyz"}
    found = balanced(year, of_a(x=0, y=2 - hours["y"], z=-hours["z"]))
    assert (found.ledger.shortfall(), len(found.changes), found.is_fewest) == (0, 4, False)


def test_a_part_of_an_alternating_or_half_period_lesson_takes_a_whole_period():
    tiny = school(lesson("A", "x", 2, "T"), alternating("A", "ab", "U", "V"), halves("A", "cd", "W", "X"), periods=2)
    year = tiny_year(tiny, {"A": "x ab | x cd"}, weeks=1)
    assert shown(balanced(year, of_a(x=0, b=1, d=1.5)).year, "A").count("x") == 0
    assert shown(balanced(year, of_a(c=0, d=1)).year, "A") == "x:T a:U | x:T d:X"
    found = balanced(year, of_a(x=1, c=1, d=1))
    assert (len(found.changes), found.ledger.shortfall()) == (1, 0)


def test_a_subject_of_doubles_gets_a_double():
    tiny = school(lesson("A", "x", 2, "T"), lesson("A", "y", (2,), "U"), periods=2)
    found = balanced(tiny_year(tiny, {"A": "x x | y y"}), of_a(x=0, y=8))
    assert len({cell.day for cell in found.changes}) == 1


def test_an_empty_period_is_filled_only_when_the_surplus_is_spent():
    year = tiny_year(school(lesson("A", "x", 2, "T"), lesson("A", "y", 1, "U"), periods=2), {"A": "x y | x ."}, weeks=1)
    assert "." in shown(balanced(year, of_a(x=1, y=2)).year, "A")
    assert shown(balanced(year, of_a(x=2, y=2)).year, "A") == "x:T y:U | x:T y:U"


def test_each_date_has_the_teacher_of_its_own_timetable():
    first = one_class(weeks=2)
    second = tiny_year(school(lesson("A", "x", 3, "T"), lesson("A", "y", 1, "V"), periods=2), {"A": "x x | x y"})
    adoptions = [*first.adoptions, Adoption(day(7), second.adoptions[0].pattern)]
    found = balanced(DatedYear(first.school, first.calendar, adoptions, first.log), of_a(x=0, y=4))
    assert [x.contents[0].teachers for _, x in sorted(found.changes.items())] == [("U",), ("V",)]


def test_an_owed_hour_is_paid_back_once_even_where_nothing_is_short():
    year = one_class(absent("U", day(1)), away="月1 月2 火1", cover_first=False, weeks=1)
    year = one_class(absent("U", day(1))).with_log(planned(year)[0].log)
    assert hours_owed(year) == {("A", "y"): 1}
    found = balanced(year, of_a(x=0, y=0))
    assert (weeks_of(found), hours_owed(found.year), found.is_fewest) == ([1], {}, True)
    assert "A gets back y 1" in told(year, found)
    assert balanced(found.year, of_a(x=0, y=0)).year.log == found.year.log
    assert len(balanced(year, of_a(x=0, y=3)).changes) == 1
    assert "A is still owed y 1" in told(year, balanced(year, of_a(x=10, y=0)))


def test_a_row_of_the_log_that_gives_a_meeting_a_subject_counts_for_nothing():
    meeting = SchoolClass("M", 0, slots("月1 月2 火1 火2"), is_staff_meeting=True)
    tiny = school(lesson("A", "x", 3, "T"), lesson("A", "y", 1, "U"), lesson("M", "m", 1, "V"), periods=2)
    year = tiny_year(replace(tiny, classes=tiny.classes | {"M": meeting}), {"A": "x x | x y", "M": "m . | . ."})
    ((cell, recorded),) = typed(year, day(0), 1, "M", "y:V").log.changes.items()
    for change in (Change.BALANCED, Change.EXCHANGED):
        log = Log({cell: replace(recorded, change=change)})
        assert [x.class_name for x in balanced(year.with_log(log), of_a(x=8, y=4)).changes] == ["A"]


def test_after_a_closure_only_what_must_is_revised_and_never_the_past():
    targets = of_a(x=11, y=9)
    first = balanced(one_class(weeks=6), targets)
    early, middle, late = sorted(first.changes)
    year = one_class(closed(middle.day, "A"), weeks=6).with_log(first.year.log)
    found = balanced(year, targets, today=monday_of(middle.day))
    assert not found.ledger.shortfall()
    assert {early, late} < set(found.year.log.changes) and middle not in found.year.log.changes
    assert "Earlier balanced periods that have changed" in told(year, found)


def test_a_change_is_withdrawn_once_its_giver_needs_the_period_or_its_teacher_is_away():
    first = balanced(one_class(), of_a(x=8, y=4))
    (cell,) = first.changes
    assert not balanced(first.year, of_a(x=9, y=4)).changes
    assert not balanced(first.year, of_a(x=8, y=3)).changes
    (other,) = balanced(one_class(absent("U", cell.day, cell.period)).with_log(first.year.log), of_a(x=8, y=4)).changes
    assert other != cell


def test_a_change_stays_once_a_typed_cell_has_the_teacher_that_it_freed():
    lessons = lesson("A", "x", 1, "T"), lesson("A", "y", 1, "U"), lesson("B", "z", 2, "V")
    year = tiny_year(school(*lessons, periods=1), {"A": "x | y", "B": "z | z"}, weeks=1)
    year = typed(balanced(year, of_a(x=0, y=2)).year, MONDAY, 1, "B", "z:T")
    assert shown(balanced(year, of_a(x=1, y=1)).year, "A") == "y:U | x:T"


def test_plan_covers_a_balanced_period_in_place_and_take_back_restores_it():
    first = balanced(one_class(weeks=1), of_a(x=0, y=2))
    (cell,) = first.changes
    for cover_first in (True, False):
        year = one_class(absent("U", cell.day, cell.period), weeks=1, cover_first=cover_first).with_log(first.year.log)
        after, _ = planned(year)
        assert (after.log.changes[cell].change, shown(after, "A").count("y:")) == (Change.COVER, 2)
        assert after.log.changes[cell].covering
        assert planned(after)[0].log == after.log
        for absences in ([], [absent("U", cell.day, 3 - cell.period)]):
            year = one_class(*absences, weeks=1, cover_first=cover_first).with_log(after.log)
            back, plan = planned(year, take_back=True)
            assert back.log == first.year.log
            assert "again with U" in said(year, plan)


def test_plan_leaves_a_later_weeks_balanced_period_and_tells_of_one_that_lapses():
    first = balanced(one_class(), of_a(x=0, y=4))
    (cell,) = first.changes
    assert planned(one_class(absent("U", cell.day)).with_log(first.year.log))[0].log == first.year.log
    year = one_class(event(cell.day)).with_log(first.year.log)
    after, plan = planned(year, monday_of(cell.day))
    assert not after.log.changes
    assert "Press Balance the hours again" in said(year, plan, monday_of(cell.day))


def test_an_early_finish_drops_only_the_ends_of_afternoons_and_only_a_surplus():
    tiny = school(lesson("A", "x", 5, "T"), lesson("A", "y", 1, "U"), periods=3, morning_periods=1)
    year = tiny_year(tiny, {"A": "x x x | x x y"}, weeks=2)
    listed = [droppable(balanced(year, of_a(x=target, y=2)).remainder()) for target in (0, 7)]
    assert [[((x.slot.day - MONDAY).days, x.slot.period) for x in own] for own in listed] == [
        [(0, 2), (0, 3), (7, 2), (7, 3)],
        [(0, 3), (7, 2), (7, 3)],
    ]


def test_a_pupil_is_not_sent_to_an_absent_teacher_who_has_another_pupil_then():
    lessons = lesson("A", "x", 1, "T"), lesson("A", "y", 1, "U"), lesson("B", "z", 2, "V")
    support = SchoolClass("S", 0, slots("月1 火1"), "W", is_support=True)
    pupils = Pupil("p", "S", "A", ("x",), ("W",)), Pupil("q", "S", "B", (), ("W",))
    tiny = replace(school(*lessons, periods=1, details=[support, Teacher("W")]), pupils=pupils)
    for absences, changes in (([], 1), ([absent("W", MONDAY)], 0)):
        year = tiny_year(tiny, {"A": "x | y", "B": "z | z"}, *absences, weeks=1)
        assert len(balanced(year, of_a(x=0, y=2)).changes) == changes
