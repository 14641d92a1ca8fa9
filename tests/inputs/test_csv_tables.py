import pytest

from nanzan_tt.formats import csv_tables
from nanzan_tt.formats.csv_tables import read_csv, read_folder
from nanzan_tt.inputs.reader import read_school
from nanzan_tt.school import CellError, InputError
from tests.inputs.sheets import TABLES, located, school, sheet

ROWS = [["授業の表"], ["クラス", "科目", "教員"], ["1-1", "算数", "山田,鈴木,佐藤,田中"], [], ["1-2", "体育", "ALT"]]


def write(tmp_path, data, name="lessons.csv"):
    (tmp_path / name).write_bytes(data)
    return tmp_path / name


def refusal(read, path):
    with pytest.raises(InputError) as caught:
        read(path)
    return located(caught.value)


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "cp932", "euc_jp", "utf-16", "utf-16-le", "utf-16-be", "utf-32"]
)
@pytest.mark.parametrize(("delimiter", "line_end"), [(",", "\n"), ("\t", "\r\n"), (";", "\r")])
def test_encodings_and_dialects(tmp_path, encoding, delimiter, line_end):
    lines = [delimiter.join(f'"{field}"' if delimiter in field else field for field in row) for row in ROWS]
    assert read_csv(write(tmp_path, line_end.join(lines).encode(encoding))) == sheet("lessons.csv", ROWS)


def test_what_excel_adds_is_taken_off(tmp_path):
    read = read_csv(write(tmp_path, b'sep=;\r\n="1-1";\'=x;#REF!;"a\r\nb";=y\r\n\x1a'))
    assert list(read.cells.values()) == ["1-1", "=x", CellError("#REF!"), "a\r\nb", "=y"]


@pytest.mark.parametrize(
    ("data", "expected"),
    [
        (b"PK\x03\x04\x14\x00\x00", "A1 csv.encoding"),
        (b"Jos\xe9,1\n", "A1 csv.encoding"),
        (b'a,b\nc,"d\ne,f\n', "B2 csv.open_quote"),
    ],
)
def test_an_unreadable_file(tmp_path, data, expected):
    assert refusal(read_csv, write(tmp_path, data)) == [f"lessons.csv!{expected}"]


def test_a_file_too_large(tmp_path, monkeypatch):
    monkeypatch.setattr(csv_tables, "MAX_CSV_BYTES", 5)
    assert refusal(read_csv, write(tmp_path, b"a,b,c,d")) == ["lessons.csv!A1 csv.too_large"]


def test_folders(tmp_path):
    assert refusal(read_folder, tmp_path / "nowhere") == ["csv.folder"]
    write(tmp_path, b"a", "notes.txt")
    assert refusal(read_folder, tmp_path) == ["csv.no_tables"]
    write(tmp_path, b"a", "教員.tsv")
    write(tmp_path, b"a", "Lessons.CSV")
    assert sorted(read_folder(tmp_path)) == ["lessons", "teachers"]
    write(tmp_path, b"a", "teachers.csv")
    assert refusal(read_folder, tmp_path) == ["教員.tsv!A1 csv.two_files"]


def fenced(fence):
    return lambda rows: [f"{fence}csv", *(row.replace("|", ",") for row in rows), fence]


def ruled(rows):
    width = rows[0].count("|")
    lines = [f"| {row}{'|' * (width - row.count('|'))} |" for row in rows]
    return [lines[0], "|" + " :--- |" * (width + 1), *lines[1:]]


@pytest.mark.parametrize("as_markdown", [fenced("```"), fenced("~~~"), ruled])
def test_tables_pasted_from_markdown_read_like_clean_ones(tmp_path, as_markdown):
    for key, rows in TABLES.items():
        write(tmp_path, "\n".join(as_markdown(rows)).encode(), f"{key}.csv")
    read, clean = read_school(read_folder(tmp_path)), school()
    assert read.fingerprint == clean.fingerprint
    assert [*read.teachers, *read.rooms, *read.subjects] == [*clean.teachers, *clean.rooms, *clean.subjects]
