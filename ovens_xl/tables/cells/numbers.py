"""Numbers as Excel stores them and as people type them."""

import math
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from ovens_xl.limits import Span
from ovens_xl.sheets.grid import ERRORS, UNCALCULATED, Cell

from ..report import Report, UnreadableError
from ..text import folded, quoted
from .units import PIECES, unit_key

_THOUSANDS = "Thousands"
_DECIMALS = "Decimals"
_ENORMOUS = 1e300  # Near the largest float, past which arithmetic overflows.
_LONGEST_NUMBER = 60  # A longer text is prose, and is not searched.
_LARGE_IN_THOUSANDS = 100  # Orders of 100,000 or more, all in round thousands, are no likelier than ones of 100.
_DASHES = frozenset({"-", "--", "–", "—", "−"})
_SIGNS = {"": "", "+": "", "-": "-", "()": "-"}  # By what stands before and after the digits.
_TYPED = re.compile(
    r"(?P<before>[-+(]?) ?(?P<digits>[.,]?[0-9](?:[0-9.,' ]*[0-9])?[.,]?)(?:e(?P<power>[-+]?[0-9]{1,3}))?"
    r" ?(?P<after>[-)]?) ?(?P<unit>[^\W\d][^0-9]*|%)?"
)
_GROUPED = re.compile(r"[1-9][0-9]{0,2}([.,' ])[0-9]{3}(\1[0-9]{3})*|[1-9][0-9]?(,[0-9]{2})+,[0-9]{3}")  # or in lakhs


@dataclass(frozen=True)
class Kind:
    """A `count` is so rarely typed with three decimals that 7,250 and 7.250 both mean 7250.

    `noun` is its own unit in words. A `daily` one is for a day, and never for a week or a shift.
    Excel may hand over 3:00 as 0.125. So with no unit, a duration below its `least` is a fraction of a day.
    """

    span: Span
    units: Mapping[str, float] = field(default_factory=dict)
    count: bool = False
    noun: str = ""
    daily: bool = False
    least: float = 0

    @property
    def in_pieces(self) -> bool:
        return self.units is PIECES


class Typed(NamedTuple):
    """`readings` holds the value that the text has with each decimal mark that could have been meant."""

    readings: Mapping[str, Decimal]
    unit: str

    @property
    def ambiguous(self) -> bool:
        return len(set(self.readings.values())) > 1


@lru_cache(maxsize=8192)
def typed(text: str) -> Typed | None:
    plain = folded(text).replace("−", "-").replace("–", "-").replace("’", "'")
    parts = _TYPED.fullmatch(plain) if len(plain) < _LONGEST_NUMBER else None
    sign = _SIGNS.get(parts["before"] + parts["after"]) if parts else None
    if parts is None or sign is None:
        return None
    readings = {}
    for mark in ".,":
        if digits := _with_decimal_mark(parts["digits"], mark, grouped=not parts["power"]):
            readings[mark] = Decimal(f"{sign}{digits}e{parts['power'] or 0}")
    unit = (parts["unit"] or "").rstrip(". ")
    return Typed(readings, unit) if readings else None


def _with_decimal_mark(digits: str, mark: str, grouped: bool) -> str | None:
    whole, _, fraction = digits.partition(mark)
    is_whole = not whole or whole.isdigit() or (grouped and _GROUPED.fullmatch(whole))
    if not is_whole or (fraction and not fraction.isdigit()):
        return None
    return f"{re.sub('[^0-9]', '', whole) or 0}.{fraction or 0}"


def looks_numeric(value: object) -> bool:
    if isinstance(value, str):
        number = typed(value)
        return number is not None and (" " not in number.unit or unit_key(number.unit) in PIECES)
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
        texts = {value for value in values if isinstance(value, str)}
        numbers = [number for number in map(typed, texts) if number]
        self._marks = {mark for number in numbers if len(number.readings) == 1 for mark in number.readings}
        self._likely = _likely_mark(numbers)

    def number(self, cell: Cell, kind: Kind, required: str = "", factor: float | None = None) -> float | None:
        if is_dash(cell.value) and not required:
            return None
        lacking = f"{required}, {kind.span}" if required else ""
        return self._report.read(cell, lambda cell: self.parse(cell, kind, factor), lacking)

    def parse(self, cell: Cell, kind: Kind, factor: float | None = None) -> float:
        """`factor` is that of the unit that the cell is in. Without one, a unit typed in the cell counts."""
        value = cell.value
        if isinstance(value, str):
            value = self._from_text(cell, value, kind, factor)
        elif isinstance(value, int | float) and factor not in (None, 1) and abs(value) < _ENORMOUS:
            value *= factor or 1
        if isinstance(value, bool) or not isinstance(value, int | float) or not abs(value) < _ENORMOUS:
            raise UnreadableError(f"{quoted(cell.value)} is not a number. Type {kind.span}.")
        value = denoised(value)
        if value not in kind.span:
            what = quoted(cell.value) if factor in (None, 1) else f"{quoted(cell.value)} makes {value:,.12g}, which"
            why = "negative" if value < 0 else "out of range"
            is_within = kind.span.low <= value <= kind.span.high
            raise UnreadableError(f"{what} is {'not a whole number' if is_within else why}. Type {kind.span}.")
        return value

    def face_value(self, value: object) -> float:
        """A number as it stands, for checking sums. Anything else counts as 0."""
        if isinstance(value, str) and value.isdecimal() and len(value) < _LONGEST_NUMBER:  # as most are, and quickly
            return float(value)
        if isinstance(value, str) and (number := typed(value)):
            marks = self._marks if len(self._marks) == 1 else {self._likely}
            settled = [reading for mark, reading in number.readings.items() if mark in marks]
            return float(max(settled or number.readings.values(), key=abs))
        return value if isinstance(value, int | float) and abs(value) < _ENORMOUS else 0

    def _from_text(self, cell: Cell, text: str, kind: Kind, factor: float | None) -> float | None:
        if (number := typed(text)) is None:
            return None
        if number.unit and factor is None:
            if unit_key(number.unit) not in kind.units:
                raise UnreadableError(f'The unit "{number.unit}" has no meaning here. Type just {kind.span}.')
            factor = kind.units[unit_key(number.unit)]
        scale = Decimal(str(factor or 1))
        readings = {mark: min(float(value * scale), _ENORMOUS) for mark, value in number.readings.items()}
        if not number.ambiguous:
            return next(iter(readings.values()))
        if len(self._marks) == 1:
            return readings[next(iter(self._marks))]
        possible = [value for value in readings.values() if denoised(value) in kind.span]
        if not self._marks and self._likely and kind.count and factor in (None, 1):
            possible = [readings[self._likely]]
        if len(possible) > 1:
            either = " or ".join(f"{value:.12g}" for value in sorted(possible))
            doubt = f"{quoted(text)} could be {either}."
            if not self._report.is_guessing or self._marks:
                raise UnreadableError(f"{doubt} Type it without a thousands separator.")
            subject = f"Numbers like {re.sub('[0-9]+(?=[.,])', '1', re.sub('(?<=[.,])[0-9]+', '000', text))}"
            guess = _DECIMALS if "." in text and factor not in (None, 1) else _THOUSANDS  # as in 7.703 Kpcs
            choice = self._report.ask(cell, subject, doubt, [_THOUSANDS, _DECIMALS], guess)
            return max(possible) if choice == _THOUSANDS else min(possible)
        value = possible[0] if possible else max(readings.values())
        self._report.note(cell, f"{quoted(text)} was taken to mean {value:.12g}.", "assumed separators")
        return value


def _likely_mark(numbers: Sequence[Typed]) -> str | None:
    """The decimal mark with which all doubtful numbers are whole thousands."""
    doubtful = [number.readings for number in numbers if number.ambiguous]
    marks = {max(readings, key=lambda mark: abs(readings[mark])) for readings in doubtful}
    # ERP lists print 250 as 250,000, so a table in which every number ends like that settles nothing.
    small = [min(map(abs, readings.values())) for readings in doubtful]
    all_doubtful = len(numbers) == len(doubtful) > 1
    if all_doubtful and all(number == int(number) for number in small) and max(small) >= _LARGE_IN_THOUSANDS:
        return None
    return marks.pop() if len(marks) == 1 else None
