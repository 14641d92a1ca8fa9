"""What a teacher types on the week plan is understood, checked, kept and left alone by undo."""

import pytest

from tests.actions.hands import edit, refused

pytestmark = pytest.mark.slow


@pytest.mark.parametrize(
    ("typed", "exported", "drawn"),
    [
        ("英語", "英語 田中 typed", "英語"),
        ("英", "英語 田中 typed", "英語"),
        ("英語（鈴木先生）", "英語 鈴木 typed", "英語(鈴木)"),
        ("鈴木", "国語 鈴木 typed", "国語(鈴木)"),
        ("国語(山田、鈴木)", "国語 山田、鈴木 typed", "国語(山田、鈴木)"),
        ("国語(図書室)", "国語 山田 typed", "国語"),
        ("音楽", "音楽 山田 typed", "音楽"),
        ("国語／英語", "国語 山田 typed 英語 田中 typed", "国語/英語"),
        ("自習", "国語  typed", "国語(自習)"),
        ("避難訓練", "避難訓練 山田 typed", "避難訓練"),
        ("合唱(予行)[音楽]", "合唱(予行) 山田 typed", "合唱(予行)"),
        ("=1+1", "'=1+1 山田 typed", "=1+1"),
        (None, None, None),
    ],
)
def test_what_can_be_typed(planned, typed, exported, drawn):
    planned.type_week("1-1 月1", typed)
    assert planned.dated().get("05-10 1-1 1") == exported
    planned.plan()
    assert (planned.dated().get("05-10 1-1 1"), planned.week().get("1-1 月1")) == (exported, drawn)


@pytest.mark.parametrize(
    ("typed", "words"), [("国語(山本)", "もしかして「山田」"), ("国語/数学/英語", "2つまで"), ("あ" * 201, "長すぎ")]
)
def test_what_cannot_is_named_and_stays(planned, typed, words):
    planned.type_week("1-1 月1", typed)
    for command in (("check",), ("plan", "--week", "2027-05-17")):
        output = refused(planned, *command, code=2)
        assert "「週案」C2" in output and words in output


def test_self_study_is_confirmed_by_its_name(planned):
    planned.type_week("1-1 月1", "自習")
    assert "1限: 国語（自習）" in planned.click("show-week")


def test_a_day_without_school_holds_nothing(book):
    book.plan("2027-05-06", today="2027-05-01")
    book.type_week("1-1 月1", "国語")
    assert "授業のない時間" in refused(book, "check", code=2)


def test_a_clash_is_found_and_marked_until_it_is_mended(planned):
    planned.type_week("1-1 月1", "数学")
    assert "佐藤" in planned.click("check", code=1)
    assert any("|M2:3|" in str(value) for value in planned.sheet("nanzan.display").values())
    planned.type_week("1-1 月1", "国語")
    assert "時間割のとおり" in planned.click("check")
    assert planned.dated()["05-10 1-1 1"] == "国語 山田"


def test_a_past_week_can_be_corrected(planned):
    planned.type_week("1-1 月1", "英語")
    planned.plan("2027-06-07", today="2027-06-07")
    assert planned.dated()["05-10 1-1 1"] == "英語 田中 typed"


def test_a_runner_up_is_picked_by_name_and_outlasts_planning_and_undo(planned):
    planned.type_week("1-1 水1", "田中")
    planned.plan()
    assert planned.dated()["05-12 1-1 1"] == "国語 田中 typed"
    assert "そのままにしました" in planned.click("undo")
    rows = planned.dated()
    assert (rows["05-12 1-1 1"], rows["05-12 1-2 3"]) == ("国語 田中 typed", "国語 山田")


def test_undo_keeps_what_was_typed_and_not_yet_recorded(planned):
    planned.type_week("1-1 月1", "英語")
    planned.click("undo")
    assert planned.dated()["05-10 1-1 1"] == "英語 田中 typed"


def test_notes_stay_beside_their_rows_of_the_log_and_beside_the_week(planned):
    planned.set("変更記録", 5, 25, "連絡済み")
    planned.set("週案", 3, 9, "メモ")
    edit(planned, lambda workbook: workbook["不在"].delete_rows(5))
    planned.click("take-back")
    planned.click("absent", "田中", "--date", "5/19")
    log = planned.sheet("変更記録")
    assert ([value for (row, _), value in log.items() if row == 5], planned.sheet("週案")[3, 9]) == (
        ["連絡済み"],
        "メモ",
    )


@pytest.mark.parametrize(
    "damage",
    [
        lambda workbook: workbook["週案"].delete_cols(3),
        lambda workbook: workbook["週案"].delete_rows(2, 3),
        lambda workbook: workbook["週案"].insert_rows(1, 2),
        lambda workbook: [setattr(cell, "value", None) for row in workbook["週案"]["C2:D16"] for cell in row],
        lambda workbook: workbook["週案"].cell(2, 2, "6/1"),
    ],
)
def test_damage_to_the_sheet_is_no_edit(planned, damage):
    before = planned.dated()
    edit(planned, damage)
    planned.plan()
    assert planned.dated() == before
    assert {"国語(鈴木)", "5/10(月)", "月1", "1-1"} <= set(planned.sheet("週案").values())


def test_typing_where_no_week_is_shown_is_quoted_and_not_taken_for_an_edit(planned):
    planned.click("undo")
    planned.type_week("1-1 月1", "英語")
    assert "1-1 月1: 英語" in planned.plan("2027-05-06", today="2027-05-01")  # whose Monday is a holiday
    assert "1-1 月1" not in planned.week()


def test_a_deleted_log_is_told_and_a_deleted_week_plan_is_drawn_again(planned):
    edit(planned, lambda workbook: workbook.remove(workbook["週案"]))
    planned.plan()
    assert planned.week()["1-1 水1"] == "国語(鈴木)"
    edit(planned, lambda workbook: workbook.remove(workbook["変更記録"]))
    assert "変更記録" in refused(planned, "export", planned.path.with_suffix(".csv"), "--dates", "..", code=2)
