"""The command line on one saved workbook."""

import io
from contextlib import redirect_stdout

from nanzan_tt import cli
from tests.schools import oracle
from tests.schools.tables import write_tables
from tests.schools.typing_in import cell_at, type_cells


class Workbook:
    def __init__(self, path):
        self.path = path

    @classmethod
    def of(cls, tables, folder):
        book = cls(folder / "school.xlsm")
        book.run("new", "--from", write_tables(folder / "tables", tables))
        return book

    def run(self, command, *arguments, code=0):
        with redirect_stdout(io.StringIO()) as output:
            found = cli.main([command, str(self.path), *map(str, arguments)])
        assert found == code, output.getvalue()
        return output.getvalue()

    def export(self, suffix):
        self.run("export", out := self.path.with_suffix(suffix), "--force")
        return out

    def rows(self):
        return oracle.read(self.export(".csv"))

    def type(self, cells):
        """Such as "1-1 月1 国語; 1-2 月1 数学"."""
        typed = (cell.split() for cell in cells.split(";"))
        type_cells(self.path, {cell_at(name, slot): text for name, slot, text in typed})


def has_line_with(output, words):
    return any(all(word in line for word in words.split()) for line in output.splitlines())
