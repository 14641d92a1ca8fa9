"""A strip to cut off for each teacher and each class whose week is not as the timetable has it."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import date

from nanzan_tt.messages import text
from nanzan_tt.reports.dated.printed_week import PrintedWeek
from nanzan_tt.reports.dated.slip_lines import SlipLine, class_lines, teacher_lines
from nanzan_tt.reports.dated.wording import Wording
from nanzan_tt.reports.paper import (
    A4_TALL,
    FAINT,
    HEADING,
    PLAIN,
    Booklet,
    Edge,
    Sheet,
    Style,
    share_out,
    write_note_sheet,
)
from nanzan_tt.school.changes import OnDate

_WIDTHS = (72, 56, 44, 92, 104, 167)
_GAP, _HEADING, _LINE, _FOOT = 7.5, 13.5, 18, 13.5
_MOST_LINES = int((A4_TALL.height - _GAP - _HEADING - _FOOT) / _LINE)


def write_slips(booklet: Booklet, name: str, week: PrintedWeek, today: date) -> None:
    """The classes' start on a page of their own."""
    words, language, school = Wording(week, booklet.language), booklet.language, week.year.school
    differences = [*(x for day in week.plans for x in week.differences(day)), *week.later()]
    duties = [line for of_day in week.duties.values() for line in of_day]
    groups = {
        "prints.slip.teacher": list(_slips(words, school.teachers, teacher_lines(words, differences, duties))),
        "prints.slip.class": list(_slips(words, school.classes_by_grade, class_lines(words, differences, duties))),
    }
    if not any(groups.values()):
        write_note_sheet(booklet, name, text("prints.slip.none", language, dates=words.dates()))
        return
    sheet = Sheet(booklet, name, A4_TALL, _WIDTHS)
    for title in ("prints.slip.teacher", "prints.slip.class"):
        room = 0.0
        for owner, lines in groups[title]:
            height = _GAP + _HEADING + _LINE * len(lines) + _FOOT
            if room < height:
                sheet.new_page()
                room = A4_TALL.height
            room -= height
            _write_slip(sheet, words, text(title, language, name=owner), lines, today)
    sheet.finish()


def _slips(
    words: Wording, order: Iterable[str], lines: Iterable[tuple[str, SlipLine]]
) -> Iterator[tuple[str, Sequence[SlipLine]]]:
    """Those that only repeat the calendar come last, so that they need not be printed."""
    by_name: dict[str, list[SlipLine]] = {name: [] for name in order}
    for name, line in sorted(lines, key=lambda item: (item[1].day, words.order(item[1].times[0]))):
        own = by_name.setdefault(name, [])
        if own and _continues(own[-1], line):
            usual = line.usual if line.usual == own[-1].usual else text("prints.slip.several", words.language)
            own[-1] = line._replace(times=own[-1].times + line.times, usual=usual)
        else:
            own.append(line)
    for name, own in sorted(by_name.items(), key=lambda item: not any(line.is_news for line in item[1])):
        yield from ((name, part) for part in share_out(own, _MOST_LINES))


def _continues(above: SlipLine, line: SlipLine) -> bool:
    last, time = above.times[-1], line.times[0]
    is_next = isinstance(last, int) and time == last + 1
    return is_next and (above.day, above.now, above.aside) == (line.day, line.now, line.aside)


def _write_slip(sheet: Sheet, words: Wording, title: str, lines: Sequence[SlipLine], today: date) -> None:
    language = sheet.language
    top = sheet.add_rows(_GAP, _HEADING, *[_LINE] * len(lines)) + 1
    sheet.put(top, 0, tuple(title.split("\n")), PLAIN._replace(size=14, bold=True), rows=1 + len(lines))
    for column, key in enumerate(("date", "period", "usual", "now", "remarks"), 1):
        sheet.put(top, column, text(f"prints.slip.{key}", language), HEADING._replace(size=8))
    for row, line in enumerate(lines, top + 1):
        periods = [time for time in line.times if isinstance(time, int)]
        sheet.put(row, 1, OnDate(line.day).render(language), PLAIN)
        sheet.put(row, 2, words.periods(periods) if periods else words.time(line.times[0]), PLAIN)
        sheet.put(row, 3, line.usual or "―", PLAIN)
        sheet.put(row, 4, line.now, PLAIN._replace(size=11, bold=True))
        sheet.put(row, 5, line.aside, PLAIN.to_left()._replace(size=9))
    foot = words.aside(text("prints.slip.title", language), words.as_of(today))
    sheet.line(foot, _FOOT, Style(7, colour=FAINT, align="right", bottom=Edge.DASHED))
