"""Formulas and conditional formats, worked out by LibreOffice and read from its HTML export."""

import random
import shutil
import subprocess
from itertools import combinations
from typing import NamedTuple

import openpyxl
import pytest
from lxml import html

from nanzan_tt.formats.csv_tables import example_records
from nanzan_tt.inputs.tables import RULES
from nanzan_tt.messages import text
from nanzan_tt.school import Cell, CellRef, GridId, Line, Tone
from nanzan_tt.workbook import palette
from nanzan_tt.workbook.grids.sheet import Grid
from nanzan_tt.workbook.template import build
from tests.workbook.books import LESSONS, WORDS, Desk, cell, made_from, ours, records
from tests.workbook.test_looks import FORMAT_1, broken_parts, click_restores, lists_at

pytestmark = pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is not installed")

FILL = {tone: look["bg_color"] for tone, look in palette.MARKS.items()}
PLACED = {"1-1 月1": "算数", "1-1 月2": "図音", "1-2 火1": "音図", "1-2 火2": "算数", "2-1 水1": "算数"}


class Shown(NamedTuple):
    text: str
    fill: str
    locked: bool


def convert(folder, kind, *paths):
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", kind, "--outdir", folder / "out", *paths]
    subprocess.run(command, check=True, capture_output=True, stdin=subprocess.DEVNULL, timeout=600)


def read_html(path):
    """By sheet, the rows of cells."""
    page = html.fromstring(path.read_bytes())
    return {
        table.xpath("preceding::h1[1]/em")[0].text_content(): [
            [Shown(td.text_content(), td.get("bgcolor", "").upper(), bool(td.xpath(".//u"))) for td in tr.iter("td")]
            for tr in table.iter("tr")
        ]
        for table in page.iter("table")
    }


def report_marks(desk):
    desk.save(PLACED)
    desk.type("時間割", B5="算 数")
    lines = [
        Line(WORDS, Tone.MUST, (cell("1-1 月1"), cell("1-1 火1"))),
        Line(WORDS, Tone.WISH, (cell("1-2 火2"), cell("2-1 水1"))),
        Line(WORDS, Tone.SUGGESTION, (cell("1-2 水1"),)),
        Line(WORDS, Tone.ERROR, source=CellRef("授業", 6, 2)),
    ]
    desk.save(lines=lines)
    desk.type("時間割", D8="図工")


def weeks(desk):
    """Week B was made from an earlier timetable, and swimming has changed one cell of week A."""
    desk.type("水泳", A5="1-1+1-2", B5="佐藤", C5="火1-2", D5="体育")
    plain, swimming = {"1-1 月1": "図工"}, {"1-1 月1": "算数"}
    grids = {GridId.STANDARD: PLACED, GridId.A: plain, GridId.B: plain, GridId.A_SWIM: swimming}
    memory = made_from(A=PLACED, B=swimming, A_SWIM=plain)
    desk.save(grids={grid: ours(given) for grid, given in grids.items()}, memory=memory)
    desk.save()
    desk.edit(lambda workbook: None)


def typing(desk):
    weeks(desk)
    desk.type("時間割", B4="算教", D2="算数", D4="算数", B10="算数", C2="算数", B6="体育", C6="体育")
    desk.edit(lambda workbook: None)


def columns_swapped(desk):
    desk.save(PLACED, lines=[Line(WORDS, Tone.WISH, (cell("2-1 水1"),))])
    rows = [desk.row(row) + [None] * 4 for row in range(1, 11)]
    desk.type(
        "時間割", **{f"{to}{row}": each[at] for row, each in enumerate(rows, 1) for to, at in (("B", 3), ("D", 1))}
    )


def example(desk):
    desk.path.write_bytes(build(example_records(), "en"))
    school, chance = desk.school(), random.Random(1)
    texts = {}
    for name, lessons in school.lessons_of_class.items():
        slots = chance.sample(school.in_order(school.classes[name].slots), len(lessons))
        texts |= {Cell(name, slot): chance.choice(lesson.labels) for slot, lesson in zip(slots, lessons, strict=True)}
    # One pair of teachers has two classes at once: in opposite halves on Monday, and in the same on Tuesday.
    texts = {at: typed for at, typed in texts.items() if at.slot.period != 1 or at.slot.day not in "月火"}
    texts |= {cell("J1 月1"): "こ英", cell("R1 月1"): "英こ", cell("J1 火1"): "こ英", cell("R1 火1"): "こ英"}
    desk.save(grids={GridId.STANDARD: Grid(texts, texts)})
    desk.edit(lambda workbook: None)


def odd_school(desk):
    lessons = [
        *LESSONS,
        "1～2年|音楽|1||担任，ALT",
        "1年合同|会議|1||鈴木",
        "1年+2-1|図工|1||担任",
        "|体育|1||ALT||||||研修",
    ]
    classes = ["1-1|1|山田 太郎|6|6|4", "1-2|1|鈴木|6|6|4", "2-1|2|佐藤|6|6|5"]
    desk.path.write_bytes(build(records(lessons=lessons, classes=classes), "ja"))
    desk.type("クラス", D7="月1-2", A300="2-2", B300=2, C300="ALT", E300=7, J300=2)
    desk.type("授業", A400="２年", B400="体育", C400="３時間", E400="山田太郎")
    desk.save()
    desk.edit(lambda workbook: None)


def meetings_left_out(desk):
    given = records(lessons=[*LESSONS, "|体育|2||ALT、鈴木||||||研修"])
    desk.path.write_bytes(build(given | {"settings": [{"name": "meetings_in_loads", "value": "いいえ"}]}, "ja"))
    assert not all(map(desk.school().counts_toward_load, desk.school().lessons))
    desk.edit(lambda workbook: None)


def drop_downs(desk):
    def spell_out(workbook):
        for name, address in (("時間割", "B2"), ("A週", "B2"), ("授業", "A5")):
            sheet = workbook[name]
            (source,) = (each.formula1 for each in sheet.data_validations.dataValidation if address in each.sqref)
            sheet[address].number_format, sheet[address] = "General", f'=_xlfn.TEXTJOIN("/",FALSE,{source})'

    desk.type("クラス", A9="3-1")
    desk.edit(spell_out)


def overfull(desk):
    desk.type("授業", C5=9)
    desk.type("条件", A5="日をあける")
    desk.edit(lambda workbook: None)


@pytest.fixture(scope="module")
def seen(tmp_path_factory):
    folder = tmp_path_factory.mktemp("libreoffice")
    desks = {}
    for scene in (
        report_marks,
        weeks,
        typing,
        columns_swapped,
        example,
        odd_school,
        meetings_left_out,
        drop_downs,
        overfull,
    ):
        desks[scene] = Desk(folder / f"{scene.__name__}.xlsm")
        scene(desks[scene])
    convert(folder, "html", *(desk.path for desk in desks.values()))
    return {scene: (desk, read_html(folder / "out" / f"{scene.__name__}.html")) for scene, desk in desks.items()}


def at(rows, address):
    return rows[int(address[1:]) - 1][ord(address[0]) - ord("A")]


@pytest.mark.slow
def test_report_marks_come_before_locks_and_locks_before_subjects(seen):
    sheets = seen[report_marks][1]
    grid = sheets["時間割"]
    assert at(grid, "B2") == ("算数", FILL[Tone.MUST], False)
    assert at(grid, "B5") == ("算 数", FILL[Tone.MUST], False)
    assert at(grid, "C6") == ("算数", FILL[Tone.WISH], False)
    assert at(grid, "C8") == ("", FILL[Tone.SUGGESTION], False)
    assert at(grid, "D8") == ("図工", "", True)  # its mark went when it was typed over
    assert at(grid, "B3").fill == at(grid, "C5").fill in palette.SUBJECT_FILLS
    assert [at(grid, address).fill == palette.CLOSED for address in ("B10", "D10")] == [True, False]
    assert at(sheets["授業"], "B6") == ("図音", FILL[Tone.ERROR], False)


def test_marks_and_locks_follow_their_class(seen):
    grid = seen[columns_swapped][1]["時間割"]
    assert at(grid, "B8") == ("算数", FILL[Tone.WISH], False)
    assert at(grid, "D2") == ("算数", palette.SUBJECT_FILLS[0], False)
    assert at(grid, "D10").fill == palette.CLOSED


def test_mistakes_show_while_typing(seen):
    grid = seen[typing][1]["時間割"]
    assert at(grid, "B4") == ("算教", FILL[Tone.ERROR], False)
    assert {at(grid, address).fill for address in ("D2", "D4", "D8")} == {palette.TOO_MANY["bg_color"]}
    assert at(grid, "B10").fill == FILL[Tone.MUST]  # outside the class's day
    assert at(grid, "C2").fill == FILL[Tone.MUST]  # 鈴木 has an × there
    assert at(grid, "B6") == at(grid, "C6") == ("体育", "", True)  # a joint lesson is no clash
    assert [shown.text for shown in grid[11]][:4] == ["▷残り", "2", "3", "2"]


def test_a_week_says_when_it_is_out_of_date_and_keeps_its_swimming_marks(seen):
    for scene, outdated in ((weeks, ["B週"]), (typing, ["A週", "B週", "A週(水泳)"])):
        sheets = {name: seen[scene][1][name] for name in ("A週", "B週", "A週(水泳)")}
        assert [name for name, rows in sheets.items() if at(rows, "B1").fill == palette.AMBER] == outdated
        assert [name for name, rows in sheets.items() if "古く" in at(rows, "A12").text] == outdated
        assert at(sheets["A週(水泳)"], "B2").fill == FILL[Tone.MOVED]


def test_clashes_shown_while_typing_are_exact(seen):
    desk, sheets = seen[example]
    school = desk.school()
    entries = {at: school.entries_by_label[at.class_name][typed] for at, typed in desk.grid().texts.items()}

    def needs(at):
        return {
            (resource, atom)
            for part, atoms in entries[at].timed_parts()
            for resource in (
                *(school.teachers[name] for name in part.teachers),
                *(school.rooms[name] for name in part.rooms if school.rooms[name].capacity == 1),
            )
            for atom in atoms
        }

    pairs = [pair for pair in combinations(entries, 2) if pair[0].slot == pair[1].slot]
    expected = {at for pair in pairs if needs(pair[0]) & needs(pair[1]) for at in pair}
    expected |= {at for at in entries if any(at.slot in resource.unavailable for resource, _ in needs(at))}
    red = {
        Cell(name, slot)
        for slot, row in zip(school.slots, sheets["Timetable"][1:], strict=False)
        for name, shown in zip(school.classes, row[1:], strict=False)
        if shown.fill == FILL[Tone.MUST]
    }
    assert red == expected
    assert [cell(place) in red for place in ("J1 月1", "J1 火1")] == [False, True]


@pytest.mark.parametrize(
    ("scene", "classes", "teachers"),
    [(example, "Classes", "Teachers"), (odd_school, "クラス", "教員"), (meetings_left_out, "クラス", "教員")],
)
def test_running_totals_agree_with_the_school(seen, scene, classes, teachers):
    desk, sheets = seen[scene]
    school = desk.school()
    for each in school.classes.values():
        if not each.is_staff_meeting:
            hours = sum(lesson.periods for lesson in school.lessons_of_class[each.name])
            assert [shown.text for shown in sheets[classes][each.origin.row - 1][10:12]] == [
                f"{hours}",
                f"{len(each.slots)}",
            ]
    taught = {slot for each in school.classes.values() if not each.is_staff_meeting for slot in each.slots}
    for each in school.teachers.values():
        parts = [(lesson, part) for lesson in school.lessons for part in lesson.parts if each.name in part.teachers]
        load = sum(lesson.periods / len(lesson.parts) for lesson, _ in parts if school.counts_toward_load(lesson))
        days = [sum(slot.day == day for slot in taught - each.unavailable) for day in school.days]
        free = sum(min(count, each.daily_limit or count) for count in days)
        assert [shown.text for shown in sheets[teachers][each.origin.row - 1][4:6]] == [f"{load:g}", f"{free}"]


def test_drop_downs_offer_the_lessons_of_the_class_and_every_name(seen):
    sheets = seen[drop_downs][1]
    assert at(sheets["時間割"], "B2").text == "算数/体育/図音/音図"
    assert at(sheets["A週"], "B2").text == "算数/体育/図工/音楽"
    assert at(sheets["授業"], "A5").text == "1-1/1-2/2-1//3-1"


def test_totals_turn_red_when_over(seen):
    sheets = seen[overfull][1]
    assert at(sheets["クラス"], "K5") == ("12", FILL[Tone.MUST], False)
    assert at(sheets["クラス"], "K7") == ("4", palette.MINT, False)
    assert at(sheets["教員"], "E6") == ("9", FILL[Tone.MUST], False)


def test_a_rule_explains_itself_and_shows_which_cells_it_needs(seen):
    rules = seen[overfull][1]["条件"]
    assert rules[4][len(RULES.columns)].text == text("rules.days_between.help", "ja")
    subjects, slots, number = (at(rules, address).fill for address in ("C5", "E5", "F5"))
    assert subjects == at(rules, "F6").fill == ""
    assert "" != slots != number != ""


@pytest.mark.slow
@pytest.mark.parametrize("version", [1, 2])
def test_a_click_mends_what_cutting_and_deleting_did(tmp_path, open_in_excel, version):
    desk = Desk(tmp_path / "book.xlsm", FORMAT_1.read_bytes() if version == 1 else None)
    placed = {"1-1 月1": "算数", "1-1 月2": "図音", "1-2 火2": "算数"}
    desk.save(grids={grid: ours(placed) for grid in GridId}, memory=made_from(A=placed, B=placed))
    office = open_in_excel(desk.path)
    for source, target in (("B2", "F20"), ("B3", "B2"), ("F20", "B3")):
        office.sheet("時間割").cut(source, target)
    for sheet, *change in (
        ("A週", "Rows", "remove", 2),
        ("B週", "Columns", "remove", 2),
        ("A週(水泳)", "Rows", "insert", 1),
        ("A週(水泳)", "Columns", "insert", 1),
        ("クラス", "Columns", "remove", 4),
    ):
        office.sheet(sheet).change("lines", *change)
    office.sheet("B週(水泳)").cut("B2:B10", "C2:C10")
    if version == 2:  # the input sheets of format 1 keep rules that hold addresses
        for sheet in ("クラス", "教員", "条件"):
            office.sheet(sheet).change("lines", "Rows", "insert", 6)
            office.sheet(sheet).cut("A5:BZ5", "A6:BZ6")
            office.sheet(sheet).change("lines", "Rows", "remove", 5)
        office.sheet("条件").cut("A9", "A8")
        office.sheet("教員").change("lines", "Columns", "remove", 5)
    office.workbook.ask("save", str(desk.path))

    assert click_restores(desk) and not click_restores(desk)
    assert broken_parts(desk.path) == []
    workbook = openpyxl.load_workbook(desk.path)
    for sheet, address in (("時間割", "B2"), ("A週", "B2"), ("B週", "B2"), ("A週(水泳)", "C3"), ("B週(水泳)", "B5")):
        assert len(lists_at(workbook[sheet], address)) == 1
    assert open_in_excel(desk.path).sheet("B週(水泳)").Range("A1:D10").NumberFormat == "@"
    desk.edit(lambda workbook: None)
    convert(tmp_path, "html", desk.path)
    sheets = read_html(tmp_path / "out" / "book.html")
    grid = sheets["時間割"]
    assert (at(grid, "B2").text, at(grid, "B2").locked) == ("図音", True)
    assert at(grid, "B10").fill == palette.CLOSED and "#" not in "".join(shown.text for shown in grid[11])
    for name, rows in sheets.items():
        if name in [each.render("ja") for each in GridId]:
            fills = {shown.fill for row in rows[2:] for shown in row}
            assert palette.CLOSED in fills and FILL[Tone.MUST] not in fills, name
            assert name == "B週(水泳)" or palette.SUBJECT_FILLS[0] in fills, name


@pytest.mark.slow
def test_a_workbook_saved_again_by_libreoffice_still_works(desk):
    desk.save({"1-1 月3": "算数"})
    desk.save(PLACED, memory=made_from(A=PLACED))
    convert(desk.path.parent, "xlsm", desk.path)
    shutil.copy(desk.path.parent / "out" / desk.path.name, desk.path)
    assert (desk.grid(), desk.document().memory) == (ours(PLACED), made_from(A=PLACED))
    assert not [line for line in desk.undo().lines if line.tone is Tone.WARNING]
    assert desk.grid() == ours({"1-1 月3": "算数"})
