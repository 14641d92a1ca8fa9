"""One writer at a time in a folder, by a lock that the system frees when its process dies."""

import os
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from nanzan_tt.messages import Message
from nanzan_tt.school import InputError

PATIENCE_SECONDS = 10.0

if sys.platform == "win32":
    import msvcrt

    def _try_lock(folder: Path) -> int | None:
        # Windows deletes an O_TEMPORARY file when its last handle closes, also after a kill. One that outlives a
        # power cut does no harm, since the lock is on its first byte and not on its being there.
        path = folder / ".nanzan-tt.lock"
        try:
            handle = os.open(path, os.O_CREAT | os.O_RDWR | os.O_TEMPORARY)
        except PermissionError:
            time.sleep(0.1)  # A file that is being deleted cannot be opened.
            handle = os.open(path, os.O_CREAT | os.O_RDWR | os.O_TEMPORARY)
        try:
            msvcrt.locking(handle, msvcrt.LK_NBLCK, 1)
        except OSError:
            os.close(handle)
            return None
        return handle

else:
    import fcntl

    def _try_lock(folder: Path) -> int | None:
        # The folder is locked because the file is about to be replaced, and a lock file could be left behind.
        handle = os.open(folder, os.O_RDONLY)
        try:
            fcntl.flock(handle, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            os.close(handle)
            return None
        except OSError:
            pass  # Some network drives have no locks. The check that the file is unchanged still holds.
        return handle


@contextmanager
def sole_writer(path: Path) -> Iterator[None]:
    deadline = time.monotonic() + PATIENCE_SECONDS
    while (handle := _try_lock(path.parent)) is None:
        if time.monotonic() >= deadline:
            raise InputError.of(Message("files.busy", file=path.name))
        time.sleep(0.02)
    try:
        yield
    finally:
        os.close(handle)
