from tests.excel.fixtures import open_in_excel  # noqa: F401
