"""Fixtures for workbooks open in the stand-in for Excel. Import the ones you need into a conftest.py."""

import atexit
import shutil
import tempfile
from functools import cache

import pytest

from tests.excel.desk import Desk
from tests.excel.office import Office, find_office
from tests.excel.routes import ButtonRoute, SavedRoute


@cache
def _office():
    """One LibreOffice for the whole session, however many folders import these fixtures."""
    found = find_office()
    if found is None:
        return None
    profile = tempfile.mkdtemp(prefix="nanzan-tt-office-")
    office = Office(*found, profile)
    atexit.register(shutil.rmtree, profile, ignore_errors=True)
    atexit.register(office.quit)
    return office


@pytest.fixture
def open_in_excel(tmp_path, monkeypatch):
    """`open_in_excel(path, platform="win32")` gives a `Desk`."""
    office = _office()
    if office is None:
        pytest.skip("needs LibreOffice Calc and its Python bridge (apt install libreoffice-calc python3-uno)")
    home = tmp_path / "home"
    (home / "Library/Containers/com.microsoft.Excel/Data").mkdir(parents=True)
    monkeypatch.setenv("HOME", str(home))
    monkeypatch.delenv("XDG_STATE_HOME", raising=False)
    desks = []

    def open_desk(path, platform="win32"):
        desks.append(Desk(office, path, platform))
        return desks[-1]

    yield open_desk
    for desk in desks:
        desk.close()
    assert [fault for desk in desks for fault in desk.app.faults] == []


@pytest.fixture(params=["saved", "buttons"])
def open_route(request):
    """`open_route(path)` gives a `Route`, once for each back end. It needs `open_in_excel` imported too."""
    if request.param == "saved":
        return SavedRoute
    open_desk = request.getfixturevalue("open_in_excel")
    return lambda path: ButtonRoute(open_desk(path))
