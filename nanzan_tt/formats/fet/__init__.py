"""Files of the timetabling program FET, in its official mode."""

from nanzan_tt.formats.fet.exporting import write
from nanzan_tt.formats.fet.importing import read

__all__ = ["read", "write"]
