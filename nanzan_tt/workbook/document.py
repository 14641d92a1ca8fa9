"""The workbook in the school's terms."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import field, replace
from functools import partial
from typing import TYPE_CHECKING

from nanzan_tt.frozen import frozen
from nanzan_tt.inputs.reader import read_school
from nanzan_tt.inputs.respelling import respelled
from nanzan_tt.messages import Language, Message
from nanzan_tt.school import Cell, CellRef, GridId, InputError, Line, Report, School, SheetData, Tone
from nanzan_tt.workbook import teacher_grid
from nanzan_tt.workbook.book import Book, Changes, Selection
from nanzan_tt.workbook.contents import Contents
from nanzan_tt.workbook.display import GRID_KEYS
from nanzan_tt.workbook.edit import Edit
from nanzan_tt.workbook.grids.sheet import Grid, GridSheet
from nanzan_tt.workbook.optional import now_in_use
from nanzan_tt.workbook.own_sheets import HIDDEN, sheet_name
from nanzan_tt.workbook.results import number_at
from nanzan_tt.workbook.spelling_out import in_full, spell_out
from nanzan_tt.workbook.state.history import DEPTH, Step, pack_step
from nanzan_tt.workbook.state.records import History, Memory, Roster, SheetRecord, State
from nanzan_tt.workbook.teacher_grid.link import Link
from nanzan_tt.workbook.unread import Unread

if TYPE_CHECKING:  # what few buttons need is imported where it is used
    from nanzan_tt.workbook.dated.access import DatedSheets, DatedUpdate
    from nanzan_tt.workbook.report_sheets import ReportSheets
    from nanzan_tt.workbook.setup_sheet import SetupAnswer


@frozen
class Update:
    """What an action changes in the workbook, besides the results sheet and the marks."""

    undo_label: Message | None = None  # without one, it is no step of the history
    grids: Mapping[GridId, Grid] = field(default_factory=dict)
    memory: Memory | None = None
    inputs: Mapping[CellRef, str] = field(default_factory=dict)
    sheets: bytes | None = None  # as in `Changes`
    new_class_names: dict[str, str] = field(default_factory=dict)  # by the old
    reveal: Sequence[str] = ()  # the keys of sheets to unhide, the first of which comes to the front
    front: str | None = None  # or the name of the sheet that does, if the report is not to decide that
    adds_names: bool = False  # as in `Step`
    dated: "DatedUpdate | None" = None


class Document:
    """Everything but `language` raises InputError for a workbook of a newer format."""

    def __init__(self, book: Book) -> None:
        self._book = book
        self._contents = Contents(book)
        self._unread: Unread | None = None
        self._grid_sheets: dict[GridId, tuple[Roster, GridSheet]] = {}
        self._link: Link | None = None
        self.front: str | None = None  # the sheet that the last save brought there

    @property
    def language(self) -> Language:
        return self._contents.language

    @property
    def version(self) -> int:
        return self._contents.version

    @property
    def memory(self) -> Memory:
        return self._state.memory

    def input_sheets(self, with_log: bool = True) -> dict[str, SheetData]:
        """The log grows long, and is no part of the school. A changed heading there is refused when it is asked for."""
        if with_log and self._unread:
            self._unread.survey_log()
            if self._unread.mistakes:
                raise InputError(self._unread.mistakes)
        return self._contents.input_sheets(with_log)

    def school(self) -> School:
        """Raises InputError with every mistake in the inputs, or for a filled column whose heading was changed."""
        school = read_school(self.input_sheets(with_log=False))
        if stored := self._contents.stored_state:
            self._contents.stored_state = respelled(stored, school)
        unread = Unread(self._contents, school)
        if unread.mistakes:
            raise InputError(unread.mistakes)
        self._unread = unread
        return school

    @property
    def unread_notes(self) -> list[Line]:
        """From reading the school. Most of them are said until a report with them has been saved."""
        return self._unread.notes if self._unread else []

    def as_far_as_read(self, claim: Message) -> Message:
        """That the rules hold, said with reserve while a sheet or column goes unread."""
        is_whole = not any(line.tone is Tone.WARNING for line in self.unread_notes)
        return claim if is_whole else Message("sheets.unread.as_far_as_read", claim=claim)

    def add_unread_notes(self, report: Report) -> None:
        report.lines[:0] = [line for line in self.unread_notes if line not in report.lines]

    def report_sheets(self) -> "ReportSheets":
        from nanzan_tt.workbook.report_sheets import ReportSheets

        return ReportSheets(self._book)

    @property
    def dated(self) -> "DatedSheets":
        from nanzan_tt.workbook.dated.access import DatedSheets

        return DatedSheets(self._contents, self._book)

    @property
    def shows_a_week(self) -> bool:
        """Or has still to draw one, or to take one away."""
        return bool(self.memory.week or (self._state.drawn_week and self._state.drawn_week.monday))

    def setup(self) -> dict[str, "SetupAnswer"]:
        """By the keys of QUESTIONS, of which format 1 has only some."""
        from nanzan_tt.workbook.setup_sheet import read_answers

        self._contents.refuse_newer_format()
        return read_answers(self._contents.require("setup"), self.version)

    def name_list(self) -> list[tuple["SetupAnswer", "SetupAnswer"]]:
        from nanzan_tt.workbook.setup_sheet import read_name_list

        return list(read_name_list(self._contents.require("setup"), self.setup()))

    def grid(self, grid: GridId, school: School) -> Grid:
        """The standard one includes what was edited by teacher."""
        _, typed = self._as_typed(grid, school)
        return self._linked(school).edited(typed) if grid is GridId.STANDARD else typed

    def locate(self, grid: GridId, cell: Cell) -> CellRef | None:
        try:
            return self._grid_sheet(grid, None).locate(cell)
        except InputError:
            return None

    def selected_cells(self, school: School) -> tuple[GridId, list[Cell]] | None:
        """None if the selection is on no grid. A heading stands for its class, and a label for its slot."""
        if (by_teacher := self.selected_teacher_cells(school)) is not None:
            return GridId.STANDARD, self.class_cells(by_teacher, school)
        selection = self._book.selection()
        grid = next(
            (g for g in GridId if selection and self._contents.names.get(GRID_KEYS[g]) == selection.sheet), None
        )
        if selection is None or grid is None:
            return None
        return grid, self._grid_sheet(grid, school).cells_in(selection.areas)

    def selected_teacher_cells(self, school: School) -> list[Cell] | None:
        """None unless the selection is on the grid by teacher."""
        if not (selection := self._selection_by_teacher()):
            return None
        link = self._linked(school)
        if not link.sheet:
            raise InputError(link.mistakes)
        return link.sheet.cells_in(selection.areas)

    def class_cells(self, teacher_cells: list[Cell], school: School) -> list[Cell]:
        """Those of the standard grid that hold what the teachers teach at these times."""
        return self._linked(school).class_cells(teacher_cells, self.grid(GridId.STANDARD, school))

    def selected_line(self, tone: Tone) -> int | None:
        """Which of the last report's lines in that tone is selected, from 1."""
        selection = self._book.selection()
        if not selection or not selection.areas or selection.sheet != self._contents.names.get("results"):
            return None
        return number_at(self._contents.sheet("results"), selection.areas[0].top, tone)

    def save(self, report: Report, school: School | None, update: Update | None = None) -> None:
        """`school` is as it is after the update. What the workbook itself has to say is added to the report's lines."""
        update = update or Update()
        link = self._link or self._linked(school)
        edit = Edit(self._contents, school, link, update.grids, update.new_class_names)
        report.lines[:0] = link.lines
        if school and not update.inputs:  # what was typed in short stands for the names as they were
            report.lines += spell_out(edit, school, self.language)
        label = update.undo_label.render(self.language) if update.undo_label else ""
        step = Step(label, new_class_names=update.new_class_names, made_sheets=update.sheets is not None)
        step.adds_names = update.adds_names
        # A step outlasts the names that a teacher gives to our sheets.
        usual = {name: sheet_name(key, self.language) for key, name in self._contents.names.items()}
        for source, typed in update.inputs.items():
            if (old := edit.input_text(source)) != typed:
                step.inputs.append((source._replace(sheet=usual.get(source.sheet, source.sheet)), old, typed))
                edit.put_input(source, typed)
        for grid, wanted in update.grids.items():
            step.record_grid(grid, *edit.put_grid(grid, wanted))
        edit.state.memory = update.memory or self.memory
        if update.dated:
            update.dated.put_into(edit, step)
        is_dated_otherwise = any(
            getattr(edit.state.memory, x) != getattr(self.memory, x) for x in ("week", "adoptions")
        )
        if label and (is_dated_otherwise or not step.changes_nothing_seen()):
            edit.history = History((*edit.history.undo, pack_step(step, self.memory, edit.state.memory))[-DEPTH:])
        self._commit(edit, school, report, update)

    def travel(self, school: School | None, forward: bool) -> Report:
        """Undo the last step, or going forward redo it."""
        from nanzan_tt.workbook.replay import travel

        edit, report = travel(self._contents, school, self._linked(school), self.memory, forward)
        self._commit(edit, school, report, Update())
        return report

    def _commit(self, edit: Edit, school: School | None, report: Report, update: Update) -> None:
        self.add_unread_notes(report)
        missing = [key for key in edit.sheets_needed() if key not in self._contents.names]
        edit.state.last_read = self._sheets_as_read(edit.state.last_read, school, missing)
        changes = edit.finish(report, update.sheets)
        self._choose_sheets_to_show(changes, edit.state, report, update)
        if missing:
            self._add_spares(changes, missing)
        self._book.commit(changes)
        if edit.looks and (failed := self._book.restore_looks(edit.looks)):
            with suppress(InputError):
                self._book.commit(edit.tell_unrestored(report, failed, self._book.read(self._contents.name("results"))))
        self._contents, self.front = Contents(self._book), changes.show
        self._grid_sheets.clear()
        self._unread = self._link = None

    def _sheets_as_read(
        self, records: dict[str, SheetRecord], school: School | None, missing: list[str]
    ) -> dict[str, SheetRecord]:
        if self._unread:
            records = self._unread.records
        elif school and not records:  # a new workbook, whose first click is still to mention things
            records = {key: replace(x, own_columns=[]) for key, x in Unread(self._contents, school).records.items()}
        added = {key: SheetRecord(self._contents.name(key)) for key in missing if key not in HIDDEN}
        return (records or self._contents.last_read) | added if added else records

    def _choose_sheets_to_show(self, changes: Changes, state: State, report: Report, update: Update) -> None:
        called_for = [self._contents.require(key).name for key in update.reveal]
        if wanted := update.front or next(iter(called_for), None):
            changes.show = wanted
        elif changes.show == self._contents.names.get("standard") and self._selection_by_teacher():
            changes.show = self._contents.name(teacher_grid.KEY)
        changes.reveal = [*now_in_use(self._contents, state, report), *called_for]

    def _add_spares(self, changes: Changes, missing: list[str]) -> None:
        from nanzan_tt.workbook.template.spares import spare_sheets  # XlsxWriter is slow to import

        spares = spare_sheets({key: self._contents.name(key) for key in ("results", *missing)}, self.language)
        if changes.sheets is None:
            changes.sheets = spares
        else:
            self._book.commit(Changes(sheets=spares))  # empty sheets, which harm nothing if the rest fails

    def _as_typed(self, grid: GridId, school: School) -> tuple[GridSheet, Grid]:
        sheet = self._grid_sheet(grid, school)
        sheet.refuse_error_cells()
        typed = sheet.grid(self._state.written.get(grid, {}))
        return sheet, replace(typed, texts=typed.texts | in_full(school, grid, typed, self.language))

    def _linked(self, school: School | None) -> Link:
        if self._link is None or self._link.school is not school:
            self._link = Link(self._contents, school, partial(self._as_typed, GridId.STANDARD))
        return self._link

    def _selection_by_teacher(self) -> Selection | None:
        name = self._contents.names.get(teacher_grid.KEY)
        selection = self._book.selection() if name else None
        return selection if selection and selection.sheet == name else None

    @property
    def _state(self) -> State:
        return self._contents.stored_state or State()

    def _grid_sheet(self, grid: GridId, school: School | None) -> GridSheet:
        """With no school, as it was last read, or else by the classes of the last click."""
        if school is None and self._grid_sheets:
            roster = next(reversed(self._grid_sheets.values()))[0]
        else:
            roster = self._state.roster.following(school)
        if grid not in self._grid_sheets or self._grid_sheets[grid][0] != roster:
            self._grid_sheets[grid] = roster, GridSheet(self._contents.sheet(GRID_KEYS[grid]), roster, school)
        return self._grid_sheets[grid][1]
