"""Seeded tiny schools with little to spare, of which about half have a timetable."""

from dataclasses import replace

from nanzan_tt.rules import RULES
from nanzan_tt.school import WEEKDAYS, Cell, Entry, Kind, Room, RuleRow, Slot, Teacher
from nanzan_tt.school.entities import StandIn
from tests.tiny import PUPIL_RULES, lesson, school, subjects_of, two_part

COUNTED_RULES = [
    *("only_at", "not_at", "starts_at", "same_time", "same_time_in_grade", "never_together", "at_once"),
    *("at_once_in_grade", "teacher_max_daily", "teacher_max_days", "teacher_max_in_row", "teacher_at_most"),
    *("ends_day", "comes_before"),
]
OTHER_RULES = sorted(RULES.keys() - {*COUNTED_RULES, *PUPIL_RULES})


def tight_school(random):
    days, periods = random.choice([(1, 3), (1, 4), (2, 2), (2, 2), (2, 3)])
    week = [Slot(day, period + 1) for day in WEEKDAYS[:days] for period in range(periods)]

    def some_slots():
        return frozenset(random.sample(week, random.choice([0, 0, 1, 2])))

    lessons = []
    for name in ("A", "B", "C", "A+B", "B+C"):
        for subject in random.sample(
            ["j", "k"] if "+" in name else ["x", "y", "pq", "vw"], random.choice([0, 1, 1, 2])
        ):
            if "+" not in name or random.random() < 0.4:
                lessons.append(_lesson(random, name, subject if "+" not in name else subject + name[0] * 2))
    details = [Teacher(name, random.choice([None, None, None, 2]), some_slots()) for name in "TUV"]
    details += [Room("R", random.randint(1, 2), some_slots()), Room("S", 1, some_slots())]
    shape = {"days": days, "periods": periods, "details": details, "limit": random.choice([9, 9, 1])}
    shape |= {"double_starts": random.choice([None, frozenset({1, 3})]), "morning_periods": 2}
    tiny = school(*lessons or [lesson("A", "x")], **shape, lunch_ends_run=random.random() < 0.5)
    kinds = random.choices(COUNTED_RULES, k=random.randint(0, 2)) + random.choices(OTHER_RULES, k=random.randint(0, 1))
    stand_ins = (StandIn("T", some_slots(), "V"),) if random.random() < 0.15 else ()
    return replace(tiny, rules=tuple(_must(random, kind, tiny) for kind in kinds), stand_ins=stand_ins)


def _lesson(random, classes, subject):
    teachers = [random.choice(["", "T", "T", "U", "V", "T U"]) for _ in range(2)]
    rooms = [random.choice(["", "", "", "R", "S"]) for _ in range(2)]
    common = {"blocks": random.choice([(1,)] * 6 + [(1, 1), (1, 1), (2,), (2, 1)]), "tags": random.choice([(), ("g",)])}
    if len(subject) == 2:
        return two_part(
            classes, subject, Kind.HALVES if subject == "pq" else Kind.ALTERNATING, teachers, rooms, **common
        )
    if random.random() < 0.25:
        weight = random.choice([None, None, 2])
        return lesson(classes, subject, teachers=teachers[0], choice="R S", room_weight=weight, **common)
    return lesson(classes, subject, teachers=teachers[0], rooms=rooms[0], **common)


def _must(random, kind, tiny):
    rule = RULES[kind]
    by_week = "by_week" in rule.takes and random.random() < 0.2
    subjects = subjects_of(tiny, by_week)
    pools = {"classes": list(tiny.classes), "subjects": subjects, "teachers": list(tiny.teachers), "tags": ["g"]}
    fields = {
        key: tuple(random.sample(pool, min(len(pool), random.randint(1, 2))))
        for key, pool in pools.items()
        if key in rule.needs or (key in rule.takes and random.random() < 0.4)
    }
    if "partners" in rule.needs or kind == "comes_before":
        fields["partners"] = (random.choice([x for x in [*subjects, "none"] if x not in fields.get("subjects", ())]),)
    if "slots" in rule.needs or ("slots" in rule.takes and random.random() < 0.5):
        fields["slots"] = frozenset(random.sample(tiny.slots, 1 if kind == "not_at" else len(tiny.slots) - 1))
    if "per" in rule.takes:
        fields["per"] = random.choice(rule.ways_to_count())
    room = "R" if "room" in rule.takes else ""
    return RuleRow(kind, by_week=by_week, number=random.randint(1, 2), room=room, **fields)


def some_cells(random, tiny):
    """Typed at random, so they may break any rule."""
    held = random.sample(tiny.lessons, min(len(tiny.lessons), random.choice([0, 0, 1, 2])))
    return {Cell(x.classes[0], random.choice(tiny.slots)): Entry(x, random.randrange(len(x.labels))) for x in held}
