"""Which table a sheet or CSV file holds."""

from functools import cache

from nanzan_tt.inputs.tables import TABLES, Table
from nanzan_tt.inputs.text import fold
from nanzan_tt.messages import LANGUAGES

CSV_SUFFIXES = (".csv", ".tsv", ".txt")


def table_of_sheet(name: str) -> Table | None:
    """By its name in either language, or by the name of its CSV file."""
    key = fold(name)
    return _by_name().get(key.rpartition(".")[0] if key.endswith(CSV_SUFFIXES) else key)


@cache
def _by_name() -> dict[str, Table]:
    return {
        fold(name): table
        for table in TABLES.values()
        for name in (table.key, *(table.sheet_name(language) for language in LANGUAGES))
    }
