"""Times as teachers write them: `月1`, `月曜1限`, `月1～4`, `水`, `1-4`, `午前`, `Mon-Wed PM`."""

import re
from collections.abc import Sequence
from functools import cache, cached_property, lru_cache
from typing import NamedTuple

from nanzan_tt.inputs.limits import MAX_PERIODS
from nanzan_tt.inputs.text import as_text, fold, month_and_day, split_list
from nanzan_tt.messages import Message
from nanzan_tt.school import WEEKDAYS, School, Slot, Value

_ENGLISH_DAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_ENGLISH_SHORT = {"tues": "火", "weds": "水", "thur": "木", "thurs": "木"}
_KANJI_DIGITS = "一二三四五六七八九"
_PERIOD_WORD = "(?:時間目?|時限目?|校時|限目?|コマ目?|st|nd|rd|th)"
_PERIOD = rf"(?:第|period|p)?([0-9]{{1,3}}|[{_KANJI_DIGITS}])(?:\.0+(?![0-9]))?{_PERIOD_WORD}?"
_TO = r"(?:[-~ー]|から|to)"
_FILLER = re.compile(r"(?:[・/:_.()&+とのや]|and|毎週|まで)*")
_EVERY_DAY = re.compile("毎日|everyday|daily")
_PART_OF_DAY = re.compile(r"(?P<am>午前中?|am|morning)|(?P<pm>午後|pm|afternoon)|終日|全日|allday")


class TimeError(ValueError):
    def __init__(self, message: Message) -> None:
        super().__init__(message)
        self.message = message


class WeekShape(NamedTuple):
    days: tuple[str, ...]
    periods: int
    morning_periods: int = 4

    @classmethod
    def of(cls, school: School) -> "WeekShape":
        return cls(school.days, school.periods, school.settings.morning_periods)


class PeriodRange(NamedTuple):
    """A run of periods, ends included, on each of some days. No days means every day."""

    days: tuple[str, ...]
    first: int
    last: int


def parse_day(value: Value, days: Sequence[str]) -> str | None:
    return _grammar(tuple(days)).days.get(_fold_time(as_text(value)).strip("()."))


def own_days_in(value: Value) -> list[str]:
    """The day names of the setting `own_days`. A weekday among them goes by its usual name."""
    return [parse_day(day, WEEKDAYS) or day for day in split_list(value)]


def parse_slot(value: Value, days: Sequence[str]) -> Slot | None:
    """One slot label. A weekday is understood even if it is not among `days`, and so is a period too late for them."""
    return _slot_in(as_text(value), tuple(days))


@lru_cache(maxsize=5_000)  # every grid has the same labels
def _slot_in(typed: str, days: tuple[str, ...]) -> Slot | None:
    grammar = _grammar(days)
    text = _fold_time(typed).lstrip("(")
    for spelling, day in grammar.days.items():
        if text.startswith(spelling):
            match = grammar.lone_period.fullmatch(text, len(spelling))
            if match and not match[1].startswith("00") and 1 <= _period(match[1]) <= MAX_PERIODS:
                return Slot(day, _period(match[1]))
    return None


def parse_runs(value: Value, week: WeekShape) -> list[list[Slot]]:
    """A list of times, clipped to the week: a run of slots for each time and day, in order. Raises TimeError."""
    runs = []
    previous: PeriodRange | None = None
    for item in _items(value, week):
        spans = _Scanner(item, week).spans()
        if previous and previous.days and _is_later_lone_period(item, spans, previous):
            if spans[0].first != previous.last + 1:
                raise TimeError(Message("mistake.time.ambiguous", text=as_text(value), period=spans[0].first))
            spans = [spans[0]._replace(days=previous.days)]  # 月1、2
        previous = spans[-1]
        found = [
            [Slot(day, period) for period in range(span.first, min(span.last, week.periods) + 1)]
            for span in spans
            for day in span.days or week.days
            if day in week.days and span.first <= min(span.last, week.periods)
        ]
        if not found:
            raise TimeError(Message("mistake.time.outside", text=item, periods=week.periods))
        runs += found
    return runs


def _items(value: Value, week: WeekShape) -> list[str]:
    if date := month_and_day(value):
        # A range rises, so it is certain whichever of the two Excel took for the month.
        if max(date) > week.periods:
            raise TimeError(Message("mistake.time.date", text=as_text(value)))
        return [f"{min(date)}-{max(date)}"]
    return split_list(value)


def _is_later_lone_period(item: str, spans: list[PeriodRange], previous: PeriodRange) -> bool:
    return re.fullmatch(_PERIOD, _fold_time(item)) is not None and spans[0].first > previous.last


def _fold_time(text: str) -> str:
    # Folding drops spaces, which would make 12 of "1 2"; it would do the same to ①②.
    return fold(re.sub(r"(?<=\d)\s+(?=\d)|(?<=[①-⑳])\s*(?=[①-⑳])", "・", text))


def _period(digits: str) -> int:
    return _KANJI_DIGITS.index(digits) + 1 if digits in _KANJI_DIGITS else int(digits)


class _Grammar:
    def __init__(self, days: tuple[str, ...]) -> None:
        spellings = dict(_ENGLISH_SHORT)
        for day, english in zip(WEEKDAYS, _ENGLISH_DAYS, strict=True):
            spellings |= dict.fromkeys((day, f"{day}曜", f"{day}曜日", english, english[:3]), day)
        spellings |= {_fold_time(day): day for day in days}
        # Longest first: a school's own day may end in a digit.
        self.days = dict(sorted(spellings.items(), key=lambda item: -len(item[0])))
        day_pattern = "|".join(map(re.escape, self.days))
        self.day_range = re.compile(rf"({day_pattern})(?:{_TO}({day_pattern})|-(?=[0-9]))?")
        self._day_pattern = day_pattern
        self.lone_period = re.compile(rf"[-・/:_.()の]*{_PERIOD}\)?")
        self.order = WEEKDAYS if set(days) <= set(WEEKDAYS) else days

    @cached_property
    def period_range(self) -> re.Pattern[str]:
        return re.compile(rf"{_PERIOD}(?:{_TO}({self._day_pattern})??{_PERIOD}|(以降|から|[-~]$)|(まで))?")


@cache
def _grammar(days: tuple[str, ...]) -> _Grammar:
    return _Grammar(days)


class _Scanner:
    """Reads one item of a list: days, then periods, as often as they come."""

    def __init__(self, item: str, week: WeekShape) -> None:
        self._text = _fold_time(item)
        self._week = week
        self._grammar = _grammar(week.days)
        self._position = 0
        self._unreadable = TimeError(Message("mistake.time.unreadable", text=item))

    def spans(self) -> list[PeriodRange]:
        spans: list[PeriodRange] = []
        while not spans or self._skip_filler() < len(self._text):
            start = self._skip_filler()
            days = self._days()
            runs = self._periods(days) or [(1, MAX_PERIODS)]
            if self._position == start or (spans and not spans[-1].days and days):  # 1限月 is not 1 and 月
                raise self._unreadable
            spans += [PeriodRange(days, first, last) for first, last in runs]
        return spans

    def _days(self) -> tuple[str, ...]:
        if self._take(_EVERY_DAY):
            return ()
        days: list[str] = []
        order = self._grammar.order
        while match := self._take(self._grammar.day_range):
            first, last = self._grammar.days[match[1]], self._grammar.days[match[2] or match[1]]
            if first == last:
                days.append(first)
            elif first in order and last in order and order.index(first) < order.index(last):
                days += order[order.index(first) : order.index(last) + 1]
            else:
                raise self._unreadable
        return tuple(days)

    def _periods(self, days: tuple[str, ...]) -> list[tuple[int, int]]:
        runs = []
        morning = self._week.morning_periods
        while not self._grammar.day_range.match(self._text, self._skip_filler()):
            if match := self._take(_PART_OF_DAY):
                if self._text[self._position : self._position + 1].isdecimal():  # 午後1 could be period 1 or 5
                    raise self._unreadable
                runs.append((morning + 1 if match["pm"] else 1, morning if match["am"] else MAX_PERIODS))
            elif match := self._take(self._grammar.period_range):
                runs.append(self._run(match, days))
            else:
                break
        return runs

    def _run(self, match: re.Match[str], days: tuple[str, ...]) -> tuple[int, int]:
        start, day_again, end, onward, until = match.groups()
        first, last = _period(start), _period(end or start)
        is_fraction = re.match(r"\.?[0-9]", self._text[self._position : self._position + 2])
        if not 1 <= first <= last or is_fraction or (day_again and (self._grammar.days[day_again],) != days):
            raise self._unreadable
        return (1 if until else first, MAX_PERIODS if onward else last)

    def _skip_filler(self) -> int:
        if match := _FILLER.match(self._text, self._position):
            self._position = match.end()
        return self._position

    def _take(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        # A name is tried before the filler, with which it may begin.
        match = pattern.match(self._text, self._position) or pattern.match(self._text, self._skip_filler())
        if match:
            self._position = match.end()
        return match
