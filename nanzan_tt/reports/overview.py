"""The staff-room overview: a row a teacher, a column a slot, and each teacher's load."""

from collections.abc import Sequence

from nanzan_tt.messages import text
from nanzan_tt.reports.agenda import Agendas, Box
from nanzan_tt.reports.paper import A3_WIDE, CLOSED_FILL, FAINT, HEADING, PLAIN, Booklet, Edge, Sheet, Style, share_out
from nanzan_tt.school import Day, Slot, Teacher
from nanzan_tt.school.timetable import PLAIN_WEEKS

_NAME_WIDTH, _LOAD_WIDTH = 72, 30
_TITLE, _HEADING, _LEGEND = 27, 15, 15
_MOST_SLOTS, _TALLEST_ROW = 40, 42
_LOWEST_ROW = 19.5  # two lines of 7-point type
_STRIPE = "#F3F5F9"


def write_overview(booklet: Booklet, name: str, agendas: Agendas) -> None:
    school = agendas.school
    day_groups = share_out(school.days, max(1, _MOST_SLOTS // school.periods))
    slot_count = len(day_groups[0]) * school.periods
    slot_width = (A3_WIDE.width - _NAME_WIDTH - 3 * _LOAD_WIDTH) / slot_count
    sheet = Sheet(booklet, name, A3_WIDE, [_NAME_WIDTH, *[_LOAD_WIDTH] * 3, *[slot_width] * slot_count])
    room = A3_WIDE.height - _TITLE - 2 * _HEADING - _LEGEND
    teacher_groups = share_out(list(school.teachers.values()), int(room / _LOWEST_ROW))
    height = min(_TALLEST_ROW, room / len(teacher_groups[0]))
    for teachers in teacher_groups:
        for days in day_groups:
            sheet.new_page()
            sheet.title(text("views.overview.title", sheet.language), (school.settings.school_name,), _TITLE)
            _headings(sheet, days, school.periods)
            slots = [slot for day in days for slot in school.slots_by_day[day]]
            for index, teacher in enumerate(teachers):
                style = PLAIN._replace(fill=_STRIPE if index % 2 else "")
                _teacher_row(sheet, sheet.add_rows(height), agendas, teacher, slots, style)
            sheet.note(text("views.overview.legend", sheet.language), _LEGEND)
    sheet.finish()


def _headings(sheet: Sheet, days: Sequence[str], periods: int) -> None:
    language, row = sheet.language, sheet.add_rows(_HEADING, _HEADING)
    sheet.put(row, 0, text("views.overview.teacher", language), HEADING, rows=2)
    sheet.put(row, 1, text("views.overview.load", language), HEADING, columns=3)
    for column, key in enumerate(("views.overview.average", "views.week.A", "views.week.B"), 1):
        sheet.put(row + 1, column, text(key, language), HEADING._replace(size=9))
    for index, day in enumerate(days):
        left = 4 + index * periods
        style = HEADING._replace(size=11, left=Edge.THICK, right=Edge.THICK)
        sheet.put(row, left, Day(day).render(language), style, columns=periods)
        for period in range(1, periods + 1):
            sheet.put(row + 1, left + period - 1, str(period), _with_day_edges(HEADING, period, periods))


def _teacher_row(sheet: Sheet, row: int, agendas: Agendas, teacher: Teacher, slots: list[Slot], style: Style) -> None:
    agenda = agendas.of_teacher[teacher.name]
    sheet.put(row, 0, teacher.name, style.to_left()._replace(bold=True))
    sheet.put(row, 1, agenda.load(), style._replace(size=8, bold=True))
    for column, week in enumerate(PLAIN_WEEKS, 2):
        sheet.put(row, column, agenda.periods(week), style._replace(size=8))
    for column, slot in enumerate(slots, 4):
        lines = _cell_lines(agendas, [box for box in agenda.boxes(slot) if box.sessions])
        cell_style = _with_day_edges(style, slot.period, agendas.school.periods)
        if not lines and slot in agendas.school.times_away(teacher.name):
            lines, cell_style = ("×",), cell_style._replace(fill=CLOSED_FILL, colour=FAINT)
        sheet.put(row, column, lines, cell_style)


def _cell_lines(agendas: Agendas, boxes: Sequence[Box]) -> tuple[str, ...]:
    """Class above subject. A slot of several parts has a line a part, with its subject only if the class is no clue."""
    parts = []
    for box in boxes:
        week = box.week.value if box.week else ""
        half = text(f"views.short_half.{box.half}", agendas.language) if box.half else ""
        classes = " ".join(agendas.classes_text(session.classes) for session in box.sessions).strip()
        # A long label would shrink the class's name with it.
        names = (min(session.name, agendas.subject_text(session.subject), key=len) for session in box.sessions)
        subjects = " ".join(dict.fromkeys(names))
        parts.append((f"{week}{half}:" if week or half else "", classes, subjects))
    if len(parts) == 1:
        when, classes, subjects = parts[0]
        return when + classes, subjects
    one_class = len({classes for _, classes, _ in parts}) == 1
    return tuple(when + (subjects if one_class or not classes else classes) for when, classes, subjects in parts)


def _with_day_edges(style: Style, period: int, periods: int) -> Style:
    return style._replace(
        left=Edge.THICK if period == 1 else Edge.HAIR, right=Edge.THICK if period == periods else Edge.HAIR
    )
