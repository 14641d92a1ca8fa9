"""Putting a new workbook together."""

from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from nanzan_tt.inputs.reader import read_school
from nanzan_tt.inputs.tables import TABLES, Records
from nanzan_tt.inputs.text import as_name, fold
from nanzan_tt.messages import Language, Message
from nanzan_tt.school import Cell, GridId, InputError, Line, Report, School, SchoolClass, SheetData
from nanzan_tt.workbook import display, macros, teacher_grid
from nanzan_tt.workbook.addresses import Position
from nanzan_tt.workbook.book import Changes, Formula, Written
from nanzan_tt.workbook.display import GRID_KEYS, Display
from nanzan_tt.workbook.document import Document, Update
from nanzan_tt.workbook.grids.sheet import Grid
from nanzan_tt.workbook.optional import unused
from nanzan_tt.workbook.own_sheets import sheet_name
from nanzan_tt.workbook.palette import TEXT
from nanzan_tt.workbook.results import ResultColumn
from nanzan_tt.workbook.state.records import History, Memory, State
from nanzan_tt.workbook.state.sheet import FORMAT_VERSION, state_cells
from nanzan_tt.workbook.template.canvas import Canvas, put
from nanzan_tt.workbook.template.dated import add_desk, add_week
from nanzan_tt.workbook.template.draft import Draft
from nanzan_tt.workbook.template.grids import add_grid, add_teacher_grid
from nanzan_tt.workbook.template.guide import add_guide
from nanzan_tt.workbook.template.input_layout import InputLayouts
from nanzan_tt.workbook.template.input_sheets import InputSheet
from nanzan_tt.workbook.template.lists import list_cells
from nanzan_tt.workbook.template.results import add_results
from nanzan_tt.workbook.template.setup import add_setup
from nanzan_tt.workbook.totals import formulas as total_formulas


class Filled(NamedTuple):
    """The timetable with which a workbook starts, unlocked, and what its results sheet says about it."""

    texts: dict[Cell, str]
    report: Report


def build(
    records: Records,
    language: Language,
    called_for: Collection[str] = (),
    placeholders: Sequence[str] = (),
    filled: Filled | None = None,
) -> bytes:
    """The whole .xlsm. The same records give the same bytes.

    The tables `called_for` show even while empty. `placeholders` are the teachers' names that we made up.
    """
    layouts = InputLayouts(records, language)
    inputs = {key: layout.sheet_data() for key, layout in layouts.by_table.items()}
    try:
        school: School | None = read_school(inputs)
    except InputError:
        school = None
    drawn = school or _outline(records, layouts)
    cells = _first_click(inputs, drawn, len(layouts.days), language, placeholders, filled)

    canvas = Canvas(language)
    add_setup(canvas, placeholders)
    add_guide(canvas, school.settings.school_name if school else "")
    add_grid(canvas, GridId.STANDARD, cells["standard"], school)
    add_teacher_grid(canvas, cells[teacher_grid.KEY], drawn)
    add_desk(canvas)
    add_week(canvas, len(drawn.classes))
    add_results(canvas, cells["results"])
    for key, layout in layouts.by_table.items():
        InputSheet(canvas, layout, layouts.days).draw(cells[key])
    for grid in list(GridId)[1:]:
        add_grid(canvas, grid, cells[GRID_KEYS[grid]], school)
    for key in unused(records, called_for):
        canvas.workbook.get_worksheet_by_name(sheet_name(key, language)).hide()

    cells["totals"] |= {
        (row, 1): Formula(f"={code}")
        for row, code in enumerate(total_formulas.first_column(len(layouts.days)).values(), 1)
    }
    cells["lists"] = list_cells(canvas)
    for key in ("state", "display", "totals", "lists"):
        sheet = canvas.add_sheet(key)
        for (row, column), value in sorted(cells[key].items()):
            put(sheet, row, column, value, canvas.style(TEXT) if isinstance(value, str) else None)
    canvas.define(display.defined_names() | total_formulas.defined_names(len(layouts.days)))
    canvas.define(total_formulas.staffing_name(sheet_name("staffing", language)))
    macros.add_support_sheets(canvas.workbook, language)
    canvas.workbook.set_size(1600, 900)
    canvas.workbook.set_tab_ratio(85)
    return macros.enable_macros(canvas.finish())


def _outline(records: Records, layouts: InputLayouts) -> School:
    """Classes and slots alone, for the grids of records that cannot be read yet."""
    names = {fold(name): name for record in records.get("classes", ()) if (name := as_name(record.get("name")))}
    # As staff meetings, they claim no row of the classes sheet.
    classes = {name: SchoolClass(name, 0, frozenset(layouts.slots), is_staff_meeting=True) for name in names.values()}
    days = tuple(dict.fromkeys(slot.day for slot in layouts.slots))
    return School(days, layouts.slots[-1].period, classes, {}, {}, {}, ())


def _first_click(
    inputs: Mapping[str, SheetData],
    school: School,
    day_columns: int,
    language: Language,
    placeholders: Sequence[str],
    filled: Filled | None,
) -> dict[str, dict[Position, Written]]:
    """What a click writes into a workbook that has only its inputs, by the key of each sheet."""
    names = {
        key: sheet_name(key, language)
        for key in (*TABLES, *GRID_KEYS.values(), teacher_grid.KEY, "results", "state", "display", "totals")
    }
    draft = Draft(list(names.values()), inputs.values())
    seed = Display({})
    seed.set("day_columns", day_columns)
    state = state_cells(State(memory=Memory(placeholders=list(placeholders))), History(), language, FORMAT_VERSION)
    draft.commit(Changes({names["display"]: seed.changes(), names["state"]: state}))
    report = Report(Message("template.results.title"), lines=[Line(Message("template.results.line"))])
    grids = {GridId.STANDARD: Grid(filled.texts, filled.texts)} if filled else {}
    Document(draft).save(filled.report if filled else report, school, Update(grids=grids))
    cells = {key: draft.written[name] for key, name in names.items()}
    # Nothing has been done yet, so the title takes no outcome's word or colour.
    cells["results"] = {at: value for at, value in cells["results"].items() if at > (1, ResultColumn.WORD)}
    return cells
