"""The zip archive of an Office file: its parts, and the links between them."""

import io
import posixpath
import zipfile
from functools import cached_property
from typing import IO, NamedTuple
from urllib.parse import unquote

from .container import ZIP_ERRORS, corrupt, no_spreadsheet
from .xml_stream import elements

_USUAL_WORKBOOKS = ("xl/workbook.xml", "xl/workbook.bin")


class Link(NamedTuple):
    """`kind` is the last word of the relationship's type, which Strict and usual Open XML share.

    `target` is a part's name, which the package may lack, or an address as written if the link is external.
    """

    id: str
    kind: str
    target: str
    external: bool


class Package:
    """Like Excel, it finds a part whatever the case of its name, and with slashes either way."""

    def __init__(self, name: str, data: bytes) -> None:
        self._name = name
        try:
            self._archive = zipfile.ZipFile(io.BytesIO(data))
        except ZIP_ERRORS:
            raise corrupt(name) from None
        self._entries = {_key(entry.filename): entry for entry in self._archive.infolist() if not entry.is_dir()}
        self.names: list[str] = [_plain(entry.filename) for entry in self._entries.values()]

    def __contains__(self, part: str) -> bool:
        return _key(part) in self._entries

    def open(self, part: str) -> IO[bytes]:
        return self._archive.open(self._entries[_key(part)])

    def read(self, part: str) -> bytes:
        with self.open(part) as source:
            return source.read()

    @cached_property
    def workbook(self) -> str:
        """The main part's name."""
        for part in (*self.targets("", "officeDocument"), *_USUAL_WORKBOOKS):
            if part in self:
                return self._as_stored(part)
        raise no_spreadsheet(self._name, "a zip archive")

    def related(self, part: str) -> list[Link]:
        """The links from a part, or from the package itself for ""."""
        folder, file = posixpath.split(part)
        listing = posixpath.join(folder, "_rels", f"{file}.rels")
        if listing not in self:
            return []
        links = []
        for found in elements(self.read(listing), "Relationship"):
            target = found.get("Target", "")
            external = found.get("TargetMode") == "External"
            if not external:
                path = posixpath.join("/", folder, target.replace("\\", "/"))
                target = self._as_stored(_plain(posixpath.normpath(path)))
            links.append(Link(found.get("Id", ""), found.get("Type", "").rpartition("/")[2], target, external))
        return links

    def targets(self, part: str, kind: str) -> list[str]:
        """The parts of one kind that a part links to, and that exist."""
        return [link.target for link in self.related(part) if link.kind == kind and link.target in self]

    def _as_stored(self, part: str) -> str:
        return _plain(self._entries[_key(part)].filename) if part in self else part


def _plain(name: str) -> str:
    return name.replace("\\", "/").lstrip("/")


def _key(name: str) -> str:
    return unquote(_plain(name)).lower()
