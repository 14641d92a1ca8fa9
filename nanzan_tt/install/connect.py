"""Points a saved workbook's buttons at the Python that is running now."""

import shutil
import sys
from importlib.metadata import distribution
from pathlib import Path

from nanzan_tt.install import interpreter
from nanzan_tt.install.child import run_python
from nanzan_tt.messages import Message
from nanzan_tt.school import InputError, Line, Outcome, Report, Tone
from nanzan_tt.workbook.book import Changes
from nanzan_tt.workbook.macros import CONFIG_SHEET
from nanzan_tt.workbook.saved import open_book


def connect(book_path: Path) -> Report:
    # Not resolved: a virtual environment's Python is a link to one that lacks our packages.
    python = sys.executable
    try:
        _check_excel_can_start(python)
        lines = _point(book_path, interpreter.portable(python))
    except InputError as error:
        return Report(Message("connect.refused"), Outcome.UNREADABLE, error.lines)
    if interpreter.system() == "mac" and (failure := _install_mac_script()):
        lines.append(Line(Message("connect.no_mac_script", cause=failure), Tone.ERROR))
        return Report(Message("connect.unfinished"), Outcome.BROKEN, lines)
    lines.append(Line(Message("doctor.no_excel" if interpreter.system() == "other" else "connect.next")))
    return Report(Message("connect.done", file=book_path.name), Outcome.DONE, lines)


def _check_excel_can_start(python: str) -> None:
    if interpreter.system() == "mac" and interpreter.UNSAFE_ON_MAC.search(python):
        raise InputError.of(Message("connect.unsafe_path", python=python))
    # Excel will start it with neither this terminal's folder nor its PYTHONPATH.
    if failure := run_python("-E", "-P", "-c", "import nanzan_tt").failure:
        raise InputError.of(Message("connect.not_installed", python=python, cause=failure))


def _point(book_path: Path, python: str) -> list[Line]:
    with open_book(book_path) as book:
        row, before = interpreter.read_setting(book)
        if before != python:
            book.commit(Changes({CONFIG_SHEET: {(row, 1): interpreter.setting_name(), (row, 2): python}}))
    lines = [Line(Message("doctor.its_python", path=python))]
    if before not in ("", python):
        lines.append(Line(Message("connect.before", path=before)))
    return lines


def _install_mac_script() -> str | None:
    """All that `xlwings runpython install` does. Returns the cause of a failure."""
    try:
        script = interpreter.mac_script()
        script.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(str(distribution("xlwings").locate_file(f"xlwings/{script.name}")), script)
    except (OSError, ImportError) as error:
        return str(error)
    return None
