"""The day, week or month that a value could mean."""

import contextlib
import re
from collections.abc import Sequence
from datetime import date, timedelta
from functools import lru_cache
from typing import NamedTuple

from ..text import plain
from .months import MONTHS, month_number

EXCEL_DAY_ZERO = date(1899, 12, 30)
LAST_YEAR_OF_A_BARE_TIME = 1904  # A host may put a time of day on the first day of Excel's calendar.
_TIME_OF_DAY = re.compile(r"[ t](?:[上下]午 ?|오[전후] ?)?[0-9]{1,2}:[0-9:.]+ ?(z|[ap]m|[+-][0-9:]+)?$")
_ERAS = {"民國": 1911, "民国": 1911, "令和": 2018}
_WEEK_WORD = r"(?:w|ww|wk|cw|kw|week|workweek|woche|hafta|minggu|第)"
_WEEK_FORMS = tuple(
    re.compile(form)
    for form in (
        rf"(?:(?P<year>20[0-9]{{2}}|[0-9]{{2}})[-/. 年년]*)?{_WEEK_WORD}[-. ]*(?P<week>[0-9]{{1,2}}) ?[週周]?",
        rf"{_WEEK_WORD}[-. ]*(?P<week>[0-9]{{1,2}})[-/.,' ]+(?P<year>20[0-9]{{2}}|[0-9]{{2}})",
        rf"{_WEEK_WORD}[-. ]*(?P<year>20[0-9]{{2}}|[2-4][0-9])[-/. ]?(?P<week>[0-9]{{2}})",
        r"(?:(?P<year>20[0-9]{2})[ 年년]*)?(?P<week>[0-9]{1,2})\.? ?(?:[週周]|주차?|hafta)",
    )
)
_NUMBERED_WEEKS = (
    re.compile(r"(?P<year>20[0-9]{2})[-/. ]?(?P<week>[0-9]{1,2})"),
    re.compile(r"(?P<week>[0-9]{1,3})[-/. ](?P<year>20[0-9]{2})"),
)
MOST_WEEKS = 53


class When(NamedTuple):
    """A day, or with day 0 a whole month, or with month 0 a week."""

    year: int
    month: int
    day: int = 0
    week: int = 0

    @classmethod
    def of(cls, day: date) -> "When":
        return cls(day.year, day.month, day.day)

    @property
    def whole_month(self) -> "When":
        return When(self.year, self.month) if self.day else self

    @property
    def first_day(self) -> date:
        if self.week:
            return date.fromisocalendar(self.year, 1, 1) + timedelta(weeks=self.week - 1)
        return date(self.year, self.month, self.day or 1)

    @property
    def kind(self) -> str:
        if self.week:
            return "week"
        return "day" if self.day else "month"

    def __str__(self) -> str:
        if self.week:
            return f"{self.year}-W{self.week:02}"
        if self.day:
            return f"{self.year}-{self.month:02}-{self.day:02}"
        return f"{MONTHS[self.month - 1]} {self.year}"

    def following(self) -> "When":
        if self.week:
            year, week, _ = (self.first_day + timedelta(weeks=1)).isocalendar()
            return When(year, 0, week=week)
        if self.day:
            return When.of(self.first_day + timedelta(1))
        return When(self.year + self.month // 12, self.month % 12 + 1)


def meanings(value: object) -> list[When]:
    """01/07/2022 has two: day first, then month first. A week or month without its year has none."""
    if isinstance(value, date):
        return [When.of(value)]
    return list(_meanings(plain(value)))


def is_dated(value: object) -> bool:
    """Whether a value names a day, week or month, with or without its year."""
    return bool(meanings(value) or lone_month(value) or _week(plain(value)))


def lone_month(value: object) -> int | None:
    """The month that a name without a year stands for."""
    word = plain(value).rstrip(".")
    if numbered := re.fullmatch("0?([1-9]|1[0-2]) ?[月월]份?", word):
        return int(numbered[1])
    return month_number(word) if word.isalpha() else None


def year_of(value: object) -> int | None:
    year = re.fullmatch("(?:cy ?)?(20[0-9]{2}) ?[年년]?", plain(value))
    return int(year[1]) if year else None


def numbered_week(value: object) -> When | None:
    """What 202207 or 07.2022 means where it is known to be a week."""
    parts = _week(plain(value), _NUMBERED_WEEKS)
    return When(int(parts["year"]), 0, week=int(parts["week"])) if parts else None


def _week(text: str, forms: Sequence[re.Pattern[str]] = _WEEK_FORMS) -> re.Match[str] | None:
    matches = (form.fullmatch(text) for form in forms)
    return next((parts for parts in matches if parts and 1 <= int(parts["week"]) <= MOST_WEEKS), None)


@lru_cache(maxsize=8192)
def _meanings(text: str) -> tuple[When, ...]:
    if week := _week(text):
        return (When(_full_year(week["year"]), 0, week=int(week["week"])),) if week["year"] else ()
    text = _TIME_OF_DAY.sub("", text).removeprefix("month ")
    if re.fullmatch("[3-6][0-9]{4}", text):  # a date that has lost its format
        return (When.of(EXCEL_DAY_ZERO + timedelta(int(text))),)
    parts = re.findall(r"[0-9]+|[^\W\d_]+", _in_western_form(text))
    digits = [part for part in parts if re.fullmatch("[0-9]{1,4}", part)]
    words = [part for part in parts if part not in digits]
    if len(words) > 1 or not 2 <= len(parts) <= 3:
        return ()
    year_is_first = len(digits[0]) == 4
    year = digits.pop(0 if year_is_first else -1)
    if len(year) not in (2, 4):
        return ()
    rest = list(map(int, digits))
    if words:
        month = month_number(words[0])
        return _existing(_full_year(year), [[month, *rest]]) if month else ()
    if len(parts) == 2 and len(year) == 2 and "'" not in text:  # 1-12 is more likely a range, or a name.
        return ()
    return _existing(_full_year(year), [rest] if year_is_first else [rest[::-1], rest])


def _in_western_form(text: str) -> str:
    if compact := re.fullmatch("(20[0-9]{2})(?:m)?([01][0-9])([0-3][0-9])?", text):
        return "-".join(filter(None, compact.groups()))
    if era := re.fullmatch(f"({'|'.join(_ERAS)})? ?([0-9]{{1,3}}) ?([年년].*|(?<=1[01][0-9])/[0-9]+/[0-9]+)", text):
        unnamed = _ERAS["民國"] if len(era[2]) == 3 else 2000  # Taiwan counts its years from 1912.
        text = f"{_ERAS.get(era[1], unnamed) + int(era[2])}{era[3]}"
    return re.sub(r"(?<=[0-9])(st\b|nd\b|rd\b|th\b| ?[年년月월日일]份?)", " ", text)


def _full_year(digits: str) -> int:
    return 2000 + int(digits) if len(digits) == 2 else int(digits)


def _existing(year: int, orders: list[list[int]]) -> tuple[When, ...]:
    """Of these ways to read the month and the day, those that the calendar has."""
    found = []
    for month, *day in orders:
        with contextlib.suppress(ValueError):
            date(year, month, *(day or [1]))
            found.append(When(year, month, *day))
    return tuple(dict.fromkeys(found))
