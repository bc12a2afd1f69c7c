"""The texts of an .xlsx file, whether in its shared table or in a cell."""

import re
from typing import IO, NamedTuple

from ..xml_stream import Attributes, is_on, local, new_parser

_ESCAPE = re.compile("_x([0-9A-Fa-f]{4})_")


class Text(NamedTuple):
    value: str
    struck: bool


def unescaped(text: str) -> str:
    """Characters that XML cannot hold are written like _x000D_."""
    if "_x" not in text:
        return text
    return _ESCAPE.sub(lambda escape: chr(int(escape[1], 16)), text)


class Runs:
    """Joins the differently formatted runs of one text. The parser appends all character data to `pieces`."""

    def __init__(self) -> None:
        self.pieces: list[str] = []
        self._text = ""
        self._struck = False
        self._run_is_struck = False
        self._in_pronunciation = False

    def start(self, tag: str, attributes: Attributes) -> None:
        if tag == "t":
            self.pieces.clear()
        elif tag == "strike":
            self._run_is_struck = is_on(attributes.get("val", "1"))
        elif tag == "rPh":
            self._in_pronunciation = True

    def end(self, tag: str) -> None:
        if tag == "t" and not self._in_pronunciation:
            run = "".join(self.pieces)
            self._text += run
            if self._run_is_struck and run.strip():
                self._struck = True
        elif tag == "r":
            self._run_is_struck = False
        elif tag == "rPh":
            self._in_pronunciation = False

    def take(self) -> Text:
        text = Text(unescaped(self._text), self._struck)
        self._text = ""
        self._struck = False
        return text


def shared_texts(source: IO[bytes]) -> list[Text]:
    texts: list[Text] = []
    runs = Runs()

    def end(tag: str) -> None:
        if local(tag) == "si":
            texts.append(runs.take())
        else:
            runs.end(local(tag))

    parser = new_parser()
    parser.StartElementHandler = lambda tag, attributes: runs.start(local(tag), attributes)
    parser.EndElementHandler = end
    parser.CharacterDataHandler = runs.pieces.append
    parser.ParseFile(source)
    return texts
