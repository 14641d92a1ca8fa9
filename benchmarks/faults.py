"""The junior high made impossible by one unit, in many ways. Without that unit, each is its own control."""

from collections.abc import Callable, Iterable
from copy import deepcopy
from functools import cache
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

import nanzan_tt
from benchmarks import schools
from benchmarks.schools import Tables
from nanzan_tt.school import Cell, Lesson, School, Slot, Timetable
from nanzan_tt.solver import Effort, solve
from tests.schools.tables import rule, write_tables

_MAIN_SUBJECTS = ("国語", "社会", "数学", "理科", "英語")
_LABS = ("第1理科室", "第2理科室")


def school_of(tables: Tables) -> School:
    with TemporaryDirectory() as folder:
        return nanzan_tt.read_school(write_tables(Path(folder) / "school", tables))


@cache
def _solved(seed: int) -> tuple[School, Timetable]:
    school = school_of(schools.example("junior-high"))
    return school, solve(school, effort=Effort(seed, time_limit=600, patience=0)).timetable


def times_of(slots: Iterable[Slot]) -> str:
    return "、".join(slot.render("ja") for slot in slots)


class Variant:
    """The tables, to be changed. Most limits are drawn tight around `week`, so that the control is known to solve."""

    def __init__(self, seed: int, excess: int) -> None:
        self.excess = excess  # 1 for the fault, and 0 for its control
        self.random = Random(seed)
        self.tables = deepcopy(schools.example("junior-high"))
        self.school, self.week = _solved(seed)
        self.classes = [name for name in self.school.classes if "-" in name]

    def slots_of(self, lessons: Iterable[Lesson]) -> list[Slot]:
        chosen = set(lessons)
        return self.school.in_order({cell.slot for cell, entry in self.week.items() if entry.lesson in chosen})

    def less_excess(self, slots: list[Slot]) -> list[Slot]:
        lost = self.random.choice(slots)
        return [slot for slot in slots if slot != lost or not self.excess]

    def lessons(self, class_name: str, subject: str) -> list[Lesson]:
        return [lesson for lesson in self.school.lessons_of_class[class_name] if lesson.subject == subject]

    def class_and_subject(self, hours: int) -> tuple[str, str]:
        pairs = [(name, subject) for name in self.classes for subject in _MAIN_SUBJECTS]
        return self.random.choice([x for x in pairs if sum(y.periods for y in self.lessons(*x)) == hours])

    def row(self, table: str, name: str) -> dict[str, object]:
        return next(row for row in self.tables[table] if next(iter(row.values())) == name)

    def close(self, room: str, but: Iterable[Slot]) -> None:
        self.row("rooms", room)["使えない時間"] = times_of(self.school.in_order(set(self.school.slots).difference(but)))

    def must(self, name: str, partners: str = "", per: str = "", **columns: object) -> None:
        self.tables["rules"].append(rule(name, **columns) | {"相手の科目": partners, "数え方": per})


def teacher_away(x: Variant) -> None:
    taught = x.school.lessons_of_teacher
    name = x.random.choice([name for name, lessons in taught.items() if all(len(y.parts) == 1 for y in lessons)])
    free = x.less_excess(x.slots_of(taught[name]))
    x.row("teachers", name).update({slot.render("ja"): "×" for slot in x.school.slots if slot not in free})


def daily_limit(x: Variant) -> None:
    name = x.random.choice(["国語B", "数学A", "理科B", "理科D", "英語A", "英語D"])
    load = sum(lesson.periods for lesson in x.school.lessons_of_teacher[name])
    x.row("teachers", name)["1日の上限"] = -(-load // len(x.school.days)) - x.excess


def room_closed(x: Variant) -> None:
    name = x.random.choice(["少人数教室", "会議室", "作業室"])
    x.close(name, x.less_excess(x.slots_of(x.school.lessons_of_room[name])))


def choice_of_labs(x: Variant) -> None:
    starts = [slot for lesson in x.school.lessons_of_room[_LABS[0]] for slot in x.slots_of([lesson])]
    x.close(_LABS[0], x.less_excess(x.school.in_order(set(starts))))
    x.close(_LABS[1], [slot for slot in starts if starts.count(slot) > 1])


def _one_at_a_time(x: Variant, name: str, **number: int) -> None:
    subject, classes, slots = x.random.choice(["国語", "社会", "理科", "英語"]), [], set[Slot]()
    for class_name in x.random.sample(x.classes, len(x.classes)):
        if slots.isdisjoint(own := x.slots_of(x.lessons(class_name, subject))):
            classes.append(class_name)
            slots.update(own)
    chosen = {"classes": "、".join(classes), "subjects": subject}
    x.must(name, "", "", **chosen, **number)
    x.must("時間を指定", "", "", times=times_of(x.less_excess(x.school.in_order(slots))), **chosen)


def never_together(x: Variant) -> None:
    _one_at_a_time(x, "同時にしない")


def at_once(x: Variant) -> None:
    _one_at_a_time(x, "同時の上限", number=1)


def joint_lesson(x: Variant) -> None:
    """Two classes have PE together, and one teacher for another subject."""
    pair = x.random.choice([y.classes for y in x.school.lessons if y.subject == "保体" and len(y.classes) == 2])
    subject = x.random.choice(["社会", "理科"])
    slots = x.slots_of(lesson for name in pair for each in (subject, "保体") for lesson in x.lessons(name, each))
    x.must("時間を指定", classes="、".join(pair), subjects=f"{subject}、保体", times=times_of(x.less_excess(slots)))


def too_few_teachers(x: Variant) -> None:
    """At one time, four classes can have only the teachers that they have in the week."""
    while True:
        first, slot = 6 * x.random.randrange(2), x.random.choice(x.school.slots)
        classes = x.random.sample(x.classes[first : first + 6], 4)
        held = [entry.lesson for name in classes if (entry := x.week.get(Cell(name, slot)))]
        teachers = [lesson.teachers[0] for lesson in held]
        barred = {
            name: {y.subject for y in x.school.lessons_of_class[name] if y.teachers[0] not in teachers}
            | ({y.subject for y in x.school.lessons_of_class[name]}.difference(_MAIN_SUBJECTS))
            for name in classes
        }
        if held and all(lesson.subject not in barred[name] for name, lesson in zip(classes, held, strict=True)):
            break
    for name, subjects in barred.items():
        x.must("時間を避ける", classes=name, subjects="、".join(sorted(subjects)), times=times_of([slot]))
    x.row("teachers", teachers[0])[slot.render("ja")] = "×" * x.excess


def _two_classes(x: Variant, name: str) -> None:
    """The first four classes of grade 2 have one teacher for a subject, and the last two have another."""
    classes = f"2-{x.random.randint(1, 3)}、2-{5 - x.excess}"
    x.must(name, classes=classes, subjects="国語")


def same_time(x: Variant) -> None:
    _two_classes(x, "同時に行う")


def double_start(x: Variant) -> None:
    name = x.random.choice(x.classes[:12])
    start = x.slots_of(x.lessons(name, "技家"))[0]
    x.must("開始時間を指定", classes=name, subjects="技家", times=times_of([start.shifted(x.excess)]))


def in_pairs(x: Variant) -> None:
    _two_classes(x, "2クラス同時")


def pairs_of_a_grade(x: Variant) -> None:
    """In grades 1 and 2, one teacher has all of 社会. In grade 3, two classes share each lesson of 数学."""
    if x.excess:
        x.must("2クラス同時", subjects=x.random.choice(["社会", "理科"]))
    else:
        x.must("2クラス同時", classes="、".join(x.classes[12:]), subjects="数学")


def followed_by(x: Variant) -> None:
    """One class can keep it. The whole school cannot, and the conflict has some forty causes."""
    x.must("続けて行う", "国語", classes="" if x.excess else x.random.choice(x.classes[1:6]), subjects="音楽")


def every_day(x: Variant) -> None:
    name, subject = x.class_and_subject(3)
    x.must("毎日行う", classes=name, subjects="、".join([subject, "音楽", "美術"][: 3 - x.excess]))


def different_days(x: Variant) -> None:
    """Five days are needed, or six."""
    if x.excess:
        name, subject = x.class_and_subject(3)
        x.must("別の日にする", "保体", classes=name, subjects=subject)
    else:
        name, subject = x.class_and_subject(4)
        x.must("別の日にする", "音楽", classes=name, subjects=subject)


def days_between(x: Variant) -> None:
    name, subject = x.class_and_subject(3)
    x.must("日をあける", classes=name, subjects=subject, number=2 + x.excess)


def fewest_a_day(x: Variant) -> None:
    x.must("教員の1日の下限", teachers=x.random.choice(["音楽講師", "美術講師"]), number=3 + x.excess)


def aligned_days(x: Variant) -> None:
    """One teacher has them all, and at most five periods a day."""
    classes = x.random.sample(x.classes[12:], 6)[: 5 + x.excess]
    x.must("学年で曜日をそろえる", classes="、".join(classes), subjects=x.random.choice(["音楽", "美術"]))


def same_period(x: Variant) -> None:
    name, subject = x.class_and_subject(4)
    x.must("同じ時限の上限", classes=name, subjects=subject, number=1)
    x.must("時間を指定", classes=name, subjects=subject, times=f"1-{4 - x.excess}")


def two_faults(x: Variant) -> None:
    for fault in x.random.sample([every_day, days_between, fewest_a_day, in_pairs], 2):
        fault(x)


Fault = Callable[[Variant], None]
COUNTED: tuple[Fault, ...] = (
    *(teacher_away, daily_limit, room_closed, choice_of_labs, never_together, at_once),
    *(joint_lesson, too_few_teachers, same_time, double_start),
)
OTHERS: tuple[Fault, ...] = (
    *(in_pairs, pairs_of_a_grade, followed_by, every_day, different_days, days_between),
    *(fewest_a_day, aligned_days, same_period, two_faults),
)


def tables_with(fault: Fault, seed: int, excess: int = 1) -> Tables:
    fault(variant := Variant(seed, excess))
    return variant.tables


def two_cells_too_many() -> Tables:
    """PE for two classes at a time needs 27 slots, and has 26."""
    tables = schools.example("junior-high")
    tables["rules"][-1:] = [rule("同時にしない", subjects="保体"), rule("時間を避ける", subjects="保体", times="月2")]
    return tables
