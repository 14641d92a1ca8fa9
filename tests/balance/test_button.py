"""On a workbook: a fortnight in which each class has ten periods of each of three subjects."""

import pytest

from tests.weekly.school import School, tables

pytestmark = pytest.mark.slow

SUBJECTS = ("社会", "理科", "音楽", "美術", "保健体育", "技術・家庭", "道徳", "総合的な学習の時間", "特別活動")


def made(folder, year=2027, **wanted):
    own = tables()
    own["settings"][0]["値"] = year
    own["teachers"].append({"教員": "高橋"})
    own["lessons"][0] |= {"クラス": "1-1"}
    own["lessons"].append(own["lessons"][0] | {"クラス": "1-2", "教員": "高橋"})
    own["calendar"] = [{"種類": "学期", "開始": f"{year}/5/10", "終了": f"{year}/5/21"}]
    targets = dict.fromkeys(SUBJECTS, 0) | {"国語": 12, "数学": 5, "英語": 10} | wanted
    own["targets"] = [{"クラス": "1年", "教科等": x, "目標時数": periods} for x, periods in targets.items()]
    book = School.of(own, folder)
    book.put_timetable()
    return book


def changes(book):
    return {place: text for place, text in book.dated(last="2027-05-21").items() if text.endswith("balanced")}


def test_it_is_one_undo_and_a_second_run_changes_nothing(tmp_path):
    book = made(tmp_path)
    assert "4時間を変えて" in book.click("balance")
    first = changes(book)
    assert sorted(first.values()) == ["国語 山田 balanced"] * 2 + ["国語 高橋 balanced"] * 2
    assert "変更はありません" in book.click("balance")
    assert changes(book) == first
    book.click("undo")
    assert not changes(book)
    book.click("redo")
    book.run("rename", "teachers", "高橋", "中村", "--today", "2027-05-10")
    book.click("show-week", "--week", "2027-05-10")
    book.click("check")
    assert "国語 中村 balanced" in changes(book).values()
    assert any("時数調整" in str(text) for text in book.sheet("変更連絡票").values())


def test_a_planned_week_stays_until_its_plan_is_undone(tmp_path):
    book = made(tmp_path)
    book.plan()
    assert "計画済みの週は変えていません" in book.click("balance")
    assert min(changes(book)) > "05-17"
    book.click("undo")
    book.click("undo")
    book.click("balance")
    assert min(changes(book)) < "05-17"


def test_what_stays_short_is_told_and_the_rest_is_saved(tmp_path):
    book = made(tmp_path, 数学=9)
    assert "1-1の国語が1時間足りません" in book.click("balance", "--early-finish", code=1)
    assert len(changes(book)) == 2


def test_a_rule_of_an_adopted_timetable_is_linked_to_its_row_and_easing_it_asks_for_adopting(tmp_path):
    book = made(tmp_path)
    row = book.add_row("条件", "時間を指定", "1-1", "国語", None, "1")
    book.click("adopt", "2027-05-10")
    said = book.click("balance", code=1)
    assert f"「条件」A{row}" in said and "適用されていない" not in said
    book.set("条件", row, 7, 3)
    said = book.click("balance", code=1)
    assert "適用されていない" in said and "「条件」A" not in said
    book.click("adopt", "2027-05-10")
    assert "適用されていない" not in book.click("balance")


def test_the_buttons(open_route, tmp_path):
    route = open_route(made(tmp_path, 2066).path)
    assert [route.do(tag) for tag in ("balance", "early-finish")] == ["done"] * 2
    logged = [value for (row, column), value in route.read("変更記録").cells.items() if row > 4 and column == 4]
    assert logged == ["時数調整"] * 4
    assert route.do("undo") == "done"
    assert "時数調整" not in route.read("変更記録").cells.values()
