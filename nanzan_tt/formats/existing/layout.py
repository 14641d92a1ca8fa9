"""Finding the weeks on a sheet.

A sheet is looked at both ways, so that periods always run along a row. Left of them is the stub, whose rows are
days, or classes or teachers, or both. What the stub does not say stands above the periods, in a title, or in the
sheet's name.
"""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import chain, pairwise
from typing import NamedTuple

from nanzan_tt.formats.existing import words
from nanzan_tt.formats.existing.cell_texts import Content, content_of
from nanzan_tt.formats.existing.columns import Columns, columns_of, divided
from nanzan_tt.formats.existing.page import Label, Page, Spot, Week
from nanzan_tt.formats.existing.periods import MOST_LINES_A_CELL, PeriodRow, period_rows
from nanzan_tt.formats.existing.stub import Band, Stub, repeats
from nanzan_tt.school import WEEKDAYS, CellRef, SheetData, Slot

_WIDEST_STUB = 8
_ROWS_OF_TITLES = 4
_OVERHANG = 3  # lines by which a title may reach beyond its table
_LONGEST_GAP = 3  # blank rows within a table
_SHARE_OF_LESSONS = 0.2  # of the filled cells: a duty roster has days and periods too


@dataclass
class Layout:
    weeks: list[Week] = field(default_factory=list)
    labels: set[CellRef] = field(default_factory=set)  # of days and periods
    morning: Counter[int] = field(default_factory=Counter)  # the periods before each label for lunch
    unnamed_days: list[tuple[Spot, str]] = field(default_factory=list)  # a first period, and its guessed day


class _Piece(NamedTuple):
    """A week that still lacks its titles, which cannot be told from other weeks' cells until all are found."""

    week: Week
    titles: list[Spot]


def find_layout(sheet: SheetData) -> Layout:
    layout, pieces = Layout(), []
    upright = Page(sheet)
    rows = [row for page in (upright, Page(sheet, is_turned=True)) for row in period_rows(page)]
    taken: set[CellRef] = set()
    for row in sorted(rows, key=lambda row: row.certainty, reverse=True):
        later = [x for x in rows if x.page is row.page and x.row > row.row and x.ends(row)]
        for table in _tables(row, later):
            found = table.pieces() if taken.isdisjoint(x.ref for run in table.runs for x in run.labels) else []
            body = {spot for piece in found for spots in piece.week.cells.values() for spot in spots}
            if _is_timetable(body) and taken.isdisjoint(spot.ref for spot in body):
                pieces += found
                layout.labels |= table.labels
                layout.morning.update(table.mornings())
                layout.unnamed_days += table.unnamed_days
                taken |= table.labels | {spot.ref for spot in body}
    for week, titles in pieces:
        week.labels += [Label(x, _heading_before(upright, x), is_title=True) for x in titles if x.ref not in taken]
        week.labels.append(Label(Spot(CellRef(sheet.name), sheet.name), is_title=True))
        layout.weeks.append(week)
    layout.weeks.sort(key=_place)
    return layout


def _place(week: Week) -> tuple[int, ...]:
    """Of its name in a column of names, or else of its first cell."""
    spots = [label.spot for label in week.labels[:1] if not label.is_title] or chain(*week.cells.values())
    return min((spot.ref[1:] for spot in spots), default=())


def _is_timetable(body: set[Spot]) -> bool:
    contents = Counter(content_of(spot.text) for spot in body)
    lessons = contents[Content.SUBJECT] + contents[Content.CLASS]
    return lessons > 0 and lessons >= _SHARE_OF_LESSONS * (lessons + contents[Content.OTHER])


def _heading_before(page: Page, spot: Spot) -> str:
    row, column = page.position(spot.ref.row, spot.ref.column)
    before = page.within([row], range(max(1, column - 2), column))
    return words.heading_kind(before[-1].text) if before else ""


def _tables(periods: PeriodRow, later: Sequence[PeriodRow]) -> Iterator["_Table"]:
    """Runs share a stub until another stands between them."""
    page, top, runs = periods.page, periods.row, periods.runs
    groups: list[tuple[Stub, list[Columns]]] = []
    start = 1
    for run, following in zip(runs, [*(run.columns[0] for run in runs[1:]), None], strict=True):
        first, last = run.columns[0], run.columns[-1]
        ends = (x.row for x in later if any(y.columns[0] <= last and first <= y.columns[-1] for y in x.runs))
        rows = _rows_below(page, top, next(ends, None))
        start = max(start, first - _WIDEST_STUB)
        found = list(divided(page, top, run, start, following)) or [columns_of(page, top, rows, run, start, following)]
        stub = Stub(page, top, rows, range(start, found[0].periods[0][0]))
        if not groups or stub.stands_alone:
            groups.append((stub, []))
        groups[-1][1].extend(found)
        start = found[0].span.stop
    limits = [*(stub.margin.stop for stub, _ in groups[1:]), None]
    return (_Table(stub, columns, limit) for (stub, columns), limit in zip(groups, limits, strict=True))


def _rows_below(page: Page, top: int, end: int | None) -> range:
    last = row = top
    while (row := row + 1) != end and row - last <= _LONGEST_GAP * MOST_LINES_A_CELL:
        last = row if row in page.rows else last
    return range(top + 1, last + 1)


class _Table:
    def __init__(self, stub: Stub, columns: list[Columns], limit: int | None) -> None:
        """`limit` is where the periods of the next table begin."""
        self.runs = [each.run for each in columns]
        self.labels = {spot.ref for run in self.runs for spot in run.labels}
        self.labels |= {ref for each in columns for ref in each.inner_labels}
        self.unnamed_days: list[tuple[Spot, str]] = []
        self._stub, self._page, self._top, self._columns, self._limit = stub, stub.page, stub.top, columns, limit

    def mornings(self) -> Iterator[int]:
        for run in self.runs:
            for period, (left, right) in enumerate(pairwise(run.columns), 1):
                between = self._page.within(range(self._top - 1, self._top + 3), range(left + 1, right))
                if any(words.is_lunch(spot.text) for spot in between):
                    yield period

    def pieces(self) -> list[_Piece]:
        all_columns = self._columns
        across = [column for each in all_columns for period in each.periods for column in period]
        if days := self._stub.day_bands(across):
            self.labels |= {band.day.ref for band in days if band.day}
            weeks = repeats(days, lambda band: band.day and words.day_of(band.day.text))
            return [piece for columns in all_columns for piece in self._blocks(columns, weeks)]
        owners = self._stub.owner_bands(across)
        self.labels |= {band.day.ref for band in owners if band.day}
        return list(self._strips(all_columns, owners))

    def _blocks(self, columns: Columns, weeks: list[list[Band]]) -> Iterator[_Piece]:
        """The stub has the days."""
        first_row = max(1, self._top - 1)
        for days in weeks:
            week = Week([Label(columns.inner)] if columns.inner else [])
            for band in days:
                week.cells |= self._cells(columns, band, band.day and words.day_of(band.day.text))
            rows, first_row = range(first_row, days[-1].rows[-1] + 1), days[-1].rows[-1] + 1
            if days is weeks[-1] and self._page.is_turned:
                rows = range(rows.start, min(rows.stop + _OVERHANG, self._stub.rows.stop))
            beside = [x for column in reversed(self._stub.margin) for x in self._page.within(rows, [column])]
            is_last = columns is self._columns[-1] and self._limit is None and not self._page.is_turned
            above = self._above(range(columns.span.start, columns.span.stop + _OVERHANG * is_last))
            is_shared = self.runs[0] is not self.runs[-1] or not self._page.is_turned
            yield _Piece(week, above + beside if is_shared and len(weeks) == 1 else beside + above)

    def _strips(self, all_columns: list[Columns], owners: list[Band]) -> Iterator[_Piece]:
        """The stub has classes or teachers."""
        days = self._days(all_columns) if not any(band.day for band in owners) else [None] * len(all_columns)
        corner = self._above(self._stub.margin)
        titles: list[list[Spot]] = []
        for columns in all_columns:
            marks = [spot for spot in self._above(columns.span) if words.week_of(spot.text)]
            titles.append(marks or (titles[-1] if titles else []))
        everywhere = self._above(range(self._stub.margin.start, all_columns[-1].span.stop))
        right = self._right_of(all_columns[-1].span.stop)
        # A day that comes again begins another week.
        for runs in repeats(list(zip(all_columns, days, titles, strict=True)), lambda each: each[1] or id(each[0])):
            marks = runs[0][2]
            for band in owners:
                week = Week([*band.labels, *right(band)])
                for columns, day, _ in runs:
                    week.cells |= self._cells(columns, band, words.day_of(band.day.text) if band.day else day)
                yield _Piece(week, list(dict.fromkeys([*marks, *corner, *everywhere])))

    def _right_of(self, start: int) -> Callable[[Band], list[Label]]:
        """Only a heading makes a label of what follows the last period."""
        columns = range(start, min(start + _WIDEST_STUB, self._limit or start + _WIDEST_STUB))
        kinds = {x: kind for x in columns if (kind := self._stub.heading(x)) in ("homeroom", "teacher", "subject")}
        return lambda band: [Label(x, kinds[at]) for at in kinds for x in self._page.within(band.rows, [at])]

    def _cells(self, columns: Columns, band: Band, day: str | None) -> dict[Slot, list[Spot]]:
        periods = enumerate(columns.periods, 1)
        return {Slot(day, period): self._page.within(band.rows, its) for period, its in periods} if day else {}

    def _above(self, columns: range) -> list[Spot]:
        return self._page.within(range(self._top - 1, max(0, self._top - 1 - _ROWS_OF_TITLES), -1), columns)

    def _days(self, all_columns: list[Columns]) -> list[str | None]:
        days: list[str | None] = []
        for run, periods, span, inner, _ in all_columns:
            own = range(periods[0][0], span.stop)
            near = (
                [inner] if inner else [*self._above(own), *self._page.within([self._top + 1], own), *self._above(span)]
            )
            if len(all_columns) == 1:  # a table for each day
                near += self._page.within([self._top], self._stub.margin)
                near.append(Spot(CellRef(self._page.name), self._page.name))
            labels = [spot for spot in near if words.day_of(spot.text)]
            day = run.day or (words.day_of(labels[0].text) if labels else None)
            self.labels |= {spot.ref for spot in labels if words.day_of(spot.text) == day}
            days.append(day)
        if any(days) or len(days) in (5, 6):
            for index, (day, columns) in enumerate(zip(days, all_columns, strict=True)):
                if (
                    not day
                    and index < len(WEEKDAYS)
                    and all(x in (None, y) for x, y in zip(days, WEEKDAYS, strict=False))
                ):
                    days[index] = WEEKDAYS[index]
                    self.unnamed_days.append((columns.run.labels[0], WEEKDAYS[index]))
        return days
