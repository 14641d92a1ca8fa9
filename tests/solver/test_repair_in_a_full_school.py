"""The junior high of `two-absent.xlsm`, whose least repair changes 27 cells."""

import shutil
from dataclasses import replace
from pathlib import Path

import pytest

from nanzan_tt.checker import check
from nanzan_tt.messages import text
from nanzan_tt.solver import Effort, effort
from nanzan_tt.solver.board import Board
from nanzan_tt.solver.closest import changed_cells
from nanzan_tt.solver.repair import repair
from nanzan_tt.solver.repair.changes import Damage
from nanzan_tt.solver.repair.descent import Descent
from nanzan_tt.solver.repair.growth import grow
from tests.schools.commands import Workbook
from tests.schools.typing_in import contents, timetable_of
from tests.tiny import rule

pytestmark = pytest.mark.slow

TWO_ABSENT = Path(__file__).parent.parent / "data" / "two-absent.xlsm"
LEAST = 27


def test_the_least_is_proved_however_long_the_work_takes(tmp_path, monkeypatch):
    monkeypatch.setattr(effort, "SECONDS_TO_IMPROVE", 0)
    monkeypatch.setattr(effort, "SECONDS_TO_FIND", 900)
    book = Workbook(shutil.copyfile(TWO_ABSENT, tmp_path / "school.xlsm"))
    assert text("actions.repair.least", "ja") in book.run("repair")
    school, after = contents(book.path)
    assert len(changed_cells(school, contents(TWO_ABSENT)[1], after)) == LEAST
    assert not check(school, timetable_of(school, after)).broken


def test_growth_alone_gives_a_small_repair():
    school, texts = contents(TWO_ABSENT)
    week = timetable_of(school, texts)
    damage = Damage(Board(school, week), check(school, week).broken, set(school.lessons), {})
    grown = grow(damage, week, Effort(time_limit=900))
    verdict = check(school, grown)
    assert not verdict.broken and not verdict.unplaced
    assert len(changed_cells(school, week, grown)) <= 1.5 * LEAST


def test_the_first_answer_is_already_the_least(monkeypatch):
    monkeypatch.setattr(Descent, "lower_cost", lambda _: None)
    school, texts = contents(TWO_ABSENT)
    week = timetable_of(school, texts)
    found = repair(Board(school, week), Effort(time_limit=900))
    assert len(changed_cells(school, week, found.grid)) == LEAST


def test_a_new_must_on_the_gaps_of_most_teachers_leaves_most_of_the_week(monkeypatch):
    monkeypatch.setattr(Descent, "lower_cost", lambda _: None)
    school, texts = contents(TWO_ABSENT)
    teachers = " ".join(name for name in school.teachers if name[:2] in ("国語", "社会", "数学", "理科", "英語"))
    school = replace(school, rules=(*school.rules, rule("teacher_max_daily_gaps", number=1, teachers=teachers)))
    week = timetable_of(school, texts)
    found = repair(Board(school, week), Effort(time_limit=900))
    assert len(changed_cells(school, week, found.grid)) < len(week) / 2
