"""The running totals beside the classes and teachers: keeping their formulas level with the tables as those grow."""

import re
from collections.abc import Mapping
from contextlib import suppress

from nanzan_tt.inputs.choices import find_choice
from nanzan_tt.inputs.headings import TOTALS_MARK
from nanzan_tt.inputs.limits import MAX_ROWS
from nanzan_tt.inputs.text import as_number, as_text, is_placeholder
from nanzan_tt.inputs.times import TimeError, WeekShape, parse_runs
from nanzan_tt.messages import LANGUAGES, Language, render, text
from nanzan_tt.school import WEEKDAYS, School, SheetData, Teacher
from nanzan_tt.workbook.addresses import Position
from nanzan_tt.workbook.book import Formula, Written
from nanzan_tt.workbook.display import Display
from nanzan_tt.workbook.formulas import MAX_TEXT, joined_text, listed
from nanzan_tt.workbook.totals.formulas import (
    CLASSES_HINT,
    CLOSED_HINT,
    COLUMNS,
    MEETINGS_HINT,
    SHOWN,
    WORKING_HINT,
    row_formulas,
    shown_formula,
    staffing_formulas,
)
from nanzan_tt.workbook.totals.staffing import staffing_hints

SPARE_ROWS = {"lessons": 160, "classes": 20, "teachers": 40}
_LEAST_ROWS = {"lessons": 300, "classes": 45, "teachers": 80}  # enough to type a whole school in before any click

_PLAIN_GRADE = re.compile(r"[0-9]+年|Grade [0-9]+")


def total_heading(table: str, name: str, language: Language) -> str:
    return TOTALS_MARK + text(f"sheets.totals.{table}.{name}.heading", language)


def extend_totals(
    sheets: Mapping[str, SheetData], school: School | None, display: Display, version: int
) -> dict[str, dict[Position, Written]]:
    """The formulas that new rows lack, by the key of their sheet. With no school, only the hidden ones."""
    changes: dict[str, dict[Position, Written]] = {key: {} for key in ("totals", *SPARE_ROWS)}
    had_staffing = bool(display.number("has_staffing"))
    says_assigned = (find_choice("word", value) == "assigned" for value in set(sheets["lessons"].cells.values()))
    has_staffing = had_staffing or (version > 1 and school is not None and bool(school.staffing or any(says_assigned)))
    if has_staffing:
        display.set("has_staffing", 1)
    for table, spare in SPARE_ROWS.items():
        sheet = sheets[table]
        columns = _total_columns(sheet, table)
        rows = sorted({row for row, column in sheet.cells if column not in columns})
        last, reach = max(rows, default=0), display.number(f"rows_{table}")
        fresh = range(0)
        if reach < last + spare // 2 and last < MAX_ROWS[table] + spare:
            fresh = range(reach + 1, max(last + spare, _LEAST_ROWS[table]) + 1)
            display.set(f"rows_{table}", fresh[-1])
        for row in (*range(1, reach + 1 if has_staffing and not had_staffing else 1), *fresh):
            formulas = row_formulas(table, row, display.number("day_columns"), version) if row in fresh else {}
            for name, code in (formulas | (staffing_formulas(table, row) if has_staffing else {})).items():
                changes["totals"][row, COLUMNS[table, name]] = Formula(f"={code}")
        if school is None:
            continue
        for column, (top, name) in columns.items():
            lacking = [row for row in (*rows, *fresh) if row > top and (row, column) not in sheet.cells]
            shown = _totals_by_row(school, name) if lacking else {}
            for row in lacking:
                if row in shown or row in fresh:
                    changes[table][row, column] = Formula(f"={shown_formula(table, name)}", shown.get(row, ""))
    if school:
        hints = _hints(sheets, school) | dict(staffing_hints(sheets, school) if has_staffing else ())
        display.set_hints({key.replace("~", "-"): value for key, value in hints.items()})
    return changes


def _total_columns(sheet: SheetData, table: str) -> dict[int, tuple[int, str]]:
    """By column, the row of a total's heading and its name."""
    names = {total_heading(table, name, language): name for name in SHOWN.get(table, ()) for language in LANGUAGES}
    return {
        column: (row, names[value])
        for (row, column), value in sheet.cells.items()
        if isinstance(value, str) and value in names
    }


def _totals_by_row(school: School, name: str) -> dict[int, str]:
    """What the formulas will give, for a viewer that does not calculate."""
    if name in SHOWN["classes"]:
        return {
            each.origin.row: render(_hours(school, each.name) if name == "hours" else len(each.slots), "en")
            for each in school.classes.values()
            if not (each.is_staff_meeting or each.is_pupil)
        }
    count = _load if name == "load" else _free
    return {each.origin.row: render(count(school, each), "en") for each in school.teachers.values()}


def _hours(school: School, class_name: str) -> float:
    """As typed, fractions and all. So is a load."""
    rest = sum(each.rest for each in school.rounded if class_name in each.lesson.classes)
    return sum(lesson.periods for lesson in school.lessons_of_class[class_name]) + rest


def _load(school: School, teacher: Teacher) -> float:
    lessons = filter(school.counts_toward_load, school.lessons_of_teacher[teacher.name])
    hours = [*((each, each.periods) for each in lessons), *((each.lesson, each.rest) for each in school.rounded)]
    return sum(count / len(each.parts) for each, count in hours for part in each.parts if teacher.name in part.teachers)


def _free(school: School, teacher: Teacher) -> int:
    taught = frozenset().union(*(each.slots for each in school.classes.values() if not each.is_staff_meeting))
    total = 0
    for slots in school.slots_by_day.values():
        last = max((slot.period for slot in slots if slot in taught or slot in school.settings.breaks), default=0)
        free = sum(slot not in teacher.unavailable for slot in slots[:last])
        total += free if teacher.daily_limit is None else min(free, teacher.daily_limit)
    return total


def _hints(sheets: Mapping[str, SheetData], school: School) -> dict[str, Written]:
    def typed(table: str, row: int, column: int | None) -> str:
        return joined_text(sheets[table].cells.get((row, column or 0)))

    hints: dict[str, Written] = {} if school.settings.meetings_in_loads else {MEETINGS_HINT: 0}
    for each in school.classes.values():
        if not (each.is_staff_meeting or each.is_pupil):
            row, columns = each.origin.row, each.origin.columns
            promised = sum(as_number(typed("classes", row, columns.get(day))) or 0 for day in school.days)
            if promised > len(each.slots):
                hints[CLOSED_HINT + typed("classes", row, columns.get("name"))] = promised - len(each.slots)
    groups: dict[str, dict[str, None]] = {}
    for lesson in school.lessons:
        classes = typed("lessons", lesson.origin.row, lesson.origin.columns.get("classes"))
        groups.setdefault(classes, {})["+".join(lesson.classes)] = None
    for classes, found in groups.items():
        items = (item.strip() for item in re.split("[、,+]", classes))
        if classes and not all(item in school.classes or _PLAIN_GRADE.fullmatch(item) for item in items):
            hints[CLASSES_HINT + classes] = "".join(",".join(found).split())[:MAX_TEXT]
    days = WEEKDAYS if set(school.days) <= set(WEEKDAYS) else school.days  # as the day columns are numbered
    week = WeekShape.of(school)
    for teacher in school.teachers.values():
        value = sheets["teachers"].cells.get((teacher.origin.row, teacher.origin.columns.get("working_days", 0)))
        with suppress(TimeError):  # a ditto mark
            if as_text(value):
                runs = [list(school.slots)] if is_placeholder(value) else parse_runs(value, week)
                slots = (f"{days.index(slot.day)}:{slot.period}" for run in runs for slot in run)
                hints[WORKING_HINT + joined_text(value)] = listed(slots)
    return hints
