"""As much of Excel's object model as the macro and xlwings use, over live LibreOffice cells.

Members in CamelCase are Excel's, and are as awkward as Excel's are. The others are for tests.
"""

import re
from datetime import UTC, datetime, timedelta
from pathlib import Path

from pyopenvba.apps.excel._typing import typed_text

from nanzan_tt.school import Area, column_letters
from nanzan_tt.workbook.live_areas import places_in
from nanzan_tt.workbook.saved.addresses import LAST_COLUMN, LAST_ROW, area_of, overlap, size_of
from tests.excel.wire import ComError

AUTOMATIC = -4105
SETTINGS = {
    "ScreenUpdating": True,
    "EnableEvents": True,
    "DisplayAlerts": True,
    "Interactive": True,
    "Calculation": AUTOMATIC,
    "Cursor": -4143,
    "StatusBar": False,
}
ERROR_CODES = {"#DIV/0!": 2007, "#VALUE!": 2015, "#REF!": 2023, "#NAME?": 2029, "#N/A": 2042}
DAY_ZERO = datetime(1899, 12, 30, tzinfo=UTC)


def error_1004(text):
    return ComError(-2147352567, "Exception occurred.", (0, "Microsoft Excel", text, None, 0, -2146827284))


class ExcelObject:
    pass


class Collection(ExcelObject):
    def __init__(self, items, parent=None):
        self.items, self.Parent, self.Count = items, parent, len(items)

    def Item(self, key):
        for index, item in enumerate(self.items, 1):
            if key == index or (isinstance(key, str) and key.lower() == item.Name.lower()):
                return item
        raise error_1004("Subscript out of range")


class Workbooks(Collection):
    def __init__(self, application):
        super().__init__(application.books)
        self.Application = application

    def Open(self, path, *options):
        book = Workbook(self.Application, Path(path))
        self.Application.books.append(book)
        book.Activate()
        return book


class Application(ExcelObject):
    Name = "Microsoft Excel"
    Path = r"C:\Program Files\Microsoft Office\root\Office16"
    Version = "16.0"
    Hwnd = 4242
    EnableCancelKey = 1

    def __init__(self, office):
        vars(self).update(SETTINGS, statuses=[])
        self.office, self.Application = office, self
        self.books, self.ActiveWorkbook = [], None
        self.faults = []  # what Excel would have let pass, to a teacher's cost
        self.list_separator = ","
        self.save_dialogs, self.save_answer = [], False
        self.timers = []

    def __setattr__(self, name, value):
        if name == "StatusBar":
            self.statuses.append(value)
        super().__setattr__(name, value)

    @property
    def Workbooks(self):
        return Workbooks(self)

    @property
    def Selection(self):
        return self.ActiveWorkbook.ActiveSheet.selection

    def Evaluate(self, formula):
        book, sheet, address = re.fullmatch(r"COUNTA\('\[(.*)\](.*)'!(.*)\)", formula.replace("''", "'")).groups()
        return self.Workbooks.Item(book).Sheets.Item(sheet).Evaluate(f"COUNTA({address})")

    def GetSaveAsFilename(self, *arguments):
        self.save_dialogs.append(arguments)
        return self.save_answer

    def OnTime(self, when, procedure):
        self.timers.append(procedure)


class Workbook(ExcelObject):
    def __init__(self, application, path):
        self.Application = application
        self.Name, self.FullName, self.Path = path.name, str(path), str(path.parent)
        self.ProtectStructure = False
        self.document = application.office.ask(None, "open", str(path))
        self.sheets = [Worksheet(self, name) for name in self.ask("names")]
        self.ActiveSheet = self.sheets[0]
        self.cache = {}

    def ask(self, operation, *arguments):
        return self.Application.office.ask(self.document, operation, *arguments)

    @property
    def Worksheets(self):
        return Collection(self.sheets, self)

    Sheets = Worksheets

    def Activate(self):
        self.Application.ActiveWorkbook = self

    def Close(self, SaveChanges):
        self.ask("close")
        books = self.Application.books
        books.remove(self)
        self.Application.ActiveWorkbook = books[0] if books else None

    def refuse_if_protected(self):
        if self.ProtectStructure:
            raise error_1004("Workbook is protected and cannot be changed.")


class Worksheet(ExcelObject):
    def __init__(self, book, name):
        self.Parent, self.name = book, name
        self.ProtectContents = False
        self.selection = self.Range("A1")
        self.formatted_to = None  # LibreOffice's used area leaves out cells that only have a format
        self.filtered_rows = set()
        self.rewritten = set()

    def look(self, operation, *arguments):
        key = (self, operation, arguments)
        if key not in self.Parent.cache:
            self.Parent.cache[key] = self.Parent.ask(operation, self.name, *arguments)
        return self.Parent.cache[key]

    def change(self, operation, *arguments):
        if self.ProtectContents and operation in ("write", "merge", "set_format"):
            raise error_1004("The cell or chart you're trying to change is on a protected sheet.")
        self.Parent.cache.clear()
        self.Parent.ask(operation, self.name, *arguments)

    @property
    def merges(self):
        return [Area(*area) for area in self.look("merges")]

    @property
    def Name(self):
        return self.name

    @Name.setter
    def Name(self, name):
        self.Parent.refuse_if_protected()
        if name.lower() in (sheet.name.lower() for sheet in self.Parent.sheets):
            raise error_1004("That name is already taken.")
        self.change("set", "Name", name)
        self.name = name

    @property
    def Visible(self):
        return -1 if self.look("get", "IsVisible") else 2

    @property
    def UsedRange(self):
        areas = [Area(*self.look("used")), *self.merges, *([area_of(self.formatted_to)] if self.formatted_to else [])]
        tops, lefts, bottoms, rights = zip(*areas, strict=True)
        return Range(self, [Area(min(tops), min(lefts), max(bottoms), max(rights))])

    def Range(self, address):
        parts = address.split(self.Parent.Application.list_separator)
        if len(address) > 255 or any("," in part for part in parts):
            raise error_1004("Method 'Range' of object '_Worksheet' failed")
        return Range(self, [area_of(part) for part in parts])

    def Evaluate(self, formula):
        return float(self.look("count", area_of(re.fullmatch(r"COUNTA\((.*)\)", formula)[1])))

    def Activate(self):
        if self.Visible != -1:
            raise error_1004("Activate method of Worksheet class failed")
        self.Parent.ActiveSheet = self

    def Copy(self, Before, After):
        book = (Before or After).Parent
        book.refuse_if_protected()
        if self.name in book.ask("names"):
            book.Application.faults.append(f"the copy of {self.name} would be numbered")
        index = book.sheets.index(Before or After) + (Before is None)
        book.ask("import_sheet", self.Parent.document, self.name, index)
        book.sheets.insert(index, Worksheet(book, self.name))
        book.ActiveSheet = book.sheets[index]
        book.Activate()

    def Delete(self):
        book = self.Parent
        book.refuse_if_protected()
        if book.Application.DisplayAlerts:
            book.Application.faults.append(f"Excel would ask before deleting {self.name}")
        self.change("delete")
        book.sheets.remove(self)
        if book.ActiveSheet is self:
            book.ActiveSheet = book.sheets[0]


class Range(ExcelObject):
    def __init__(self, sheet, areas):
        self.Worksheet, self.areas, self.area = sheet, areas, areas[0]
        self.Row, self.Column = self.area.top, self.area.left

    @property
    def items(self):
        return [Range(self.Worksheet, [Area(*place, *place)]) for place in places_in(self.area)]

    @property
    def Areas(self):
        return Collection([Range(self.Worksheet, [area]) for area in self.areas])

    @property
    def Count(self):
        if size_of(self.area) >= 2**31:
            raise error_1004("Overflow")
        return size_of(self.area)

    @property
    def Address(self):
        address = ",".join(map(absolute_address, self.areas))
        return address if len(address) <= 255 else address[:256].rpartition(",")[0]

    @property
    def Value(self):
        return self.each(lambda value, formula: com_value(value))

    @Value.setter
    def Value(self, given):
        sheet = self.Worksheet
        for area in self.areas:
            places = list(places_in(area))
            if isinstance(given, list | tuple):
                assert {len(row) for row in given} == {area.right - area.left + 1}
                values = [value for row in given for value in row]
            else:
                values = [given] * len(places)
            assert len(values) == len(places)
            if len(places) > 1:  # a block slides past filtered rows
                places = [place for place in places if place[0] not in sheet.filtered_rows]
            as_text = [Area(*part) for code, parts in sheet.look("formats", area) if code == "@" for part in parts]
            cells = [
                [*place, *self.typed(value, any(overlap(Area(*place, *place), part) for part in as_text))]
                for place, value in zip(places, values, strict=False)
            ]
            sheet.change("write", cells)
            sheet.rewritten.update(places)

    @property
    def Formula(self):
        return self.each(lambda value, formula: formula or shown(value))

    @property
    def Text(self):
        return self.each(lambda value, formula: shown(value))

    @property
    def NumberFormat(self):
        codes = {code for code, _ in self.Worksheet.look("formats", self.area)}
        return codes.pop() if len(codes) == 1 else None

    @NumberFormat.setter
    def NumberFormat(self, code):
        self.Worksheet.change("set_format", self.area, code)

    @property
    def MergeCells(self):
        touched = [area for area in self.Worksheet.merges if overlap(area, self.area)]
        if not touched:
            return False
        inside = all(overlap(touched[0], Area(*corner, *corner)) for corner in (self.area[:2], self.area[2:]))
        return True if inside else None

    @property
    def MergeArea(self):
        if size_of(self.area) > 1:
            raise error_1004("MergeArea works only on a single cell")
        return Range(self.Worksheet, [area for area in self.Worksheet.merges if overlap(area, self.area)] or self.areas)

    def Merge(self, across=False):
        self.Worksheet.change("merge", self.area, True)

    def UnMerge(self):
        self.Worksheet.change("merge", self.area, False)

    def ClearContents(self):
        self.Value = ""

    def Offset(self, rows, columns):
        return Range(self.Worksheet, [Area(*(self.Row + rows, self.Column + columns) * 2)])

    def End(self, direction):
        assert direction == -4121, "only xlDown"
        below = self.Offset(1, 0)
        return self if below.Value is None else below.End(direction)

    @property
    def Rows(self):
        return Collection(range(self.area.bottom - self.area.top + 1))

    @property
    def Columns(self):
        return Collection(range(self.area.right - self.area.left + 1))

    def each(self, convert):
        if size_of(self.area) > 1_000_000:
            raise error_1004("Out of memory")
        rows = tuple(tuple(convert(*cell) for cell in row) for row in self.Worksheet.look("read", self.area))
        return rows if size_of(self.area) > 1 else rows[0][0]

    def typed(self, value, in_text_cell):
        """The value and formula that writing gives, by pyopenvba's measured account of Excel's typing."""
        if isinstance(value, datetime):
            return (value.replace(tzinfo=UTC) - DAY_ZERO) / timedelta(days=1), ""
        if not isinstance(value, str):
            return float(value), ""
        if value.startswith("'"):
            return value[1:], ""
        if value.startswith("=") and not in_text_cell:
            return None, value
        if value and not in_text_cell and (value[0] in "+-@" or typed_text(value).value != value):
            self.Worksheet.Parent.Application.faults.append(f"Excel would not keep {value!r} as text")
        return value or None, ""


def absolute_address(area):
    if (area.left, area.right) == (1, LAST_COLUMN):
        return f"${area.top}:${area.bottom}"
    if (area.top, area.bottom) == (1, LAST_ROW):
        return f"${column_letters(area.left)}:${column_letters(area.right)}"
    corners = dict.fromkeys([(area.top, area.left), (area.bottom, area.right)])
    return ":".join(f"${column_letters(column)}${row}" for row, column in corners)


def com_value(value):
    if not isinstance(value, dict):
        return value
    if "date" in value:
        return DAY_ZERO + timedelta(days=value["date"])
    return -2146828288 + ERROR_CODES.get(value["error"], 2015)


def shown(value):
    if isinstance(value, dict):
        return shown(next(iter(value.values())))
    return "" if value is None else f"{value:.15g}" if isinstance(value, float) else value
