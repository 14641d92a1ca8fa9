"""The setup sheet: new questions go below all else, each with the heading and closing words of its section."""

from difflib import get_close_matches

from nanzan_tt.inputs.text import as_text, fold
from nanzan_tt.messages import LANGUAGES, Message
from nanzan_tt.school import CellRef, Line, SheetData
from nanzan_tt.workbook.addresses import Position
from nanzan_tt.workbook.regions import runs
from nanzan_tt.workbook.setup_sheet import question, read_answers
from nanzan_tt.workbook.upgrade.graft import Graft
from nanzan_tt.workbook.upgrade.placement import Placement
from nanzan_tt.workbook.upgrade.released import was_released


def find_questions(old: SheetData, new: SheetData) -> dict[Position, Position | None]:
    """For each question of the new sheet, where the old one asks it."""
    places = {fold(as_text(value)): at for at, value in sorted(old.cells.items(), reverse=True)}
    return {
        (answer.cell.row, answer.cell.column - 1): next(
            filter(None, (places.get(fold(question(key, language))) for language in LANGUAGES)), None
        )
        for key, answer in read_answers(new).items()
    }


def upgrade_setup(graft: Graft) -> tuple[Placement, list[Line]]:
    questions = find_questions(graft.old, graft.new)
    found = {like: at for like, at in questions.items() if at}
    rows = {like[0]: at[0] for like, at in found.items()}
    shift = next(at[1] - like[1] for like, at in found.items())
    width = max(column for _, column in graft.new.cells)
    bottom = graft.used.bottom
    first_question = min(row for row, _ in questions)
    placement = Placement(
        {column: column + shift for column in range(1, width + 1)},
        lambda row: rows.get(row, 1 if row < first_question else bottom),
    )
    _reword(graft, found)

    lacking = {row: column for (row, column), at in questions.items() if not at}
    lines = []
    for first, last in runs(row for row, _ in graft.new.cells if row >= first_question - 1):
        section = [row for row in range(first, last + 1) if row not in rows]
        if lacking.keys() & section:
            for row, like in enumerate(section, bottom + 2):
                graft.copy_row(row, like, placement)
                rows[like] = bottom = row
                if like in lacking:
                    asked = Message("upgrade.added.question", question=graft.new.cells[like, lacking[like]])
                    lines.append(Line(asked, source=CellRef(graft.old.name, row, lacking[like] + shift + 1)))
    return placement, lines


def _reword(graft: Graft, found: dict[Position, Position]) -> None:
    """Help is known by its question, and any other text by the new one that is most like it."""
    helps = {(at[0], at[1] + 2): (like[0], like[1] + 2) for like, at in found.items()}
    asked = {(row, column + step) for row, column in found.values() for step in (0, 1)}
    questions = {row for row, _ in find_questions(graft.old, graft.new)}
    others = {as_text(value): at for at, value in graft.new.cells.items() if at[0] not in questions}
    for at, value in graft.old.cells.items():
        if at not in asked and was_released(value):
            similar = [others[text] for text in get_close_matches(as_text(value), others, 1, cutoff=0.5)]
            for like in [helps[at]] if at in helps else similar:
                graft.reword(at, like)
