import zipfile
from pathlib import Path

from nanzan_tt import cli


def parts(path):
    # Not the bytes of the file, which depend on the machine's zlib.
    with zipfile.ZipFile(path) as package:
        return [(name, package.read(name)) for name in package.namelist()]


def test_the_committed_template_is_up_to_date(tmp_path):
    assert cli.main(["new", str(tmp_path / "fresh.xlsm"), "--example"]) == 0
    is_same = parts(Path(__file__).parent.parent / "workbook_template.xlsm") == parts(tmp_path / "fresh.xlsm")
    assert is_same, "rebuild it: nanzan-tt new workbook_template.xlsm --example --force"
