"""Which Python a workbook's buttons start, as its xlwings.conf sheet says."""

import os
import re
import sys
from importlib.metadata import version
from pathlib import Path
from typing import NamedTuple

from nanzan_tt.messages import Message
from nanzan_tt.school import InputError
from nanzan_tt.workbook.book import Book
from nanzan_tt.workbook.macros import CONFIG_SHEET

# xlwings hands a Mac's interpreter to the shell unquoted.
UNSAFE_ON_MAC = re.compile(r"""[\s"'`$&|;<>()\\*?\[\]{}]""")


class Setting(NamedTuple):
    row: int  # where it stands, or where it can be added
    value: str


def system() -> str:
    return {"win32": "windows", "darwin": "mac"}.get(sys.platform, "other")


def setting_name() -> str:
    return "INTERPRETER_WIN" if system() == "windows" else "INTERPRETER_MAC"


def read_setting(book: Book) -> Setting:
    cells = book.read(CONFIG_SHEET).cells if CONFIG_SHEET in book.sheet_names() else {}
    row = 1
    while (row, 1) in cells:  # xlwings stops at the first blank row
        if str(cells[row, 1]).upper() == setting_name():
            return Setting(row, str(cells.get((row, 2)) or ""))
        row += 1
    # Filling a gap would bring the rows below it into force.
    if row == 1 or (row + 1, 1) in cells:
        raise InputError.of(Message("connect.no_settings", sheet=CONFIG_SHEET))
    return Setting(row, "")


def expanded(value: str) -> str:
    return re.sub(r"%(\w+)%", lambda found: os.environ.get(found[1].upper(), found[0]), value)


def portable(python: str) -> str:
    """With the user's own folder as a variable, so that the workbook also serves a colleague set up alike."""
    if system() == "windows":
        for name in ("LOCALAPPDATA", "USERPROFILE"):
            folder = os.environ.get(name, "").rstrip("\\")
            if folder and python.lower().startswith(f"{folder.lower()}\\"):
                return f"%{name}%{python[len(folder) :]}"
    return python


def mac_script() -> Path:
    """What `xlwings runpython install` makes. Excel for Mac can start Python through nothing else."""
    return Path.home() / "Library/Application Scripts/com.microsoft.Excel" / f"xlwings-{version('xlwings')}.applescript"
