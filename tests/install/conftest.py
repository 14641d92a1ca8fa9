import pytest
import xlsxwriter

from nanzan_tt.install import interpreter
from nanzan_tt.workbook.macros import add_support_sheets


@pytest.fixture(autouse=True)
def user_folder(tmp_path, monkeypatch):
    """No test may write to the real user's log or Library."""
    for name in ("HOME", "USERPROFILE", "LOCALAPPDATA", "XDG_STATE_HOME"):
        monkeypatch.setenv(name, str(tmp_path / "山田 太郎"))
    return tmp_path / "山田 太郎"


@pytest.fixture
def book(tmp_path):
    """Only the sheets that the buttons need, and a teacher's own."""
    path = tmp_path / "時間割 A&B.xlsx"
    with xlsxwriter.Workbook(path) as workbook:
        workbook.add_worksheet("メモ").write("A1", "消さないで")
        add_support_sheets(workbook, "ja")
    return path


@pytest.fixture
def pretend(monkeypatch):
    return lambda system: monkeypatch.setattr(interpreter, "system", lambda: system)
