from hypothesis import given, settings
from hypothesis import strategies as st

from nanzan_tt.checker import check, schedule_of
from tests.strategies import all_timetables, enumerable_schools
from tests.tiny import grid, lesson, rule, school


@settings(max_examples=40)
@given(data=st.data())
def test_cells_are_read_alike_with_and_without_a_check(data):
    tiny = data.draw(enumerable_schools())
    for timetable in all_timetables(tiny)[:10]:
        assert schedule_of(tiny, timetable).occurrences == check(tiny, timetable).schedule.occurrences


def test_a_rule_decides_where_the_double_is_among_three_periods():
    lengths = []
    for starts in ("月1 月2", "月1 月3"):
        rules = [rule("starts_at", starts)]
        tiny = school(lesson("A", "x", (2, 1)), days=1, periods=3, rules=rules, double_starts=frozenset({1, 2}))
        (read,) = schedule_of(tiny, grid(tiny, A="x x x")).occurrences.values()
        lengths.append([len(each.slots) for each in sorted(read, key=lambda each: each.start.period)])
    assert lengths == [[1, 2], [2, 1]]
