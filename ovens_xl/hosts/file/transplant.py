"""Copy parts, with all that they link to, from the original file into the saved one."""

import posixpath
from itertools import count

from . import shapes
from .parts import Link, Parts


class Transplant:
    def __init__(self, original: Parts, saved: Parts, drop_macros: bool) -> None:
        self._original = original
        self._saved = saved
        self._drop_macros = drop_macros
        self._new_names: dict[str, str] = {}

    def add(self, owner: str, link: Link) -> Link:
        """Give a saved part one of the original's links. Returns the link as the copy has it."""
        links = self._saved.links(owner)
        taken = {other.id for other in links}
        free = next(f"rId{number}" for number in count(1) if f"rId{number}" not in taken)
        added = self._copied(link)._replace(id=free)
        self._saved.set_links(owner, [*links, added])
        return added

    def swap(self, saved: Link, original: Link) -> str:
        """Lead a link of the saved workbook to the original's part. Returns that part's name in the copy."""
        part = self._copied(original).target
        workbook = self._saved.workbook
        links = self._saved.links(workbook)
        links[links.index(saved)] = saved._replace(target=part)
        self._saved.set_links(workbook, links)
        return part

    def _copied(self, link: Link) -> Link:
        if not link.to_a_part:
            return link
        if link.target not in self._new_names:
            self._copy(link.target, link.kind)
        return link._replace(target=self._new_names[link.target])

    def _copy(self, part: str, kind: str) -> None:
        name = self._free_name(part)
        self._new_names[part] = name
        data = self._original.data[part]
        if kind == "drawing":
            data = shapes.without_dependent_shapes(data)
        if kind == "vmlDrawing" and self._drop_macros:
            data = shapes.without_legacy_shapes(data, shapes.MACRO)
        self._saved.put(name, data, self._original.type_of(part))
        self._saved.set_links(name, [self._copied(link) for link in self._original.links(part)])

    def _free_name(self, part: str) -> str:
        taken = {name.lower() for name in self._saved.data}
        stem, extension = posixpath.splitext(part)
        numbers = count(1)
        while part.lower() in taken:
            part = f"{stem.rstrip('0123456789')}{next(numbers)}{extension}"
        return part
