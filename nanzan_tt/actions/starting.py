"""New workbooks: empty, from an example, from tables, a FET file or a timetable, from answers, or from last year's."""

from collections.abc import Sequence
from datetime import date
from pathlib import Path
from typing import cast

from nanzan_tt.actions.context import Context
from nanzan_tt.actions.report_lines import info, unanswered, warning
from nanzan_tt.formats.csv_tables import example_records, read_csv, read_folder
from nanzan_tt.inputs.format_1 import with_meetings_as_read, with_meetings_as_they_were
from nanzan_tt.inputs.ordinary_year import default_records
from nanzan_tt.inputs.reader import read_school
from nanzan_tt.inputs.records import to_records
from nanzan_tt.inputs.remarks.folder import unread_files
from nanzan_tt.inputs.school_year import moved_on, with_school_year
from nanzan_tt.inputs.sheets import CSV_SUFFIXES
from nanzan_tt.inputs.standard import Level
from nanzan_tt.inputs.starter import propose
from nanzan_tt.inputs.starter_answers import BadAnswerError, read_details
from nanzan_tt.inputs.tables import Records
from nanzan_tt.inputs.text import as_number, is_placeholder
from nanzan_tt.messages import Language, Message
from nanzan_tt.school import InputError, Line, Report, SheetData, Tone
from nanzan_tt.workbook import template
from nanzan_tt.workbook.document import Document
from nanzan_tt.workbook.saved.book import SavedBook
from nanzan_tt.workbook.saved.files import write_new
from nanzan_tt.workbook.setup_sheet import CHOICES, DETAIL_QUESTIONS
from nanzan_tt.workbook.state.sheet import STATE_SHEET

_COUNTS = ("grades", "classes_a_grade", "periods_a_day")


def new(context: Context) -> Report:
    """Without a language, last year's workbook keeps its own and any other is in Japanese."""
    options = context.options
    if options.source:
        return _from_source(context, options.source, context.path, options.language)
    records = example_records(options.example) if options.example else {}
    return _create(context, context.path, records, options.language or "ja", [])


def import_timetable(context: Context) -> Report:
    options = context.options
    if not options.source:
        raise InputError.of(Message("existing.no_file"))
    return _from_source(context, options.source, options.out, context.language)


def _from_source(context: Context, source: Path, path: Path | None, language: Language | None) -> Report:
    if path and path.exists() and source.exists() and path.samefile(source):
        raise InputError.of(Message("actions.new.same_file"))
    if source.suffix.lower() == ".fet":
        from nanzan_tt.formats import fet

        records, lines = fet.read(source, language or "ja")
    elif source.is_dir():
        sheets = read_folder(source)
        school = read_school(sheets)
        records, lines = with_meetings_as_read(to_records(sheets), school, language or "ja"), unread_files(source)
    elif source.suffix.lower() in CSV_SUFFIXES:
        return _from_timetable(context, [read_csv(source)], [], source, path, language or "ja")
    else:
        book = SavedBook(source)
        document, hidden = Document(book), book.hidden_sheet_names()
        # A school's own file may well have a sheet called クラス or 教員.
        if STATE_SHEET not in book.sheet_names() and not {"subjects", "lessons"} <= document.input_sheets().keys():
            shown = [book.read(name) for name in book.sheet_names() if name not in hidden]
            return _from_timetable(context, shown, hidden, source, path, language or "ja")
        language = language or document.language
        records, lines = _carried_over(document, language, context.today)
    return _create(context, path, records, language or "ja", lines)


def _from_timetable(
    context: Context, sheets: list[SheetData], hidden: list[str], source: Path, path: Path | None, language: Language
) -> Report:
    from nanzan_tt.formats.existing import import_school

    unread = [Line(Message("existing.hidden", sheets=hidden), Tone.WARNING)] * bool(hidden)
    try:
        records, grid, placeholders, lines = import_school(sheets, source.name, language)
    except InputError as error:
        raise InputError([*error.lines, *unread]) from error
    lines[1:1] = unread
    filled = template.Filled(grid, Report(Message("existing.title", file=source.name), lines=list(lines)))
    return _create(context, path, records, language, lines, placeholders=placeholders, filled=filled)


def next_year(context: Context) -> Report:
    records, lines = _carried_over(context.document, context.language, context.today)
    return _create(context, context.options.out, records, context.language, lines)


def start(context: Context) -> Report:
    answers = context.document.setup()
    counts = {key: as_number(answers[key].value) for key in _COUNTS}
    wrong = [key for key in ("level", "language") if answers[key].value not in CHOICES[key]]
    wrong += [key for key, count in counts.items() if not count or count % 1]
    swimming = answers["swimming"].value if "swimming" in answers else None
    wrong += ["swimming"] * (swimming not in CHOICES["swimming"] and not is_placeholder(swimming))
    if wrong:
        raise unanswered(answers, wrong)
    language = cast(Language, answers["language"].value)
    grades, classes, periods = (int(count or 0) for count in counts.values())
    level = cast(Level, answers["level"].value)
    try:
        details = read_details({key: answers[key].value for key in DETAIL_QUESTIONS if key in answers}, level, grades)
        records = propose(level, grades, classes, periods, language, details)
    except BadAnswerError as error:
        raise InputError.of(error.lines[0].message, answers[error.question].cell) from error
    called_for = ["pupils"] * bool(details.support_classes) + ["swimming"] * (swimming == "yes")
    placeholders = [str(row["name"]) for row in records["teachers"]]
    lines = [info("new.put_in_names")]
    return _create(context, context.options.out, records, language, lines, called_for, placeholders)


def _carried_over(document: Document, language: Language, today: date) -> tuple[Records, list[Line]]:
    """Mistakes in the inputs come along, to be put right in the new workbook."""
    sheets = document.input_sheets()
    if not sheets:
        raise InputError.of(Message("actions.new.no_inputs"))
    records = with_meetings_as_they_were(to_records(sheets), sheets, language)
    records, on_the_year = moved_on(records, today, language)
    lines = [info("new.carried_over"), *on_the_year]
    try:
        document.school()
        lines += document.unread_notes
    except InputError as error:
        lines.append(warning("new.has_mistakes", count=len(error.lines)))
    return records, lines


def _create(
    context: Context,
    path: Path | None,
    records: Records,
    language: Language,
    lines: list[Line],
    called_for: Sequence[str] = (),
    placeholders: Sequence[str] = (),
    filled: template.Filled | None = None,
) -> Report:
    if path is None or path.suffix.lower() != ".xlsm":
        raise InputError.of(Message("actions.new.suffix"))
    records, on_the_year = with_school_year(records, context.today)
    records = records | {"calendar": records.get("calendar") or default_records(language)}
    write_new(path, template.build(records, language, called_for, placeholders, filled), context.options.overwrite)
    return Report(Message("actions.new.title", path=path), lines=[*lines, *on_the_year])
