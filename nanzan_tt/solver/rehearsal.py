"""Choosing the standard timetable with swimming in mind.

Both swimming weeks are added to the standard timetable's model. A class is undisturbed if the only lessons that move
are those in the pool's periods, into the places of the replaced subject: at most four changed cells.
"""

from collections.abc import Sequence

from nanzan_tt.encoding import Literal, Terms, Variables, ones
from nanzan_tt.school import WEEKS, Lesson, SwimGroup
from nanzan_tt.school.weeks import CannotSwimError, Week, is_swim, swimming_week
from nanzan_tt.solver.outings import shares
from nanzan_tt.solver.problem import musts_only, with_rules


def rehearse_swimming(x: Variables) -> Terms | None:
    """Add the swimming weeks to the model, and return the number of classes that they disturb."""
    share = next(shares(x.school))
    disturbed = {name: x.model.new_variable() for group in x.school.swimming for name in group.classes}
    try:
        for week in WEEKS:
            if groups := [outing.group for outing in share if outing.week == week]:
                _add_week(x, groups, disturbed)
    except CannotSwimError:
        return None
    return ones(disturbed.values())


def _add_week(x: Variables, groups: Sequence[SwimGroup], disturbed: dict[str, Literal]) -> None:
    # Alternating lessons stay whole here, which asks a little more than one week alone would.
    school = swimming_week(Week(musts_only(x.school), {}), groups).school
    swimmers = {name for group in groups for name in group.classes}
    shared = {lesson for lesson in x.school.lessons if swimmers.isdisjoint(lesson.classes)}
    y = with_rules(Variables(school, {}, beside=x, shared=shared))
    for lesson in x.school.lessons:
        if lesson in y.options and lesson not in shared:
            swims = [other for other in school.lessons if is_swim(other) and set(other.classes) & set(lesson.classes)]
            _keep_in_place(x, y, lesson, swims, disturbed[next(name for name in lesson.classes if name in swimmers)])


def _keep_in_place(x: Variables, y: Variables, lesson: Lesson, swims: list[Lesson], disturbed: Literal) -> None:
    stays = {(option.entry, option.slots): option.literal for option in y.options[lesson]}
    for option in x.options[lesson]:
        x.model.clause([~option.literal, stays[option.entry, option.slots], disturbed, *y.during(swims, *option.slots)])
    # Wherever it goes, each week keeps its parts.
    reversed_before, reversed_after = (
        [(option.literal, sign * len(option.slots)) for option in week.options[lesson] if option.entry.order]
        for week, sign in ((x, 1), (y, -1))
    )
    x.model.bound(reversed_before + reversed_after, 0, 0)
