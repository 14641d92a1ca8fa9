"""The XML of a FET file being written."""

from collections.abc import Iterable, Sequence
from typing import Literal
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from nanzan_tt.formats.fet.names import unused
from nanzan_tt.school import WEEKDAYS, School, Slot

_VERSION = "6.8.5"
_STRONGEST_WISH = 99
# The tags of a list of times: its count, an item, and the start of an item's two fields.
_TIME_LISTS = {
    "breaks": ("Number_of_Break_Times", "Break_Time", ""),
    "away": ("Number_of_Not_Available_Times", "Not_Available_Time", ""),
    "slots": ("Number_of_Preferred_Time_Slots", "Preferred_Time_Slot", "Preferred_"),
    "starts": ("Number_of_Preferred_Starting_Times", "Preferred_Starting_Time", "Preferred_Starting_"),
    "selected": ("Number_of_Selected_Time_Slots", "Selected_Time_Slot", "Selected_"),
}


def add(parent: Element, tag: str, **fields: object) -> Element:
    element = SubElement(parent, tag)
    fill(element, **fields)
    return element


def fill(element: Element, **fields: object) -> None:
    """A list gives one child for each item."""
    for tag, value in fields.items():
        for item in value if isinstance(value, list | tuple) else [value]:
            SubElement(element, tag).text = str(item).lower() if isinstance(item, bool) else str(item)


class Output:
    def __init__(self, school: School) -> None:
        self._school = school
        settings = school.settings
        # An imported day keeps its name even if an earlier one has been taken out since.
        is_weekdays = set(school.days) <= set(WEEKDAYS)
        day_names = dict(zip(WEEKDAYS if is_weekdays else school.days, settings.day_names, strict=False))
        self.days = dict(zip(school.days, _distinct(day_names.get(day, day) for day in school.days), strict=True))
        period_names = dict(enumerate(settings.period_names, 1))
        self.hours = _distinct(period_names.get(period, str(period)) for period in range(1, school.periods + 1))
        self.root = Element("fet", version=_VERSION)
        fill(self.root, Mode="Official", Institution_Name=settings.school_name, Comments="")
        self.add_names("Days_List", "Day", self.days.values(), Number_of_Days=len(self.days))
        self.add_names("Hours_List", "Hour", self.hours, Number_of_Hours=len(self.hours))
        self._time_constraints = Element("Time_Constraints_List")
        self._space_constraints = Element("Space_Constraints_List")
        self.time("BasicCompulsoryTime")
        self.space("BasicCompulsorySpace")

    def add_names(self, list_tag: str, tag: str, names: Iterable[str], **fields: object) -> None:
        listed = add(self.root, list_tag, **fields)
        for name in names:
            add(listed, tag, Name=name)

    def time(self, name: str, weight: int | None = None, /, **fields: object) -> Element:
        return add(self._time_constraints, f"Constraint{name}", Weight_Percentage=_percentage(weight), **fields)

    def space(self, name: str, weight: int | None = None, /, **fields: object) -> Element:
        return add(self._space_constraints, f"Constraint{name}", Weight_Percentage=_percentage(weight), **fields)

    def of_activities(self, name: str, ids: Sequence[int], weight: int | None, /, **fields: object) -> Element:
        return self.time(name, weight, Number_of_Activities=len(ids), Activity_Id=list(ids), **fields)

    def of_pair(self, name: str, first: int, second: int, weight: int | None) -> None:
        self.time(name, weight, First_Activity_Id=first, Second_Activity_Id=second)

    def in_slots(self, name: str, ids: Sequence[int], slots: Iterable[Slot], **limit: int) -> None:
        constraint = self.of_activities(name, ids, None)
        self.add_times(constraint, "selected", slots)
        fill(constraint, **limit)

    def occupy(self, bound: Literal["Min", "Max"], ids: Sequence[int], slots: Iterable[Slot], number: int) -> None:
        limit = {f"{bound}_Number_of_Occupied_Time_Slots": number}
        self.in_slots(f"ActivitiesOccupy{bound}TimeSlotsFromSelection", ids, slots, **limit)

    def add_times(self, constraint: Element, style: str, slots: Iterable[Slot]) -> None:
        count_tag, tag, prefix = _TIME_LISTS[style]
        ordered = self._school.in_order(slots)
        fill(constraint, **{count_tag: len(ordered)})
        for slot in ordered:
            add(constraint, tag, **self.day_and_hour(slot, prefix))

    def day_and_hour(self, slot: Slot, prefix: str) -> dict[str, str]:
        return {f"{prefix}Day": self.days[slot.day], f"{prefix}Hour": self.hours[slot.period - 1]}

    def finish(self) -> bytes:
        for constraints in (self._time_constraints, self._space_constraints):
            for constraint in constraints:
                fill(constraint, Active=True, Comments="")
            self.root.append(constraints)
        indent(self.root, "\t")
        body = tostring(self.root, encoding="unicode", short_empty_elements=False)
        return f'<?xml version="1.0" encoding="UTF-8"?>\n{body}\n'.encode()


def _percentage(weight: int | None) -> int:
    return 100 if weight is None else min(weight, _STRONGEST_WISH)


def _distinct(names: Iterable[str]) -> list[str]:
    found: list[str] = []
    for name in names:
        found.append(unused(name, found))
    return found
