"""Walking one step of the history backward or forward: all of it, or none.

A grid cell that the teacher has typed in since is hers and stays. Anything else that is in the way refuses the walk.
"""

from collections import Counter
from contextlib import suppress
from itertools import groupby

from nanzan_tt.inputs.headings import Headings
from nanzan_tt.inputs.names import Names
from nanzan_tt.inputs.new_names import is_bare
from nanzan_tt.inputs.reader import read_school
from nanzan_tt.inputs.rename import edited
from nanzan_tt.inputs.respelling import respelled
from nanzan_tt.inputs.rows import find_columns, read_all_rows
from nanzan_tt.inputs.sheets import table_of_sheet
from nanzan_tt.inputs.tables import TABLES, TEACHERS, RowEdit, Table
from nanzan_tt.inputs.text import as_text, fold
from nanzan_tt.messages import Message
from nanzan_tt.school import WEEKDAYS, Cell, CellRef, GridId, InputError, Line, Report, School, SheetData, Tone
from nanzan_tt.workbook.contents import Contents
from nanzan_tt.workbook.edit import Edit
from nanzan_tt.workbook.grids.lesson_texts import offered_texts
from nanzan_tt.workbook.grids.sheet import Grid
from nanzan_tt.workbook.state.history import CellChange, Step, unpack_step
from nanzan_tt.workbook.state.records import History, Memory
from nanzan_tt.workbook.teacher_grid.link import Link


def travel(contents: Contents, school: School | None, link: Link, now: Memory, forward: bool) -> tuple[Edit, Report]:
    area = "sheets.redo" if forward else "sheets.undo"
    done, undone = link.history()
    steps = undone if forward else done
    if unpacked := steps and unpack_step(steps[-1], now, forward):
        step, memory = unpacked
        if school and not step.inputs:  # a renaming may be from one form to another
            step = respelled(step, school)
        edit, lines = _replay(contents, school, link, step, forward)
        edit.state.memory = memory
        edit.history = History((*done, steps[-1]), undone[:-1]) if forward else History(done[:-1], (*undone, steps[-1]))
        left = Message("sheets.undo.steps", undo=len(edit.history.undo), redo=len(edit.history.redo))
        report = Report(Message(f"{area}.done", label=step.label), lines=[*lines, Line(left)])
    else:
        edit = Edit(contents, school, link)
        report = Report(Message(f"{area}.nothing"))
        if steps:
            edit.history = History()  # the steps behind a lost one no longer fit the grid
            report.lines.append(Line(Message("sheets.state.history_damaged"), Tone.WARNING))
    report.lines += link.lines if forward else []  # going back, they are what was undone
    return edit, report


def _replay(
    contents: Contents, school: School | None, link: Link, step: Step, forward: bool
) -> tuple[Edit, list[Line]]:
    """Raises InputError if the step no longer fits the workbook."""
    step = step if forward else step.reversed()
    inputs = _find_inputs(contents, step)
    if step.adds_names:
        after = _school_with_names(contents, inputs, step)
    else:
        after = _school_with(contents, inputs, step.label) if inputs else school
    by_grid = {grid: found for grid in GridId if (found := [x for x in step.cells if x.grid is grid])}
    wanted = {grid: Grid({x.cell: x.texts[1] for x in found if x.texts[1]}) for grid, found in by_grid.items()}
    edit = Edit(contents, after, link, wanted, step.new_class_names)
    for source, typed in inputs.items():
        edit.put_input(source, typed)
    lines = [line for grid, changes in by_grid.items() for line in _replay_grid(edit, grid, changes)]
    lines += _replay_rows(contents, edit, step.rows) if step.rows else []
    if inputs and school and after:
        _refuse_orphans(edit, school, after, step, contents)
    if step.made_sheets:
        lines.append(Line(Message("sheets.undo.reports_kept"), Tone.WARNING))
    return edit, lines


def _find_inputs(contents: Contents, step: Step) -> dict[CellRef, str]:
    """The step's input cells where they now are, after any sorting and inserting, each with its text to be."""
    found: dict[CellRef, str] = {}
    in_columns = sorted(step.inputs, key=lambda x: (x[0].sheet, x[0].column, x[0].row))
    for (name, recorded), group in groupby(in_columns, key=lambda x: (x[0].sheet, x[0].column)):
        changes = list(group)
        table = table_of_sheet(name)
        sheet = contents.sheet(table.key) if table else contents.read(name)
        headings = _headings(contents, table, sheet)
        # An empty cell is known only by its place. Only adding names fills one: a teacher's name, or a homeroom's.
        for source, _, new in (change for change in changes if not change[1]):
            name_column = headings.columns.get("name" if table is TEACHERS else "homeroom")
            if (source.row, source.column) in sheet.cells or source.column != name_column or source.row <= headings.row:
                message = Message("sheets.undo.cell_moved", label=step.label, text=new)
                raise InputError.of(message, source._replace(sheet=sheet.name))
            found[source._replace(sheet=sheet.name)] = new
        if not (changes := [change for change in changes if change[1]]):
            continue
        expected = Counter(fold(old) for _, old, _ in changes)
        places: dict[int, list[tuple[str, int]]] = {}
        for (row, column), value in sheet.cells.items():
            if (key := fold(as_text(value))) in expected and CellRef(sheet.name, row, column) not in found:
                places.setdefault(column, []).append((key, row))
        if headings.columns:  # a column of the teacher's own notes may hold the same names
            places = {column: held for column, held in places.items() if column in headings.columns.values()}
        fitting = [column for column, held in places.items() if Counter(key for key, _ in held) == expected]
        if not fitting:
            message = Message("sheets.undo.inputs_changed", label=step.label, text=changes[0][1])
            raise InputError.of(message, CellRef(sheet.name))
        column = min(fitting, key=lambda column: abs(column - recorded))
        for (_, row), (_, _, new) in zip(
            sorted(places[column]), sorted(changes, key=lambda x: fold(x[1])), strict=True
        ):
            found[CellRef(sheet.name, row, column)] = new
    return found


def _headings(contents: Contents, table: Table | None, sheet: SheetData) -> Headings:
    if table and contents.stored_state:
        with suppress(InputError):
            return find_columns(table, sheet, contents.stored_state.roster.days or WEEKDAYS).headings
    return Headings(0)


def _school_with(contents: Contents, inputs: dict[CellRef, str], label: str) -> School:
    """A name that was typed in more places since would be left behind there, which reading shows."""
    try:
        return read_school(edited(contents.input_sheets(), inputs))
    except InputError as error:
        raise InputError.of(Message("sheets.undo.would_break", label=label), error.lines[0].source) from error


def _school_with_names(contents: Contents, inputs: dict[CellRef, str], step: Step) -> School | None:
    """What was typed beside a teacher's name since must not pass to another name, or to none."""
    sheet = contents.require(TEACHERS.key)
    rows = read_all_rows(TEACHERS, sheet)
    if taken := [row for row in rows if row.origin.cell("name") in inputs and not is_bare(row)]:
        raise InputError.of(Message("staffing.add.typed_since"), taken[0].origin.cell("name"))
    try:
        return _school_with(contents, inputs, step.label)
    except InputError:
        # A homeroom teacher put in an empty cell is known to be in the right row only by the staffing table agreeing.
        if any(not old and table_of_sheet(at.sheet) is not TEACHERS for at, old, _ in step.inputs):
            raise
        return None


def _refuse_orphans(edit: Edit, now: School, after: School, step: Step, contents: Contents) -> None:
    """The same for the grids."""
    old_name = {new: old for old, new in step.new_class_names.items()}
    for grid, sheet in edit.sheets.items():
        known_now, known_after = (
            {name: Names(texts) for name, texts in offered_texts(school, grid, contents.language).items()}
            for school in (now, after)
        )
        for cell, typed in sheet.texts().items():
            name = cell.class_name
            if not known_after[name].find(typed) and known_now.get(old_name.get(name, name), Names()).find(typed):
                raise InputError.of(Message("sheets.undo.would_break", label=step.label), sheet.locate(cell))


def _replay_rows(contents: Contents, edit: Edit, rows: list[RowEdit]) -> list[Line]:
    kept = edit.put_rows(rows)
    counts = Counter(row.table for row in rows if row not in kept)
    lines = [Line(Message("sheets.undo.rows", sheet=contents.name(key), count=count)) for key, count in counts.items()]
    for table, before, after in kept:
        texts = before or after
        row = " ".join(texts[column.key] for column in TABLES[table].columns[:3] if column.key in texts)
        lines.append(Line(Message("sheets.undo.row_changed", sheet=contents.name(table), row=row), Tone.WARNING))
    return lines


def _replay_grid(edit: Edit, grid: GridId, changes: list[CellChange]) -> list[Line]:
    sheet = edit.sheets[grid]
    reachable = {cell for cell, _ in sheet.cells()}
    now = sheet.grid(edit.state.written.get(grid, {}))
    texts, written = now.texts | sheet.blanks(), dict(now.written)
    kept: list[Cell] = []
    for _, cell, (old, new), (old_written, new_written) in changes:
        typed = texts.get(cell, "")
        if cell not in reachable:
            if new or sheet.position(cell):
                raise InputError.of(Message("sheets.undo.no_place", cell=cell), CellRef(sheet.name))
        elif fold(typed) == fold(old) and (fold(old) != fold(old_written) or not now.is_own(cell)):
            texts[cell], written[cell] = new, new_written
        else:
            written[cell] = ""
            kept += [cell] if typed or new else []
    edit.put_grid(grid, Grid(*({cell: typed for cell, typed in each.items() if typed} for each in (texts, written))))
    lines = [Line(Message("sheets.undo.changed_since", cell=cell), Tone.WARNING, (cell,), grid=grid) for cell in kept]
    return [Line(Message("sheets.undo.cells", grid=grid, count=len(changes) - len(kept))), *lines]
