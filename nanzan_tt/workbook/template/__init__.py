"""A new workbook, with the conditional formats that turn the values of every later click into its looks."""

from nanzan_tt.workbook.template.assembly import Filled, build

__all__ = ["Filled", "build"]
