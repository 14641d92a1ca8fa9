"""The colours and signs of the sheets."""

from collections.abc import Mapping
from typing import Any

from nanzan_tt.school import Tone

Look = Mapping[str, Any]  # XlsxWriter's format properties

FONT, FONT_SIZE = "Meiryo UI", 10
BARE_FONT = "Verdana"  # of a cell without a format
WHITE, INK, FAINT = "#FFFFFF", "#1F2933", "#667085"
NAVY, SLATE, TEAL, AMBER = "#1F3864", "#8391A7", "#1F7A74", "#B45309"
MIST, PAPER, RULE, CLOSED = "#DDE4F0", "#F4F6FA", "#CDD3DE", "#D0D3D9"
DUSK, RELUCTANT = "#4A6491", "#FFF4B0"
CREAM, MINT, WATER = "#FFF9E5", "#EAF6F3", "#9DCBF0"

# Subjects are pale and marks are strong, so that the two are never confused.
SUBJECT_FILLS = (
    "#FFD6DA", "#F3E3D3", "#E9E4C9", "#CFE5FF", "#FFE0B8", "#CDEFC8", "#E6F5B8", "#E6D6FA", "#FFF4B0", "#FBD5F0",
    "#C4F0EE", "#D8DBF7", "#DCEBDD", "#FFEBE0", "#D5E3EA", "#F9CDB8", "#E2C9DF", "#BFE3D3", "#E5F6FF", "#F0DC9E",
)  # fmt: skip
MARKS: dict[Tone, Look] = {
    Tone.ERROR: {"bg_color": "#8E24AA", "font_color": WHITE},
    Tone.MUST: {"bg_color": "#D32F2F", "font_color": WHITE},
    Tone.WISH: {"bg_color": "#FFC400", "font_color": "#000000"},
    Tone.MOVED: {"bg_color": "#1976D2", "font_color": WHITE},
    Tone.SUGGESTION: {"bg_color": "#1B8A4B", "font_color": WHITE},
}
TOO_MANY: Look = {"bg_color": "#E8590C", "font_color": WHITE}
LOCKED: Look = {"bold": True, "underline": 1}
TITLE: Look = {"bold": True, "font_size": 16, "font_color": NAVY}
HEADING: Look = {"bold": True, "font_color": WHITE, "bg_color": NAVY, "align": "center"}
RULED: Look = {"border": 1, "border_color": RULE}
TEXT: Look = {"num_format": "@"}
# In a grid, a sign before the text tells marks apart in black and white too. The cell's value is not changed.
LOCK_SIGN, TOO_MANY_SIGN = "◆", "＋"
SIGNS = {Tone.ERROR: "？", Tone.MUST: "×", Tone.WISH: "△", Tone.MOVED: "→", Tone.SUGGESTION: "○"}


def signed(sign: str, locked: bool) -> Look:
    signs = sign + LOCK_SIGN * locked
    return {**(LOCKED if locked else {}), **({"num_format": f'"{signs}"@'} if signs else {})}
