"""From everything that could be to blame down to causes of which each is needed."""

import time
from collections.abc import Callable, Collection, Iterable, Sequence
from functools import partial
from itertools import groupby

from nanzan_tt.rules import RULES
from nanzan_tt.rules.counts import AtLeast
from nanzan_tt.rules.daily import ClassEarlyStart, MaxGaps, TeacherEvenDays
from nanzan_tt.school import Cell, Lesson
from nanzan_tt.school.grouping import grouped
from nanzan_tt.solver.allowance import Allowance
from nanzan_tt.solver.causes import Blame, Cause, Puzzle
from nanzan_tt.solver.counting import Count
from nanzan_tt.solver.counting.shortage import Shortage
from nanzan_tt.solver.effort import Effort
from nanzan_tt.solver.likely_parts import NEWEST_MUSTS
from nanzan_tt.solver.questions import GLANCE, WORK_A_QUESTION, impossible_part, status_of
from nanzan_tt.solver.solution import Status

_ON_OPEN_PERIODS = (MaxGaps, ClassEarlyStart, AtLeast, TeacherEvenDays)
_MOST_TRIED_ALONE = 10  # grades or classes


class Narrowing:
    """Lets causes off, many at a time, as long as the rest is still proved impossible."""

    def __init__(self, puzzle: Puzzle, effort: Effort, own: Collection[Cell], allowance: Allowance) -> None:
        self._puzzle = puzzle
        self._effort = effort
        self._own = own
        self._allowance = allowance
        self._all = self.kept = puzzle.causes()
        self._needed: dict[Cause, bool] = {}  # whether that is proved
        self._work: float | None = GLANCE

    @property
    def is_minimal(self) -> bool:
        return all(self._needed.get(cause) for cause in self.kept)

    def narrow(self, shortage: Shortage | None) -> None:
        """The first pass only counts, or only glances, which keeps the causes to a conflict that is easy to see."""
        own = self._own
        self._work = None if shortage else GLANCE
        if own:
            self._let_off(x for x in self._of(Blame.CELL) if x.of not in own)
        if shortage:
            behind = set(Count(self._puzzle.school, self._puzzle.fixed).openings.behind(shortage.lessons))
            self._let_off(x for x in self._of(Blame.LESSON, Blame.CELL) if self._lesson_of(x) not in behind)
            self._let_off(self._unrelated())
        self._let_off(self._of(Blame.PUPIL))
        if not shortage:
            self.to_few_classes(Blame.LESSON, Blame.CELL)
        order = sorted(self.kept, key=lambda x: (x.blame is not Blame.RULE, x.of in own, x.blame is not Blame.LESSON))
        for _, alike in groupby(order, key=lambda x: (x.blame, x.of in own)):
            self._shrink([[cause] for cause in alike])
        self._work = WORK_A_QUESTION
        while True:
            # A longer day or a lifted × can make a gap, so under such rules an earlier "needed" may no longer hold.
            size, is_fickle = len(self.kept), self._has_rule_on_open_periods()
            if is_fickle:
                self._needed = {}
            for cause in self.kept:
                self._let_off([cause])
            if not is_fickle or len(self.kept) == size:
                return

    def to_few_classes(self, *blames: Blame) -> None:
        """Most conflicts are within one grade or class, and a question on that alone is the quickest."""
        school = self._puzzle.school
        by_grade = partial(self._groups, blames, lambda x: school.classes[self._class_of(x)].grade)
        is_small = self._to_impossible_part(NEWEST_MUSTS)
        is_small = self._to_one_of(by_grade()) or is_small or self._to_impossible_part()
        if is_small:  # rules go first, because each one gone makes all later questions smaller
            self._shrink([[cause] for cause in self._of(Blame.RULE)])
        # Without some subjects no class is full, and questions are quick again.
        self._shrink(self._groups(blames, lambda x: self._lesson_of(x).subject))
        self._shrink(by_grade())
        self._let_off(self._unrelated())
        if not self._to_one_of(classes := self._groups(blames, self._class_of)):
            self._shrink(classes)
        self._let_off(self._unrelated())

    def _groups(self, blames: Sequence[Blame], key: Callable[[Cause], object]) -> list[list[Cause]]:
        groups = grouped((key(cause), cause) for cause in self._of(*blames))
        return sorted(groups.values(), key=lambda group: any(x.of in self._own for x in group))

    def _to_one_of(self, groups: list[list[Cause]]) -> bool:
        others = ([x for other in groups if other is not group for x in other] for group in reversed(groups))
        return len(groups) <= _MOST_TRIED_ALONE and any(map(self._let_off, others))

    def _to_impossible_part(self, most: int | None = None) -> bool:
        part = impossible_part(self._rest(self.kept), self._effort, most, WORK_A_QUESTION) if self._has_time() else ()
        if part:
            self.kept = [x for x in self.kept if x.blame is not Blame.LESSON or x.of in part]
        return bool(part)

    def _rest(self, kept: list[Cause]) -> Puzzle:
        return self._puzzle.without(set(self._all).difference(kept))

    def to_few_lessons(self) -> list[Lesson]:
        self._shrink([[cause] for cause in self._of(Blame.LESSON)])
        return [cause.of for cause in self._of(Blame.LESSON)]

    def _lesson_of(self, cause: Cause) -> Lesson:
        lesson: Lesson = self._puzzle.fixed[cause.of].lesson if cause.blame is Blame.CELL else cause.of
        return lesson

    def _has_time(self) -> bool:
        return time.monotonic() < self._effort.give_up_at and self._allowance.lasts(self._allowance.narrowing)

    def _has_rule_on_open_periods(self) -> bool:
        rules = self._puzzle.school.rules
        return any(issubclass(RULES[rules[x.of].kind], _ON_OPEN_PERIODS) for x in self._of(Blame.RULE))

    def _of(self, *blames: Blame) -> list[Cause]:
        return [cause for cause in self.kept if cause.blame in blames]

    @staticmethod
    def _class_of(cause: Cause) -> str:
        return str(cause.of.class_name if cause.blame is Blame.CELL else cause.of.classes[0])

    def _unrelated(self) -> list[Cause]:
        """Limits on teachers, rooms, subjects and classes that none of the remaining lessons has."""
        lessons = list(map(self._lesson_of, self._of(Blame.LESSON, Blame.CELL)))
        names = {
            name for x in lessons for name in (x.subject, *x.classes, *self._puzzle.school.with_stand_ins(x.teachers))
        }
        names.update(name for x in lessons for part in x.parts for name in part.rooms + part.room_choice)
        names.update(name for x in self._of(Blame.PUPIL) for name in (x.of.partner, *x.of.teachers))
        others = (
            x for x in self.kept if x.blame not in (Blame.CELL, Blame.RULE, Blame.SETTING, Blame.PUPIL, Blame.LESSON)
        )
        return [x for x in others if (x.of[0] if x.blame is Blame.AWAY else x.of) not in names]

    def _shrink(self, groups: Sequence[list[Cause]], known_needed: bool = False) -> bool:
        """Let off all the groups, or else what can be of each half. Return whether all went."""
        causes = [cause for group in groups for cause in group]
        if not known_needed and self._let_off(causes):
            return True
        if len(groups) > 1 and self._has_time():
            half = len(groups) // 2
            first_half_went = self._shrink(groups[:half])
            self._shrink(groups[half:], known_needed=first_half_went and len(groups) - half > 1)
        return False

    def _let_off(self, causes: Iterable[Cause]) -> bool:
        leaving = set(causes)
        if not leaving:
            return True
        if not self._has_time() or any(self._needed.get(cause) for cause in leaving):
            return False
        self._effort.tell("explaining")
        rest = [cause for cause in self.kept if cause not in leaving]
        status = status_of(self._rest(rest), self._effort, self._work)
        if status is Status.IMPOSSIBLE:
            self.kept = rest
        elif len(leaving) == 1:
            self._needed[leaving.pop()] = status.found
        return status is Status.IMPOSSIBLE
