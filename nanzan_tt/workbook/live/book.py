"""The `Book` of a workbook that is open in Excel, reached through xlwings."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cache, partial, wraps
from typing import Any, Concatenate, ParamSpec, TypeVar

from nanzan_tt.messages import Message
from nanzan_tt.school import Area, CellRef, InputError, SheetData, Value
from nanzan_tt.workbook.addresses import Position
from nanzan_tt.workbook.book import MARK_NAME, Changes, Looks, Selection
from nanzan_tt.workbook.display import DISPLAY_SHEET
from nanzan_tt.workbook.live.areas import areas_of
from nanzan_tt.workbook.live.cells import CellWriter, Undo
from nanzan_tt.workbook.live.excel import ExcelBusy, as_value, patiently, set_visible
from nanzan_tt.workbook.live.format_calls import calls_for
from nanzan_tt.workbook.live.looks import LiveGrid, restore_names
from nanzan_tt.workbook.live.platforms import platform_of
from nanzan_tt.workbook.live.sheet import LiveSheet
from nanzan_tt.workbook.live.sheet_import import delete_sheet, import_sheets
from nanzan_tt.workbook.looks.places import PLACES_NAME, places_value
from nanzan_tt.workbook.regions import reference_of

P = ParamSpec("P")
T = TypeVar("T")

_WHILE_WRITING = {"screen_updating": False, "enable_events": False, "display_alerts": False, "calculation": "manual"}


def _watched(method: Callable[Concatenate["LiveBook", P], T]) -> Callable[Concatenate["LiveBook", P], T]:
    """Remembers a failure that we have no remedy for."""

    @wraps(method)
    def call(book: "LiveBook", /, *arguments: P.args, **keywords: P.kwargs) -> T:
        try:
            return method(book, *arguments, **keywords)
        except Exception as error:
            if not isinstance(error, InputError):
                book.failure = book.failure or error
            raise

    return call


class LiveBook:
    def __init__(self, book: Any) -> None:
        self._book = book
        self._app = patiently(lambda: book.app)
        self._platform = platform_of(book)
        self._counts_from_1904 = cache(lambda: patiently(lambda: self._platform.counts_from_1904(book)))
        self._marks: dict[str, str | None] = {}
        self._sheets: dict[str, LiveSheet] = {}
        self._seen: dict[str, SheetData] = {}
        self.last_commit_held = False
        self.has_changed = False
        self.failure: Exception | None = None
        self.kept_sheets: dict[str, str] = {}  # the new names of replaced sheets that hold a teacher's notes or shapes

    @_watched
    def sheet_names(self) -> list[str]:
        if not self._sheets:
            found = patiently(lambda: self._platform.sheets(self._book))
            self._sheets = {
                name: LiveSheet(x, name, self._platform, self._counts_from_1904) for name, x in found.items()
            }
        return list(self._sheets)

    @_watched
    def read(self, sheet: str) -> SheetData:
        if sheet not in self._seen:
            self._seen[sheet] = self.sheet(sheet).read()
        return self._seen[sheet]

    @_watched
    def mark(self, sheet: str) -> str | None:
        if sheet not in self._marks:
            found = self.sheet(sheet).evaluate(MARK_NAME)  # a name that is not there gives an error value
            self._marks[sheet] = found if isinstance(found, str) and found else None
        return self._marks[sheet]

    @_watched
    def first_cell(self, sheet: str) -> Value:
        return as_value(self.sheet(sheet).raw_values(Area(1, 1, 1, 1)).get((1, 1)))

    @_watched
    def formula_cells(self, sheet: str) -> set[Position]:
        return self.sheet(sheet).formula_cells()

    @_watched
    def selection(self) -> Selection | None:
        return patiently(self._selection)

    @_watched
    def commit(self, changes: Changes) -> None:
        self.last_commit_held = False
        if self.failure:  # an Excel that has failed once is not trusted with a teacher's cells
            raise InputError.of(Message("excel.failed.unchanged"))
        undo: Undo = []
        try:
            front = changes.show or (patiently(lambda: self._book.sheets.active.name) if changes.sheets else None)
            with self._quiet():
                try:
                    set_aside = self._apply(changes, undo)
                except BaseException as error:
                    had_changed, self.has_changed = self.has_changed, True
                    _roll_back(undo, error)
                    self.has_changed = had_changed
                    raise
                self.last_commit_held = self.has_changed = True
                self.kept_sheets |= {old: name for name, old in set_aside.items() if old}
                for name in (name for name, old in set_aside.items() if not old):
                    with suppress(Exception):  # an old sheet left behind does no harm
                        delete_sheet(self._book, name)
        finally:
            self._seen.clear()
            if changes.sheets:
                self._forget_sheets()
        if front:
            with suppress(Exception):  # a hidden sheet cannot come to the front
                self._show(front)

    def restore_looks(self, looks: Looks) -> list[str]:
        calls = calls_for(self._platform)
        waiting = [grid.sheet for grid in looks.grids]
        failed = []
        with suppress(Exception):  # the timetable is written, and matters more
            if self.sheet(DISPLAY_SHEET).evaluate(PLACES_NAME) != places_value(looks.names):
                with self._quiet():
                    restore_names(self._book, calls, looks)
            for each in looks.grids:
                try:
                    if (grid := LiveGrid(self.sheet(each.sheet), calls, each)).is_damaged():
                        with self._quiet():
                            grid.restore()
                except ExcelBusy:
                    raise
                except Exception:
                    failed.append(each.sheet)
                waiting.remove(each.sheet)
        return failed + waiting

    def _apply(self, changes: Changes, undo: Undo) -> dict[str, str | None]:
        """Returns the replaced sheets, as `import_sheets` does."""
        set_aside = {}
        if changes.sheets:
            if patiently(lambda: self._platform.is_structure_protected(self._book)):
                raise InputError.of(Message("excel.structure_protected"))
            set_aside = import_sheets(self._book, self.sheet_names(), changes.sheets, self._platform, undo)
            self._forget_sheets()
            self._seen.clear()

        writers = [
            CellWriter(self.sheet(name), cells, changes.plain.get(name))
            for name, cells in changes.cells.items()
            if cells
        ]
        writers = [writer for writer in writers if writer.changed]
        unmerged = [name for name, areas in changes.unmerge.items() if areas]
        for name in dict.fromkeys([*unmerged, *(writer.sheet.name for writer in writers)]):
            if self.sheet(name).is_protected():
                raise InputError.of(Message("excel.sheet_protected", sheet=name), CellRef(name))
        for writer in writers:
            if seen := self._seen.get(writer.sheet.name):
                writer.refuse_if_edited_since(seen)

        for name in changes.reveal:
            self._reveal(name, name == changes.show, undo)
        for name in unmerged:
            for area in changes.unmerge[name]:
                self._unmerge(name, area, undo)
        # The history is on a hidden sheet. With that written first, even a killed click is one undo away.
        for writer in sorted(writers, key=lambda writer: writer.sheet.is_visible()):
            writer.write(undo)
        return set_aside

    def _reveal(self, name: str, must: bool, undo: Undo) -> None:
        sheet = self.sheet(name)
        if sheet.is_visible():
            return
        if not patiently(lambda: self._platform.is_structure_protected(self._book)):
            set_visible(sheet.sheet, True)
            undo.append(partial(set_visible, sheet.sheet, False))
        elif must:
            raise InputError.of(Message("optional.protected", sheet=name))

    def _unmerge(self, name: str, area: Area, undo: Undo) -> None:
        cells = self.sheet(name).range(reference_of(area))
        patiently(cells.unmerge)
        undo.append(partial(patiently, cells.merge))

    def sheet(self, name: str) -> LiveSheet:
        if name not in self.sheet_names():
            raise InputError.of(Message("files.no_sheet", sheet=name))
        return self._sheets[name]

    def _forget_sheets(self) -> None:
        self._marks.clear()
        self._sheets.clear()

    def _selection(self) -> Selection | None:
        if self._app.books.active.name != self._book.name:
            return None
        # App.selection counts the cells, which overflows when a whole sheet is selected.
        selected = self._app.impl.selection
        if selected is None:  # a chart or a shape
            return None
        return Selection(self._book.sheets.active.name, areas_of(self._platform.whole_address(selected)))

    def _show(self, name: str) -> None:
        # Sheet.activate would also pull Excel's window forward, which on a Mac asks for a permission.
        patiently(self._book.impl.activate)
        patiently(lambda: self._book.sheets[name].impl.activate())

    @contextmanager
    def _quiet(self) -> Iterator[None]:
        before = {}
        try:
            for setting, value in _WHILE_WRITING.items():
                before[setting] = patiently(partial(getattr, self._app, setting))
                patiently(partial(setattr, self._app, setting, value))
            yield
        finally:
            with suppress(Exception):  # the macro restores them too
                for setting, value in reversed(before.items()):
                    patiently(partial(setattr, self._app, setting, value))


def _roll_back(undo: Undo, cause: BaseException) -> None:
    """Stops at a step that fails: the history, written first, must outlast the cells that it can restore."""
    try:
        for step in reversed(undo):
            step()
    except Exception:
        raise InputError.of(Message("excel.half_written")) from cause
