"""Dates as teachers type them."""

import re
from datetime import date, datetime, timedelta
from functools import lru_cache
from typing import NamedTuple

from nanzan_tt.inputs.reader.years import ERA, YEARS, year_of
from nanzan_tt.inputs.text import EXCEL_EPOCH, as_text, fold, month_and_day
from nanzan_tt.inputs.times import parse_day
from nanzan_tt.messages import Message
from nanzan_tt.school import WEEKDAYS, Day, Value
from nanzan_tt.school.calendar import FIRST_MONTH, full_date

_MONTH_NAME = r"(?P<month>jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\.?"
_DAY = r"(?P<day>[0-9]{1,2})(?:日|st|nd|rd|th)?"
_ENGLISH_WEEKDAY = r"(?:mon|tues?|wed(?:nes)?|thu(?:rs?)?|fri|sat(?:ur)?|sun)(?:day)?"
_ASIDE = re.compile(r"\(([^()0-9]+)\)$")
_BARE_WEEKDAY = (
    r"(?<=[0-9日])([月火水木金土](?:曜日?)?|日曜日?)$|(?<=日)(日)$"
    rf"|^({_ENGLISH_WEEKDAY})[.,]*|,?({_ENGLISH_WEEKDAY})\.?$"
)
_FORMS = (  # each is compiled when the ones before it have failed
    rf"(?:{ERA}[-/.年]|(?P<year>[0-9]{{4}})[-/.年])?(?P<month>[0-9]{{1,2}})[-/.月]{_DAY}(?:t?0?0:00(?::00)?)?",
    r"(?P<year>20[0-9]{2})(?P<month>[0-9]{2})(?P<day>[0-9]{2})",
    rf"{_DAY}-?{_MONTH_NAME}[-,]?(?P<year>[0-9]{{4}})?",
    rf"{_MONTH_NAME}-?{_DAY},?(?P<year>[0-9]{{4}})?",
)
_TO = r"[-~ー→]|から|より|to"
_LONGEST_RANGE = 80


class TypedDate(NamedTuple):
    year: int | None
    month: int
    day: int
    weekday: str | None = None

    @property
    def school_year(self) -> int | None:
        return self.year and self.year - (self.month < FIRST_MONTH)

    def within(self, school_year: int) -> date | None:
        """None for a day that does not exist."""
        try:
            return date(self.year or school_year + (self.month < FIRST_MONTH), self.month, self.day)
        except ValueError:
            return None

    def has_its_weekday(self, school_year: int) -> bool:
        day = self.within(school_year)
        return day is not None and WEEKDAYS[day.weekday()] == self.weekday

    def wrong_weekday(self, day: date) -> Message | None:
        """`day` is the date that it was taken for."""
        real = WEEKDAYS[day.weekday()]
        if not self.weekday or self.weekday == real:
            return None
        return Message("hours.mistake.weekday", date=full_date(day), real=Day(real), typed=Day(self.weekday))


@lru_cache(maxsize=2_000, typed=True)
def parse_dates(value: Value) -> tuple[TypedDate, ...]:
    """One date, the two ends of a range, or nothing."""
    dates: tuple[TypedDate, ...]
    if isinstance(value, datetime):
        dates = (TypedDate(value.year, value.month, value.day),)
    elif isinstance(value, float) and not value.is_integer():
        dates = ()  # 4.1 may have been 4.10
    else:
        text = fold(as_text(value))
        dates = (single,) if (single := _date_in(text)) else _range_in(text.removesuffix("まで"))
    return dates if all(typed.year is None or typed.school_year in YEARS for typed in dates) else ()


def _range_in(text: str) -> tuple[TypedDate, ...]:
    for to in re.finditer(_TO, text) if len(text) <= _LONGEST_RANGE else ():
        before, after = text[: to.start()], text[to.end() :]
        if not (first := _date_in(before)):
            continue
        if last := _date_in(after):
            return first, last
        rest, weekday = _without_weekday(after)
        # 4-8-26 is more likely a date with a short year.
        if (day := re.fullmatch(_DAY, rest)) and not (to[0] == "-" and to[0] in before):
            return first, first._replace(day=int(day["day"]), weekday=weekday)
    return ()


def _date_in(text: str) -> TypedDate | None:
    typed, weekday = _without_weekday(text)
    if len(typed) == 5 and typed.isdecimal():
        serial = EXCEL_EPOCH + timedelta(int(typed))
        return TypedDate(serial.year, serial.month, serial.day, weekday)
    match = next(filter(None, (re.fullmatch(form, typed) for form in _FORMS)), None)
    if match is None:
        return None
    if match["month"].isdecimal():
        return TypedDate(year_of(match), int(match["month"]), int(match["day"]), weekday)
    named = month_and_day(f"{match['month']}-{match['day']}")
    return named and TypedDate(year_of(match), *named, weekday)


def _without_weekday(text: str) -> tuple[str, str | None]:
    """Brackets may hold more than the weekday, as (月・祝) does, or something else altogether."""
    if aside := _ASIDE.search(text):
        days = (parse_day(word, WEEKDAYS) for word in re.split("[・/、,祝]", aside[1].replace("祝日", "祝")))
        return text[: aside.start()], next(filter(None, days), None)
    if text.strip("0123456789/-.") and (bare := re.search(_BARE_WEEKDAY, text)):
        return text[: bare.start()] + text[bare.end() :], parse_day(next(filter(None, bare.groups())), WEEKDAYS)
    return text, None
