"""The Python that a button starts: `python -m tests.excel.child PLATFORM DESCRIPTOR CODE ARGUMENTS...`."""

import site
import sys
from multiprocessing.connection import Connection
from pathlib import Path


def main(platform, descriptor, code, *arguments):
    site.addpackage(str(Path(__file__).parents[2] / "addin"), "nanzan_tt_ribbon.pth", set())
    from tests.excel.engines import called_from_excel
    from tests.excel.wire import invoke_through

    with called_from_excel(platform, invoke_through(Connection(int(descriptor))), ["-c", *arguments]) as engine:
        engine.Apps.cleanup = engine.is_excel_running = lambda: print("xlwings' exit hook ran")
        exec(code, {})


if __name__ == "__main__":
    main(*sys.argv[1:])
