"""Running Python as another process, where a crash or a hang cannot take the caller with it."""

import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

from nanzan_tt.messages import Message

_LONGEST_CAUSE = 300


class Finished(NamedTuple):
    output: str
    failure: Message | str | None  # in one line
    errors: str = ""


def run_python(*arguments: str | Path, python: str | Path | None = None, seconds: float = 120) -> Finished:
    try:
        process = subprocess.run(
            [python or sys.executable, "-X", "utf8", *arguments],
            stdin=subprocess.DEVNULL,
            capture_output=True,
            encoding="utf-8",
            errors="replace",
            timeout=seconds,
            check=False,
        )
    except subprocess.TimeoutExpired:
        return Finished("", Message("doctor.cause.hung", seconds=seconds))
    except OSError as error:
        return Finished("", str(error))
    output, errors, code = process.stdout.strip(), process.stderr.strip(), process.returncode
    if code == 0:
        return Finished(output, None)
    if code == 1 and errors:
        return Finished(output, errors.splitlines()[-1][:_LONGEST_CAUSE], errors)
    # Windows' crash codes are known by their hexadecimal form, such as 0xC0000005.
    return Finished(output, Message("doctor.cause.crashed", code=f"0x{code:X}" if code > 255 else code), errors)
