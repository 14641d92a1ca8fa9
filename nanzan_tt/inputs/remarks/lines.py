"""How a remark names its rows, and how many are listed."""

from collections.abc import Iterable

from nanzan_tt.messages import Message
from nanzan_tt.school import CellRef, Line, Origin, Tone
from nanzan_tt.school.grouping import grouped

_MOST_OF_A_KIND = 5
_MOST_ROWS_NAMED = 20


def remark(key: str, cell: CellRef, /, **fields: object) -> Line:
    return Line(Message(f"remarks.{key}", **fields), Tone.WARNING, source=cell)


def row_of(place: Origin | CellRef) -> Message:
    return Message("remarks.row", sheet=place.sheet, row=place.row)


def first_few(lines: Iterable[Line]) -> list[Line]:
    """A few of each kind in full, and one line for the rows of the rest."""
    listed = []
    for alike in grouped((line.message.key, line) for line in lines).values():
        listed += alike[:_MOST_OF_A_KIND]
        if rest := [line.source for line in alike[_MOST_OF_A_KIND:] if line.source]:
            rows = list(dict.fromkeys(cell.row for cell in rest))
            named = [*rows[:_MOST_ROWS_NAMED], *["…"] * (len(rows) > _MOST_ROWS_NAMED)]
            listed.append(remark("more", rest[0], count=len(rest), sheet=rest[0].sheet, rows=named))
    return listed
