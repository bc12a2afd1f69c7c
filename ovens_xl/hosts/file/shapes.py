"""Take the shapes that cannot work in the copy out of a drawing, and leave the others as they are."""

import re

from defusedxml.minidom import parseString

STAND_IN = b"compatExt"
"""Marks the second, hidden shape that Excel saves for a form control. The control itself is in the legacy drawing."""
NOTE = b'ObjectType="Note"'
MACRO = b"FmlaMacro"

# These refer to lists in the sheet that openpyxl drops.
_DEPENDENT = re.compile(STAND_IN + rb"|/drawing/20\d\d/(?:time)?slicer|/webextensions/")
_LEGACY_SHAPE = re.compile(rb"<(\w+:shape)\s[^>]*(?<!/)>.*?</\1>", re.DOTALL)
_CLICK = re.compile(rb"<((?:\w+:)?hlink(?:Click|Hover))\b(?:[^>]*/>|.*?</\1>)", re.DOTALL)
_LINKED_FILE = re.compile(rb'(<(?:\w+:)?blip\b[^>]*?) \w+:link="[^"]*"')


def without_dependent_shapes(drawing: bytes) -> bytes:
    if not _DEPENDENT.search(drawing):
        return drawing
    document = parseString(drawing.decode())  # Unlike ElementTree it keeps prefixes, which some attributes name.
    shapes = document.documentElement
    assert shapes is not None
    for shape in list(shapes.childNodes):
        if _DEPENDENT.search(shape.toxml().encode()):
            shapes.removeChild(shape)
    return document.toxml("utf-8")


def without_legacy_shapes(drawing: bytes, mark: bytes) -> bytes:
    """A legacy drawing is not always well-formed XML, so it is treated as text."""
    return _LEGACY_SHAPE.sub(lambda shape: b"" if mark in shape[0] else shape[0], drawing)


def legacy_shapes(drawing: bytes) -> list[bytes]:
    return [shape[0] for shape in _LEGACY_SHAPE.finditer(drawing)]


def without_links(drawing: bytes) -> bytes:
    """openpyxl keeps a picture's mention of a link, but not the link."""
    return _LINKED_FILE.sub(rb"\1", _CLICK.sub(b"", drawing))
