"""Everything that knows the layout of the workbook or how to reach it."""
