"""FET's time constraints as rows of the rules sheet."""

import pytest

from nanzan_tt.rules import RULES
from tests.fet.files import activity, constraint, min_days, of_activities, slots_in, starts_in, times
from tests.tiny import slots

THREE = [activity(number) for number in (1, 2, 3)]


def rules_of(tiny):
    return [(row.kind, row.number, row.weight) for row in tiny.school.rules]


def ids_of(lessons):
    return sorted(number for lesson in lessons for number in lesson.activity_ids)


def rule_of(tiny, kind):
    (row,) = (row for row in tiny.school.rules if row.kind == kind)
    return RULES[kind](tiny.school, row)


def groups_of(tiny, kind):
    return sorted(map(ids_of, rule_of(tiny, kind).groups()))


def test_min_days_over_a_whole_subject_is_its_daily_limit(load):
    tiny = load([*THREE, activity(4, students="B")], min_days([1, 2, 3]))
    assert (tiny.school.subjects["x"].daily_limit, rules_of(tiny)) == (1, [])


def test_min_days_over_one_class_names_the_class(load):
    tiny = load([*THREE, activity(4, students="B"), activity(5, students="B")], min_days([1, 2, 3]))
    (row,) = tiny.school.rules
    assert (row.kind, row.classes, row.subjects, row.tags) == ("days_between", ("A",), ("x",), ())
    assert tiny.school.subjects["x"].daily_limit == 4


def test_other_groups_share_one_row_of_tags(load):
    tiny = load([*THREE, activity(4, "y"), activity(5, "z")], min_days([1, 2], 2), min_days([4, 5], 2))
    assert groups_of(tiny, "days_between") == [[1, 2], [4, 5]]
    assert tiny.rows == [(1, 2), (3,), (4,), (5,)]


@pytest.mark.parametrize(("percentage", "weight"), [(95, 95), (99.9, 100), (0, 1)])
def test_a_soft_min_days_still_forbids_three_a_day_and_joins_two(load, percentage, weight):
    tiny = load(THREE, min_days([1, 2, 3], weight=percentage, consecutive="true"))
    assert rules_of(tiny) == [("days_between", 1, weight), ("adjacent_in_day", 0, None)]
    assert tiny.school.subjects["x"].daily_limit == 2


def test_consecutive_activities_of_different_people_do_not_overlap(load):
    tiny = load([activity(1), activity(2, "x", "B", "U")], min_days([1, 2], weight=95, consecutive="true"))
    assert groups_of(tiny, "never_together") == groups_of(tiny, "adjacent_in_day") == [[1, 2]]


def test_inactive_activities_drop_out_of_their_constraints(load):
    assert rules_of(load([activity(1), activity(2, Active="false")], min_days([1, 2], 2))) == []


def test_parallel_activities_keep_their_rows_in_step(load):
    others = [activity(number, "y", "B", "U") for number in (4, 5, 6)]
    pairs = [of_activities("ActivitiesSameStartingTime", ids) for ids in ([1, 6], [2, 4])]
    tiny = load([*THREE, *others], *pairs)
    assert tiny.rows == [(1, 2), (3,), (5,), (6, 4)]
    assert groups_of(tiny, "same_time") == [[1, 2, 4, 6]]


def test_parallel_doubles_and_singles_do_not_share_a_row(load):
    held = [activity(1), activity(2, duration=2), activity(3, "y", "B", "U"), activity(4, "y", "B", "U", 2)]
    tiny = load(held, *(of_activities("ActivitiesSameStartingTime", ids) for ids in ([1, 3], [2, 4])))
    assert groups_of(tiny, "same_time") == [[1, 3], [2, 4]]


def test_not_overlapping(load):
    tiny = load([*THREE, activity(4, "y", "B", "U")], of_activities("ActivitiesNotOverlapping", [1, 2, 4], weight=70))
    assert (rules_of(tiny), groups_of(tiny, "never_together")) == ([("never_together", 0, 70)], [[1, 2, 4]])


MIXED = [
    activity(1, Activity_Group_Id=1),
    activity(2, duration=2, Activity_Group_Id=1),
    activity(3, "y", ["Year 5"], "U", Activity_Tag="g"),
    activity(4, "x", "C", "U"),
]


@pytest.mark.parametrize(
    ("which", "fields", "ids"),
    [
        ("Activity", {"Activity_Id": 2}, [2]),
        ("Activities", {"Teacher_Name": "", "Duration": ""}, [1, 2, 3, 4]),
        ("Activities", {"Teacher_Name": "U"}, [3, 4]),
        ("Activities", {"Students_Name": "B"}, [3]),
        ("Activities", {"Students_Name": "Year 5", "Subject_Name": "x"}, [1, 2]),
        ("Activities", {"Activity_Tag_Name": "g"}, [3]),
        ("Activities", {"Duration": 2}, [2]),
        ("Subactivities", {"Component_Number": 1, "Subject_Name": "x"}, [1, 4]),
    ],
)
@pytest.mark.parametrize(
    ("name", "listed", "kind"), [("StartingTimes", starts_in, "starts_at"), ("TimeSlots", slots_in, "only_at")]
)
def test_preferred_times_reach_just_their_activities(load, which, fields, ids, name, listed, kind):
    rule = rule_of(load(MIXED, constraint(f"{which}Preferred{name}", listed("11 12 23"), **fields)), kind)
    assert (ids_of(rule.lessons), rule.row.slots) == (ids, slots("月1 月2 火3"))


def test_equal_sets_of_times_are_one_row_that_names_the_shorter_list(load):
    most = slots_in("11 12 13 14 21 22 23 24 31 32 33")
    tiny = load(THREE, *(constraint("ActivityPreferredTimeSlots", most, Activity_Id=number) for number in (1, 2, 3)))
    assert (tiny.rows, rule_of(tiny, "not_at").row.slots) == ([(1, 2, 3)], slots("水4"))


def test_a_starting_time_without_a_day_means_every_day(load):
    tiny = load(THREE, constraint("ActivityPreferredStartingTime", Activity_Id=1, Preferred_Hour="h2"))
    assert rule_of(tiny, "starts_at").row.slots == slots("月2 火2 水2")


@pytest.mark.parametrize(
    "ending",
    [constraint("ActivityEndsStudentsDay", Activity_Id=3), constraint("ActivitiesEndStudentsDay", Subject_Name="y")],
)
def test_ending_the_day(load, ending):
    assert ids_of(rule_of(load(MIXED, ending), "ends_day").lessons) == [3]


def test_occupying_none_of_some_times(load):
    chosen = times("11", "Selected_Time_Slot", "Selected_")
    none = of_activities("ActivitiesOccupyMaxTimeSlotsFromSelection", [1], chosen, Max_Number_of_Occupied_Time_Slots=0)
    assert rule_of(load(THREE, none), "not_at").row.slots == slots("月1")


def test_daily_hours_of_a_tag(load):
    held = [activity(number, subject, Activity_Tag="g") for number, subject in enumerate("xyz")]
    tiny = load(held, constraint("StudentsActivityTagMaxHoursDaily", Activity_Tag="g", Maximum_Hours_Daily=2))
    assert (rules_of(tiny), tiny.school.rules[0].tags) == ([("meetings_a_day", 2, None)], ("g",))


@pytest.mark.parametrize(
    ("name", "field", "kind"),
    [
        ("MaxDaysPerWeek", "Max_Days_Per_Week", "teacher_max_days"),
        ("MaxGapsPerWeek", "Max_Gaps", "teacher_max_gaps"),
        ("MaxGapsPerDay", "Max_Gaps", "teacher_max_daily_gaps"),
        ("MinHoursDaily", "Minimum_Hours_Daily", "teacher_min_daily"),
        ("MaxHoursDaily", "Maximum_Hours_Daily", "teacher_max_daily"),
        ("MaxHoursContinuously", "Maximum_Hours_Continuously", "teacher_max_in_row"),
    ],
)
def test_rules_for_one_teacher_and_for_all(load, name, field, kind):
    one = constraint(f"Teacher{name}", weight=90, Teacher_Name="U", **{field: 2})
    tiny = load(THREE, one, constraint(f"Teachers{name}", weight=80, **{field: 3}))
    assert rules_of(tiny) == [(kind, 2, 90), (kind, 3, 80)]
    assert [row.teachers for row in tiny.school.rules] == [("U",), ()]


def test_a_must_on_daily_hours_goes_to_the_teachers_sheet(load):
    one = constraint("TeacherMaxHoursDaily", Teacher_Name="U", Maximum_Hours_Daily=2)
    school = load(THREE, one, constraint("TeachersMaxHoursDaily", Maximum_Hours_Daily=3)).school
    assert ([teacher.daily_limit for teacher in school.teachers.values()], school.rules) == ([3, 2, 3], ())


@pytest.mark.parametrize(
    ("name", "field", "number", "kind"),
    [
        ("MaxGapsPerWeek", "Max_Gaps", 1, "class_max_gaps"),
        ("MaxGapsPerDay", "Max_Gaps", 0, "class_max_gaps"),
        ("MinHoursDaily", "Minimum_Hours_Daily", 1, "class_min_daily"),
        ("MaxHoursDaily", "Maximum_Hours_Daily", 3, "class_max_daily"),
        ("EarlyMaxBeginningsAtSecondHour", "Max_Beginnings_At_Second_Hour", 0, "class_early_start"),
    ],
)
@pytest.mark.parametrize(
    ("who", "fields", "classes"), [("StudentsSet", {"Students": "Year 5"}, "AB"), ("Students", {}, "ABC")]
)
def test_rules_for_one_set_of_students_and_for_all(load, name, field, number, kind, who, fields, classes):
    tiny = load(THREE, constraint(who + name, **fields, **{field: number}))
    assert (rules_of(tiny), rule_of(tiny, kind).classes) == ([(kind, number, None)], list(classes))
