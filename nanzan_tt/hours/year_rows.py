"""The dated rows of a whole year, each worked out once."""

from collections import Counter, defaultdict

from nanzan_tt.hours.rows import CountedYear, CountsAs
from nanzan_tt.school.dated_year import DatedYear


class YearRows:
    def __init__(self, year: DatedYear, with_pupils: bool = False) -> None:
        self.counted = CountedYear(year)
        self.like = year.alike_days()
        self.rows = {day: list(self.counted.rows(day, with_pupils)) for day in dict.fromkeys(self.like.values())}

    def totals(self) -> dict[tuple[str, CountsAs], float]:
        """The periods of the year, by class or pupil and by what they count as."""
        periods: defaultdict[tuple[str, CountsAs], float] = defaultdict(float)
        for day, times in Counter(self.like.values()).items():
            for row in self.rows[day]:
                periods[row.name, row.counts_as] += row.hours * times
        return dict(periods)
