"""Run a command and print its time, peak memory, exit code and output as JSON.

It is a small process of its own, since a child's peak memory starts at that of its parent.
"""

import json
import os
import subprocess
import sys
import time


def main() -> None:
    started = time.perf_counter()
    with subprocess.Popen(sys.argv[1:], stdin=subprocess.DEVNULL, stdout=subprocess.PIPE) as child:
        assert child.stdout
        output = child.stdout.read().decode()
        _, status, usage = os.wait4(child.pid, 0)
        seconds = time.perf_counter() - started
    megabytes = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    print(json.dumps([seconds, megabytes, os.waitstatus_to_exitcode(status), output]))


if __name__ == "__main__":
    main()
