"""Weekly hours such as 1.7: the grid takes whole periods, and the year's target takes the rest."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from math import ceil, floor

from nanzan_tt.messages import Message
from nanzan_tt.school import Kind, Lesson, Line, School, Tone
from nanzan_tt.school.entities import Rounded
from nanzan_tt.school.grouping import grouped

_MOST_NAMED = 12


def round_lessons(school: School, lessons: Sequence[Lesson], asked: Mapping[Lesson, float]) -> dict[Lesson, Rounded]:
    """Each lesson of `asked` comes with the fewest periods that it may have, and keeps those or gets one more.

    A class's week is its typed total rounded, so 1.7 + 1.7 + 2.6 make 6. The largest remainders go up first.
    """
    typed: Counter[str] = Counter()
    whole: Counter[str] = Counter()
    for lesson in lessons:
        typed.update(dict.fromkeys(lesson.classes, asked.get(lesson, lesson.periods)))
        whole.update(dict.fromkeys(lesson.classes, lesson.periods))
    spare = {name: _nearest(total, len(school.classes[name].slots)) - whole[name] for name, total in typed.items()}
    rank = {name: index for index, name in enumerate(school.subjects)}
    taught = {(name, part.subject) for x in lessons if x.blocks for name in x.classes for part in x.parts}

    def urgency(lesson: Lesson) -> tuple[object, ...]:
        # A subject that the week would lose altogether cannot be made up later.
        stays = all((name, part.subject) in taught for name in lesson.classes for part in lesson.parts)
        remainder = round(asked[lesson] - lesson.periods, 6)
        return stays, -remainder, rank[lesson.subject], lesson.classes, lesson.labels, lesson.teachers

    order = sorted((lesson for lesson in asked if asked[lesson] > lesson.periods), key=urgency)
    # A joint lesson needs a period of each of its classes, which those of single classes may have used up.
    tries = (_raised(each, spare) for each in (order, sorted(order, key=lambda lesson: -len(lesson.classes))))
    raised = max(tries, key=lambda chosen: sum(len(lesson.classes) for lesson in chosen))
    return {
        lesson: Rounded(replace(lesson, blocks=(*lesson.blocks, 1)) if lesson in raised else lesson, hours)
        for lesson, hours in asked.items()
    }


def _nearest(total: float, periods: int) -> int:
    """A half goes up if the week has room."""
    total = round(total, 6)
    return floor(total + 0.5) if total < periods else ceil(total - 0.5)


def _raised(order: Sequence[Lesson], spare: Mapping[str, int]) -> set[Lesson]:
    left, raised = Counter(spare), set()
    for lesson in order:
        if all(left[name] > 0 for name in lesson.classes):
            left.subtract(lesson.classes)
            raised.add(lesson)
    return raised


def rounding_lines(rounded: Sequence[Rounded]) -> list[Line]:
    """What the grid takes, and a warning for each subject that it leaves out."""
    if not rounded:
        return []
    classes: dict[tuple[str, float, int], list[str]] = {}
    for lesson, asked in rounded:
        classes.setdefault((lesson.subject, round(asked, 2), lesson.periods), []).extend(lesson.classes)
    details = [
        Message("targets.rounded.lesson", classes=names, subject=subject, asked=asked, periods=periods)
        for (subject, asked, periods), names in classes.items()
    ]
    if len(details) > _MOST_NAMED:
        details[_MOST_NAMED:] = [Message("actions.and_more", count=len(details) - _MOST_NAMED)]
    if any(asked % 1 == 0.5 and lesson.kind is Kind.ORDINARY for lesson, asked in rounded):
        details.append(Message("targets.rounded.alternate"))
    said = Message("targets.rounded.all", button=Message("ribbon.balance.label"))
    lines = [Line(said, source=rounded[0].lesson.origin.cell("periods"), details=tuple(details))]
    for of_row in grouped((each.lesson.origin.row, each) for each in rounded if not each.lesson.blocks).values():
        (lesson, asked), names = of_row[0], [name for each in of_row for name in each.lesson.classes]
        advice = Message("targets.rounded.alternate")
        message = Message("targets.rounded.left_out", classes=names, subject=lesson.subject, asked=asked, advice=advice)
        lines.append(Line(message, Tone.WARNING, source=lesson.origin.cell("periods")))
    return lines
