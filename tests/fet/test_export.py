"""What an exported file holds, and what it lists as lost."""

from dataclasses import replace
from xml.etree.ElementTree import fromstring

import pytest

from nanzan_tt.checker import check
from nanzan_tt.formats import fet
from nanzan_tt.school import Room
from tests.fet.files import Imported, activity, warnings_in
from tests.tiny import grid, halves, lesson, rule, school


class Exported:
    def __init__(self, tiny, **columns):
        self.data, lines = fet.write(tiny, grid(tiny, **columns))
        self.root = fromstring(self.data)
        self.lost = warnings_in(lines)
        self.starts = self.by_id("ConstraintActivityPreferredStartingTime", "Preferred_Day", "Preferred_Hour")
        self.rooms = self.by_id("ConstraintActivityPreferredRoom", "Room")

    def by_id(self, tag, *fields):
        return {
            int(x.findtext("Activity_Id") or x.findtext("Id")): " ".join(x.findtext(field) for field in fields)
            for x in self.root.iter(tag)
        }


def test_imported_ids_and_names_are_kept(load):
    tiny = load([activity(7), activity(8, duration=2), activity(9)]).school
    file = Exported(tiny, A=". x | x x | . . . x")
    assert (file.starts, file.lost) == ({7: "d1 h2", 8: "d2 h1", 9: "d3 h4"}, {})


@pytest.mark.parametrize(("blocks", "ids"), [((1,), [7, 20, 21]), ((1, 1, 1), [7, 8, 20, 21, 22])])
def test_edited_hours_and_new_lessons_get_new_ids(blocks, ids):
    tiny = school(lesson("A", "x", blocks, activity_ids=(7, 8)), lesson("A", "y", activity_ids=(20,)), lesson("A", "z"))
    assert list(Exported(tiny).by_id("Activity", "Subject")) == ids


def test_days_and_periods_added_after_an_import_get_names_of_their_own():
    file = Exported(school(lesson("A", "x"), day_names=("Mo",), period_names=("2", "3")))
    assert [x.text for x in file.root.iterfind("Days_List/Day/Name")] == ["Mo", "火"]
    assert [x.text for x in file.root.iterfind("Hours_List/Hour/Name")] == ["2", "3", "3 (2)", "4"]


def test_unplaced_lessons_are_unlocked_and_listed():
    file = Exported(school(lesson("A", "x", (2, 1), rooms="R")), A=". . x x")
    assert (file.starts, file.rooms) == ({1: "月 3"}, {1: "R"})
    assert list(file.lost) == ["unplaced"]


def test_rooms_are_chosen_shared_and_cut_to_one():
    held = [lesson("A", "x", rooms="R"), lesson("B", "x", rooms="R Q"), lesson("C", "x", choice="R S")]
    file = Exported(school(*held, details=[Room("R", 2)]), A="x", B="x", C="x")
    assert file.rooms == {1: "R", 2: "R (2)", 3: "S"}
    assert file.lost == {"several_rooms": ["x (1)"], "shared_rooms": ["R (2)"]}


def test_half_periods_keep_the_teacher_who_comes_first():
    file = Exported(school(halves("A", "pq", "T", "U"), halves("B", "pq", "T", "U")), A="pq", B="qp")
    assert file.by_id("Activity", "Teacher") == {1: "T", 2: "U"}
    assert file.lost == {"split_lessons": ["pq (2)"]}


def test_rules_that_fet_lacks_and_a_broken_timetable_are_listed():
    rules = [rule("align_days"), rule("teacher_max_gaps", weight=2), rule("not_at", "月1")]
    file = Exported(school(lesson("A", "x", 4, "T"), rules=rules, limit=3), A="x x | x x")
    assert {reason: len(items) for reason, items in file.lost.items()} == {"broken": 0, "subject_limits": 1, "rules": 2}


@pytest.mark.parametrize(
    ("row", "column"),
    [
        (rule("only_at", "月1 火1", subjects="x"), "x x"),
        (rule("not_at", "月2", weight=3), "x x"),
        (rule("starts_at", "月1 火1", subjects="x"), "x x"),
        (rule("ends_day", subjects="x"), "x y | x"),
        (rule("different_days", subjects="x", partners="y"), "x y | x"),
        (rule("days_between", number=2), "x | x"),
        (rule("meetings_a_day", number=1), "x x"),
        (rule("adjacent_in_day"), "x y x"),
        (rule("teacher_max_in_row", number=2, weight=4), "x x y"),
        (rule("teacher_max_days", number=1), "x | x"),
        (rule("teacher_min_daily", number=2), "x y | x"),
        (rule("teacher_max_gaps"), "x . x y"),
        (rule("class_max_daily", number=2), "x x y"),
        (rule("class_early_start"), ". x x y"),
    ],
    ids=lambda value: getattr(value, "kind", ""),
)
def test_a_rule_survives_export_and_import(tmp_path, row, column):
    tiny = school(lesson("A", "x", 2, "T"), lesson("A", "y", 1, "T"), days=3, rules=[row])
    bare = Imported(tmp_path, Exported(replace(tiny, rules=())).data.decode()).school
    again = Imported(tmp_path, Exported(tiny).data.decode()).school
    assert check(bare, grid(bare, A=column)).findings == []
    assert row.weight in {finding.weight for finding in check(again, grid(again, A=column)).findings}
