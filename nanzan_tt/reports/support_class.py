"""What goes on in a support class, with no pupil's name, for the pages that everyone gets."""

from collections.abc import Sequence

from nanzan_tt.messages import Language, text
from nanzan_tt.reports.agenda import subject_text
from nanzan_tt.school import Cell, GridId, Lesson, Part, School, Taught
from nanzan_tt.school.pupils import Attends, PupilPeriod

_Group = tuple[GridId, Cell, tuple[str, ...], tuple[str, ...]]  # with its teachers and rooms


def nameless_rows(school: School, periods: Sequence[PupilPeriod], language: Language) -> list[Taught]:
    """A row of the support class for the pupils that a teacher has at once, with their subjects and no label."""
    rank = {name: index for index, name in enumerate(school.subjects)}
    groups: dict[_Group, list[Taught]] = {}
    for pupil, attends, row in sorted(periods, key=lambda period: rank.get(period.taught.subject, len(rank))):
        if attends in (Attends.OWN_LESSON, Attends.PARTNERS_SUBJECT):
            cell = Cell(pupil.support_class, row.cell.slot)
            groups.setdefault((row.grid, cell, row.teachers, row.rooms), []).append(row)
    found = []
    for (grid, cell, teachers, rooms), rows in groups.items():
        first, second = (_subjects([row for row in rows if row.half in (None, half)], language) for half in (1, 2))
        for half, subject in [(None, first)] if first == second else [(1, first), (2, second)]:
            if subject:
                lesson = Lesson((cell.class_name,), subject, (1,), (Part(subject, teachers, rooms),), (subject,))
                found.append(Taught(grid, cell, half, lesson, subject, teachers, rooms))
    return found


def _subjects(rows: Sequence[Taught], language: Language) -> str:
    names = (subject_text(row.subject, language) for row in rows)
    return text("pupils.page.and", language).join(dict.fromkeys(names))
