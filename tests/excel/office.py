"""One LibreOffice, reached through a bridge process, so that the tests' own Python needs no `uno`."""

import json
import shutil
import subprocess
import sys
from pathlib import Path


def find_office():
    """LibreOffice and a Python that has its `uno` module, or None."""
    soffice = shutil.which("soffice")
    if soffice is None:
        return None
    bundled = Path(soffice).resolve().with_name("python")
    for python in ("/usr/bin/python3", bundled, sys.executable):
        if (
            Path(python).exists()
            and subprocess.run([python, "-I", "-c", "import uno"], capture_output=True).returncode == 0
        ):
            return soffice, str(python)
    return None


class Office:
    def __init__(self, soffice, python, profile):
        command = [python, "-I", Path(__file__).with_name("uno_bridge.py"), soffice, profile]
        self._bridge = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)

    def ask(self, document, operation, *arguments):
        print(json.dumps([document, operation, arguments]), file=self._bridge.stdin, flush=True)
        reply = json.loads(self._bridge.stdout.readline())
        assert "failure" not in reply, (operation, reply)
        return reply["result"]

    def quit(self):
        self._bridge.communicate(timeout=60)
