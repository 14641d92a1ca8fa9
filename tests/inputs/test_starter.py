from collections import Counter

import pytest

from nanzan_tt.inputs.reader import read_school
from nanzan_tt.inputs.records import to_sheets
from nanzan_tt.inputs.standard import GRADES_OF_LEVEL, yearly_hours
from nanzan_tt.inputs.starter import propose
from nanzan_tt.school import InputError
from nanzan_tt.solver import Status, solve
from tests.inputs.sheets import located


def proposed(level, grades, classes, periods, language="ja"):
    return read_school(to_sheets(propose(level, grades, classes, periods, language), language))


@pytest.mark.parametrize(("level", "totals"), [("primary", [25, 26, 28, 29, 29, 29]), ("junior_high", [29, 29, 29])])
def test_the_hours_follow_the_standard(level, totals):
    school = proposed(level, GRADES_OF_LEVEL[level], 1, 6)
    assert [len(each.slots) for each in school.classes.values()] == totals
    for name, each in school.classes.items():
        weekly = Counter()
        for lesson in school.lessons_of_class[name]:
            for part in lesson.parts:
                weekly[school.subjects[part.subject].counts_toward] += lesson.periods / len(lesson.parts)
        standard = {subject: hours / 35 for subject, hours in yearly_hours(level, each.grade).items()}
        assert weekly == pytest.approx(standard, abs=0.3)


@pytest.mark.parametrize(
    "answers",
    [
        ("primary", 1, 1, 5),
        ("primary", 6, 1, 6, "en"),
        ("primary", 6, 3, 6),
        ("primary", 4, 5, 7),
        ("junior_high", 1, 1, 6),
        ("junior_high", 3, 2, 12),
        ("junior_high", 3, 4, 6, "en"),
        ("junior_high", 3, 7, 7),
    ],
)
def test_it_solves_with_every_wish_met_and_no_period_empty(answers):
    school = proposed(*answers)
    solution = solve(school)
    assert (solution.status, solution.penalty) == (Status.BEST, 0)
    assert len(school.classes) == answers[1] * answers[2]
    assert school.periods <= answers[3]
    assert len(solution.timetable) == sum(len(each.slots) for each in school.classes.values())


def test_each_junior_high_class_has_a_homeroom_teacher_of_its_own():
    school = proposed("junior_high", 3, 6, 6)
    assert len({each.homeroom for each in school.classes.values()}) == 18
    assert max(sum(lesson.periods for lesson in lessons) for lessons in school.lessons_of_teacher.values()) <= 20


@pytest.mark.parametrize(
    ("answers", "key"),
    [
        (("primary", 6, 2, 5), "too_few_periods"),
        (("junior_high", 4, 2, 6), "bad_grades"),
        (("primary", 6, 0, 6), "bad_classes"),
        (("primary", 6, 2, 21), "bad_periods"),
    ],
)
def test_answers_that_cannot_work(answers, key):
    with pytest.raises(InputError) as caught:
        propose(*answers, "ja")
    assert located(caught.value) == [f"starter.{key}"]
