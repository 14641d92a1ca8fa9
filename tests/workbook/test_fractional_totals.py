"""The running totals with weekly hours such as 1.7, worked out by LibreOffice."""

import shutil

import pytest

from nanzan_tt.workbook import palette
from nanzan_tt.workbook.template import build
from tests.workbook.books import Desk, records
from tests.workbook.test_in_libreoffice import at, convert, read_html

pytestmark = [pytest.mark.slow, pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is not installed")]


def test_they_add_the_hours_as_typed_and_turn_red_only_if_the_week_cannot_hold_them(tmp_path):
    desk = Desk(tmp_path / "book.xlsm")
    lessons = [
        "1年|体育|1.43||ALT",
        "1年|図工|1.29||ALT",
        "1年|音楽|1.29||ALT",
        "1-1|算数|12||担任",
        "1-2|算数|12||担任",
    ]
    desk.path.write_bytes(build(records(classes=["1-1|1|佐藤|6|6|4", "1-2|1|鈴木|6|6|4"], lessons=lessons), "ja"))
    desk.type("授業", C9=12.6)
    desk.edit(lambda workbook: None)  # drops the stored results, so that all is calculated
    convert(tmp_path, "html", desk.path)
    sheets = read_html(tmp_path / "out" / "book.html")
    fits, over = at(sheets["クラス"], "K5"), at(sheets["クラス"], "K6")
    assert (fits.text, over.text, at(sheets["教員"], "E8").text) == ("16.01", "16.61", "8.02")
    assert fits.fill == palette.MINT != over.fill
