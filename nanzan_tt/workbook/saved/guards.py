"""The changes to a sheet that Excel itself would refuse, or would later call damage."""

from collections.abc import Mapping

from nanzan_tt.inputs.limits import MAX_CELL_CHARACTERS
from nanzan_tt.messages import Message
from nanzan_tt.school import CellRef, InputError
from nanzan_tt.workbook.addresses import Position, area_of, size_of, within
from nanzan_tt.workbook.book import Written
from nanzan_tt.workbook.saved.markup import Element, find, find_all, is_on, unescape
from nanzan_tt.workbook.saved.reading import FORMULA
from nanzan_tt.workbook.saved.sheet_xml import SheetXml
from nanzan_tt.workbook.saved.workbook import Tab, Workbook


def check_unprotected(tab: Tab, root: Element) -> None:
    if is_on(find(root, "sheetProtection"), "sheet"):
        raise InputError.of(Message("files.protected_sheet", sheet=tab.name))


def check_cells(workbook: Workbook, tab: Tab, xml: SheetXml, values: Mapping[Position, Written]) -> None:
    for position, value in values.items():
        if isinstance(value, str) and len(value) > MAX_CELL_CHARACTERS:
            raise _refusal("long_text", tab, position, most=MAX_CELL_CHARACTERS)
    for formula in xml.rows.iter(FORMULA):
        if formula.get("t") in ("array", "dataTable"):
            area = area_of(formula.get("ref", ""))
            if 0 < len(hit := within(area, values)) < size_of(area):
                raise _refusal("array_formula", tab, min(hit), area=formula.get("ref"))
    for part in workbook.package.linked(tab.part, "table"):
        table = workbook.package.tree(part)
        if table.get("headerRowCount") != "0":
            area = area_of(table.get("ref", ""))
            for column, heading in enumerate(find_all(table, "tableColumns/tableColumn"), area.left):
                name = unescape(heading.get("name", ""))
                if values.get((area.top, column), name) != name:
                    raise _refusal("table_heading", tab, (area.top, column))


def _refusal(reason: str, tab: Tab, position: Position, **fields: object) -> InputError:
    # The cell is named but not given as the source: a source would be marked, in a file that must not change.
    return InputError.of(Message(f"files.{reason}", cell=CellRef(tab.name, *position), **fields))
