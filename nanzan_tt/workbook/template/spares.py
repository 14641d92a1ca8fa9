"""Empty sheets for a workbook that lacks them. They may refer to no other sheet, so a grid is coloured afterwards."""

from collections.abc import Mapping

from nanzan_tt.messages import Language
from nanzan_tt.workbook import palette as ink
from nanzan_tt.workbook import teacher_grid
from nanzan_tt.workbook.template.canvas import Canvas
from nanzan_tt.workbook.template.grids import lay_out_grid, lay_out_teacher_grid
from nanzan_tt.workbook.template.results import add_results

_COLUMNS, _WIDTH = 340, 11


def spare_sheets(names: Mapping[str, str], language: Language) -> bytes:
    """An .xlsx of the results sheet, which as the one sure to be visible must be among them, grids and the state."""
    canvas = Canvas(language)
    for key, name in names.items():
        if key == "results":
            add_results(canvas, {}, name)
        elif key == "state":
            canvas.add_sheet(key, name=name)
        elif key == teacher_grid.KEY:
            lay_out_teacher_grid(canvas, canvas.add_sheet(key, ink.NAVY, name), _COLUMNS)
        else:
            sheet = canvas.add_sheet(key, ink.NAVY, name)
            lay_out_grid(canvas, sheet, _COLUMNS, _WIDTH)
    return canvas.finish()
