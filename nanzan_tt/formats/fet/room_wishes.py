"""FET's preferred and home rooms, boiled down to one choice of rooms for each activity."""

from collections import defaultdict
from typing import NamedTuple

from nanzan_tt.formats.fet.losses import Losses
from nanzan_tt.formats.fet.source import Activity, FetFile, Node, refusal

ROOM_CONSTRAINTS = [
    f"{subject}Room{plural}"
    for subject in (
        "ActivityPreferred",
        "SubjectPreferred",
        "ActivityTagPreferred",
        "SubjectActivityTagPreferred",
        "TeacherHome",
        "StudentsSetHome",
    )
    for plural in ("", "s")
]


class RoomChoice(NamedTuple):
    rooms: tuple[str, ...] = ()
    weight: int | None = None


class RoomWishes:
    def __init__(self, file: FetFile, losses: Losses) -> None:
        self._file = file
        self._losses = losses
        self._preferred: dict[Activity, list[Node]] = defaultdict(list)
        self._home: dict[Activity, list[Node]] = defaultdict(list)
        self._choices: dict[Node, RoomChoice] = {}
        self._lost: set[Node] = set()

    def add(self, node: Node, weight: int | None) -> None:
        file = self._file
        self._choices[node] = RoomChoice(node.names("Room", file.seats), weight)
        if "Home" in node.tag:
            # A home room is only for the activities of that one teacher, or of that very set of students.
            teachers, students = node.names("Teacher", file.teachers), node.names("Students", file.leaves)
            for activity in file.activities.values():
                if (teachers and activity.teachers == teachers) or (students and activity.students == students):
                    self._home[activity].append(node)
        else:
            for activity in file.chosen_activities(node):
                self._preferred[activity].append(node)

    def choice_of(self, activity: Activity) -> RoomChoice:
        """Preferred rooms override home rooms, which are what an activity falls back on if it misses a wish."""
        preferred, home = self._preferred.get(activity, []), self._home.get(activity, [])
        choice = self._common(activity, preferred)
        if not choice.rooms:
            choice = self._common(activity, home)
        elif choice.weight is not None and (fallback := self._common(activity, home)).rooms:
            self._lose(preferred if fallback.weight is None else home)
            if fallback.weight is None:
                choice = RoomChoice(tuple(dict.fromkeys(choice.rooms + fallback.rooms)))
        for room in choice.rooms:
            self._losses.add("virtual_rooms", room, room in self._file.virtual_rooms)
        return choice._replace(rooms=tuple(room for room in choice.rooms if room not in self._file.virtual_rooms))

    def _common(self, activity: Activity, nodes: list[Node]) -> RoomChoice:
        """The rooms that all the musts allow; without a must, those of the heaviest wishes that agree."""
        rooms: tuple[str, ...] = ()
        weights: list[int | None] = []
        for node in sorted(nodes, key=lambda node: -(self._choices[node].weight or 1000)):
            wanted, weight = self._choices[node]
            shared = tuple(x for x in rooms or wanted if x in wanted and self._file.seats[x] >= activity.head_count)
            if weight is None and not shared:
                raise refusal("no_room", number=activity.id, subject=activity.subject)
            if weight is not None and None in weights:
                # The wish can only go first in the choice.
                self._lose([node] if shared != rooms else [])
                rooms = tuple(dict.fromkeys(shared + rooms))
            elif shared:
                rooms = shared
                weights.append(weight)
            else:
                self._lose([node])
        return RoomChoice(rooms, None if None in weights else sum(filter(None, weights)) or None)

    def _lose(self, nodes: list[Node]) -> None:
        for node in nodes:
            self._losses.add("room_wishes", node.tag, node not in self._lost)
            self._lost.add(node)
