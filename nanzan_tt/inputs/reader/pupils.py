"""The pupils sheet. A pupil with lessons of their own gets a column in the grids, as a class has."""

import re
from dataclasses import replace

from nanzan_tt.inputs.grades import parse_grades
from nanzan_tt.inputs.reader.cells import Cells, Source
from nanzan_tt.inputs.reader.classes import ClassRow
from nanzan_tt.inputs.reader.directory import Directory
from nanzan_tt.inputs.remarks.lines import remark
from nanzan_tt.inputs.tables import CLASSES, LESSONS, PUPILS, SWIMMING
from nanzan_tt.inputs.text import fold
from nanzan_tt.messages import Message
from nanzan_tt.school import Lesson, Pupil, School, SchoolClass, SwimGroup, weeks


def read_pupils(source: Source, directory: Directory, school: School, class_rows: list[ClassRow]) -> School:
    """Every pupil has a column for now, so that the lessons sheet can name any of them."""
    rows = [(cells, _read_row(cells, directory)) for cells in source.rows(PUPILS)]
    support_classes = {pupil.support_class for _, pupil in rows}
    _refuse_forgotten_grades(source, class_rows, support_classes)
    classes = {
        name: replace(each, is_support=True) if name in support_classes else each
        for name, each in school.classes.items()
    }
    for cells, pupil in rows:
        if pupil.partner and pupil.partner in support_classes - {pupil.support_class} and not cells.failed:
            _refuse_support_partner(cells, school, pupil)
        if pupil.name:
            directory.names[CLASSES.key].add(pupil.name)
            directory.homerooms[pupil.name] = pupil.teachers or None
            directory.support_class_of[pupil.name] = pupil.support_class
            slots = school.classes[pupil.partner].slots if pupil.partner else frozenset(school.slots)
            classes[pupil.name] = SchoolClass(pupil.name, 0, slots, is_pupil=True, origin=cells.origin)
    pupils = tuple(pupil for cells, pupil in rows if not cells.failed)
    for row in class_rows:
        if directory.homerooms[row.name] == () and any(pupil.support_class == row.name for pupil in pupils):
            row.cells.reject("homeroom", Message("pupils.mistake.no_teacher", name=row.name))
    return replace(school, classes=classes, pupils=pupils)


def _read_row(cells: Cells, directory: Directory) -> Pupil:
    name = directory.define(cells) or ""
    if name and (directory.names[CLASSES.key].find(name) or parse_grades(name, ())):
        cells.reject("name", Message("pupils.mistake.class_name", name=name))
        name = ""
    support_class, partner = (_one_class(cells, directory, column) for column in ("support_class", "partner"))
    if partner and partner == support_class:
        cells.reject("partner", Message("pupils.mistake.partner", name=partner))
    teachers = directory.homerooms.get(support_class) or ()
    return Pupil(name, support_class, partner, directory.subjects(cells, "shared"), teachers, origin=cells.origin)


def _one_class(cells: Cells, directory: Directory, column: str) -> str:
    classes = directory.classes(cells, column)
    if len(classes) > 1:
        cells.reject(column, Message("pupils.mistake.one_class", classes=classes))
    elif not classes and column not in cells.failed:
        cells.fail_as_empty(column)
    return classes[0] if len(classes) == 1 else ""


def _refuse_support_partner(cells: Cells, school: School, pupil: Pupil) -> None:
    """Where one row has its two classes the wrong way round, only that row is blamed."""
    if not school.classes[pupil.partner].grade or school.classes[pupil.support_class].grade:
        cells.reject("partner", Message("pupils.mistake.partner", name=pupil.partner))


def _refuse_forgotten_grades(source: Source, rows: list[ClassRow], support_classes: set[str]) -> None:
    """1-2 beside 1-1 must not quietly become a support class, and so lose its grade's lessons."""

    def pattern(name: str) -> str:
        return re.sub(r"\d+", "#", fold(name))

    graded = {pattern(row.name) for row in rows if row.grade}
    for row in rows if PUPILS.key not in source.unreadable else ():
        is_unexplained = not row.cells.is_filled("grade") and row.name not in support_classes
        if is_unexplained and (not graded or pattern(row.name) in graded):
            row.cells.reject("grade", Message("pupils.mistake.no_grade", name=row.name))


def with_pupils_lessons(source: Source, directory: Directory, school: School) -> School:
    """After the lessons are read. A pupil who has none loses the column, and can be named nowhere else."""
    _remark(source, school)
    if not any(each.is_pupil for each in school.classes.values()):
        return school
    lessons = tuple(_with_support_teachers(school, lesson) for lesson in school.lessons)
    is_doubtful = LESSONS.key in source.flawed
    classes = {
        name: each
        for name, each in school.classes.items()
        if not each.is_pupil or school.lessons_of_class[name] or is_doubtful
    }
    for name in school.classes.keys() - classes.keys():
        directory.names[CLASSES.key].remove(name)
    return replace(school, classes=classes, lessons=lessons)


def _with_support_teachers(school: School, lesson: Lesson) -> Lesson:
    named = [name for name in lesson.classes if school.classes[name].is_pupil]
    if not named:
        return lesson
    theirs = {teacher for pupil in school.pupils if pupil.name in named for teacher in pupil.teachers}
    parts = tuple(
        replace(
            part,
            teachers=tuple(name for name in part.teachers if name not in theirs),
            support_teachers=tuple(name for name in part.teachers if name in theirs),
        )
        for part in lesson.parts
    )
    return replace(lesson, parts=parts)


def _remark(source: Source, school: School) -> None:
    for name, each in school.classes.items():
        if school.lessons and not (each.grade or each.follows_partners or school.lessons_of_class[name]):
            source.remarks.append(remark("pupils.empty_class", each.origin.cell("grade"), name=name))
    for pupil in school.pupils:
        lessons = school.lessons_of_class[pupil.partner]
        taught = {name for x in lessons for name in (x.subject, *(part.subject for part in x.parts))}
        if lessons and (untaught := [name for name in pupil.shared if name not in {*taught, weeks.SWIMMING}]):
            cell = pupil.origin.cell("shared")
            source.remarks.append(remark("pupils.untaught", cell, partner=pupil.partner, subjects=untaught))


def pupils_with_swimming(source: Source, school: School, groups: tuple[SwimGroup, ...]) -> tuple[Pupil, ...]:
    """A pupil who shares the subject that swimming replaces goes to the pool with the partner."""
    for group in groups:
        if named := [name for name in group.classes if school.classes[name].is_pupil]:
            source.add(SWIMMING, Message("pupils.mistake.swimming", who=named), group.origin.cell("classes"))
    return tuple(
        replace(pupil, shared=(*pupil.shared, weeks.SWIMMING))
        if any(pupil.partner in group.classes and group.replaces in pupil.shared for group in groups)
        else pupil
        for pupil in school.pupils
    )
