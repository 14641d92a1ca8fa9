"""The return for the education board: the whole school's year on one page, against the national standard."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from nanzan_tt.hours.dated_sums import DAYS, Sums
from nanzan_tt.hours.spans import Spans
from nanzan_tt.hours.sums import REVIEWED_TOTAL, ClassHours
from nanzan_tt.hours.targets import standard_subject
from nanzan_tt.inputs.standard import CURRENT_CURRICULUM, standard_rows
from nanzan_tt.messages import Language, Message, text
from nanzan_tt.reports.hours.figures import as_of, marked, put_hours, put_narrow_headings, union, word_text
from nanzan_tt.reports.paper import A4_WIDE, HEADING, PLAIN, Booklet, Edge, Sheet, share_out
from nanzan_tt.school.calendar import SCHOOL_EVENTS
from nanzan_tt.school.dated_year import DatedYear
from nanzan_tt.school.grouping import grouped

_NAME_WIDTH = 78
_TITLE, _HEADING, _NOTE, _TALLEST_ROW = 30, 39, 24, 20
_MOST_ROWS, _MOST_OTHERS = 38, 5
_FIRST_OF_REIWA = 2019
_SUMS = ("grand_total", "difference", "taught")

Figures = list[float | None]


class _Row(NamedTuple):
    name: str
    figures: Figures
    least: Figures | None = None  # what its figures are held against; None in a row of standards or targets


def write_board_return(
    booklet: Booklet,
    name: str,
    year: DatedYear,
    hours: Sequence[ClassHours],
    spans: Spans,
    sums: tuple[Sums, Sums],
    cautions: Sequence[Message],
) -> None:
    """`sums` are of periods and of days. Where a row a class would not fit, each grade has its least and its most."""
    language, school = booklet.language, year.school
    classes = [found for found in hours if found.grade] or list(hours)
    subjects, others = _subjects(classes), _others(classes)
    own, rest = (
        (others, []) if len(others) <= _MOST_OTHERS else (others[: _MOST_OTHERS - 1], others[_MOST_OTHERS - 1 :])
    )
    taught, days = sums[0].over([spans.taught]), sums[1].over([spans.year])

    def of_class(found: ClassHours) -> Figures:
        total, required = found.total_of(found.required), sum(found.required.values())
        summed = [total, total - required, *taught.of(found.name, *found.required)] if required else [None] * len(_SUMS)
        outside = [found.uncounted.get(word) for word in own]
        outside += [sum(found.uncounted.get(word, 0) for word in rest)] * bool(rest)
        by_subject = (found.total(word) if word in found.required else None for word in subjects)
        return [*by_subject, *summed, *outside, *days.of(found.name, DAYS)]

    def of_aims(found: ClassHours, aims: dict[str, float]) -> Figures:
        by_subject = [aims[word] if word in found.required else None for word in subjects]
        outside = (None if word in found.required else aims.get(word) for word in own)
        return [*by_subject, sum(filter(None, by_subject)) or None, None, None, *outside, *[None] * (1 + bool(rest))]

    rows = list(_rows(classes, of_class, of_aims, language, by_class=True))
    notes = [Message("hours.board.note", curriculum=CURRENT_CURRICULUM, most=f"{REVIEWED_TOTAL:,}"), *cautions]
    if len(rows) > _MOST_ROWS:
        rows = list(_rows(classes, of_class, of_aims, language, by_class=False))
        notes.append(Message("hours.board.by_grade"))
    headings = [
        text("hours.board.class", language),
        *(standard_subject(word).render(language) for word in subjects),
        *(text(f"hours.table.{key}", language) for key in _SUMS),
        *(word_text(school, next(x for x in classes if word in x.other_words), word, language) for word in own),
        *[text("hours.board.others", language)] * bool(rest),
        text("hours.board.days", language),
    ]
    shares = [1.25 if 0 <= x - len(subjects) < len(_SUMS) else 1 for x in range(len(headings) - 1)]
    widths = A4_WIDE.columns(_NAME_WIDTH, shares)
    sheet = Sheet(booklet, name, A4_WIDE, widths)
    number = year.calendar.year
    title = text("hours.board.title", language, year=number, reiwa=number - _FIRST_OF_REIWA + 1)
    for page in share_out(rows, _MOST_ROWS):
        sheet.new_page()
        sheet.title(title, as_of(school, spans.today, language), _TITLE)
        put_narrow_headings(sheet, sheet.add_rows(_HEADING), headings, widths)
        height = min(_TALLEST_ROW, (A4_WIDE.height - _TITLE - _HEADING - _NOTE * len(notes)) / len(page))
        for row in page:
            _write_row(sheet, sheet.add_rows(height), row, len(subjects))
        for note in notes:
            sheet.note(note.render(language), _NOTE)
    sheet.finish()


def _subjects(classes: Sequence[ClassHours]) -> list[str]:
    """In the standard's own order, which the lowest grade alone would not give."""
    taught = {(found.standard.level, word) for found in classes if found.standard for word in found.required}
    return list(dict.fromkeys(row.subject for row in standard_rows() if (row.level, row.subject) in taught))


def _others(classes: Sequence[ClassHours]) -> list[str]:
    """学校行事 first, then what has a target, then what most classes have."""
    words = union(found.other_words for found in classes)

    def rank(word: str) -> tuple[bool, bool, int]:
        having = [found for found in classes if word in found.other_words]
        return word != SCHOOL_EVENTS, not any(word in found.targets for found in having), -len(having)

    return sorted(words, key=rank)


def _rows(
    classes: Sequence[ClassHours],
    of_class: Callable[[ClassHours], Figures],
    of_aims: Callable[[ClassHours, dict[str, float]], Figures],
    language: Language,
    by_class: bool,
) -> Iterator[_Row]:
    for members in grouped(((found.grade, found.standard), found) for found in classes).values():
        first = members[0]
        standard = of_aims(first, dict(first.required))
        yield _Row(text("hours.board.standard", language, grade=first.grade), standard)
        if first.targets != first.required and all(found.targets == first.targets for found in members):
            own = zip(of_aims(first, first.targets), standard, strict=True)
            yield _Row(text("hours.board.target", language), [None if x == y else x for x, y in own])
        if by_class:
            yield from (_Row(found.name, of_class(found), standard) for found in members)
            continue
        columns = list(zip(*map(of_class, members), strict=True))
        for key, pick in (("least", min), ("most", max)):
            figures = [pick(x or 0 for x in each) if any(x is not None for x in each) else None for each in columns]
            yield _Row(text(f"hours.board.{key}", language), figures, standard)


def _write_row(sheet: Sheet, number: int, row: _Row, total_at: int) -> None:
    style = (PLAIN if row.least else HEADING)._replace(size=9)
    sheet.put(number, 0, row.name, style.to_left())
    for index, figure in enumerate(row.figures):
        is_short = bool(row.least) and figure is not None and figure < ((row.least or [])[index] or figure)
        is_excess = bool(row.least) and index == total_at and (figure or 0) >= REVIEWED_TOTAL
        own = marked(style, is_short, is_excess)
        # The frame is for a page that is printed or faxed without colour.
        own = own.framed(Edge.THICK) if is_short or is_excess else own
        put_hours(sheet, number, 1 + index, "" if figure is None else figure, own, signed=index == total_at + 1)
