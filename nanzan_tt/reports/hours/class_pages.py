"""A page a class: taught, planned and forecast against the target, by term and month, with the running total."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from nanzan_tt.hours.dated_sums import Sums
from nanzan_tt.hours.spans import Spans
from nanzan_tt.hours.sums import ClassHours
from nanzan_tt.messages import Language, text
from nanzan_tt.reports.hours.figures import (
    CHART_FONT,
    NO_FIGURE,
    TARGET_FILL,
    as_of,
    bars,
    marked,
    month_headings,
    place_chart,
    put_hours,
    word_text,
)
from nanzan_tt.reports.paper import A4_WIDE, ACCENT, HEADING, PLAIN, Booklet, Edge, Sheet, share_out
from nanzan_tt.school.dated_year import DatedYear

_SUBJECT_WIDTH = 104
_TITLE, _HEADING, _NOTE, _TALLEST_LINE, _CHART, _MOST_LINES = 28, 16, 24, 15, 150, 22
_YEAR_COLUMNS = ("target", "taught", "planned", "forecast", "difference")
_RUNNING = ("forecast", "taught", "target")


class _Line(NamedTuple):
    subject: str
    words: Sequence[str]
    target: float | None
    is_excess: bool = False
    is_total: bool = False


def write_class_pages(
    booklet: Booklet, name: str, year: DatedYear, hours: Sequence[ClassHours], spans: Spans, sums: Sums
) -> None:
    language = booklet.language
    terms = [term or text("hours.term", language, number=n) for n, (term, _) in enumerate(spans.terms, 1)]
    of_year = [text(f"hours.table.{key}", language) for key in _YEAR_COLUMNS]
    headings = [text("hours.table.subject", language), *of_year, *terms, *month_headings(spans, language)]
    first_month = len(headings) - len(spans.months)
    shares = [1.25] * len(of_year) + [1.1] * len(terms) + [1] * len(spans.months)
    widths = A4_WIDE.columns(_SUBJECT_WIDTH, shares)
    edges = [Edge.THICK if x in (1 + len(of_year), first_month) else Edge.THIN for x in range(len(widths))]
    figures = sums.over([spans.taught, spans.planned, spans.year, *(days for _, days in spans.terms), *spans.months])
    so_far = list(map(spans.up_to, spans.months))
    forecast, taught = sums.over(so_far), sums.over(list(map(spans.past, so_far)))
    sheet = Sheet(booklet, name, A4_WIDE, widths)
    for found in hours:
        aimed_at = list(found.required or found.targets)
        parts = share_out(_lines(year, found, language), _MOST_LINES)
        for part in parts:
            has_chart = bool(aimed_at) and part is parts[-1]
            free = A4_WIDE.height - _TITLE - _HEADING - _NOTE - _CHART * has_chart
            count = len(part) + len(_RUNNING) * has_chart
            height = min(_TALLEST_LINE, free / count)
            sheet.new_page()
            title = text("hours.by_class.title", language, name=found.name, year=year.calendar.year)
            sheet.title(title, as_of(year.school, spans.today, language), _TITLE)
            top = sheet.add_rows(_HEADING)
            for column, heading in enumerate(headings):
                sheet.put(top, column, heading, HEADING._replace(size=9, left=edges[column]))
            for line in part:
                _write_line(sheet, sheet.add_rows(height), line, figures.of(found.name, *line.words), edges)
            if has_chart:
                target = sum(map(found.targets.__getitem__, aimed_at))
                done = zip(taught.of(found.name, *aimed_at), spans.months, strict=True)
                running: list[Sequence[float | str]] = [
                    forecast.of(found.name, *aimed_at),
                    [periods if spans.past(month) else "" for periods, month in done],
                    [round(target * len(days) / len(spans.year)) for days in so_far[:-1]] + [target],
                ]
                chart = _running_totals(sheet, top, first_month, height, running)
                place_chart(sheet, chart, _CHART + free - count * height, text("hours.running.chart", language))
            sheet.note(text("hours.by_class.note" if found.grade else "pupils.hours.note", language), _NOTE)
    sheet.finish()


def _lines(year: DatedYear, found: ClassHours, language: Language) -> list[_Line]:
    excesses = found.large_excesses

    def line(word: str) -> _Line:
        return _Line(word_text(year.school, found, word, language), [word], found.targets.get(word), word in excesses)

    lines = list(map(line, found.required))
    if lines:
        target = sum(line.target or 0 for line in lines)
        lines.append(_Line(text("hours.table.total", language), [*found.required], target, found.is_overloaded, True))
    everything = _Line(text("hours.table.all", language), [*found.required, *found.other_words], None, is_total=True)
    return [*lines, *map(line, found.other_words), everything]


def _write_line(sheet: Sheet, row: int, line: _Line, figures: Sequence[float], edges: Sequence[Edge]) -> None:
    style = (HEADING if line.is_total else PLAIN)._replace(size=9)
    taught, planned, forecast, *others = figures
    judged = marked(style._replace(bold=True), forecast < (line.target or 0), line.is_excess)
    sheet.put(row, 0, line.subject, style.to_left())
    put_hours(sheet, row, 1, NO_FIGURE if line.target is None else line.target, style)
    put_hours(sheet, row, 2, taught, style)
    put_hours(sheet, row, 3, planned, style)
    put_hours(sheet, row, 4, forecast, judged)
    put_hours(sheet, row, 5, "" if line.target is None else forecast - line.target, judged, signed=True)
    for column, periods in enumerate(others, 6):
        put_hours(sheet, row, column, periods or "", style._replace(left=edges[column]))


def _running_totals(sheet: Sheet, top: int, first: int, height: float, rows: Sequence[Sequence[float | str]]) -> Any:
    """Under the months, which start in the column `first`. Returns their chart."""
    name, last, series = sheet.worksheet.name, first + len(rows[0]) - 1, []
    labels = [text(f"hours.running.{key}", sheet.language) for key in _RUNNING]
    for heading, figures in zip(labels, rows, strict=True):
        row, style = sheet.add_rows(height), PLAIN._replace(size=9)
        sheet.put(row, 0, heading, style._replace(align="right"), columns=first)
        for column, periods in enumerate(figures, first):
            put_hours(sheet, row, column, periods, style)
        months, values = [name, top, first, top, last], [name, row, first, row, last]
        series.append({"name": [name, row, 0], "categories": months, "values": values})
    chart, line = (sheet.booklet.workbook.add_chart({"type": kind}) for kind in ("column", "line"))
    for each, fill in zip(series, ("#A9C4EA", ACCENT), strict=False):
        chart.add_series(each | bars(fill) | {"overlap": 100})
    marker = {"type": "circle", "size": 5, "fill": {"color": TARGET_FILL}, "border": {"color": "#000000"}}
    line.add_series(series[-1] | {"line": {"color": TARGET_FILL, "width": 2}, "marker": marker})
    chart.combine(line)
    chart.set_x_axis({"num_font": CHART_FONT})
    return chart
