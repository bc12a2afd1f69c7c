"""What a part's XML says, as facts that do not depend on how a program spells them."""

import re
from collections.abc import Iterator
from typing import NamedTuple
from xml.etree.ElementTree import Element

from openpyxl.xml.constants import REL_NS

_CELLS_START = re.compile(rb"<(?:\w+:)?sheetData\s*>")
_CELLS_END = re.compile(rb"</(?:\w+:)?sheetData\s*>")
_PLACE_OR_STYLE = re.compile(rb' (?:r|s|si|ref|spans)="[^"]*"')
_START_TAG = re.compile(rb"<[^/?!][^>]*>")
_ATTRIBUTE = re.compile(r"""([\w:]+)=["']([^"']*)""")
# An attribute with such a value is off, and most programs then leave it out.
_OFF = {"", "0", "none"}
_BOOLEANS = {"true": "1", "false": "0"}


class Fact(NamedTuple):
    """`path` names an element, as in worksheet/pageSetup, or an attribute, as in worksheet/pageSetup@scale."""

    path: str
    value: str = ""


class SplitSheet(NamedTuple):
    frame: bytes
    cells: bytes


def split_sheet(sheet: bytes) -> SplitSheet:
    """Part the cells, which are too many to parse again, from the XML around them."""
    start = _CELLS_START.search(sheet)
    end = _CELLS_END.search(sheet)
    if not start or not end:
        return SplitSheet(sheet, b"")
    frame = sheet[: start.end()] + sheet[end.start() :]
    cells = sheet[start.end() : end.start()]
    return SplitSheet(frame, cells)


def local_name(name: str) -> str:
    return name.rpartition("}")[2].rpartition(":")[2]


def facts_of(element: Element, above: str = "") -> Iterator[Fact]:
    path = above + local_name(element.tag)
    text = (element.text or "").strip()
    if text:
        yield Fact(path, _plain(text))
    for name, value in element.attrib.items():
        is_link = name.startswith(f"{{{REL_NS}}}")  # Links are renumbered, so they are compared by their targets.
        if not is_link and _plain(value) not in _OFF:
            yield from (Fact(f"{path}@{local_name(name)}", word) for word in _words(name, value))
    if not text and not element.attrib and not len(element):
        yield Fact(f"{path}@val", "1")  # <b/> is short for <b val="1"/>.
    for child in element:
        yield from facts_of(child, f"{path}/")


def tags_in(xml: bytes, above: str) -> set[Fact]:
    """Which elements and attributes occur at all. That is quick enough for a million cells."""
    facts = set()
    for tag in set(_START_TAG.findall(_PLACE_OR_STYLE.sub(b"", xml))):
        text = tag.decode(errors="replace")
        path = above + local_name(text.strip("</>").split()[0])
        facts.add(Fact(path))
        for name, value in _ATTRIBUTE.findall(text):
            if not name.startswith("xmlns") and _plain(value) not in _OFF:
                facts.add(Fact(f"{path}@{local_name(name)}"))
    return facts


def _words(attribute: str, value: str) -> list[str]:
    if attribute == "sqref":  # A list of ranges, in any order.
        return [_one_cell_as_itself(area) for area in value.split()]
    if attribute == "ref":
        return [_one_cell_as_itself(value)]
    if attribute == "rgb":  # Excel ignores the opacity in front.
        return [value[-6:].upper()]
    return [_plain(value)]


def _one_cell_as_itself(area: str) -> str:
    first, _, last = area.partition(":")
    return first if first == last else area


def _plain(value: str) -> str:
    if value in _BOOLEANS:
        return _BOOLEANS[value]
    try:
        return f"{float(value):.12g}"  # Programs differ in the last digits that they write.
    except ValueError:
        return value
