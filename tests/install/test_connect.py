import sys
import venv
import zipfile

import pytest
import xlsxwriter

from nanzan_tt.install import interpreter
from nanzan_tt.install.connect import connect
from nanzan_tt.school import Outcome
from tests.install.books import faults, settings, words, write_settings


def parts(path):
    with zipfile.ZipFile(path) as package:
        return {name: package.read(name) for name in package.namelist()}


@pytest.mark.parametrize(("system", "row"), [("windows", "INTERPRETER_WIN"), ("mac", "INTERPRETER_MAC")])
def test_only_this_systems_row_changes(book, pretend, system, row):
    pretend(system)
    before, own_sheet = settings(book), parts(book)["xl/worksheets/sheet1.xml"]
    report = connect(book)
    assert report.outcome is Outcome.DONE
    assert settings(book) == before | {row: sys.executable}
    assert parts(book)["xl/worksheets/sheet1.xml"] == own_sheet
    assert (f"It was: {before[row]}" in words(report)) == bool(before[row])


def test_connecting_again_writes_nothing(book):
    connect(book)
    written = book.stat().st_ino, book.read_bytes()
    assert connect(book).outcome is Outcome.DONE
    assert (book.stat().st_ino, book.read_bytes()) == written


def test_a_mac_gets_the_script_that_the_macro_calls(book, pretend, user_folder):
    pretend("mac")
    connect(book)
    assert interpreter.mac_script().is_relative_to(user_folder)
    assert "VbaHandler" in interpreter.mac_script().read_text(errors="replace")


def test_a_script_that_cannot_be_placed_is_named(book, pretend, user_folder):
    pretend("mac")
    user_folder.write_text("a file where the folder should be")
    report = connect(book)
    assert (report.outcome, faults(report)) == (Outcome.BROKEN, ["connect.no_mac_script"])


@pytest.mark.parametrize(
    ("python", "stored"),
    [
        (r"c:\users\山田\AppData\Local\nanzan-tt\python\python.exe", r"%LOCALAPPDATA%\nanzan-tt\python\python.exe"),
        (r"C:\Users\山田\env\Scripts\python.exe", r"%USERPROFILE%\env\Scripts\python.exe"),
        (r"C:\Users\山田2\python.exe", r"C:\Users\山田2\python.exe"),
    ],
)
def test_a_windows_path_does_not_name_the_user(pretend, monkeypatch, python, stored):
    pretend("windows")
    monkeypatch.setenv("USERPROFILE", r"C:\Users\山田")
    monkeypatch.setenv("LOCALAPPDATA", r"C:\Users\山田\AppData\Local")
    assert interpreter.portable(python) == stored
    assert interpreter.expanded(stored).lower() == python.lower()


def test_a_deleted_row_is_added_at_the_end(book):
    write_settings(book, {(2, 1): "OTHER"})
    connect(book)
    assert list(settings(book).items())[-1] == ("INTERPRETER_MAC", sys.executable)


def assert_refused(book, reason):
    before = book.read_bytes()
    report = connect(book)
    assert (report.outcome, faults(report)) == (Outcome.UNREADABLE, [reason])
    assert book.read_bytes() == before


@pytest.mark.parametrize("python", ["/Users/a/my env/bin/python", "/Users/a/R&D/bin/python"])
def test_a_path_that_a_mac_cannot_start_is_refused(book, pretend, monkeypatch, python):
    pretend("mac")
    monkeypatch.setattr(sys, "executable", python)
    assert_refused(book, "connect.unsafe_path")


def test_a_python_that_finds_the_program_only_from_here_is_refused(book, monkeypatch, tmp_path, pytestconfig):
    venv.create(tmp_path / "bare", symlinks=True)
    monkeypatch.setattr(sys, "executable", str(tmp_path / "bare/bin/python"))
    monkeypatch.setenv("PYTHONPATH", str(pytestconfig.rootpath))
    monkeypatch.chdir(pytestconfig.rootpath)
    assert_refused(book, "connect.not_installed")


def test_a_workbook_open_in_excel_is_refused(book):
    book.with_name(f"~${book.name}").touch()
    assert_refused(book, "files.open_elsewhere")


def test_missing_or_gapped_settings_are_refused(book):
    write_settings(book, {(2, 1): None})
    assert_refused(book, "connect.no_settings")
    xlsxwriter.Workbook(book).close()
    assert_refused(book, "connect.no_settings")
