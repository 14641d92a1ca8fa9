"""A count never refutes what can be done, and gives the numbers that a teacher would."""

from collections import Counter
from itertools import combinations
from random import Random

import pytest

from nanzan_tt.checker import check
from nanzan_tt.messages import LANGUAGES
from nanzan_tt.school import Room, Teacher
from nanzan_tt.solver import Effort, Status
from nanzan_tt.solver.causes import Puzzle
from nanzan_tt.solver.counting import Count, plainest_shortage
from nanzan_tt.solver.counting.matching import bits, crowd, heavy_cliques
from nanzan_tt.solver.counting.openings import union
from nanzan_tt.solver.partial import best_partial
from nanzan_tt.solver.problem import build
from nanzan_tt.solver.questions import status_of
from nanzan_tt.solver.search import decide, least
from tests.solver.tight_schools import some_cells, tight_school
from tests.tiny import alternating, grid, lesson, rule, school, slots

SCHOOLS = 400


def subsets(items):
    return (chosen for size in range(1, len(items) + 1) for chosen in combinations(items, size))


def test_a_crowd_is_found_exactly_when_halls_condition_fails():
    random = Random(1)
    for _ in range(500):
        needs, masks = [random.randint(1, 2) for _ in range(5)], [random.getrandbits(9) for _ in range(5)]
        crowds = [x for x in subsets(range(5)) if sum(needs[i] for i in x) > union(masks[i] for i in x).bit_count()]
        found = tuple(crowd(needs, masks))
        assert found in crowds if crowds else not found


def test_every_heavy_maximal_clique_is_found():
    random = Random(2)
    for _ in range(50):
        edges = {pair for pair in combinations(range(7), 2) if random.random() < 0.6}
        near = [sum(1 << y for y in range(7) if {(x, y), (y, x)} & edges) for x in range(7)]
        weights, enough = [random.randint(1, 3) for _ in near], [random.randint(4, 9) for _ in near]
        cliques = [set(x) for x in subsets(range(7)) if edges.issuperset(combinations(x, 2))]
        maximal = (x for x in cliques if not any(x < other for other in cliques))
        wanted = [sorted(x) for x in maximal if sum(weights[i] for i in x) >= min(enough[i] for i in x)]
        assert sorted(list(bits(x)) for x in heavy_cliques(127, near, weights, enough, 999)) == sorted(wanted)


@pytest.mark.slow
def test_counts_and_bounds_agree_with_a_search_that_has_neither():
    seen = Counter()
    for seed in range(SCHOOLS):
        tiny = tight_school(random := Random(seed))
        fixed, left_out = some_cells(random, tiny), frozenset(x for x in tiny.lessons if random.random() < 0.15)
        is_possible = decide(build(tiny, fixed, left_out=left_out).model, Effort()).status.found
        assert status_of(Puzzle(tiny, fixed, left_out), Effort()).found == is_possible, seed
        if found := plainest_shortage(tiny, fixed, left_out):
            assert not is_possible, seed
            assert Count(tiny, fixed, left_out).shortage, seed
            assert all(x.render(language) for x in (found.message, *found.notes) for language in LANGUAGES)
            if "need" in (numbers := found.message.fields) and "limit" not in numbers:
                assert numbers["need"] > numbers["have"], seed
        seen[found.message.key if found else is_possible] += 1
    assert seen[True] > SCHOOLS / 5
    assert len(seen) > 9, seen


@pytest.mark.slow
def test_partial_is_proved_best_only_when_it_is():
    for seed in range(SCHOOLS // 5):
        tiny = tight_school(Random(seed))
        x = build(tiny, {}, optional=tiny.lessons)
        placed = [(o.literal, -len(o.slots) * len(held.classes)) for held in tiny.lessons for o in x.options[held]]
        best, found = least(x.model, placed, Effort(), 10), best_partial(tiny, {}, Effort(time_limit=600))
        assert found.status is best.status, seed
        if found.status is Status.BEST:
            assert len(found.timetable) == -best.value(placed), seed
            assert not check(tiny, found.timetable).broken


def each(classes, *arguments, **more):
    return [lesson(name, *arguments, **more) for name in classes]


AWAY = Teacher("T", None, slots("火1 火2 火3 火4"))
COUNTS = {
    "some of a teacher's lessons": (
        school(
            *each("AB", "x", 2, "T"), lesson("C", "y", 1, "T"), rules=[rule("only_at", "月1 月2 火1", subjects="x")]
        ),
        "T has 4 periods a week (x of A, B), but can teach in only 3. The open slots are Mon1-2, Tue1.",
    ),
    "three lessons that share a teacher two by two": (
        school(lesson("A", "x", 3, "T U"), lesson("B", "x", 3, "U V"), lesson("C", "x", 3, "V T")),
        "T has 6 periods a week, but can teach in only 5. Of the 8 open slots, 3 go to x of B",
    ),
    "lessons at the same time take each other's teachers": (
        school(
            *(lesson("A", "x", 2, "T"), lesson("B", "x", 2, "U"), lesson("C", "y", 4, "T")),
            lesson("C", "z", 3, "U"),
            rules=[rule("same_time", subjects="x")],
        ),
        "C has 7 periods a week, but they can go in only 6 slots. Of the 8 open slots, 2 go to x",
    ),
    "lessons at the same time take each other's days off": (
        school(
            *(lesson("A", "x", 2, "T"), lesson("B", "x", 2, "U"), lesson("C", "y", 3, "U")),
            rules=[rule("same_time", subjects="x"), rule("only_at", "月1 月2 月3 月4", subjects="y")],
            details=[AWAY],
        ),
        "U has 5 periods a week, but can teach in only 4.",
    ),
    "more at the same time than the rooms hold": (
        school(*each("ABC", "x", choice="R S"), rules=[rule("same_time")]),
        "x of A, B, C are taught at the same time. R/S would have 3 at once, but can have only 2.",
    ),
    "two at once": (
        school(*each("ABC", "x", 3), days=1, rules=[rule("at_once", number=2)]),
        "The rule “Most at once” (2 at a time) covers 9 periods a week (x of A, B, C), but leaves room for only 8.",
    ),
    "joint lessons that cannot share a room": (
        school(lesson("A+B", "x", 3, rooms="R"), lesson("C+D", "x", 2, rooms="R"), days=1, details=[Room("R", 3)]),
        "has 3 periods a week, but they can go in only 2 slots. Of the 4 open slots, 2 go to x of C, D",
    ),
    "a lesson whose time is certain": (
        school(
            *(lesson("A+B", "y"), *each("AB", "x", 2, rooms="R")), days=1, rules=[rule("only_at", "月1", subjects="y")]
        ),
        "R is needed for 4 periods a week, but has room for only 3.",
    ),
    "lessons that end the days of full classes": (
        school(*each("ABC", "x", 1, "T"), *each("ABC", "y", 7), rules=[rule("ends_day", subjects="x")]),
        "T has 3 periods a week, but can teach in only 2. The open slots are Mon4, Tue4.",
    ),
    "lessons that wait for another's days": (
        school(
            *each("AB", "x", 2),
            *each("AB", "y", (2,), "T"),
            limit=1,
            rules=[rule("comes_before", subjects="x", partners="y")],
        ),
        "T has 4 periods a week, but can teach in only 2. The open slots are Tue3-4.",
    ),
    "days and runs": (
        school(
            lesson("A", "x", 4, "T"), rules=[rule("teacher_max_days", number=1), rule("teacher_max_in_row", number=2)]
        ),
        "T has 4 periods a week, but can teach in only 3. That is with at most 2 in a row. That is on at most 1 days.",
    ),
    "a day with too few subjects": (
        school(
            *(lesson("A", "x", 1, "T"), lesson("A", "y", 1, "T"), lesson("A", "z", 2)),
            **{"periods": 2, "limit": 1, "details": [AWAY]},
        ),
        "A has 4 periods a week, but they can go in only 3 slots. The subjects' daily limits allow only 1 on Tue.",
    ),
}


def sentence(found):
    return " ".join(x.render("en") for x in (found.message, *found.notes))


@pytest.mark.parametrize(("tiny", "words"), COUNTS.values(), ids=list(COUNTS))
def test_the_sentence(tiny, words):
    assert words in sentence(plainest_shortage(tiny, {}))


def test_cells_that_stay_are_counted_and_said_to_be():
    tiny = school(*each("AB", "x", 2, "T"), *each("AB", "y"), days=1)
    assert plainest_shortage(tiny, {}) is None
    assert "only 3. The open slots are Mon2-4. This count leaves" in sentence(
        plainest_shortage(tiny, grid(tiny, A="y", B="y"))
    )


def test_the_search_is_told_of_lessons_that_leave_no_slot_empty():
    triangle = [lesson("A", "x", 3, "T U"), lesson("B", "x", 3, "U V"), lesson("C", "x", 2, "V T")]
    count = Count(school(*triangle, alternating("D", "vw", "W", "X")), {})
    assert count.shortage is None
    assert count.packed == [(dict.fromkeys(triangle, 1), [0b11111111])]
