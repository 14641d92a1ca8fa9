"""Running Python as another process, where a crash or a hang cannot take the caller with it."""

import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryFile
from typing import IO, NamedTuple

from nanzan_tt.messages import Message

_LONGEST_CAUSE = 300


class Finished(NamedTuple):
    output: str
    failure: Message | str | None  # in one line


def run_python(*arguments: str | Path, python: str | Path | None = None, seconds: float = 120) -> Finished:
    command = [python or sys.executable, "-X", "utf8", *arguments]
    try:
        # Files, because a pipe ends only with the last process that has inherited it, whatever the time limit.
        with TemporaryFile() as stdout, TemporaryFile() as stderr:
            code = subprocess.call(command, stdin=subprocess.DEVNULL, stdout=stdout, stderr=stderr, timeout=seconds)
            output, errors = _read(stdout), _read(stderr)
    except subprocess.TimeoutExpired:
        return Finished("", Message("doctor.cause.hung", seconds=seconds))
    except OSError as error:
        return Finished("", str(error))
    if code == 0:
        return Finished(output, None)
    if code == 1 and errors:
        return Finished(output, errors.splitlines()[-1][:_LONGEST_CAUSE])
    # Windows' crash codes are known by their hexadecimal form, such as 0xC0000005.
    return Finished(output, Message("doctor.cause.crashed", code=f"0x{code:X}" if code > 255 else code))


def _read(file: IO[bytes]) -> str:
    file.seek(0)
    return "\n".join(file.read().decode(errors="replace").strip().splitlines())
