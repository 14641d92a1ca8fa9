"""The yearly hours: a page a grade, with its classes beside their targets, and a chart."""

from collections.abc import Sequence
from typing import NamedTuple

from nanzan_tt.hours.curriculum import Standard
from nanzan_tt.hours.sums import ClassHours
from nanzan_tt.inputs.standard import CURRENT_CURRICULUM
from nanzan_tt.inputs.tables import TARGETS
from nanzan_tt.messages import Language, Message, render, text
from nanzan_tt.reports.agenda import subject_text
from nanzan_tt.reports.hours.figures import (
    CHART_FONT,
    NO_FIGURE,
    TARGET_FILL,
    bars,
    marked,
    place_chart,
    put_hours,
    union,
    word_text,
)
from nanzan_tt.reports.paper import A4_TALL, FAINT, HEADING, PLAIN, Booklet, Edge, Sheet, share_out
from nanzan_tt.school import School
from nanzan_tt.school.grouping import grouped

_MOST_CLASSES, _MOST_LINES = 5, 30
_SUBJECT_WIDTH, _TARGET_WIDTH, _WIDEST_NUMBER, _NARROWEST_SOURCES = 100, 40, 44, 70
_TITLE, _HEADING, _NOTE, _TALLEST_LINE, _CHART = 36, 18, 26, 22, 250
_BAR_FILLS = ("#1F3864", "#A9C4EA", "#4A7CC7", "#DDE4F0", "#404040")


class _Line(NamedTuple):
    subject: str
    target: float | None
    periods: list[float]  # by class
    excesses: list[bool]
    sources: str = ""
    is_total: bool = False


def write_grade_pages(
    booklet: Booklet, name: str, school: School, hours: Sequence[ClassHours], year: int, notes: Sequence[Message]
) -> None:
    """Classes share a page only if they share their targets."""
    alike = grouped(((x.grade, x.standard, frozenset(x.targets.items())), x) for x in hours)
    pages = [classes for members in alike.values() for classes in share_out(members, _MOST_CLASSES)]
    columns = 2 * max(map(len, pages))
    room = A4_TALL.width - _SUBJECT_WIDTH - _TARGET_WIDTH
    number_width = min(_WIDEST_NUMBER, (room - _NARROWEST_SOURCES) / columns)
    widths = [_SUBJECT_WIDTH, _TARGET_WIDTH, *[number_width] * columns, room - number_width * columns]
    sheet = Sheet(booklet, name, A4_TALL, widths)
    for classes in pages:
        first, lines = classes[0], _lines(school, classes, sheet.language)
        page_notes = [_standard_note(first.standard) if first.grade else Message("pupils.hours.note"), *notes]
        if first.targets != first.required:
            page_notes.insert(1, Message("hours.own_targets", sheet=TARGETS.sheet_name(sheet.language)))
        for start in range(0, len(lines), _MOST_LINES):
            part = lines[start : start + _MOST_LINES]
            sheet.new_page()
            key = "hours.title" if first.grade else "pupils.hours.title"
            sheet.title(text(key, sheet.language, grade=first.grade, year=year), (school.settings.school_name,), _TITLE)
            has_chart = bool(first.required) and start == 0
            free = A4_TALL.height - _TITLE - 2 * _HEADING - _NOTE * len(page_notes) - _CHART * has_chart
            top = _headings(sheet, classes, len(widths))
            for line in part:
                _write_line(sheet, sheet.add_rows(min(_TALLEST_LINE, free / len(part))), line, len(widths))
            if has_chart:
                _chart(sheet, top, len(first.required), len(classes))
            for note in page_notes:
                sheet.note(note.render(sheet.language), _NOTE)
    sheet.finish()


def _standard_note(standard: Standard | None) -> Message:
    if standard is None:
        return Message("hours.no_standard")
    level = Message(f"hours.level.{standard.level}")
    return Message("hours.standard_used", level=level, grade=standard.grade, curriculum=CURRENT_CURRICULUM)


def _lines(school: School, classes: Sequence[ClassHours], language: Language) -> list[_Line]:
    first, others = classes[0], union(found.other_words for found in classes)

    def line(word: str, sources: str) -> _Line:
        periods, excesses = [x.total(word) for x in classes], [word in x.large_excesses for x in classes]
        return _Line(word_text(school, first, word, language), first.targets.get(word), periods, excesses, sources)

    lines = []
    for word, required in first.required.items():
        subjects = union(found.counted.get(word, {}) for found in classes)
        sources = render([subject_text(subject, language) for subject in subjects], language)
        if first.targets[word] != required:
            sources = text("hours.table.with_standard", language, sources=sources, standard=required)
        lines.append(line(word, sources))
    if lines:
        periods, target = [x.total_of(x.required) for x in classes], sum(map(first.targets.__getitem__, first.required))
        excesses = [found.is_overloaded for found in classes]
        lines.append(_Line(text("hours.table.total", language), target, periods, excesses, is_total=True))
    lines += [line(word, text("hours.table.outside", language)) for word in others]
    periods = [found.total_of((*found.required, *others)) for found in classes]
    return [*lines, _Line(text("hours.table.all", language), None, periods, [False] * len(classes), is_total=True)]


def _headings(sheet: Sheet, classes: Sequence[ClassHours], width: int) -> int:
    def word(key: str) -> str:
        return text(f"hours.table.{key}", sheet.language)

    row = sheet.add_rows(_HEADING, _HEADING)
    sheet.put(row, 0, word("subject"), HEADING, rows=2)
    sheet.put(row, 1, word("standard" if classes[0].targets == classes[0].required else "target"), HEADING, rows=2)
    for index, found in enumerate(classes):
        sheet.put(row, 2 + 2 * index, found.name, HEADING._replace(size=11), columns=2)
        sheet.put(row + 1, 2 + 2 * index, word("periods"), HEADING._replace(size=9, right=Edge.HAIR))
        sheet.put(row + 1, 3 + 2 * index, word("difference"), HEADING._replace(size=9, left=Edge.HAIR))
    last = 2 + 2 * len(classes)
    sheet.put(row, last, word("sources"), HEADING, rows=2, columns=width - last)
    return row


def _write_line(sheet: Sheet, row: int, line: _Line, width: int) -> None:
    style = HEADING if line.is_total else PLAIN
    sheet.put(row, 0, line.subject, style.to_left())
    put_hours(sheet, row, 1, NO_FIGURE if line.target is None else line.target, style)
    for index, (periods, is_excess) in enumerate(zip(line.periods, line.excesses, strict=True)):
        difference = "" if line.target is None else periods - line.target
        number = marked(style, periods < (line.target or 0), is_excess)
        put_hours(sheet, row, 2 + 2 * index, periods, number._replace(right=Edge.HAIR))
        put_hours(sheet, row, 3 + 2 * index, difference, number._replace(size=9, left=Edge.HAIR), signed=True)
    last = 2 + 2 * len(line.periods)
    sheet.put(row, last, line.sources, style.to_left()._replace(size=9, bold=False, colour=FAINT), columns=width - last)


def _chart(sheet: Sheet, top: int, subject_count: int, class_count: int) -> None:
    name, first, last = sheet.worksheet.name, top + 2, top + 1 + subject_count
    chart = sheet.booklet.workbook.add_chart({"type": "column"})
    fills = [(1, TARGET_FILL), *((2 + 2 * index, _BAR_FILLS[index]) for index in range(class_count))]
    for column, fill in fills:
        chart.add_series(
            {
                "name": [name, top, column],
                "categories": [name, first, 0, last, 0],
                "values": [name, first, column, last, column],
                **bars(fill),
            }
        )
    # XlsxWriter takes 360 for level text; left to itself, one long name would tilt them all.
    chart.set_x_axis({"num_font": CHART_FONT | {"size": 7, "rotation": 360}, "interval_unit": 1})
    place_chart(sheet, chart, _CHART, text("hours.chart", sheet.language))
