"""A command, measured as a whole process."""

import json
import os
import subprocess
import sys
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from nanzan_tt.messages import text

ROOT = Path(__file__).parent.parent


@dataclass
class Run:
    seconds: float
    megabytes: float
    code: int
    output: str
    faults: list[str] = field(default_factory=list)  # any of these fails its row, however fast it was

    def require(self, holds: object, fault: str) -> None:
        if not holds:
            self.faults.append(fault)

    def says(self, key: str, **fields: object) -> bool:
        return text(key, "ja", **fields) in self.output


def python(module: str, *arguments: object, codes: Sequence[int] = (0,)) -> Run:
    command = [sys.executable, "-m", module, *map(str, arguments)]
    timed = subprocess.run(
        [sys.executable, "-I", "-S", Path(__file__).with_name("stopwatch.py"), *command],
        cwd=ROOT,
        env=os.environ | {"PYTHONIOENCODING": "utf-8"},
        capture_output=True,
        text=True,
        check=True,
    )
    run = Run(*json.loads(timed.stdout))
    if run.code not in codes:
        run.faults.append(f"exit code {run.code}")
        print(" ".join(command[2:]), run.output, *timed.stderr.splitlines()[-3:], sep="\n", file=sys.stderr)
    return run


def nanzan_tt(*arguments: object, codes: Sequence[int] = (0,)) -> Run:
    return python("nanzan_tt", *arguments, codes=codes)


def together(runs: Sequence[Run]) -> Run:
    """Commands that ran one after another, as one."""
    return Run(
        sum(run.seconds for run in runs),
        max(run.megabytes for run in runs),
        max(run.code for run in runs),
        "".join(run.output for run in runs),
        [fault for run in runs for fault in run.faults],
    )
