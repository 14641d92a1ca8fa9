from hypothesis import assume, given, settings
from hypothesis import strategies as st

from nanzan_tt.checker import check
from nanzan_tt.school import Cell, Slot
from nanzan_tt.solver import Effort, solve
from nanzan_tt.solver.board import Board
from nanzan_tt.solver.suggest import suggest
from tests.example import with_away
from tests.strategies import schools, subsets
from tests.tiny import grid, halves, lesson, rule, school, slots

FIRST = Cell("A", Slot("月", 1))


def grids(tiny, cell=FIRST, own=(), **columns):
    return [x.grid for x in suggest(Board(tiny, grid(tiny, **columns), frozenset(own)), cell, Effort())]


def test_moves_and_swaps_come_best_first():
    rules = [rule("not_at", "月2", weight=5, subjects="x"), rule("not_at", "月3", weight=1, subjects="x")]
    tiny = school(lesson("A", "x"), lesson("A", "y"), days=1, rules=rules)
    assert grids(tiny, A="x y") == [grid(tiny, A=text) for text in (". y . x", ". y x", "y x")]


def test_a_chain_runs_through_another_class_but_not_through_a_lock():
    tiny = school(
        lesson("A", "x", 1, "T"), lesson("A", "y"), lesson("B", "x", 1, "T"), lesson("B", "y"), days=1, periods=2
    )
    assert grids(tiny, A="x y", B="y x") == [grid(tiny, A="y x", B="x y")]
    assert grids(tiny, own=[Cell("B", FIRST.slot)], A="x y", B="y x") == []


def test_a_double_moves_whole():
    tiny = school(lesson("A", "x", (2,)), lesson("A", "y", 2), days=1)
    assert grids(tiny, Cell("A", Slot("月", 2)), A="x x y y") == [grid(tiny, A="y y x x")]


def test_a_lesson_turns_round_to_fit_beside_another():
    tiny = school(halves("A", "xy", "T", "U"), halves("B", "xy", "T", "U"), days=1, periods=2)
    assert grids(tiny, A="xy", B=". xy") == [grid(tiny, A=". yx", B=". xy")]


def test_no_move_takes_the_slot_that_a_later_stage_needs():
    tiny = with_away(school(lesson("A", "x"), lesson("A", "z", 1, "U"), days=1, periods=3), "U", slots("月1 月3"))
    assert grids(tiny, A="x") == [grid(tiny, A=". . x")]


def test_an_empty_cell_gets_the_lessons_that_could_come_to_it():
    tiny = school(lesson("A", "x"), lesson("A", "y", 2), days=1)
    assert grids(tiny, A=". x") == [grid(tiny, A="y x"), grid(tiny, A="x")]


def test_a_move_that_strands_the_last_lesson_is_not_offered_beside_one_that_places_it():
    tiny = with_away(school(lesson("A", "x"), lesson("A", "z", 1, "U"), days=1, periods=2), "U", slots("月2"))
    assert grids(tiny, A=". x") == [grid(tiny, A="z x")]


def test_a_clash_is_mended_by_moving_the_selected_cell():
    tiny = school(lesson("A", "x", 1, "T"), lesson("B", "x", 1, "T"), days=1, periods=2)
    assert grids(tiny, own=[FIRST], A="x", B="x") == [grid(tiny, A=". x", B="x")]


@settings(max_examples=40)
@given(data=st.data())
def test_every_suggestion_is_legal_completable_and_keeps_the_locks(data):
    tiny = data.draw(schools(days=2))
    whole = solve(tiny).timetable
    assume(whole)
    shown = data.draw(subsets(tiny.lessons, 1))
    cells = {cell: entry for cell, entry in whole.items() if entry.lesson in shown}
    selected = data.draw(st.sampled_from(list(cells)))
    own = frozenset(
        cell for cell in data.draw(subsets(cells, 0, 2)) if cells[cell].lesson is not cells[selected].lesson
    )
    for found in suggest(Board(tiny, cells, own), selected, Effort()):
        assert check(tiny, found.grid).unplaced == check(tiny, cells).unplaced
        assert own.isdisjoint(found.changed)
        assert solve(tiny, found.grid).penalty == found.penalty
        assert solve(tiny, found.grid).status.found
