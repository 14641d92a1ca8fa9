"""The first and last day of a row, as days of one school year."""

from datetime import date

from nanzan_tt.inputs.reader.calendar_year import DATE_COLUMNS, crosses_the_new_year
from nanzan_tt.inputs.reader.cells import Cells
from nanzan_tt.inputs.reader.dates import TypedDate, parse_dates
from nanzan_tt.inputs.text import as_name
from nanzan_tt.messages import Message
from nanzan_tt.school.calendar import ends_of, full_date


class DateSpans:
    def __init__(self, year: int, is_set: bool) -> None:
        self._year = year
        self._is_set = is_set  # by the settings, and not by the dates or the clock

    def span(self, cells: Cells, whole: bool = False) -> tuple[date, date] | None:
        """A term lies `whole` in the school year. Other rows, such as the spring holidays, need only touch it."""
        return self._span_of(cells, self._typed_ends(cells), whole)

    def _span_of(self, cells: Cells, ends: list[tuple[str, TypedDate]], whole: bool) -> tuple[date, date] | None:
        years = self._years_of([typed for _, typed in ends], whole)
        days = [
            (column, day)
            for (column, typed), year in zip(ends, years, strict=True)
            if (day := self._day(cells, column, typed, year))
        ]
        if not days or "first" in cells.failed:
            return None
        first, last = days[0][1], days[-1][1]
        start, end = ends_of(self._year)
        outside = [(column, day) for column, day in days if not start <= day <= end]
        if outside and (whole or len(outside) == len(days) or first > last):
            key = "hours.mistake.outside_set_year" if self._is_set else "hours.mistake.other_year"
            year = {"year": self._year, "first": full_date(start), "last": full_date(end)}
            for column, day in dict(reversed(outside)).items():
                cells.reject(column, Message(key, date=full_date(day), **year))
        elif last < first:
            cells.reject(days[-1][0], Message("hours.mistake.order", first=full_date(first), last=full_date(last)))
        return first, last

    def open_span(self, cells: Cells) -> tuple[date, date] | None:
        """An empty end is that of the school year. None if both are empty."""
        ends = self._typed_ends(cells)
        if len(ends) != 1:
            return self._span_of(cells, ends, whole=False)
        span = self._span_of(cells, ends, whole=True)
        start, end = ends_of(self._year)
        return span and ((span[0], end) if ends[0][0] == "first" else (start, span[1]))

    def _typed_ends(self, cells: Cells) -> list[tuple[str, TypedDate]]:
        """The first day and, if there is one, the last, each with the column in which it stands."""
        typed: dict[str, tuple[TypedDate, ...]] = dict.fromkeys(DATE_COLUMNS, ())
        for column in DATE_COLUMNS:
            if column not in cells.failed and cells.is_filled(column):
                typed[column] = parse_dates(cells.get(column))
                if not typed[column]:
                    cells.reject(column, Message("hours.mistake.date", text=as_name(cells.get(column))))
        firsts, lasts = typed.values()
        if len(firsts) == 2 or len(lasts) == 2:
            # A range in a cell merged over both columns stands in each.
            if lasts and lasts != firsts and not (len(lasts) == 1 and self._is_same_day(firsts[1], lasts[0])):
                cells.reject("last", Message("hours.mistake.two_ends"))
            lasts = ()
        return [*(("first", each) for each in firsts), *(("last", each) for each in lasts)]

    def _is_same_day(self, one: TypedDate, other: TypedDate) -> bool:
        return one.within(self._year) == other.within(self._year)

    def _years_of(self, span: list[TypedDate], whole: bool) -> list[int]:
        """The school year of each end. The spring holidays close the year, unless their weekdays say they open it."""
        year = self._year
        if whole or not crosses_the_new_year(span):
            return [year] * len(span)
        first, last = span
        if first.year:
            year = first.year - 1
        elif last.year:
            year = last.year - 1
        elif first.has_its_weekday(year - 1) or last.has_its_weekday(year):
            year -= 1
        return [year, year + 1]

    def _day(self, cells: Cells, column: str, typed: TypedDate, year: int) -> date | None:
        day = typed.within(year)
        text = as_name(cells.get(column))
        if day is None:
            cells.reject(column, Message("hours.mistake.no_such_day", text=text, year=self._year))
        elif message := typed.wrong_weekday(day):
            for step in (1, -1) if self._is_set else ():
                if typed.has_its_weekday(year + step):
                    message = Message("hours.mistake.weekday_of_year", mistake=message, year=self._year + step)
            cells.reject(column, message)
        return day
