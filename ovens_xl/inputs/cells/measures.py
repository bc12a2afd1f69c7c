"""Durations, times of day and percentages."""

import re
from datetime import datetime, time, timedelta

from ...domain.limits import Span
from ...domain.settings import DAY_MINUTES
from ...sheets.grid import Cell
from ..report import Report, UnreadableError
from .names import folded, quoted
from .numbers import Kind, Numbers, denoised, units

_MINUTES = (
    units("m min mins minute minutes")
    | dict.fromkeys(("h", "hr", "hrs", "hour", "hours"), 60.0)
    | dict.fromkeys(("s", "sec", "secs", "second", "seconds"), 1 / 60)
)
_CLOCK = re.compile(r"([0-9]{1,2})(?:(?::| ?h ?)([0-5][0-9])(?::([0-5][0-9]))?(?: ?min| ?h)?)? ?(?:([ap])\.?m\.?)?")
_EXCEL_DAY_ZERO = datetime(1899, 12, 30)


def clock_minutes(value: object) -> float | None:
    """The minutes in a value that is plainly a time, in any of the forms in which hosts hand one over."""
    if isinstance(value, datetime) and value.year <= 1904:
        value = value - _EXCEL_DAY_ZERO if value.year < 1900 else value.time()
    if isinstance(value, time):
        value = timedelta(hours=value.hour, minutes=value.minute, seconds=value.second + value.microsecond / 1e6)
    if isinstance(value, timedelta):
        return denoised(round(value.total_seconds()) / 60)
    parts = _CLOCK.fullmatch(folded(value)) if isinstance(value, str) else None
    if parts and (parts[2] or parts[4]):
        hours = int(parts[1]) % 12 + 12 * (parts[4] == "p") if parts[4] else int(parts[1])
        return denoised(60 * hours + int(parts[2] or 0) + int(parts[3] or 0) / 60)
    return None


def minutes(cell: Cell, span: Span, numbers: Numbers, report: Report, day_fraction_below: float = 1) -> float:
    """Excel may hand over 3:00 as 0.125, so a number too small to be minutes is a fraction of a day."""
    value = clock_minutes(cell.value)
    if isinstance(cell.value, float) and 0 < cell.value < day_fraction_below:
        value = denoised(round(cell.value * DAY_MINUTES, 4))
        report.note(cell, f"{cell.value:.6g} was read as Excel's way to store {value:g} minutes.")
    return numbers.parse(cell if value is None else cell._replace(value=value), Kind(span, _MINUTES))


def seconds(cell: Cell, span: Span, numbers: Numbers) -> float:
    value = clock_minutes(cell.value)
    kind = Kind(span, {unit: round(60 * factor) for unit, factor in _MINUTES.items()})
    return numbers.parse(cell if value is None else cell._replace(value=value * 60), kind)


def time_of_day(cell: Cell) -> float:
    value = cell.value.time() if isinstance(cell.value, datetime) else cell.value
    found = clock_minutes(value)
    if isinstance(value, str) and re.fullmatch(r"[0-9]{1,2}([.,][0-9]+)?", value.strip()):
        value = float(value.replace(",", "."))
    if isinstance(value, int | float) and not isinstance(value, bool):
        found = round(value * DAY_MINUTES) if 0 <= value < 1 else value * 60 if value in range(25) else None
    if found is None or not 0 <= found <= DAY_MINUTES:
        raise UnreadableError(f"{quoted(cell.value)} is not a time of day. Type it like 06:00.")
    return found % DAY_MINUTES


def share(cell: Cell, span: Span, numbers: Numbers, report: Report) -> float:
    """90%, 0.9 and 90 all give 0.9."""
    wrong = f"{quoted(cell.value)} is not a percentage from {span.low:.0%} to {span.high:.0%}. Type it like 10%."
    try:
        value = numbers.parse(cell, Kind(Span(0, 100, whole=False), {"%": 0.01}))
    except UnreadableError:
        raise UnreadableError(wrong) from None
    if value > 1 and "%" not in str(cell.value):
        report.note(cell, f"{value:g} was read as {value:g}%.", "percentages")
        value /= 100
    if value not in span:
        raise UnreadableError(wrong)
    return value
