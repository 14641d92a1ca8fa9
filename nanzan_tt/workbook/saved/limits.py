"""How large a workbook may be. Every limit is far above the largest school's needs."""

MEGABYTE = 1_000_000
MOST_FILE_BYTES = 200 * MEGABYTE
MOST_INFLATED_BYTES = 500 * MEGABYTE
MOST_PARTS = 10_000
# A parsed tree takes ten to twenty times the memory of its text. Long runs of empty rows are not parsed.
MOST_PARSED_BYTES = 40 * MEGABYTE
# A million empty rows shrink to about a twentieth; only filler shrinks ten times further.
MOST_INFLATION = 200


class TooLargeError(Exception):
    """The workbook is past one of the limits."""
