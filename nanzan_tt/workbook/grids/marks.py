"""What the grids show besides their texts: locks, marks, colours, checks while typing, and the row below."""

from collections import Counter
from collections.abc import Mapping, Sequence

from nanzan_tt.inputs.text import fold
from nanzan_tt.messages import Language, text
from nanzan_tt.school import Entry, GridId, Lesson, Line, School, Slot, Tone
from nanzan_tt.workbook.book import Formula, Written
from nanzan_tt.workbook.display import (
    CHANGED,
    COLOURS,
    GRID_KEYS,
    MARK_LETTERS,
    Display,
    OfClass,
    basis_cell,
    changed_column,
)
from nanzan_tt.workbook.formulas import MAX_FORMULA, MAX_LITERAL, listed, quoted
from nanzan_tt.workbook.grids.footer import FOOTER_LEAD
from nanzan_tt.workbook.grids.freshness import changed_since, follows_its_source
from nanzan_tt.workbook.grids.keys import GridKeys
from nanzan_tt.workbook.grids.lesson_texts import (
    clashing_entries,
    offered_texts,
    other_spellings,
    taught_by,
    texts_by_colour,
)
from nanzan_tt.workbook.grids.sheet import Grid, GridSheet, unchanged_cells
from nanzan_tt.workbook.state.records import State

_SPARE_LINES = 10  # the rows, or columns, that a teacher may insert before the next click


class Marks:
    def __init__(self, sheets: Mapping[GridId, GridSheet], state: State, display: Display, language: Language) -> None:
        self._keys = {grid: GridKeys(sheet, state.roster.classes) for grid, sheet in sheets.items()}
        self.grids = {grid: sheet.grid(state.written.get(grid, {})) for grid, sheet in sheets.items()}
        self._state = state
        self._display = display
        self._language = language
        self._changed_weeks: set[GridId] = set()

    def show_state(self, lines: Sequence[Line], school: School | None) -> None:
        """All that can be shown even if the school cannot be read."""
        for grid in GridId:
            if grid not in self._keys:
                self._display.set_of_classes(grid, OfClass.MARKS, [])
                continue
            self._show_rows(grid)
            self._show_locks_and_marks(grid, lines, school)
            if grid is not GridId.STANDARD:
                self._watch_standard_grid(grid)

    def show_school(self, school: School, has_display: bool) -> None:
        """Colours, drop-downs, checks while typing, and each grid's footer."""
        spellings: dict[str, list[str]] = {}
        for grid, keys in self._keys.items():
            offered = offered_texts(school, grid, self._language)
            typed: dict[str, list[str]] = {name: [] for name in school.classes}
            for cell, shown in keys.shown.items():
                typed[cell.class_name].append(shown)
            others = {name: other_spellings(offered[name], typed[name]) for name in school.classes}
            for shown, meant in (pair for pairs in others.values() for pair in pairs.items()):
                spellings.setdefault(meant, []).append(shown)
            # A sign that a teacher put outside the day is no lesson there.
            blank = {name: {cell.slot for cell in keys.blanks if cell.class_name == name} for name in school.classes}
            closed = (keys.labels_of(keys.labels.keys() - x.slots - blank[x.name]) for x in school.classes.values())
            signs = dict.fromkeys(keys.signs.values())
            self._display.set_of_classes(grid, OfClass.CLOSED, map(listed, closed))
            self._display.set_of_classes(
                grid, OfClass.KNOWN, (listed([*offered[n], *others[n], *signs]) for n in offered)
            )
            self._display.set_drop_downs(grid, offered.values())
            if grid is GridId.STANDARD:
                self._show_lessons(school, others)
            else:
                keys.sheet.set_footer(self._banner(school, grid, has_display), {})
        for colour, labels in enumerate(texts_by_colour(school, COLOURS)):
            texts = (shown for label in labels for shown in (label, *spellings.get(label, ())))
            self._display.set(f"colour_{colour}", listed(dict.fromkeys(texts)))

    def _show_rows(self, grid: GridId) -> None:
        keys, key = self._keys[grid], GRID_KEYS[grid]
        days: list[list[Slot]] = []
        for slot in keys.labels:
            if not days or days[-1][0].day != slot.day:
                days.append([])
            days[-1].append(slot)
        self._display.set(f"slots_{key}", listed(keys.labels.values()))
        self._display.set(f"starts_{key}", listed(keys.labels[slots[0]] for slots in days))
        self._display.set(f"shaded_{key}", listed(keys.labels[slot] for slots in days[1::2] for slot in slots))
        if grid is GridId.STANDARD:
            self._display.set("height", max(keys.sheet.layout.rows.values(), default=0) + _SPARE_LINES)
        self._display.set_of_classes(grid, OfClass.HEADING, keys.headings.values())

    def _show_locks_and_marks(self, grid: GridId, lines: Sequence[Line], school: School | None) -> None:
        keys, held = self._keys[grid], self.grids[grid]
        written = keys.as_shown(held.written, unchanged_cells(held.texts, held.written)) | keys.blanks
        cells = ((cell, "", typed) for cell, typed in sorted(written.items()))
        self._display.set_of_classes(grid, OfClass.WRITTEN, keys.by_class(cells))
        marked = [
            (cell, line.tone)
            for line in lines
            if line.grid is grid and line.tone in MARK_LETTERS
            for cell in line.cells
        ]
        if school and grid.is_swimming and (week := self._state.memory.weeks.get(grid)):
            marked += [(cell, Tone.MOVED) for cell in changed_since(school, grid, week, held.texts)]
        marks = ((cell, MARK_LETTERS[tone], keys.found(cell)) for cell, tone in marked)
        self._display.set_of_classes(grid, OfClass.MARKS, keys.by_class(marks))

    def _watch_standard_grid(self, grid: GridId) -> None:
        """Formulas that notice at once when it leaves the one behind this week."""
        weeks, standard = self._state.memory.weeks, self._keys.get(GridId.STANDARD)
        if standard is None:
            self._display.settle_changed(grid)
            return
        lists: list[Written] = []
        formulas: list[Written] = []
        if grid in weeks and (plain := weeks.get(GridId(grid.week))) and standard.labels:
            same = unchanged_cells(self.grids[GridId.STANDARD].texts, plain.made_from)
            basis = standard.as_shown(plain.made_from, same)
            basis = {cell: typed for cell, typed in sorted(basis.items()) if typed}
            lists = standard.by_class((cell, "", typed) for cell, typed in basis.items())
            counts = Counter(cell.class_name for cell in basis)
            changed = {cell.class_name for cell, _ in basis.items() ^ (standard.shown | standard.signs).items()}
            formulas = [
                standard.differs_from(name, basis_cell(grid, row), counts[name], name in changed) if heading else None
                for row, (name, heading) in enumerate(standard.headings.items(), 1)
            ]
            if not changed.isdisjoint(standard.headings):
                self._changed_weeks.add(grid)
        self._display.set_of_classes(grid, OfClass.BASIS, lists)
        self._display.set_of_classes(grid, OfClass.CHANGED, formulas)

    def _banner(self, school: School, grid: GridId, has_display: bool) -> Written:
        week, source = self._state.memory.weeks.get(grid), self.grids.get(grid.source, Grid())
        # No formula watches a plain week, or the swimming sheet.
        is_behind = grid.is_swimming and week and not follows_its_source(school, grid, week, source, self.grids[grid])
        self._display.set(f"stale_{GRID_KEYS[grid]}", CHANGED if is_behind else None)
        stale, fresh, unmade = (
            f"{FOOTER_LEAD} {text(f'sheets.week.{key}', self._language, standard=GridId.STANDARD)}"
            for key in ("stale", "fresh", "unmade")
        )
        now = stale if is_behind or grid in self._changed_weeks else unmade if week is None else fresh
        if is_behind or week is None or not has_display:
            return now
        return Formula(f"=IF(COUNTIF({changed_column(grid)},{quoted(CHANGED)})>0,{quoted(stale)},{quoted(fresh)})", now)

    def _show_lessons(self, school: School, others: Mapping[str, Mapping[str, str]]) -> None:
        keys = self._keys[GridId.STANDARD]

        def spellings(name: str, label: str) -> list[str]:
            return [label, *(shown for shown, meant in others[name].items() if meant == label)]

        clashes = clashing_entries(school)
        as_rival = {
            entry: "|".join(
                f"{keys.headings[name]}={shown}"
                for name in entry.lesson.classes
                for shown in spellings(name, entry.label)
            )
            for entry in clashes
        }
        texts = self.grids[GridId.STANDARD].texts
        # No formula can see the later part of a merged cell, so those periods are taken off in advance.
        unseen = Counter((cell.class_name, fold(typed)) for cell, typed in texts.items() if cell not in keys.shown)
        seen = Counter((cell.class_name, shown) for cell, shown in keys.shown.items())
        rows = []
        footer: dict[str, Written] = {}
        for name, lessons in school.lessons_of_class.items():
            needs = []
            for lesson in lessons:
                every = [shown for label in lesson.labels for shown in spellings(name, label)]
                periods = lesson.periods - sum(unseen[name, fold(label)] for label in lesson.labels)
                needs.append((every, periods))
                barred = keys.labels_of(_unavailable(school, lesson))
                for order, label in enumerate(lesson.labels):
                    rivals = listed([*barred, *(as_rival[other] for other in clashes[Entry(lesson, order)])])
                    key = keys.headings[name]
                    rows += [(f"{key}|{shown}", listed(every), periods, rivals) for shown in spellings(name, label)]
            if keys.labels:
                left = sum(max(0, periods - sum(seen[name, shown] for shown in every)) for every, periods in needs)
                footer[name] = _still_to_place(keys.lessons_above(), needs, left)
        self._display.set_lessons(rows)
        self._display.set_taught_by(map(listed, taught_by(school, self._language)))
        self._display.set("width", max(keys.sheet.layout.columns.values(), default=0) + _SPARE_LINES)
        label = text("sheets.grid.to_place" if school.classes else "sheets.grid.no_classes", self._language)
        keys.sheet.set_footer(FOOTER_LEAD + label, footer)


def _unavailable(school: School, lesson: Lesson) -> set[Slot]:
    rooms = (school.rooms[name].unavailable for part in lesson.parts for name in part.rooms)
    return set().union(school.unstaffed_slots(lesson), *rooms)


def _still_to_place(column: str, needs: list[tuple[list[str], int]], left: int) -> Formula:
    # COUNTIF would take a name for a pattern, a comparison or a date.
    terms = [
        f"MAX(0,{periods}{''.join(f'-SUMPRODUCT(--EXACT({column},{quoted(shown)}))' for shown in spellings)})"
        for spellings, periods in needs
    ]
    code = "+".join(terms)
    fits = len(code) < MAX_FORMULA and all(len(shown) < MAX_LITERAL for spellings, _ in needs for shown in spellings)
    return Formula(f"={code if code and fits else left}", str(left))
