"""Conditional formats, validations and names in Excel's own terms. xlwings' calls for them lack what we need."""

from collections.abc import Sequence
from importlib import import_module
from typing import Any

from nanzan_tt.workbook.live.platforms import Mac, Platform
from nanzan_tt.workbook.palette import FONT, FONT_SIZE, Look

_SIDES = {"left": -4131, "right": -4152, "top": -4160}  # a rule has these, and not the edges of a range
_ALIGNMENTS = {"left": -4131, "center": -4108}
_EXPRESSION, _LIST, _CONTINUOUS, _SINGLE = 2, 3, 1, 2
_ALL_VALIDATION, _SAME_VALIDATION = -4174, -4175


def _rgb(colour: str) -> tuple[int, ...]:
    return tuple(bytes.fromhex(colour.removeprefix("#")))


class WindowsCalls:
    """`cells` is always one of Excel's own ranges, and `rules` what the method of that name gave."""

    def cells(self, sheet: Any, address: str) -> Any:
        return sheet.api.Range(address)

    def rules(self, cells: Any) -> Any:
        return cells.FormatConditions

    def count(self, rules: Any) -> int:
        return int(rules.Count)

    def rule(self, rules: Any, number: int) -> Any:
        return rules.Item(number)

    def formula(self, rule: Any) -> str:
        """Raises for a colour scale and the like."""
        return str(rule.Formula1)

    def applies_to(self, rule: Any) -> str:
        return str(rule.AppliesTo.Address)

    def apply_to(self, rule: Any, cells: Any) -> None:
        rule.ModifyAppliesToRange(cells)

    def delete(self, rule: Any) -> None:
        rule.Delete()

    def add_rule(self, cells: Any, formula: str, look: Look, is_last: bool) -> None:
        def colour(key: str) -> int:
            return int.from_bytes(_rgb(look[key]), "little")

        rule = cells.FormatConditions.Add(Type=_EXPRESSION, Formula1=formula)
        rule.SetLastPriority()
        rule.StopIfTrue = is_last
        if "bg_color" in look:
            rule.Interior.Color = colour("bg_color")
        if "font_color" in look:
            rule.Font.Color = colour("font_color")
        if "bold" in look:
            rule.Font.Bold = True
        if "underline" in look:
            rule.Font.Underline = _SINGLE
        if "num_format" in look:
            rule.NumberFormat = look["num_format"]
        for side in _SIDES.keys() & look.keys():
            border = rule.Borders.Item(_SIDES[side])
            border.LineStyle, border.Color = _CONTINUOUS, colour(f"{side}_color")

    def validated(self, cells: Any, alike: bool) -> Sequence[str]:
        """The addresses of all cells with a validation, or with that of this cell. Raises if there are none."""
        return [area.Address for area in cells.SpecialCells(_SAME_VALIDATION if alike else _ALL_VALIDATION).Areas]

    def validation_source(self, cells: Any) -> str:
        return str(cells.Validation.Formula1)

    def delete_validation(self, cells: Any) -> None:
        cells.Validation.Delete()

    def add_drop_down(self, cells: Any, source: str) -> None:
        validation = cells.Validation
        validation.Add(Type=_LIST, Formula1=source)
        validation.ShowError = False

    def number_format(self, cells: Any) -> object:
        return cells.NumberFormat

    def font_name(self, cells: Any) -> object:
        return cells.Font.Name

    def format_as_text(self, cells: Any) -> None:
        cells.NumberFormat = "@"

    def dress(self, cells: Any, alignment: str) -> None:
        cells.HorizontalAlignment, cells.VerticalAlignment = _ALIGNMENTS[alignment], _ALIGNMENTS["center"]
        cells.ShrinkToFit = True
        cells.Font.Name, cells.Font.Size = FONT, FONT_SIZE

    def name_formula(self, book: Any, name: str) -> str:
        """Raises if there is no such name."""
        return str(book.api.Names.Item(name).RefersTo)

    def set_name(self, book: Any, name: str, formula: str, is_new: bool) -> None:
        book.api.Names.Add(name, formula)


class MacCalls:
    """The same through Apple events."""

    def __init__(self) -> None:
        self._words = import_module("xlwings._xlmac").kw

    def cells(self, sheet: Any, address: str) -> Any:
        return sheet.api.cells[address]

    def rules(self, cells: Any) -> Any:
        return cells

    def count(self, rules: Any) -> int:
        return int(rules.count(each=self._words.format_condition))

    def rule(self, rules: Any, number: int) -> Any:
        return rules.format_conditions[number]

    def formula(self, rule: Any) -> str:
        return str(rule.formula_1.get())

    def applies_to(self, rule: Any) -> str:
        return str(rule.applies_to.get_address())

    def apply_to(self, rule: Any, cells: Any) -> None:
        rule.modify_applies_to_range(range=cells)

    def delete(self, rule: Any) -> None:
        rule.delete()

    def add_rule(self, cells: Any, formula: str, look: Look, is_last: bool) -> None:
        words = self._words
        properties = {words.format_condition_type: words.expression, words.formula_1: formula}
        cells.make(at=cells, new=words.format_condition, with_properties=properties).set_last_priority()
        rule = self.rule(cells, self.count(cells))  # a reference is by number, which has just changed
        rule.stop_if_true.set(is_last)
        if "bg_color" in look:
            rule.interior_object.color.set(_rgb(look["bg_color"]))
        if "font_color" in look:
            rule.font_object.color.set(_rgb(look["font_color"]))
        if "bold" in look:
            rule.font_object.bold.set(True)
        if "underline" in look:
            rule.font_object.underline.set(words.underline_style_single)
        if "num_format" in look:
            rule.number_format.set(look["num_format"])
        for side in _SIDES.keys() & look.keys():
            border = rule.get_border(which_border=getattr(words, f"border_{side}"))
            border.line_style.set(words.continuous)
            border.color.set(_rgb(look[f"{side}_color"]))

    def validated(self, cells: Any, alike: bool) -> Sequence[str]:
        kind = self._words.cell_type_same_validation if alike else self._words.cell_type_all_validation
        return str(cells.special_cells(type=kind).get_address()).split(",")

    def validation_source(self, cells: Any) -> str:
        return str(cells.validation.formula1.get())

    def delete_validation(self, cells: Any) -> None:
        cells.validation.delete()

    def add_drop_down(self, cells: Any, source: str) -> None:
        cells.validation.add_data_validation(type=self._words.validate_list, formula1=source)
        cells.validation.show_error.set(False)

    def number_format(self, cells: Any) -> object:
        return cells.number_format.get()

    def font_name(self, cells: Any) -> object:
        return cells.font_object.name.get()

    def format_as_text(self, cells: Any) -> None:
        cells.number_format.set("@")

    def dress(self, cells: Any, alignment: str) -> None:
        cells.horizontal_alignment.set(getattr(self._words, f"horizontal_align_{alignment}"))
        cells.vertical_alignment.set(self._words.vertical_alignment_center)
        cells.shrink_to_fit.set(True)
        cells.font_object.name.set(FONT)
        cells.font_object.font_size.set(FONT_SIZE)

    def name_formula(self, book: Any, name: str) -> str:
        return str(book.api.named_items[name].references.get())

    def set_name(self, book: Any, name: str, formula: str, is_new: bool) -> None:
        words = self._words
        if is_new:
            properties = {words.references: formula, words.name: name}
            book.api.make(at=book.api, new=words.named_item, with_properties=properties)
        else:
            book.api.named_items[name].references.set(formula)


FormatCalls = WindowsCalls | MacCalls


def calls_for(platform: Platform) -> FormatCalls:
    return MacCalls() if isinstance(platform, Mac) else WindowsCalls()
