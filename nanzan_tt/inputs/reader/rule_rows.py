"""The rules sheet."""

from dataclasses import replace

from nanzan_tt.inputs.headings import heading_of
from nanzan_tt.inputs.lists import split_names
from nanzan_tt.inputs.reader.cells import Cells, Source
from nanzan_tt.inputs.reader.directory import Directory
from nanzan_tt.inputs.remarks.lines import row_of
from nanzan_tt.inputs.tables import CLASSES, LESSONS, RULES, TEACHERS
from nanzan_tt.inputs.text import as_text
from nanzan_tt.inputs.times import WeekShape
from nanzan_tt.messages import Message
from nanzan_tt.rules import RULES as RULE_TYPES
from nanzan_tt.rules.by_week import in_parts
from nanzan_tt.school import Kind, Lesson, Per, RuleRow, School

_ARGUMENTS = ("classes", "subjects", "partners", "slots", "number", "teachers", "tags", "per", "by_week", "room")


def read_rules(
    source: Source, directory: Directory, school: School, dropped: list[Lesson], week: WeekShape
) -> tuple[RuleRow, ...]:
    """`dropped` are the lessons of 0 hours: a rule about those alone is left out with a warning."""
    schools = school, replace(school, lessons=tuple(dropped))
    indexes = {
        by_week: [_Index((in_parts(each) if by_week else each).lessons) for each in schools]
        for by_week in (False, True)
    }
    rules = []
    for cells in source.rows(RULES):
        rule = _read_row(cells, directory, school, week)
        if rule is None or rule.weight == 0:
            continue
        taught, untaught = indexes[rule.by_week]
        wanted = {"subjects": rule.subjects} | ({"partners": rule.partners} if rule.partners else {})
        is_about_lessons = "subjects" in RULE_TYPES[rule.kind].takes and (rule.classes or rule.subjects or rule.tags)
        unmatched = [column for column in wanted if is_about_lessons and not taught.first(rule, column)]
        if not unmatched:
            rules.append(rule)
            _remark_on_parts(cells, taught, rule)
        for column in unmatched:
            if lesson := untaught.first(rule, column):
                reason = Message("remarks.why.no_hours", other=row_of(lesson.origin))
                name = RULE_TYPES[rule.kind].name()
                cells.remark("kind", "rules.idle", rule=name, row=row_of(cells.origin), reason=reason)
                break
            if not source.flawed & {CLASSES.key, LESSONS.key}:
                _report_no_match(cells, school, column, wanted[column])
    return tuple(rules)


def _read_row(cells: Cells, directory: Directory, school: School, week: WeekShape) -> RuleRow | None:
    cells.require("kind")
    kind = cells.choice("kind", "rule")
    per = cells.choice("per", "per")
    rule = RuleRow(
        kind or "",
        directory.classes(cells, "classes"),
        directory.subjects(cells, "subjects"),
        directory.subjects(cells, "partners"),
        cells.times("slots", week),
        cells.number("number", 0) or 0,
        cells.weight("strength"),
        directory.teachers(cells, "teachers", list(directory.homerooms) if cells.is_filled("teachers") else ()),
        _tags(cells, directory),
        Per(per) if per else None,
        cells.answer("by_week"),
        _room(cells, directory),
        origin=cells.origin,
    )
    if kind is None:
        return None
    name = RULE_TYPES[kind].name()
    for column in _ARGUMENTS:
        is_given = cells.is_filled(column) if column == "number" else bool(getattr(rule, column))
        if column in cells.failed:
            continue
        if column in RULE_TYPES[kind].needs and not is_given:
            cells.fail(column, "rules.needs", rule=name, heading=heading_of(RULES, column))
        elif column not in RULE_TYPES[kind].takes and getattr(rule, column):
            cells.fail(column, "rules.does_not_take", rule=name, heading=heading_of(RULES, column))
    if not cells.failed and (mistake := RULE_TYPES[kind].mistake_in(rule)):
        cells.reject(*mistake)
    if rule.by_week and "by_week" not in cells.failed:
        _refuse_wholes(cells, school, rule)
    if cells.is_filled("exceptions"):
        rule = _without_exceptions(cells, directory, school, rule)
    return None if cells.failed else rule


def _room(cells: Cells, directory: Directory) -> str:
    rooms = [name for item in directory.rooms(cells, "room") for name in item]
    if len(rooms) > 1:
        cells.fail("room", "rules.one_room")
    return rooms[0] if rooms else ""


def _refuse_wholes(cells: Cells, school: School, rule: RuleRow) -> None:
    """No week has 家体 as such."""
    for column, names in (("subjects", rule.subjects), ("partners", rule.partners)):
        for subject in (school.subjects[name] for name in names if name in school.subjects):
            if subject.kind is Kind.ALTERNATING:
                cells.fail(column, "rules.whole_by_week", subject=subject.name, parts=subject.parts)


def _tags(cells: Cells, directory: Directory) -> tuple[str, ...]:
    names = directory.names["tags"]
    pieces = split_names(as_text(cells.get("tags")), names) if cells.is_filled("tags") else []
    for piece in pieces:
        if piece.name is None and LESSONS.key in cells.source.unreadable:
            cells.failed.add("tags")
        elif piece.name is None:
            cells.fail("tags", "rules.unknown_tag", text=piece.text)
    return tuple(dict.fromkeys(piece.name for piece in pieces if piece.name))


def _without_exceptions(cells: Cells, directory: Directory, school: School, rule: RuleRow) -> RuleRow:
    if "teachers" in RULE_TYPES[rule.kind].takes:
        left_out = directory.teachers(cells, "exceptions", list(directory.homerooms))
        left = tuple(name for name in rule.teachers or school.teachers if name not in left_out)
        named, rule = rule.teachers, replace(rule, teachers=left)
    else:
        left_out = directory.classes(cells, "exceptions")
        everyone = RULE_TYPES[rule.kind].all_classes(school, rule)
        left = tuple(name for name in rule.classes or everyone if name not in left_out)
        named, rule = rule.classes, replace(rule, classes=left)
    if named and left_out and set(named).isdisjoint(left_out):
        cells.remark("exceptions", "rules.needless_exception", names=left_out)
    if not left and not cells.failed and not cells.source.unreadable & {CLASSES.key, TEACHERS.key}:
        cells.fail("exceptions", "rules.nobody_left")
    return rule


def _remark_on_parts(cells: Cells, taught: "_Index", rule: RuleRow) -> None:
    """One subject of several that is taught only within an alternating or half-period one, which is not named."""
    for column, subjects in (("subjects", rule.subjects), ("partners", rule.partners)):
        for subject in subjects:
            wholes = taught.wholes.get(subject, {})
            is_passed_over = wholes and wholes.keys().isdisjoint(subjects) and not taught.has_subject(subject)
            if is_passed_over:
                cells.remark(column, "rules.only_a_part", subject=subject, wholes=list(wholes))


def _report_no_match(cells: Cells, school: School, column: str, subjects: tuple[str, ...]) -> None:
    if not cells.is_filled(column):
        column = "tags" if cells.is_filled("tags") else "classes"
    taught = {lesson.subject for lesson in school.lessons}
    wholes = [
        name for name, subject in school.subjects.items() if name in taught and set(subject.parts) & set(subjects)
    ]
    if wholes:
        cells.fail(column, "rules.only_a_part", subjects=subjects, wholes=wholes)
    else:
        cells.fail(column, "rules.no_match")


class _Index:
    """Lessons by subject and by tag, so that thousands of rule rows stay quick."""

    def __init__(self, lessons: tuple[Lesson, ...]) -> None:
        self._all = lessons
        self._by_key: dict[tuple[str, str], list[Lesson]] = {}
        self.wholes: dict[str, dict[str, None]] = {}  # the subjects of which each is a part
        for lesson in lessons:
            for part in lesson.parts if len(lesson.parts) > 1 else ():
                self.wholes.setdefault(part.subject, {})[lesson.subject] = None
            for key in (("subject", lesson.subject), *(("tag", tag) for tag in lesson.tags)):
                self._by_key.setdefault(key, []).append(lesson)

    def has_subject(self, subject: str) -> bool:
        return ("subject", subject) in self._by_key

    def first(self, rule: RuleRow, column: str) -> Lesson | None:
        """A lesson that is chosen by the rule's subjects, or by its partners."""
        subjects, tags = (rule.partners, ()) if column == "partners" else (rule.subjects, rule.tags)
        keys = [("tag", tag) for tag in tags] or [("subject", subject) for subject in subjects]
        candidates = (lesson for key in keys for lesson in self._by_key.get(key, ())) if keys else self._all
        classes = set(rule.classes)
        of_subjects = (lesson for lesson in candidates if not subjects or lesson.subject in subjects)
        return next((lesson for lesson in of_subjects if not classes or not classes.isdisjoint(lesson.classes)), None)
