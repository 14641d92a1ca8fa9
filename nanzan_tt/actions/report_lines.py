"""The lines and reports that several actions give: the checker's findings, changed cells and refusals."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from nanzan_tt.checker import Verdict, check, unplaced_in
from nanzan_tt.messages import Message
from nanzan_tt.rules import Finding
from nanzan_tt.school import Cell, GridId, InputError, Line, Outcome, Report, Timetable, Tone
from nanzan_tt.school.schedule import Schedule

if TYPE_CHECKING:
    from nanzan_tt.workbook.setup_sheet import SetupAnswer

_MOST_LINES = 200


def heading(key: str, **fields: object) -> Line:
    return Line(Message(f"actions.{key}", **fields), Tone.HEADING)


def info(key: str, **fields: object) -> Line:
    return Line(Message(f"actions.{key}", **fields))


def warning(key: str, **fields: object) -> Line:
    return Line(Message(f"actions.{key}", **fields), Tone.WARNING)


def refusal(error: InputError) -> Report:
    is_in_a_cell = any(line.source or line.cells for line in error.lines)
    return Report(Message("actions.unreadable" if is_in_a_cell else "actions.refused"), Outcome.UNREADABLE, error.lines)


def stopped() -> Report:
    return Report(Message("actions.stopped.title"), Outcome.STOPPED)


def out_of_time() -> Report:
    return Report(Message("actions.out_of_time.title"), Outcome.OUT_OF_TIME, [info("out_of_time.what_to_do")])


def unanswered(answers: Mapping[str, "SetupAnswer"], keys: Iterable[str]) -> InputError:
    from nanzan_tt.workbook.setup_sheet import wording  # few buttons read that sheet

    questions = ((wording(key, "question"), answers[key].cell) for key in keys)
    return InputError(Line(Message("actions.unanswered", question=x), Tone.ERROR, source=cell) for x, cell in questions)


def capped(lines: Sequence[Line], most: int = _MOST_LINES) -> list[Line]:
    """The cells of the lines that are cut are still marked."""
    if len(lines) <= most:
        return list(lines)
    rest = lines[most - 1 :]
    cells = tuple(cell for line in rest for cell in line.cells)
    return [
        *lines[: most - 1],
        Line(Message("actions.and_more", count=len(rest)), rest[0].tone, cells, grid=rest[0].grid),
    ]


def finding_lines(
    findings: Iterable[Finding],
    grid: GridId = GridId.STANDARD,
    most: int = _MOST_LINES,
) -> list[Line]:
    lines = []
    for finding in findings:
        message, cells = finding.message, finding.cells
        if finding.weight is not None:
            message = Message("actions.findings.costs", what=message, penalty=finding.penalty)
        if grid is not GridId.STANDARD:
            message = Message("actions.findings.in_grid", grid=grid, what=message)
        lines.append(Line(message, Tone.MUST if finding.weight is None else Tone.WISH, cells, finding.source, grid))
    return capped(lines, most)


def wish_lines(verdict: Verdict, shown: Timetable | None = None) -> list[Line]:
    """If the grid is `shown` only a part of the week, what that part does not miss by itself is a forecast."""
    now, later = list(verdict.missed), []
    if now and shown is not None and shown != verdict.schedule.timetable:
        present = {(x.message.render("en"), x.source): x for x in check(verdict.schedule.school, shown).missed}
        later = [x for x in now if (x.message.render("en"), x.source) not in present]
        now = [present[key] for x in now if (key := (x.message.render("en"), x.source)) in present]
    lines = []
    if now:
        lines += [heading("findings.missed", count=len(now), penalty=sum(x.penalty for x in now)), *finding_lines(now)]
    if later:
        lines.append(heading("findings.missed_later", count=len(later), penalty=sum(x.penalty for x in later)))
        forecasts = finding_lines(later)
        lines += [replace(x, message=Message("actions.findings.later", what=x.message), cells=()) for x in forecasts]
    return lines


def unplaced_lines(schedule: Schedule, grid: GridId = GridId.STANDARD) -> list[Line]:
    lines = []
    school, timetable = schedule.school, schedule.timetable
    for name, lacking in (unplaced := unplaced_in(schedule)).items():
        lessons = [Message("actions.findings.periods", lesson=x.label, count=count) for x, count in lacking.items()]
        empty = [Cell(name, slot) for slot in school.in_order(school.classes[name].slots)]
        first = tuple(cell for cell in empty if cell not in timetable)[:1]
        message = Message("actions.findings.unplaced_in", who=name, lessons=lessons)
        if grid is not GridId.STANDARD:
            message = Message("actions.findings.in_grid", grid=grid, what=message)
        lines.append(Line(message, Tone.INFO, first, grid=grid))
    periods = sum(sum(lacking.values()) for lacking in unplaced.values())
    return [heading("findings.unplaced", count=periods), *lines] if lines else []


def change(cell: Cell, before: str | None, after: str | None) -> Message:
    empty = Message("actions.empty_cell")
    return Message("actions.change", cell=cell, before=before or empty, after=after or empty)


def labels(timetable: Timetable) -> dict[Cell, str]:
    return {cell: entry.label for cell, entry in timetable.items()}
