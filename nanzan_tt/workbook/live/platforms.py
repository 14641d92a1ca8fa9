"""What differs between Excel on Windows and on a Mac."""

import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from pathlib import Path
from typing import Any

from nanzan_tt.school import CellError
from nanzan_tt.workbook.live.excel import as_rows, as_value, patiently


class Windows:
    """What xlwings has no sound call for, through COM."""

    scratch_folder: Path | None = None

    def values(self, cells: Any, height: int) -> list[list[Any]]:
        """With dates as plain numbers."""
        return as_rows(cells.api.Value2, height)

    def counts_from_1904(self, book: Any) -> bool:
        return bool(book.api.Date1904)

    def has_formula(self, cells: Any) -> object:
        """True, False, or something else for a mixture."""
        return cells.api.HasFormula

    def sheets(self, book: Any) -> dict[str, Any]:
        return {sheet.name: sheet for sheet in book.sheets}

    def shapes(self, sheet: Any) -> list[tuple[str, str]]:
        """The name and the alternative text of each chart, picture and shape."""
        return [(shape.Name, shape.AlternativeText) for shape in sheet.api.Shapes]

    def count_notes(self, sheet: Any) -> int:
        return int(sheet.api.Comments.Count)

    def evaluate(self, sheet: Any, formula: str, reference: str) -> Any:
        """The formula, with an address or a name of the sheet in place of its `{}`."""
        return sheet.api.Evaluate(formula.format(reference))

    def is_protected(self, sheet: Any) -> bool:
        return getattr(sheet.api, "ProtectContents", False) is True

    def is_structure_protected(self, book: Any) -> bool:
        return getattr(book.api, "ProtectStructure", False) is True

    def whole_address(self, selection: Any) -> str:
        address: str = selection.address
        # Excel leaves out the areas that do not fit in 255 characters.
        return address if len(address) < 220 else ",".join(area.Address for area in selection.api.Areas)


class Mac:
    """The same through Apple events."""

    # Anywhere outside its sandbox, Excel would ask the teacher for permission.
    scratch_folder: Path | None = Path("~/Library/Containers/com.microsoft.Excel/Data")

    def values(self, cells: Any, height: int) -> list[list[Any]]:
        # An error cell has no value here, only its text.
        rows = zip(as_rows(cells.api.value2.get(), height), as_rows(cells.api.string_value.get(), height), strict=True)
        return [
            [
                CellError(shown) if as_value(raw) is None and str(shown).startswith("#") else raw
                for raw, shown in zip(*row, strict=True)
            ]
            for row in rows
        ]

    def counts_from_1904(self, book: Any) -> bool:
        return book.api.date_1904.get() is True

    def has_formula(self, cells: Any) -> object:
        return cells.api.has_formula.get()

    def sheets(self, book: Any) -> dict[str, Any]:
        # Those that are listed are references by number, which go astray when a sheet is moved.
        return {name: book.sheets[name] for name in book.sheet_names}

    def shapes(self, sheet: Any) -> list[tuple[str, str]]:
        shapes = (sheet.api.shapes[number + 1] for number in range(self._count(sheet, "shape")))
        return [(str(shape.name.get()), str(shape.alternative_text.get())) for shape in shapes]

    def count_notes(self, sheet: Any) -> int:
        return self._count(sheet, "Excel_comment")

    def _count(self, sheet: Any, kind: str) -> int:
        return int(sheet.api.count(each=getattr(import_module("xlwings._xlmac").kw, kind)))

    def evaluate(self, sheet: Any, formula: str, reference: str) -> Any:
        where = f"[{sheet.book.name}]{sheet.name}".replace("'", "''")
        return sheet.book.app.api.evaluate(name=formula.format(f"'{where}'!{reference}"))

    def is_protected(self, sheet: Any) -> bool:
        return sheet.api.protect_contents.get() is True

    def is_structure_protected(self, book: Any) -> bool:
        return book.api.protect_structure.get() is True

    def whole_address(self, selection: Any) -> str:
        return str(selection.address)


Platform = Windows | Mac


def platform_of(book: Any) -> Platform:
    return Mac() if type(book.impl).__module__ == "xlwings._xlmac" else Windows()


@contextmanager
def opened(app: Any, xlsx: bytes, platform: Platform) -> Iterator[Any]:
    """A file of ours as a workbook in this Excel. It is closed unsaved, whatever happens."""
    parent = platform.scratch_folder and platform.scratch_folder.expanduser()
    with tempfile.TemporaryDirectory(prefix="nanzan-tt-", dir=parent, ignore_cleanup_errors=True) as folder:
        # Excel cannot have two workbooks of one name open.
        path = Path(folder, f"{Path(folder).name}.xlsx")
        path.write_bytes(xlsx)
        book = patiently(lambda: app.books.open(path, update_links=False, read_only=True, add_to_mru=False))
        try:
            yield book
        finally:
            patiently(book.close)
