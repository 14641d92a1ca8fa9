"""Saving lessons by moving them: those that have lost their teacher or room, and those that an event displaced."""

from collections.abc import Iterator
from dataclasses import replace

from nanzan_tt.school.bookings import Trouble
from nanzan_tt.school.changes import Away, Change, DatedCell
from nanzan_tt.school.dated_lessons import Block, DatedLesson, Role, blocks_of, usual
from nanzan_tt.solver.dated.chains import Chains, Reach
from nanzan_tt.solver.dated.draft import Draft
from nanzan_tt.solver.dated.horizon import Horizon, Placement
from nanzan_tt.solver.dated.move_model import MoveModel
from nanzan_tt.solver.dated.musts import LAST_TO_BEND, MAY_BEND, TeacherLimits
from nanzan_tt.solver.dated.staffing import Staffing
from nanzan_tt.solver.effort import Effort

_ALL_MOVES_UP_TO = 2500  # lessons × periods in reach
_FIRST_LOOK = Reach(starts=3, steps=20_000, extra=2)
_SECOND_LOOK = Reach(starts=6, steps=10_000, extra=3, extra_nearby=5)


def move_lessons(draft: Draft, effort: Effort) -> bool:
    """False if time ran out. The second look is for the lessons that the first could not save."""
    trial, is_cover_first = Staffing(draft.copy()), draft.year.school.settings.cover_first
    trial.cover()
    for reach in (_FIRST_LOOK, _SECOND_LOOK):
        troubles, displaced = [x for x in draft.troubles() if x.untaught or x.lacks_room], list(_displaced(draft))
        wanted = [x for x in troubles if x.lacks_room or x.lesson.slot in trial.short or not is_cover_first]
        if not wanted and not displaced:
            break
        if effort.is_past(effort.give_up_at):
            return False
        horizon = Horizon(draft, troubles, displaced)
        is_small = len(horizon.block_of) * len(horizon.slots) <= _ALL_MOVES_UP_TO
        if offered := _all_moves(horizon) if is_small else _chained_moves(horizon, wanted, reach):
            _record(horizon, MoveModel(horizon, offered, trial.able).best(effort))
        if effort.is_past(effort.give_up_at):
            return False
        if is_small:
            break
    return True


def _displaced(draft: Draft) -> Iterator[Block]:
    """By an event of this week, and not yet made up, in classes that have an empty period."""
    year = draft.year
    made_up = {(x.moved_from, cell.class_name) for cell, x in draft.log.changes.items() if x.moved_from}
    for day in filter(draft.is_in_week, draft.days):
        school = year.pattern_on(day).school
        found: dict[object, DatedLesson] = {}
        for cell, held in year.timetabled(day).items():
            if held.change is Change.EVENT and (cell.slot, cell.class_name) not in made_up and draft.may_change(cell):
                lesson, contents = usual(year, cell)
                is_taught = any(content.subject == held.contents[0].event_toward for content in contents)
                if lesson and lesson.subject in school.subjects and not is_taught:
                    first = DatedLesson(cell.slot, (), contents, Change.NONE, Role.LESSON, lesson)
                    joint = found.setdefault((cell.slot, lesson), first)
                    found[cell.slot, lesson] = replace(joint, classes=(*joint.classes, cell.class_name))
        roomy = _with_empty_periods(draft) if found else set()
        # A joint lesson that some of its classes have had is not held again.
        whole = (x for x in found.values() if x.lesson and len(x.classes) == len(x.lesson.classes))
        yield from blocks_of(school, (x for x in whole if roomy.issuperset(x.classes)))


def _with_empty_periods(draft: Draft) -> set[str]:
    """A support class's are not empty: its pupils have their partner classes' subjects."""
    return {
        cell.class_name
        for day in draft.days
        for cell, held in draft.year.periods(day).items()
        if not held.contents and not draft.year.pattern_on(day).school.classes[cell.class_name].follows_partners
    }


def _parts(block: Block) -> list[Block]:
    return [(lesson,) for lesson in block] if len(block) > 1 else []


def _all_moves(horizon: Horizon) -> list[Placement]:
    blocks = [part for block in (*horizon.movable, *horizon.displaced) for part in (block, *_parts(block))]
    return [x for block in blocks for x in horizon.placements(block)]


def _chained_moves(horizon: Horizon, wanted: list[Trouble], reach: Reach) -> list[Placement]:
    troubled = dict.fromkeys(horizon.block_of[x.lesson] for x in wanted if x.lesson in horizon.block_of)
    blocks = [*troubled, *horizon.displaced]
    if reach is _SECOND_LOOK:
        lost = horizon.troubles.keys() | {x for block in horizon.displaced for x in block}
        blocks += [part for block in blocks for part in _parts(block) if part[0] in lost]
    limits = TeacherLimits(horizon.draft, (*MAY_BEND, *LAST_TO_BEND) if reach is _SECOND_LOOK else MAY_BEND)
    return list(dict.fromkeys(Chains(horizon, limits).placements_for(blocks, reach)))


def _record(horizon: Horizon, chosen: list[Placement]) -> None:
    draft, causes = horizon.draft, _causes(horizon, chosen)
    arrivals = {}
    for placement in chosen:
        periods = zip(placement.block, horizon.slots_of(placement), placement.contents, strict=True)
        for lesson, slot, contents in periods:
            for cell in lesson.cells:
                origin = draft.origin(cell) if lesson in horizon.block_of else cell.slot
                arrivals[DatedCell(*slot, cell.class_name)] = contents, causes[placement], origin
    for placement in chosen:
        for cell in (cell for lesson in placement.block if lesson in horizon.block_of for cell in lesson.cells):
            arrivals.setdefault(cell, ((), causes[placement], cell.slot))
    for cell, (contents, cause, origin) in arrivals.items():
        # Another lesson of the absent teacher's on that day would look like one that they are back for.
        is_theirs = cause and origin.day == cause.day and any(cause.teacher in x.teachers for x in contents)
        is_misleading = cause and is_theirs and not draft.year.is_absent(cause.teacher, *origin)
        draft.record(cell, Change.MOVED, contents, None if is_misleading else cause, origin)


def _causes(horizon: Horizon, chosen: list[Placement]) -> dict[Placement, Away | None]:
    """A lesson that made way has the cause of the one that it made way for."""
    causes: dict[Placement, Away | None] = {}
    for placement in chosen:
        troubles = [horizon.troubles[x] for x in placement.block if x in horizon.troubles]
        if troubles or placement.block[0] not in horizon.block_of:
            causes[placement] = next((x.cause for x in troubles if x.cause), None)
    leaving = {key: x for x in chosen for lesson in x.block for key, _ in horizon.holds.get(lesson, ())}
    waiting = list(causes)
    for placement in waiting:
        for key, _ in placement.needs:
            if key in leaving and leaving[key] not in causes:
                causes[leaving[key]] = causes[placement]
                waiting.append(leaving[key])
    return dict.fromkeys(chosen) | causes
