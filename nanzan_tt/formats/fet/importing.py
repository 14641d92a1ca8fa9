"""A FET file as ordinary input sheets."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import chain, count
from pathlib import Path

from nanzan_tt.formats.fet.demands import Demands
from nanzan_tt.formats.fet.lesson_rows import LessonRows
from nanzan_tt.formats.fet.losses import Losses, counted, listing
from nanzan_tt.formats.fet.names import sheet_names
from nanzan_tt.formats.fet.rule_rows import RuleRows
from nanzan_tt.formats.fet.source import FetFile, refusal
from nanzan_tt.formats.fet.students import Classes
from nanzan_tt.formats.fet.week import SheetWeek
from nanzan_tt.inputs.limits import MAX_CELL_CHARACTERS, MAX_ROWS
from nanzan_tt.inputs.lists import EITHER
from nanzan_tt.inputs.tables import Record, Records
from nanzan_tt.inputs.text import LIST_SEPARATOR, as_name, fold
from nanzan_tt.messages import Language, Message, render, text
from nanzan_tt.school import Line, Tone
from nanzan_tt.school.grouping import grouped

# Fields that the sheets have no place for, each with the value that says nothing.
_DETAILS = {
    "Comments": "",
    "Building": "",
    "Capacity": "30000",
    "Number_of_Students": "0",
    "Target_Number_of_Hours": "0",
    "Qualified_Subject": "",
    "Long_Name": "",
    "Code": "",
}


def read(path: Path, language: Language) -> tuple[Records, list[Line]]:
    """The sheets, and what could not be carried over. Raises InputError."""
    school = _Import(FetFile(path), language)
    records = school.records()
    for table, rows in records.items():
        sheet = Message(f"tables.{table}.sheet")
        if len(rows) > MAX_ROWS[table]:
            raise refusal("too_many", sheet=sheet, count=len(rows), limit=MAX_ROWS[table])
        if any(isinstance(value, str) and len(value) > MAX_CELL_CHARACTERS for row in rows for value in row.values()):
            raise refusal("long_cell", sheet=sheet)
    return records, school.lines()


class _Import:
    def __init__(self, file: FetFile, language: Language) -> None:
        self._file = file
        self._language = language
        self._losses = Losses()
        self._demands = Demands(file, self._losses)
        self._week = SheetWeek(file, language)
        self._classes = Classes(file, self._demands)
        self._teachers = sheet_names(file.teachers)
        self._subjects = sheet_names(file.subjects)
        self._rooms = sheet_names([x for x in file.seats if x not in file.virtual_rooms], EITHER, exact=True)
        self._lessons = LessonRows(file, self._demands, self._classes)
        self._tags = sheet_names(file.tags, LIST_SEPARATOR)
        for row in self._lessons.rows:
            row.tags += [self._tags[tag] for tag in row.activities[0].tags]
        self._rules = RuleRows(self._lessons, self._classes, self._subjects, language)
        self._rules.add_for_groups(self._demands)
        self._rules.add_for_activities(self._demands, self._week, file.week - self._demands.breaks)
        self._teachers_limits: dict[str, int] = {}
        self._add_workloads()
        for subject in file.inactive.values():
            self._losses.add("inactive_activities", subject)

    def records(self) -> Records:
        closed, week = self._demands.closed, self._week
        return {
            "classes": self._class_records(),
            "teachers": list(self._teacher_records()),
            "rooms": [
                {"name": name, "capacity": 1, "unavailable": week.text(closed["rooms"][room])}
                for room, name in self._rooms.items()
            ],
            "subjects": [
                {"name": name, "kind": "ordinary", "daily_limit": self._rules.daily_limits.get(subject, week.periods)}
                for subject, name in self._subjects.items()
            ],
            "lessons": list(self._lesson_records()),
            "rules": self._rules.records,
            "settings": self._settings(),
        }

    def lines(self) -> list[Line]:
        tables = (self._classes.sheet_names, self._teachers, self._subjects, self._rooms, self._tags)
        pairs = [(old, new) for names in tables for old, new in names.items() if as_name(old) != new]
        renamed = [Message("fet.becomes", old=old, new=new) for old, new in pairs]
        merged = counted((name, len(leaves)) for name, leaves in self._classes.leaves.items() if len(leaves) > 1)
        details = counted(
            (tag, sum((field.text or nothing) != nothing for field in self._file.root.iter(tag)))
            for tag, nothing in _DETAILS.items()
        )
        notes = {"fet.renamed": renamed, "fet.merged": merged, "fet.details": details}
        return self._losses.lines() + [line for key, items in notes.items() for line in listing(key, items, Tone.INFO)]

    def _add_workloads(self) -> None:
        everyone = {"teachers": list(self._teachers.values()), "classes": list(self._classes.leaves)}
        for table, rules in self._demands.of_people.items():
            for limit, weights in rules.items():
                for weight, people in grouped((weight, person) for person, weight in weights.items()).items():
                    names = [self._teachers[x] for x in people] if table == "teachers" else self._classes.of(people)
                    if (limit.kind, weight) == ("teacher_max_daily", None):
                        limits = self._teachers_limits
                        limits |= {name: min(limit.number, limits.get(name, limit.number)) for name in names}
                    else:
                        times = self._week.text(limit.times)
                        self._rules.add_for_people(table, limit, times, weight, list(names), of=everyone[table])

    def _class_records(self) -> list[Record]:
        """A day ends at the class's last open period, unless that would take a day or period from the whole school."""
        week, breaks = self._week, self._demands.breaks
        # The classes sheet gives the school its week, so it needs a row even where FET has no students.
        grades = self._classes.grades or {text("fet.word.no_students", self._language): 1}
        closed = {name: self._demands.closed["classes"][self._classes.leaves.get(name, [""])[0]] for name in grades}
        whole = [week.periods] * len(week.days)
        lengths = {}
        for name in grades:
            ends = {day: hour + 1 for day, hour in sorted(self._file.week - closed[name])}
            lengths[name] = [ends.get(day, 0) for day in range(len(week.days))] if ends else whole
        longest = [max(day) for day in zip(*lengths.values(), strict=True)]
        if min(longest) == 0 or max(longest) < week.periods:
            lengths[next(iter(lengths))] = whole
        records: list[Record] = []
        for name, grade in grades.items():
            away = {(day, hour) for day, hour in closed[name] - breaks if hour < lengths[name][day]}
            records.append({"name": name, "grade": grade, "unavailable": week.text(away)})
            records[-1].update(zip(week.days, lengths[name], strict=True))
        return records

    def _teacher_records(self) -> Iterator[Record]:
        columns = {time: self._week.column(time) for time in sorted(self._file.week)}
        for teacher, name in self._teachers.items():
            away = self._demands.closed["teachers"][teacher]
            marks: Record = {column: "×" if time in away else None for time, column in columns.items()}
            yield {"name": name, "daily_limit": self._teachers_limits.get(name), **marks}

    def _lesson_records(self) -> Iterator[Record]:
        subject_keys = set(map(fold, self._subjects.values()))
        labels: dict[str, set[str]] = defaultdict(set)
        for row in self._lessons.rows:
            subject = self._subjects[row.subject]
            numbered = (f"{subject}({number})" for number in count(2))
            candidates = chain([subject], (label for label in numbered if fold(label) not in subject_keys))
            label = next(x for x in candidates if not any(x in labels[name] for name in row.classes))
            for name in row.classes:
                labels[name].add(label)
            lengths = [activity.duration for activity in row.activities]
            yield {
                "classes": "+".join(row.classes),
                "subject": subject,
                "periods": sum(lengths),
                "doubles": lengths.count(2) or None,
                "teachers": render([self._teachers[name] for name in row.activities[0].teachers], self._language),
                "rooms": "/".join(self._rooms[name] for name in row.rooms.rooms),
                "long_blocks": render([length for length in lengths if length > 2], self._language),
                "label": None if label == subject else label,
                "tags": render(row.tags, self._language),
                "room_strength": row.rooms.weight if row.rooms.rooms else None,
                "activity_ids": render([activity.id for activity in row.activities], self._language),
            }

    def _settings(self) -> list[Record]:
        values = {
            "school_name": as_name(self._file.institution),
            "double_starts": "any",
            "long_starts": "any",
            "breaks": self._week.text(self._demands.breaks),
            "own_days": render(self._week.days, self._language) if self._week.has_own_days else "",
        }
        for key, names in (("day_names", self._file.days), ("period_names", self._file.hours)):
            lines = [name.replace("\r", " ").replace("\n", " ") for name in names]
            for line in lines:
                self._losses.add("line_breaks", line, line not in names)
            values[key] = "\n".join(lines)
        return [{"name": key, "value": value} for key, value in values.items() if value]
