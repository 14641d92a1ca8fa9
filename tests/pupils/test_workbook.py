"""Support pupils from the command line, on a saved workbook."""

import re
import zipfile

import openpyxl
import pytest

import nanzan_tt
from nanzan_tt.actions.context import Context, Options
from nanzan_tt.actions.running import run
from nanzan_tt.buttons import ACTIONS
from tests.pupils import oracle
from tests.pupils.schools import junior_high, small
from tests.schools.commands import Workbook, has_line_with
from tests.schools.tables import lesson, read_rows, write_tables

pytestmark = pytest.mark.slow

PUPIL_SHEETS = {"児童生徒別", "支援学級一覧"}


def tables_with_own_lessons(**changes):
    own = lesson("花子", "個別", 1, "担任"), lesson("太郎", "書道", 1, "専科", rooms="音楽室", label="太郎の書道")
    return small(
        *own, swimming=[{"クラス": "2-1", "教員": "担任", "時間": "火1-2", "置き換える科目": "体育"}], **changes
    )


def judged(book, tables):
    export = oracle.Export(tables, read_rows(book.export(".csv")))
    assert export.penalty() == 0
    return export


def texts(path):
    sheets = openpyxl.load_workbook(path)
    return {x.title: [str(cell.value) for row in x.iter_rows() for cell in row if cell.value] for x in sheets}


def naming_pupils(path):
    return {name for name, cells in texts(path).items() if re.search("花子|太郎", " ".join(cells))}


def edit(book, sheet, old, values):
    """Type into the row that holds `old`, from that cell on."""
    workbook = openpyxl.load_workbook(book.path, keep_vba=True)
    for first in [cell for row in workbook[sheet].iter_rows() for cell in row if cell.value in old]:
        for offset, value in values.items():
            first.offset(column=offset).value = value
    workbook.save(book.path)
    workbook.vba_archive.close()


def test_stages_weeks_and_exports(tmp_path):
    tables = tables_with_own_lessons()
    book = Workbook.of(tables, tmp_path)
    book.run("solve")
    book.run("weeks")
    export = judged(book, tables)
    assert export.weeks == ["A", "B", "A-swim", "B-swim"]
    assert [row["teachers"] for row in export.rows if (row["class"], row["subject"]) == ("太郎", "水泳")] == [
        "井上"
    ] * 2
    assert naming_pupils(book.path) >= PUPIL_SHEETS

    handout = book.export(".xlsx")
    with zipfile.ZipFile(handout) as archive:
        assert not any(re.search("花子|太郎", archive.read(name).decode()) for name in archive.namelist())
    pages = texts(handout)
    busy = {key[1:] for key in export.care if key[1] in ("A", "B")}
    assert f"週 {len(busy) / 4 + 1:g} 時間" in pages["教員別"][pages["教員別"].index("瀬戸 時間割") + 1]
    assert any("標準時数とは比べません" in cell for cell in pages["年間時数"])
    assert "名前が入っています" in book.run("export", handout, "--force", "--pupils")
    assert naming_pupils(handout) == PUPIL_SHEETS
    assert {"支援学級 3.5 ／ 交流 2.5", "支援学級 4.5 ／ 交流 2.5"} <= set(texts(handout)["支援学級一覧"])
    edit(book, "設定", ["配布用に児童生徒を入れる"], {1: "はい"})
    assert naming_pupils(book.export(".xlsx")) == PUPIL_SHEETS

    assert has_line_with(book.run("export", fet := tmp_path / "school.fet"), "交流 ひまわり(2件)")
    assert not re.search("花子|太郎", fet.read_text(encoding="utf-8-sig"))


@pytest.mark.parametrize("teachers_sheets", [(), PUPIL_SHEETS], ids=["usual names", "names taken"])
def test_pages_of_pupils_who_have_left_do_not_stay(tmp_path, teachers_sheets):
    book = Workbook.of(small(), tmp_path)
    edited = openpyxl.load_workbook(book.path, keep_vba=True)
    for name in teachers_sheets:
        edited.create_sheet(name)["A1"] = "メモ"
    edited.save(book.path)
    book.run("solve")
    book.run("weeks")
    edit(book, "児童生徒", ["花子", "太郎"], dict.fromkeys(range(4)))
    book.run("weeks")
    assert not [name for name in naming_pupils(book.path) if name.removesuffix(" (2)") in PUPIL_SHEETS]


def test_check_repair_and_suggest(tmp_path):
    tables = small(lesson("花子", "個別", 1, "担任"))
    book = Workbook.of(tables, tmp_path)
    book.run("solve")
    rows = judged(book, tables).rows
    music = next(row["day"] + row["period"] for row in rows if (row["class"], row["lesson"]) == ("1-1", "音楽"))
    book.type(f"ひまわり {music} 自立")
    assert has_line_with(book.run("check", code=1), "花子 1-1 音楽 交流")
    book.run("repair")
    assert ("ひまわり", music) in {(row["class"], row["day"] + row["period"]) for row in judged(book, tables).rows}

    def own_period():
        return next(row["day"] + row["period"] for row in judged(book, tables).rows if row["lesson"] == "個別")

    before = own_period()
    book.run("suggest", f"花子:{before}")
    book.run("apply", 1)
    assert own_period() != before


def test_renaming_and_next_year_in_english(tmp_path):
    tables = tables_with_own_lessons()
    book = Workbook(tmp_path / "school.xlsm")
    book.run("new", "--from", write_tables(tmp_path / "tables", tables), "--lang", "en")
    book.run("solve")
    before = book.export(".csv").read_text(encoding="utf-8")
    for table, old, new in (("pupils", "花子", "Hana"), ("classes", "ひまわり", "Sun"), ("subjects", "体育", "Gym")):
        book.run("rename", table, old, new)
        before = before.replace(old, new)
    assert sorted(book.export(".csv").read_text(encoding="utf-8").splitlines()) == sorted(before.splitlines())
    book.run("weeks")
    assert {"By pupil", "Support classes"} <= set(texts(book.path))

    run(ACTIONS["next-year"], Context(book.path, Options(out=(later := tmp_path / "next.xlsm"))))
    assert nanzan_tt.read_school(later).pupils == nanzan_tt.read_school(book.path).pupils
    assert openpyxl.load_workbook(later)["Pupils"].sheet_state == "visible"


def test_a_junior_high_through_the_api(tmp_path):
    tables = junior_high()
    result = nanzan_tt.solve(nanzan_tt.read_school(write_tables(tmp_path / "tables", tables)), time_limit=60)
    rows = result.to_frame().astype("string").fillna("").to_dict("records")
    assert oracle.penalty(tables, rows) is not None
    assert sum(row["class"] == "生徒A" for row in rows) == 2 * 29
