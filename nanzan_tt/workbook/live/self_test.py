"""Every kind of call that we make to Excel, tried on a scratch workbook and read back."""

import io
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from datetime import datetime
from typing import Any

import xlsxwriter

from nanzan_tt.school import Area, CellError
from nanzan_tt.workbook.addresses import Position, area_of
from nanzan_tt.workbook.book import MARK_NAME, Changes, Formula, GridLooks, Looks, Rule, Selection, Written
from nanzan_tt.workbook.formulas import MAX_TEXT, formula_key, on_sheet, quoted
from nanzan_tt.workbook.live.areas import areas_of
from nanzan_tt.workbook.live.book import LiveBook
from nanzan_tt.workbook.live.excel import ExcelBusy, patiently
from nanzan_tt.workbook.live.format_calls import calls_for
from nanzan_tt.workbook.live.looks import LiveGrid, restore_names
from nanzan_tt.workbook.live.platforms import opened, platform_of
from nanzan_tt.workbook.live.sheet import LiveSheet
from nanzan_tt.workbook.looks.ownership import tagged
from nanzan_tt.workbook.palette import BARE_FONT, FONT, INK, LOCKED, MIST
from nanzan_tt.workbook.regions import same_cells
from nanzan_tt.workbook.report_sheets import SHAPE_PREFIX

OPENING, CLOSING = "open", "close"

_TRICKY = (
    "1-1", "4/8", "令和8年4月", "007", "1e3", "1:30", "(2)", "３", "50%", "TRUE", "#N/A", "=1+1", "+a", "-", "@x", "'q",
    " 5", "a\nb", "\ufa19", "𠮷田", "ｶﾞ", "①",
)  # fmt: skip
_DAY, _NO_DAY = datetime(2027, 1, 8), 20270108
_REPORT = "表 (1)'s"


class ReadBackWrong(Exception):
    """Excel took a call, and then held something else."""


class Scratch:
    """Each check has a sheet named after it, and a `LiveBook` that no other has used."""

    def __init__(self, excel_book: Any, name: str) -> None:
        self.excel_book, self.name = excel_book, name
        self.book = LiveBook(excel_book)
        self.platform = platform_of(excel_book)
        self.calls = calls_for(self.platform)

    def sheet(self, name: str | None = None) -> LiveSheet:
        return self.book.sheet(name or self.name)

    def cells(self, address: str) -> Any:
        return self.calls.cells(self.sheet().sheet, address)

    def write(self, cells: dict[Position, Written]) -> dict[Position, Any]:
        self.book.commit(Changes({self.name: cells}))
        return self.book.read(self.name).cells

    def grid(self, *rules: Rule) -> LiveGrid:
        body = area_of("B2:C4")
        return LiveGrid(
            self.sheet(), self.calls, GridLooks(self.name, list(rules), body, "tt_choices", {body: "center"})
        )


def self_test(excel_book: Any, only: Collection[str] | None = None) -> Iterator[tuple[str, Exception | None]]:
    """Each check with its failure, if it has one. `excel_book` only leads to its Excel."""
    step = OPENING
    try:
        with _open_beside(excel_book, _lay_out) as scratch:
            yield step, None
            step = CLOSING
            for name in only or CHECKS:
                try:
                    CHECKS[name](Scratch(scratch, name))
                except Exception as error:
                    yield name, error
                    if isinstance(error, ExcelBusy):  # each of the others would wait as long
                        break
                else:
                    yield name, None
    except Exception as error:
        yield step, error
    else:
        yield step, None


def _expect(found: object, wanted: object) -> None:
    if found != wanted:
        raise ReadBackWrong(f"{found!r:.500} in place of {wanted!r:.500}")


def _xlsx(fill: Callable[[Any], object], **options: object) -> bytes:
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"default_format_properties": {"font_name": BARE_FONT}, **options}) as workbook:
        fill(workbook)
    return file.getvalue()


@contextmanager
def _open_beside(excel_book: Any, fill: Callable[[Any], object], **options: object) -> Iterator[Any]:
    with opened(patiently(lambda: excel_book.app), _xlsx(fill, **options), platform_of(excel_book)) as book:
        yield book


def _lay_out(workbook: Any) -> None:
    sheets = {name: workbook.add_worksheet(name) for name in CHECKS}
    as_text = workbook.add_format({"num_format": "@"})
    sheets["reading"].write_row("A1", ["国語", 3, 2.5, True])
    sheets["reading"].write_formula("A2", "=1/0", None, "#DIV/0!")
    sheets["reading"].write("Z9000", "端")  # far enough for empty blocks to be skipped
    sheets["texts"].set_column("B:B", 9, as_text)
    sheets["number_formats"].write_blank("A1", None, as_text)
    sheets["number_formats"].write("A2", _DAY, workbook.add_format({"num_format": "m/d"}))
    _add_dates(workbook, sheets["dates"])
    sheets["merges"].merge_range("B4:B5", "国語", workbook.add_format())
    sheets["hidden"].hide()
    sheets["selection"].set_selection("B2:C3")
    sheets["notes"].write_comment("A1", "メモ")
    workbook.define_name("tt_choices", "=reading!$A$1:$A$1")
    workbook.define_name("tt_moved", "=reading!$A$1")
    workbook.add_worksheet("last").very_hidden()


def _add_dates(workbook: Any, sheet: Any) -> None:
    sheet.write_column("A1", [_DAY, _NO_DAY], workbook.add_format({"num_format": "yyyy/m/d"}))
    sheet.write("A3", 46000)


def _reading(scratch: Scratch) -> None:
    _expect(scratch.book.sheet_names()[:2], list(CHECKS)[:2])
    wanted = {(1, 1): "国語", (1, 2): 3, (1, 3): 2.5, (1, 4): True, (2, 1): CellError("#DIV/0!"), (9000, 26): "端"}
    _expect(scratch.book.read(scratch.name).cells, wanted)
    _expect(scratch.book.first_cell(scratch.name), "国語")


def _texts(scratch: Scratch) -> None:
    values: list[Written] = [*_TRICKY, 7, 2**40, 0.5]
    cells = {(row, column): value for row, value in enumerate(values, 1) for column in (1, 2)}
    _expect(scratch.write(cells), cells)
    scattered: dict[Position, Written] = {(row, 1): "算数" for row in (1, 3, 5)}
    _expect(scratch.write(scattered | {(2, 2): None}), {at: x for at, x in (cells | scattered).items() if at != (2, 2)})


def _long_texts(scratch: Scratch) -> None:
    cells: dict[Position, Written] = {(1, 1): "あ" * MAX_TEXT, (2, 1): "い" * 300}
    _expect(scratch.write(cells), cells)
    _expect(scratch.book.formula_cells(scratch.name), set())


def _formulas(scratch: Scratch) -> None:
    link = Formula('=HYPERLINK("#\'reading\'!A1","国語")')
    found = scratch.write({(1, 1): Formula('=IF(reading!B1>2,"多い","")'), (2, 1): link, (3, 1): "=text"})
    _expect(scratch.book.formula_cells(scratch.name), {(1, 1), (2, 1)})
    _expect(found, {(1, 1): "多い", (2, 1): "国語", (3, 1): "=text"})


def _dates(scratch: Scratch) -> None:
    _expect(scratch.book.read("dates").cells, {(1, 1): _DAY, (2, 1): _NO_DAY, (3, 1): 46000})


def _dates_1904(scratch: Scratch) -> None:
    with _open_beside(scratch.excel_book, lambda x: _add_dates(x, x.add_worksheet("dates")), date_1904=True) as book:
        _dates(Scratch(book, scratch.name))


def _number_formats(scratch: Scratch) -> None:
    _expect(scratch.write({(1, 1): Formula("=1+1"), (2, 1): 5}), {(1, 1): 2, (2, 1): 5})


def _merges(scratch: Scratch) -> None:
    area = area_of("B4:B5")
    scratch.write({(1, 1): "1年"})
    _expect(scratch.book.read(scratch.name).merged, [area])
    scratch.book.commit(Changes(unmerge={scratch.name: [area]}))
    _expect(scratch.sheet().read().merged, [])
    patiently(scratch.sheet().range("B4:B5").merge)  # as when a commit is taken back
    _expect(scratch.sheet().read().merged, [area])


def _report(title: str) -> bytes:
    def fill(workbook: Any) -> None:
        sheet, chart = workbook.add_worksheet(_REPORT), workbook.add_chart({"type": "column"})
        sheet.write_column("A1", [title, 1, 2])
        chart.add_series({"values": [_REPORT, 1, 0, 2, 0]})
        sheet.insert_chart("C1", chart)
        workbook.define_name(on_sheet(_REPORT) + MARK_NAME, f"={quoted(title)}")
        workbook.add_worksheet("record").very_hidden()

    return _xlsx(fill)


def _copying(scratch: Scratch) -> None:
    book = scratch.book
    before = set(book.sheet_names())
    for title in ("前", "後"):
        book.commit(Changes(sheets=_report(title)))
        _expect(set(book.sheet_names()), before | {_REPORT, "record"})
        _expect((book.first_cell(_REPORT), book.mark(_REPORT), book.mark(scratch.name)), (title, title, None))
        shapes = scratch.platform.shapes(scratch.sheet(_REPORT).sheet)
        _expect([name.startswith(SHAPE_PREFIX) for name, _ in shapes], [True])
        _expect(scratch.sheet("record").is_visible(), False)


def _notes(scratch: Scratch) -> None:
    _expect([scratch.platform.count_notes(scratch.sheet(name).sheet) for name in ("notes", "texts")], [1, 0])


def _hidden(scratch: Scratch) -> None:
    _expect(scratch.sheet().is_visible(), False)
    scratch.book.commit(Changes(reveal=[scratch.name], show=scratch.name))
    _expect(scratch.sheet().is_visible(), True)


def _selection(scratch: Scratch) -> None:
    scratch.book.commit(Changes(show=scratch.name))
    _expect(scratch.book.selection(), Selection(scratch.name, [area_of("B2:C3")]))


def _names(scratch: Scratch) -> None:
    names = {"tt_moved": "SUM('reading'!$B$1)", "tt_added": "SUM(INDEX('reading'!$C:$C,1,1))"}
    restore_names(scratch.excel_book, scratch.calls, Looks(names, {}, []))
    found = [formula_key(scratch.calls.name_formula(scratch.excel_book, name)) for name in names]
    _expect(found, [formula_key(formula) for formula in names.values()])
    _expect([scratch.sheet().evaluate(name) for name in names], [3, 2.5])


def _rules(scratch: Scratch) -> None:
    look = {"bg_color": MIST, "font_color": INK, "num_format": '"◆"@', **LOCKED}
    for side in ("left", "right", "top"):
        look |= {side: 1, f"{side}_color": INK}
    areas = [area_of("B2:C4"), area_of("E2:E4")]
    rules = [Rule(tagged("MOD(ROW(),2)=ROWS(tt_choices)", part), look, areas, part == "a") for part in "ab"]

    def expect_rules(wanted: list[Rule]) -> None:
        scratch.grid(*wanted).restore_rules()
        calls = scratch.calls
        present = calls.rules(scratch.cells("A1:F9"))
        _expect(calls.count(present), len(wanted))
        for number, rule in enumerate(wanted, 1):
            _expect(formula_key(calls.formula(calls.rule(present, number))), formula_key(rule.formula))
            _expect(same_cells(areas_of(calls.applies_to(calls.rule(present, number))), rule.areas), True)

    expect_rules(rules)
    expect_rules([rules[1]._replace(areas=[area_of("B2:D6")])])


def _drop_downs(scratch: Scratch) -> None:
    calls = scratch.calls
    scratch.write({(1, 1): "1年", (6, 6): "端"})  # Excel may not list a validation beyond the used cells
    calls.add_drop_down(scratch.cells("E5"), "=tt_choices")
    scratch.grid().restore_drop_down()
    for cell, alike in (("A1", False), ("B2", True)):
        areas: list[Area] = [x for address in calls.validated(scratch.cells(cell), alike) for x in areas_of(address)]
        _expect(same_cells(areas, [area_of("B2:C4")]), True)
    _expect(formula_key(calls.validation_source(scratch.cells("B2"))), formula_key("tt_choices"))


def _text_format(scratch: Scratch) -> None:
    scratch.grid().restore_text_format()
    cells = scratch.cells("B2:C4")
    _expect((scratch.calls.number_format(cells), scratch.calls.font_name(cells)), ("@", FONT))


CHECKS: dict[str, Callable[[Scratch], None]] = {
    check.__name__.removeprefix("_"): check
    for check in (
        *(_reading, _texts, _long_texts, _formulas, _dates, _dates_1904, _number_formats, _merges, _copying, _notes),
        *(_hidden, _selection, _names, _rules, _drop_downs, _text_format),
    )
}
