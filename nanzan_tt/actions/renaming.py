"""Changing a name in the inputs and in every grid at once."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace
from typing import NamedTuple

from nanzan_tt.actions.context import Context
from nanzan_tt.actions.report_lines import info, unanswered
from nanzan_tt.actions.results import Changed
from nanzan_tt.inputs.names import Names
from nanzan_tt.inputs.new_names import merge_cells
from nanzan_tt.inputs.reader import read_school
from nanzan_tt.inputs.rename import edited, rename_cells, renumber_meetings
from nanzan_tt.inputs.text import as_text
from nanzan_tt.messages import Language, Message
from nanzan_tt.school import Cell, CellRef, GridId, InputError, Line, Report, School, SheetData, Tone
from nanzan_tt.school.weeks import part_labels
from nanzan_tt.workbook.document import Update
from nanzan_tt.workbook.grids.sheet import Grid
from nanzan_tt.workbook.setup_sheet import CHOICES, RENAME_QUESTIONS
from nanzan_tt.workbook.state.records import AdoptionRecord, WeekRecord


class _Change(NamedTuple):
    table: str
    old: str
    new: str
    cell: CellRef | None = None  # where it was asked for
    merges: bool = False  # a placeholder with a teacher who has a row already


def rename(context: Context) -> Changed:
    asked, passed_over = _still_to_do(_asked(context), context.school)
    before, sheets = context.school, context.document.input_sheets()
    asked = [x._replace(merges=_merges(x, before, context.memory.placeholders)) for x in asked]
    edits = _edits(sheets, before, asked)
    after = read_school(edited(sheets, edits))
    names = _Renaming(before, after)
    grids = {grid: names.of_grid(sheet) for grid in GridId if (sheet := context.document.grid(grid, before)).texts}
    weeks = {
        grid: WeekRecord(names.of_texts(week.made_from), names.of_texts(week.lessons))
        for grid, week in context.memory.weeks.items()
    }
    titles = [Message("actions.rename.title", old=change.old, new=change.new) for change in asked]
    report = Report(titles[0], lines=[info("rename.done", count=len(edits))])
    if len(titles) > 1:
        report = Report(Message("rename.many", count=len(titles)), lines=[*report.lines, *map(Line, titles)])
    merged = [Line(Message("rename.merged", placeholder=x.old, name=x.new)) for x in asked if x.merges]
    report.lines[:0] = passed_over + merged
    memory = replace(
        context.memory,
        weeks=weeks,
        placeholders=[x for x in context.memory.placeholders if x in after.teachers],
        adoptions=[_in_adoption(record, asked, context.language) for record in context.memory.adoptions],
        planned_on=context.memory.planned_on and _in_adoption(context.memory.planned_on, asked, context.language),
    )
    with_calendars = (x for x in asked if x.table in ("teachers", "classes") and not x.merges)
    for table, old, new, *_ in with_calendars:
        was, now = _names_of(table, before).find(old), _names_of(table, after).find(new)
        memory = memory.renamed(table, was or old, now or new)
    update = Update(Message("actions.rename.label"), grids, memory, edits, None, names.changed_columns)
    return Changed(report, update, after)


def _merges(change: _Change, school: School, placeholders: Collection[str]) -> bool:
    """A homeroom teacher who also teaches other classes has come in with the staffing table."""
    old, new = map(Names(school.teachers).find, (change.old, change.new))
    return change.table == "teachers" and old in placeholders and new is not None and new not in placeholders


def _edits(sheets: Mapping[str, SheetData], before: School, asked: list[_Change]) -> dict[CellRef, str]:
    """Staff meetings of one name are numbered by their teachers' names, so renaming those can make two swap."""
    edits = _one_by_one(sheets, [x for x in asked if x.table == "teachers"])
    if edits and sum(each.is_staff_meeting for each in before.classes.values()) > 1:
        renamed = edited(sheets, edits)
        edits |= renumber_meetings(renamed, _Renaming(before, read_school(renamed)).changed_columns)
    return edits | _one_by_one(edited(sheets, edits), [x for x in asked if x.table != "teachers"])


def _one_by_one(sheets: Mapping[str, SheetData], asked: list[_Change]) -> dict[CellRef, str]:
    edits: dict[CellRef, str] = {}
    for table, old, new, cell, merges in asked:
        so_far = edited(sheets, edits)
        try:
            edits |= merge_cells(so_far, old, new) if merges else rename_cells(so_far, table, old, new)
        except InputError as error:
            raise InputError(replace(line, source=line.source or cell) for line in error.lines) from error
    return edits


def _in_adoption(record: AdoptionRecord, asked: list[_Change], language: Language) -> AdoptionRecord:
    """An earlier timetable may not have the name yet, or may still have another's that is now free."""
    from nanzan_tt.actions.dated.adoptions import KeptTimetable, pack_timetable

    kept = KeptTimetable(record.timetable, language)
    try:
        own = [x for x in asked if _names_of(x.table, kept.school).find(x.old)]
        sheets = edited(kept.sheets, _edits(kept.sheets, kept.school, own))
        names = _Renaming(kept.school, read_school(sheets))
    except InputError as error:
        raise InputError.of(Message("dated.adopt.rename", date=record.first, why=error.lines[0].message)) from error
    grids = {grid: names.of_texts(texts) for grid, texts in kept.grids.items()}
    return replace(record, timetable=pack_timetable(sheets, grids))


def _asked(context: Context) -> list[_Change]:
    if context.options.renaming:
        table, old, new = context.options.renaming
        return [_Change(table, old, new)]
    answers, changes = context.document.setup(), []
    for present, wanted in context.document.name_list():
        if not as_text(present.value):
            raise InputError.of(Message("rename.no_present_name", name=as_text(wanted.value)), present.cell)
        changes.append(_Change("teachers", as_text(present.value), as_text(wanted.value), wanted.cell))
    table, old, new = (as_text(answers[key].value) for key in RENAME_QUESTIONS)
    if old or new or not changes:
        is_right = (table in CHOICES["table"], old, new)
        if wrong := [key for key, right in zip(RENAME_QUESTIONS, is_right, strict=True) if not right]:
            raise unanswered(answers, wrong)
        changes.append(_Change(table, old, new, answers["old"].cell))
    return changes


def _names_of(table: str, school: School) -> Names:
    tables: dict[str, Iterable[str]] = {
        "teachers": school.teachers,
        "classes": school.classes,
        "subjects": school.subjects,
        "rooms": school.rooms,
    }
    return Names(tables.get(table, [pupil.name for pupil in school.pupils]))


def _still_to_do(asked: list[_Change], school: School) -> tuple[list[_Change], list[Line]]:
    """What an earlier click changed may still stand on the sheet, and must not be in the way of the rest."""
    names = {change.table: _names_of(change.table, school) for change in asked}
    to_do = [change for change in asked if names[change.table].find(change.old)]
    unknown = [x for x in asked if x not in to_do and not names[x.table].find(x.new)]
    if not to_do:
        return (unknown or asked)[-1:], []
    return to_do, [Line(Message("rename.passed_over", name=x.old), Tone.WARNING, source=x.cell) for x in unknown]


class _Renaming:
    """Labels such as 算数(山田) follow from names, so lessons are matched by their row and classes."""

    def __init__(self, before: School, after: School) -> None:
        new_name = {(x.origin.sheet, x.origin.row): name for name, x in after.classes.items()}
        self.classes = {name: new_name[x.origin.sheet, x.origin.row] for name, x in before.classes.items()}
        # A staff meeting's column goes by its subject, so one name may change several.
        self.changed_columns = {old: new for old, new in self.classes.items() if old != new}
        self._texts: dict[str, dict[str, str]] = {}
        for name, lessons in before.lessons_of_class.items():
            now = {(lesson.origin.row, lesson.classes): lesson for lesson in after.lessons_of_class[self.classes[name]]}
            texts = self._texts[name] = {}
            for old in lessons:
                new = now[old.origin.row, tuple(self.classes[x] for x in old.classes)]
                if before.teachers.keys() == after.teachers.keys() and old.teachers != new.teachers:
                    message = Message("rename.changes_teachers", lesson=old.label, classes=old.classes)
                    raise InputError.of(message, old.origin.cell("teachers"))
                texts |= {
                    a.subject: b.subject for a, b in zip(old.parts, new.parts, strict=True) if a.subject not in texts
                }
                texts |= dict(zip(old.labels, new.labels, strict=True))
                texts |= dict(zip(part_labels(old), part_labels(new), strict=True))
        self._names = {name: Names(texts) for name, texts in self._texts.items()}

    def of_texts(self, texts: Mapping[Cell, str]) -> dict[Cell, str]:
        renamed = {}
        for cell, typed in texts.items():
            if cell.class_name not in self.classes:
                continue
            meant = self._names[cell.class_name].find(typed)
            new = self._texts[cell.class_name][meant] if meant else typed
            renamed[Cell(self.classes[cell.class_name], cell.slot)] = typed if new == meant else new
        return renamed

    def of_grid(self, grid: Grid) -> Grid:
        return Grid(self.of_texts(grid.texts), self.of_texts(grid.written))
