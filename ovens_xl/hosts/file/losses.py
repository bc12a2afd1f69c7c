"""What a workbook has that openpyxl cannot carry into a copy."""

import io
import posixpath
import re
import zipfile
from collections.abc import Collection, Iterator

from openpyxl.packaging.relationship import get_dependents, get_rels_path

from ...domain.words import listed
from ...files.xlsx import Xlsx

_IN_A_SHEET = {
    b":sparklineGroup": "sparklines",
    b"<x14:dataValidation": "drop-down lists that draw on other sheets",
    b"<x14:conditionalFormatting": "newer conditional formats",
    b":slicerList": "slicers",
    b":timelineRefs": "timelines",
    b"<oleObject": "embedded objects",
    b"<legacyDrawingHF": "header or footer pictures",
    b"<picture ": "background picture",
    b"<protectedRange": "editable ranges",
    b' cm="': "spilling of formulas (they become fixed arrays)",
    b' vm="': "pictures and linked data in cells",
}
_BESIDE_A_SHEET = {"threadedComment": "comment threads", "control": "ActiveX controls", "queryTable": "query links"}
_IN_THE_BOOK = {
    "xl/connections.xml": "data connections and queries",
    "xl/model/": "data model",
    "customXml/": "custom XML data",
    "xl/webextensions/": "web add-ins",
    "customUI/customUI14": "newer ribbon definition",
    "xl/vbaProjectSignature": "macro signature",
    "_xmlsignatures/": "digital signature",
    "xl/macrosheets/": "Excel 4 macro sheets",
}


def losses(data: bytes, source: Xlsx, repainted: Collection[str], macros: bool) -> list[str]:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = archive.namelist()
        whole = [what for start, what in _IN_THE_BOOK.items() if any(part.startswith(start) for part in parts)]
        whole += ["macros, buttons and ribbon (an .xlsx file cannot hold them)"] * (source.has_macros and not macros)
        if "xl/sharedStrings.xml" in parts and b"<rPr>" in archive.read("xl/sharedStrings.xml"):
            whole.append("mixed formatting within a cell's text")
        found = [f"The copy lacks the workbook's {listed(whole, most=20)}."] if whole else []
        for sheet, part in source.parts.items():
            if sheet not in repainted and (
                lost := list(dict.fromkeys(_on_sheet(archive, part, macros and source.has_macros)))
            ):
                found.append(f'On the sheet "{sheet}" the copy lacks the {listed(lost, most=20)}.')
    return found


def _on_sheet(archive: zipfile.ZipFile, part: str, keeps_controls: bool) -> Iterator[str]:
    xml = archive.read(part)
    yield from (what for mark, what in _IN_A_SHEET.items() if mark in xml)
    if re.search(rb"<is><r>", xml):
        yield "mixed formatting within a cell's text"
    for kind, target in _related(archive, part):
        if kind in _BESIDE_A_SHEET:
            yield _BESIDE_A_SHEET[kind]
        elif kind == "vmlDrawing" and not keeps_controls and re.search(b'ObjectType="(?!Note)', archive.read(target)):
            yield "form controls"
        elif kind == "drawing":
            yield from _in_drawing(archive, target)


def _in_drawing(archive: zipfile.ZipFile, part: str) -> Iterator[str]:
    xml = archive.read(part).decode(errors="replace")
    for tag, shape in re.findall(r"<(?:xdr:)?(sp|cxnSp|grpSp|graphicFrame)[ >](.*?)</(?:xdr:)?\1>", xml, re.DOTALL):
        name = next(iter(re.findall(r'name="([^"]*)"', shape)), "")
        if tag == "graphicFrame" and '/2006/chart"' in shape:
            yield f'finer formatting of the chart "{name}", which is redrawn'
        elif "compatExt" not in shape:  # That is a form control's stand-in.
            yield f'{"text box" if "txBox=" in shape else "shape"} "{name}"'
    for kind, target in _related(archive, part):
        if kind == "image" and not target.lower().endswith((".png", ".jpg", ".jpeg", ".gif", ".bmp", ".tif", ".tiff")):
            yield f"picture {posixpath.basename(target)}"


def _related(archive: zipfile.ZipFile, part: str) -> list[tuple[str, str]]:
    if get_rels_path(part) not in archive.namelist():
        return []
    links = [link for link in get_dependents(archive, get_rels_path(part)) if link.TargetMode != "External"]
    return [(link.Type.rsplit("/", 1)[-1], link.target) for link in links]
