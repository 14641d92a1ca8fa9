"""An Excel workbook that builds a school's timetable. The public interface is the command line and the ribbon."""

__version__ = "0.1.0"
