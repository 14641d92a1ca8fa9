"""The diagnosis' trial of Excel: that it makes every kind of call, and notices each one that goes wrong."""

import inspect
import sys
from pathlib import Path

import pytest

from nanzan_tt.install import doctor
from nanzan_tt.install.excel_trial import excel_lines
from nanzan_tt.messages import LANGUAGES, Message
from nanzan_tt.school import Line, Tone
from nanzan_tt.workbook.live import excel, format_calls, platforms
from nanzan_tt.workbook.live.self_test import OPENING, self_test
from tests.excel import model, model_formats, model_range
from tests.excel.model import SETTINGS
from tests.excel.model_formats import error_1004
from tests.excel.small_books import xlsx

pytestmark = pytest.mark.slow

# The stand-in's members that only the macro, the diagnosis' version line or a Mac's calls use.
NOT_THE_SELF_TESTS = {
    *(f"Application.{x}" for x in ("EnableCancelKey", "GetSaveAsFilename", "Name", "OnTime", "Path", "Version")),
    *("Range.ClearContents", "Range.Count", "Range.End", "Range.Offset", "Workbook.Sheets"),
    *("Application.Evaluate", "Application.GetOpenFilename", "Name.RefersTo=", "Range.Text"),
}


@pytest.fixture
def open_desk(open_in_excel, tmp_path):
    path = tmp_path / "山田小学校.xlsx"
    path.write_bytes(xlsx(lambda workbook: workbook.add_worksheet("山田")))
    return lambda platform="win32": open_in_excel(path, platform)


def failures(desk, only=None):
    with desk.live_book():
        found = {name: error for name, error in self_test(excel.calling_book(), only) if error}
    assert desk.app.books == [desk.workbook] and not desk.sheet("山田").rewritten
    return found


def members_of_the_stand_in():
    """No call works in the tests until it is among these."""
    modules = (model, model_formats, model_range)
    for kind in {
        x for module in modules for x in vars(module).values() if getattr(x, "__module__", "") == module.__name__
    }:
        for name, member in vars(kind).items() if inspect.isclass(kind) else ():
            if name[0].isupper():
                yield f"{kind.__name__}.{name}"
                if isinstance(member, property) and member.fset:
                    yield f"{kind.__name__}.{name}="


def test_it_passes_and_makes_every_call_that_the_stand_in_knows(open_desk):
    desk, made = open_desk(), set()

    def note(target, member):
        name = f"{type(target).__name__}.{member}"
        is_plain = not isinstance(getattr(type(target), member.rstrip("="), None), property)
        made.update([name, name.rstrip("=")] if is_plain else [name])

    desk.server.before_call = note
    assert failures(desk) == {}
    assert desk.settings() == SETTINGS
    assert set(members_of_the_stand_in()) - made == NOT_THE_SELF_TESTS


@pytest.mark.parametrize(
    ("platform", "kinds"),
    [("win32", (platforms.Windows, format_calls.WindowsCalls)), ("darwin", (platforms.Mac, format_calls.MacCalls))],
)
def test_it_runs_every_line_that_speaks_to_one_platform(open_desk, platform, kinds):
    codes = {x.__code__ for kind in kinds for x in vars(kind).values() if inspect.isfunction(x)}
    waiting = {(code, line) for code in codes for _, _, line in code.co_lines() if line and line > code.co_firstlineno}

    def trace(frame, event, _):
        waiting.discard((frame.f_code, frame.f_lineno))
        return trace if frame.f_code in codes else None

    desk, before = open_desk(platform), sys.gettrace()
    sys.settrace(trace)
    try:
        found = failures(desk)
    finally:
        sys.settrace(before)
    assert (found, waiting) == ({}, set())


REFUSED = {
    "reading": ["UsedRange", "Value2", "Evaluate", "MergeCells"],
    "texts": ["Value=", "Formula", "ProtectContents", "Calculation="],
    "long_texts": ["HasFormula"],
    "dates": ["Value"],
    "dates_1904": ["Date1904"],
    "number_formats": ["NumberFormat="],
    "merges": ["MergeArea", "UnMerge", "Merge"],
    "copying": ["Copy", "Name=", "Delete", "Shapes", "ProtectStructure"],
    "notes": ["Comments"],
    "hidden": ["Visible="],
    "selection": ["Selection", "Activate"],
    "names": ["Names", "Add", "RefersTo"],
    "rules": ["FormatConditions", "Add", "Delete", "ModifyAppliesToRange", "Borders", "Formula1", "StopIfTrue="],
    "drop_downs": ["SpecialCells", "Validation", "Delete", "ShowError="],
    "text_format": ["Font", "ShrinkToFit="],
}


@pytest.mark.parametrize(("check", "member"), [(check, x) for check, members in REFUSED.items() for x in members])
def test_a_refused_call_fails_its_check(open_desk, check, member):
    def refuse(_, called):
        if called == member:
            raise error_1004("injected")

    desk = open_desk()
    desk.server.before_call = refuse
    assert failures(desk, [check]).keys() == {check}


@pytest.mark.parametrize(
    ("check", "kind", "member", "wrong"),
    [
        ("formulas", model_range.Range, "Formula", property(lambda cells: cells.Text)),
        ("dates_1904", model.SavedWorkbook, "counts_from_1904", property(lambda _: False, lambda *_: None)),
        ("merges", model_range.Range, "UnMerge", lambda _: None),
        ("copying", model.Worksheet, "shapes", []),
        ("copying", model.Worksheet, "Evaluate", lambda *_: model.NAME_ERROR),
        ("rules", model_formats.Rule, "ModifyAppliesToRange", lambda *_: None),
        ("drop_downs", model_formats.Validation, "Delete", lambda _: None),
        ("names", model_formats.Names, "Add", lambda *_: None),
    ],
)
def test_a_call_that_goes_wrong_in_silence_fails_its_check(open_desk, monkeypatch, check, kind, member, wrong):
    monkeypatch.setattr(kind, member, wrong, raising=False)
    assert failures(open_desk(), [check]).keys() == {check}


@pytest.mark.parametrize(("member", "failed"), [("Open", [OPENING]), ("Value2", ["reading", "texts"])])
def test_the_report_goes_on_after_a_failure_and_names_nobody(open_desk, member, failed):
    def refuse(_, called):
        if called == member:
            raise error_1004(r"C:\Users\山田\山田小学校.xlsx")

    desk = open_desk()
    desk.server.before_call = refuse
    with desk.live_book():
        lines = list(excel_lines(excel.calling_book()))
    said = "\n".join(line.render(language) for line in lines for language in LANGUAGES)
    assert all(f"{name}: ComError -2147352567 -2146827284 " in said for name in failed)
    assert "山田" not in said and "時間割メニュー" in said and desk.app.books == [desk.workbook]
    if member != "Open":
        assert Message("doctor.excel.check.selection") in lines[-1].message.fields["checks"]


def test_no_path_in_a_diagnosis_names_the_user(monkeypatch, tmp_path):
    monkeypatch.setenv("HOME", str(tmp_path / "山田"))
    for part in ("_libraries", "_trial_solve"):
        monkeypatch.setattr(doctor, part, list)
    paths = (Path.home() / "python", r"C:\Users\YAMADA~1\python.exe", repr(r"c:\users\山田 花子\a.dll"))
    report = doctor.diagnose(about_excel=[Line(Message("doctor.its_python", path=x), Tone.ERROR) for x in paths])
    said = "".join(line.render("ja") for line in report.lines)
    assert said.count("$HOME") >= len(paths) and "山田" not in said and "YAMADA" not in said
