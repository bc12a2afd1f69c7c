"""The XML that follows a saved sheet's cells, where openpyxl leaves out or garbles some of the original's."""

import re
from xml.etree.ElementTree import Element, register_namespace, tostring
from xml.sax.saxutils import quoteattr

from openpyxl.xml.constants import REL_NS

from .markup import local_name

# The last elements of a sheet, in the order that the format demands.
_ORDER = (
    *("headerFooter", "rowBreaks", "colBreaks"),
    *("drawing", "legacyDrawing", "legacyDrawingHF", "picture", "tableParts", "extLst"),
)
_PREFIXED_ATTRIBUTE = re.compile(r' \w+:\w+="[^"]*"')
_END_OF_CELLS = re.compile(rb"(</sheetData>|<sheetData ?/>)")

# Extensions are written with the prefixes that Excel gives them.
register_namespace("x14", "http://schemas.microsoft.com/office/spreadsheetml/2009/9/main")
register_namespace("xm", "http://schemas.microsoft.com/office/excel/2006/main")


class SheetTail:
    def __init__(self, sheet: bytes) -> None:
        cells, end, tail = _END_OF_CELLS.split(sheet, maxsplit=1)
        self._head = cells + end
        self._xml = tail.decode()

    @property
    def sheet(self) -> bytes:
        return self._head + self._xml.encode()

    def remove(self, element: str) -> None:
        self._xml = re.sub(rf"<{element}\b(?:[^>]*/>|.*?</{element}>)", "", self._xml, flags=re.DOTALL)

    def name_link(self, element: str, link: str) -> None:
        self._put(element, f"<{element} {_reference(link)}/>")

    def set_printer(self, link: str | None) -> None:
        """openpyxl keeps the old number of the link to the printer's settings, which now means another link or none."""
        self._xml = re.sub("<pageSetup [^>]*>", lambda setup: _PREFIXED_ATTRIBUTE.sub("", setup[0]), self._xml)
        if link:
            self._xml = self._xml.replace("<pageSetup ", f"<pageSetup {_reference(link)} ", 1)

    def set_headers(self, headers: Element) -> None:
        for element in headers.iter():
            element.tag = local_name(element.tag)
        self._put("headerFooter", tostring(headers, encoding="unicode"))

    def set_extensions(self, extensions: list[Element]) -> None:
        xml = ""
        for extension in extensions:
            for element in extension.iter():  # Revision marks would need a declaration that the sheet lacks.
                element.attrib = {name: value for name, value in element.items() if local_name(name) != "uid"}
            content = "".join(tostring(child, encoding="unicode") for child in extension)
            xml += f"<ext uri={quoteattr(extension.get('uri', ''))}>{content}</ext>"
        self._put("extLst", f"<extLst>{xml}</extLst>")

    def _put(self, element: str, xml: str) -> None:
        self.remove(element)
        followers = [f"<{later}\\b" for later in _ORDER[_ORDER.index(element) + 1 :]]
        follower = re.search("|".join([*followers, "</worksheet>"]), self._xml)
        assert follower is not None
        self._xml = self._xml[: follower.start()] + xml + self._xml[follower.start() :]


def _reference(link: str) -> str:
    return f'xmlns:r="{REL_NS}" r:id="{link}"'
