"""Moving the sheets of an XlsxWriter file into the workbook."""

from copy import deepcopy

from lxml import etree

from nanzan_tt.messages import Message
from nanzan_tt.school import InputError
from nanzan_tt.workbook.saved.attachments import AttachmentImport
from nanzan_tt.workbook.saved.guards import check_unprotected
from nanzan_tt.workbook.saved.markup import (
    MAIN,
    MAIN_URI,
    RELATION_ID,
    RELATION_URI,
    Element,
    child,
    escape,
    find,
    find_all,
    is_on,
    local_name,
    parse,
    remove,
    serialise,
)
from nanzan_tt.workbook.saved.package import link_type
from nanzan_tt.workbook.saved.reading import INLINE, VALUE
from nanzan_tt.workbook.saved.sheet_xml import CELL, ROW, SheetXml
from nanzan_tt.workbook.saved.styles import StyleImport
from nanzan_tt.workbook.saved.workbook import Tab, Workbook

_WORKSHEET_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.worksheet+xml"
_EMPTY_SHEET = f'<worksheet xmlns="{MAIN_URI}" xmlns:r="{RELATION_URI}"><sheetData/></worksheet>'.encode()
_CARRIED_LINKS = ("drawing", "hyperlink")
_DAYS_FROM_1900_TO_1904 = 1462


def transplant(sheets: bytes, host: Workbook) -> None:
    source = Workbook(sheets)
    mover = SheetImport(source, host)
    for source_tab in source.tabs:
        place = max(tab.place for tab in host.tabs if tab.visible) + 1
        state = "visible" if source_tab.visible else "hidden"
        mover.replace(host.find_tab(source_tab.name) or add_tab(host, source_tab.name, place, state), source_tab)


class SheetImport:
    def __init__(self, source: Workbook, host: Workbook) -> None:
        self._source, self._host = source, host
        self._styles = StyleImport(source, host)
        self._attachments = AttachmentImport(source.package, host.package)

    def replace(self, tab: Tab, source_tab: Tab) -> None:
        source, host = self._source, self._host
        if unknown := [link.kind for link in source.package.links(source_tab.part) if link.kind not in _CARRIED_LINKS]:
            raise TypeError(f"{source_tab.name} has parts that cannot be transplanted: {unknown}")
        if not tab.has_cells:
            raise InputError.of(Message("files.name_taken", sheet=tab.name))
        old = SheetXml(host.package.read(tab.part), only_wanted=True).root
        new = parse(source.package.read(source_tab.part))
        check_unprotected(tab, old)
        if find(old, "sheetData/row/c/f") is not None:
            host.drop_calculation_chain()
        self._adapt(new)
        _take_identity(new, old)
        self._attachments.carry(new, source_tab.part, old, tab.part)
        host.package.write(tab.part, serialise(new))
        _copy_names(source, source_tab, host, tab)

    def copy(self, element: Element) -> Element:
        """A cell, a column or a conditional format of the source, fit to stand in the host."""
        element = deepcopy(element)
        self._adapt(element)
        return element

    def _adapt(self, element: Element) -> None:
        _adapt_cells(element, self._source, self._host, self._styles)
        _adapt_other_styles(element, self._styles)


def add_tab(host: Workbook, name: str, place: int, state: str) -> Tab:
    """An empty sheet."""
    if host.is_structure_protected:
        raise InputError.of(Message("files.protected_structure", sheet=name))
    root = host.edit()
    sheets = find_all(root, "sheets")[0]
    last_id = max(int(other.get("sheetId", 0)) for other in find_all(sheets, "sheet"))
    part = host.package.add("xl/worksheets/sheet.xml", _EMPTY_SHEET, _WORKSHEET_TYPE)
    entry = etree.SubElement(sheets, f"{MAIN}sheet", name=escape(name), sheetId=str(last_id + 1))
    if state != "visible":
        entry.set("state", state)
    entry.set(RELATION_ID, host.package.link(host.part, link_type("worksheet"), part))
    sheets.insert(place, entry)
    # These count tabs by their place, and those behind the new one have just moved along.
    for element in (*find_all(root, "definedNames/definedName"), *find_all(root, "bookViews/workbookView")):
        for attribute in ("localSheetId", "activeTab", "firstSheet"):
            if (old_place := int(element.get(attribute, -1))) >= place:
                element.set(attribute, str(old_place + 1))
    if place == 0:
        for view in find_all(root, "bookViews/workbookView"):
            view.set("activeTab", view.get("activeTab", "1"))
    host.tabs = host.list_tabs()
    return host.tabs[place]


def _adapt_cells(sheet: Element, source: Workbook, host: Workbook, styles: StyleImport) -> None:
    has_other_dates = host.counts_from_1904
    for cell in sheet.iter(CELL):
        style, kind = cell.get("s", "0"), cell.get("t")
        cell.set("s", styles.cell_style(style))
        if not (kind or has_other_dates) or len(cell) == 0 or (value := cell[-1]).tag != VALUE or not value.text:
            continue
        if kind == "s":
            cell.set("t", "inlineStr")
            cell[-1] = inline = deepcopy(source.shared_items[int(value.text)])
            inline.tag = INLINE
        elif kind is None and int(style) in source.date_styles:
            days = float(value.text) - _DAYS_FROM_1900_TO_1904
            if days >= 0:  # anything less is a time of day
                value.text = str(days)


def _adapt_other_styles(sheet: Element, styles: StyleImport) -> None:
    for tag, attribute, renumber in (
        (ROW, "s", styles.cell_style),
        (f"{MAIN}col", "style", styles.cell_style),
        (f"{MAIN}cfRule", "dxfId", styles.conditional_style),
    ):
        for element in sheet.iter(tag):
            if number := element.get(attribute):
                element.set(attribute, renumber(number))


def _take_identity(new: Element, old: Element) -> None:
    """The sheet keeps the name by which the macros know it, and is selected only if it was before.

    With two tabs selected, whatever the teacher typed next would go into both sheets.
    """
    for view in find_all(new, "sheetViews/sheetView"):
        view.attrib.pop("tabSelected", "")
        if is_on(find(old, "sheetViews/sheetView"), "tabSelected"):
            view.set("tabSelected", "1")
    for properties in find_all(new, "sheetPr"):
        properties.attrib.pop("codeName", "")
    for properties in find_all(old, "sheetPr[@codeName]"):
        child(new, "sheetPr", [local_name(element) for element in new]).set("codeName", properties.get("codeName", ""))


def _copy_names(source: Workbook, source_tab: Tab, host: Workbook, tab: Tab) -> None:
    """The print area, the print titles and any other names that belong to the sheet."""
    new = find_all(source.root, f"definedNames/definedName[@localSheetId='{source_tab.place}']")
    replaced = {name.get("name") for name in new}
    names = host.edit_names()
    for name in find_all(names, f"definedName[@localSheetId='{tab.place}']"):
        if name.get("name", "").startswith("_xlnm.") or name.get("name") in replaced:
            remove(name)
    for name in map(deepcopy, new):
        name.set("localSheetId", str(tab.place))
        names.append(name)
    if len(names) == 0:
        remove(names)
