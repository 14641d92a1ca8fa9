"""Bringing whole sheets, with their charts and page set-up, from an .xlsx file into an open workbook."""

import io
import re
import zipfile
from contextlib import suppress
from datetime import date
from functools import partial
from itertools import count
from typing import Any

from nanzan_tt.workbook.live.cells import Undo
from nanzan_tt.workbook.live.excel import SHOWN, is_visible, patiently, set_visible
from nanzan_tt.workbook.live.platforms import Platform, opened
from nanzan_tt.workbook.own_sheets import free_name
from nanzan_tt.workbook.report_sheets import FORMAT_1_CHART_TEXTS, SHAPE_PREFIX

_SHAPE_NAME = re.compile(rb'(<xdr:cNvPr id="\d+" name=")')
_STEM_LENGTH = 15  # leaves room for a date and a number in a sheet's 31 characters


def import_sheets(book: Any, names: list[str], xlsx: bytes, platform: Platform, undo: Undo) -> dict[str, str | None]:
    """Copy each sheet to the place of its namesake, or behind the last visible sheet.

    A deleted sheet cannot be brought back, so the old ones are only renamed. Returns their new names, each with the
    name that it had if it holds a teacher's notes or shapes and so must stay.
    """
    present = {name.casefold(): name for name in names}
    spare_names = (f"~old {number}" for number in count(1) if f"~old {number}" not in present)
    # Beside a hidden sheet, there is no telling where a copy lands.
    last = next(name for name in reversed(names) if is_visible(_sheet(book, name)))
    set_aside: dict[str, str | None] = {}
    with opened(patiently(lambda: book.app), _with_marked_shapes(xlsx), platform) as source:
        for name, new in patiently(lambda: platform.sheets(source)).items():
            before = None
            if old := present.get(name.casefold()):
                sheet = _sheet(book, old)
                is_kept, is_shown = holds_teachers_objects(sheet, platform), is_visible(sheet)
                dated = f"{old[:_STEM_LENGTH]} {date.today()}"
                aside = free_name(dated, [*names, *set_aside]) if is_kept else next(spare_names)
                _rename(book, old, aside)
                undo.append(partial(_rename, book, aside, old))
                set_aside[aside] = old if is_kept else None
                before = aside if is_shown else None
                last = aside if last == old else last
            state = patiently(partial(getattr, new, "visible"))
            if is_hidden := state not in SHOWN:  # Excel does not copy a very hidden sheet
                set_visible(new, True)
            _copy(new, book, before=before, after=None if before else last)
            undo.append(partial(delete_sheet, book, name))
            if is_hidden:
                set_visible(_sheet(book, name), state)
            elif not before:
                last = name
    return set_aside


def holds_teachers_objects(sheet: Any, platform: Platform) -> bool:
    """True too if Excel will not say."""
    with suppress(Exception):
        shapes = patiently(lambda: platform.shapes(sheet))
        # A copy of one of ours has its name, or else its text.
        ours = len({name for name, _ in shapes if name.startswith(SHAPE_PREFIX)})
        ours = ours or sum(description in FORMAT_1_CHART_TEXTS for _, description in shapes)
        return len(shapes) > ours or patiently(lambda: platform.count_notes(sheet)) > 0
    return True


def delete_sheet(book: Any, name: str) -> None:
    sheet = _sheet(book, name)
    set_visible(sheet, True)  # Excel does not delete a very hidden sheet
    patiently(sheet.delete)


def _with_marked_shapes(xlsx: bytes) -> bytes:
    """Named as they are on their way into a saved file."""
    marked = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(xlsx)) as source, zipfile.ZipFile(marked, "w") as target:
        for name in source.namelist():
            part = source.read(name)
            is_drawing = name.startswith("xl/drawings/drawing")
            target.writestr(name, _SHAPE_NAME.sub(rb"\1" + SHAPE_PREFIX.encode(), part) if is_drawing else part)
    return marked.getvalue()


def _sheet(book: Any, name: str) -> Any:
    return patiently(lambda: book.sheets[name])


def _rename(book: Any, name: str, new_name: str) -> None:
    patiently(lambda: setattr(book.sheets[name], "name", new_name))


def _copy(sheet: Any, book: Any, before: str | None, after: str | None) -> None:
    # Sheet.copy would list every sheet twice to learn the copy's name, which is free and so stays the same.
    neighbours = [_sheet(book, side).impl if side else None for side in (before, after)]
    patiently(lambda: sheet.impl.copy(*neighbours))
