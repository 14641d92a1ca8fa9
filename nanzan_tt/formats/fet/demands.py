"""FET's many constraints, restated as our few rules over its activities, teachers and students."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from functools import partial
from itertools import combinations
from typing import NamedTuple, TypeVar

from nanzan_tt.formats.fet.losses import Losses
from nanzan_tt.formats.fet.room_wishes import ROOM_CONSTRAINTS, RoomWishes
from nanzan_tt.formats.fet.source import Activity, FetFile, Node, Time, weight_of
from nanzan_tt.formats.fet.vocabulary import MOST_A_DAY, WORKLOADS
from nanzan_tt.school import Per

Weight = int | None  # None for a must
Key = TypeVar("Key", bound=Hashable)

_OLD_NAMES = {
    "MinNDaysBetweenActivities": "MinDaysBetweenActivities",
    "Break": "BreakTimes",
    "TeacherNotAvailable": "TeacherNotAvailableTimes",
    "StudentsSetNotAvailable": "StudentsSetNotAvailableTimes",
    "RoomNotAvailable": "RoomNotAvailableTimes",
    "ActivityPreferredTime": "ActivityPreferredStartingTime",
    "ActivityPreferredTimes": "ActivityPreferredStartingTimes",
    "ActivitiesPreferredTimes": "ActivitiesPreferredStartingTimes",
    "SubjectSubjectTagPreferredRoom": "SubjectActivityTagPreferredRoom",
    "SubjectSubjectTagPreferredRooms": "SubjectActivityTagPreferredRooms",
}
_PAIR = ("First", "Second")
PERIODS_A_DAY = "periods_a_day"  # a group's `subject_at_most` by the day, where the plain key counts days
_ALWAYS_KEPT = ("BasicCompulsoryTime", "BasicCompulsorySpace")


class NoSuchRuleError(Exception):
    """Our rules have this kind of constraint, but not in this form."""


class Limit(NamedTuple):
    """A rule on a person's week, without the person."""

    kind: str
    number: int
    per: Per | None = None
    times: frozenset[Time] = frozenset()


class Demands:
    def __init__(self, file: FetFile, losses: Losses) -> None:
        self._file = file
        self.breaks: set[Time] = set()
        self.closed: dict[str, dict[str, set[Time]]] = defaultdict(lambda: defaultdict(set))  # by table and name
        # Each is keyed by a rule's key first.
        self.of_activities: dict[tuple[str, frozenset[Time]], dict[Activity, Weight]] = defaultdict(dict)
        self.of_groups: dict[tuple[str, int, frozenset[Activity]], Weight] = {}
        self.of_people: dict[str, dict[Limit, dict[str, Weight]]] = defaultdict(lambda: defaultdict(dict))
        self.ordered: dict[tuple[Activity, Activity], Weight] = {}
        self._side_by_side: list[str] = []  # the name of each constraint that makes two activities neighbours
        self.rooms = RoomWishes(file, losses)
        readers = self._readers()
        for node in file.constraints:
            name = node.tag.removeprefix("Constraint")
            name = _OLD_NAMES.get(name, name)
            if not node.flag("Active", True):
                losses.add("inactive_constraints", node.tag)
            elif name in readers:
                try:
                    readers[name](node, weight_of(node))
                except NoSuchRuleError:
                    losses.add("constraints", node.tag)
            elif name not in _ALWAYS_KEPT:
                losses.add("constraints", node.tag)
        taught = file.week - self.breaks
        before_break = [(day, hour) for day, hour in taught if (day, hour + 1) in self.breaks]
        if any(other == day and later > hour for day, hour in before_break for other, later in taught):
            for name in self._side_by_side:
                losses.add("across_breaks", name)

    def _readers(self) -> dict[str, Callable[[Node, Weight], None]]:
        readers: dict[str, Callable[[Node, Weight], None]] = {
            "BreakTimes": self._break,
            "TeacherNotAvailableTimes": partial(self._away, "teachers"),
            "StudentsSetNotAvailableTimes": partial(self._away, "classes"),
            "RoomNotAvailableTimes": self._room_closed,
            "MinDaysBetweenActivities": self._min_days,
            "ActivitiesSameStartingTime": partial(self._together, "same_time"),
            "ActivitiesNotOverlapping": partial(self._together, "never_together"),
            "ActivitiesSameStartingDay": self._same_day,
            "MinGapsBetweenActivities": self._min_gaps,
            "TwoActivitiesOrdered": self._ordered,
            "TwoActivitiesGrouped": self._grouped,
            "ThreeActivitiesGrouped": partial(self._grouped, which=(*_PAIR, "Third")),
            "TwoActivitiesConsecutive": self._consecutive,
            "TeacherMinDaysPerWeek": self._min_teaching_days,
            "TeachersMinDaysPerWeek": self._min_teaching_days,
            "ActivitiesOccupyMaxTimeSlotsFromSelection": self._occupy_none,
            "ActivityPreferredStartingTime": partial(self._timed, "starts_at"),
            "ActivityEndsStudentsDay": partial(self._timed, "ends_day"),
            "ActivitiesEndStudentsDay": partial(self._timed, "ends_day"),
        }
        for which in ("Activity", "Activities", "Subactivities"):
            readers[f"{which}PreferredStartingTimes"] = partial(self._timed, "starts_at")
            readers[f"{which}PreferredTimeSlots"] = partial(self._timed, "only_at")
        for table, prefixes in (("teachers", ("Teacher", "Teachers")), ("classes", ("StudentsSet", "Students"))):
            for prefix in prefixes:
                readers[f"{prefix}ActivityTagMaxHoursDaily"] = partial(self._tag_hours, table)
                readers[f"{prefix}IntervalMaxDaysPerWeek"] = partial(self._interval_days, table)
                for kind, workload in WORKLOADS.items():
                    if workload.table == table:
                        readers[prefix + workload.suffix] = partial(self._workload, kind)
        for prefix in ("StudentsSet", "Students"):
            readers[f"{prefix}MaxGapsPerDay"] = self._no_daily_gaps
        return readers | dict.fromkeys(ROOM_CONSTRAINTS, self.rooms.add)

    def _people(self, table: str, node: Node) -> Sequence[str]:
        """The teachers, or the smallest sets of students, that a constraint is about: all if it names none."""
        file = self._file
        if table == "teachers":
            return node.names("Teacher", file.teachers) or list(file.teachers)
        sets = node.names("Students", file.leaves) or file.leaves
        return list(dict.fromkeys(leaf for name in sets for leaf in file.leaves[name]))

    def _activities_of(self, table: str, person: str) -> list[Activity]:
        return [
            x for x in self._file.activities.values() if person in (x.teachers if table == "teachers" else x.leaves)
        ]

    def _break(self, node: Node, weight: Weight) -> None:
        if weight is not None:
            raise NoSuchRuleError
        self.breaks |= self._file.times(node)

    def _away(self, table: str, node: Node, weight: Weight) -> None:
        times = self._file.times(node)
        for person in self._people(table, node):
            if weight is None:
                self.closed[table][person] |= times
            else:
                self._restrict("only_at", self._file.week - times, self._activities_of(table, person), weight)

    def _room_closed(self, node: Node, weight: Weight) -> None:
        if weight is not None:
            raise NoSuchRuleError
        self.closed["rooms"][node.name("Room", self._file.seats)] |= self._file.times(node)

    def _timed(self, kind: str, node: Node, weight: Weight) -> None:
        file = self._file
        activities = file.chosen_activities(node)
        if kind == "ends_day":
            activities = [activity for activity in activities if activity.leaves]
        self._restrict(kind, file.times(node), activities, weight)

    def _occupy_none(self, node: Node, weight: Weight) -> None:
        if node.number("Max_Number_of_Occupied_Time_Slots"):
            raise NoSuchRuleError
        self._restrict("only_at", self._file.week - self._file.times(node), self._file.named_activities(node), weight)

    def _restrict(self, kind: str, times: frozenset[Time], activities: Iterable[Activity], weight: Weight) -> None:
        for activity in activities if times != self._file.week else ():
            _add(self.of_activities[kind, times], activity, weight)

    def _group(self, kind: str, number: int, activities: Sequence[Activity], weight: Weight) -> None:
        if len(activities) > (number if kind == "meetings_a_day" else 1):
            _add(self.of_groups, (kind, number, frozenset(activities)), weight)

    def _together(self, kind: str, node: Node, weight: Weight) -> None:
        self._group(kind, 0, self._file.named_activities(node), weight)

    def _same_day(self, node: Node, weight: Weight) -> None:
        self._group("subject_at_most", 1, self._file.named_activities(node), weight)

    def _min_gaps(self, node: Node, weight: Weight) -> None:
        activities, gaps = self._file.named_activities(node), node.number("MinGaps", 1, len(self._file.week))
        self._group("not_straight_after", gaps, activities, weight)
        self._keep_apart(activities, weight)

    def _keep_apart(self, activities: Sequence[Activity], weight: Weight) -> None:
        if any(_may_overlap(*pair) for pair in combinations(activities, 2)):
            self._group("never_together", 0, activities, weight)

    def _named(self, node: Node, which: Sequence[str] = _PAIR) -> list[Activity]:
        """Empty if one of them is inactive."""
        numbers = dict.fromkeys(node.number(f"{each}_Activity_Id") for each in which)
        named = [self._file.activities[number] for number in numbers if number in self._file.activities]
        return named if len(named) == len(which) else []

    def _ordered(self, node: Node, weight: Weight) -> None:
        if pair := self._named(node):
            _add(self.ordered, (pair[0], pair[1]), weight)

    def _grouped(self, node: Node, weight: Weight, which: Sequence[str] = _PAIR) -> None:
        if named := self._named(node, which):
            self._group("subject_at_most", 1, named, weight)
            self._group("adjacent_in_day", 0, named, weight)
            self._keep_apart(named, weight)
            self._side_by_side.append(node.tag)

    def _consecutive(self, node: Node, weight: Weight) -> None:
        self._grouped(node, weight)
        self._ordered(node, weight)

    def _min_days(self, node: Node, weight: Weight) -> None:
        activities, days = self._file.named_activities(node), node.number("MinDays", 0, len(self._file.days))
        if weight is None or not days:
            self._group("days_between", days, activities if days else (), None)
            return
        # FET counts each day that a pair is too close, where a row of ours counts the pair once.
        for apart in range(1, days + 1):
            self._group("days_between", apart, activities, weight)
        self._group("meetings_a_day", MOST_A_DAY, activities, None)
        if node.flag("Consecutive_If_Same_Day", True):
            self._group("adjacent_in_day", 0, activities, None)
            self._keep_apart(activities, None)

    def _workload(self, kind: str, node: Node, weight: Weight) -> None:
        workload = WORKLOADS[kind]
        if kind == "class_min_daily" and node.flag("Allow_Empty_Days", False):
            raise NoSuchRuleError
        limit = node.number(workload.field, most=len(self._file.week))
        for person in self._people(workload.table, node):
            _add(self.of_people[workload.table][Limit(kind, limit)], person, weight)

    def _interval_days(self, table: str, node: Node, weight: Weight) -> None:
        """The end is left out, and an empty one is the day's."""
        file = self._file
        first = file.hours[node.name("Interval_Start_Hour", file.hours)]
        end = min((file.hours[name] for name in node.names("Interval_End_Hour", file.hours)), default=len(file.hours))
        if end <= first:
            raise node.bad("Interval_End_Hour", node.text("Interval_End_Hour"))
        times = frozenset((day, hour) for day, hour in file.week if first <= hour < end)
        kind = "teacher_at_most" if table == "teachers" else "subject_at_most"
        self._limit(
            table, Limit(kind, node.number("Max_Days_Per_Week", most=len(file.week)), Per.DAYS, times), node, weight
        )

    def _min_teaching_days(self, node: Node, weight: Weight) -> None:
        days = node.number("Minimum_Days_Per_Week", most=len(self._file.week))
        self._limit("teachers", Limit("teacher_at_least", days, Per.DAYS), node, weight)

    def _limit(self, table: str, limit: Limit, node: Node, weight: Weight) -> None:
        for person in self._people(table, node):
            if self._activities_of(table, person):
                _add(self.of_people[table][limit], person, weight)

    def _no_daily_gaps(self, node: Node, weight: Weight) -> None:
        if node.number("Max_Gaps"):
            raise NoSuchRuleError
        self._workload("class_max_gaps", node, weight)

    def _tag_hours(self, table: str, node: Node, weight: Weight) -> None:
        """A limit on hours is one on occurrences where all are equally long."""
        tag, hours = node.name("Activity_Tag", self._file.tags), node.number("Maximum_Hours_Daily")
        groups = [[x for x in self._activities_of(table, name) if tag in x.tags] for name in self._people(table, node)]
        groups = [group for group in groups if sum(x.duration for x in group) > hours]
        if any(x.duration > hours for group in groups for x in group):
            raise NoSuchRuleError
        for group in groups:
            if len({x.duration for x in group}) > 1:
                self._group(PERIODS_A_DAY, hours, group, weight)
            else:
                self._group("meetings_a_day", hours // group[0].duration, group, weight)


def _add(weights: dict[Key, Weight], key: Key, weight: Weight) -> None:
    """Wishes for the same thing add up, and a must outweighs them."""
    earlier = weights.get(key, 0)
    weights[key] = None if earlier is None or weight is None else earlier + weight


def _may_overlap(one: Activity, other: Activity) -> bool:
    return one.leaves.isdisjoint(other.leaves) and set(one.teachers).isdisjoint(other.teachers)
