"""The most that can be placed when not everything can."""

from nanzan_tt.encoding import TRUE, Terms
from nanzan_tt.school import School, Timetable
from nanzan_tt.solver.effort import Effort
from nanzan_tt.solver.problem import build, passed, timetable_of
from nanzan_tt.solver.search import Search
from nanzan_tt.solver.whole_week import Solution


def best_partial(school: School, fixed: Timetable, effort: Effort) -> Solution:
    """The status is BEST if no timetable that keeps the fixed cells leaves fewer periods unplaced."""
    x = build(school, fixed, optional=set(school.lessons))
    unplaced: Terms = []
    for lesson in school.lessons:
        # One term a lesson lets the search blame a lesson, where thousands of options would each look innocent.
        lacking = x.model.new_variable(lesson.periods)
        x.model.bound([*x.placed_periods(lesson), (lacking, 1), (TRUE, -lesson.periods)], 0, 0)
        unplaced.append((lacking, len(lesson.classes)))
    search = Search(x.model, unplaced, effort)
    if not search.find().found:
        return Solution(search.status)
    status = search.improve(effort.improve_until)
    search = search.then(x.penalty)
    search.improve(effort.settle_at)
    timetable = timetable_of(x, search.answer)
    return Solution(status, timetable, passed(school, timetable, whole=False).penalty)
