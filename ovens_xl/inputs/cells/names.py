"""Names as they are typed, and matching them to the names that are known."""

import difflib
import re
import unicodedata
from collections.abc import Callable, Iterable
from datetime import date, time, timedelta
from functools import lru_cache

from ...domain import limits
from ...domain.words import listed
from ...sheets.grid import Cell
from ..report import Report, UnreadableError

_INVISIBLE = re.compile(r"[\u200b\u200e\u200f\u2060\ufeff\u00ad]")
_ODD_SPACES = re.compile(r"[\x00-\x1f\x7f\ud800-\udfff\ufffe\uffff]+|[\u00a0\u202f]")


def text_of(value: object) -> str:
    """A cell as text. The code 1001 arrives from Excel as 1001.0."""
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, float):
        return f"{value:.15g}"
    return "" if value is None else _ODD_SPACES.sub(" ", _INVISIBLE.sub("", str(value))).strip()


def quoted(value: object) -> str:
    text = text_of(value)
    return f'"{text if len(text) <= 60 else text[:59] + "…"}"'


@lru_cache(maxsize=8192)
def folded(text: str) -> str:
    """Without case, Turkish i included, and with single spaces."""
    plain = unicodedata.normalize("NFKC", text).casefold().replace("ı", "i").replace("\u0307", "")
    return " ".join(plain.split())


def label(value: object) -> str:
    """A heading reduced to its letters and digits."""
    return re.sub(r"[\W_]+", "", folded(text_of(value)))


def new_name(cell: Cell) -> str:
    if isinstance(cell.value, date | time | timedelta):
        raise UnreadableError("Excel has turned this name into a date. Format the cell as Text and type it again.")
    if not 0 < len(name := text_of(cell.value)) <= limits.NAME_LENGTH:
        raise UnreadableError(f"A name must have 1 to {limits.NAME_LENGTH} characters. Type one that does.")
    return name


def suggestion(text: str, known: Iterable[str], otherwise: str, cutoff: float = 0.6) -> str:
    spellings = {folded(name): name for name in known}
    near = difflib.get_close_matches(folded(text[: limits.NAME_LENGTH]), spellings, 1, cutoff)
    return f'Did you mean "{spellings[near[0]]}"?' if near else otherwise


def _unspaced(text: str) -> str:
    return folded(text).replace(" ", "")


_LOOSER_AND_LOOSER: tuple[Callable[[str], str], ...] = (str, folded, _unspaced, lambda s: _unspaced(s).lstrip("0"))


class Names:
    """Matches exactly first, then ignoring case, spacing and leading zeros while that leaves one candidate."""

    def __init__(self, sheet: str, names: Iterable[str] = ()) -> None:
        self.sheet = sheet
        self.names: list[str] = []
        self._indexes: list[dict[str, list[str]]] = [{} for _ in _LOOSER_AND_LOOSER]
        self._suggestions: dict[str, str] = {}
        for name in names:
            self.add(name)

    def add(self, name: str) -> None:
        self.names.append(name)
        for index, key in zip(self._indexes, _LOOSER_AND_LOOSER, strict=True):
            index.setdefault(key(name), []).append(name)

    def candidates(self, value: object) -> list[str]:
        text = text_of(value)
        for index, key in zip(self._indexes, _LOOSER_AND_LOOSER, strict=True):
            if text and (found := index.get(key(text))):
                return found
        return []

    def match(self, cell: Cell, report: Report, required: str = "") -> str | None:
        name = report.read(cell, self._only_candidate, required)
        if name is not None and name != text_of(cell.value):
            report.note(cell, f'{quoted(cell.value)} was read as "{name}".', "loosely spelt names")
        return name

    def _only_candidate(self, cell: Cell) -> str:
        found, text = self.candidates(cell.value), text_of(cell.value)
        if len(found) == 1:
            return found[0]
        if found:
            either = listed(map(quoted, found), last="or")
            raise UnreadableError(f"{quoted(text)} could be {either}. Spell it exactly as on the {self.sheet} sheet.")
        mend = "Add it there, or correct the name."
        if text not in self._suggestions and len(self._suggestions) < 30:  # Each look-up reads every known name.
            self._suggestions[text] = suggestion(text, self.names, mend)
        raise UnreadableError(f"{quoted(text)} is not on the {self.sheet} sheet. {self._suggestions.get(text, mend)}")
