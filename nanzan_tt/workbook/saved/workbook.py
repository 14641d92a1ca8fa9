"""The workbook part: which sheets there are, and the tables that all of them share."""

from collections.abc import Iterable
from functools import cached_property
from typing import NamedTuple

from nanzan_tt.messages import Message
from nanzan_tt.school import InputError
from nanzan_tt.workbook.book import MARK_NAME
from nanzan_tt.workbook.saved.archive import read_members
from nanzan_tt.workbook.saved.dates import date_styles
from nanzan_tt.workbook.saved.limits import MEGABYTE
from nanzan_tt.workbook.saved.markup import (
    MAIN,
    RELATION_ID,
    Element,
    child,
    find,
    find_all,
    is_on,
    string_of,
    unescape,
)
from nanzan_tt.workbook.saved.package import ROOT, Package
from nanzan_tt.workbook.saved.sheet_xml import SheetXml

_AFTER_CALCULATION = (
    "oleSize", "customWorkbookViews", "pivotCaches", "smartTagPr", "smartTagTypes", "webPublishing",
    "fileRecoveryPr", "webPublishObjects", "extLst",
)  # fmt: skip
_MOST_KEPT_BYTES = 5 * MEGABYTE  # of a sheet whose tree is kept


class OtherFormatError(Exception):
    """A sound zip file that is not an .xlsx or .xlsm."""


class Tab(NamedTuple):
    name: str
    part: str
    place: int  # among all tabs, from 0
    visible: bool
    has_cells: bool  # a chart may have a tab of its own


class Workbook:
    def __init__(self, data: bytes) -> None:
        self.package = Package(read_members(data))
        self.part = next(iter(self.package.linked(ROOT, "officeDocument")), "")
        if not self.part.endswith(".xml") or self.root.tag != f"{MAIN}workbook":
            raise OtherFormatError
        self.tabs = self.list_tabs()
        self._strings: dict[str, str] = {}
        self._sheets: dict[str, tuple[bytes, SheetXml]] = {}

    @property
    def root(self) -> Element:
        return self.package.tree(self.part)

    @property
    def is_structure_protected(self) -> bool:
        return is_on(find(self.root, "workbookProtection"), "lockStructure")

    def edit(self) -> Element:
        return self.package.edit(self.part)

    def edit_names(self) -> Element:
        return child(self.edit(), "definedNames", ("calcPr", *_AFTER_CALCULATION))

    def list_tabs(self) -> list[Tab]:
        links = {link.id: link for link in self.package.links(self.part)}
        tabs = []
        for place, sheet in enumerate(find_all(self.root, "sheets/sheet")):
            link = links.get(sheet.get(RELATION_ID, ""))
            name, visible = unescape(sheet.get("name", "")), sheet.get("state", "visible") == "visible"
            tabs.append(Tab(name, link.target if link else "", place, visible, bool(link and link.kind == "worksheet")))
        return tabs

    def find_tab(self, name: str) -> Tab | None:
        # To Excel, names that differ only in case are the same.
        return next((tab for tab in self.tabs if tab.name.lower() == name.lower()), None)

    def worksheet(self, name: str) -> Tab:
        tab = self.find_tab(name)
        if tab is None or not tab.has_cells:
            raise InputError.of(Message("files.no_sheet", sheet=name))
        return tab

    def sheet_xml(self, tab: Tab, wanted: Iterable[int] = (), only_wanted: bool = False) -> SheetXml:
        """One tree serves reading, writing and restoring the looks, so whoever changes it must `write_sheet`."""
        data = self.package.read(tab.part)
        if (kept := self._sheets.get(tab.part)) and kept[0] == data:
            return kept[1]
        return self._keep(tab, data, SheetXml(data, wanted, only_wanted))

    def write_sheet(self, tab: Tab, xml: SheetXml) -> None:
        data = xml.to_bytes()
        self.package.write(tab.part, data)
        self._keep(tab, data, xml)

    def take_sheets_from(self, other: "Workbook") -> None:
        """Its parsed trees, each of which serves only while the sheet's bytes are the same."""
        self._sheets, other._sheets = other._sheets, {}

    def _keep(self, tab: Tab, data: bytes, xml: SheetXml) -> SheetXml:
        self._sheets.pop(tab.part, None)
        if xml.is_whole and len(data) <= _MOST_KEPT_BYTES:
            self._sheets[tab.part] = data, xml
        return xml

    def reveal(self, name: str, must: bool) -> bool:
        """Whether that changed anything."""
        tab = self.worksheet(name)
        if self.is_structure_protected and must and not tab.visible:
            raise InputError.of(Message("optional.protected", sheet=name))
        if self.is_structure_protected or tab.visible:
            return False
        del find_all(self.edit(), "sheets/sheet")[tab.place].attrib["state"]
        self.tabs = self.list_tabs()
        return True

    def mark(self, tab: Tab) -> str | None:
        return self.marks().get(tab.name)

    def marks(self) -> dict[str, str]:
        """By the name of the sheet."""
        names = reversed(find_all(self.root, f"definedNames/definedName[@name='{MARK_NAME}']"))
        at = {name.get("localSheetId"): (name.text or "").strip('="') for name in names}
        return {tab.name: at[str(tab.place)] for tab in self.tabs if str(tab.place) in at}

    @property
    def active_tab(self) -> Tab | None:
        view = find(self.root, "bookViews/workbookView")
        place = 0 if view is None else int(view.get("activeTab", 0))
        return next((tab for tab in self.tabs if tab.place == place), None)

    @cached_property
    def shared_items(self) -> list[Element]:
        parts = self.package.linked(self.part, "sharedStrings")
        return find_all(self.package.tree(parts[0]), "si") if parts else []

    def shared_string(self, index: str) -> str:
        if index not in self._strings:
            self._strings[index] = string_of(self.shared_items[int(index)])
        return self._strings[index]

    @cached_property
    def date_styles(self) -> frozenset[int]:
        parts = self.package.linked(self.part, "styles")
        return date_styles(self.package.tree(parts[0])) if parts else frozenset()

    @cached_property
    def counts_from_1904(self) -> bool:
        return is_on(find(self.root, "workbookPr"), "date1904")

    def recalculate_on_load(self) -> None:
        if not is_on(find(self.root, "calcPr"), "fullCalcOnLoad"):
            child(self.edit(), "calcPr", _AFTER_CALCULATION).set("fullCalcOnLoad", "1")

    def drop_calculation_chain(self) -> None:
        """Excel calls a file damaged if the chain lists a cell with no formula, but rebuilds a missing chain."""
        self.package.unlink(self.part, [link for link in self.package.links(self.part) if link.kind == "calcChain"])
