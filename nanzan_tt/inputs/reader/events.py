"""A row of the calendar sheet."""

from nanzan_tt.inputs.choices import choices_of, find_choice, wordings
from nanzan_tt.inputs.names import Names
from nanzan_tt.inputs.reader.cells import Cells
from nanzan_tt.inputs.reader.date_spans import DateSpans
from nanzan_tt.inputs.reader.dates import parse_dates
from nanzan_tt.inputs.reader.directory import Directory
from nanzan_tt.inputs.reader.modules import read_days
from nanzan_tt.inputs.tables import BELLS, SUBJECTS
from nanzan_tt.inputs.text import as_name
from nanzan_tt.inputs.times import WeekShape
from nanzan_tt.messages import LANGUAGES, Message
from nanzan_tt.school import School, Slot
from nanzan_tt.school.calendar import SCHOOL_EVENTS, Event

LONG_KINDS = ("term", "swimming")  # they need a last day
_KINDS_WITH = {
    "classes": ("closed", "lost", "event", "borrowed"),
    "slots": ("closed", "lost", "open", "event", "borrowed", "bells"),
}
_KIND_WITH = {"source_slots": "borrowed", "counts_toward": "event", "teachers": "event"}


def read_event(cells: Cells, directory: Directory, school: School, week: WeekShape, dates: DateSpans) -> Event | None:
    for column in ("kind", "first"):
        cells.require(column)
    kind = cells.choice("kind", "calendar")
    words = wordings("calendar")
    if kind in LONG_KINDS and not cells.is_filled("last") and len(parse_dates(cells.get("first"))) < 2:
        cells.reject("last", Message("hours.mistake.no_last", kind=words[kind]))
    span = dates.span(cells, whole=kind == "term")
    classes, slots = directory.classes(cells, "classes"), cells.times("slots", week)
    for column, given in (("classes", classes), ("slots", slots)):
        if given and kind and kind not in _KINDS_WITH[column]:
            cells.reject(column, Message(f"hours.mistake.no_{column}", kind=words[kind], lost=words["lost"]))
    for column, its_kind in _KIND_WITH.items():
        if kind and kind != its_kind and cells.is_filled(column):
            cells.reject(column, Message("hours.mistake.other_kind", kind=words[kind], other=words[its_kind]))
    name = _pattern(cells, directory, school) if kind == "bells" else as_name(cells.get("name"))
    borrowed = _borrowed(cells, week) if kind == "borrowed" else ()
    toward = read_counts_toward(cells, "counts_toward", directory, school) if kind == "event" else ""
    with_homeroom = [name for name, each in school.classes.items() if each.homeroom and name in (classes or [name])]
    teachers = directory.teachers(cells, "teachers", with_homeroom)
    if not kind or not span:
        return None
    return Event(kind, name, *span, classes, slots, borrowed, toward, teachers, origin=cells.origin)


def _pattern(cells: Cells, directory: Directory, school: School) -> str:
    cells.require("name")
    if "slots" not in cells.failed:
        read_days(cells, "slots", school)
    names, typed = directory.names[BELLS.key], as_name(cells.get("name"))
    found = names.find(typed)
    if not found and "name" not in cells.failed and BELLS.key not in cells.source.unreadable:
        cells.reject("name", names.unknown(typed, BELLS.sheet))
    return found or ""


def _borrowed(cells: Cells, week: WeekShape) -> tuple[tuple[int, Slot], ...]:
    """Periods and their sources pair up in the order typed. Without periods, each source keeps its own."""
    cells.require("source_slots")
    runs = cells.runs("source_slots", week)
    sources = [slot for run in runs for slot in run]
    periods = list(dict.fromkeys(slot.period for run in cells.runs("slots", week) or runs for slot in run))
    if cells.failed & {"slots", "source_slots"}:
        return ()
    if len(week.days) > 1 and {slot.day for slot in sources} == set(week.days):
        cells.reject("source_slots", Message("hours.mistake.source_day", text=as_name(cells.get("source_slots"))))
    elif len(runs) == 1 and len(sources) == week.periods:
        return tuple((period, sources[period - 1]) for period in periods)  # the same periods of that day
    elif len(periods) != len(sources):
        cells.reject("source_slots", Message("hours.mistake.source_count", periods=len(periods), sources=len(sources)))
    return tuple(zip(periods, sources, strict=False))


def read_counts_toward(cells: Cells, column: str, directory: Directory, school: School) -> str:
    if not cells.is_filled(column):
        return SCHOOL_EVENTS
    typed = as_name(cells.get(column))
    if found := directory.names[SUBJECTS.key].find(typed) or find_choice("event_subject", typed):
        return found
    # A word of the school's own is allowed, so a slip can only be pointed out.
    offered = Names([*school.subjects, *(x for language in LANGUAGES for x in choices_of("event_subject", language))])
    if closest := offered.closest(typed):
        cells.remark(column, "calendar.own_word", text=typed, closest=closest)
    return typed
