"""XML read with expat, piece by piece. Programs choose their own prefixes, so names are compared without them."""

from collections.abc import Iterator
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


def _refuse_doctype(*_: object) -> None:
    raise ValueError("A document type could define entities that expand without end.")
