"""How often each teacher has covered, by month."""

from collections import Counter
from collections.abc import Sequence
from datetime import date

from nanzan_tt.inputs.choices import wordings
from nanzan_tt.messages import text
from nanzan_tt.reports.dated.printed_week import duty_in_force
from nanzan_tt.reports.paper import A4_TALL, HEADING, PLAIN, Booklet, Edge, Sheet, Style, share_out
from nanzan_tt.school.calendar import FIRST_MONTH
from nanzan_tt.school.changes import DutyTime, OnDate
from nanzan_tt.school.dated_lessons import covering
from nanzan_tt.school.dated_year import DatedYear

_MONTHS = [(FIRST_MONTH - 1 + offset) % 12 + 1 for offset in range(12)]
_NAME_WIDTH, _ASKED_WIDTH = 72, 36
_TITLE, _HEADING, _NOTE, _TALLEST_ROW, _MOST_TEACHERS = 36, 27, 27, 21, 45


def write_tally(booklet: Booklet, name: str, year: DatedYear, today: date) -> None:
    language, school = booklet.language, year.school
    covers, duties = _covers(year), _duties(year)
    kinds = {key: text(f"prints.{key}", language) for key in ("morning", "lunch", "support")}
    if not any(kind == "support" for _, kind in duties):
        del kinds["support"]

    def figures(teachers: Sequence[str]) -> list[int]:
        months = [sum(covers[teacher, month] for teacher in teachers) for month in _MONTHS]
        return [*months, sum(months), *(sum(duties[teacher, kind] for teacher in teachers) for kind in kinds)]

    headings = [
        *(text(f"prints.tally.{key}", language) for key in ("teacher", "asked")),
        *(text("prints.tally.month", language, month=month) for month in _MONTHS),
        text("prints.tally.total", language),
        *kinds.values(),
    ]
    width = (A4_TALL.width - _NAME_WIDTH - _ASKED_WIDTH) / (len(_MONTHS) + 1.3 * (1 + len(kinds)))
    widths = [_NAME_WIDTH, _ASKED_WIDTH, *[width] * len(_MONTHS), *[1.3 * width] * (1 + len(kinds))]
    sheet = Sheet(booklet, name, A4_TALL, widths)
    # One who has left keeps the covers that they did.
    everyone = list(dict.fromkeys((*school.teachers, *(teacher for teacher, _ in (*covers, *duties)))))
    pages = share_out(everyone, _MOST_TEACHERS) or [[]]
    height = min(_TALLEST_ROW, (A4_TALL.height - _TITLE - _HEADING - _NOTE) / (len(pages[0]) + 1))
    for teachers in pages:
        sheet.new_page()
        aside = school.settings.school_name, text("prints.as_of", language, date=OnDate(today))
        sheet.title(text("prints.tally.title", language, year=year.calendar.year), aside, _TITLE)
        sheet.headings(headings, _HEADING, size=9)
        for teacher in teachers:
            asked = school.teachers[teacher].cover if teacher in school.teachers else None
            labels = teacher, wordings("cover")[asked].render(language) if asked else ""
            _write_row(sheet, height, labels, figures([teacher]), PLAIN._replace(top=Edge.HAIR, bottom=Edge.HAIR))
        if teachers is pages[-1]:
            _write_row(sheet, height, (text("prints.tally.total", language), ""), figures(everyone), HEADING)
        sheet.note(text("prints.tally.note", language), _NOTE)
    sheet.finish()


def _covers(year: DatedYear) -> Counter[tuple[str, int]]:
    """By teacher and month. A joint lesson is one cover."""
    periods = {(teacher, cell.slot): None for cell in year.log.changes for teacher in covering(year, cell)}
    return Counter((teacher, slot.day.month) for teacher, slot in periods)


def _duties(year: DatedYear) -> Counter[tuple[str, str]]:
    return Counter(
        (cover.teacher, duty.time.value if isinstance(duty.time, DutyTime) else "support")
        for duty, cover in year.log.duties.items()
        if cover.teacher and duty_in_force(year, duty)
    )


def _write_row(sheet: Sheet, height: float, labels: tuple[str, str], figures: Sequence[int], style: Style) -> None:
    row = sheet.add_rows(height)
    sheet.put(row, 0, labels[0], style.to_left())
    sheet.put(row, 1, labels[1], style._replace(size=8))
    total = style._replace(bold=True, fill=HEADING.fill)
    for index, figure in enumerate(figures):
        is_total = index == len(_MONTHS)
        sheet.put(row, 2 + index, figure if figure or is_total else "", total if is_total else style)
