"""Runs xlwings' real Windows and Mac engines here, by standing in for pywin32 and appscript beneath them."""

import ctypes
import importlib
import sys
from contextlib import ExitStack, contextmanager
from datetime import datetime
from functools import cache
from types import SimpleNamespace
from unittest import mock

import xlwings

from tests.excel import apple_events
from tests.excel.wire import ComError, Dispatch

_WIN32 = ("win32api", "win32con", "win32gui", "win32process", "win32timezone", "win32com", "win32com.client")


@cache
def load(platform):
    """Import the engine, which registers its exit hook as it does on its own platform."""
    if platform == "win32":
        stand_ins = {name: mock.MagicMock(__file__="") for name in (*_WIN32, "pywintypes", "pythoncom")}
        stand_ins["pywintypes"].configure_mock(com_error=ComError, TimeType=datetime)
        stand_ins["pythoncom"].ole_error = ComError
        stand_ins["win32com"].client = stand_ins["win32com.client"]
        stand_ins["win32com.client"].configure_mock(CDispatch=Dispatch, DispatchBaseClass=Dispatch)
    else:
        stand_ins = apple_events.modules()
    sys.modules.update(stand_ins)
    try:
        with mock.patch.multiple(ctypes, create=True, **dict.fromkeys(("oledll", "windll", "PyDLL"), mock.MagicMock())):
            return importlib.import_module("xlwings._xlwindows" if platform == "win32" else "xlwings._xlmac")
    finally:
        for name in stand_ins:
            del sys.modules[name]


@contextmanager
def called_from_excel(platform, invoke, argv):
    """Within this, `xlwings.Book.caller()` finds the model's workbook from the command line."""
    engine = load(platform)
    if platform == "win32":
        reach = [
            mock.patch.object(engine, "get_xl_app_from_hwnd", lambda _: engine.COMRetryObjectWrapper(Dispatch(invoke)))
        ]
    else:
        reach = [
            mock.patch.object(engine.appscript, "app", lambda *_, **__: apple_events.application(Dispatch(invoke))),
            mock.patch.object(engine.Apps, "_iter_excel_instances", lambda _: iter([1])),
            mock.patch.multiple(engine.App, pid=1, visible=None),
        ]
    reach += [
        mock.patch.object(xlwings.main, "sys", SimpleNamespace(platform=platform, argv=argv)),
        mock.patch.object(xlwings.engines, "active", xlwings.Engine(impl=engine.engine)),
    ]
    with ExitStack() as stack:
        for patch in reach:
            stack.enter_context(patch)
        yield engine
