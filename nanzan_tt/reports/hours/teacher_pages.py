"""The periods for which each teacher is in the room, by month."""

from nanzan_tt.hours.dated_sums import EVENTS, LESSONS, Sums
from nanzan_tt.hours.spans import Spans
from nanzan_tt.messages import text
from nanzan_tt.reports.hours.figures import as_of, month_headings, put_hours
from nanzan_tt.reports.paper import A4_TALL, HEADING, PLAIN, Booklet, Edge, Sheet, share_out
from nanzan_tt.school.dated_year import DatedYear

_NAME_WIDTH = 76
_TITLE, _HEADING, _NOTE, _TALLEST_ROW, _MOST_TEACHERS = 36, 27, 36, 21, 45


def write_teacher_pages(booklet: Booklet, name: str, year: DatedYear, spans: Spans, sums: Sums) -> None:
    language = booklet.language
    of_year = [text(f"hours.table.{key}", language) for key in ("taught", "planned", "year", "events")]
    headings = [text("prints.tally.teacher", language), *month_headings(spans, language), *of_year]
    shares = [1.0] * len(spans.months) + [1.3] * len(of_year)
    sheet = Sheet(booklet, name, A4_TALL, A4_TALL.columns(_NAME_WIDTH, shares))
    figures = sums.over([*spans.months, spans.taught, spans.planned, spans.year])
    # One who has left keeps the periods that they taught.
    pages = share_out(list(dict.fromkeys((*year.school.teachers, *sums.owners))), _MOST_TEACHERS) or [[]]
    height = min(_TALLEST_ROW, (A4_TALL.height - _TITLE - _HEADING - _NOTE) / max(1, len(pages[0])))
    plain = PLAIN._replace(size=9, top=Edge.HAIR, bottom=Edge.HAIR)
    for teachers in pages:
        sheet.new_page()
        title = text("hours.by_teacher.title", language, year=year.calendar.year)
        sheet.title(title, as_of(year.school, spans.today, language), _TITLE)
        sheet.headings(headings, _HEADING, size=9)
        for teacher in teachers:
            row, style = sheet.add_rows(height), plain._replace(bottom=Edge.THIN) if teacher is teachers[-1] else plain
            *parts, whole = figures.of(teacher, LESSONS, EVENTS)
            sheet.put(row, 0, teacher, style.to_left())
            for column, periods in enumerate(parts, 1):
                put_hours(sheet, row, column, periods or "", style)
            put_hours(sheet, row, len(parts) + 1, whole, style._replace(bold=True, fill=HEADING.fill))
            put_hours(sheet, row, len(parts) + 2, figures.of(teacher, EVENTS)[-1] or "", style)
        sheet.note(text("hours.by_teacher.note", language), _NOTE)
    sheet.finish()
