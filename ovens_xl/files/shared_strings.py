"""An .xlsx file's table of texts, which must be read whole before any cell. openpyxl takes five times as long."""

from typing import IO
from xml.parsers import expat


def shared_strings(source: IO[bytes]) -> list[str]:
    texts: list[list[str]] = []
    inside: list[str] = []

    def start(tag: str, _: object) -> None:
        inside.append(tag.rpartition(":")[2])
        if inside[-1] == "si":
            texts.append([])

    def text(piece: str) -> None:
        if inside[-1] == "t" and inside[-2] != "rPh":  # That is a guide to pronunciation.
            texts[-1].append(piece)

    def refuse(*_: object) -> None:
        raise ValueError("A document type could define entities that expand without end.")

    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler = start, lambda _: inside.pop()
    parser.CharacterDataHandler, parser.StartDoctypeDeclHandler = text, refuse
    parser.ParseFile(source)
    return ["".join(pieces) for pieces in texts]
