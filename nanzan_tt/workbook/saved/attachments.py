"""What hangs on a transplanted sheet: its charts, pictures and links, and the teacher's own among them."""

from copy import deepcopy

from lxml import etree

from nanzan_tt.workbook.saved.markup import (
    RELATION_ID,
    RELATION_URI,
    Element,
    child,
    find,
    find_all,
    local_name,
    parse,
    remove,
)
from nanzan_tt.workbook.saved.package import Package, link_type

# The elements at a sheet's end that stand for shapes, notes and controls, in their order.
_OBJECTS = (
    "drawing", "legacyDrawing", "drawingHF", "picture", "oleObjects", "controls", "AlternateContent",
)  # fmt: skip

_DRAWING_URI = "http://schemas.openxmlformats.org/drawingml/2006/spreadsheetDrawing"
_DRAWING_TYPE = "application/vnd.openxmlformats-officedocument.drawing+xml"
_LABEL = f"{{{_DRAWING_URI}}}cNvPr"
_OUR_PREFIX = "nanzan-tt "
# A sheet's XML does not mention its notes: the relationship alone attaches them.
_NOTES = ("comments", "threadedComment")


class AttachmentImport:
    def __init__(self, source: Package, host: Package) -> None:
        self._source, self._host = source, host
        self._copies: dict[str, str] = {}

    def carry(self, new: Element, source_part: str, old: Element, part: str) -> None:
        """Give the new sheet the objects that the teacher put on the old one, and then its own."""
        kept = etree.Element("kept")
        # Copied as text, a control keeps the namespaces that it mentions only by prefix.
        kept.extend([parse(etree.tostring(item, with_tail=False)) for item in old if local_name(item) in _OBJECTS])
        self._clear(kept, part, source_part)
        for mention in find_all(new, "drawing"):
            remove(mention)
        for links in find_all(new, "hyperlinks"):
            self._relink(links, source_part, part)
        new.extend([*kept, *find_all(new, "extLst")])
        self._draw(new, part, source_part)

    def _clear(self, sheet: Element, part: str, source_part: str) -> None:
        """Drop our old drawn objects, and every part that the rest do not mention."""
        for drawing in self._host.linked(part, "drawing"):
            anchors = self._host.tree(drawing)
            for anchor in _ours(anchors, self._new_anchors(source_part)):
                self._host.edit(drawing).remove(anchor)
            self._drop_unmentioned(anchors, drawing)
            if len(anchors) == 0 and (mention := find(sheet, "drawing")) is not None:
                remove(mention)
        self._drop_unmentioned(sheet, part)

    def _draw(self, sheet: Element, part: str, source_part: str) -> None:
        """Add the source's charts and pictures to the sheet's one drawing."""
        for original in self._new_anchors(source_part):
            drawing = self._drawing(sheet, part)
            anchors, anchor = self._host.edit(drawing), deepcopy(original)
            last_id = max((int(label.get("id", 0)) for label in anchors.iter(_LABEL)), default=1)
            for id_, label in enumerate(anchor.iter(_LABEL), last_id + 1):
                label.set("id", str(id_))
                label.set("name", _OUR_PREFIX + label.get("name", ""))
            self._relink(anchor, self._source.linked(source_part, "drawing")[0], drawing)
            anchors.append(anchor)

    def _relink(self, element: Element, source_part: str, part: str) -> None:
        """Bring along all that an element refers to, as it moves from one part to the other."""
        links = {link.id: link for link in self._source.links(source_part)}
        for owner, attribute, id_ in _references(element):
            link = links[id_]
            target = link.target if link.external else self._copy(link.target)
            owner.set(attribute, self._host.link(part, link.type, target, link.external))

    def _copy(self, part: str) -> str:
        if part not in self._copies:
            self._copies[part] = self._host.add(part, self._source.read(part), self._source.content_type(part))
        return self._copies[part]

    def _new_anchors(self, source_part: str) -> list[Element]:
        return [anchor for part in self._source.linked(source_part, "drawing") for anchor in self._source.tree(part)]

    def _drawing(self, sheet: Element, part: str) -> str:
        if not self._host.linked(part, "drawing"):
            empty = f'<xdr:wsDr xmlns:xdr="{_DRAWING_URI}"/>'.encode()
            drawing = self._host.add("xl/drawings/drawing.xml", empty, _DRAWING_TYPE)
            id_ = self._host.link(part, link_type("drawing"), drawing)
            child(sheet, "drawing", (*_OBJECTS, "extLst")).set(RELATION_ID, id_)
        return self._host.linked(part, "drawing")[0]

    def _drop_unmentioned(self, root: Element, part: str) -> None:
        mentioned = {id_ for _, _, id_ in _references(root)}
        # The picture of a SmartArt shape is mentioned by the shape's data, not by the drawing.
        implied = (*_NOTES, "diagramDrawing")
        self._host.unlink(
            part, [link for link in self._host.links(part) if link.id not in mentioned and link.kind not in implied]
        )


def _ours(anchors: Element, new: list[Element]) -> list[Element]:
    marked = [anchor for anchor in anchors if _name(anchor).startswith(_OUR_PREFIX)]
    if marked or anchors.prefix is not None:
        return marked
    # Only openpyxl writes a drawing with no prefix. It renames every chart, so take as many as are coming.
    charts = [anchor for anchor in anchors if _name(anchor).startswith("Chart ")]
    return charts[: sum(_name(anchor).startswith("Chart ") for anchor in new)]


def _name(anchor: Element) -> str:
    return next((label.get("name", "") for label in anchor.iter(_LABEL)), "")


def _references(root: Element) -> list[tuple[Element, str, str]]:
    return [
        (element, str(attribute), str(value))
        for element in root.iter("*")
        for attribute, value in element.items()
        if str(attribute).startswith(f"{{{RELATION_URI}}}")
    ]
