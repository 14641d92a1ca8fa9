"""A first school from a few answers: the standard curriculum, with placeholders for the teachers' names."""

from collections import Counter
from math import ceil
from string import ascii_uppercase

from nanzan_tt.inputs.choices import wordings
from nanzan_tt.inputs.limits import MAX_PERIODS
from nanzan_tt.inputs.standard import GRADES_OF_LEVEL, Level
from nanzan_tt.inputs.starter_week import SCHOOL_DAYS, GradeWeek, standard_week
from nanzan_tt.inputs.tables import TABLES, Record, Records
from nanzan_tt.messages import Language, Message, text
from nanzan_tt.school import InputError, Kind

MAX_CLASSES_A_GRADE = len(ascii_uppercase)

_ROOM_OF_SUBJECT = {
    "体育": "gym", "保健体育": "gym", "理科": "lab", "音楽": "music", "美術": "art", "家庭": "kitchen",
    "技術・家庭": "workshop",
}  # fmt: skip
_WITH_A_DOUBLE = ("図画工作", "技術・家庭")
_OF_THE_HOMEROOM = ("道徳", "総合的な学習の時間", "特別活動")  # in junior high, too
# Both leave enough free periods that a timetable is easy to find.
_PERIODS_OF_A_SPECIALIST = 16
_PERIODS_OF_A_ROOM = 18

# The rule, the standard subject and the other cells of each wish.
_WISHES: dict[Level, tuple[tuple[str, str, Record], ...]] = {
    "primary": (("every_day", "国語", {"strength": 5}), ("only_at", "算数", {"slots": "午前", "strength": 2})),
    "junior_high": (
        ("not_at", "保健体育", {"slots": "1", "strength": 2}),
        ("same_period", "数学", {"number": 2, "strength": 1}),
    ),
}


def propose(level: Level, grades: int, classes_a_grade: int, periods_a_day: int, language: Language) -> Records:
    """Raises InputError if an answer is out of range, or the days are too short for the standard hours."""
    if not 1 <= grades <= GRADES_OF_LEVEL[level]:
        raise InputError.of(Message("starter.bad_grades", most=GRADES_OF_LEVEL[level]))
    if not 1 <= classes_a_grade <= MAX_CLASSES_A_GRADE:
        raise InputError.of(Message("starter.bad_classes", most=MAX_CLASSES_A_GRADE))
    if periods_a_day > MAX_PERIODS:
        raise InputError.of(Message("starter.bad_periods", most=MAX_PERIODS))
    weeks = {grade: standard_week(level, grade) for grade in range(1, grades + 1)}
    fullest = max(weeks, key=lambda grade: weeks[grade].total)
    hours = weeks[fullest].total
    if (needed := ceil(hours / len(SCHOOL_DAYS))) > periods_a_day:
        fields = {"grade": fullest, "hours": hours, "periods": periods_a_day, "needed": needed}
        raise InputError.of(Message("starter.too_few_periods", **fields))
    return _Proposal(level, weeks, classes_a_grade, language).records(periods_a_day)


class _Proposal:
    def __init__(self, level: Level, weeks: dict[int, GradeWeek], classes_a_grade: int, language: Language) -> None:
        self._level = level
        self._weeks = weeks
        self._language = language
        self._grade_of = {
            self._word("class_name", grade=grade, number=number, letter=letter): grade
            for grade in weeks
            for number, letter in enumerate(ascii_uppercase[:classes_a_grade], 1)
        }
        self._lessons = list(dict.fromkeys(parts for week in weeks.values() for parts in week.hours))
        self._lessons.sort(key=len)
        self._subjects = list(dict.fromkeys(subject for parts in self._lessons for subject in parts))
        self._specialists = self._share_among_specialists() if level == "junior_high" else {}

    def records(self, periods_a_day: int) -> Records:
        homerooms = self._homerooms()
        teachers = dict.fromkeys((*self._specialists.values(), *homerooms.values()))
        return {key: [] for key in TABLES} | {
            "classes": [
                {
                    "name": name,
                    "grade": grade,
                    "homeroom": homerooms[name],
                    **self._weeks[grade].day_lengths(periods_a_day),
                }
                for name, grade in self._grade_of.items()
            ],
            "teachers": [{"name": name} for name in teachers],
            "rooms": self._room_rows(),
            "subjects": [self._subject_row(parts) for parts in self._lessons],
            "lessons": [row for grade in self._weeks for row in self._lesson_rows(grade)],
            "rules": [
                {"kind": wordings("rule")[kind].render(self._language), "subjects": self._name((subject,)), **cells}
                for kind, subject, cells in _WISHES[self._level]
            ],
        }

    def _word(self, key: str, **fields: object) -> str:
        return text(f"starter.{key}", self._language, **fields)

    def _name(self, parts: tuple[str, ...]) -> str:
        names = [self._word(f"subject.{subject}") for subject in parts]
        return names[0] if len(names) == 1 else self._word("alternating", first=names[0], second=names[1])

    def _periods(self, subject: str, class_name: str) -> int:
        """Those in which the subject takes a teacher and a room, in one week or the other."""
        return sum(hours for parts, hours in self._weeks[self._grade_of[class_name]].hours.items() if subject in parts)

    def _share_among_specialists(self) -> dict[tuple[str, str], str]:
        """The teacher of each subject and class: neighbouring classes, in even shares."""
        specialists = {}
        for subject in self._subjects:
            if subject in _OF_THE_HOMEROOM:
                continue
            periods = {name: self._periods(subject, name) for name in self._grade_of}
            staff = ceil(len(periods) / (_PERIODS_OF_A_SPECIALIST // max(periods.values())))
            for index, name in enumerate(periods):
                number = index * staff // len(periods) + 1
                specialists[subject, name] = self._word("specialist", subject=self._name((subject,)), number=number)
        return specialists

    def _homerooms(self) -> dict[str, str]:
        """In junior high, the least busy of a class's own teachers who has no class yet."""
        loads: Counter[str] = Counter()
        for (subject, name), teacher in self._specialists.items():
            loads[teacher] += self._periods(subject, name)
        homerooms = {}
        for name in self._grade_of:
            own = [teacher for (_, taught), teacher in self._specialists.items() if taught == name and teacher in loads]
            placeholder = self._word("homeroom_teacher", class_name=name)
            homerooms[name] = min(own or loads, key=loads.__getitem__, default=placeholder)
            del loads[homerooms[name]]
        return homerooms

    def _room_rows(self) -> list[Record]:
        rows: list[Record] = []
        for subject in self._subjects:
            if room := self._room(subject):
                periods = sum(self._periods(subject, name) for name in self._grade_of)
                rows.append({"name": room, "capacity": ceil(periods / _PERIODS_OF_A_ROOM)})
        return rows

    def _room(self, subject: str) -> str | None:
        return self._word(f"room.{_ROOM_OF_SUBJECT[subject]}") if subject in _ROOM_OF_SUBJECT else None

    def _subject_row(self, parts: tuple[str, ...]) -> Record:
        kind = Kind.ORDINARY if len(parts) == 1 else Kind.ALTERNATING
        most = max(week.hours.get(parts, 0) for week in self._weeks.values())
        row: Record = {
            "name": self._name(parts),
            "kind": wordings("kind")[kind].render(self._language),
            "daily_limit": ceil(most / len(SCHOOL_DAYS)),
        }
        if kind is Kind.ORDINARY:
            return row | {"counts_toward": wordings("standard_subject")[parts[0]].render(self._language)}
        return row | {
            "first": self._name(parts[:1]),
            "second": self._name(parts[1:]),
            "reverse_name": self._name(parts[::-1]),
        }

    def _lesson_rows(self, grade: int) -> list[Record]:
        """One row for the classes of the grade that have the same teachers."""
        classes = [name for name, its_grade in self._grade_of.items() if its_grade == grade]
        homeroom = text("tables.word.homeroom", self._language)
        rows: list[Record] = []
        for parts, hours in self._weeks[grade].hours.items():
            classes_of: dict[tuple[str, ...], list[str]] = {}
            for name in classes:
                teachers = tuple(self._specialists.get((subject, name), homeroom) for subject in parts)
                classes_of.setdefault(teachers, []).append(name)
            rooms = [self._room(subject) for subject in parts]
            has_double = hours >= 2 and parts[0] in _WITH_A_DOUBLE
            for teachers, names in classes_of.items():
                is_shared = any(rooms) or teachers[0] != homeroom
                row: Record = {
                    "classes": text("tables.word.grade", self._language, grade=grade)
                    if names == classes
                    else text("common.comma", self._language).join(names),
                    "subject": self._name(parts),
                    "periods": hours,
                    "doubles": 1 if has_double else None,
                    **dict(zip(("teachers", "second_teachers"), teachers, strict=False)),
                    **dict(zip(("rooms", "second_rooms"), rooms, strict=False)),
                    "stage": 1 if has_double or len(parts) > 1 else 2 if is_shared else 3,
                }
                rows.append({key: value for key, value in row.items() if value is not None})
        return rows
