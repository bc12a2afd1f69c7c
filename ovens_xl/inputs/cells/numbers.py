"""Numbers as Excel stores them and as people type them."""

import math
import re
import unicodedata
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from typing import NamedTuple

from ...domain.limits import Span
from ...sheets.grid import ERRORS, UNCALCULATED, Cell
from ..report import Report, UnreadableError
from .names import folded, quoted

_PIECES = "pc pcs pce piece pieces ea each unit units u un st stk stck stück adet ad adt pz pza uds szt ks 個 个"
PIECES: Mapping[str, float] = dict.fromkeys(_PIECES.split(), 1) | dict.fromkeys(("k", "kpcs", "kpc", "ku"), 1000)
_DASHES = frozenset({"-", "--", "–", "—", "−"})
_TYPED = re.compile(
    r"(?P<before>[-+(]?) ?(?P<digits>[.,]?[0-9](?:[0-9.,' ]*[0-9])?[.,]?)(?:e(?P<power>[-+]?[0-9]{1,3}))?"
    r" ?(?P<after>[-)]?) ?(?P<unit>[^\W\d][^0-9]*|%)?"
)


@dataclass(frozen=True)
class Kind:
    """A kind of number. A `count` is so rarely typed with three decimals that 7,250 and 7.250 both mean 7250."""

    span: Span
    units: Mapping[str, float] = field(default_factory=dict)
    count: bool = False


def units(names: str) -> dict[str, float]:
    return dict.fromkeys(names.split(), 1)


class Typed(NamedTuple):
    """`readings` holds the value that the text has with each decimal mark that could have been meant."""

    readings: Mapping[str, Decimal]
    unit: str

    @property
    def ambiguous(self) -> bool:
        return len(set(self.readings.values())) > 1


def typed(text: str) -> Typed | None:
    plain = folded(unicodedata.normalize("NFKC", text)).replace("−", "-").replace("–", "-").replace("’", "'")
    parts = _TYPED.fullmatch(plain) if len(plain) < 60 else None
    if parts is None or parts["before"] + parts["after"] not in ("", "+", "-", "()"):
        return None
    sign = "" if parts["before"] + parts["after"] in ("", "+") else "-"
    readings = {
        mark: Decimal(f"{sign}{digits}e{parts['power'] or 0}")
        for mark in ".,"
        if (digits := _with_decimal_mark(parts["digits"], mark, grouped=not parts["power"]))
    }
    unit = re.sub(r" ?(/|per |a ) ?(day|d)$", "", parts["unit"] or "").rstrip(". ")
    return Typed(readings, unit) if readings else None


def _with_decimal_mark(digits: str, mark: str, grouped: bool) -> str | None:
    whole, _, fraction = digits.partition(mark)
    if fraction and not fraction.isdigit():
        return None
    if whole and not whole.isdigit():
        in_threes = re.fullmatch(r"[1-9][0-9]{0,2}([.,' ])[0-9]{3}(\1[0-9]{3})*", whole)
        in_lakhs = re.fullmatch(r"[1-9][0-9]?(,[0-9]{2})+,[0-9]{3}", whole)
        if not grouped or not (in_threes or in_lakhs):
            return None
    return f"{re.sub('[^0-9]', '', whole) or 0}.{fraction or 0}"


def looks_numeric(value: object) -> bool:
    if isinstance(value, str):
        number = typed(value)
        return number is not None and " " not in number.unit
    return isinstance(value, int | float) and not isinstance(value, bool)


def is_quantity(value: object) -> bool:
    """Whether a value is a number, or was meant to be one."""
    return looks_numeric(value) or value is UNCALCULATED or value in ERRORS


def is_dash(value: object) -> bool:
    """Accounting formats show zero as a dash."""
    return isinstance(value, str) and value.strip() in _DASHES


def denoised(value: float) -> float:
    """The nearest whole number, if the difference is no more than formulas leave behind."""
    nearest = round(value)
    return nearest if math.isclose(value, nearest, rel_tol=1e-12, abs_tol=1e-7) else value


class Numbers:
    """Reads one table's numbers. The cells whose decimal mark is beyond doubt settle it for the others."""

    def __init__(self, values: Iterable[object], report: Report) -> None:
        self._report = report
        texts = [value for value in values if isinstance(value, str)]
        numbers = [number for number in map(typed, set(texts)) if number]
        self._marks = {mark for number in numbers if len(number.readings) == 1 for mark in number.readings}
        doubtful = [number.readings for number in numbers if number.ambiguous]
        as_thousands = {max(readings, key=lambda mark: abs(readings[mark])) for readings in doubtful}
        small = [min(map(abs, readings.values())) for readings in doubtful]
        # ERP lists print 250 as 250,000, so a table in which every number ends like that settles nothing.
        padded = len(numbers) == len(doubtful) > 1 and all(n == int(n) for n in small) and max(small) >= 100
        self._likely = as_thousands.pop() if len(as_thousands) == 1 and not padded else None

    def whole(self, cell: Cell, kind: Kind, required: str = "") -> int | None:
        value = self.number(cell, kind, required)
        return None if value is None else int(value)

    def number(self, cell: Cell, kind: Kind, required: str = "") -> float | None:
        if is_dash(cell.value) and not required:
            return None
        return self._report.read(cell, lambda cell: self.parse(cell, kind), required and f"{required}, {kind.span}")

    def parse(self, cell: Cell, kind: Kind) -> float:
        value = self._from_text(cell, cell.value, kind) if isinstance(cell.value, str) else cell.value
        if isinstance(value, bool) or not isinstance(value, int | float) or not abs(value) < 1e300:
            raise UnreadableError(f"{quoted(cell.value)} is not a number. Type {kind.span}.")
        if (value := denoised(value)) not in kind.span:
            fault = "negative" if value < 0 else "out of range"
            fault = "not a whole number" if kind.span.low <= value <= kind.span.high else fault
            raise UnreadableError(f"{quoted(cell.value)} is {fault}. Type {kind.span}.")
        return value

    def _from_text(self, cell: Cell, text: str, kind: Kind) -> float | None:
        if (number := typed(text)) is None:
            return None
        if number.unit and number.unit not in kind.units:
            raise UnreadableError(f'The unit "{number.unit}" has no meaning here. Type just {kind.span}.')
        factor = Decimal(str(kind.units.get(number.unit, 1)))
        readings = {mark: min(float(value * factor), 1e301) for mark, value in number.readings.items()}
        if not number.ambiguous:
            return next(iter(readings.values()))
        if len(self._marks) == 1:
            return readings[next(iter(self._marks))]
        possible = [value for value in readings.values() if denoised(value) in kind.span]
        if not self._marks and self._likely and kind.count and factor == 1:
            possible = [readings[self._likely]]
        if len(possible) > 1:
            either = " or ".join(f"{value:.12g}" for value in sorted(possible))
            raise UnreadableError(f"{quoted(text)} could be {either}. Type it without a thousands separator.")
        value = possible[0] if possible else max(readings.values())
        self._report.note(cell, f"{quoted(text)} was taken to mean {value:.12g}.", "assumed separators")
        return value
