"""Input tables as CSV files, in whatever encoding and dialect they were saved."""

import codecs
import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from nanzan_tt.inputs.limits import MAX_CSV_BYTES
from nanzan_tt.inputs.records import to_records
from nanzan_tt.inputs.sheets import CSV_SUFFIXES, table_of_sheet
from nanzan_tt.inputs.tables import TABLES, Records
from nanzan_tt.messages import Message
from nanzan_tt.school import CellError, CellRef, InputError, Line, SheetData, Tone, Value

_EXAMPLES = Path(__file__).parent.parent / "data"
_DELIMITERS = ",\t;|"
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),  # before UTF-16, whose mark begins it
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_UTF_16_LINE_END = re.compile(rb"\x00[\r\n]|[\r\n]\x00")
_NOT_TEXT = re.compile("[\x00-\x08\x0e-\x19\x1b-\x1f]")
_ERROR_VALUE = re.compile(r"#(?:REF!|N/A|VALUE!|NAME\?|DIV/0!|NUM!|NULL!|SPILL!|CALC!)")
_KEPT_AS_TEXT = re.compile(r"""="([^"]*)"|'([-=+@].*|\d+[-/]\d+)""", re.DOTALL)  # the two ways to stop Excel's coercion
_DECLARED_DELIMITER = re.compile(r'"?sep=(.)"?(?=[\r\n])', re.IGNORECASE)


def example_records(name: str = "nanzan") -> Records:
    return to_records(read_folder(_EXAMPLES / name))


def read_folder(folder: Path) -> dict[str, SheetData]:
    """The tables found in it, by their CSV or sheet names. Raises InputError for every file that cannot be read."""
    try:
        paths = sorted(path for path in folder.iterdir() if path.suffix.lower() in CSV_SUFFIXES)
    except OSError as error:
        raise InputError.of(Message("csv.folder", path=str(folder), reason=error.strerror)) from error
    sheets: dict[str, SheetData] = {}
    lines: list[Line] = []
    for path in paths:
        table = table_of_sheet(path.name)
        if table and table.key in sheets:
            message = Message("csv.two_files", first=sheets[table.key].name)
            lines.append(Line(message, Tone.ERROR, source=CellRef(path.name)))
        elif table:
            try:
                sheets[table.key] = read_csv(path)
            except InputError as error:
                lines += error.lines
    if lines:
        raise InputError(lines)
    if not sheets:
        files = [f"{table.key}.csv" for table in TABLES.values() if table.required]
        raise InputError.of(Message("csv.no_tables", path=str(folder), files=files))
    return sheets


def read_csv(path: Path) -> SheetData:
    try:
        with path.open("rb") as file:
            data = file.read(MAX_CSV_BYTES + 1)
    except OSError as error:
        raise InputError.of(Message("csv.file", reason=error.strerror), CellRef(path.name)) from error
    if len(data) > MAX_CSV_BYTES:
        raise InputError.of(Message("csv.too_large", megabytes=MAX_CSV_BYTES // 10**6), CellRef(path.name))
    text = _decode(data)
    if text is None:
        raise InputError.of(Message("csv.encoding"), CellRef(path.name))
    sheet = SheetData(path.name)
    for row, fields in enumerate(_rows(text.removesuffix("\x1a"), path.name), 1):
        sheet.cells |= {(row, column): _value(field) for column, field in enumerate(fields, 1) if field.strip()}
    return sheet


def _decode(data: bytes) -> str | None:
    encodings = [encoding for mark, encoding in _MARKS if data.startswith(mark)][:1]
    if not encodings and _UTF_16_LINE_END.search(data):
        encodings = ["utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be"]
    for encoding in encodings or ["utf-8", "cp932", "euc_jp"]:
        try:
            text = data.decode(encoding)
        except UnicodeError:
            continue
        return None if _NOT_TEXT.search(text) else text
    return None


def _rows(text: str, name: str) -> list[list[str]]:
    if declared := _DECLARED_DELIMITER.match(text):
        delimiter, text = declared[1], text[declared.end() :]
    else:
        delimiter = max(_DELIMITERS, key=lambda delimiter: _regularity(text[:20_000], delimiter))
    rows: list[list[str]] = []
    try:
        # The extra line comes back as a row of its own unless an open quote has swallowed it.
        for fields in _reader(f"{text}\n.", delimiter):
            rows.append(fields)  # one by one, so that an error has its row
    except csv.Error:
        rows.append([])
    if rows[-1] != ["."]:
        raise InputError.of(Message("csv.open_quote"), CellRef(name, len(rows), max(len(rows[-1]), 1)))
    return rows[:-1]


def _regularity(sample: str, delimiter: str) -> int:
    """The right delimiter cuts the most rows into the same number of fields."""
    widths = Counter(len(fields) for fields in _reader(sample, delimiter))
    return max((rows * rows * (width - 1) for width, rows in widths.items() if width), default=0)


def _reader(text: str, delimiter: str) -> Iterator[list[str]]:
    return csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True)


def _value(field: str) -> Value:
    if _ERROR_VALUE.fullmatch(field.strip()):
        return CellError(field.strip())
    kept = _KEPT_AS_TEXT.fullmatch(field)
    return (kept[1] or kept[2] or "") if kept else field
