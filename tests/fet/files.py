"""Tiny FET files, written in a line or two."""

from xml.sax.saxutils import escape

from nanzan_tt.formats import fet
from nanzan_tt.inputs.reader import read_school
from nanzan_tt.inputs.records import to_sheets
from nanzan_tt.school import Tone

_SPACE = ("Room", "Building")


def element(tag, *children, **fields):
    """A list gives one child for each item."""
    listed = ((name, x) for name, value in fields.items() for x in (value if isinstance(value, list) else [value]))
    return f"<{tag}>{''.join(f'<{name}>{escape(str(x))}</{name}>' for name, x in listed)}{''.join(children)}</{tag}>"


def activity(number, subject="x", students="A", teachers="T", duration=1, **fields):
    names = {"Teacher": teachers, "Students": students}
    lists = {tag: value.split() if isinstance(value, str) else value for tag, value in names.items()}
    defaults = {"Total_Duration": duration, "Id": number, "Activity_Group_Id": 0, "Active": "true"}
    return element("Activity", **lists, Subject=subject, Duration=duration, **defaults | fields)


def constraint(name, *times, weight=100, **fields):
    return element(f"Constraint{name}", *times, Weight_Percentage=weight, **fields)


def of_activities(name, ids, *times, **fields):
    return constraint(name, *times, Number_of_Activities=len(ids), Activity_Id=ids, **fields)


def min_days(ids, days=1, weight=100, consecutive="false"):
    return of_activities(
        "MinDaysBetweenActivities", ids, weight=weight, Consecutive_If_Same_Day=consecutive, MinDays=days
    )


def times(text, tag="Not_Available_Time", prefix=""):
    """`12 31` is the first day's second hour and the third day's first."""
    return "".join(element(tag, **{f"{prefix}Day": f"d{x[0]}", f"{prefix}Hour": f"h{x[1]}"}) for x in text.split())


def slots_in(text):
    return times(text, "Preferred_Time_Slot", "Preferred_")


def starts_in(text):
    return times(text, "Preferred_Starting_Time", "Preferred_Starting_")


def students(tree, levels=("Year", "Group", "Subgroup")):
    """Each set has ten students."""
    sets = tree if isinstance(tree, dict) else dict.fromkeys(tree, ())
    return "".join(
        element(levels[0], students(inner, levels[1:]), Name=name, Number_of_Students=10)
        for name, inner in sets.items()
    )


def fet_text(activities, *constraints, days=3, hours=4, tree=None, teachers="TUV", subjects="xyz", rooms=None):
    def named(tag, names):
        return [element(tag, Name=name) for name in names]

    seats = {"R": 99, "S": 99, "Q": 99} if rooms is None else rooms
    space = [x for x in constraints if any(word in x[: x.index(">")] for word in _SPACE)]
    parts = [
        element("Mode", "Official"),
        element("Institution_Name", "Tiny"),
        element("Days_List", *named("Day", (f"d{x + 1}" for x in range(days))), Number_of_Days=days),
        element("Hours_List", *named("Hour", (f"h{x + 1}" for x in range(hours))), Number_of_Hours=hours),
        element("Subjects_List", *named("Subject", subjects)),
        element("Activity_Tags_List", *named("Activity_Tag", "gh")),
        element("Teachers_List", *named("Teacher", teachers)),
        element("Students_List", students({"Year 5": ["A", "B"], "Year 6": ["C"]} if tree is None else tree)),
        element("Activities_List", *activities),
        element("Rooms_List", *(element("Room", Name=name, Capacity=size) for name, size in seats.items())),
        element(
            "Time_Constraints_List", constraint("BasicCompulsoryTime"), *(x for x in constraints if x not in space)
        ),
        element("Space_Constraints_List", constraint("BasicCompulsorySpace"), *space),
    ]
    return '<?xml version="1.0" encoding="UTF-8"?>\n<fet version="6.8.5">' + "\n".join(parts) + "</fet>"


def warnings_in(lines):
    """What was lost, by reason."""
    found = {}
    for line in lines:
        line.message.render("ja")
        if line.tone is Tone.WARNING:
            items = [item.render("en") for item in line.message.fields.get("items", ())]
            found.setdefault(line.message.key.rpartition(".")[2], []).extend(items)
    return found


class Imported:
    def __init__(self, folder, text, language="ja"):
        self.path = folder / "tiny.fet"
        self.path.write_text(text, encoding="utf-8")
        self.records, self.lines = fet.read(self.path, language)
        self.school = read_school(to_sheets(self.records, language))
        self.lost = warnings_in(self.lines)
        self.lesson = {number: lesson for lesson in self.school.lessons for number in lesson.activity_ids}
        self.rows = sorted(lesson.activity_ids for lesson in self.school.lessons)
