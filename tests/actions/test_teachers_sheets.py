"""What teachers do to sheets, columns and rows must never be lost, or go unread in silence."""

from copy import deepcopy

import openpyxl
import pytest

from nanzan_tt.messages import text
from nanzan_tt.school import GridId
from tests.actions.hands import edit, locked, put, refused, texts, where
from tests.excel.fixtures import open_in_excel  # noqa: F401
from tests.excel.routes import ButtonRoute

pytestmark = pytest.mark.slow


def as_format_1(workbook):
    """No marks, and no record of what was read."""
    for sheet in workbook:
        sheet.defined_names.pop("tt_sheet", None)
    workbook["nanzan.state"]["B1"] = "1"


@pytest.fixture(params=["format 2", "format 1"])
def book(request, solved):
    if request.param == "format 1":
        edit(solved, as_format_1)
    return solved


def rename_sheet(book, old, new):
    edit(book, lambda workbook: setattr(workbook[old], "title", new))


def value(book, sheet, address):
    return openpyxl.load_workbook(book.path)[sheet][address].value


def test_her_sheets_survive_under_the_names_of_our_reports_and_results(book):
    def change(workbook):
        workbook.remove(workbook["結果"])
        for name in ("年間時数", "クラス別", "結果"):
            workbook.create_sheet(name)["C3"] = f"私の{name}"

    edit(book, change)
    assert "「年間時数 (2)」" in book.run("weeks")
    names = openpyxl.load_workbook(book.path).sheetnames
    assert "(2)" not in book.run("weeks")
    assert openpyxl.load_workbook(book.path).sheetnames == names
    assert [value(book, name, "C3") for name in ("年間時数", "クラス別", "結果")] == [
        "私の年間時数",
        "私のクラス別",
        "私の結果",
    ]
    assert value(book, "結果 (2)", "A1") == "done"

    edit(book, lambda workbook: workbook.remove(workbook["年間時数"]))
    book.run("weeks")
    assert [x for x in openpyxl.load_workbook(book.path).sheetnames if x.startswith("年間時数")] == ["年間時数 (2)"]


@pytest.mark.parametrize("platform", ["win32", "darwin"])
def test_the_buttons_know_our_sheets_by_their_marks_too(solved, open_in_excel, platform):  # noqa: F811
    def change(workbook):
        workbook["水泳"].title = "プール"
        workbook.create_sheet("年間時数")["C3"] = "私の表"

    edit(solved, change)
    route = ButtonRoute(open_in_excel(solved.path, platform))
    assert [route.do("weeks"), route.do("weeks")] == ["done", "done"]
    assert route.read("年間時数").cells == {(3, 3): "私の表"}
    assert [x.name for x in route.desk.workbook.sheets if x.name.startswith("年間時数 ")] == ["年間時数 (2)"]
    assert "水泳" in route.grid(GridId.A_SWIM).texts.values()


def test_a_report_that_she_renames_to_keep_is_hers(with_weeks):
    rename_sheet(with_weeks, "年間時数", "1学期")
    edit(with_weeks, lambda workbook: workbook["1学期"].__setitem__("Z1", "提出済み"))
    with_weeks.run("weeks")
    assert value(with_weeks, "1学期", "Z1") == "提出済み" and value(with_weeks, "年間時数", "Z1") is None


def test_a_renamed_rules_sheet_is_still_read(book):
    rename_sheet(book, "条件", "条件R9")
    put(book, dict.fromkeys(where(book, "国語"), "算数"))
    first, second = (book.run("check", code=1) for _ in range(2))
    assert "「条件R9」を、これまでの「条件」" in first and "これまでの" not in second
    assert "「条件R9」A6" in second


def test_renamed_grids_and_swimming_are_still_ours(with_weeks):
    before = with_weeks.rows()
    for old, new in (("水泳", "プール"), ("時間割", "基本"), ("A週(水泳)", "夏A")):
        rename_sheet(with_weeks, old, new)
    with_weeks.run("weeks")
    assert with_weeks.rows() == before
    assert {"水泳", "時間割", "A週(水泳)"}.isdisjoint(openpyxl.load_workbook(with_weeks.path).sheetnames)


def copy_with_mark(workbook, name, new_name):
    """As Excel copies a sheet."""
    copy = workbook.copy_worksheet(workbook[name])
    copy.title, copy.defined_names["tt_sheet"] = new_name, deepcopy(workbook[name].defined_names["tt_sheet"])


def test_a_copy_is_left_alone_until_it_is_not_clear_which_is_meant(solved):
    edit(solved, lambda workbook: copy_with_mark(workbook, "時間割", "案1"))
    kept = value(solved, "案1", "B2")
    for stage in (1, 2, 3):
        solved.run("clear", "--stage", stage)
    assert not texts(solved) and value(solved, "案1", "B2") == kept is not None
    rename_sheet(solved, "時間割", "案2")
    assert "「案2、案1」のどれを「時間割」" in refused(solved, "solve", code=2)


def test_a_deleted_table_is_missed_for_as_long_as_it_had_rows(book):
    book.run("check")
    edit(book, lambda workbook: workbook.remove(workbook["条件"]))
    lost = text("sheets.unread.lost", "ja", sheet="条件")
    assert all(lost in book.run(command) for command in ("check", "solve", "check"))


def test_a_deleted_week_is_missed_once(with_weeks):
    edit(with_weeks, lambda workbook: workbook.remove(workbook["A週"]))
    lost = text("sheets.unread.lost", "ja", sheet="A週")
    assert [lost in with_weeks.run("check") for _ in range(2)] == [True, False]


@pytest.mark.parametrize(("sheet", "cell", "heading"), [("授業", "F4", "使用教室"), ("クラス", "G4", "3日目")])
def test_a_changed_heading_is_refused_until_it_is_clear(solved, sheet, cell, heading):
    edit(solved, lambda workbook: workbook[sheet].__setitem__(cell, heading))
    assert f"「{sheet}」" in refused(solved, "solve", code=2)


def test_in_format_1_a_changed_heading_is_warned_of_at_every_click(solved):
    edit(solved, as_format_1)
    edit(solved, lambda workbook: workbook["授業"].__setitem__("F4", "使用教室"))
    assert all("見出し「教室」がなくなり、読めない列「使用教室」" in solved.run("check") for _ in range(2))


def test_her_own_columns_are_mentioned_once_and_a_deleted_one_of_ours_too(book):
    def change(workbook):
        workbook["授業"]["Q4"], workbook["授業"]["Q5"], workbook["授業"]["S6"] = "備考", "要相談", "見出しなし"
        workbook["授業"]["T4"], workbook["授業"]["T5"] = "▶メモ", "黙っていてよい"

    edit(book, change)
    first, second = book.run("check"), book.run("check")
    assert ["列「備考」" in first, "列「[S]」" in first, "▶メモ" in first, "ご自分" in second] == [
        True,
        True,
        False,
        False,
    ]
    edit(book, lambda workbook: [workbook["授業"].cell(row, 6).__setattr__("value", None) for row in range(4, 12)])
    assert ["入力のあった列「教室」" in book.run("check") for _ in range(2)] == [True, False]


def test_her_rows_below_the_grid_stay(with_weeks):
    notes = {
        ("時間割", "A20"): "▷メモ",
        ("時間割", "B20"): 3,
        ("時間割", "C15"): "あと少し",
        ("A週", "C15"): "確認済み",
    }

    def change(workbook):
        for (sheet, address), note in notes.items():
            workbook[sheet][address] = note
        workbook["B週"]["A22"] = "=1+1"

    edit(with_weeks, change)
    for _ in range(2):
        with_weeks.run("check")
    assert {at: value(with_weeks, *at) for at in notes} == notes
    assert value(with_weeks, "B週", "A22") == "=1+1"
    assert [cell.value for cell in openpyxl.load_workbook(with_weeks.path)["時間割"]["A"]].count("▷残り") == 1


def test_a_column_of_lessons_without_its_heading_is_named(solved):
    edit(solved, lambda workbook: workbook["時間割"].__setitem__("B1", None))
    assert text("sheets.grid.no_heading", "ja") in solved.run("check")


def test_a_cell_typed_again_after_a_clear_stays_hers_through_undo_and_redo(solved):
    before, cell = texts(solved), where(solved, "国語")[0]
    solved.run("clear", "--stage", 3)
    put(solved, {cell: "国語"})
    solved.run("undo")
    assert (texts(solved), locked(solved)) == (before, {cell})
    solved.run("redo")
    assert where(solved, "国語") == [cell] and locked(solved) == {cell}


def rows_of(sheet):
    return [[cell.value for cell in row] for row in sheet.iter_rows(min_row=5, max_row=9, max_col=14)]


def sort_lessons(workbook):
    for row, values in enumerate(rows_of(workbook["授業"])[::-1], 5):
        for column, each in enumerate(values, 1):
            workbook["授業"].cell(row, column).value = each


@pytest.mark.parametrize(
    "change",
    [
        sort_lessons,
        lambda workbook: workbook["授業"].insert_rows(5, 2),
        lambda workbook: workbook["授業"].insert_cols(2),
        lambda workbook: setattr(workbook["授業"], "title", "授業R9"),
    ],
)
def test_a_rename_is_undone_whole_wherever_its_cells_have_gone(solved, change):
    before = solved.rows()
    solved.run("rename", "teachers", "図工A", "北村")
    renamed = solved.rows()
    edit(solved, change)
    solved.run("undo")
    assert solved.rows() == before
    solved.run("redo")
    assert solved.rows() == renamed != before


def test_a_rename_is_not_undone_once_the_name_is_used_elsewhere(solved):
    solved.run("rename", "teachers", "図工A", "北村")
    edit(solved, lambda workbook: workbook["水泳"].__setitem__("B5", "担任、北村"))
    said = refused(solved, "undo", code=2)
    assert said.startswith(text("actions.refused", "ja")) and "「水泳」B5" in said


def test_nor_once_it_is_typed_into_a_grid(solved):
    solved.run("rename", "subjects", "算数", "数学")
    put(solved, {where(solved, "国語")[0]: "数学"})
    assert "何も変更していません" in refused(solved, "undo", code=2)


def test_undo_leaves_the_same_name_in_her_own_column_alone(solved):
    solved.run("rename", "teachers", "音楽A", "北村")

    def change(workbook):
        workbook["授業"]["G6"], workbook["授業"]["Q4"], workbook["授業"]["Q6"] = "担任1", "昨年", "北村"

    edit(solved, change)
    assert "「北村」のセルが書き換えられ" in refused(solved, "undo", code=2)


def test_a_rename_is_undone_whatever_the_sheets_are_called_by_then(solved):
    before = solved.rows()
    rename_sheet(solved, "授業", "授業R9")
    solved.run("rename", "teachers", "図工A", "北村")
    rename_sheet(solved, "授業R9", "授業R10")
    solved.run("undo")
    assert solved.rows() == before


def test_no_command_vouches_for_a_sheet_that_is_lost(solved):
    edit(solved, lambda workbook: workbook.remove(workbook["条件"]))
    assert "読み取れた範囲" in solved.run("repair") and "読み取れた範囲" in solved.run("solve")
    solved.run("clear")
    assert "読み取れた範囲" in solved.run("check")
    assert "「条件」が見つからない" in solved.run("next-year", solved.path.with_name("next.xlsm"))


@pytest.mark.parametrize("column", [1, 4])
def test_a_column_inserted_in_the_results_makes_that_sheet_hers(book, column):
    def change(workbook):
        workbook["結果"].insert_cols(column)
        workbook["結果"].cell(3, column).value = "確認済み"

    edit(book, change)
    book.run("check")
    book.run("check")
    workbook = openpyxl.load_workbook(book.path)
    assert workbook["結果"].cell(3, column).value == "確認済み"
    assert [name for name in workbook.sheetnames if "結果" in name] == ["結果", "結果 (2)"]
    assert workbook["結果 (2)"]["A1"].value == "done"
