"""The button that makes the standard timetable, as it now stands, the one for the dates from a given day."""

from dataclasses import replace
from datetime import date, timedelta

from nanzan_tt.actions.context import Context
from nanzan_tt.actions.dated.dates import answer, day_in, in_order
from nanzan_tt.actions.dated.loading import year_of
from nanzan_tt.actions.dated.week_work import WeekWork
from nanzan_tt.actions.report_lines import finding_lines
from nanzan_tt.actions.results import Changed, Result
from nanzan_tt.messages import Message
from nanzan_tt.school import InputError, Line, Outcome, Report, Tone
from nanzan_tt.school.calendar import ends_of, full_date, monday_of
from nanzan_tt.school.changes import Change, OnDate
from nanzan_tt.school.dated_year import DatedYear
from nanzan_tt.workbook.dated.access import DatedUpdate
from nanzan_tt.workbook.document import Update
from nanzan_tt.workbook.state.records import AdoptionRecord


def adopt(context: Context) -> Result:
    work = WeekWork(context)
    standard, calendar = work.standard, work.year.calendar
    first, last = _span(context, calendar.year)
    if refusal := standard.refusal():
        return refusal
    if broken := standard.verdict.broken:
        return Report(Message("dated.adopt.broken"), Outcome.BROKEN, finding_lines(broken))

    start, end = ends_of(calendar.year)
    before = _applying(work, start, first)
    if first < context.today and (context.memory.adoptions or before[start] != standard.packed):
        source = answer(context, "adopt_first", context.options.day)[1]
        raise InputError.of(Message("dated.adopt.past", date=full_date(first), today=full_date(context.today)), source)
    applying = {day: x for day, x in before.items() if not first <= day <= (last or first)} | {first: standard.packed}
    if last and last < end:
        applying.setdefault(last + timedelta(1), before[max(day for day in before if day <= last)])
    records = [AdoptionRecord(day.isoformat(), applying[day]) for day in sorted(applying)]

    after = year_of(context, calendar, standard.pattern, records).with_log(work.year.log)
    update = work.update(work.shown, after) if work.shown else Update()
    until = min((day - timedelta(1) for day in applying if day > first), default=end)
    replaced = {before[max(x for x in before if x <= first)], *(before[x] for x in before if first <= x <= until)}
    outdated = [] if replaced == {standard.packed} else _to_plan_again(after, first, until)
    lines = [*standard.cautions(), *work.typed_lines(), *outdated, *_periods(applying, end)]
    used = [] if context.options.day else context.document.dated.answer_cells("adopt")
    dated = (update.dated or DatedUpdate())._replace(cleared=used)
    memory = replace(context.memory, adoptions=records, planned_on=None)
    report = Report(Message("dated.adopt.done", first=full_date(first), last=full_date(until)), lines=lines)
    return Changed(report, Update(Message("dated.label.adopt"), memory=memory, sheets=update.sheets, dated=dated))


def _span(context: Context, year: int) -> tuple[date, date | None]:
    options = context.options
    value, source = answer(context, "adopt_first", options.day)
    if value is None:
        raise InputError.of(Message("dated.adopt.when"), source)
    first = day_in(year, value, source)
    value, source = answer(context, "adopt_last", options.until or ("" if options.day else None))
    return in_order(first, day_in(year, value, source), source) if value else (first, None)


def _applying(work: WeekWork, start: date, first: date) -> dict[date, str]:
    """Each timetable by its first day. Before any adoption, earlier weeks keep the one that they were planned on."""
    memory = work.context.memory
    if memory.adoptions:
        return {date.fromisoformat(record.first): record.timetable for record in memory.adoptions}
    earlier = memory.planned_on
    is_changed = earlier and earlier.first < first.isoformat() and not work.standard.is_like(earlier.timetable)
    return {start: earlier.timetable if earlier and is_changed else work.standard.packed}


def _to_plan_again(year: DatedYear, first: date, last: date) -> list[Line]:
    changes = {cell: x.change for cell, x in year.log.changes.items() if first <= cell.day <= last}
    weeks = sorted({monday_of(x.day) for x, change in changes.items() if change not in (Change.TYPED, Change.BALANCED)})
    messages = [Message("dated.adopt.plan_again", weeks=list(map(OnDate, weeks)))] if weeks else []
    if Change.BALANCED in changes.values():
        messages.append(Message("balance.again", button=Message("ribbon.balance.label")))
    return [Line(message, Tone.WARNING) for message in messages]


def _periods(applying: dict[date, str], end: date) -> list[Line]:
    """The whole year, with the timetables numbered as they first come."""
    days = sorted(applying)
    starts = [
        day
        for day, earlier in zip(days, [None, *days], strict=False)
        if not earlier or applying[earlier] != applying[day]
    ]
    numbers = {packed: number for number, packed in enumerate(dict.fromkeys(map(applying.get, starts)), 1)}
    ends = [*(day - timedelta(1) for day in starts[1:]), end]
    spans = (
        Message("dated.adopt.period", first=full_date(first), last=full_date(last), number=numbers[applying[first]])
        for first, last in zip(starts, ends, strict=True)
    )
    return [Line(Message("dated.adopt.periods"), Tone.HEADING), *map(Line, spans), Line(Message("dated.adopt.draft"))]
