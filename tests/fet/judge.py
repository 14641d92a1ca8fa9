"""FET as the outside judge: does `fet-cl` accept a file with our locks, and what soft conflicts does it count?"""

import re
import shutil
import subprocess
import tempfile
import time
from pathlib import Path
from typing import NamedTuple
from xml.etree.ElementTree import fromstring, tostring

from nanzan_tt.formats import fet
from nanzan_tt.inputs.reader import read_school
from nanzan_tt.inputs.records import to_sheets

EXAMPLES = Path("/usr/share/doc/fet-data/examples")  # where Debian's fet-data puts them
SCHOOLS = (
    "6th-Primary-School",
    "primaria",
    "DGS_Pro_Germany",
    "MAPS",
    "MAPSY16T1d",
    "HashiyanaPSY16T2a",
    "HavanaPSY2016T2b",
    "Moses-vd-Byl-Y2016-T1b",
    "NamibiaPSY16T1f",
    "KalengaPSY2017T1d",
    "FGPS",
    "Van_RhynFinal",
    "Collegiate_Junior_School2",
)
IS_INSTALLED = bool(shutil.which("fet-cl")) and EXAMPLES.is_dir()
NOT_INSTALLED = "needs the packages fet and fet-data"

_LOCKS = {
    "Time_Constraints_List": "ConstraintActivityPreferredStartingTime",
    "Space_Constraints_List": "ConstraintActivityPreferredRoom",
}
_UNWANTED_VIEWS = ("statistics", "xml", "dayshorizontal", "daysvertical", "timehorizontal", "timevertical")
_SECONDS_OF_GRACE = 0.5


class Ruling(NamedTuple):
    accepted: bool
    seconds: float
    log: str
    soft_conflicts: int | None = None
    soft_total: float | None = None  # each conflict counts its weight, as a fraction of 1


def example(name):
    return min(EXAMPLES.glob(f"FET-5-official/**/{name}.fet"))


def school_of(path, language="ja"):
    records, _ = fet.read(path, language)
    return read_school(to_sheets(records, language))


def with_locks(original, exported):
    """The original file with the locks of ours. One left unlocked would let FET mend the timetable, so it raises."""
    merged, ours = fromstring(original), fromstring(exported)
    active = {x.findtext("Id") for x in merged.iterfind("Activities_List/*") if x.findtext("Active") != "false"}
    locked = {x.findtext("Activity_Id") for x in ours.iter(_LOCKS["Time_Constraints_List"])}
    if active != locked:
        raise ValueError(f"The locks do not match the activities: {sorted(active ^ locked)}")
    for constraints, lock in _LOCKS.items():
        merged.find(constraints).extend(ours.iter(lock))
    return tostring(merged, encoding="utf-8")


def run(data, seconds=20, seed=1):
    """Let `fet-cl` make a timetable of the file. It may search for ever in a wrong one, so it is stopped."""
    seconds = max(2, seconds)  # it counts ticks of the clock, so one second may be over at once
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "school.fet").write_bytes(data)
        command = ["fet-cl", "--inputfile=school.fet", "--outputdir=.", f"--timelimitseconds={seconds}"]
        command += [f"--writetimetables{view}=false" for view in _UNWANTED_VIEWS]
        command += [f"--randomseeds{part}={seed}" for part in (10, 11, 12, 20, 21, 22)]
        started = time.monotonic()
        try:
            done = subprocess.run(
                command,
                cwd=folder,
                stdin=subprocess.DEVNULL,
                capture_output=True,
                timeout=seconds + _SECONDS_OF_GRACE,
            )
        except subprocess.TimeoutExpired:
            return Ruling(False, time.monotonic() - started, "stopped")
        elapsed, log = time.monotonic() - started, (done.stdout + done.stderr).decode(errors="replace")
        if done.returncode or not re.search("(Simulation|Generation) successful", log):
            return Ruling(False, elapsed, log)
        report = (folder / "timetables/school/school_soft_conflicts.txt").read_text(encoding="utf-8-sig")
    count = re.search(r"Number of broken soft constraints: (\d+)", report)[1]
    total = re.search(r"Total soft conflicts: ([\d.]+)", report)[1]
    return Ruling(True, elapsed, log + report, int(count), float(total))


def judge(path, school, timetable, seconds=20):
    """FET's ruling on our timetable for the school that was imported from `path`."""
    exported, _ = fet.write(school, timetable)
    return run(with_locks(path.read_bytes(), exported), seconds)
