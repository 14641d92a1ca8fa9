"""Reading the four week sheets, which teachers correct by hand too."""

from collections.abc import Mapping
from functools import cached_property

from nanzan_tt.actions.context import Context
from nanzan_tt.actions.report_lines import labels
from nanzan_tt.checker import schedule_of
from nanzan_tt.inputs.names import Names
from nanzan_tt.messages import LANGUAGES, Message
from nanzan_tt.school import WEEKS, Cell, Entry, GridId, InputError, Line, School, SwimGroup, Timetable, Tone
from nanzan_tt.school.schedule import Schedule
from nanzan_tt.school.weeks import WeekTimetable, plain_week, shown, swimming_week
from nanzan_tt.workbook.grids.freshness import follows_its_source, swimming_groups
from nanzan_tt.workbook.grids.sheet import Grid
from nanzan_tt.workbook.state.records import WeekRecord

PLAIN = {week: GridId(week) for week in WEEKS}
SWIM = {week: GridId(f"{week}-swim") for week in WEEKS}
_SECONDS_TO_READ = 3.0


class WeekSheets:
    """A plain week is made from the standard grid, and a swimming week from its plain week."""

    def __init__(self, context: Context) -> None:
        self._context = context
        self.records = dict(context.memory.weeks)  # to be saved with the sheets that this makes
        self._grids: dict[GridId, Grid] = {}

    def grid(self, grid: GridId) -> Grid:
        if grid not in self._grids:
            self._grids[grid] = self._context.document.grid(grid, self._context.school)
        return self._grids[grid]

    @cached_property
    def standard(self) -> Schedule:
        return schedule_of(self._context.school, self._context.board.timetable)

    @cached_property
    def derived(self) -> dict[str, WeekTimetable]:
        """Weeks A and B as they follow from the standard grid alone."""
        return {week: plain_week(self.standard, week) for week in WEEKS}

    @cached_property
    def up_to_date(self) -> dict[GridId, WeekTimetable]:
        """What the sheets show that were made from the grids as they now stand, and still fit the swimming sheet."""
        found: dict[GridId, WeekTimetable] = {}
        for week in WEEKS:
            if self._is_fresh(PLAIN[week]):
                found[PLAIN[week]] = plain = self._read(PLAIN[week], self.derived[week].school)
                if self._is_fresh(SWIM[week]):
                    found[SWIM[week]] = self._read(SWIM[week], swimming_week(plain, self.swimmers(week)).school)
        return found

    @property
    def out_of_date(self) -> list[GridId]:
        return [grid for grid in sorted(self.records) if grid not in self.up_to_date and self.grid(grid).texts]

    def swimmers(self, week: str) -> list[SwimGroup]:
        return swimming_groups(self._context.school, self.grid(SWIM[week]).texts)

    def miscounted_swims(self) -> list[Line]:
        if not all(grid in self.up_to_date for grid in SWIM.values()):
            return []
        swimmers = [group for week in WEEKS for group in self.swimmers(week)]
        return [
            Line(
                Message("swim.miscounted", classes=group.classes, times=group.times, count=swimmers.count(group)),
                Tone.MUST,
                source=group.origin.cell("classes"),
                grid=GridId.A_SWIM,
            )
            for group in self._context.school.swimming
            if swimmers.count(group) != group.times
        ]

    def own_cells(self, grid: GridId) -> dict[Cell, str]:
        sheet = self.grid(grid)
        return {cell: typed for cell, typed in sheet.texts.items() if sheet.is_own(cell)}

    def meanings(self, school: School, texts: Mapping[Cell, str]) -> dict[Cell, list[Entry]]:
        """The entries that each text may stand for, which may be none."""
        by_text = {name: self._entries_by_text(school, name) for name in {cell.class_name for cell in texts}}
        names = {name: Names(entries) for name, entries in by_text.items()}
        return {
            cell: by_text[cell.class_name].get(names[cell.class_name].find(typed) or "", [])
            for cell, typed in texts.items()
        }

    def refuse_unknown(self, grid: GridId, school: School, texts: Mapping[Cell, str]) -> None:
        unknown = [cell for cell, entries in self.meanings(school, texts).items() if not entries]
        if unknown:
            raise InputError(
                self._context.unknown_text(
                    grid, cell, texts[cell], list(self._entries_by_text(school, cell.class_name))
                )
                for cell in unknown
            )

    def showing(self, grid: GridId, week: WeekTimetable, made_from: Timetable) -> Grid:
        """The sheet with this week, noting what it is made from and which lesson each doubtful text is."""
        own = self.own_cells(grid)
        texts = {cell: shown(week.school, entry, self._context.language) for cell, entry in week.timetable.items()}
        doubtful = [cell for cell, entries in self.meanings(week.school, texts).items() if len(entries) > 1]
        self.records[grid] = WeekRecord(labels(made_from), {cell: week.timetable[cell].label for cell in doubtful})
        return Grid(texts | own, {cell: typed for cell, typed in texts.items() if cell not in own})

    def emptied(self, grid: GridId) -> Grid:
        """The sheet of a week that the school no longer has. The teacher's cells stay."""
        self.records.pop(grid, None)
        return Grid(self.own_cells(grid))

    def _is_fresh(self, grid: GridId) -> bool:
        record, school = self.records.get(grid), self._context.school
        return record is not None and follows_its_source(school, grid, record, self.grid(grid.source), self.grid(grid))

    def _entries_by_text(self, school: School, class_name: str) -> dict[str, list[Entry]]:
        found: dict[str, list[Entry]] = {}
        for entry in school.entries_by_label[class_name].values():
            for typed in dict.fromkeys(shown(school, entry, language) for language in LANGUAGES):
                found.setdefault(typed, []).append(entry)
        return found

    def _read(self, grid: GridId, school: School) -> WeekTimetable:
        from nanzan_tt.solver.week_reading import read_week

        self.refuse_unknown(grid, school, self.own_cells(grid))
        # A text of ours that has lost its lesson reads as an empty cell.
        meanings = {cell: entries for cell, entries in self.meanings(school, self.grid(grid).texts).items() if entries}
        remembered = self.records[grid].lessons
        return WeekTimetable(
            school, read_week(school, meanings, remembered, self._context.effort.for_next(_SECONDS_TO_READ))
        )
