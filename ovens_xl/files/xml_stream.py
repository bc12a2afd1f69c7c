"""XML read with expat, piece by piece. Programs choose their own prefixes, so names are compared without them."""

import io
import re
from collections.abc import Collection, Iterator
from contextlib import suppress
from functools import lru_cache
from typing import IO, TypeAlias
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

Attributes: TypeAlias = dict[str, str]
_CHUNK_BYTES = 1 << 15  # Small, so that a look at a sheet's first cell costs a few milliseconds.


@lru_cache(maxsize=1024)
def local(name: str) -> str:
    return name.rpartition(":")[2]


def unprefixed(attributes: Attributes) -> Attributes:
    return {local(name): value for name, value in attributes.items() if not name.startswith("xmlns")}


def is_zero(size: str | None) -> bool:
    """Whether a height or a width, with or without a unit, is given and is nothing."""
    return size is not None and re.fullmatch(r"[0.]+[a-z]*", size) is not None


def is_on(value: str | None) -> bool:
    return value in ("1", "true")


def new_parser() -> expat.XMLParserType:
    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartDoctypeDeclHandler = _refuse_doctype
    return parser


def steps(parser: expat.XMLParserType, source: IO[bytes]) -> Iterator[None]:
    """Pauses after each piece, so that the caller can take what was found, or stop."""
    while chunk := source.read(_CHUNK_BYTES):
        parser.Parse(chunk)
        yield
    parser.Parse(b"", True)
    yield


def tree(data: bytes) -> Element:
    """A small part, whole."""
    builder = TreeBuilder()
    parser = new_parser()
    parser.StartElementHandler = lambda tag, attributes: builder.start(local(tag), unprefixed(attributes))
    parser.EndElementHandler = lambda tag: builder.end(local(tag))
    parser.CharacterDataHandler = builder.data
    parser.Parse(data, True)
    return builder.close()


def elements(data: bytes, tag: str) -> list[Element]:
    return list(tree(data).iter(tag))


def starts(data: bytes, tags: Collection[str]) -> list[tuple[str, Attributes, int]]:
    """The tag, attributes and byte offset of the outermost elements with these tags."""
    found: list[tuple[str, Attributes, int]] = []
    depth = 0
    parser = new_parser()

    def start(tag: str, attributes: Attributes) -> None:
        nonlocal depth
        if local(tag) in tags:
            if depth == 0:
                found.append((local(tag), unprefixed(attributes), parser.CurrentByteIndex))
            depth += 1

    def end(tag: str) -> None:
        nonlocal depth
        if local(tag) in tags:
            depth -= 1

    parser.StartElementHandler = start
    parser.EndElementHandler = end
    parser.Parse(data, True)
    return found


def branches(data: bytes, offset: int, tags: Collection[str]) -> Iterator[Element]:
    """The outermost elements with these tags, within the element at `offset`. Few are in memory at a time."""
    collector = _Collector(tags)
    parser = new_parser()
    parser.StartElementHandler = collector.start
    parser.EndElementHandler = collector.end
    parser.CharacterDataHandler = collector.text
    source = io.BytesIO(data)
    source.seek(offset)
    with suppress(_Closed):
        for _ in steps(parser, source):
            yield from collector.finished
            collector.finished.clear()
    yield from collector.finished


class _Closed(Exception):
    """The element at which parsing began has ended."""


class _Collector:
    def __init__(self, tags: Collection[str]) -> None:
        self.finished: list[Element] = []
        self._tags = tags
        self._depth = 0
        self._branch_depth = 0
        self._builder: TreeBuilder | None = None

    def start(self, tag: str, attributes: Attributes) -> None:
        self._depth += 1
        if self._builder is None and local(tag) in self._tags:
            self._builder = TreeBuilder()
            self._branch_depth = self._depth
        if self._builder is not None:
            self._builder.start(local(tag), unprefixed(attributes))

    def text(self, piece: str) -> None:
        if self._builder is not None:
            self._builder.data(piece)

    def end(self, tag: str) -> None:
        if self._builder is not None:
            self._builder.end(local(tag))
            if self._depth == self._branch_depth:
                self.finished.append(self._builder.close())
                self._builder = None
        self._depth -= 1
        if self._depth == 0:
            raise _Closed


def _refuse_doctype(*_: object) -> None:
    raise ValueError("A document type could define entities that expand without end.")
