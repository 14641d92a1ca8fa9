"""Putting our names, conditional formats, drop-downs and text format back into a saved workbook."""

from lxml import etree

from nanzan_tt.school import Area
from nanzan_tt.workbook.book import GridLooks, Looks
from nanzan_tt.workbook.formulas import formula_key, same_formula
from nanzan_tt.workbook.looks.ownership import Found, is_ours, is_sound_format_1, ours_among
from nanzan_tt.workbook.palette import Look
from nanzan_tt.workbook.regions import outside, reference_of, same_cells
from nanzan_tt.workbook.saved.guards import check_unprotected
from nanzan_tt.workbook.saved.markup import MAIN, Element, child, find_all, local_name, remove
from nanzan_tt.workbook.saved.sheet_xml import areas_of, later_than
from nanzan_tt.workbook.saved.styles import StyleTables
from nanzan_tt.workbook.saved.text_format import restore_text_format
from nanzan_tt.workbook.saved.workbook import Workbook


def restore_names(workbook: Workbook, looks: Looks) -> bool:
    """Return whether anything changed."""
    present = {
        name.get("name"): name
        for name in find_all(workbook.root, "definedNames/definedName")
        if name.get("localSheetId") is None
    }
    broken = {name for name, entry in present.items() if "#REF!" in (entry.text or "")}
    wanted = looks.names | {name: formula for name, formula in looks.if_broken.items() if name in broken}
    wrong = [
        name
        for name, formula in wanted.items()
        if name not in present or not same_formula(present[name].text or "", formula)
    ]
    for name in wrong:
        names = workbook.edit_names()
        entry = present[name] if name in present else etree.SubElement(names, f"{MAIN}definedName", name=name)
        entry.text = wanted[name]
    return bool(wrong)


def restore_grid(workbook: Workbook, looks: GridLooks, styles: StyleTables) -> bool:
    """Return whether anything changed. Raises InputError, and changes nothing, if a damaged sheet is protected."""
    tab = workbook.worksheet(looks.sheet)
    rows = {row for area in looks.text_cells for row in range(area.top, area.bottom + 1)}
    xml = workbook.sheet_xml(tab, rows)
    root = xml.root

    def before_changing() -> None:
        check_unprotected(tab, root)

    # Those that mention another sheet are kept in an extension, under the same local names.
    rules = [*root.iterfind("{*}conditionalFormatting/{*}cfRule"), *root.iterfind("{*}extLst//{*}cfRule")]
    found = [Found(_formula(rule), areas_of(rule.getparent())) for rule in rules]
    own = ours_among(found)
    ours = [found[index] for index in own]
    is_kept = looks.keeps_format_1 and is_sound_format_1(ours, looks.body)
    changed = not is_kept and not _are_as_wanted(ours, looks)
    if changed:
        before_changing()
        for index in own:
            _drop(rules[index])
        hers = (int(rule.get("priority", 0)) for rule in root.iterfind(".//{*}cfRule"))
        _add_rules(root, looks, styles, max(hers, default=0) + 1)

    lists = [*root.iterfind("{*}dataValidations/{*}dataValidation"), *root.iterfind("{*}extLst//{*}dataValidation")]
    our_lists = [each for each in lists if is_ours(_formula(each))]
    free = outside([looks.body], (area for each in lists if each not in our_lists for area in areas_of(each)))
    covered = [area for each in our_lists for area in areas_of(each)]
    if is_kept:  # its list reaches as far as its rules do
        lacking = outside(free, [*covered, *outside([looks.body], looks.text_cells)])
        is_right = not lacking and not any("#REF!" in _formula(each) for each in our_lists)
    else:
        is_right = same_cells(covered, free) and all(_formula(each) == looks.drop_down for each in our_lists)
    if not is_right:
        before_changing()
        for each in our_lists:
            _drop(each)
        _add_drop_down(root, looks.drop_down, free)
        changed = True

    changed |= restore_text_format(xml, looks.text_cells, styles, before_changing)
    if changed:
        workbook.write_sheet(tab, xml)
    return changed


def _formula(element: Element) -> str:
    first = next((each for each in element if local_name(each) in ("formula", "formula1", "f")), None)
    if first is None:
        return ""
    return ("".join(map(str, first.itertext())) if len(first) else first.text or "").strip()


def _are_as_wanted(ours: list[Found], looks: GridLooks) -> bool:
    if sorted(ours) == sorted((x.formula, x.areas) for x in looks.rules):  # to the letter, which is quick to see
        return True
    areas = {formula_key(rule.formula): rule.areas for rule in ours}
    return len(ours) == len(looks.rules) and all(
        same_cells(areas.get(formula_key(rule.formula), []), rule.areas) for rule in looks.rules
    )


def _drop(element: Element) -> None:
    """With each container that it leaves empty, which Excel would call damage."""
    parent = element.getparent()
    remove(element)
    if parent is not None:
        if parent.get("count"):
            parent.set("count", str(len(parent)))
        if all(local_name(other) == "sqref" for other in parent):
            _drop(parent)


def _add_rules(root: Element, looks: GridLooks, styles: StyleTables, first_priority: int) -> None:
    follower = next((each for each in root if local_name(each) in later_than("conditionalFormatting")), None)
    blocks: dict[str, Element] = {}
    for priority, rule in enumerate(looks.rules, first_priority):
        cells = " ".join(map(reference_of, rule.areas))
        if cells not in blocks:
            blocks[cells] = _add(root, "conditionalFormatting", sqref=cells)
            if follower is not None:
                follower.addprevious(blocks[cells])
        style = styles.place("dxfs", _conditional_style(rule.look, styles))
        entry = _add(blocks[cells], "cfRule", type="expression", dxfId=str(style), priority=str(priority))
        if rule.is_last:
            entry.set("stopIfTrue", "1")
        _add(entry, "formula").text = rule.formula


def _add_drop_down(root: Element, source: str, areas: list[Area]) -> None:
    if areas:
        lists = child(root, "dataValidations", later_than("dataValidations"))
        entry = _add(lists, "dataValidation", type="list", allowBlank="1", sqref=" ".join(map(reference_of, areas)))
        _add(entry, "formula1").text = source
        lists.set("count", str(len(lists)))


def _conditional_style(look: Look, styles: StyleTables) -> Element:
    def colour(parent: Element, tag: str, key: str) -> None:
        _add(parent, tag, rgb=look[key].replace("#", "FF"))

    style = etree.Element(f"{MAIN}dxf")
    if look.keys() & {"bold", "underline", "font_color"}:
        font = _add(style, "font")
        for key, tag in (("bold", "b"), ("underline", "u")):
            if key in look:
                _add(font, tag)
        if "font_color" in look:
            colour(font, "color", "font_color")
    if code := look.get("num_format"):
        _add(style, "numFmt", numFmtId=styles.number_format(code), formatCode=code)
    if "bg_color" in look:
        colour(_add(_add(style, "fill"), "patternFill"), "bgColor", "bg_color")
    if sides := [side for side in ("left", "right", "top") if side in look]:
        border = _add(style, "border")
        for side in sides:
            colour(_add(border, side, style="thin"), "color", f"{side}_color")
    return style


def _add(parent: Element, tag: str, **attributes: str) -> Element:
    return etree.SubElement(parent, MAIN + tag, attributes)
