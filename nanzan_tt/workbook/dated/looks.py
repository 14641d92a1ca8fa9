"""The week plan's conditional formats. Like a grid's, they hold no cell's address and are put back when lost."""

from collections.abc import Iterator

from nanzan_tt.messages import Language, text
from nanzan_tt.school import Tone
from nanzan_tt.school.changes import Change
from nanzan_tt.workbook import palette as ink
from nanzan_tt.workbook.addresses import LAST_ROW
from nanzan_tt.workbook.book import GridLooks
from nanzan_tt.workbook.display import MARK_LETTERS
from nanzan_tt.workbook.looks.cases import COLUMN, FRAME, HEADING, ROW, Case, is_marked, rules_of
from nanzan_tt.workbook.looks.grids import Shape
from nanzan_tt.workbook.palette import Look, signed
from nanzan_tt.workbook.regions import outside, runs

DATE, CLOSED, BROKEN = "d", "x", MARK_LETTERS[Tone.MUST]
LETTERS = {
    Change.EVENT: "e",
    Change.BORROWED: "b",
    Change.MOVED: "v",
    Change.EXCHANGED: "c",
    Change.COVER: "c",
    Change.SELF_STUDY: "s",
    Change.TYPED: "t",
    Change.BALANCED: "h",
}

FILLS = {
    Change.MOVED: "#CFE5FF",
    Change.COVER: "#FFD9A0",
    Change.SELF_STUDY: "#FFC7CE",
    Change.EVENT: "#CDEFC8",
    Change.BORROWED: "#E6D6FA",
    Change.BALANCED: "#C5F0EE",
}

_KINDS = "tt_kinds_week"
_LABEL: Look = {"bold": True, "font_color": ink.NAVY, "bg_color": ink.PAPER}


def week_looks(sheet: str, shape: Shape, language: Language) -> GridLooks:
    top, left = shape.heading_row, shape.label_column
    body = shape.body._replace(left=left)
    starts = [body._replace(top=first, bottom=last) for first, last in runs(shape.day_starts) or [(body.top,) * 2]]
    heading, label = (f'INDEX($1:${LAST_ROW},{at})<>""' for at in (f"{top},{COLUMN}", f"{ROW},{left}"))
    is_inside = f"AND({heading},{label},ROW()<={max(shape.days, default=top)})"

    def lessons(line: str) -> list[Case]:
        cases = [*_kinds(language), (f"AND({is_inside},COLUMN()={left})", _LABEL), (is_inside, {})]
        return [Case(test, {**FRAME, "top": 1, "top_color": line, **look}) for test, look in cases]

    parts = {
        "lesson": (sorted(outside([body], starts)), lessons("#DFE3EA")),
        "heading": ([body._replace(top=top, bottom=top)], [Case(heading, {**HEADING, "bg_color": ink.NAVY})]),
        "first": (starts, lessons(ink.NAVY)),
    }
    return GridLooks(sheet, rules_of(parts), shape.body, "tt_names_subjects", shape.text_cells)


def _kinds(language: Language) -> Iterator[tuple[str, Look]]:
    """A sign before the text tells them apart in black and white too."""
    for tone, name in ((Tone.ERROR, "tt_marked_week"), (Tone.MUST, _KINDS)):
        yield is_marked(MARK_LETTERS[tone], name), {**ink.MARKS[tone], **signed(ink.SIGNS[tone], locked=False)}
    yield is_marked(LETTERS[Change.TYPED], _KINDS), {"bg_color": ink.CREAM, **signed("", locked=True)}
    for change, fill in FILLS.items():
        sign = text(f"dated.sign.{change}", language)
        yield is_marked(LETTERS[change], _KINDS), {"bg_color": fill, **signed(sign, locked=False)}
    yield is_marked(CLOSED, _KINDS), {"bg_color": ink.CLOSED}
    yield is_marked(DATE, _KINDS), {**_LABEL, "bold": False}
