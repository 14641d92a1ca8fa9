"""Splitting a cell into names. A real name always wins over the syntax, so it may hold a comma, + or /."""

import re
from typing import NamedTuple

from nanzan_tt.inputs.names import Names
from nanzan_tt.inputs.text import LIST_SEPARATOR

JOINT = re.compile(r"[+＋&＆]")
EITHER = re.compile(r"[/／|｜]|または|又は|もしくは|\sor\s", re.IGNORECASE)
LOOSE = re.compile(r"[\s・･]+")

_MOST_PIECES_IN_A_NAME = 8


class Piece(NamedTuple):
    text: str
    start: int  # in the text that was split
    name: str | None


def split_names(text: str, names: Names, separator: re.Pattern[str] = LIST_SEPARATOR) -> list[Piece]:
    if whole := names.find(text):
        return [Piece(text, 0, whole)]
    edges = [0, *(edge for match in separator.finditer(text) for edge in match.span()), len(text)]
    bounds = [(start, end) for start, end in zip(edges[::2], edges[1::2], strict=True) if text[start:end].strip()]
    pieces = []
    first = 0
    while first < len(bounds):
        for last in reversed(range(first, min(first + _MOST_PIECES_IN_A_NAME, len(bounds)))):
            typed = text[bounds[first][0] : bounds[last][1]]
            if name := names.find(typed):
                break
        pieces.append(Piece(typed.strip(), bounds[first][0] + len(typed) - len(typed.lstrip()), name))
        first = last + 1
    return pieces
