"""For the staff room, a page a day: who is away, who takes what, and what the calendar changes."""

from collections.abc import Iterator
from datetime import date
from typing import NamedTuple

from nanzan_tt.messages import Message, render, text
from nanzan_tt.reports.dated.printed_week import DutyLine, Period, PrintedWeek, lost_rows, teachers_of
from nanzan_tt.reports.dated.wording import Wording
from nanzan_tt.reports.paper import (
    A4_TALL,
    ACCENT,
    HEADING,
    MARKED_FILL,
    PLAIN,
    Booklet,
    Edge,
    Sheet,
    Style,
    write_note_sheet,
)
from nanzan_tt.school.changes import Change, OnDate
from nanzan_tt.school.time import spans

_WIDTHS = (50, 62, 104, 80, 88, 151)
_TITLE, _CAPTION, _HEADING, _TALLEST_ROW, _LOWEST_ROW = 39, 30, 18, 33, 16.5
_ROW = PLAIN._replace(size=12)
_SMALL = _ROW._replace(size=10)
_REMARK = _SMALL.to_left()
_BOLD = _ROW._replace(bold=True)


class _Row(NamedTuple):
    texts: tuple[str, ...]
    is_open: bool = False  # it still needs someone


class _Table(NamedTuple):
    caption: str
    headings: list[str]
    columns: tuple[tuple[int, Style], ...]  # how many of the sheet's each takes
    rows: list[_Row]


def write_day_pages(booklet: Booklet, name: str, week: PrintedWeek, today: date) -> None:
    """Today comes first, then the days to come, then those that are past."""
    words = Wording(week, booklet.language)
    pages = {day: [table for table in _tables(words, day) if table.rows] for day in week.plans}
    days = sorted((day for day in pages if pages[day] or day == today), key=lambda day: (day < today, day))
    if not days:
        write_note_sheet(booklet, name, text("prints.day.none_in_week", booklet.language, dates=words.dates()))
        return
    sheet = Sheet(booklet, name, A4_TALL, _WIDTHS)
    for day in days:
        _write_day(sheet, words, day, today, pages[day])
    sheet.finish()


def _write_day(sheet: Sheet, words: Wording, day: date, today: date, tables: list[_Table]) -> None:
    def new_page(key: str) -> float:
        sheet.new_page()
        aside = words.week.year.school.settings.school_name, words.as_of(today)
        sheet.title(text(key, sheet.language, date=OnDate(day)), aside, _TITLE)
        return A4_TALL.height - _TITLE

    room = new_page("prints.day.title")
    if not tables:
        sheet.line(text("prints.day.none", sheet.language), 60, Style(16))
        return
    rows = sum(len(table.rows) for table in tables)
    height = max(_LOWEST_ROW, min(_TALLEST_ROW, (room - len(tables) * (_CAPTION + _HEADING) - 1) / rows))
    for table in tables:
        above = None
        for row in table.rows:
            if room < height + (_CAPTION + _HEADING) * (above is None):
                room, above = new_page("prints.day.continued"), None
            if above is None:
                sheet.line(table.caption, _CAPTION, Style(12, True, ACCENT, align="left"))
                _write_row(sheet, _HEADING, table, table.headings, [HEADING] * len(table.columns))
                room -= _CAPTION + _HEADING
            # A faint line joins the rows of one period.
            top = Edge.HAIR if above and above.texts[0] == row.texts[0] else Edge.THIN
            bottom = Edge.THIN if row is table.rows[-1] or room < 2 * height else Edge.NONE
            styles = [style._replace(top=top, bottom=bottom) for _, style in table.columns]
            if row.is_open:
                styles = [style._replace(bold=True, fill=MARKED_FILL) for style in styles]
            _write_row(sheet, height, table, list(row.texts), styles)
            room, above = room - height, row


def _write_row(sheet: Sheet, height: float, table: _Table, texts: list[str], styles: list[Style]) -> None:
    row, column = sheet.add_rows(height), 0
    for (count, _), content, style in zip(table.columns, texts, styles, strict=True):
        sheet.put(row, column, content, style, columns=count)
        column += count


def _tables(words: Wording, day: date) -> Iterator[_Table]:
    yield _Table(
        text("prints.day.absent", words.language),
        [text(f"prints.day.{key}", words.language) for key in ("teacher", "time", "reason")],
        ((2, _BOLD), (1, _ROW), (3, _REMARK._replace(size=12))),
        list(_absence_rows(words, day)),
    )
    rows = _change_rows(words, day)
    count = sum(row.is_open for row in rows)
    yield _Table(
        text("prints.day.changes_open" if count else "prints.day.changes", words.language, count=count),
        [
            text(f"prints.day.{key}", words.language)
            for key in ("period", "class", "was", "lesson", "taken_by", "remarks")
        ],
        ((1, _BOLD), (1, _BOLD), (1, _SMALL), (1, _ROW), (1, _BOLD), (1, _REMARK)),
        rows,
    )
    yield _Table(
        text("prints.day.calendar", words.language),
        [text(f"prints.day.{key}", words.language) for key in ("period", "class", "what")],
        ((1, _BOLD), (2, _ROW), (3, _REMARK._replace(size=12))),
        list(_calendar_rows(words, day)),
    )


def _absence_rows(words: Wording, day: date) -> Iterator[_Row]:
    year = words.week.year
    for name in year.absent_on(day):
        absences = year.absences_of(name, day)
        periods = [period for period in range(1, year.school.periods + 1) if year.is_absent(name, day, period)]
        when = words.periods(periods) if all(x.slots for x in absences) else text("prints.all_day", words.language)
        reasons = list(dict.fromkeys(absence.reason for absence in absences if absence.reason))
        yield _Row((name, when, render(reasons, words.language)))


def _change_rows(words: Wording, day: date) -> list[_Row]:
    """What follows from the calendar alone has a table of its own."""
    # Classes at one event differ only in what they would have had.
    alike: dict[Period, list[str]] = {}
    for x in words.week.differences(day):
        if x.is_disturbed:
            alike.setdefault(x._replace(classes=(), usual=x.usual if x.went_to else ()), []).extend(x.classes)
    rows = [(words.order(x.slot.period), _change_row(words, x._replace(classes=tuple(y)))) for x, y in alike.items()]
    rows += [(words.order(line.duty.time), _duty_row(words, line)) for line in words.week.duties[day]]
    return [row for _, row in sorted(rows, key=lambda item: item[0])]


def _change_row(words: Wording, found: Period) -> _Row:
    texts = (
        words.time(found.slot.period),
        words.classes(found.slot.day, found.classes),
        words.with_teachers(found.due),
        words.lesson(found),
        words.teachers(found),
        render([*_remarks(words, found), *filter(None, [words.rooms(found)])], words.language),
    )
    is_unattended = found.change is Change.SELF_STUDY and not words.teachers(found)
    return _Row(texts, bool(found.missing) or is_unattended)


def _remarks(words: Wording, found: Period) -> Iterator[Message]:
    source = found.recorded.moved_from if found.recorded else None
    if found.recorded and found.recorded.is_balanced:
        yield Message("prints.remark.balanced")
    if found.missing:
        yield Message("prints.remark.missing", teachers=found.missing)
    elif found.change is Change.COVER and not found.covering:
        if gone := [name for name in teachers_of(found.due) if name not in teachers_of(found.held) and not source]:
            yield Message("prints.remark.without", teachers=gone)
    elif found.change is Change.COVER:
        yield Message("prints.remark.cover")
    elif found.change is Change.EXCHANGED:
        yield Message("prints.remark.exchanged", subject=words.subjects(found.due))
    elif found.change is Change.SELF_STUDY and not words.teachers(found):
        yield Message("prints.nobody")
    elif found.change is Change.TYPED and not source:
        yield Message("prints.remark.cover" if found.covering else "prints.remark.typed")
    elif found.change is Change.MOVED and found.held and not source:
        yield Message("prints.remark.room")
    if source and source == found.went_to:
        yield Message("prints.remark.swapped", slot=source)
    else:
        if source:
            yield Message("prints.remark.moved_from", slot=source)
        if found.went_to:
            moved = found.usual if found.due and found.due[0].event_toward else found.due
            yield Message("prints.remark.moved_to", subject=words.subjects(moved), slot=found.went_to)
    if found.dropped:
        yield Message("prints.remark.without", teachers=found.dropped)


def _duty_row(words: Wording, line: DutyLine) -> _Row:
    what = words.duty(line)
    remark = Message("prints.remark.missing", teachers=line.absent) if line.teacher is None else None
    texts = (
        words.time(line.duty.time),
        line.duty.class_name,
        words.aside(what, line.absent),
        what,
        words.duty_teacher(line),
        remark.render(words.language) if remark else "",
    )
    return _Row(texts, not line.teacher)


def _calendar_rows(words: Wording, day: date) -> Iterator[_Row]:
    school_day, language = words.week.plans[day].school_day, words.language
    rows = []
    for row in (*school_day.events, *lost_rows(words.week.year, day)):
        periods = [slot.period for slot in school_day.slots if not row.slots or slot in row.slots]
        when = words.periods(periods) if row.slots else text("prints.all_day", language)
        if row.kind == "borrowed":
            what = text("prints.day.borrowed", language, slots=spans(source for _, source in row.borrowed))
            what = words.aside(what, row.name)
        elif row.kind == "event":
            what = words.aside(words.row_name(row), words.names(row.teachers))
        else:
            what = words.aside(text("prints.no_lesson", language), words.row_name(row))
        if periods:
            classes = words.classes(day, row.classes) or text("prints.whole_school", language)
            rows.append((periods[0], _Row((when, classes, what))))
    return (row for _, row in sorted(rows))
