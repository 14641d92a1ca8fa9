"""Hall's condition: lessons that share a pool, or exclude one another, against the slots that are open to them."""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from functools import cached_property, reduce
from math import ceil
from operator import and_
from typing import NamedTuple

from nanzan_tt.messages import Message
from nanzan_tt.messages.brief import Brief
from nanzan_tt.rules.base import by_subject, count_occurrences
from nanzan_tt.school import Day, Lesson, School, Timetable
from nanzan_tt.school.time import spans
from nanzan_tt.solver.counting.limits import limits_of, most_within
from nanzan_tt.solver.counting.matching import bits, crowd, heavy_cliques
from nanzan_tt.solver.counting.openings import Depth, Openings, union
from nanzan_tt.solver.counting.pools import Of, Pool
from nanzan_tt.solver.counting.pupils import of_pupils, of_support_teachers
from nanzan_tt.solver.counting.shortage import Shortage, lesson_names
from nanzan_tt.solver.counting.slots import of_slots

_MOST_CLIQUE_STEPS = 3000
_SPARE_SLOTS = 2  # a clique this near to full may be filled by lessons that it can never meet


class Packed(NamedTuple):
    """Lessons that leave none of their places empty."""

    takes: dict[Lesson, int]
    places: list[int]  # the slots at which each place is there for them


def shortages(school: School, left_out: Collection[Lesson] = ()) -> Iterator[Shortage]:
    return Count(school, {}, left_out).shortages()


def plainest_shortage(school: School, fixed: Timetable, left_out: Collection[Lesson] = ()) -> Shortage | None:
    for depth in Depth:
        if found := Count(school, {}, left_out, depth).shortage:
            return found
    if fixed and (found := Count(school, fixed, left_out).shortage):
        return found._replace(notes=[*found.notes, Message("explain.count.around_cells")])
    return None


class Count:
    def __init__(
        self, school: School, fixed: Timetable, left_out: Collection[Lesson] = (), depth: Depth = Depth.OTHER_LESSONS
    ) -> None:
        self.openings = Openings(school, fixed, left_out, depth)
        self.packed: list[Packed] = []  # all that were met, once there is known to be no `shortage`
        self._school = school
        self._depth = depth
        self._open = self.openings.open
        self._slots_of = self.openings.slots_of
        self._limits = limits_of(school)
        self._pools = [(x, due) for x in self.openings.pools if (due := self.openings.due(x.takes))]

    @cached_property
    def shortage(self) -> Shortage | None:
        return next(self.shortages(), None)

    def shortages(self) -> Iterator[Shortage]:
        if self._depth >= Depth.OWN_TIMES:
            yield from self._of_lessons()
        for pool, lessons in self._pools:
            yield from self._of_pool(pool, lessons)
            if pool.of is Of.TEACHER:
                yield from self._of_limits(pool, lessons)
            elif pool.of is Of.CLASS:
                yield from self._of_subjects(pool, lessons)
            yield from self._of_doubles(pool, lessons)
        yield from of_pupils(self.openings)
        yield from of_support_teachers(self.openings)
        if self._depth >= Depth.OWN_TIMES:
            for pool, lessons in self._pools:
                yield from self._of_days(pool, lessons)
            yield from of_slots(self.openings)
        if self._depth >= Depth.OTHER_LESSONS:
            yield from self._of_companions()
            yield from self._of_cliques()

    def _times(self, slots: int) -> list[Message]:
        is_telling = slots and self._depth > Depth.SCHOOL_DAY
        return [Message("explain.count.times", times=Brief(spans(self.openings.slots(slots)), 120))] * bool(is_telling)

    def _of_lessons(self) -> Iterator[Shortage]:
        for lesson, slots in self._open.items():
            if lesson.periods > slots.bit_count():
                who = lesson_names(self._school, [lesson])
                message = Message("explain.count.lesson", who=who, need=lesson.periods, have=slots.bit_count())
                lacking = lesson.periods - slots.bit_count()
                yield Shortage(message, lesson.origin.cell("periods"), [lesson], self._times(slots), lacking)

    def _of_pool(self, pool: Pool, lessons: list[Lesson]) -> Iterator[Shortage]:
        places, width = self.openings.places(pool), len(self._school.slots)
        masks = {
            x: sum((x & own) << n * width for n, own in enumerate(places)) for x in map(self._open.get, lessons) if x
        }
        needs = [pool.takes[x] * x.periods for x in lessons]
        claims = [masks.get(self._open[x], 0) for x in lessons]
        spare = union(claims).bit_count() - sum(needs)
        crowded = lessons if spare < 0 else [lessons[index] for index in crowd(needs, claims)]
        slots = self._slots_of(crowded or lessons)
        if crowded:
            yield self._shortage(pool, crowded, sum((own & slots).bit_count() for own in places), slots & union(places))
        elif not spare and pool.of is not Of.CLASS:
            self.packed.append(Packed({x: pool.takes[x] for x in lessons}, [own & slots for own in places]))

    def _shortage(self, pool: Pool, lessons: list[Lesson], have: int, slots: int, *notes: Message) -> Shortage:
        need = sum(pool.takes[x] * x.periods for x in lessons) * pool.periods_a_place
        is_all = pool.of is not Of.RULE and len(lessons) == len(pool.takes)
        which = "" if is_all else Message("explain.count.which", lessons=lesson_names(self._school, lessons))
        numbers = {"need": float(need), "have": float(have * pool.periods_a_place)}
        message = Message(f"explain.count.{pool.of}", who=pool.who, which=which, **numbers)
        relief = max(pool.takes[x] for x in lessons) * pool.periods_a_place  # of giving up one period, at most
        lacking = ceil((need - numbers["have"]) / relief)
        return Shortage(message, pool.source, lessons, [*notes, *self._times(slots)], lacking)

    def _of_limits(self, pool: Pool, lessons: list[Lesson]) -> Iterator[Shortage]:
        name = str(pool.who)
        if not (limits := self._limits[name]):
            return
        lessons = list(filter(self._school.counts_toward_load, lessons))
        need = sum(pool.takes[x] * x.periods for x in lessons) * pool.periods_a_place
        slots = self._slots_of(lessons) & self.openings.places(pool)[0]
        covered = slots & self.openings.mask(frozenset(self._school.stand_in_for.get(name, ())))
        most = most_within(self._school, limits, slots ^ covered)
        if need > most + covered.bit_count():
            for per in list(limits):  # only those that bind are mentioned
                others = {other: number for other, number in limits.items() if other != per}
                limits = others if most_within(self._school, others, slots ^ covered) == most else limits
            have = (most + covered.bit_count()) * len(pool.closed)
            notes = [Message(f"explain.count.limit.{per}", number=number) for per, number in limits.items()]
            yield self._shortage(pool, lessons, have, slots, *notes)

    def _of_subjects(self, pool: Pool, lessons: list[Lesson]) -> Iterator[Shortage]:
        for subject, same in by_subject(lessons).items():
            need, slots = count_occurrences(same), self._slots_of(same)
            days, limit = sum(bool(day & slots) for day in self.openings.days), self.openings.daily_limit(same[0])
            if need > days * limit:
                message = Message("explain.count.days", who=pool.who, lesson=subject, need=need, have=days, limit=limit)
                yield Shortage(message, same[0].origin.cell("periods"), same, self._times(slots))

    def _of_days(self, pool: Pool, lessons: list[Lesson]) -> Iterator[Shortage]:
        """A day may have more slots than the subjects' daily limits let the lessons use."""
        places, slots = self.openings.places(pool), self._slots_of(lessons)
        groups = list(by_subject(lessons).values()) if pool.of is Of.CLASS else [[x] for x in lessons]
        most: Counter[int] = Counter()  # a day, by the slots at which it can be had
        for same in groups:
            blocks = sorted((length for x in same for length in x.blocks), reverse=True)
            most[self._slots_of(same)] += sum(blocks[: self.openings.daily_limit(same[0])]) * pool.takes[same[0]]
        have, limited = 0, []
        for name, day in zip(self._school.days, self.openings.days, strict=True):
            room = sum((own & slots & day).bit_count() for own in places)
            usable = sum(count for mask, count in most.items() if mask & day)
            have += min(room, usable)
            if usable < room:
                limited.append(Message("explain.count.on_day", day=Day(name), count=usable * pool.periods_a_place))
        if sum(pool.takes[x] * x.periods for x in lessons) > have:
            yield self._shortage(pool, lessons, have, 0, Message("explain.count.by_day", days=Brief(limited, 100)))

    def _of_doubles(self, pool: Pool, lessons: list[Lesson]) -> Iterator[Shortage]:
        lessons = [lesson for lesson in lessons if 2 in lesson.blocks]
        need = sum(lesson.blocks.count(2) * pool.takes[lesson] for lesson in lessons)
        starts, have = union(self.openings.starts(lesson, 2) for lesson in lessons), 0
        for own in self.openings.places(pool) if starts else ():
            left = starts & own & own >> 1
            while left:
                have, left = have + 1, left & ~(3 * (left & -left))
        if need > have:
            numbers = {"need": float(need * pool.periods_a_place), "have": float(have * pool.periods_a_place)}
            yield Shortage(Message("explain.count.doubles", who=pool.who, **numbers), pool.source, lessons)

    def _of_companions(self) -> Iterator[Shortage]:
        for group in dict.fromkeys(x for x in self.openings.companions if x.bit_count() > 1):
            together = self.openings.members(group)
            for pool, _ in self._pools:
                lessons = [x for x in together if x in pool.takes]
                if (need := sum(pool.takes[x] for x in lessons)) > len(pool.closed):
                    message = Message(
                        "explain.count.together",
                        lessons=lesson_names(self._school, lessons),
                        who=pool.who,
                        need=float(need * pool.periods_a_place),
                        have=float(len(pool.closed) * pool.periods_a_place),
                    )
                    yield Shortage(message, pool.source, lessons)

    @cached_property
    def _apart(self) -> list[int]:
        """For each lesson, its rivals and those that have no slot in common with it."""
        alike: dict[int, int] = {}
        for lesson, slots in self._open.items():
            alike[slots] = alike.get(slots, 0) | 1 << self.openings.number[lesson]
        elsewhen = {x: union(lessons for slots, lessons in alike.items() if not slots & x) for x in alike}
        rivals = zip(self.openings.lessons, self.openings.rivals, strict=True)
        return [own | elsewhen[self._open[x]] if x in self._open else 0 for x, own in rivals]

    def _of_cliques(self) -> Iterator[Shortage]:
        openings = self.openings
        periods = [x.periods for x in openings.lessons]
        slots = [self._open.get(x, 0) for x in openings.lessons]
        # Certain lessons have already made the others give way, and one of each set of twins stands for them all.
        twins = {own: number for number, own in enumerate(openings.companions)}
        among = sum(1 << x for x in twins.values() if slots[x].bit_count() > periods[x])
        least = [x.bit_count() - _SPARE_SLOTS for x in slots]
        known = {openings.set_of(x.takes) for x in self.packed}
        classes = [openings.set_of(lessons) for pool, lessons in self._pools if pool.of is Of.CLASS]
        for clique in heavy_cliques(among, openings.rivals, periods, least, _MOST_CLIQUE_STEPS):
            members = list(bits(clique))
            used = union(slots[x] for x in members)
            joining = reduce(and_, (self._apart[x] for x in members), among)
            for x in sorted(bits(joining), key=lambda x: (slots[x] & ~used).bit_count() - periods[x]):
                if joining >> x & 1 and (slots[x] & ~used).bit_count() < periods[x]:
                    members.append(x)
                    clique, used, joining = clique | 1 << x, used | slots[x], joining & self._apart[x]
            needs = [periods[x] for x in members]
            if found := crowd(needs, [slots[x] for x in members]):
                yield self._of_clique([openings.lessons[members[x]] for x in found])
            elif sum(needs) == used.bit_count() and not any(clique & x == clique for x in (*known, *classes)):
                known.add(clique)
                self.packed.append(Packed(dict.fromkeys(openings.members(clique), 1), [used]))

    def _of_clique(self, clique: Sequence[Lesson]) -> Shortage:
        """It is told as the shortage of the pool that has most of it, from which the other lessons take slots."""
        openings = self.openings

        def within(pool: Pool) -> dict[Lesson, Lesson]:
            """Each member with itself, or its twin, in the pool."""
            twins = {openings.companions[openings.number[x]]: x for x in openings.due(pool.takes)}
            return {x: twin for x in clique if (twin := twins.get(openings.companions[openings.number[x]]))}

        alone = (pool for pool, _ in self._pools if len(pool.closed) * pool.periods_a_place == 1)
        pool = max(alone, key=lambda pool: (sum(x.periods for x in within(pool)), pool.of is not Of.CLASS))
        own = within(pool)
        lessons, others = list(own.values()), [x for x in clique if x not in own]
        whole = openings.due(pool.takes)
        is_clique = all(openings.set_of({*whole, *others} - {x}) & ~self._apart[openings.number[x]] == 0 for x in whole)
        if is_clique and sum(x.periods for x in whole + others) > self._slots_of(whole + others).bit_count():
            lessons = whole
        slots, taken = self._slots_of(lessons + others), sum(x.periods for x in others)
        found = self._shortage(
            pool if len(pool.closed) == 1 else Pool(pool.of, pool.who, pool.source, dict.fromkeys(pool.takes, 1), []),
            lessons,
            max(0, slots.bit_count() - taken),
            slots,
        )
        with_twins = openings.members(union(openings.companions[openings.number[x]] for x in others))
        fields = {"slots": slots.bit_count(), "taken": taken, "lessons": lesson_names(self._school, with_twins)}
        notes = [Message("explain.count.taken", **fields)] if others else []
        return found._replace(lessons=lessons + others, notes=[*notes, *found.notes])
