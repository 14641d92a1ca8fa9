"""Reaching Excel through xlwings: starting safely, waiting for a busy Excel, and reading what it hands over.

docs/excel.md gives the reason for each detour round xlwings' ordinary calls.
"""

import atexit
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import datetime
from typing import Any, NamedTuple, TypeVar

from nanzan_tt.messages import Message
from nanzan_tt.school import CellError, InputError, Line, Tone, Value

T = TypeVar("T")

PATIENCE_SECONDS = 8.0
SHOWN = (True, -1)  # a sheet's `visible`; "very hidden" is 2 on Windows

# xlwings imports all of these if it can, which takes longer than the click itself.
_UNUSED_EXTRAS = ("numpy", "pandas", "matplotlib", "PIL", "plotly", "polars", "xlwings.pro")

# RPC_E_CALL_REJECTED, RPC_E_SERVERCALL_RETRYLATER, VBA_E_IGNORE, and an Apple event's time-out.
_BUSY_CODES = (-2147418111, -2147417846, -2146777998, -1712)

# COM hands over an error cell as an int: this base plus Excel's number for the error. Numbers are always floats.
_COM_ERROR_BASE = -2146828288
_ERROR_NAMES = {
    2000: "#NULL!",
    2007: "#DIV/0!",
    2015: "#VALUE!",
    2023: "#REF!",
    2029: "#NAME?",
    2036: "#NUM!",
    2042: "#N/A",
    2045: "#SPILL!",
    2050: "#CALC!",
}


class ExcelBusy(InputError):
    """Excel went on turning calls away, as it does while a cell is being edited or a dialog is open."""


class Dated(NamedTuple):
    """A number that is formatted as a date."""

    serial: float
    moment: datetime


@contextmanager
def extras_hidden() -> Iterator[None]:
    """For importing xlwings."""
    hidden = [name for name in _UNUSED_EXTRAS if sys.modules.get(name) is None]
    sys.modules.update(dict.fromkeys(hidden))  # type: ignore[arg-type]
    try:
        yield
    finally:
        for name in hidden:
            del sys.modules[name]


def calling_book() -> Any:
    """The xlwings book whose button was pressed."""
    with extras_hidden():
        import xlwings
    for name in ("xlwings._xlwindows", "xlwings._xlmac"):
        if engine := sys.modules.get(name):
            # On Windows this hook kills every Excel that does not answer, unsaved work and all.
            atexit.unregister(engine.cleanup)
            # The default is for ever, without a pause.
            vars(engine)["N_COM_ATTEMPTS"] = 20
    return patiently(xlwings.Book.caller)


def patiently(call: Callable[[], T]) -> T:
    """Make a call that is safe to repeat, and repeat it for some seconds while Excel is busy."""
    deadline = time.monotonic() + PATIENCE_SECONDS
    while True:
        try:
            return call()
        except Exception as error:
            if not _means_busy(error):
                raise
            if time.monotonic() >= deadline:
                raise ExcelBusy([Line(Message("vba.excel_busy"), Tone.ERROR)]) from error
        time.sleep(0.1)


def _means_busy(error: BaseException | None) -> bool:
    if error is None or isinstance(error, InputError):
        return False
    details = getattr(error, "excepinfo", None) or [None]
    codes = (getattr(error, "hresult", None), details[-1], getattr(error, "errornumber", None))
    if type(error).__name__ == "ExcelBusyError" or any(code in _BUSY_CODES for code in codes):
        return True
    # xlwings reports a workbook that it could not ask for as missing.
    return isinstance(error, KeyError) and _means_busy(error.__context__)


def is_visible(sheet: Any) -> bool:
    return patiently(lambda: sheet.visible) in SHOWN


def set_visible(sheet: Any, state: object) -> None:
    patiently(lambda: setattr(sheet, "visible", state))


def as_rows(block: Any, height: int) -> list[list[Any]]:
    """One cell comes as a bare value, and on a Mac one row or column may come as a flat list."""
    if not isinstance(block, list | tuple):
        return [[block]]
    if isinstance(block[0], list | tuple):
        return [list(row) for row in block]
    return [list(block)] if height == 1 else [[value] for value in block]


def as_value(raw: Any) -> Value:
    if isinstance(raw, CellError | bool):
        return raw
    if isinstance(raw, str):
        return raw or None
    if isinstance(raw, int) and 2000 <= raw - _COM_ERROR_BASE < 3000:
        return CellError(_ERROR_NAMES.get(raw - _COM_ERROR_BASE, "#VALUE!"))
    if isinstance(raw, int | float):
        return int(raw) if raw == int(raw) else float(raw)
    return raw.moment if isinstance(raw, Dated) else None
