"""Carry what needs no editing from the original into the copy, in place of what openpyxl made of it."""

import re
from xml.etree.ElementTree import Element

from defusedxml.ElementTree import fromstring

from . import shapes
from .changes import Changes
from .markup import local_name, split_sheet
from .parts import LINK_ID, ROOT, Link, Parts
from .sheet_tail import SheetTail
from .transplant import Transplant

_WRITTEN_ANEW = {"officeDocument", "core-properties", "extended-properties", "custom-properties"}
_TRUE_ONLY_OF_THE_ORIGINAL = {"origin", "thumbnail"}  # The first leads to the digital signatures.
_MACROS = {"vbaProject", "extensibility"}
_BESIDE_THE_WORKBOOK = {"customXml", "person", "vbaProject"}
_NOTES = {"comments", "threadedComment"}


class Carrier:
    def __init__(self, original: Parts, saved: Parts, changes: Changes, drop_macros: bool) -> None:
        self._original = original
        self._saved = saved
        self._changes = changes
        self._unwanted = _MACROS if drop_macros else set()
        self._transplant = Transplant(original, saved, drop_macros)

    def carry(self) -> None:
        self._workbook()
        saved_sheets = self._saved.listed("sheet", by="name")
        for name, link in self._original.listed("sheet", by="name").items():
            if link.kind == "chartsheet":
                self._chart_sheet(link, saved_sheets[name])
            else:
                self._sheet(name, link.target, saved_sheets[name].target)

    def _workbook(self) -> None:
        original = self._original
        saved = self._saved
        for link in original.links(ROOT):
            if link.kind not in _WRITTEN_ANEW | _TRUE_ONLY_OF_THE_ORIGINAL | self._unwanted:
                self._transplant.add(ROOT, link)
        for link in original.links(original.workbook):
            if link.kind in _BESIDE_THE_WORKBOOK - self._unwanted:
                self._transplant.add(saved.workbook, link)
        for element, by in (("externalReference", None), ("pivotCache", "cacheId")):
            originals = original.listed(element, by)
            for key, link in saved.listed(element, by).items():
                self._transplant.swap(link, originals[key])

    def _chart_sheet(self, original: Link, saved: Link) -> None:
        part = self._transplant.swap(saved, original)
        # Two selected sheets are a group, and what is done to one is done to both.
        self._saved.data[part] = re.sub(rb' tabSelected="\w+"', b"", self._saved.data[part])

    def _sheet(self, name: str, original: str, saved: str) -> None:
        painted = name in self._changes.painted
        links = self._original.links(original)
        frame = fromstring(split_sheet(self._original.data[original]).frame)
        tail = SheetTail(self._saved.data[saved])
        self._drop_redrawn(saved, tail, painted)
        for link in links:
            if link.kind == "pivotTable" or (link.kind in _NOTES and not painted):
                self._transplant.add(saved, link)
        for element, link in _named_links(frame, links).items():
            if element == "pageSetup":
                tail.set_printer(self._transplant.add(saved, link).id)
            elif element in ("legacyDrawingHF", "picture") or (element == "drawing" and not painted):
                tail.name_link(element, self._transplant.add(saved, link).id)
            elif element == "legacyDrawing":
                self._legacy_drawing(saved, tail, link, painted)
        if (headers := frame.find("{*}headerFooter")) is not None:
            tail.set_headers(headers)
        if not painted and (extensions := self._extensions(name, frame)):
            tail.set_extensions(extensions)
        self._saved.data[saved] = tail.sheet

    def _drop_redrawn(self, sheet: str, tail: SheetTail, painted: bool) -> None:
        """A painted sheet keeps the drawing that openpyxl made, because its new charts are in it."""
        kinds = {"vmlDrawing", "pivotTable", *_NOTES}
        tail.remove("legacyDrawing")
        tail.set_printer(None)
        if not painted:
            kinds.add("drawing")
            tail.remove("drawing")
        links = [link for link in self._saved.links(sheet) if link.kind not in kinds]
        self._saved.set_links(sheet, links)
        for link in links:
            if link.kind == "drawing":
                self._saved.data[link.target] = shapes.without_links(self._saved.data[link.target])

    def _legacy_drawing(self, sheet: str, tail: SheetTail, link: Link, painted: bool) -> None:
        added = self._transplant.add(sheet, link)
        tail.name_link("legacyDrawing", added.id)
        if painted:  # The notes went with the cells, and the buttons stay.
            self._saved.data[added.target] = shapes.without_legacy_shapes(self._saved.data[added.target], shapes.NOTE)

    def _extensions(self, sheet: str, frame: Element) -> list[Element]:
        """Those that refer to nothing but cells. A dressed sheet has new drop-down lists."""
        wanted = {"sparklineGroups"}
        if sheet not in self._changes.dressed:
            wanted.add("dataValidations")
        extensions = frame.findall("{*}extLst/{*}ext")
        return [extension for extension in extensions if any(local_name(child.tag) in wanted for child in extension)]


def _named_links(frame: Element, links: list[Link]) -> dict[str, Link]:
    """The link that each of a sheet's own elements names, by the element."""
    by_id = {link.id: link for link in links}
    named = [element for element in frame if element.get(LINK_ID) in by_id]
    return {local_name(element.tag): by_id[element.attrib[LINK_ID]] for element in named}
