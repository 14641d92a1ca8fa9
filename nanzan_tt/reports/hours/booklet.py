"""All the sheets of the hours button. This brings pandas with it."""

from datetime import date

from nanzan_tt.hours.dated_sums import by_class, by_teacher, days_by_class
from nanzan_tt.hours.spans import Spans
from nanzan_tt.hours.year_rows import YearRows
from nanzan_tt.messages import Language, Message, text
from nanzan_tt.reports import AddSheet, Reports
from nanzan_tt.reports.hours.board_return import write_board_return
from nanzan_tt.reports.hours.class_pages import write_class_pages
from nanzan_tt.reports.hours.lines import excess_lines
from nanzan_tt.reports.hours.teacher_pages import write_teacher_pages
from nanzan_tt.reports.hours.week_pages import write_week_pages
from nanzan_tt.reports.paper import Booklet, write_note_sheet
from nanzan_tt.reports.yearly import write_yearly
from nanzan_tt.school import Line
from nanzan_tt.school.dated_year import DatedYear

SHEETS = ("by_class", "by_week", "board", "by_teacher")  # besides the two that `weeks` makes too


def build_hours(year: DatedYear, today: date, language: Language, add_sheet: AddSheet | None = None) -> Reports:
    """No sheet names a pupil."""
    booklet = Booklet(language, today, add_sheet, text("hours.remade", language))
    year_rows = YearRows(year, with_pupils=True)  # a support class's teacher is in the room with them
    hours, cautions, lines = write_yearly(booklet, year, year_rows)
    classes, weeks, board, teachers = names = [text(f"hours.{key}.sheet", language) for key in SHEETS]
    if not hours:
        for name in names:
            write_note_sheet(booklet, name, lines[0].message.render(language))
        return Reports(booklet.close(), lines)
    spans, sums = Spans(year.calendar, list(year_rows.like), today), by_class(year_rows)
    write_class_pages(booklet, classes, year, hours, spans, sums)
    write_week_pages(booklet, weeks, year, hours, spans, sums)
    write_board_return(booklet, board, year, hours, spans, (sums, days_by_class(year_rows)), cautions)
    write_teacher_pages(booklet, teachers, year, spans, by_teacher(year_rows))
    lines.insert(1, Line(Message("hours.days_taught", taught=len(spans.taught), planned=len(spans.planned))))
    lines += excess_lines(year.school, hours)
    if spans.planned and any(word in found.required for found in hours for word in found.shortfalls):
        lines.append(Line(Message("hours.try_balance", button=Message("ribbon.balance.label"))))
    return Reports(booklet.close(), lines)
