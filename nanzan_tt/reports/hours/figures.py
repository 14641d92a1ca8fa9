"""How the hours sheets write a figure, a difference and what it counts toward."""

from collections.abc import Iterable, Sequence
from datetime import date
from functools import cache
from typing import Any

from nanzan_tt.hours.spans import Spans
from nanzan_tt.hours.sums import DECIMALS, ClassHours
from nanzan_tt.hours.targets import standard_subject
from nanzan_tt.messages import Language, Message, render, text
from nanzan_tt.reports.agenda import subject_text
from nanzan_tt.reports.paper import FONT, HEADING, PLAIN, Sheet, Style, pixels_across, share_out
from nanzan_tt.reports.typeset import fit_number
from nanzan_tt.school import School
from nanzan_tt.school.calendar import SCHOOL_EVENTS, full_date

SHORT_FILL, EXCESS_FILL, TARGET_FILL = "#FFC7CE", "#FFE699", "#F2B134"
NO_FIGURE = "―"
CHART_FONT = {"name": FONT, "size": 8}
_LONGEST_STACKED, _LONGEST_WORD = 9, 8
_FORMATS = (PLAIN.number_format, '+General;"▲"General;0')  # of the hours, and of their difference
_ROUNDED_FORMATS = ("0.0", '+0.0;"▲"0.0;0')  # modules leave thirds


def put_hours(sheet: Sheet, row: int, column: int, hours: float | str, style: Style, signed: bool = False) -> None:
    if not isinstance(hours, str):
        hours = round(hours, DECIMALS)
        style = _with_format(style, (_ROUNDED_FORMATS if hours % 0.5 else _FORMATS)[signed])
    sheet.put(row, column, hours, style)


@cache
def _with_format(style: Style, number_format: str) -> Style:
    return style._replace(number_format=number_format)


def marked(style: Style, is_short: bool, is_excess: bool = False) -> Style:
    if is_short:
        return style._replace(bold=True, colour="#9C0006", fill=SHORT_FILL)
    return style._replace(bold=True, fill=EXCESS_FILL) if is_excess else style


def put_narrow_headings(sheet: Sheet, row: int, headings: Sequence[str], widths: Sequence[float]) -> None:
    """Japanese in even lines, 図画 over 工作 and not 図画工 over 作. In English, no word is broken."""
    for column, (heading, width) in enumerate(zip(headings, widths, strict=False)):
        if heading.isascii():
            lines = tuple(x if len(x) <= _LONGEST_WORD else f"{x[:5]}." for x in heading.split())
        else:
            lines = tuple(map("".join, share_out(heading, 3))) if len(heading) <= _LONGEST_STACKED else (heading,)
        size = min((fit_number(line, width + 2, 9) for line in lines), default=9)
        sheet.put(row, column, lines, HEADING._replace(size=size))


def word_text(school: School, found: ClassHours, word: str, language: Language) -> str:
    return subject_text(word, language) if (name := word_name(school, found, word)) == word else render(name, language)


def word_name(school: School, found: ClassHours, word: str) -> Message | str:
    if word in found.required:
        return standard_subject(word)
    return Message("tables.word.school_events") if word == SCHOOL_EVENTS and word not in school.subjects else word


def union(groups: Iterable[Iterable[str]]) -> list[str]:
    return list(dict.fromkeys(name for group in groups for name in group))


def as_of(school: School, today: date, language: Language) -> tuple[str, str]:
    """The small print beside a title."""
    return school.settings.school_name, text("hours.as_of", language, date=full_date(today))


def bars(fill: str) -> dict[str, object]:
    """A saved file's charts are known for ours by this look of their first series: see `saved/attachments.py`."""
    return {"fill": {"color": fill}, "border": {"color": "#000000", "width": 0.5}, "gap": 80}


def place_chart(sheet: Sheet, chart: Any, height: float, description: str) -> None:
    """Across the page, in a row of its own."""
    chart.set_title({"none": True})
    chart.set_legend({"position": "top", "font": CHART_FONT})
    gridlines = {"visible": True, "line": {"color": "#D9D9D9"}}
    chart.set_y_axis({"num_font": CHART_FONT, "num_format": "0", "min": 0, "major_gridlines": gridlines})
    chart.set_chartarea({"border": {"none": True}})
    chart.set_size({"width": pixels_across(sheet.paper.width - 15), "height": int((height - 12) / 0.75)})
    options = {"y_offset": 10, "object_position": 1, "description": description}
    sheet.worksheet.insert_chart(sheet.add_rows(height), 0, chart, options)


def month_headings(spans: Spans, language: Language) -> list[str]:
    return [text("prints.tally.month", language, month=days[0].month) for days in spans.months]
