"""The looks that a workbook should have after a click."""

from collections.abc import Mapping, Sequence

from nanzan_tt.inputs.records import to_records
from nanzan_tt.inputs.rows import find_columns
from nanzan_tt.inputs.times import own_days_in
from nanzan_tt.school import WEEKDAYS, GridId, InputError
from nanzan_tt.workbook import teacher_grid
from nanzan_tt.workbook.book import Looks
from nanzan_tt.workbook.contents import Contents
from nanzan_tt.workbook.display import GRID_KEYS, Display, defined_names
from nanzan_tt.workbook.grids.sheet import GridSheet
from nanzan_tt.workbook.looks.grids import Shape, grid_looks, grid_names, grid_references
from nanzan_tt.workbook.looks.inputs import NAMED_TABLES, input_names
from nanzan_tt.workbook.looks.places import NOWHERE, PLACES_NAME, places_formula
from nanzan_tt.workbook.looks.teacher_grid import REFERENCES, teacher_looks, teacher_names
from nanzan_tt.workbook.teacher_grid.sheet import TeacherSheet
from nanzan_tt.workbook.totals.formulas import staffing_name


def wanted_looks(
    contents: Contents, sheets: Mapping[GridId, GridSheet], display: Display, by_teacher: TeacherSheet | None
) -> Looks:
    """`sheets` and `by_teacher` are the grids that could be read."""
    names = {"tt_height": defined_names()["tt_height"]}  # which format 1 lacks
    if_broken: dict[str, str] = {}
    grids = []
    for grid, key in GRID_KEYS.items():
        if sheet := sheets.get(grid):
            shape = Shape.of(sheet.layout)
            names |= grid_names(grid, sheet.name, shape)
            looks = grid_looks(grid, sheet.name, shape, display.colours_in_use(), contents.language)
            grids.append(looks._replace(keeps_format_1=contents.version == 1))
        else:
            (if_broken if key in contents.names else names).update(dict.fromkeys(grid_references(grid), NOWHERE))
    if by_teacher:
        names |= teacher_names(by_teacher)
        grids.append(teacher_looks(by_teacher))
    elif contents.version >= teacher_grid.SINCE:
        (if_broken if teacher_grid.KEY in contents.names else names).update(dict.fromkeys(REFERENCES, NOWHERE))
    days, count = _days(contents), display.number("day_columns")
    totalled = [*days, *[""] * count][:count]
    for table in NAMED_TABLES:
        try:
            found = find_columns(table, contents.sheet(table.key), days).headings
            names |= input_names(table, contents.name(table.key), found.row, found.columns, totalled)
        except InputError:
            (if_broken if table.key in contents.names else names).update(input_names(table, "", 0, {}, totalled))
    if "staffing" in contents.names:
        names |= staffing_name(contents.name("staffing"))
    return Looks(names | {PLACES_NAME: places_formula(names)}, if_broken, grids)


def _days(contents: Contents) -> Sequence[str]:
    """Those that the input sheets may have columns for, in order."""
    try:
        settings = to_records({"settings": contents.sheet("settings")}).get("settings", [])
    except InputError:
        return WEEKDAYS
    return own_days_in(next((x.get("value") for x in settings if x.get("name") == "own_days"), None)) or WEEKDAYS
