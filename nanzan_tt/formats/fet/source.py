"""A FET file as it stands, checked, with the tags of all its versions under one spelling."""

import re
from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass
from pathlib import Path
from xml.etree.ElementTree import Element, ParseError, fromstring

from nanzan_tt.inputs.limits import MAX_DAYS, MAX_ID, MAX_PERIODS
from nanzan_tt.messages import Message
from nanzan_tt.school import InputError

Time = tuple[int, int]  # a day and an hour, from 0

MAX_BYTES = 50_000_000
_CUSTOM_VERSION = re.compile(r"-(morocco|algeria|mathmake|ma|bp)(?![a-z])")  # the other modes, before FET 6
_LEVELS = ("Year", "Group", "Subgroup")
_NO = ("false", "no", "0")
_TAG_SPELLINGS = {
    "Teacher_Name": "Teacher",
    "Students_Name": "Students",
    "Subject_Name": "Subject",
    "Activity_Tag_Name": "Activity_Tag",
    "Subject_Tag": "Activity_Tag",
    "Subject_Tag_Name": "Activity_Tag",
    "Preferred_Room": "Room",
    "Preferred_Day": "Day",
    "Preferred_Starting_Day": "Day",
    "Selected_Day": "Day",
    "Preferred_Hour": "Hour",
    "Preferred_Starting_Hour": "Hour",
    "Selected_Hour": "Hour",
    "Adjacent_If_Broken": "Consecutive_If_Same_Day",
    "Number_Of_Students": "Number_of_Students",
}


def refusal(key: str, **fields: object) -> InputError:
    return InputError.of(Message(f"fet.refused.{key}", **fields))


class Node:
    """An element, whose children are its fields."""

    def __init__(self, element: Element) -> None:
        self.tag = element.tag
        self._element = element
        self._texts: dict[str, list[str]] = {}
        for child in element:
            self._texts.setdefault(_TAG_SPELLINGS.get(child.tag, child.tag), []).append(child.text or "")

    def texts(self, tag: str) -> list[str]:
        return self._texts.get(tag, [])

    def text(self, tag: str) -> str:
        return next(iter(self.texts(tag)), "")

    def flag(self, tag: str, default: bool) -> bool:
        return self.text(tag).strip().lower() not in _NO if self.text(tag) else default

    def numbers(self, tag: str, least: int = 0, most: int = MAX_ID) -> list[int]:
        for value in self.texts(tag):
            if not re.fullmatch(r"\s*[0-9]{1,10}\s*", value) or not least <= int(value) <= most:
                raise self.bad(tag, value)
        return [int(value) for value in self.texts(tag)]

    def number(self, tag: str, least: int = 0, most: int = MAX_ID, default: int | None = None) -> int:
        if self.text(tag):
            return self.numbers(tag, least, most)[0]
        if default is None:
            raise self.bad(tag, "")
        return default

    def names(self, tag: str, known: Collection[str]) -> tuple[str, ...]:
        for name in self.texts(tag):
            if name and name not in known:
                raise refusal("unknown", element=self.tag, field=tag, name=name)
        return tuple(dict.fromkeys(name for name in self.texts(tag) if name in known))

    def name(self, tag: str, known: Collection[str]) -> str:
        if not (names := self.names(tag, known)):
            raise self.bad(tag, "")
        return names[0]

    def nested(self) -> list["Node"]:
        return [Node(child) for child in self._element if len(child)]

    def bad(self, tag: str, value: str) -> InputError:
        return refusal("value", element=self.tag, field=tag, value=value[:40])


@dataclass(frozen=True, eq=False)
class Activity:
    id: int
    component: int  # its place among the parts of a split activity, from 1
    subject: str
    teachers: tuple[str, ...]
    students: tuple[str, ...]
    leaves: frozenset[str]
    tags: tuple[str, ...]
    duration: int
    head_count: int


class FetFile:
    def __init__(self, path: Path) -> None:
        self.root = root = _parse(path)
        self.institution = root.findtext("Institution_Name") or ""
        self.days = _listed(root, "Days_List")
        self.hours = _listed(root, "Hours_List")
        if not self.days or not self.hours:
            raise refusal("no_week")
        if len(self.days) > MAX_DAYS or len(self.hours) > MAX_PERIODS:
            raise refusal("week", days=len(self.days), hours=len(self.hours), most=MAX_DAYS, most_hours=MAX_PERIODS)
        self.week = frozenset((day, hour) for day in range(len(self.days)) for hour in range(len(self.hours)))
        self.teachers = _listed(root, "Teachers_List")
        self.subjects = _listed(root, "Subjects_List")
        self.tags = _listed(root, "Activity_Tags_List") | _listed(root, "Subject_Tags_List")
        rooms = [Node(room) for room in root.iterfind("Rooms_List/Room")]
        self.seats = {room.text("Name"): room.number("Capacity", default=MAX_ID) for room in rooms}
        self.virtual_rooms = {room.text("Name") for room in rooms if room.flag("Virtual", False)}
        self.leaves: dict[str, dict[str, None]] = {}  # the smallest sets of students within each set
        self.year_of: dict[str, str] = {}
        self._head_counts: dict[str, int] = {}
        for year in root.iterfind("Students_List/Year"):
            self._add_students(year, year.findtext("Name") or "", 0)
        self.activities: dict[int, Activity] = {}
        self.inactive: dict[int, str] = {}  # the subject of each
        self._add_activities()
        lists = ("Time_Constraints_List", "Space_Constraints_List")
        self.constraints = [Node(element) for name in lists for element in root.iterfind(f"{name}/*")]

    def _add_students(self, element: Element, year: str, level: int) -> dict[str, None]:
        node = Node(element)
        name = node.text("Name")
        self._head_counts[name] = node.number("Number_of_Students", default=0)
        self.year_of.setdefault(name, year)
        leaves = self.leaves.setdefault(name, {})
        children = element.findall(_LEVELS[level + 1]) if level + 1 < len(_LEVELS) else []
        for child in children:
            leaves.update(self._add_students(child, year, level + 1))
        if not leaves:
            leaves[name] = None
        return leaves

    def _add_activities(self) -> None:
        parts_seen: Counter[int] = Counter()
        for node in map(Node, self.root.iterfind("Activities_List/Activity")):
            number, group = node.number("Id"), node.number("Activity_Group_Id", default=0)
            if number in self.activities or number in self.inactive:
                raise refusal("id_twice", number=number)
            parts_seen[group] += 1
            subject = node.name("Subject", self.subjects)
            if not node.flag("Active", True):
                self.inactive[number] = subject
                continue
            students = node.names("Students", self.leaves)
            self.activities[number] = Activity(
                number,
                parts_seen[group] if group else 1,
                subject,
                node.names("Teacher", self.teachers),
                students,
                frozenset(leaf for name in students for leaf in self.leaves[name]),
                node.names("Activity_Tag", self.tags),
                node.number("Duration", 1, len(self.hours)),
                node.number("Number_of_Students", default=sum(self._head_counts[name] for name in students)),
            )

    def named_activities(self, node: Node) -> list[Activity]:
        """The active ones among those a constraint names."""
        numbers = dict.fromkeys(node.numbers("Activity_Id"))
        return [self.activities[number] for number in numbers if number in self.activities]

    def chosen_activities(self, node: Node) -> list[Activity]:
        """Those that a constraint names, or else that pass its filter. Sharing any students with its set is enough."""
        if node.texts("Activity_Id"):
            return self.named_activities(node)
        teachers, subjects = node.names("Teacher", self.teachers), node.names("Subject", self.subjects)
        tags, students = node.names("Activity_Tag", self.tags), node.names("Students", self.leaves)
        duration, component = node.number("Duration", default=0), node.number("Component_Number", default=0)
        return [
            activity
            for activity in self.activities.values()
            if (not subjects or activity.subject == subjects[0])
            and (not teachers or teachers[0] in activity.teachers)
            and (not tags or tags[0] in activity.tags)
            and (not students or not activity.leaves.isdisjoint(self.leaves[students[0]]))
            and duration in (0, activity.duration)
            and component in (0, activity.component)
        ]

    def times(self, node: Node) -> frozenset[Time]:
        """The times listed in a constraint, or the one it names itself, where a missing day or hour means any."""
        if not (node.texts("Day") or node.texts("Hour")):
            return frozenset(
                (self.days[time.name("Day", self.days)], self.hours[time.name("Hour", self.hours)])
                for time in node.nested()
            )
        days = [self.days[day] for day in node.names("Day", self.days) or self.days]
        hours = [self.hours[hour] for hour in node.names("Hour", self.hours) or self.hours]
        if node.text("Start_Hour"):  # an old file's range, whose end is left out and may lie past the day
            end = self.hours.get(node.text("End_Hour"), len(self.hours))
            hours = list(range(self.hours[node.name("Start_Hour", self.hours)], end))
        return frozenset((day, hour) for day in days for hour in hours)


def weight_of(node: Node) -> int | None:
    """None for a must. FET counts a broken constraint even at 0 %, so the least weight is 1."""
    if not node.texts("Weight_Percentage"):
        return None if node.flag("Compulsory", True) else 1
    typed = node.text("Weight_Percentage")
    if not re.fullmatch(r"\s*[0-9]+(\.[0-9]*)?\s*", typed) or float(typed) > 100:
        raise node.bad("Weight_Percentage", typed)
    return None if float(typed) == 100 else max(1, round(float(typed)))


def _parse(path: Path) -> Element:
    try:
        with path.open("rb") as file:
            data = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise refusal("file", path=str(path), reason=error.strerror) from error
    if len(data) > MAX_BYTES:
        raise refusal("too_large", megabytes=MAX_BYTES // 10**6)
    if b"<!ENTITY" in data.replace(b"\0", b""):  # FET writes none, and they can blow a small file up
        raise refusal("not_fet")
    try:
        root = fromstring(data)
    except ParseError as error:
        raise refusal("corrupt", line=error.position[0]) from error
    except (LookupError, ValueError) as error:  # an encoding that the parser lacks
        raise refusal("corrupt", line=1) from error
    if root.tag.lower() != "fet":
        raise refusal("not_fet")
    custom = _CUSTOM_VERSION.search(root.get("version", ""))
    mode = custom[1] if custom else (root.findtext("Mode") or "Official").strip()
    if mode != "Official":
        raise refusal("mode", mode=mode)
    return root


def _listed(root: Element, tag: str) -> dict[str, int]:
    """Each name with its place. Old files list days and hours as bare names."""
    places: dict[str, int] = {}
    for element in root.findall(f"{tag}/*/Name") or root.findall(f"{tag}/Name"):
        if (name := element.text or "") in places:
            raise refusal("name_twice", element=tag, name=name)
        places[name] = len(places)
    return places
