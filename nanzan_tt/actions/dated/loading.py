"""The workbook's year: its calendar, its adopted timetables or else the grid, and its log."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from datetime import date
from functools import cached_property, partial

from nanzan_tt.actions.context import Context
from nanzan_tt.actions.dated.adoptions import KeptTimetable, pack_timetable, pattern_of
from nanzan_tt.actions.report_lines import labels, unplaced_lines
from nanzan_tt.actions.week_sheets import WeekSheets
from nanzan_tt.checker import Verdict, check, schedule_of
from nanzan_tt.hours.curriculum import standards_of
from nanzan_tt.inputs.reader.calendar import read_calendar
from nanzan_tt.inputs.reader.changes import read_log
from nanzan_tt.messages import Message
from nanzan_tt.school import WEEKDAYS, GridId, InputError, Line, Outcome, Report, School, Tone
from nanzan_tt.school.adopted import Adoption, WeeklyPattern
from nanzan_tt.school.calendar import Calendar
from nanzan_tt.school.dated_year import DatedYear
from nanzan_tt.school.schedule import Schedule
from nanzan_tt.workbook.state.records import AdoptionRecord


class StandardTimetable:
    """The grids as they now stand."""

    def __init__(self, context: Context) -> None:
        self._context = context
        self._sheets = WeekSheets(context)

    @cached_property
    def verdict(self) -> Verdict:
        return check(self._context.school, self._context.board.timetable)

    @cached_property
    def _weeks(self) -> dict[GridId, Schedule]:
        return {grid: schedule_of(*week) for grid, week in self._sheets.up_to_date.items()}

    def pattern(self) -> WeeklyPattern:
        return pattern_of(self._sheets.standard, self._weeks)

    @cached_property
    def packed(self) -> str:
        timetables = {grid: week.timetable for grid, week in self._sheets.up_to_date.items()}
        timetables[GridId.STANDARD] = self._context.board.timetable
        grids = {grid: labels(timetable) for grid, timetable in timetables.items()}
        return pack_timetable(self._context.document.input_sheets(), grids)

    def is_like(self, packed: str, with_rules: bool = False) -> bool:
        """With the same lessons in the same cells, and the same teachers and rooms for them."""

        def facts(school: School) -> set[object]:
            lessons = {(lesson.classes, lesson.parts) for lesson in school.lessons}
            return {*lessons, *(_rules_and_limits(school) if with_rules else ())}

        kept = KeptTimetable(packed, self._context.language)
        same_cells = kept.grids[GridId.STANDARD] == labels(self._context.board.timetable)
        return same_cells and facts(kept.school) == facts(self._context.school)

    def refusal(self) -> Report | None:
        """While it is unfinished."""
        self._context.refuse_no_lessons()
        lines = unplaced_lines(self._sheets.standard)
        for grid, week in self._weeks.items() if not lines else ():
            lines += unplaced_lines(week, grid)
        advice = Line(Message("dated.unfinished.what_to_do"))
        return Report(Message("dated.unfinished.title"), Outcome.BROKEN, [advice, *lines]) if lines else None

    def cautions(self) -> list[Line]:
        lines = []
        if stale := self._sheets.out_of_date:
            lines.append(Line(Message("dated.weeks_out_of_date", sheets=stale), Tone.WARNING))
        elif self._context.school.swimming and GridId.A_SWIM not in self._sheets.up_to_date:
            lines.append(Line(Message("dated.no_swimming_weeks")))
        return lines


def _rules_and_limits(school: School) -> Iterator[object]:
    """What a dated week is held to by the timetable adopted for it, whatever the sheets say today."""
    yield from school.rules
    yield from ((x.name, x.daily_limit, x.by_week) for x in school.subjects.values())
    yield from ((x.name, x.daily_limit) for x in school.teachers.values() if x.daily_limit is not None)


def calendar_of(context: Context) -> Calendar:
    if not set(context.school.days) <= set(WEEKDAYS):
        raise InputError.of(Message("dated.own_days"))
    return read_calendar(context.school, context.document.input_sheets(), context.today, context.language)


def year_of(
    context: Context, calendar: Calendar, standard: Callable[[], WeeklyPattern], adopted: Sequence[AdoptionRecord] = ()
) -> DatedYear:
    """With the log as it is saved, and unless others are given the adoptions too. `standard` applies without any."""
    adoptions = [
        Adoption(date.fromisoformat(record.first), partial(_pattern, context, record.timetable))
        for record in adopted or context.memory.adoptions
    ]
    school = _with_order_of_remedies(context.school)
    log = read_log(school, context.document.input_sheets(), calendar.year)
    return DatedYear(school, calendar, adoptions or [Adoption(date.min, standard)], log)


def _pattern(context: Context, packed: str) -> WeeklyPattern:
    return KeptTimetable(packed, context.language).pattern(context.school)


def _with_order_of_remedies(school: School) -> School:
    if school.settings.cover_first is not None:
        return school
    levels = [standard.level for standard in standards_of(school).values() if standard]
    is_primary = 2 * levels.count("primary") > len(levels)
    return replace(school, settings=replace(school.settings, cover_first=is_primary))


def year_for_hours(context: Context, standard: WeeklyPattern) -> Callable[[Calendar], DatedYear]:
    def year(calendar: Calendar) -> DatedYear:
        saved = year_of(context, calendar, lambda: standard)
        if not context.document.shows_a_week:
            return saved
        from nanzan_tt.actions.dated.week_edits import with_typed

        return with_typed(saved, context.document.dated.week())[0]

    return year
