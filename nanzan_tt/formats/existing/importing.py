"""From their sheets to our tables and grid, with an account of how they were read."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from nanzan_tt.checker import check
from nanzan_tt.formats.existing import words
from nanzan_tt.formats.existing.account import Account, Places
from nanzan_tt.formats.existing.layout import Layout, find_layout
from nanzan_tt.formats.existing.lessons import Course, gather
from nanzan_tt.formats.existing.lists import find_list
from nanzan_tt.formats.existing.merging import Held, merge
from nanzan_tt.formats.existing.owners import SCHOOL, YEAR, without_title_words
from nanzan_tt.formats.existing.page import Page
from nanzan_tt.formats.existing.roster import Roster
from nanzan_tt.formats.existing.sightings import Sighting, Source, by_sheet, read_weeks
from nanzan_tt.formats.existing.staff import assign_staff
from nanzan_tt.formats.existing.suggestions import suggested_rules
from nanzan_tt.formats.existing.tables import Tables
from nanzan_tt.inputs.limits import MAX_NAME_LENGTH, MAX_ROWS, MAX_TIMETABLE_CELLS
from nanzan_tt.inputs.reader import read_school
from nanzan_tt.inputs.reader.years import parse_school_year
from nanzan_tt.inputs.records import to_sheets
from nanzan_tt.inputs.tables import Record, Records
from nanzan_tt.messages import Language, Message, render, text
from nanzan_tt.school import Cell, CellError, Day, Entry, InputError, Line, School, Settings, SheetData, Timetable, Tone
from nanzan_tt.school.timetable import cells_at

_NO_GRADE = 99  # no real grade's. An empty cell would declare a support class
_FEWEST_LESSONS = 10  # of a class
_MOST_LISTED = 20
_ROWS_OF_TITLES = 3


class Imported(NamedTuple):
    records: Records
    grid: dict[Cell, str]
    placeholders: list[str]  # the teachers' names that we made up
    lines: list[Line]


def import_school(sheets: Sequence[SheetData], file: str, language: Language) -> Imported:
    """Raises InputError if there is no timetable in them, or too much of it."""
    if sum(len(sheet.cells) for sheet in sheets) > MAX_TIMETABLE_CELLS:
        raise InputError.of(Message("existing.too_many_cells", file=file, limit=MAX_TIMETABLE_CELLS))
    account = Account()
    layouts = [find_list(sheet) or find_layout(sheet) for sheet in sheets]
    found = read_weeks([week for layout in layouts for week in layout.weeks], account, language)
    held = merge(found, account, language)
    grades = _grades(found.roster, held, account)
    if not grades or _is_mere_numbers(found.seen, grades):
        is_unsaved = any(value == CellError("") for sheet in sheets for value in sheet.cells.values())
        raise InputError.of(Message("existing.unsaved" if is_unsaved else "existing.no_timetable", file=file))
    if len(grades) > MAX_ROWS["classes"]:
        raise InputError.of(Message("existing.too_many_classes", file=file, limit=MAX_ROWS["classes"]))
    pages = [Page(sheet) for sheet, layout in zip(sheets, layouts, strict=True) if layout.weeks]
    _tell_layouts(sheets, layouts, found.seen, account)

    lunches = sum((layout.morning for layout in layouts), Counter[int]())
    morning = max(lunches, key=lunches.__getitem__, default=Settings.morning_periods)
    courses = gather(held, found.roster, morning, account)
    staff = assign_staff(courses.all, found.roster, account, language)
    tables = Tables(courses, grades, staff, language)
    rules = suggested_rules(courses.all, grades, found.roster.teachers, morning, language)
    settings = [*_from_titles(pages, account), *_settings(courses.all, morning, language)]
    records = tables.records(found.roster) | {"rules": rules, "settings": settings}
    try:
        school = read_school(to_sheets(records, language))
    except InputError as error:
        reasons = (replace(line, source=None) for line in error.lines)
        raise InputError([Line(Message("existing.no_school", file=file), Tone.ERROR), *reasons]) from error
    timetable = _timetable(school, tables)
    lines = [*_summary(school, timetable, len(rules)), *account.lines(pages)]
    return Imported(records, {cell: entry.label for cell, entry in timetable.items()}, staff.placeholders, lines)


def _is_mere_numbers(seen: list[Sighting], grades: dict[str, int]) -> bool:
    """The numbers of a calendar or a count look like codes of classes that have no subject and hardly a lesson."""
    has_subjects = any(words.standard_subject(x.subject) is not None for each in seen for x in each.said.parts)
    is_numbers = all(spot.text.isdecimal() for each in seen for spot in each.spots)
    return is_numbers and not has_subjects and len(seen) < _FEWEST_LESSONS * len(grades)


def _grades(roster: Roster, held: list[Held], account: Account) -> dict[str, int]:
    """By class, of those that have a lesson."""
    taught = {key for each in held for key in each.classes}
    classes = sorted((x for key, x in roster.classes.items() if key in taught), key=lambda x: x.grade or _NO_GRADE)
    if without := [name.spelling for name in classes if not name.grade]:
        account.guess("no_grade", classes=without, grade=_NO_GRADE)
    return {name.spelling: name.grade or _NO_GRADE for name in classes}


def _tell_layouts(sheets: Sequence[SheetData], layouts: list[Layout], seen: list[Sighting], account: Account) -> None:
    read: dict[str, list[Message]] = {}
    for name, sightings in by_sheet(seen).items():
        refs = [spot.ref for each in sightings for spot in each.spots]
        rows, columns = [ref.row for ref in refs], [ref.column for ref in refs]
        area = ":".join(refs[0]._replace(row=end(rows), column=end(columns)).address for end in (min, max))
        sources = {each.source for each in sightings}
        kind = "by_class" if Source.CLASS in sources else "by_room" if sources == {Source.ROOM} else "by_teacher"
        read.setdefault(kind, []).append(Message("common.cell_address", sheet=name, address=area))
    for kind in ("by_class", "by_teacher", "by_room"):
        if kind in read:
            account.say(kind, places=read[kind])
    for layout in layouts:
        account.used |= layout.labels
        for spot, day in layout.unnamed_days:
            account.guess("day", places=Places([spot.ref]), day=Day(day))
    if others := [
        sheet.name for sheet, layout in zip(sheets, layouts, strict=True) if sheet.cells and not layout.weeks
    ]:
        account.guess("other_sheets", sheets=others)


def _from_titles(pages: list[Page], account: Account) -> Iterator[Record]:
    """The first year and the first school that the top of a sheet names."""
    found: dict[str, str] = {}
    for spot in (x for page in pages for spots in list(page.rows.values())[:_ROWS_OF_TITLES] for x in spots.values()):
        title = words.plain(spot.text[:MAX_NAME_LENGTH])
        if (match := YEAR.search(title)) and (year := parse_school_year(match[0])):
            found.setdefault("school_year", str(year))
        if match := SCHOOL.search(YEAR.sub(" ", title)):
            found.setdefault("school_name", match[0])
        if not without_title_words(title):
            account.used.add(spot.ref)
    if "school_year" in found:
        account.say("year", year=found["school_year"])
    return ({"name": name, "value": value} for name, value in found.items())


def _settings(courses: list[Course], morning: int, language: Language) -> Iterator[Record]:
    """Those without which the timetable would break a rule."""
    if morning != Settings.morning_periods:
        yield {"name": "morning_periods", "value": morning}
    starts = {block[0].period for course in courses for block in course.blocks if len(block) == 2}
    last = max(slot.period for course in courses for slot in course.orders)
    if any(start % 2 == 0 for start in starts):
        yield {"name": "double_starts", "value": render(sorted(starts.union(range(1, last, 2))), language)}
    ends: dict[str, int] = {}
    for day, period in sorted(slot for course in courses if course.classes for slot in course.orders):
        ends[day] = period
    if any(period > ends[day] for course in courses for day, period in course.orders):
        yield {"name": "meetings_in_school_day", "value": text("tables.choice.answer.no", language)}


def _timetable(school: School, tables: Tables) -> Timetable:
    timetable: Timetable = {}
    for lesson in school.lessons:
        courses = tables.rows[lesson.origin.row - 2][1]  # under one row of headings
        course = next(x for x in courses if not x.classes or set(x.classes) == set(lesson.classes))
        for slot, order in course.orders.items():
            timetable |= dict.fromkeys(cells_at(lesson, [slot]), Entry(lesson, order))
    return timetable


def _summary(school: School, timetable: Timetable, suggestions: int) -> Iterator[Line]:
    classes = [each for each in school.classes.values() if not each.is_staff_meeting]
    counts = {"classes": len(classes), "subjects": len(school.subjects), "teachers": len(school.teachers)}
    yield Line(Message("existing.summary", cells=len(timetable), **counts))
    if suggestions:
        yield Line(Message("existing.suggested", count=suggestions))
    gaps = school.cells_in_order(
        Cell(x.name, slot) for x in classes for slot in x.slots if (x.name, slot) not in timetable
    )
    if gaps:
        listed = [*gaps[:_MOST_LISTED], *"…" * (len(gaps) > _MOST_LISTED)]
        yield Line(Message("existing.gaps", count=len(gaps), cells=listed), Tone.WARNING)
    if broken := check(school, timetable).broken:
        details = tuple(finding.message for finding in broken[:_MOST_LISTED])
        yield Line(Message("existing.broken", count=len(broken)), Tone.WARNING, details=details)
