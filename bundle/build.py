"""Build the offline Windows zip: python -m bundle.build"""

import argparse
import shutil
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

from bundle import guide, notices, runtime
from bundle.runtime import HERE
from nanzan_tt import __version__
from nanzan_tt.install.places import LANGUAGE, LIBRARIES_ZIP, PYTHON_FOLDER, SITE_PACKAGES
from nanzan_tt.messages import text

FILES_FOLDER = "files"  # launcher.cmd names it too
GUIDE = HERE.parent / "docs" / "guide.md"
WORKBOOK = HERE.parent / "workbook_template.xlsm"


def file_name(key: str) -> str:
    return text(f"install.file.{key}", LANGUAGE)


def build(out: Path, python_zip: Path | None, guide_source: Path = GUIDE) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        top, libraries = Path(scratch, "bundle"), Path(scratch, "libraries")
        python = top / FILES_FOLDER / PYTHON_FOLDER
        python.mkdir(parents=True)
        add_teachers_files(top, guide_source, WORKBOOK)
        runtime.lay_out_python(python_zip or runtime.download_python(Path(scratch)), python)
        runtime.add_program(python / SITE_PACKAGES)
        runtime.fetch_libraries(libraries)
        runtime.add_cpp_runtime(libraries, python)
        runtime.prune(libraries)
        licences = notices.collect(python / "LICENSE.txt", python / SITE_PACKAGES, libraries)
        _write_for_notepad(top / file_name("notices"), licences)
        write_zip(libraries, python.with_name(LIBRARIES_ZIP))
        out.parent.mkdir(parents=True, exist_ok=True)
        write_zip(top, out)


def add_teachers_files(top: Path, guide_source: Path, workbook: Path) -> None:
    launcher = (HERE / "launcher.cmd").read_text(encoding="ascii")
    for command in ("install", "uninstall"):
        (top / file_name(command)).write_text(launcher.format(command=command), encoding="ascii", newline="\r\n")
    shutil.copyfile(workbook, top / file_name("book"))
    (top / file_name("guide")).write_bytes(guide.render(guide_source))
    readme = (HERE / "readme.txt").read_text(encoding="utf-8")
    fields = {"version": __version__, "book": file_name("book"), "guide": file_name("guide")}
    _write_for_notepad(top / file_name("readme"), readme.format_map(fields))


def write_zip(folder: Path, out: Path) -> None:
    with zipfile.ZipFile(out, "w") as archive:
        for path in sorted(folder.rglob("*")):
            if path.is_file():
                entry = zipfile.ZipInfo(path.relative_to(folder).as_posix())
                entry.create_system = 0
                method = zipfile.ZIP_STORED if path.suffix == ".zip" else zipfile.ZIP_DEFLATED
                archive.writestr(entry, path.read_bytes(), method)


def _write_for_notepad(path: Path, content: str) -> None:
    path.write_text(content, encoding="utf-8-sig", newline="\r\n")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--python-zip", type=Path, help="a local embeddable Python 3.12, taken on trust")
    parser.add_argument("--guide", type=Path, default=GUIDE, help="the guide's Markdown file")
    parser.add_argument("--out", type=Path, default=Path(f"dist/nanzan-tt-{__version__}-windows.zip"))
    arguments = parser.parse_args()
    try:
        build(arguments.out, arguments.python_zip, arguments.guide)
    except (OSError, ValueError, zipfile.BadZipFile, subprocess.CalledProcessError) as error:
        sys.exit(f"The bundle was not built: {error}")
    print(f"{arguments.out} ({arguments.out.stat().st_size / 1e6:.0f} MB)")


if __name__ == "__main__":
    main()
