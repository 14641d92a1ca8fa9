"""A grid's headings, labels and cells as its formats see them."""

from collections.abc import Iterable

from nanzan_tt.school import Cell, Slot
from nanzan_tt.workbook.book import Formula, Written
from nanzan_tt.workbook.display import CHANGED, single_cell
from nanzan_tt.workbook.formulas import joined_text, listed, on_sheet, quoted, whole_columns
from nanzan_tt.workbook.grids.sheet import GridSheet
from nanzan_tt.workbook.state.codec import Texts


class GridKeys:
    def __init__(self, sheet: GridSheet, classes: Iterable[str]) -> None:
        self.sheet = sheet
        self.headings = {
            name: joined_text(sheet.heading(name)) if name in sheet.layout.columns else "" for name in classes
        }
        self.labels = {slot: joined_text(sheet.label(slot)) for slot in sheet.layout.rows}
        self.shown = {cell: joined_text(value) for cell, value in sheet.shown().items()}
        self.blanks = sheet.blanks()
        self.signs = self.blanks | sheet.dittos()  # what a formula finds besides lessons

    def by_class(self, items: Iterable[tuple[Cell, str, str]]) -> list[Written]:
        """For each class, a list of its cells, each as a prefix and label=text."""
        found: dict[str, list[str]] = {name: [] for name in self.headings}
        for cell, prefix, typed in items:
            if cell.class_name in found and cell.slot in self.labels:
                found[cell.class_name].append(f"{prefix}{self.labels[cell.slot]}={typed}")
        return [listed(dict.fromkeys(cells)) for cells in found.values()]

    def as_shown(self, remembered: Texts, same: Iterable[Cell]) -> Texts:
        """Remembered texts, with the cells that still hold them spelt as they stand, and none for a merged tail."""
        return self.blanks | remembered | {cell: self.found(cell) for cell in same}

    def found(self, cell: Cell) -> str:
        return self.shown.get(cell) or self.signs.get(cell, "")

    def labels_of(self, slots: Iterable[Slot]) -> list[str]:
        wanted = set(slots)
        return [label for slot, label in self.labels.items() if slot in wanted]

    def lessons_above(self) -> str:
        """For a formula in a class's column. Cutting a cell or deleting a column rewrites no whole row."""
        return f"INDEX({self._slot_rows()},0,MAX(COLUMN()))"

    def _slot_rows(self) -> str:
        rows = self.sheet.layout.rows.values()
        return f"${min(rows)}:${max(rows)}"

    def differs_from(self, name: str, basis: str, cells: int, differs_now: bool) -> Formula:
        """A formula for another sheet: whether the class's column differs from a list of that many cells."""
        layout, sheet = self.sheet.layout, self.sheet.name
        column, labels = (
            f"INDEX({on_sheet(sheet)}{self._slot_rows()},0,MAX(COLUMN({whole_columns(sheet, number)})))"
            for number in (layout.columns[name], layout.label_column)
        )
        # Rows between the slots, such as one for lunch, are no part of the timetable.
        filled = f'({column}<>"")*ISNUMBER(FIND("|"&{labels}&"|",{single_cell("slots_standard")}))'
        kept = f'--ISNUMBER(FIND("|"&{labels}&"="&{column}&"|",{basis}))'
        same = f"AND(SUMPRODUCT({filled})={cells},SUMPRODUCT({kept})={cells})"
        return Formula(f'=IF(IFERROR({same},FALSE),"-",{quoted(CHANGED)})', CHANGED if differs_now else "-")
