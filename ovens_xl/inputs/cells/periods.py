"""Periods as text or dates: naming them, and telling when two spellings mean the same one."""

import contextlib
import re
from collections.abc import Iterable
from datetime import date, timedelta
from typing import NamedTuple

from ...sheets.grid import Cell
from .names import Names, folded, new_name, text_of

# Written out, because strftime would follow the machine's language.
MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")
_SPELLINGS = (
    "january januar",
    "february februar",
    "march märz mär mrz",
    "april",
    "mai",
    "june juni",
    "july juli",
    "august",
    "september sept",
    "october oktober okt",
    "november",
    "december dezember dez",
)
_MONTH = {word: n for n, more in enumerate(_SPELLINGS, 1) for word in [MONTHS[n - 1].lower(), *more.split()]}
_EXCEL_DAY_ZERO = date(1899, 12, 30)


class When(NamedTuple):
    """A day, or with day 0 a whole month."""

    year: int
    month: int
    day: int = 0

    @property
    def whole_month(self) -> "When":
        return When(self.year, self.month)

    def __str__(self) -> str:
        return f"{self.year}-{self.month:02}-{self.day:02}" if self.day else f"{MONTHS[self.month - 1]} {self.year}"

    def following(self) -> "When":
        if self.day:
            return When(*(date(*self) + timedelta(1)).timetuple()[:3])
        return When(self.year + self.month // 12, self.month % 12 + 1)


def meanings(value: object) -> list[When]:
    """The days or months that a value could mean. 01/07/2022 has two: day first, then month first."""
    if isinstance(value, date):
        return [When(value.year, value.month, value.day)]
    text = re.sub(r"^month |[ t][0-9]{1,2}:[0-9:.]+ ?(z|[ap]m|[+-][0-9:]+)?$", "", folded(text_of(value)))
    if re.fullmatch("[3-6][0-9]{4}", text):  # a date that has lost its format
        return meanings(_EXCEL_DAY_ZERO + timedelta(int(text)))
    if compact := re.fullmatch("(20[0-9]{2})([01][0-9])([0-3][0-9])?", text):
        text = "-".join(filter(None, compact.groups()))
    parts = re.findall(r"[0-9]+|[^\W\d_]+", re.sub(r"(?<=[0-9])(st|nd|rd|th)\b", "", text))
    named = [_MONTH[part] for part in parts if part in _MONTH]
    digits = [part for part in parts if re.fullmatch("[0-9]{1,4}", part)]
    if len(named) > 1 or len(named) + len(digits) != len(parts) or not 2 <= len(parts) <= 3:
        return []
    year = digits.pop(0 if len(digits[0]) == 4 else -1)
    if len(year) not in (2, 4) or (len(parts) == 2 and not named and len(year) == 2 and "'" not in text):
        return []
    rest = [*named, *map(int, digits)]
    orders = [rest] if named or len(parts[0]) == 4 else [rest[::-1], rest]
    found = []
    for month, *day in orders:
        with contextlib.suppress(ValueError):
            checked = date(int(year) + 2000 * (len(year) == 2), month, *(day or [1]))
            found.append(When(checked.year, month, *day))
    return list(dict.fromkeys(found))


def all_month_starts(values: Iterable[object]) -> bool:
    """Excel turns a typed "Jul 2022" into 1 July, so dates that are all firsts stand for months."""
    return all(value.day == 1 for value in values if isinstance(value, date))


def period_name(cell: Cell, monthly: bool) -> str:
    if isinstance(cell.value, date):
        when = meanings(cell.value)[0]
        return str(when.whole_month if monthly else when)
    return new_name(cell)


class Periods(Names):
    """Names that also match by the day or month that they mean."""

    def __init__(self, names: Iterable[str] = ()) -> None:
        self._by_meaning: dict[When, list[str]] = {}
        super().__init__("Orders", names)

    def add(self, name: str) -> None:
        super().add(name)
        for when in meanings(name):
            self._by_meaning.setdefault(when, []).append(name)

    def meaning(self, when: When) -> list[str]:
        return self._by_meaning.get(when, [])

    def candidates(self, value: object) -> list[str]:
        if found := super().candidates(value):
            return found
        whens = meanings(value)
        exact = [name for when in whens for name in self.meaning(when)]
        by_month = [name for when in whens if when.day <= 1 for name in self.meaning(when._replace(day=1 - when.day))]
        return list(dict.fromkeys(exact or by_month))
