"""Which pattern of bells a date follows, and so when its periods begin and end."""

from collections import Counter
from datetime import date

from nanzan_tt.school.calendar import Bell, Calendar, dates_between
from nanzan_tt.school.time import WEEKDAYS


def pattern_name(calendar: Calendar, day: date) -> str:
    """By the real weekday. Of two rows the shorter counts, being the exception, and of two as long the lower."""
    weekday = WEEKDAYS[day.weekday()]
    rows = [x for x in calendar.on(day, "bells") if not x.slots or any(slot.day == weekday for slot in x.slots)]
    row = min(reversed(rows), key=lambda x: x.last - x.first, default=None)
    return row.name if row else next(iter(calendar.bells), "")


def bells_on(calendar: Calendar, day: date) -> dict[int, Bell]:
    """By period. One that the date's pattern lacks has no time: another pattern's might overlap its neighbours."""
    return {bell.period: bell for bell in calendar.bells.get(pattern_name(calendar, day), ())}


def usual_patterns(calendar: Calendar) -> dict[str, str]:
    """For each weekday, the pattern that most of its dates in term follow."""
    counts: dict[str, Counter[str]] = {}
    for term in (x for x in calendar.events if x.kind == "term" and calendar.bells):
        for day in dates_between(term.first, term.last):
            counts.setdefault(WEEKDAYS[day.weekday()], Counter())[pattern_name(calendar, day)] += 1
    return {weekday: count.most_common(1)[0][0] for weekday, count in counts.items()}
