"""The conditional formats, drop-down and text format of the grid by teacher. As in `grids`, none holds an address."""

from collections.abc import Iterator
from enum import StrEnum

from nanzan_tt.inputs.limits import MAX_DAYS, MAX_PERIODS
from nanzan_tt.school import Area, Tone
from nanzan_tt.workbook import palette as ink
from nanzan_tt.workbook.addresses import LAST_ROW
from nanzan_tt.workbook.book import GridLooks
from nanzan_tt.workbook.display import MARK_LETTERS, OfTeacher
from nanzan_tt.workbook.formulas import on_sheet, whole_columns
from nanzan_tt.workbook.grids.footer import FOOTER_LEAD
from nanzan_tt.workbook.grids.layout import IGNORED
from nanzan_tt.workbook.looks.cases import (
    COLUMN,
    FRAME,
    HEADING,
    ROW,
    SPARE_LINES,
    Case,
    all_of,
    among,
    is_unreadable,
    rules_of,
    text_cells,
)
from nanzan_tt.workbook.palette import Look, signed
from nanzan_tt.workbook.regions import outside, runs
from nanzan_tt.workbook.teacher_grid import KEY
from nanzan_tt.workbook.teacher_grid.cell_texts import AWAY, JOINT
from nanzan_tt.workbook.teacher_grid.sheet import TeacherSheet

# The first is for meetings and classes of no grade.
GRADE_FILLS = ("#E4E0F2", "#FFE3E6", "#DCEDFF", "#DDF3D8", "#FFE9CC", "#D2F3F1", "#F6E0F5")
REFERENCES = [f"tt_{part}_{KEY}" for part in ("cells", "headings", "labels")]  # the only names that point at it

_LEAST_ROWS, _LEAST_COLUMNS = 200, MAX_DAYS * MAX_PERIODS + SPARE_LINES
_RULED: Look = {**FRAME, "top": 1, "top_color": "#B8C0CE"}
_DAY_START: Look = {"left_color": ink.NAVY}

_TEXT, _SLOT, _TEACHER = (f"tt_{part}_{KEY}" for part in ("text", "slot", "teacher"))
_IS_FILLED, _IS_CROSS, _HAS_HEADING = f'{_TEXT}<>""', f'{_TEXT}="{AWAY}"', f'{_SLOT}<>""'
_IS_UNREADABLE = is_unreadable(KEY)


class Sign(StrEnum):
    """What stands before an item of a teacher's lists on the display sheet."""

    WRITTEN = "w"  # label=text
    LOCKED = "l"  # label=text
    CLASH = "c"  # label=text
    AWAY = "x"  # label
    RELUCTANT = "r"  # label
    WITH_PUPILS = "p"  # label
    ALONE = "a"  # =text, of a lesson with one teacher. A digit in its place is a colour


def teacher_names(sheet: TeacherSheet) -> dict[str, str]:
    start = f"IFERROR({_of_teacher(OfTeacher.LIST_START)},{LAST_ROW - 1})"
    rows = (f"{on_sheet(sheet.name)}${first}:${last}" for first, last in ((1, LAST_ROW), (sheet.heading_row,) * 2))
    cells, headings, labels = REFERENCES
    first_class = f'LEFT({_TEXT},FIND(" ",SUBSTITUTE({_TEXT},"{JOINT}"," ")&" ")-1)'
    column = f"OFFSET(INDEX({headings},1,{COLUMN}),1,0,{_body(sheet).bottom},1)"
    holders = f'SUMPRODUCT(--ISNUMBER(FIND(" "&{first_class}&" "," "&SUBSTITUTE({column},"{JOINT}"," ")&" ")))'
    is_class_taken = all_of(f"NOT({_has(Sign.WRITTEN)}+{_has(Sign.LOCKED)})", _is_text_of(Sign.ALONE), f"{holders}>1")
    is_broken = f"{_has(Sign.CLASH)}+{_is_at(Sign.AWAY)}+{is_class_taken}"  # the last two while typing too
    return {
        **dict(zip(REFERENCES, (*rows, whole_columns(sheet.name, sheet.label_column)), strict=True)),
        _TEXT: f'INDEX({cells},{ROW},{COLUMN})&""',
        _SLOT: f'INDEX({headings},1,{COLUMN})&""',
        _TEACHER: f'INDEX({labels},{ROW},1)&""',
        f"tt_offered_{KEY}": f"OFFSET(tt_teacher_list,{start},0,IFERROR({_of_teacher(OfTeacher.LIST_LENGTH)},1),1)",
        f"tt_broken_{KEY}": f"IFERROR({all_of(_IS_FILLED, f'NOT({_IS_CROSS})', is_broken)},FALSE)",
    }


def teacher_looks(sheet: TeacherSheet) -> GridLooks:
    """The columns that begin a day have a set of rules of their own, as a class grid's rows do."""
    top, left, body = sheet.heading_row, sheet.label_column, _body(sheet)
    slots = sheet.slot_columns
    lines = runs(column for slot, column in slots.items() if slot.period == 1)[:MAX_DAYS] or [(body.left, body.left)]
    starts = [body._replace(left=first, right=last) for first, last in lines]
    parts = {
        "lesson": (sorted(outside([body], starts)), _lessons(_RULED)),
        "heading": ([body._replace(top=top, bottom=top, left=left)], _headings()),
        "label": ([body._replace(left=left, right=left)], _labels()),
        "first": (starts, _lessons({**_RULED, **_DAY_START})),
    }
    texts = text_cells([top, *sheet.rows.values()], left, sheet.columns.values())
    return GridLooks(sheet.name, rules_of(parts), body, f"tt_offered_{KEY}", texts)


def _body(sheet: TeacherSheet) -> Area:
    bottom = max(_LEAST_ROWS, max(sheet.rows.values(), default=sheet.heading_row) + SPARE_LINES)
    right = max(_LEAST_COLUMNS, max(sheet.columns.values(), default=sheet.label_column) + SPARE_LINES)
    return Area(sheet.heading_row + 1, sheet.label_column + 1, bottom, right)


def _of_teacher(column: OfTeacher) -> str:
    return f"VLOOKUP({_TEACHER},tt_teachers,{column.value},FALSE)"


def _has(sign: str, column: OfTeacher = OfTeacher.CELLS) -> str:
    return among(f'"{sign}"&{_SLOT}&"="&{_TEXT}', _of_teacher(column))


def _is_at(sign: Sign) -> str:
    return among(f'"{sign}"&{_SLOT}', _of_teacher(OfTeacher.CELLS))


def _is_text_of(kind: object) -> str:
    return among(f'"{kind}="&{_TEXT}', _of_teacher(OfTeacher.TEXTS))


def _is_teacher() -> str:
    return f"ISTEXT({_of_teacher(OfTeacher.NAME)})"


def _lessons(frame: Look) -> Iterator[Case]:
    yield Case(f"NOT({all_of(_HAS_HEADING, _is_teacher())})", {})
    yield Case(f'LEFT({_SLOT},1)="{IGNORED}"', {**frame, "bg_color": ink.PAPER})
    for tone in (Tone.ERROR, Tone.SUGGESTION, Tone.MUST, Tone.WISH, Tone.MOVED):
        also = {Tone.ERROR: f"+{_IS_UNREADABLE}", Tone.MUST: f"+tt_broken_{KEY}"}.get(tone, "")
        look = {**frame, **ink.MARKS[tone], **signed(ink.SIGNS[tone], locked=False)}
        yield Case(_has(MARK_LETTERS[tone], OfTeacher.MARKS) + also, look, is_last=False)
    yield Case(_IS_CROSS, {**frame, "bg_color": ink.CLOSED, "font_color": ink.FAINT})
    yield Case(all_of(_IS_FILLED, f"NOT({_has(Sign.WRITTEN)})"), {**frame, **signed("", locked=True)}, is_last=False)
    for kind, fill in enumerate(GRADE_FILLS):
        yield Case(all_of(_IS_FILLED, _is_text_of(kind)), {**frame, "bg_color": fill})
    yield Case(_is_at(Sign.WITH_PUPILS), {**frame, "bg_color": GRADE_FILLS[0]})
    yield Case(_is_at(Sign.RELUCTANT), {**frame, "bg_color": ink.RELUCTANT})
    yield Case("TRUE", frame)


def _headings() -> Iterator[Case]:
    yield Case(_IS_UNREADABLE, ink.MARKS[Tone.ERROR])
    yield Case(among(_TEXT, f"tt_shaded_{KEY}") + f'+(LEFT({_TEXT},1)="{IGNORED}")', {**HEADING, "bg_color": ink.DUSK})
    yield Case(_IS_FILLED, {**HEADING, "bg_color": ink.NAVY})


def _labels() -> Iterator[Case]:
    yield Case(_IS_UNREADABLE, ink.MARKS[Tone.ERROR])
    yield Case(_is_teacher(), {**_RULED, "bg_color": ink.PAPER})
    yield Case(f'LEFT({_TEXT},1)="{FOOTER_LEAD}"', {"font_color": ink.FAINT})
