"""Names as they are typed, and matching them to the names that are known."""

import difflib
from collections.abc import Iterable, Mapping, Sequence
from datetime import date, time, timedelta
from functools import lru_cache
from itertools import islice
from typing import Any, NamedTuple

from ovens_xl import limits
from ovens_xl.sheets.grid import Cell
from ovens_xl.words import counted, listed

from ..answers import IGNORE
from ..picture import Line
from ..report import Report, UnreadableError
from ..text import folded, label, labels, quoted, text_of
from .formats import shown_digits

_MOST_SUGGESTIONS = 30  # Each one compares a name with every known name.
_ALIKE = 0.6  # Names with less than this share of their letters in common are no misspelling of each other.
NEARLY_THE_SAME = 0.8  # A slip of a letter or two. A looser match would ask about many a harmless word.
_UNKNOWN = "Products that we do not have"
_MOST_CODES_ASKED = 5
_MOST_CHOICES = 200  # A longer drop-down list is no help. Any other name can still be typed.


def new_name(cell: Cell) -> str:
    if isinstance(cell.value, date | time | timedelta):
        raise UnreadableError("Excel has turned this name into a date. Format the cell as Text and type it again.")
    name = text_of(cell.value)
    if not 0 < len(name) <= limits.NAME_LENGTH:
        raise UnreadableError(f"A name must have 1 to {limits.NAME_LENGTH} characters. Type one that does.")
    return name


def suggestion(text: str, known: Iterable[str], otherwise: str, cutoff: float = _ALIKE) -> str:
    spellings = {folded(name): name for name in known}
    near = difflib.get_close_matches(folded(text[: limits.NAME_LENGTH]), spellings, 1, cutoff)
    return f'Did you mean "{spellings[near[0]]}"?' if near else otherwise


class Choice(NamedTuple):
    """One of a few words, each with its other spellings."""

    words: Mapping[str, str]

    def read(self, cell: Cell) -> Any:
        for word, others in self.words.items():
            if label(cell.value) in labels(f"{word}, {others}"):
                return word
        either = listed(map(quoted, self.words), last="or")
        raise UnreadableError(f"{quoted(cell.value)} is not a choice here. Type {either}, or leave it empty.")


@lru_cache(maxsize=8192)
def _looser_and_looser(text: str) -> Sequence[tuple[int, str]]:
    unspaced = folded(text).replace(" ", "")
    return list(enumerate((text, folded(text), unspaced, unspaced.lstrip("0"))))


class Names:
    """Matches exactly first, then ignoring case, spacing and leading zeros while that leaves one candidate.

    `left_out` are names whose rows the planner has hidden or struck out, and wants ignored.
    """

    def __init__(self, sheet: str, names: Iterable[str] = ()) -> None:
        self.sheet = sheet
        self.names: list[str] = []
        self.left_out: set[str] = set()
        self.unknown: dict[str, Cell] = {}
        self._index: dict[tuple[int, str], list[str]] = {}
        self._suggestions: dict[str, str] = {}
        for name in names:
            self.add(name)

    def add(self, name: str) -> None:
        self.names.append(name)
        for spelling in _looser_and_looser(name):
            self._index.setdefault(spelling, []).append(name)

    def candidates(self, value: object) -> list[str]:
        spellings = _looser_and_looser(text) if (text := text_of(value)) else ()
        return next((self._index[spelling] for spelling in spellings if spelling in self._index), [])

    def knows(self, cell: Cell) -> bool:
        return bool(self.candidates(self._as_seen(cell).value))

    def match(self, cell: Cell, report: Report, required: str = "") -> str | None:
        cell = self._as_seen(cell)
        if self.left_out and folded(text_of(cell.value)) in self.left_out and not self.knows(cell):
            report.note(cell, f"{quoted(cell.value)} is left out on the {self.sheet} sheet, and so here too.")
            return None
        name = report.read(cell, self._only_candidate, required)
        if name is not None and name != text_of(cell.value):
            report.note(cell, f'{quoted(cell.value)} was read as "{name}".', "loosely spelt names")
        return name

    def match_code(self, cell: Cell, report: Report, asking: bool) -> str | None:
        """Match another system's code, which the planner may have taught. None is a fault, or a code to leave out.

        Where it is for `asking`, an unknown code goes into `unknown`, for `ask_about_unknown`.
        """
        code = text_of(self._as_seen(cell).value)
        if asking and not code:
            report.ask(cell, "Rows with no product", "This row has no product.", [IGNORE], IGNORE)
            return None
        if len(self.candidates(code)) == 1 or not code or cell.is_error:
            return self.match(cell, report, "a product")
        taught = {name for answer in report.answers.given(code) for name in self.candidates(answer.value)}
        meanings = taught | {report.answers.chosen(code, [IGNORE])} - {None}
        if len(meanings) == 1:
            report.settle(cell, Line(code, choices=[IGNORE, *self._nearest_first(code)]), *meanings)
            return taught.pop() if taught else None
        if not asking:
            return self.match(cell, report)
        self.unknown.setdefault(code, cell)
        return None

    def ask_about_each(self, report: Report, roles: Sequence[str]) -> None:
        """On the workbook's own sheets, where nothing is guessed, and a slip is simply to be corrected."""
        for code, cell in self.unknown.items():
            if self.candidates(code) or suggestion(code, self.names, ""):
                report.fault(cell, self._why_not(code))
            else:
                report.ask(cell, code, self._why_not(code), [*roles, IGNORE])
        self.unknown.clear()

    def ask_about_unknown(self, report: Report, rows: int | None = None, total: float | None = None) -> None:
        """Other departments' materials share one line. A few codes, or the likeliest slips, have their own too."""
        if not self.unknown:
            return
        first = next(iter(self.unknown.values()))
        is_few = len(self.unknown) <= _MOST_CODES_ASKED
        near = {code: suggestion(code, self.names, "") for code in islice(self.unknown, _MOST_SUGGESTIONS)}
        shows = f"{counted(len(self.unknown), 'code')}: {listed(self.unknown)}."
        doubt = "" if is_few else f"The {self.sheet} sheet does not have {shows}"
        is_settled = report.answers.chosen(_UNKNOWN, [IGNORE])
        report.settle(first, Line(_UNKNOWN, IGNORE, [IGNORE], "" if doubt else shows, doubt, rows, total))
        report.remark(f"Left out, as the {self.sheet} sheet does not have them: {shows}")
        for code in [code for code, hint in near.items() if hint or is_few][:_MOST_CODES_ASKED]:
            if not is_settled or report.answers.given(code):
                line = Line(code, IGNORE, [IGNORE, *self._nearest_first(code)], doubt=self._why_not(code))
                report.settle(self.unknown[code], line)
        self.unknown.clear()

    def _as_seen(self, cell: Cell) -> Cell:
        """The number 12 in the format "P-"0000 is the name P-0012, if there is such a name."""
        shown = shown_digits(cell)
        return cell._replace(value=shown) if shown and self.candidates(shown) else cell

    def _only_candidate(self, cell: Cell) -> str:
        found = self.candidates(cell.value)
        if len(found) != 1:
            raise UnreadableError(self._why_not(text_of(cell.value)))
        return found[0]

    def _why_not(self, text: str) -> str:
        if found := self.candidates(text):
            either = listed(map(quoted, found), last="or")
            return f"{quoted(text)} could be {either}. Spell it exactly as on the {self.sheet} sheet."
        mend = "Add it there, or correct the name."
        if text not in self._suggestions and len(self._suggestions) < _MOST_SUGGESTIONS:
            self._suggestions[text] = suggestion(text, self.names, mend)
        return f"{quoted(text)} is not on the {self.sheet} sheet. {self._suggestions.get(text, mend)}"

    def _nearest_first(self, text: str) -> list[str]:
        if len(self.names) <= _MOST_CHOICES:
            return self.names
        letters = set(folded(text))
        return sorted(self.names, key=lambda name: len(letters ^ set(folded(name))))[:_MOST_CHOICES]
