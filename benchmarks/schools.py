"""The schools that are measured, as CSV tables. The generated ones are seeded."""

from collections.abc import Callable
from itertools import cycle
from math import ceil
from random import Random
from typing import Any

from tests.schools.tables import DATA, lesson, read_tables, rule

Tables = dict[str, list[dict[str, Any]]]

DAYS = "月火水木金"
SLOTS = [f"{day}{period}" for day in DAYS for period in range(1, 7)]
_GRADES = range(1, 7)


def example(name: str = "nanzan") -> Tables:
    tables: Tables = read_tables(DATA / name)
    return tables


def with_more_absences(seed: int) -> Tables:
    """Ten teachers of the example each get one more ×.

    Never at the fixed club period, nor for 図工A, whose doubles fill two whole days: either leaves no timetable.
    """
    random, tables = Random(seed), example()
    for teacher in random.sample([row for row in tables["teachers"] if row["教員"] != "図工A"], 10):
        teacher[random.choice([slot for slot in SLOTS if slot != "金6" and not teacher[slot]])] = "×"
    return tables


def with_other_days_off(seed: int) -> Tables:
    """Four teachers of the example have their day off on another day."""
    random, tables = Random(seed), example()
    for teacher in tables["teachers"]:
        if teacher["教員"] in ("音楽B", "英語A", "英語B", "理科助手"):
            day_off = random.choice([day for day in DAYS if not teacher[f"{day}1"]])
            teacher |= {slot: "×" if slot[0] == day_off else "" for slot in SLOTS}
    return tables


def with_other_staffing(seed: int) -> Tables:
    """In grades 5 and 6 of the example, homeroom teachers take their own class for PE and one more subject."""
    tables, subjects = example(), ("体育", Random(seed).choice(["国語", "算数"]))
    for row in tables["lessons"]:
        if row["クラス"] in ("5年", "6年") and row["科目"] in subjects:
            row["教員"] = "担任"
    return tables


VARIANTS: dict[str, Callable[[int], Tables]] = {
    "the example": lambda _: example(),
    "ten more ×": with_more_absences,
    "other days off": with_other_days_off,
    "other staffing": with_other_staffing,
}


def copies(count: int) -> Tables:
    """The example without swimming, `count` times over. The copies share nothing but the names of subjects."""
    one = example()
    tables: Tables = {"subjects": one["subjects"]}
    for name in ("classes", "teachers", "rooms", "lessons", "rules"):
        tables[name] = [_row_of_copy(row, index) for index in range(count) for row in one[name]]
    return tables


def _row_of_copy(row: dict[str, Any], index: int) -> dict[str, Any]:
    def renamed(name: str) -> str:
        if name.endswith("年"):
            return f"{int(name[:-1]) + index * len(_GRADES)}年"
        return name if name in ("", "担任") else f"{name}_{index + 1}"

    row = dict(row)
    if "条件" in row and not row["クラス"]:
        row["クラス"] = "、".join(f"{grade}年" for grade in _GRADES)
    if "学年" in row:
        row["学年"] = int(row["学年"]) + index * len(_GRADES)
    for heading in ("クラス", "担任", "教員", "教室", "後の教員", "後の教室"):
        if heading in row:
            row[heading] = "、".join(map(renamed, row[heading].split("、")))
    return row


# Subject: weekly periods, doubles, and whether it has special rooms. With 学活 they fill all 30 periods.
_CURRICULUM = {
    "国語": (5, 0, False),
    "数学": (5, 0, False),
    "英語": (4, 0, False),
    "社会": (3, 0, False),
    "理科": (4, 1, True),
    "体育": (3, 0, True),
    "音楽": (1, 0, True),
    "美術": (2, 1, True),
    "家庭": (2, 1, True),
}
_MOST_LOAD = 21  # besides 学活, of the 25 periods that a daily limit of 5 leaves
_MOST_DOUBLES = 8  # of the 10 that it leaves
_ROOM_USE = 0.85


def connected(seed: int, classes_a_grade: int = 10) -> Tables:
    """Six grades with full weeks. Specialists take classes drawn from all grades, and all share the special rooms."""
    random = Random(seed)
    grade_of = {f"{grade}-{number}": grade for grade in _GRADES for number in range(1, classes_a_grade + 1)}
    teachers, rooms = [], []
    lessons = [lesson("全学年", "学活", 1, "担任")]
    for subject, (hours, doubles, has_room) in _CURRICULUM.items():
        classes_each = min(_MOST_LOAD // hours, _MOST_DOUBLES // doubles if doubles else _MOST_LOAD)
        staff = [f"{subject}{number + 1}" for number in range(ceil(len(grade_of) / classes_each))]
        room = f"{subject}室" if has_room else ""
        for name, teacher in zip(random.sample(list(grade_of), len(grade_of)), cycle(staff)):
            lessons.append(lesson(name, subject, hours, teacher, doubles=doubles, rooms=room))
        for teacher in staff:
            # Never twice in a day, nor on the day of 学活: either can leave a daily subject no room.
            away = [f"{day}{random.randint(1, 6)}" for day in random.sample(DAYS[1:], 2)]
            teachers.append({"教員": teacher, "1日の上限": 5} | {slot: "×" * (slot in away) for slot in SLOTS})
        if room:
            rooms.append({"教室": room, "同時使用数": ceil(len(grade_of) * hours / len(SLOTS) / _ROOM_USE)})
    homerooms = random.sample([teacher["教員"] for teacher in teachers], len(grade_of))
    return {
        "classes": [
            {"クラス": name, "学年": grade, "担任": homeroom} | dict.fromkeys(DAYS, 6)
            for (name, grade), homeroom in zip(grade_of.items(), homerooms, strict=True)
        ],
        "teachers": teachers,
        "rooms": rooms,
        "subjects": [{"科目": subject} for subject in (*_CURRICULUM, "学活")],
        "lessons": lessons,
        "rules": [
            rule("時間を指定", subjects="学活", times=SLOTS[0]),
            rule("同じ時限の上限", number=2),
            rule("教員の連続の上限", number=4),
        ],
    }
