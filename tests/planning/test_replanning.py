"""Planning a week that has changes already."""

import random
from collections import Counter
from dataclasses import replace
from datetime import timedelta

import pytest

from nanzan_tt.checker.dated import check_week
from nanzan_tt.formats import dated_export
from nanzan_tt.school import Cover, Teacher, Tone
from nanzan_tt.school.adopted import Adoption
from nanzan_tt.school.calendar import monday_of
from nanzan_tt.school.changes import Away, Change, Log
from nanzan_tt.school.dated_year import DatedYear
from nanzan_tt.solver.dated import moving
from tests.planning import oracle
from tests.planning.years import MONDAY, absent, borrowed, closed, day, event, planned, said, shown, tiny_year, typed
from tests.tiny import halves, lesson, school, slots

TINY = school(*(lesson("A", x, 1, x.upper()) for x in "uvwxyz"), days=3, periods=2)
GRID = {"A": "u v | w x | y z"}
U_AWAY = absent("U", day(0))
SWAPPED = "w:W v:V | u:U x:X | y:Y z:Z"


def swapped(*dated, **options):
    """The year with these dated rows, and the log of a swap that was made for U's absence."""
    first = tiny_year(TINY, GRID, U_AWAY, absent("X", day(0), 1), **options)
    after, plan = planned(first)
    assert shown(after, "A") == SWAPPED
    return tiny_year(TINY, GRID, *dated, log=plan.log, **options)


def test_what_was_announced_stays_and_is_the_same_entry():
    year = swapped(U_AWAY, absent("V", day(0)))
    after, plan = planned(year)
    assert shown(after, "A") == "w:W x:X | u:U v:V | y:Y z:Z"
    assert all(plan.log.changes[cell] is recorded for cell, recorded in year.log.changes.items())
    assert planned(after)[1].log == after.log


def test_an_announced_move_that_meets_a_new_absence_moves_on_and_says_so():
    year = swapped(U_AWAY, absent("U", day(1)), absent("Z", day(1)))
    after, plan = planned(year, today=day(1))
    assert shown(after, "A") == "w:W v:V | y:Y x:X | u:U z:Z"
    assert "A Tue 6/8 period 1: u (U) → y (Y)" in said(year, plan)


def test_neither_the_past_nor_a_typed_cell_is_touched():
    year = tiny_year(TINY, GRID, U_AWAY, absent("W", day(1)), weeks=1)
    year = typed(typed(year, day(2), 1, "A", "y:Y"), day(1), 2, "A", "x:W")
    after, _ = planned(year, today=day(1))
    assert shown(after, "A") == "u:U v:V | z:Z x:W | y:Y w:W"
    assert [x.cells[0].slot for x in check_week(after, MONDAY) if x.line.tone is Tone.MUST] == [
        (day(0), 1),
        (day(1), 2),
    ]


def test_a_withdrawn_absence_keeps_its_changes_until_they_are_taken_back():
    year = swapped()
    after, plan = planned(year)
    assert (shown(after, "A"), plan.withdrawn) == (SWAPPED, [Away("U", day(0))])
    _, plan = planned(year, take_back=True)
    assert (plan.log, plan.withdrawn) == (Log(), [])


def test_a_swap_that_lies_wholly_in_a_later_week_is_taken_back_with_its_absence():
    later = planned(tiny_year(TINY, GRID, absent("U", day(7))), day(7))[1].log
    log = Log({cell: replace(x, cause=Away("U", day(0))) for cell, x in later.changes.items()})
    assert len(log.changes) == 2
    assert planned(tiny_year(TINY, GRID, U_AWAY, log=log))[1].withdrawn == []
    assert planned(tiny_year(TINY, GRID, log=log), take_back=True)[1].log == Log()


def test_an_absence_that_has_become_shorter_is_withdrawn_in_part():
    assert planned(swapped(absent("U", day(0), 1)))[1].withdrawn == []
    assert planned(swapped(absent("U", day(0), 2)))[1].withdrawn == [Away("U", day(0))]


def test_a_swap_that_is_half_taught_is_not_taken_back():
    after, plan = planned(swapped(), today=day(1), take_back=True)
    assert (shown(after, "A"), plan.withdrawn) == (SWAPPED, [])


def test_a_cover_who_is_absent_too_is_replaced():
    tiny = school(lesson("A", "u", 2, "U"), days=1, periods=2, details=[Teacher("S"), Teacher("T")])
    after, plan = planned(tiny_year(tiny, {"A": "u u"}, absent("U", day(0), 1)))
    assert shown(after, "A") == "u:S u:U"
    after, _ = planned(tiny_year(tiny, {"A": "u u"}, absent("U", day(0), 1), absent("S", day(0)), log=plan.log))
    assert shown(after, "A") == "u:T u:U"


def test_self_study_that_is_taken_back_is_named():
    tiny = school(lesson("A", "u", 2, "U"), days=1, periods=2)
    log = planned(tiny_year(tiny, {"A": "u u"}, absent("U", day(0), 1)))[1].log
    year = tiny_year(tiny, {"A": "u u"}, log=log)
    assert "u (self-study)" in said(year, planned(year, take_back=True)[1])


def test_half_a_swap_that_lapses_takes_the_other_with_it():
    assert shown(planned(swapped(U_AWAY, event(day(0), 1)))[0], "A") == "行事: v:V | w:W x:X | y:Y z:Z"
    after, _ = planned(swapped(U_AWAY, event(day(1), 1)))
    assert shown(after, "A") == "x:X v:V | 行事: u:U | y:Y z:Z"


@pytest.mark.parametrize("today", [1, 2])
def test_if_the_other_half_is_past_the_lesson_takes_its_partners_next_period(today):
    after, plan = planned(swapped(U_AWAY, closed(day(1))), today=day(today))
    assert shown(after, "A", 0, 8) == "w:W v:V | y:Y z:Z | u:U v:V | u:U x:X"
    assert planned(after, today=day(today))[1].log == plan.log


def test_a_lesson_whose_swap_lapsed_for_good_is_told():
    year = swapped(U_AWAY, closed(day(1)), weeks=1)
    assert "u (U) of A Mon 6/7 period 1 has lost" in said(year, planned(year, today=day(1))[1])


def test_a_lesson_does_not_move_into_a_timetable_that_has_other_teachers_for_it():
    def week(teacher):
        year = tiny_year(TINY, GRID, absent("U", day(0), days=3))
        later = replace(TINY, lessons=(lesson("A", "u", 1, teacher), *TINY.lessons[1:]))
        adoptions = [*year.adoptions, Adoption(day(7), tiny_year(later, GRID).adoptions[0].pattern)]
        return {x.change for x in planned(DatedYear(TINY, year.calendar, adoptions, Log()))[1].log.changes.values()}

    assert week("U") == {Change.MOVED}
    assert week("V") == {Change.EXCHANGED}


def busy_school():
    own = [lesson("A+B", "j", 1, "J K", "R"), lesson("A", "d", (2,), "D", choice="R S"), halves("B", "hi", "H", "I")]
    own += [lesson("A", "x", 3, "X"), lesson("A", "y", 2, "Y"), lesson("B", "x", 3, "X"), lesson("B", "y", 3, "Y", "S")]
    staff = [Teacher("Spare", daily_limit=2), Teacher("K", cover=Cover.NEVER, unavailable=slots("火1 火2 火3"))]
    tiny = school(*own, lesson("B", "z", 1, "H"), days=3, periods=3, details=staff, morning_periods=2)
    classes = {name: replace(tiny.classes[name], homeroom=teacher) for name, teacher in zip("AB", "XY", strict=True)}
    return replace(tiny, classes=classes), {"A": "j x y | d d x | x y .", "B": "j y x | x hi y | y x z"}


def some_row(chance, tiny, on):
    period, teacher = chance.randint(1, 3), chance.choice(list(tiny.teachers))
    classes = chance.choice(["", "A", "B"])
    rows = [absent(teacher, on)] * 3 + [absent(teacher, on, period)] * 2 + [closed(on, classes)]
    rows += [event(on, period, classes=classes), event(on, classes="A", teachers=teacher)]
    return chance.choice([*rows, borrowed(on, period, f"{chance.choice('月火水')}{chance.randint(1, 3)}", classes)])


def _short_of_hours(year):
    """Against the calendar alone, leaving out the hours that are noted as owed."""
    years = year.with_log(Log()), year
    rows = (oracle.read(dated_export.write(x, MONDAY, day(20))) for x in years)
    due, held = (Counter((row["class"], row["subject"]) for row in own) for own in rows)
    for cell in filter(year.in_force, year.log.changes):
        if year.log.changes[cell].change is Change.EXCHANGED:
            held.update((cell.class_name, subject) for subject in year.log.changes[cell].replaces.subjects)
    return due - held


@pytest.mark.slow
@pytest.mark.parametrize("seed", [*range(7), 25])
def test_rows_that_come_and_go_always_leave_a_week_that_can_be_taught(seed, monkeypatch):
    monkeypatch.setattr(moving, "_ALL_MOVES_UP_TO", 2500 * (seed % 4 == 0))
    (tiny, columns), chance, dated, log = busy_school(), random.Random(seed), [], Log()
    lacking = set()
    for today in sorted(day(chance.choice([0, 0, 1, 2, 7, 7, 8, 9])) for _ in range(8)):
        monday = monday_of(today)
        dated = [row for row in dated if row.first < today or chance.random() < 0.8]
        days = [day(offset) for offset in (0, 1, 2, 7, 8, 9, 14) if day(offset) >= today][:4]
        dated += [some_row(chance, tiny, chance.choice(days)) for _ in range(2)]
        year = tiny_year(tiny, columns, *dated, log=log, cover_first=seed % 3 == 1)
        after, plan = planned(year, monday, today, take_back=chance.random() < 0.5)
        log = plan.log
        lacking.update((cell, x.subject) for cell, contents in plan.lacking for x in contents)
        assert _short_of_hours(after) <= Counter((cell.class_name, subject) for cell, subject in lacking)
        said(year, plan, monday)
        rows = oracle.read(dated_export.write(after, today, monday + timedelta(6)))
        assert not oracle.faults(rows, tiny, year.calendar.absences)
        assert not [x for x in check_week(after, monday) if x.line.tone is Tone.MUST and x.cells[0].day >= today]
        assert len({dated_export.write(x, MONDAY, today - timedelta(1)) for x in (year, after)}) == 1
        assert planned(after, monday, today)[1].log == log
