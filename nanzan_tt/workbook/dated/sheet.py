"""The week plan: a grid whose rows are the periods of one week's dates.

It shows what the log and the calendar say. A cell that differs from what was last drawn is an edit for the log.
"""

from collections.abc import Collection, Mapping
from dataclasses import replace
from datetime import date, timedelta
from typing import NamedTuple

from nanzan_tt.inputs.text import fold
from nanzan_tt.messages import Language, Message, text
from nanzan_tt.school import WEEKDAYS, Cell, CellRef, Line, School, SchoolClass, SheetData, Slot, Tone
from nanzan_tt.school.calendar import monday_of
from nanzan_tt.school.changes import Change, DatedCell, OnDate
from nanzan_tt.workbook.book import GridLooks
from nanzan_tt.workbook.dated.looks import BROKEN, CLOSED, DATE, LETTERS, week_looks
from nanzan_tt.workbook.formulas import listed
from nanzan_tt.workbook.grids.growth import FindFormulas
from nanzan_tt.workbook.grids.layout import IGNORED
from nanzan_tt.workbook.grids.sheet import GridSheet
from nanzan_tt.workbook.looks.grids import Shape
from nanzan_tt.workbook.state.records import DrawnWeek, Roster

_MOST_LISTED = 8
_DATES_GRADE = -1  # puts their column before every class


class WeekView(NamedTuple):
    """A period that is not held has no entry."""

    monday: date | None  # None empties the sheet
    school: School  # with every class and slot of the week
    periods: Mapping[DatedCell, tuple[str, Change]] = {}
    broken: Collection[DatedCell] = ()


class WeekSheet:
    def __init__(self, data: SheetData, drawn: DrawnWeek | None, language: Language, formulas: FindFormulas) -> None:
        """Raises InputError if its headings or labels cannot be read."""
        self.drawn = drawn or DrawnWeek()
        self._data, self._language, self._formulas = data, language, formulas
        self._dates = IGNORED + text("dated.week.dates", language)
        self.grid = GridSheet(data, Roster(tuple(self.drawn.columns), WEEKDAYS), None)
        self.kinds = ""

    def typed(self) -> dict[DatedCell, str]:
        """A deleted row or column is no edit, and nor is emptying the whole sheet."""
        self.grid.refuse_error_cells()
        texts, drawn = self.grid.texts(), self.drawn
        if not drawn.monday or all(cell.class_name == self._dates for cell in texts):
            return {}
        monday = date.fromisoformat(drawn.monday)
        return {
            DatedCell(monday + timedelta(WEEKDAYS.index(cell.slot.day)), cell.slot.period, cell.class_name): typed
            for cell in self._changed()
            if cell.class_name != self._dates
            for typed in [texts.get(cell, "")]
        }

    def notes(self) -> list[Line]:
        """Before drawing."""
        cells = (cell for cell in self._changed() if cell.class_name == self._dates)
        place = self.grid.locate(cell) if (cell := next(cells, None)) else None
        return [Line(Message("dated.week.date_typed"), Tone.WARNING, source=place)] if place else []

    def locate(self, cell: DatedCell) -> CellRef | None:
        """None for a date of another week."""
        is_shown = self.drawn.monday == monday_of(cell.day).isoformat()
        return self.grid.locate(_in_grid(cell)) if is_shown else None

    def draw(self, view: WeekView) -> list[Line]:
        dates = SchoolClass(self._dates, _DATES_GRADE, frozenset())
        school = replace(view.school, classes={self._dates: dates, **view.school.classes})
        grid = self.grid = GridSheet(self._data, Roster((*self.drawn.columns, *school.classes), WEEKDAYS), None)
        lines = [] if self.drawn.monday else self._overwritten()
        for cell, _ in grid.cells():  # emptied, the columns and rows are free to move
            grid.put(cell, None)
        lines += grid.arrange(school, (), {}, self._language, self._formulas)
        texts, kinds = self._contents(view, school) if view.monday else ({}, {})
        for cell, typed in texts.items():
            grid.put(cell, typed)
        self.drawn = DrawnWeek(view.monday.isoformat() if view.monday else "", list(grid.layout.columns), texts)
        places = ((letter, grid.position(cell)) for cell, letter in kinds.items())
        self.kinds = listed(f"{letter}{at[0]}:{at[1]}" for letter, at in places if at)
        return lines

    def looks(self) -> GridLooks:
        return week_looks(self.grid.name, Shape.of(self.grid.layout), self._language)

    def _overwritten(self) -> list[Line]:
        """With no record of a week, nothing tells which dates the cells were typed for."""
        held = {cell: typed for cell, typed in self.grid.texts().items() if cell.class_name != self._dates}
        cells = [Message("dated.typed.recorded", cell=cell, what=typed) for cell, typed in held.items()]
        message = Message("dated.week.overwritten", count=len(cells), cells=cells[:_MOST_LISTED])
        return [Line(message, Tone.WARNING, source=CellRef(self.grid.name))] if cells else []

    def _changed(self) -> list[Cell]:
        texts, drawn = self.grid.texts(), self.drawn.texts
        return [cell for cell, _ in self.grid.cells() if fold(texts.get(cell, "")) != fold(drawn.get(cell, ""))]

    def _contents(self, view: WeekView, school: School) -> tuple[dict[Cell, str], dict[Cell, str]]:
        assert view.monday
        texts, kinds = {}, {Cell(name, slot): CLOSED for name in school.classes for slot in school.slots}
        for slot in school.slots:
            texts[Cell(self._dates, slot)] = OnDate(view.monday + timedelta(WEEKDAYS.index(slot.day))).render(
                self._language
            )
            kinds[Cell(self._dates, slot)] = DATE
        for cell, (typed, change) in view.periods.items():
            texts[_in_grid(cell)] = typed
            kinds[_in_grid(cell)] = BROKEN if cell in view.broken else LETTERS.get(change, "")
        return {cell: x for cell, x in texts.items() if x}, {cell: x for cell, x in kinds.items() if x}


def _in_grid(cell: DatedCell) -> Cell:
    return Cell(cell.class_name, Slot(WEEKDAYS[cell.day.weekday()], cell.period))
