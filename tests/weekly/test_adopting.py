"""A second term has a timetable and staffing of its own, and the past stays."""

import pytest

from nanzan_tt.actions.context import Context, Options
from nanzan_tt.actions.dated.adoptions import KeptTimetable
from nanzan_tt.actions.dated.loading import StandardTimetable
from tests.actions.conftest import small_tables
from tests.actions.hands import change_input, refused
from tests.schools.commands import Workbook
from tests.schools.tables import DATA, read_tables
from tests.weekly.school import DAY, MONDAY

pytestmark = pytest.mark.slow

TURNED = {name: subjects[::-1] for name, subjects in DAY.items()}


def first_periods(book, *days):
    rows = book.dated("2027-04-01", "2028-03-31")
    return [rows[f"{day} 1-1 1"] for day in days]


def hours(book):
    book.click("weeks")
    return book.sheet("年間時数")


def test_without_adopting_the_grid_holds_all_year(book):
    book.put_timetable(TURNED)
    assert first_periods(book, "04-14", "09-01") == ["英語 田中"] * 2


def test_a_second_term_with_other_staffing(book):
    book.click("adopt", "2027-04-01")
    book.put_timetable(TURNED)
    change_input(book, lambda school: school.lessons[-1].origin.cell("teachers"), "鈴木")
    assert first_periods(book, "04-14", "09-01") == ["国語 山田"] * 2
    assert "まだ適用されていない" in book.plan()
    book.click("adopt", "2027-09-01")
    assert first_periods(book, "04-14", "07-14", "09-01", "03-01") == ["国語 山田"] * 2 + ["英語 鈴木"] * 2
    assert "まだ適用されていない" not in book.plan()
    book.click("undo")
    assert first_periods(book, "09-01") == ["国語 山田"]


def test_a_fortnight_of_its_own(book):
    book.click("adopt", "2027-04-01")
    book.put_timetable(TURNED)
    output = book.click("adopt", "2027-10-04", "--until", "2027-10-15")
    assert first_periods(book, "10-01", "10-04", "10-15", "10-18") == [
        "国語 山田",
        "英語 田中",
        "英語 田中",
        "国語 山田",
    ]
    assert [line[-1] for line in output.splitlines() if ": 時間割" in line] == ["1", "2", "1"]


def test_a_first_adoption_leaves_planned_weeks_their_timetable(planned):
    before = planned.dated()
    planned.put_timetable(TURNED)
    assert "過ぎた週も" in planned.plan("2027-09-01", today="2027-08-25")
    planned.click("undo")
    planned.click("adopt", "2027-09-01", today="2027-08-25")
    assert (planned.dated(), first_periods(planned, "09-01")) == (before, ["英語 田中"])


def test_the_past_cannot_be_adopted_over(book):
    book.click("adopt", "2027-04-08")  # the first changes no date
    book.put_timetable(TURNED)
    assert "過ぎた日" in refused(book, "adopt", "2027-05-07", "--today", MONDAY, code=2)


def test_changes_made_on_the_old_timetable_lapse(planned):
    assert "もう一度計画" not in planned.click("adopt", "2027-05-11")
    planned.put_timetable(TURNED)
    assert "5/10(月)の週は" in planned.click("adopt", "2027-05-11")
    assert planned.dated()["05-12 1-1 1"] == "英語 田中"
    planned.plan()
    assert planned.dated()["05-12 1-1 3"] == "国語 鈴木 cover"


def test_a_draft_stops_neither_the_morning_nor_the_hours_of_the_year(book):
    book.click("adopt", "2027-04-01")
    before = hours(book)
    change_input(book, lambda school: school.lessons[-1].origin.cell("periods"), 4)
    book.type("1-1 金3 -; 1-1 木3 -; 1-2 金2 -")
    book.click("absent", "山田")
    assert book.dated()["05-10 1-1 1"] == "国語 鈴木 cover"
    book.type("1-1 木3 英語")
    assert hours(book) == before


def test_typed_periods_count_in_the_hours(planned):
    before = hours(planned)
    planned.type_week("1-1 月1", "英語")
    after = hours(planned)
    differences = {after[at] - value for at, value in before.items() if isinstance(value, int | float)}
    assert differences == {-1, 0, 1}


@pytest.mark.parametrize("tables", [small_tables, lambda: read_tables(DATA / "public-primary")])
def test_what_is_kept_reads_back_as_it_was(tables, tmp_path):
    book = Workbook.of(tables(), tmp_path)
    book.run("solve")
    book.run("weeks")
    standard = StandardTimetable(Context(book.path, Options()))
    kept = KeptTimetable(standard.packed, "ja")
    assert kept.pattern(kept.school).contents == standard.pattern().contents
    assert kept.school.fingerprint == standard.pattern().school.fingerprint
