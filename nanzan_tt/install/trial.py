"""A real solve of a tiny school. Run as a process of its own, since a bad C++ runtime crashes only here."""

import sys

from nanzan_tt.school import WEEKDAYS, Lesson, Part, School, SchoolClass, Slot, Subject, Teacher
from nanzan_tt.solver import solve


def tiny_school() -> School:
    """Three classes share three teachers, who are all busy in every period."""
    days, classes, subjects = WEEKDAYS[:2], "ABC", "xyz"
    week = frozenset(Slot(day, period + 1) for day in days for period in range(len(subjects)))
    return School(
        days=days,
        periods=len(subjects),
        classes={name: SchoolClass(name, 1, week) for name in classes},
        teachers={name: Teacher(name) for name in subjects},
        rooms={},
        subjects={name: Subject(name) for name in subjects},
        lessons=tuple(
            Lesson((name,), subject, (1,) * len(days), (Part(subject, teachers=(subject,)),), (subject,))
            for name in classes
            for subject in subjects
        ),
    )


if __name__ == "__main__":
    solution = solve(tiny_school())  # which has passed the checker
    if not solution.timetable:
        sys.exit(solution.status.name)
    print(len(solution.timetable))
