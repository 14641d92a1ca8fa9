"""Fitting text into cells whose height is fixed, because rows do not reliably grow with text that a program writes."""

import re

# After a sentence, or else after a comma or a space, or else anywhere.
_BREAKS = (re.compile(r"(?<=。)|(?<=\. )"), re.compile(r"(?<=[、 ])"), re.compile(r"(?<=.)"))


def text_width(words: str) -> int:
    """In digits; a Japanese character takes two."""
    return sum(1 if character < "\u2000" else 2 for character in words)


def pieces(words: str, width: float) -> list[str]:
    """The text cut at its line breaks, and at the best places so that no piece is wider than `width`."""
    return [piece.strip() for line in words.split("\n") for piece in _cut(line, width, _BREAKS)]


def _cut(line: str, width: float, breaks: tuple[re.Pattern[str], ...]) -> list[str]:
    if not breaks or text_width(line) <= width:
        return [line]
    found = [""]
    for unit in breaks[0].split(line):
        for part in _cut(unit, width, breaks[1:]):
            if found[-1] and text_width(found[-1] + part) > width:
                found.append("")
            found[-1] += part
    return found
