"""Reading one sheet of an open workbook in few calls."""

from collections.abc import Callable, Collection
from datetime import datetime
from functools import partial
from typing import Any

from nanzan_tt.messages import Message
from nanzan_tt.school import Area, CellRef, InputError, SheetData
from nanzan_tt.workbook.addresses import Position, address_of, bounds, drop_values_under_merges, overlap, size_of
from nanzan_tt.workbook.live.areas import areas_of, cover, halves
from nanzan_tt.workbook.live.excel import Dated, as_rows, as_value, is_visible, patiently
from nanzan_tt.workbook.live.platforms import Platform
from nanzan_tt.workbook.regions import outside, places_in, reference_of, without
from nanzan_tt.workbook.serials import date_of

MAX_CELLS = 2_000_000  # with something in them, on one sheet
_CHEAP_BLOCK = 100_000  # cells that are read without asking whether they are empty
_SPARSEST_BLOCK = 20  # a larger block is read whole if one cell in this many is filled
_LONGEST_ENTRY = 8192  # UTF-16 units; Excel will not give `Formula` for a block that holds a text much longer
_EARLY_SERIAL = 2_900_000  # a date in either of Excel's calendars, shortly before they end
_TOP_ROWS = 2  # an input sheet's title and help, which is where its own merges are


class LiveSheet:
    def __init__(self, sheet: Any, name: str, platform: Platform, counts_from_1904: Callable[[], bool]) -> None:
        self.name = name
        self.platform = platform
        self.sheet = sheet
        self._counts_from_1904 = counts_from_1904
        self._ranges: dict[str, Any] = {}

    def read(self) -> SheetData:
        used = self._used_area()
        data = SheetData(self.name, merged=self.merged_within(used))
        for block in self._filled_blocks(used):
            for place, raw in self.raw_values(block).items():
                if (value := as_value(raw)) is not None:
                    data.cells[place] = value
        drop_values_under_merges(data)
        return data

    def formula_cells(self) -> set[Position]:
        found: set[Position] = set()
        for block in self._filled_blocks(self._used_area()):
            values = self.raw_values(block)
            entries = self.formulas(block, values)
            found.update(place for place, entry in entries.items() if is_formula(entry, values.get(place)))
        return found

    def raw_values(self, area: Area) -> dict[Position, Any]:
        values = self._block(area, lambda cells: self.platform.values(cells, area.bottom - area.top + 1))
        numbers = {place: raw for place, raw in values.items() if type(as_value(raw)) in (int, float)}
        return values | self._dates_among(numbers, area)

    def formulas(self, area: Area, values: dict[Position, Any]) -> dict[Position, Any]:
        """What the formula bar shows, for constants too. `values` are the area's raw values."""
        entries = {place: raw for place, raw in values.items() if _is_too_long(raw)}
        blocks = outside([area], cover(entries, lambda _: False))
        for block in (*blocks, *(bounds([place]) for place in self._formulas_among(entries))):
            entries |= self._block(block, lambda cells: cells.formula)
        return entries

    def merged_within(self, whole: Area) -> list[Area]:
        """One question if nothing is merged, and otherwise a search by halving."""
        found: list[Area] = []
        if self._merge_state(whole) is False:
            return found
        tops = [whole._replace(top=row, bottom=row) for row in range(whole.top, min(whole.bottom, _TOP_ROWS) + 1)]
        waiting = [*outside([whole], tops), *tops]
        while waiting:
            area = waiting.pop()
            if known := next((each for each in found if overlap(each, area)), None):
                waiting += without(area, known)
                continue
            answer = self._merge_state(area)
            if answer is True:
                found.append(merged := self._merged_at((area.top, area.left)))
                # Merged cells come in runs, so look next to this one first.
                beside = (bounds([(merged.bottom + 1, merged.left)]), bounds([(merged.top, merged.right + 1)]))
                waiting += [area, *(cell for cell in beside if overlap(cell, whole) and cell.top > _TOP_ROWS)]
            elif answer is not False and size_of(area) > 1:
                waiting += reversed(halves(area))
        return sorted(area for area in found if size_of(area) > 1)

    def evaluate(self, name: str) -> object:
        return patiently(lambda: self.platform.evaluate(self.sheet, "{}", name))

    def is_protected(self) -> bool:
        return patiently(lambda: self.platform.is_protected(self.sheet))

    def is_visible(self) -> bool:
        return is_visible(self.sheet)

    def range(self, address: str) -> Any:
        if address not in self._ranges:
            self._ranges[address] = patiently(lambda: self.sheet.range(address))
        return self._ranges[address]

    def _block(self, area: Area, ask: Callable[[Any], Any]) -> dict[Position, Any]:
        cells = self.range(reference_of(area))
        return _by_place(area, as_rows(patiently(lambda: ask(cells)), area.bottom - area.top + 1))

    def _dates_among(self, numbers: dict[Position, float], area: Area) -> dict[Position, Dated]:
        """Only `Value` tells a date from a number, and it fails for a whole block if one date is out of range."""
        unsafe = {
            place for place, number in numbers.items() if not 0 <= number < _EARLY_SERIAL and not self._date_of(number)
        }
        asked = numbers.keys() - unsafe
        blocks = cover(asked, lambda place: place not in unsafe) if unsafe else [area] if asked else []
        return {
            place: Dated(numbers[place], moment)
            for block in blocks
            for place, raw in self._block(block, lambda cells: cells.raw_value).items()
            if isinstance(raw, datetime) and place in asked and (moment := self._date_of(numbers[place]))
        }

    def _date_of(self, serial: float) -> datetime | None:
        return date_of(serial, self._counts_from_1904())

    def _formulas_among(self, places: Collection[Position]) -> list[Position]:
        def has_formula(area: Area) -> object:
            return patiently(partial(self.platform.has_formula, self.range(reference_of(area))))

        doubtful = [block for block in cover(places, lambda _: False) if has_formula(block) is not False]
        return [place for block in doubtful for place in places_in(block) if has_formula(bounds([place])) is True]

    def _used_area(self) -> Area:
        cells = patiently(lambda: self.sheet.used_range)
        area = areas_of(patiently(lambda: cells.address))[0]
        self._ranges[reference_of(area)] = cells
        return area

    def _merge_state(self, area: Area) -> object:
        """True if every cell is merged, False if none is, and something else for a mixture."""
        cells = self.range(reference_of(area))
        return patiently(lambda: cells.merge_cells)

    def _merged_at(self, place: Position) -> Area:
        cell = self.range(address_of(*place))
        return areas_of(patiently(lambda: cell.merge_area.address))[0]

    def _filled_blocks(self, area: Area, filled: int | None = None) -> list[Area]:
        """Formats alone stretch the used range, perhaps to the last row, so count before reading."""
        if filled is None and size_of(area) > _CHEAP_BLOCK:
            filled = self._count_filled(area)
            if filled > MAX_CELLS:
                raise InputError.of(Message("excel.too_large", sheet=self.name, limit=MAX_CELLS), CellRef(self.name))
        if filled == 0:
            return []
        if filled is None or size_of(area) <= max(_CHEAP_BLOCK, filled * _SPARSEST_BLOCK):
            return [area]
        first, second = halves(area)
        in_first = self._count_filled(first)
        return self._filled_blocks(first, in_first) + self._filled_blocks(second, filled - in_first)

    def _count_filled(self, area: Area) -> int:
        return int(patiently(lambda: self.platform.evaluate(self.sheet, "COUNTA({})", reference_of(area))))


def is_formula(entry: object, value: object) -> bool:
    """A text that begins with `=` is its own value."""
    return str(entry).startswith("=") and entry != value


def _is_too_long(raw: object) -> bool:
    return isinstance(raw, str) and len(raw.encode("utf-16-le", "surrogatepass")) > 2 * _LONGEST_ENTRY


def _by_place(area: Area, rows: list[list[Any]]) -> dict[Position, Any]:
    """Only the cells that are not empty."""
    return {
        (row, column): raw
        for row, values in enumerate(rows, area.top)
        for column, raw in enumerate(values, area.left)
        if raw is not None and raw != ""
    }
