"""The private Python of one user, replaced only by a copy that has passed the self-test.

This runs on the bundle's own Python before any library is unpacked, so it may import none.
"""

import shutil
import time
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from nanzan_tt.install.child import run_python
from nanzan_tt.install.places import LIBRARIES_ZIP, PYTHON_EXE, PYTHON_FOLDER, SITE_PACKAGES, VERSION_FILE
from nanzan_tt.messages import Message
from nanzan_tt.school import InputError

RENAME_PAUSES = (0.1, 0.4, 1.5, 3.0, 5.0)
_STEP_SECONDS = 1800  # a virus scanner may read every new file first


class Installation:
    def __init__(self, home: Path) -> None:
        self.home = home
        self._current = home / PYTHON_FOLDER
        self._previous = home / f"{PYTHON_FOLDER}.old"  # always whole, and there only during the swap
        self._scratch = home / f"{PYTHON_FOLDER}.tmp"  # being built or being deleted
        self.python = self._current / PYTHON_EXE

    def version(self) -> str | None:
        try:
            return (self._current / VERSION_FILE).read_text(encoding="ascii", errors="replace").strip()
        except OSError:
            return None

    def install(self, files: Path, progress: Callable[[Message], None]) -> None:
        with self._changing():
            try:
                progress(Message("install.step.copy"))
                self._unpack(files)
                progress(Message("install.step.compile"))
                self._compile()
                progress(Message("install.step.test"))
                self._self_test()
                self._swap()
            finally:
                shutil.rmtree(self._scratch, ignore_errors=True)

    def uninstall(self) -> None:
        with self._changing():
            self._discard(self._current)
            for log in ("nanzan-tt.log", "nanzan-tt.old"):
                (self.home / "logs" / log).unlink(missing_ok=True)
        for folder in (self.home / "logs", self.home):
            with suppress(OSError):  # it holds something that is not ours
                folder.rmdir()

    @contextmanager
    def _changing(self) -> Iterator[None]:
        try:
            self.home.mkdir(parents=True, exist_ok=True)
            with self._sole_installer():
                self._refuse_if_needed_elsewhere()
                self._recover()
                yield
        except OSError as error:
            raise InputError.of(Message("install.file_fault", folder=self.home, cause=str(error))) from error

    @contextmanager
    def _sole_installer(self) -> Iterator[None]:
        lock = self.home / "install.lock"
        try:
            lock.unlink(missing_ok=True)  # Windows allows it only if no living process has it open
            held = lock.open("x")
        except (PermissionError, FileExistsError):
            if lock.exists():
                raise InputError.of(Message("install.already_running")) from None
            raise
        try:
            yield
        finally:
            held.close()
            with suppress(OSError):
                lock.unlink()

    def _refuse_if_needed_elsewhere(self) -> None:
        for folder in (self._current, self._previous, self._scratch):
            for book in folder.rglob("*.[xX][lL][sS]*"):
                if not book.is_relative_to(folder / SITE_PACKAGES):  # libraries keep templates there
                    raise InputError.of(Message("install.workbook_inside", path=book))
        try:
            self.python.open("r+b").close()  # a running program cannot be opened for writing
        except FileNotFoundError:
            pass
        except OSError:
            raise InputError.of(Message("install.in_use")) from None

    def _recover(self) -> None:
        """From an installer that was closed halfway."""
        if self._scratch.exists():
            shutil.rmtree(self._scratch)
        if self._previous.exists() and not self._current.exists():
            _rename(self._previous, self._current)
        self._discard(self._previous)

    def _unpack(self, files: Path) -> None:
        source = files / PYTHON_FOLDER
        if not all(path.is_file() for path in (source / PYTHON_EXE, source / VERSION_FILE, files / LIBRARIES_ZIP)):
            raise InputError.of(Message("install.damaged"))
        for path in sorted(source.rglob("*")):
            if path.is_file():
                target = self._scratch / path.relative_to(source)
                target.parent.mkdir(parents=True, exist_ok=True)
                shutil.copyfile(path, target)
                target.chmod(path.stat().st_mode | 0o200)  # a share's files may be read-only
        try:
            with zipfile.ZipFile(files / LIBRARIES_ZIP) as libraries:
                libraries.extractall(self._scratch / SITE_PACKAGES)
        except (zipfile.BadZipFile, zlib.error, EOFError):
            raise InputError.of(Message("install.damaged")) from None

    def _compile(self) -> None:
        # xlwings starts Python with -B, so what is not compiled now would be compiled again at every click.
        # A failure here only costs time; the self-test judges. One process, because a pool of them can hang.
        arguments = ("-m", "compileall", "-qq", self._scratch / SITE_PACKAGES)
        run_python(*arguments, python=self._scratch / PYTHON_EXE, seconds=_STEP_SECONDS)

    def _self_test(self) -> None:
        arguments = ("-m", "nanzan_tt.install", "self-test")
        result = run_python(*arguments, python=self._scratch / PYTHON_EXE, seconds=_STEP_SECONDS)
        if result.failure:
            raise InputError.of(Message("install.self_test_failed", cause=result.output or result.failure))

    def _swap(self) -> None:
        self._refuse_if_needed_elsewhere()  # a button may have been pressed meanwhile
        try:
            if self._current.exists():
                _rename(self._current, self._previous)
            _rename(self._scratch, self._current)
        finally:
            if self._previous.exists() and not self._current.exists():
                _rename(self._previous, self._current)
        with suppress(OSError):  # the next installer tries again
            self._discard(self._previous)

    def _discard(self, folder: Path) -> None:
        if folder.exists():
            _rename(folder, self._scratch)
            shutil.rmtree(self._scratch)


def _rename(folder: Path, target: Path) -> None:
    for pause in RENAME_PAUSES:
        try:
            folder.rename(target)
        except PermissionError:
            time.sleep(pause)  # a virus scanner may still be reading inside it
        else:
            return
    folder.rename(target)
