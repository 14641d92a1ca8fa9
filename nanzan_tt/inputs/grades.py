"""The words that stand for whole grades: `3年`, `1・2年`, `4～6年`, `3年合同`, `全学年`, `Grade 3`."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from nanzan_tt.inputs.text import as_number, fold

_NUMBER = r"(?:[0-9]{1,7}|[一二三四五六七八九])"
_SUFFIX = r"(?:学?年生?)"
_LIST = rf"{_NUMBER}(?:{_SUFFIX}?[-~・]{_NUMBER})*"
_GRADES = re.compile(
    rf"(?:第?(?P<before>{_LIST}){_SUFFIX}|(?:grades?|years?|小|中)(?P<after>{_LIST})|全学年|全クラス|全校|全学級|allclasses|all)"
    r"(?:全クラス|各クラス|全体|全員)?(?P<joint>\(?(?:合同|joint|together)\)?)?"
)


class Grades(NamedTuple):
    numbers: list[int]
    joint: bool


def parse_grades(text: str, existing: Sequence[int]) -> Grades | None:
    """A range holds only the `existing` grades; a grade named outright is returned whether it exists or not."""
    match = _GRADES.fullmatch(fold(re.sub(r"(?<=\d)\s+(?=\d)", "・", text)))
    if not match:
        return None
    listed = match["before"] or match["after"]
    numbers = [] if listed else list(existing)
    for item in listed.split("・") if listed else ():
        ends = [int(as_number(number) or 0) for number in re.findall(_NUMBER, item)]
        if len(ends) > 2 or ends[0] > ends[-1]:
            return None
        numbers += [grade for grade in existing if ends[0] <= grade <= ends[-1]] or ends[:1]
    return Grades(numbers, bool(match["joint"]))
