"""The Windows shortcut on which a teacher drops a saved workbook."""

import ctypes
import sys
from pathlib import Path

from nanzan_tt.install.places import LANGUAGE
from nanzan_tt.messages import text

# Windows' CSIDL numbers. It is asked for the folders, because OneDrive and school servers move them.
DESKTOP = 0x10
START_MENU = 0x02


def place(folder_id: int) -> Path | None:
    folder = ctypes.create_unicode_buffer(260)
    if sys.platform == "win32":
        ctypes.windll.shell32.SHGetFolderPathW(None, folder_id, None, 0, folder)
    return Path(folder.value, f"{text('menu.title', LANGUAGE)}.lnk") if folder.value else None


def create(path: Path) -> None:
    """It starts this Python directly: cmd.exe would cut a dropped file's name at `&`."""
    import pythoncom
    from win32com.shell import shell

    link = pythoncom.CoCreateInstance(shell.CLSID_ShellLink, None, pythoncom.CLSCTX_INPROC_SERVER, shell.IID_IShellLink)
    link.SetPath(sys.executable)
    link.SetArguments("-m nanzan_tt.install menu")
    link.SetWorkingDirectory(str(Path.home()))
    link.SetDescription(text("menu.shortcut_tip", LANGUAGE))
    link.QueryInterface(pythoncom.IID_IPersistFile).Save(str(path), 0)
