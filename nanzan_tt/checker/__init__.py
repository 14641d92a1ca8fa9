"""The independent judge of every timetable: plain Python, with no solver."""

from nanzan_tt.checker.teaching import taught
from nanzan_tt.checker.verdict import Verdict, check, schedule_of, unplaced_in

__all__ = ["Verdict", "check", "schedule_of", "taught", "unplaced_in"]
