"""The five grid sheets by class, and the one by teacher."""

from collections.abc import Mapping
from itertools import count, takewhile
from math import ceil
from string import digits
from typing import Any

from nanzan_tt.school import GridId, School, SheetData
from nanzan_tt.workbook import palette as ink
from nanzan_tt.workbook import teacher_grid
from nanzan_tt.workbook.addresses import Position
from nanzan_tt.workbook.book import Formula, GridLooks, Written
from nanzan_tt.workbook.display import COLOURS, GRID_KEYS
from nanzan_tt.workbook.grids.lesson_texts import texts_by_colour
from nanzan_tt.workbook.looks.grids import Shape, grid_looks, grid_names
from nanzan_tt.workbook.looks.teacher_grid import teacher_looks, teacher_names
from nanzan_tt.workbook.palette import Look
from nanzan_tt.workbook.regions import reference_of
from nanzan_tt.workbook.teacher_grid.cell_texts import CellTexts
from nanzan_tt.workbook.teacher_grid.sheet import TeacherSheet
from nanzan_tt.workbook.template.canvas import Canvas, put
from nanzan_tt.workbook.wrapping import text_width

CLASSES_A_PAGE, _SLOTS_A_PAGE = 24, 60
_TEACHERS_A_PAGE = 45
_LINE_HOLDS, _LINE_HEIGHT, _MOST_LINES = 10, 12.75, 4  # of a cell by teacher
_LABEL: Look = {"bold": True, "font_color": ink.NAVY, "align": "left", "indent": 1}


def add_grid(canvas: Canvas, grid: GridId, cells: Mapping[Position, Written], school: School | None) -> None:
    sheet = canvas.add_sheet(GRID_KEYS[grid], ink.NAVY if grid is GridId.STANDARD else ink.SLATE)
    classes = max(column for _, column in cells) - 1
    shape = _shape_of(cells)
    names = [value for (row, _), value in cells.items() if row == 1 and isinstance(value, str)]
    names += [lesson.label for lesson in school.lessons] if school else []
    width = min(15, max(9, max(map(text_width, names)) - 0.5))
    lay_out_grid(canvas, sheet, shape.body.right - 1, width)
    for (row, column), value in sorted(cells.items()):
        # Excel keeps a formula as text when it is written again into a text cell.
        place = _LABEL if column == 1 else {"align": "center"}
        put(sheet, row, column, value, canvas.style(place) if isinstance(value, Formula) else None)
    sheet.fit_to_pages(max(1, ceil(classes / CLASSES_A_PAGE)), ceil(max(row for row, _ in cells) / _SLOTS_A_PAGE))

    colours = sum(map(bool, texts_by_colour(school, COLOURS))) if school else 0
    _add_looks(canvas, sheet, grid_looks(grid, sheet.name, shape, colours, canvas.language))
    canvas.define(grid_names(grid, sheet.name, shape))


def add_teacher_grid(canvas: Canvas, cells: Mapping[Position, Written], school: School) -> None:
    sheet = canvas.add_sheet(teacher_grid.KEY, ink.NAVY)
    texts = {at: str(value) for at, value in cells.items()}
    layout = TeacherSheet(SheetData(sheet.name, dict(texts)), school.teachers, school.slots)
    looks = teacher_looks(layout)
    lay_out_teacher_grid(canvas, sheet, looks.body.right)
    cell_texts = CellTexts(school, canvas.language)
    for name, row in layout.rows.items():
        if (lines := _lines_needed(cell_texts, name)) > 2:
            sheet.set_row(row - 1, min(lines, _MOST_LINES) * _LINE_HEIGHT)
    sheet.fit_to_pages(1, ceil(len(school.teachers) / _TEACHERS_A_PAGE))
    for (row, column), value in sorted(texts.items()):
        put(sheet, row, column, value)
    _add_looks(canvas, sheet, looks)
    canvas.define(teacher_names(layout))


def _lines_needed(texts: CellTexts, teacher: str) -> int:
    """For the longest text, or for two lessons of which the teacher has one week or half each."""
    lines = {entry: ceil(text_width(shown) / _LINE_HOLDS) for entry, shown in texts.of_teacher[teacher].items()}
    of_parts = {x.lesson: count for x, count in lines.items() if len(texts.parts(teacher, x)) < len(x.lesson.parts)}
    return max([*lines.values(), sum(sorted(of_parts.values())[-2:])])


def _add_looks(canvas: Canvas, sheet: Any, looks: GridLooks) -> None:
    for rule in looks.rules:
        options = {"type": "formula", "criteria": f"={rule.formula}", "format": canvas.overlay(rule.look)}
        where = {"stop_if_true": rule.is_last, "multi_range": " ".join(map(reference_of, rule.areas))}
        sheet.conditional_format(reference_of(rule.areas[0]), options | where)
    drop_down = {"validate": "list", "source": f"={looks.drop_down}", "show_error": False}
    sheet.data_validation(reference_of(looks.body), drop_down)


def _shape_of(cells: Mapping[Position, Written]) -> Shape:
    """A new grid has its corner in A1, and a blank row between its slots and its footer."""
    labels = takewhile(bool, (cells.get((row, 1)) for row in count(2)))
    days = {row: str(label).rstrip(digits) for row, label in enumerate(labels, 2)}
    return Shape(1, 1, days, sorted(column for row, column in cells if row == 1 and column > 1))


def lay_out_grid(canvas: Canvas, sheet: Any, last_column: int, width: float) -> None:
    """All that refers to no other sheet."""
    lesson = {**ink.TEXT, "align": "center", "shrink": True}
    sheet.set_default_row(18)
    sheet.set_column(0, 0, 9.5, canvas.style(ink.TEXT, _LABEL))
    sheet.set_column(1, last_column, width, canvas.style(lesson))
    _freeze_headings(canvas, sheet, lesson)


def lay_out_teacher_grid(canvas: Canvas, sheet: Any, last_column: int) -> None:
    """The same. A week is thirty columns wide, so they are narrow and a text has two lines."""
    lesson = {**ink.TEXT, "align": "center", "text_wrap": True, "font_size": 9}
    sheet.set_default_row(2 * _LINE_HEIGHT)
    sheet.set_column(0, 0, 12, canvas.style(ink.TEXT, _LABEL))
    sheet.set_column(1, last_column, 7.9, canvas.style(lesson))
    _freeze_headings(canvas, sheet, lesson)


def _freeze_headings(canvas: Canvas, sheet: Any, lesson: Look) -> None:
    sheet.set_row(0, 24, canvas.style(lesson, bold=True))
    sheet.freeze_panes(1, 1)
    sheet.set_zoom(90)
    sheet.repeat_rows(0)
    sheet.repeat_columns(0)
    sheet.center_horizontally()
    sheet.set_header(f'&L&"{ink.FONT},Bold"&14&A&R&8&D')
