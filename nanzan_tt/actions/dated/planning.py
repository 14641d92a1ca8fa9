"""The buttons that plan a week: ahead, after a phone call, and to take changes back."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date

from nanzan_tt.actions.context import Context
from nanzan_tt.actions.dated.dates import school_days_of
from nanzan_tt.actions.dated.plan_lines import plan_lines
from nanzan_tt.actions.dated.week_work import WeekWork, refusal_to_plan
from nanzan_tt.actions.results import Changed, Result
from nanzan_tt.messages import Message
from nanzan_tt.school import InputError, Line, Outcome, Report, Tone
from nanzan_tt.school.calendar import full_date
from nanzan_tt.school.changes import Away, OnDate
from nanzan_tt.solver.dated.planning import plan_week
from nanzan_tt.workbook.state.records import AdoptionRecord, Memory


def plan(context: Context) -> Result:
    work = WeekWork(context)
    return refusal_to_plan(work) or planned(work, work.asked_week(), "plan")


def take_back(context: Context) -> Result:
    work = WeekWork(context)
    return refusal_to_plan(work) or planned(work, work.asked_week(), "take_back")


def planned(work: WeekWork, monday: date, button: str) -> Changed | Report:
    context, before = work.context, work.year
    days = school_days_of(before, monday)
    if not days:
        return Report(Message("dated.plan.no_school", monday=full_date(monday)))
    found = plan_week(before, monday, context.today, context.effort, take_back=button == "take_back")
    context.stop.keep()
    update = work.update(monday, before.with_log(found.log))
    assert update.memory and update.dated
    memory, cautions = with_timetable_noted(work, update.memory, monday)
    memory = replace(memory, planned_weeks=sorted({*memory.planned_weeks, monday.isoformat()}))
    lines = [*_about_the_past(days, context.today), *cautions, *work.typed_lines()]
    lines += [*_offer(found.withdrawn), *work.finding_lines(context.today)]
    lines += work.linked(plan_lines(before, found, monday))
    is_broken = work.is_broken(context.today)
    key = "dated.plan.broken" if is_broken else "dated.plan.done" if update.dated.rows else "dated.plan.no_changes"
    title = Message(key, first=OnDate(days[0]), last=OnDate(days[-1]))
    report = Report(title, Outcome.BROKEN if is_broken else Outcome.DONE, lines)
    front = None if is_broken or any(line.tone is Tone.WARNING for line in lines) else update.front
    return Changed(report, replace(update, undo_label=Message(f"dated.label.{button}"), memory=memory, front=front))


def _about_the_past(days: Sequence[date], today: date) -> list[Line]:
    return [Line(Message("dated.plan.past", today=OnDate(today)))] if days[0] < today else []


def _offer(withdrawn: Sequence[Away]) -> list[Line]:
    button = Message("ribbon.take_back.label")
    return [
        Line(Message("dated.plan.withdrawn", teacher=teacher, date=OnDate(day), button=button), Tone.WARNING)
        for teacher, day in withdrawn
    ]


def with_timetable_noted(work: WeekWork, memory: Memory, monday: date) -> tuple[Memory, list[Line]]:
    """Until one is adopted, the timetable that was planned on is kept, for a first adoption to leave to the past."""
    standard = work.standard
    if memory.adoptions:
        try:
            is_adopted = any(standard.is_like(x.timetable, with_rules=True) for x in memory.adoptions[::-1])
        except InputError:
            is_adopted = False
        return memory, [] if is_adopted else [Line(Message("dated.plan.not_adopted"), Tone.WARNING)]
    lines, last = standard.cautions(), memory.planned_on
    if standard.verdict.broken:
        lines.append(Line(Message("dated.plan.standard_broken", count=len(standard.verdict.broken)), Tone.WARNING))
    if last and last.first < monday.isoformat() and not standard.is_like(last.timetable):
        lines.append(Line(Message("dated.plan.past_recounted"), Tone.WARNING))
    first = min(monday.isoformat(), last.first) if last else monday.isoformat()
    return replace(memory, planned_on=AdoptionRecord(first, standard.packed)), lines
