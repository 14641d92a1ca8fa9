"""Where the cells of a new workbook's sheet stand in the teacher's, and formulas rewritten to point there."""

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass

from nanzan_tt.school import Area, column_letters
from nanzan_tt.workbook.addresses import LAST_COLUMN, column_number
from nanzan_tt.workbook.formulas import on_sheet, whole_columns
from nanzan_tt.workbook.regions import runs

_TEXT = r'"[^"]*"'
_CELL = re.compile(rf"{_TEXT}|(?<![\w.!$])(\$?)([A-Z]{{1,3}})(\$?)([0-9]+)(?![\w(])")
_ON_SHEET = re.compile(
    rf"{_TEXT}|(?:'(?P<quoted>(?:[^']|'')+)'|(?P<bare>[\w.]+))!"
    r"(?:\$(?P<first>[A-Z]+)(?::\$(?P<last>[A-Z]+)|\$(?P<row>[0-9]+)))?"
)


@dataclass
class Placement:
    """A column that the teacher's sheet lacks has no entry."""

    columns: Mapping[int, int]
    row: Callable[[int], int]

    def areas(self, area: Area) -> Iterator[Area]:
        """One for each run of columns that are still neighbours."""
        top, bottom = self.row(area.top), self.row(area.bottom)
        for left, right in runs(at for column, at in self.columns.items() if area.left <= column <= area.right):
            yield Area(top, left, max(top, bottom), right)

    def formula(self, code: str, shift: int) -> str | None:
        """For a cell `shift` columns from where it was written. None if it needs a column that is lacking."""

        def moved(match: re.Match[str]) -> str:
            is_fixed, letters, row_sign, row = match.groups()
            if letters is None:
                return match[0]
            column = self.columns[column_number(letters)] if is_fixed else column_number(letters) + shift
            return f"{is_fixed}{column_letters(column)}{row_sign}{self.row(int(row))}"

        try:
            return _CELL.sub(moved, code)
        except KeyError:
            return None


class Relocation:
    """Both mappings are by the name that a sheet has in a new workbook."""

    def __init__(self, names: Mapping[str, str], placements: Mapping[str, Placement]) -> None:
        self._names = names
        self._placements = placements

    def formula(self, code: str) -> str:
        """A column that is lacking becomes the sheet's last, which is as good as an empty one."""
        return _ON_SHEET.sub(self._moved, code) if "!" in code else code

    def finds(self, code: str) -> bool:
        return f"${column_letters(LAST_COLUMN)}" not in self.formula(code)

    def _moved(self, match: re.Match[str]) -> str:
        sheet = match["bare"] or (match["quoted"] or "").replace("''", "'")
        if sheet not in self._names:
            return match[0]
        name, placement = self._names[sheet], self._placements.get(sheet)
        if placement is None or match["first"] is None:
            return on_sheet(name) + match[0].rpartition("!")[2]
        wanted = range(column_number(match["first"]), column_number(match["last"] or match["first"]) + 1)
        columns = [placement.columns[x] for x in wanted if x in placement.columns] or [LAST_COLUMN]
        if match["last"]:
            return whole_columns(name, min(columns), max(columns))
        return f"{on_sheet(name)}${column_letters(columns[0])}${placement.row(int(match['row']))}"


def shape_of(code: str) -> str:
    """What stays the same in a formula wherever it is moved, and whichever program saves it."""
    return _CELL.sub(lambda match: "@" if match[2] else match[0], code).replace(" ", "")
