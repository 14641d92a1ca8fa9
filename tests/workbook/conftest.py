import pytest

from tests.workbook.books import Desk


@pytest.fixture
def desk(tmp_path):
    return Desk(tmp_path / "book.xlsm")
