"""Each class's periods of the year by subject, which are the sums of its dated rows, beside its targets."""

from collections.abc import Iterable
from dataclasses import dataclass

from nanzan_tt.hours.curriculum import Standard
from nanzan_tt.hours.rows import CountsAs
from nanzan_tt.hours.targets import targets_of
from nanzan_tt.hours.year_rows import YearRows
from nanzan_tt.school.dated_year import DatedYear

DECIMALS = 4  # so that three modules of a third make a whole period
# The ministry asks schools that plan 1,086 periods or more, where the standard is 1,015, to review them.
REVIEWED_TOTAL, REVIEWED_EXCESS = 1086, 71
# An ordinary year has a fifth more Fridays than the standard's 35 weeks, so a subject's excess is large only past that.
_LARGE_SHARE, _LARGE_PERIODS = 0.25, 10


@dataclass(frozen=True)
class ClassHours:
    """A word is what the dated export has under `counts_toward`."""

    name: str
    grade: int  # 0 for a support class
    standard: Standard | None
    targets: dict[str, float]  # by word
    counted: dict[str, dict[str, float]]  # by standard subject, then by the school's subject
    uncounted: dict[str, float]  # the words outside the standard

    @property
    def required(self) -> dict[str, int]:
        return self.standard.hours if self.standard else {}

    @property
    def other_words(self) -> list[str]:
        return [word for word in self.uncounted | self.targets if word not in self.required]

    def total(self, word: str) -> float:
        return round(sum(self.counted.get(word, {}).values()) + self.uncounted.get(word, 0), DECIMALS)

    def total_of(self, words: Iterable[str]) -> float:
        return round(sum(map(self.total, words)), DECIMALS - 1)

    @property
    def shortfalls(self) -> dict[str, float]:
        return {word: target - self.total(word) for word, target in self.targets.items() if self.total(word) < target}

    @property
    def large_excesses(self) -> dict[str, float]:
        over = {word: self.total(word) - target for word, target in self.targets.items()}
        return {word: x for word, x in over.items() if x >= max(_LARGE_PERIODS, _LARGE_SHARE * self.targets[word])}

    @property
    def is_overloaded(self) -> bool:
        """By the ministry's figure, or by as much over the class's own targets."""
        total = self.total_of(self.required)
        aim = sum(max(periods, self.targets[word]) for word, periods in self.required.items())
        return total >= min(REVIEWED_TOTAL, aim + REVIEWED_EXCESS)


def count_hours(year: DatedYear, year_rows: YearRows | None = None) -> list[ClassHours]:
    """Of each class that any school day's timetable has, the latest timetable's first. It needs no pandas."""
    year_rows, targets = year_rows or YearRows(year), targets_of(year)
    found: dict[str, ClassHours] = {}
    periods: dict[tuple[str, CountsAs], float] = {}
    for pattern in dict.fromkeys(map(year.pattern_on, reversed(year_rows.like))):
        counting = year_rows.counted.counting(pattern.school)
        for name, standard in counting.standards.items():
            each = year.school.classes.get(name) or pattern.school.classes[name]
            own = targets.get(name, dict(standard.hours) if standard else {})
            found.setdefault(name, ClassHours(name, 0 if each.is_support else each.grade, standard, own, {}, {}))
        # A lesson that no date holds still shows, with 0.
        for (grid, (name, _)), contents in pattern.contents.items():
            for content in contents if name in counting.standards else ():
                periods[name, counting.counts_as(name, content, grid.is_swimming)] = 0
    periods |= {key: hours for key, hours in year_rows.totals().items() if key[0] in found}
    rank = {name: index for index, name in enumerate(year.school.subjects)}
    for name, (toward, subject) in sorted(periods, key=lambda key: (rank.get(key[1].name, len(rank)), key)):
        by_subject = found[name].counted.setdefault(toward, {}) if toward else found[name].uncounted
        by_subject[subject] = round(periods[name, CountsAs(toward, subject)], DECIMALS + 2)
    return list(found.values())
