"""The last report's marks, in the rows of those who teach the marked cells."""

from collections.abc import Iterator, Mapping, Sequence

from nanzan_tt.school import Cell, GridId, Line, Slot, Tone
from nanzan_tt.workbook.display import MARK_LETTERS
from nanzan_tt.workbook.formulas import listed
from nanzan_tt.workbook.state.records import SuggestionsRecord
from nanzan_tt.workbook.teacher_grid.drawn import Drawn


def marks_by_teacher(
    drawn: Drawn, headings: Mapping[Slot, str], lines: Sequence[Line], moves: SuggestionsRecord | None
) -> Iterator[str]:
    """A suggestion's falls on those whose lesson would move."""
    index = {slot: index for index, slot in enumerate(drawn.slots)}

    def teachers(tone: Tone, cell: Cell) -> list[str]:
        if tone is Tone.SUGGESTION:
            return [name for move in moves.moves if move.marked == cell for name in move.teachers] if moves else []
        return [name for name, classes in drawn.behind.items() if cell.class_name in classes[index[cell.slot]]]

    marked = [(x.tone, cell) for x in lines if x.grid is GridId.STANDARD and x.tone in MARK_LETTERS for cell in x.cells]
    marks: dict[str, dict[str, None]] = {name: {} for name in drawn.teachers}
    for tone, cell in dict.fromkeys(marked):
        for name in teachers(tone, cell) if cell.slot in index else ():
            if name in marks:
                typed = drawn.teachers[name][index[cell.slot]]
                marks[name][f"{MARK_LETTERS[tone]}{headings[cell.slot]}={typed}"] = None
    return map(listed, marks.values())
