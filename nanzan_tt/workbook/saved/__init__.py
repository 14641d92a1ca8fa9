"""A workbook on disk, read and changed without Excel. See docs/saved-files.md."""

from nanzan_tt.workbook.saved.book import open_book

__all__ = ["open_book"]
