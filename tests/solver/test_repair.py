import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from nanzan_tt.checker import check
from nanzan_tt.encoding import Model
from nanzan_tt.school import Cell, Slot
from nanzan_tt.solver import Effort, Status
from nanzan_tt.solver import repair as repairing
from nanzan_tt.solver.board import Board
from nanzan_tt.solver.closest import changed_cells
from nanzan_tt.solver.engine import Answer, Loaded
from nanzan_tt.solver.partial import best_partial
from nanzan_tt.solver.problem import build, musts_only
from nanzan_tt.solver.repair import repair
from nanzan_tt.solver.repair.branching import Branching
from nanzan_tt.solver.repair.changes import Changes, Damage
from nanzan_tt.solver.repair.cliques import Cliques
from nanzan_tt.solver.repair.descent import Descent
from nanzan_tt.solver.repair.relaxation import Relaxation
from tests.example import example, example_week, with_away
from tests.rules import oracle
from tests.strategies import all_timetables, enumerable_schools, subsets
from tests.tiny import grid, lesson, rule, school, slots

TINY = enumerable_schools()


def skip_to(method, monkeypatch):
    """A tiny school is settled by the first search, so the others are reached by making those before them fail."""
    if method != "at once":
        monkeypatch.setattr(repairing, "race", lambda attempts, *_: [Answer(Status.UNKNOWN)] * len(attempts))
        monkeypatch.setattr(repairing, "_WITHIN_REACH", 10**9)
    if method in ("in steps", "clinging"):
        monkeypatch.setattr(Descent, "seek", lambda *_, **__: Status.UNKNOWN)
    if method == "clinging":
        monkeypatch.setattr(repairing, "grow", lambda *_: None)


@pytest.mark.slow
@pytest.mark.parametrize("method", ["at once", "with the LP", "in steps", "clinging"])
@settings(max_examples=40)
@given(data=st.data())
def test_repair_matches_exhaustive_search(method, data):
    tiny = data.draw(TINY)
    everything = all_timetables(tiny)
    assume(everything)
    base = data.draw(st.sampled_from(everything))
    own = frozenset(data.draw(subsets(base, 0, 2)))

    def cost(timetable):
        changed = {cell for cell in base | timetable if base.get(cell) != timetable.get(cell)}
        spread = len({cell.class_name for cell in changed}) + len({cell.slot.day for cell in changed})
        return len(own & changed), len(changed), oracle.penalty(tiny, timetable), spread

    costs = [cost(timetable) for timetable in everything if oracle.penalty(tiny, timetable) is not None]
    with pytest.MonkeyPatch.context() as monkeypatch:
        skip_to(method, monkeypatch)
        found = repair(Board(tiny, base, own), Effort())
    assert found.week.status is (Status.BEST if costs else Status.IMPOSSIBLE)
    if costs:
        assert cost(found.grid) == min(costs)
        assert len(found.giving_way) == min(costs)[0] and found.fewest_give_way


def branching_for(school, week):
    x = build(musts_only(school), {})
    changes = Changes(x, Damage(Board(school, week), [], set(school.lessons), {}), week)
    x.model.tighten()
    relaxation = Relaxation(Loaded(x.model), changes.cost, 1, lambda: None)
    sizes = changes.sizes()
    return Branching(
        relaxation, Cliques(x.model, sizes), sizes, relaxation.start(literal for literal, _ in changes.start)
    )


@pytest.mark.slow
@settings(max_examples=60)
@given(data=st.data())
def test_the_scout_never_rules_out_the_least_repair(data):
    tiny = data.draw(TINY)
    everything = all_timetables(tiny)
    valid = [timetable for timetable in everything if oracle.penalty(tiny, timetable) is not None]
    assume(valid)
    base = data.draw(st.sampled_from(everything))
    least = min(len(changed_cells(tiny, base, timetable)) for timetable in valid)
    branching = branching_for(tiny, base)
    branching.close_from(least + 1)
    branching.dive(6, lambda: None)
    assert branching.bound <= least


def ring(teachers):
    """Each lesson shares a teacher with the next, and all are in the first period. Halves would fit the first two."""
    pairs = zip(teachers, teachers[1:] + teachers[0], strict=True)
    tiny = school(*(lesson(x.lower(), "x", 1, f"{x} {y}") for x, y in pairs), days=1, periods=3)
    return branching_for(tiny, grid(tiny, **dict.fromkeys(teachers.lower(), "x")))


def test_three_lessons_that_exclude_one_another_are_counted_without_branching():
    branching = ring("TUV")
    branching.dive(0, lambda: None)
    assert branching.bound == 4


def test_branching_proves_more_than_the_lp_alone():
    branching = ring("TUVWX")
    branching.dive(0, lambda: None)
    assert branching.bound == 5
    branching.dive(6, lambda: None)
    assert branching.bound == 6


def test_options_that_are_taken_together_count_as_one_in_a_clique():
    model = Model()
    first, twin, second, third = options = [model.new_variable() for _ in range(4)]
    model.bound([(first, 1), (twin, -1)], 0, 0)
    for pair in ((first, second), (twin, third), (second, third)):
        model.count(pair, 0, 1)
    cliques, halves = Cliques(model, options), dict.fromkeys(options, 0.5)
    assert list(cliques.overfull(halves)) == [(first, second, third)]
    assert not list(cliques.overfull(halves))


@pytest.mark.parametrize("seed", range(5))
def test_among_equals_the_repair_stays_within_one_day(seed):
    tiny = school(lesson("A", "x", 1, "T"), *(lesson("A", name) for name in "abcdefg"), days=4, periods=2)
    away, week = with_away(tiny, "T", slots("火1")), grid(tiny, A="a b | x c | d e | f g")
    assert repair(Board(away, week), Effort(seed)).grid == grid(tiny, A="a b | c x | d e | f g")


def test_no_number_of_locked_cells_is_called_least_without_a_proof(monkeypatch):
    skip_to("in steps", monkeypatch)
    monkeypatch.setattr(Descent, "lower_cost", lambda _: None)
    tiny = school(lesson("A", "x", 1, "T"), lesson("B", "x", 1, "T"), days=1, periods=2)
    week = grid(tiny, A="x", B="x")
    found = repair(Board(tiny, week, frozenset(week)), Effort())
    assert (found.week.status, len(found.giving_way), found.fewest_give_way) == (Status.FOUND, 1, False)


def test_repair_moves_many_cells_before_one_of_the_teachers():
    # Moving B's lesson would change two cells. Moving A's needs y to make way, and then C's lesson.
    held = [lesson("A", "x", 1, "T"), lesson("A", "y", 1, "U"), lesson("B", "x", 1, "T"), lesson("C", "y", 1, "U")]
    tiny = school(*held, days=1, periods=2)
    found = repair(Board(tiny, grid(tiny, A="x y", B="x", C="y"), frozenset(grid(tiny, B="x"))), Effort())
    assert (found.grid, found.giving_way) == (grid(tiny, A="y x", B="x", C=". y"), [])


def test_as_few_of_the_teachers_cells_give_way_as_can():
    # The clash of y must cost the teacher a lesson. That of x need not, though its mend is then longer.
    held = [lesson("A+B", "x", 1, "T"), lesson("C", "x", 1, "T"), lesson("D", "y", 1, "U"), lesson("E", "y", 1, "U")]
    tiny = school(*held, days=1, periods=2)
    own = grid(tiny, C="x", D="y", E="y")
    found = repair(Board(tiny, own | grid(tiny, A="x", B="x"), frozenset(own)), Effort())
    assert [cell.class_name for cell in found.giving_way] in (["D"], ["E"])


def test_between_stages_repair_keeps_the_rest_possible_and_does_not_write_it():
    tiny = with_away(school(lesson("A", "x", stage=1), lesson("A", "z", 1, "U"), days=1, periods=2), "U", slots("月2"))
    assert repair(Board(tiny, grid(tiny, A="x")), Effort()).grid == grid(tiny, A=". x")


def test_repair_places_added_hours_in_the_cells_that_are_stale():
    tiny = school(lesson("A", "x", 3))
    board = Board(tiny, grid(tiny, A="x x"), stale={Cell("A", Slot("火", 3)): "gone"})
    assert repair(board, Effort()).grid == grid(tiny, A="x x | . . x")


@pytest.mark.slow
def test_one_absence_in_the_example_moves_few_cells():
    week = example_week()
    cell = next(cell for cell, entry in week.items() if "音楽A" in entry.lesson.teachers)
    found = repair(Board(with_away(example(), "音楽A", [cell.slot]), week), Effort(time_limit=300))
    assert found.week.status is Status.BEST
    assert cell in changed_cells(example(), week, found.grid)
    assert len(changed_cells(example(), week, found.grid)) <= 16


def test_the_partial_timetable_leaves_out_the_fewest_periods():
    # T has four slots for five periods. Leaving out the joint lesson would empty two cells.
    tiny = school(lesson("A+B", "x", 1, "T"), lesson("A", "y", 2, "T"), lesson("B", "y", 2, "T"), days=1)
    solution = best_partial(tiny, {}, Effort())
    assert (solution.status, len(solution.timetable)) == (Status.BEST, 5)


def test_a_rule_waits_for_the_lesson_that_is_left_out():
    tiny = with_away(
        school(lesson("A", "x", 2, "T"), limit=1, rules=[rule("every_day")]), "T", slots("火1 火2 火3 火4")
    )
    assert len(best_partial(tiny, {}, Effort()).timetable) == 1


@pytest.mark.slow
def test_without_the_art_teacher_on_tuesday_one_double_is_left():
    away = with_away(example(), "図工A", example().slots_by_day["火"])
    unplaced = check(away, best_partial(away, {}, Effort(time_limit=300)).timetable).unplaced
    assert sum(sum(periods.values()) for periods in unplaced.values()) == 2
