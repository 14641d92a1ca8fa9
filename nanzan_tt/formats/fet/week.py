"""FET's days and hours as the sheets write them."""

from collections.abc import Collection, Iterator
from itertools import groupby

from nanzan_tt.formats.fet.source import FetFile, Time
from nanzan_tt.messages import Language, render, text
from nanzan_tt.school import WEEKDAYS, Day


class SheetWeek:
    def __init__(self, file: FetFile, language: Language) -> None:
        count = len(file.days)
        self.has_own_days = count > len(WEEKDAYS)
        own_days = [text("fet.word.day", language, number=number) for number in range(1, count + 1)]
        self.days = own_days if self.has_own_days else list(WEEKDAYS[:count])
        self.periods = len(file.hours)
        self._language = language

    def column(self, time: Time) -> str:
        return f"{self.days[time[0]]}{time[1] + 1}"

    def text(self, times: Collection[Time]) -> str:
        """Periods of every day come first, where they cannot be taken for more of the day before."""
        hours = [{hour for hour in range(self.periods) if (day, hour) in times} for day in range(len(self.days))]
        daily = set.intersection(*hours)
        items = list(_runs(daily))
        for day, own in zip(self.days, hours, strict=True):
            name = Day(day).render(self._language)
            is_whole = len(own) == self.periods > len(daily)
            items += [name] if is_whole else [name + run for run in _runs(own - daily)]
        return render(items, self._language)


def _runs(hours: set[int]) -> Iterator[str]:
    for _, numbered in groupby(enumerate(sorted(hours)), key=lambda pair: pair[1] - pair[0]):
        first, *rest = (hour + 1 for _, hour in numbered)
        yield f"{first}-{rest[-1]}" if rest else str(first)
