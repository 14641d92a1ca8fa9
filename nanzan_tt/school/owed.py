"""The hours that classes are owed, which follow from the log."""

from collections import Counter

from nanzan_tt.school.changes import Change
from nanzan_tt.school.dated_year import DatedYear


def hours_lent(year: DatedYear) -> Counter[tuple[str, str]]:
    """For a class and subject, the periods that it gave to other subjects, less those that it took from them.

    A balanced period pays one back if it comes later, and goes from a subject that took to one that gave.
    A change that has lapsed counts for nothing.
    """
    lent: Counter[tuple[str, str]] = Counter()
    changes = year.log.changes
    classes = {cell.class_name for cell, x in changes.items() if x.change is Change.EXCHANGED}
    own = (x for x in changes if x.class_name in classes)
    trades = (x for x in own if changes[x].change is Change.EXCHANGED or changes[x].is_balanced)
    for cell in sorted(filter(year.in_force, trades)):
        recorded = changes[cell]
        giving = [(cell.class_name, subject) for subject in recorded.replaces.subjects]
        taking = [(cell.class_name, content.subject) for content in recorded.contents]
        is_repaid = len(giving) == len(taking) == 1 and lent[giving[0]] < 0 < lent[taking[0]]
        if recorded.change is Change.EXCHANGED or is_repaid:
            lent.update(giving)
            lent.subtract(taking)
    return lent


def hours_owed(year: DatedYear) -> dict[tuple[str, str], int]:
    return dict(+hours_lent(year))
