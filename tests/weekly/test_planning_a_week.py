"""The commands that plan, show and take back a week, on a saved workbook."""

import shutil
from pathlib import Path

import pytest

from nanzan_tt.workbook.saved.book import SavedBook
from nanzan_tt.workbook.teacher_grid.link import Link
from tests.actions.hands import edit, refused
from tests.schools.tables import lesson, rule
from tests.weekly.school import DAYS, MONDAY, WEDNESDAY, School, tables

pytestmark = pytest.mark.slow

WEEKLY_SHEETS = {"週案", "週の操作", "不在", "変更記録"}
COVERED = {"05-12 1-1 1": "国語 鈴木 cover", "05-12 1-2 3": "国語 鈴木 cover"}


def changed(rows):
    return {key: row for key, row in rows.items() if len(row.split()) != 2}


def test_the_weekly_sheets_stay_hidden_until_they_are_used(book):
    book.click("check")
    assert book.hidden() >= WEEKLY_SHEETS
    book.plan()
    assert not book.hidden() & WEEKLY_SHEETS


def test_a_week_with_nothing_in_it_is_the_timetable_with_dates(book):
    book.plan("2027-05-13")
    week = book.week()
    assert [week[f"{x} 水{p}"] for x in ("▶日付", "1-2") for p in (1, 3)] == ["5/12(水)", "5/12(水)", "数学", "国語"]
    assert (len(week), book.rows_of("変更記録")) == (45, [])


def test_cover_reaches_the_week_the_log_and_the_export(planned):
    assert planned.week()["1-1 水1"] == "国語(鈴木)"
    assert changed(planned.dated()) == COVERED
    assert "2027/05/12 1 1-1 補欠 国語 鈴木" in planned.rows_of("変更記録")
    assert "2027/05/12 朝の会 1-1 担任の代わり - 鈴木" in planned.rows_of("変更記録")


def test_planning_again_changes_nothing_and_is_no_step(planned):
    before = planned.sheet("変更記録")
    assert "新しい変更はありません" in planned.plan()
    assert planned.sheet("変更記録") == before
    planned.click("undo")
    assert (planned.rows_of("変更記録"), planned.week()) == ([], {})
    planned.click("redo")
    assert (planned.sheet("変更記録"), planned.week()["1-1 水1"]) == (before, "国語(鈴木)")


def test_planning_does_not_draw_the_grid_by_teacher_again(planned, monkeypatch):
    drawn, redraw = [], Link._redraw
    monkeypatch.setattr(Link, "_redraw", lambda *given: drawn.append(given) or redraw(*given))
    planned.click("absent", "佐藤", "--date", "2027-05-13")
    planned.click("check")
    assert not drawn
    planned.add_row("教員", "高橋")
    planned.plan()
    assert len(drawn) == 1


def test_only_a_click_that_needs_the_log_reads_it_and_refuses_a_changed_heading(planned, monkeypatch):
    planned.click("check")
    planned.set("変更記録", 4, 6, "だれ")
    names, read = [], SavedBook.read
    monkeypatch.setattr(SavedBook, "read", lambda book, name: names.append(name) or read(book, name))
    planned.click("solve")
    assert "授業" in names
    assert "変更記録" not in names
    for command in (("plan",), ("rename", "teachers", "鈴木", "高橋")):
        assert "「変更記録」F4" in planned.click(*command, code=2)


def test_a_date_before_today_is_not_planned(book):
    book.add_row("不在", "山田", "2027/5/11", "2027/5/12")
    assert "より前の日は変えていません" in book.plan(today=WEDNESDAY)
    assert changed(book.dated()) == COVERED


def test_a_withdrawn_absence_is_offered_and_then_taken_back(planned):
    edit(planned, lambda workbook: workbook["不在"].delete_rows(5))
    assert "取りやめの変更を戻す" in planned.plan()
    assert changed(planned.dated()) == COVERED
    planned.click("take-back")
    assert (changed(planned.dated()), planned.rows_of("変更記録")) == ({}, [])


def test_any_week_can_be_called_up_again(planned):
    planned.click("show-week", "--week", "following")
    assert (planned.week()["▶日付 月1"], planned.week()["1-1 水1"]) == ("5/17(月)", "国語")
    planned.click("show-week", "--week", "previous")
    assert planned.week()["1-1 水1"] == "国語(鈴木)"
    planned.click("show-week", "--week", "2027-07-19")
    assert "1-1 水1" not in planned.week()  # the term has ended
    planned.click("show-week", "--week", "following")
    assert planned.week()["▶日付 水1"] == "9/1(水)"


def test_a_saturday_gets_rows_for_its_week_only(book):
    book.add_row("年間予定", "授業日", "参観", "2027/5/15", None, None, "月")
    book.plan()
    assert (book.week()["▶日付 土1"], book.week()["1-2 土3"]) == ("5/15(土)", "国語")
    book.plan("2027-05-17")
    assert "土1" not in book.sheet("週案").values()


def test_an_event_has_the_homeroom_teacher_unless_it_names_others(book):
    book.add_row("年間予定", "行事", "訓練", "2027/5/11", None, None, "1")
    book.add_row("年間予定", "行事", "見学", "2027/5/13", None, "1-1", "2", None, None, "田中")
    book.plan()
    assert changed(book.dated()) == {
        "05-11 1-1 1": "訓練 山田 event",
        "05-11 1-2 1": "訓練 佐藤 event",
        "05-13 1-1 2": "見学 田中 event",
        "05-13 1-2 2": "英語 鈴木 cover",
    }


def test_the_phone_call_notes_the_absence_and_is_one_undo(book):
    book.answer(absent_teacher="山田", absent_reason="=発熱")
    assert "1ページ目を印刷" in book.click("absent", today=WEDNESDAY)
    assert (book.rows_of("不在", 5), changed(book.dated())) == (["山田 2027/05/12 - - =発熱"], COVERED)
    assert "休む教員を" in refused(book, "absent", "--today", WEDNESDAY, code=2)  # the answer has been used
    book.click("absent", "山田", "--times", "1", today=WEDNESDAY)
    assert len(book.rows_of("不在")) == 1
    book.click("undo")
    assert (book.rows_of("不在"), book.rows_of("変更記録")) == ([], [])


def test_the_phone_call_for_part_of_another_day(book):
    book.click("absent", "山田、田中", "--date", "5/13", "--times", "1")
    assert changed(book.dated()) == {"05-13 1-1 1": "国語 鈴木 cover"}
    assert book.rows_of("不在", 4) == ["山田 2027/05/13 - 1", "田中 2027/05/13 - 1"]


@pytest.mark.parametrize(
    ("command", "words"),
    [
        (("plan", "--week", "2027-02-30"), "2027-02-30"),
        (("plan", "--week", "来週ごろ"), "来週ごろ"),
        (("plan", "--week", "2028-05-10"), "2027年度"),
        (("plan", "--week", "5/12(木)"), "水"),
        (("plan", "--week", MONDAY, "--today", "soon"), "soon"),
        (("show-week", "--week", "2026-05-10"), "2027年度"),
        (("absent", "山本", "--today", MONDAY), "もしかして「山田」"),
        (("absent", "山田", "--today", "2027-05-09"), "授業日ではありません"),
        (("absent", "山田", "--today", WEDNESDAY, "--date", MONDAY), "過ぎた日"),
        (("absent", "山田", "--today", MONDAY, "--times", "9"), "9"),
        (("absent", "山田", "--today", MONDAY, "--times", "金1"), "5/10(月)）と合いません"),
        (("absent", "山田", "--today", MONDAY, "--date", "5/14～5/12"), "より前です"),
        (("plan", "--week", "5/12～5/14"), "1つの日付"),
        (("adopt", "2029-01-01"), "2027年度"),
        (("adopt",), "使い始める日"),
        (("adopt", "2027-09-01", "--until", "2027-08-01"), "より前です"),
        (("export", "out.csv", "--dates", "2027-06-01..2027-05-01"), "より前です"),
        (("export", "out.xlsx", "--dates", MONDAY), ".csv"),
    ],
)
def test_a_bad_request_changes_nothing(book, command, words, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert words in refused(book, *command, code=2)
    assert [path.name for path in tmp_path.iterdir()] == [book.path.name]


def test_the_phone_call_for_several_days(book):
    assert "5/13(木)～5/17(月)の不在" in book.click("absent", "山田", "--date", "5/13-5/17", "--times", "1")
    assert book.rows_of("不在", 4) == ["山田 2027/05/13 2027/05/17 1"]
    assert list(changed(book.dated())) == ["05-13 1-1 1", "05-14 1-1 1"]


def test_an_absence_at_times_of_another_weekday_is_refused(book):
    book.add_row("不在", "山田", "2027/5/12", "2027/5/13", "木1")
    row = book.add_row("不在", "山田", "2027/5/12", None, "木1")
    said = refused(book, "plan", "--week", MONDAY, code=2)
    assert (f"「不在」D{row}" in said, said.count("「不在」")) == (True, 1)


def test_a_name_mistyped_for_a_duty_is_pointed_out(planned):
    row = next(row for (row, _), value in planned.sheet("変更記録").items() if value == "朝の会")
    planned.set("変更記録", row, 6, "すずき")
    [line] = [x for x in planned.plan().splitlines() if "「すずき」は" in x]
    assert f"「変更記録」F{row}" in line


def test_a_mistake_on_a_dated_sheet_is_named_by_its_cell(planned):
    planned.set("変更記録", 5, 1, "5月")
    assert "「変更記録」A5" in refused(planned, "plan", "--week", MONDAY, code=2)
    assert "「変更記録」A5" in planned.click("check")
    planned.set("不在", 5, 1, "山本")
    assert "「不在」A5" in refused(planned, "plan", "--week", MONDAY, code=2)


@pytest.mark.parametrize("command", [("plan", "--week", MONDAY), ("adopt", MONDAY), ("show-week", "--week", MONDAY)])
def test_an_unfinished_timetable_is_refused(unsolved, command):
    assert "まだできていません" in refused(unsolved, *command, code=1)


@pytest.mark.parametrize("command", [("plan",), ("adopt", MONDAY), ("absent",), ("desk",), ("export-year", "out.csv")])
def test_format_1_is_told_to_upgrade(command, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    old = School(Path(shutil.copy(Path(__file__).parents[1] / "data" / "format-1-mid-year.xlsm", tmp_path)))
    assert "新しい形式" in refused(old, *command, code=2)


def test_rename_reaches_the_log_the_week_and_what_is_typed(planned):
    planned.click("adopt", MONDAY)
    planned.type_week("1-1 金1", "数学(鈴木)")
    for renaming in (("teachers", "鈴木", "高橋"), ("classes", "1-1", "1A"), ("subjects", "国語", "日本語")):
        planned.click("rename", *renaming)
    assert changed(planned.dated()) == {
        "05-12 1A 1": "日本語 高橋 cover",
        "05-12 1-2 3": "日本語 高橋 cover",
        "05-14 1A 1": "数学 高橋 typed",
    }
    assert planned.week()["1A 水1"] == "日本語(高橋)"
    assert "1-1" not in planned.sheet("週案").values()
    for _ in range(3):
        planned.click("undo")
    assert changed(planned.dated()) == COVERED | {"05-14 1-1 1": "数学 鈴木 typed"}


def test_what_was_typed_for_a_pupil_or_a_staff_meeting_outlasts_a_renaming(tmp_path):
    school = tables()
    school["classes"].append({"クラス": "ひまわり", "担任": "鈴木"} | dict.fromkeys(DAYS, 3))
    school["teachers"] += [{"教員": "B"}, {"教員": "C"}]
    school["subjects"] += [{"科目": "部会"}, {"科目": "個別"}]
    school["pupils"] = [{"名前": "花子", "学級": "ひまわり", "交流学級": "1-1", "交流する科目": "英語"}]
    school["lessons"] += [lesson("花子", "個別", 1, "担任"), *(lesson(None, "部会", 1, name) for name in "BC")]
    school["rules"] = [rule("時間を避ける", classes="部会(2)", times="火1")]
    book = School.of(school, tmp_path)
    book.put_timetable()
    book.type("花子 月1 個別;部会 火1 部会;部会(2) 水1 部会")
    book.plan()
    book.type_week("花子 月1", "個別(B)")
    book.type_week("部会(2) 木1", "部会")

    def typed():
        return {place: text for place, text in book.week().items() if not place.startswith(("1-", "▶"))}

    before = typed()
    # C's meeting then comes before B's, and takes its column's name.
    for renaming in (("pupils", "花子", "さくら"), ("subjects", "部会", "研究"), ("teachers", "C", "A")):
        book.click("rename", *renaming)
    assert typed() == {"さくら 月1": "個別(B)", "研究(2) 火1": "研究", "研究 水1": "研究", "研究 木1": "研究"}
    book.click("check")
    for _ in range(3):
        book.click("undo")
    assert typed() == before


def test_next_year_starts_with_no_changes(planned):
    planned.click("adopt", MONDAY)
    new = School(planned.path.with_name("next.xlsm"))
    assert "「変更記録」の3行" in planned.click("next-year", new.path)
    new.put_timetable()
    assert (new.rows_of("変更記録"), changed(new.dated("2028-05-08", "2028-05-12"))) == ([], {})


def test_a_past_day_that_was_never_planned_is_to_be_typed_and_not_planned(book):
    book.add_row("不在", "山田", "2027/5/12")

    def advice(today):
        said = book.click("export", book.path.with_suffix(".csv"), "--force", "--dates", "..2027-05-14", today=today)
        return "その週を計画して" in said, "実際に行ったとおり" in said

    assert (advice("2027-05-12"), advice("2027-05-13")) == ((True, False), (False, True))
    book.click("show-week", "--week", "2027-05-12", today="2027-05-13")
    book.type_week("1-1 水1", "鈴木")
    book.type_week("1-2 水3", "鈴木")
    assert advice("2027-05-13") == (False, False)


def test_a_plan_does_not_repeat_the_exceptions_of_past_days(planned):
    for period in "23":
        planned.type_week(f"1-1 月{period}", "国語(鈴木)")
    assert "この週だけの例外" in planned.plan()
    assert "この週だけの例外" not in planned.plan(today="2027-05-11")
