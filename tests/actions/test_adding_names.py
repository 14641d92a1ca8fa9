"""Pasting the school's own staffing table, and adding its names."""

import pytest

from nanzan_tt.actions.context import Context, Options
from nanzan_tt.actions.running import run
from nanzan_tt.buttons import BUTTONS
from nanzan_tt.school import Outcome
from nanzan_tt.workbook.state.records import Memory
from nanzan_tt.workbook.template import build
from tests.actions.hands import edit
from tests.excel.fixtures import open_in_excel  # noqa: F401
from tests.workbook.books import Desk, keys, records

pytestmark = pytest.mark.slow

PLACEHOLDERS = ["1組担任", "2組担任", "音楽1"]
PASTED = {"A4": "学級", "B4": "担任", "C4": "音楽", "A5": "1年1組", "B5": "沢田", "C5": "西尾"}
PASTED |= {"A6": "1年2組", "B6": "石黒", "C6": "西尾・中条"}


@pytest.fixture(scope="module")
def new_school():
    given = records(
        classes=["1-1|1|1組担任|2|1", "1-2|1|2組担任|2|1"],
        teachers=[*PLACEHOLDERS, "ALT"],
        lessons=["1年|算数|2||担当", "1年|音楽|1||担当"],
    )
    return build(given | {"staffing": [{"classes": "1年", "音楽": "音楽1"}]}, "ja")


@pytest.fixture
def desk(new_school, tmp_path):
    desk = Desk(tmp_path / "book.xlsm", new_school)
    desk.save(memory=Memory(placeholders=PLACEHOLDERS))
    desk.type("担当表", **PASTED)
    return desk


def click(book, tag="add-names"):
    return run(BUTTONS[tag].action, Context(book, Options.of(BUTTONS[tag])))


def names(desk):
    return desk.column(1, "教員")[4:]


def test_one_paste_replaces_every_placeholder_and_is_undone_and_redone(desk):
    assert click(desk.path, "check").outcome is Outcome.UNREADABLE
    assert keys(click(desk.path)) == [f"staffing.add.{key}" for key in ("added", "homerooms", "removed")]
    added = ["沢田", "石黒", "西尾", "ALT", "中条"]
    assert names(desk) == added
    assert [x.teachers for x in desk.school().lessons] == [("沢田",), ("西尾",), ("石黒",), ("西尾", "中条")]
    assert click(desk.path, "undo").outcome is Outcome.DONE
    assert (names(desk), desk.column(3, "クラス")[-2:]) == ([*PLACEHOLDERS, "ALT"], PLACEHOLDERS[:2])
    assert click(desk.path, "redo").outcome is Outcome.DONE
    assert names(desk) == added
    assert click(desk.path).title.key == "staffing.add.nothing"


def test_a_similar_name_is_shown_first_and_added_only_by_the_next_click(desk):
    desk.type("担当表", C6="澤田")
    report = click(desk.path)
    assert keys(report)[:2] == ["staffing.add.doubts", "staffing.add.doubt"]
    assert (report.lines[1].source.address, names(desk)) == ("C6", ["沢田", "石黒", "西尾", "ALT"])
    click(desk.path)
    assert names(desk)[-1] == "澤田"


def test_what_the_teacher_typed_stays(desk):
    desk.type("教員", B7=4, A9="野々村")
    desk.type("クラス", C6="野々村")
    said = keys(click(desk.path))
    assert "staffing.add.left" in said
    assert names(desk) == ["沢田", "西尾", "音楽1", "ALT", "野々村", "中条", "石黒"]
    assert (said[-1], desk.column(3, "クラス")[-1]) == ("staffing.other_homeroom", "野々村")


def rename(desk, old, new):
    return run(BUTTONS["rename"].action, Context(desk.path, Options(renaming=("teachers", old, new))))


@pytest.mark.parametrize("filled", ["B5", "B7"], ids=["the placeholder's row", "the teacher's row"])
def test_a_placeholder_becomes_a_teacher_who_came_in_with_the_staffing_table(desk, filled):
    desk.type("担当表", B5=None, B6=None, C6="西尾")
    click(desk.path)
    before = names(desk)
    assert before[:3] == [*PLACEHOLDERS[:2], "西尾"]
    desk.type("教員", **{filled: 4})
    assert keys(rename(desk, "1組担任", "西尾"))[0] == "rename.merged"
    school = desk.school()
    assert sorted(school.teachers) == ["2組担任", "ALT", "西尾"]
    assert (school.classes["1-1"].homeroom, school.teachers["西尾"].daily_limit) == ("西尾", 4)
    assert (click(desk.path, "undo").outcome, names(desk)) == (Outcome.DONE, before)
    assert (click(desk.path, "redo").outcome, desk.school().teachers) == (Outcome.DONE, school.teachers)


def test_two_teachers_or_two_filled_rows_do_not_become_one(desk):
    desk.type("担当表", B5=None, B6=None, C6="西尾")
    click(desk.path)
    desk.type("教員", B5=4, B7=5)
    assert keys(rename(desk, "1組担任", "西尾")) == ["rename.both_filled"]
    assert keys(rename(desk, "ALT", "西尾")) == ["rename.taken"]


def test_undo_refuses_once_a_new_row_was_typed_in(desk):
    click(desk.path)
    desk.type("教員", B5=4)
    assert keys(click(desk.path, "undo")) == ["staffing.add.typed_since"]
    assert names(desk)[0] == "沢田"


def test_the_same_in_excel(desk, open_in_excel):  # noqa: F811
    with open_in_excel(desk.path).live_book() as book:
        assert [click(book, tag).outcome for tag in ("add-names", "solve", "undo", "undo")] == [Outcome.DONE] * 4
        assert [book.read("教員").cells.get((row, 1)) for row in range(5, 10)] == [*PLACEHOLDERS, "ALT", None]


def test_a_name_is_not_redone_into_a_column_that_was_inserted_since(desk):
    click(desk.path)
    desk.type("担当表", C5="野々村")
    click(desk.path)
    click(desk.path, "undo")
    edit(desk, lambda workbook: workbook["教員"].insert_cols(1))
    assert keys(click(desk.path, "redo"))[0] == "undo.cell_moved"
    assert "野々村" not in desk.column(1, "教員")
