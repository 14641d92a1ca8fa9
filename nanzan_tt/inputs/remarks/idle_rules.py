"""Rows of the rules sheet that no timetable could miss, or that another row already covers."""

from collections import Counter
from collections.abc import Hashable, Iterable, Iterator

from nanzan_tt.inputs.remarks.lines import remark, row_of
from nanzan_tt.messages import Message
from nanzan_tt.rules import RULES, Rule, alternation, counts, daily, order, over_week, pupils, together, when
from nanzan_tt.rules.base import GradeRule, count_occurrences
from nanzan_tt.rules.room_share import RoomShare
from nanzan_tt.rules.workload import ClassRule, TeacherRule, TeamRule
from nanzan_tt.school import STAGES, Lesson, Line, Per, RuleRow, School, Slot

# A larger number asks more of these rules, and less of all others.
_LOWER_BOUNDS = (over_week.DaysBetween, over_week.NotBunched, when.LeaveFree, counts.AtLeast, order.GapRule, RoomShare)
# That one of these holds for some classes does not mean that it holds for a part of them.
_OF_THE_WHOLE = (together.InPairs, together.LoneBesidePair, together.SameTime, TeamRule, order.TravelGap)
_OF_TAGS = (counts.CountRule, over_week.NotBunched)  # nor of these, with a tag


def idle_rules(school: School) -> Iterator[Line]:
    # FET has limits set for everyone as a matter of course, so an import is full of some that are never reached.
    is_imported = any(lesson.activity_ids for lesson in school.lessons)
    rivals = _Rivals(school.rules)
    for row in school.rules:
        rule = RULES[row.kind](school, row)
        fields = {"rule": rule.name(), "row": row_of(row.origin)}
        if reason := _lacks_a_case(rule) or (None if is_imported else _always_holds(rule)):
            yield remark("rules.idle", row.origin.cell("kind"), reason=reason, **fields)
        elif twin := rivals.earlier_twin(row):
            key = "rules.twice" if row.weight is None else "rules.weights_add"
            yield remark(key, row.origin.cell("kind"), other=row_of(twin.origin), **fields)
        elif not is_imported and (must := rivals.covering_must(row)):
            yield remark("rules.covered", row.origin.cell("kind"), other=row_of(must.origin), **fields)


def _why(key: str, /, **fields: object) -> Message:
    return Message(f"remarks.why.{key}", **fields)


def _lacks_a_case(rule: Rule) -> Message | None:
    """Why the school has nothing of what the rule is about."""
    row, school = rule.row, rule.school
    match rule:
        case TeacherRule() | ClassRule() if not any(rule.people().values()):
            return _why("no_lessons") if school.lessons else None
        case over_week.DifferentDays() if not any(map(rule.partners_of, rule.lessons_by_class)):
            return _why("no_class_has_both", subjects=row.subjects, partners=row.partners)
        case order.NotStraightAfter() | order.ComesBefore() if row.partners and not rule.pairs():
            return _why("no_class_has_both", subjects=row.subjects or row.tags, partners=row.partners)
        case order.NotStraightAfter() if not row.partners and all(_occurrences(own) < 2 for own, _ in rule.pairs()):
            return _why("few_meetings", count=1)
        case order.ComesBefore() if not rule.pairs():
            return _why("no_later_tag")
        case pupils.AtOnceLimit() if not rule.teachers():
            return _why("no_pupils")
        case order.TravelGap() if not any(rule.travellers()):
            return _why("nobody_travels")
        case RoomShare() if not any(rule.claims()):
            return _why("no_choice", room=row.room) if row.number else _why("number", number=0)
        case alternation.AlignWeeks() if not rule.groups():
            return _why("nothing_alternates")
        case counts.CountRule() if rule.people() and not any(_counted_slots(rule, name) for name in rule.people()):
            return None if rule.is_lower_limit and rule.per is not Per.DAY else _why("no_such_time")
        case GradeRule() if not any(_can_differ(rule, classes) for _, _, classes in rule.by_grade_and_subject()):
            return _why("one_class")
        case together.GroupRule() if not rule.groups():
            return _why("one_lesson")
    return None


def _can_differ(rule: GradeRule, classes: dict[str, list[Lesson]]) -> bool:
    if isinstance(rule, together.LoneBesidePair) and len(classes) == 1:
        return True  # it cannot be kept at all, which the check says
    if isinstance(rule, together.InPairs) and len(classes) > 2:
        return True
    return len({tuple(lessons) for lessons in classes.values()}) > 1


def _week_of(school: School, name: str) -> frozenset[Slot]:
    """A meeting's is the whole week: a row that keeps it within the school day says what its author wants."""
    each = school.classes[name]
    return frozenset(school.slots) - school.settings.breaks if each.is_staff_meeting else each.slots


def _always_holds(rule: Rule) -> Message | None:
    row, school = rule.row, rule.school
    match rule:
        case when.OnlyAt() | when.StartsAt():
            allowed = rule.allowed if isinstance(rule, when.OnlyAt) else row.slots.__contains__
            if all(allowed(slot) for name in rule.lessons_by_class for slot in _week_of(school, name)):
                return _why("no_such_time" if isinstance(rule, when.NotAt) else "all_times")
        case when.LeaveFree():
            lessons = (lesson for name in rule.classes for lesson in school.lessons_of_class[name])
            if all(lesson.stage == STAGES[-1] for lesson in lessons):
                return _why("no_early_lessons")
            return None if row.number else _why("number", number=0)
        case over_week.NotBunched():
            return None if any(map(rule.lengths, rule.groups())) else _why("none_so_few", number=row.number)
        case order.NotStraightAfter() if not row.partners and not row.tags:
            subjects = [school.subjects[own[0].subject] for own, _ in rule.pairs() if _occurrences(own) > 1]
            if not row.by_week and all(subject.daily_limit == 1 for subject in subjects):
                return _why("own_limit", other=row_of(subjects[0].origin), limit=1)
        case over_week.SpreadRule():
            return _is_spread_anyway(rule)
        case together.NeverTogether() if all(_share_a_class(group) for group in rule.groups()):
            return _why("same_class")
        case daily.ClassMaxGaps() | daily.ClassEarlyStart() if all(
            _periods(lessons) == len(school.classes[name].slots) for name, lessons in rule.people().items()
        ):
            return _why("full_week")
        case counts.AtLeast():
            is_any_day = rule.allows_days_off and rule.per is Per.DAY and not row.slots
            return _why("number", number=row.number) if row.number <= is_any_day else None
        case _ if (most := _most_reached(rule)) is not None and most <= row.number:
            return _why("never_reached", number=row.number, most=most)
        case counts.TeacherMaxDaily() | daily.TeacherMaxInRow():
            teachers = [school.teachers[name] for name, lessons in rule.people().items() if lessons]
            if all(x.daily_limit is not None and x.daily_limit <= row.number for x in teachers):
                return _why("own_limit", other=row_of(teachers[0].origin), limit=teachers[0].daily_limit)
    return None


def _is_spread_anyway(rule: over_week.SpreadRule) -> Message | None:
    number = rule.row.number
    if isinstance(rule, over_week.DaysBetween) and not number:
        return _why("number", number=0)
    harmless = number if isinstance(rule, over_week.MeetingsADay) else 1
    groups = [group for group in rule.groups() if _occurrences(group) > harmless]
    if not groups:
        return _why("few_meetings", count=harmless)
    if rule.row.tags or rule.row.by_week or (isinstance(rule, over_week.DaysBetween) and number > 1):
        return None
    subjects = [rule.school.subjects[group[0].subject] for group in groups]
    if all(subject.daily_limit <= harmless for subject in subjects):
        return _why("own_limit", other=row_of(subjects[0].origin), limit=subjects[0].daily_limit)
    return None


def _most_reached(rule: Rule) -> int | None:
    """For an upper limit, a count that no timetable can exceed."""
    school = rule.school
    days, gaps_a_day = len(school.days), max(0, school.periods - 2)
    sizes: Iterable[int]
    match rule:
        case pupils.AtOnceLimit():
            sizes = [rule.most_possible()]
        case together.AtOnce():
            sizes = map(len, rule.groups())
        case over_week.SamePeriod():
            sizes = (min(days, _occurrences(lessons)) for _, _, lessons in rule.by_class_and_subject())
        case counts.TeacherMaxDaily() | daily.TeacherMaxInRow() | daily.TeacherEvenDays():
            sizes = (min(school.periods, _periods(lessons)) for lessons in rule.people().values())
        case counts.TeacherMaxDays():
            sizes = (min(days, _occurrences(lessons)) for lessons in rule.people().values())
        case counts.ClassMaxDaily():
            sizes = (len(slots) for name in rule.classes for slots in school.attended[name].values())
        case counts.CountRule():
            sizes = (_most_counted(rule, name, lessons) for name, lessons in rule.people().items())
        case daily.MaxGaps():
            most_days = 1 if rule.each_day else days
            sizes = (gaps_a_day * min(most_days, _occurrences(lessons) // 2) for lessons in rule.people().values())
        case _:
            return None
    return max(sizes, default=0)


def _counted_slots(rule: counts.CountRule, name: str) -> Counter[str]:
    """How many each day has."""
    days = rule.open_periods(name).items()
    return Counter(day for day, periods in days for period in periods if rule.is_counted(day, period))


def _most_counted(rule: counts.CountRule, name: str, lessons: list[Lesson]) -> int:
    slots = _counted_slots(rule, name)
    people = len(rule.row.teachers) if isinstance(rule, TeamRule) else 1
    if rule.per is Per.AT_ONCE:
        return people
    if rule.per in (Per.DAYS, Per.DAYS_RUNNING):
        return min(len(slots), _occurrences(lessons))
    return people * min(_periods(lessons), slots.total() if rule.per is Per.WEEK else max(slots.values(), default=0))


def _share_a_class(lessons: list[Lesson]) -> bool:
    return bool(set(lessons[0].classes).intersection(*(lesson.classes for lesson in lessons)))


def _periods(lessons: Iterable[Lesson]) -> int:
    return sum(lesson.periods for lesson in lessons)


def _occurrences(lessons: Iterable[Lesson]) -> int:
    return count_occurrences(lessons)


class _Rivals:
    """The rows that say the same of the same lessons, indexed so that thousands of rows stay quick."""

    def __init__(self, rows: Iterable[RuleRow]) -> None:
        self._first: dict[Hashable, RuleRow] = {}
        self._musts: dict[tuple[Hashable, str | None], list[RuleRow]] = {}
        for row in rows:
            self._first.setdefault(_content(row), row)
            for name in (_whom(row) or [None]) if row.weight is None else ():
                self._musts.setdefault((_topic(row), name), []).append(row)

    def earlier_twin(self, row: RuleRow) -> RuleRow | None:
        first = self._first[_content(row)]
        return None if first is row else first

    def covering_must(self, row: RuleRow) -> RuleRow | None:
        names = (None, *sorted(_whom(row))[:1])
        musts = (must for name in names for must in self._musts.get((_topic(row), name), ()))
        return next((must for must in musts if _content(must) != _content(row) and _covers(must, row)), None)


def _whom(row: RuleRow) -> frozenset[str]:
    return frozenset(row.classes + row.teachers)


def _topic(row: RuleRow) -> Hashable:
    subjects, partners = frozenset(row.subjects), frozenset(row.partners)
    pair = frozenset((subjects, partners)) if row.kind == over_week.DifferentDays.key else (subjects, partners)
    tags = row.tags if row.kind == order.ComesBefore.key else frozenset(row.tags)
    return row.kind, pair, tags, row.slots, row.per, row.by_week, row.room


def _content(row: RuleRow) -> Hashable:
    return _topic(row), _whom(row), row.number, row.weight is None


def _covers(must: RuleRow, row: RuleRow) -> bool:
    kind = RULES[row.kind]
    is_as_strict = must.number >= row.number if issubclass(kind, _LOWER_BOUNDS) else must.number <= row.number
    if issubclass(kind, _OF_THE_WHOLE) or (row.tags and issubclass(kind, _OF_TAGS)) or not _whom(row):
        return is_as_strict and _whom(must) == _whom(row)
    return is_as_strict and (not _whom(must) or _whom(row) <= _whom(must))
