"""What the conditional formats of all grids are made from."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from nanzan_tt.school import Area, Tone
from nanzan_tt.workbook import palette as ink
from nanzan_tt.workbook.book import Rule
from nanzan_tt.workbook.display import MARK_LETTERS
from nanzan_tt.workbook.looks.ownership import tagged
from nanzan_tt.workbook.palette import Look
from nanzan_tt.workbook.regions import runs

SPARE_LINES = 40  # room for a teacher's own rows and columns
FRAME: Look = {"left": 1, "right": 1, "left_color": "#B8C0CE", "right_color": "#B8C0CE"}
HEADING: Look = {**FRAME, "bold": True, "font_color": ink.WHITE}

# In a name these give an array of one, which INDEX and OFFSET do not take for a number.
ROW, COLUMN = "MAX(ROW())", "MAX(COLUMN())"


class Case(NamedTuple):
    condition: str
    look: Look
    is_last: bool = True


def rules_of(parts: Mapping[str, tuple[list[Area], Iterable[Case]]]) -> list[Rule]:
    """From the areas and cases of each part of a grid."""
    return [
        Rule(tagged(case.condition, part), case.look, areas, case.is_last)
        for part, (areas, cases) in parts.items()
        for case in cases
    ]


def text_cells(rows: Iterable[int], label_column: int, columns: Iterable[int]) -> dict[Area, str]:
    """As in `GridLooks`."""
    spans = [(label_column, label_column, "left"), *((first, last, "center") for first, last in runs(columns))]
    return {Area(top, left, bottom, right): alignment for top, bottom in runs(rows) for left, right, alignment in spans}


def is_marked(letter: str, marks: str) -> str:
    """Whether the name `marks` lists the cell's own row and column after that letter."""
    return f'ISNUMBER(FIND("|{letter}"&ROW()&":"&COLUMN()&"|",{marks}))'


def is_unreadable(key: str) -> str:
    return among(f'"{MARK_LETTERS[Tone.ERROR]}"&ROW()&":"&COLUMN()', f"tt_marked_{key}")


def among(item: str, items: str) -> str:
    return f'ISNUMBER(FIND("|"&{item}&"|",{items}))'


def all_of(first: str, *others: str) -> str:
    """Unlike AND, this stops at the first test that fails."""
    return f"IF({first},{all_of(*others)},FALSE)" if others else first
