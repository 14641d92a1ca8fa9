import pytest

from tests.excel.fixtures import open_in_excel  # noqa: F401
from tests.workbook.books import Desk


@pytest.fixture
def desk(tmp_path):
    return Desk(tmp_path / "book.xlsm")
