"""Durations, times of day and percentages."""

import math
import re
from datetime import datetime, time, timedelta

from ovens_xl.limits import DAY_MINUTES, Span
from ovens_xl.sheets.grid import Cell

from ..report import UnreadableError
from ..text import folded, quoted
from .dates import EXCEL_DAY_ZERO
from .formats import shown
from .numbers import Kind, Numbers, denoised
from .stamps import clock_seconds
from .units import units

MINUTES = (
    units("m min mins minute minutes minuten dk dakika minit 分 分钟 分鐘 분")
    | units("h hr hrs hour hours std stunden saat jam 小时 小時 時間 시간", 60)
    | units("s sec secs second seconds sek sekunden sn saniye 秒 초", 1 / 60)
    | units("day days", DAY_MINUTES)
)
SECONDS = {unit: float(round(60 * factor)) for unit, factor in MINUTES.items()}
PERCENT = dict.fromkeys(("%", "percent", "pct"), 0.01)
_DURATION = re.compile("([0-9]{1,2})(?::| ?h ?)([0-5][0-9])(?::([0-5][0-9]))?(?: ?min| ?h)?")
_HALF_OF_DAY = re.compile(r"[0-9] ?[ap]\.?m\.?$")


def clock_minutes(value: object) -> float | None:
    """The minutes in a value that is plainly a time, in any of the forms in which hosts hand one over."""
    if isinstance(value, datetime) and value.year <= EXCEL_DAY_ZERO.year:
        value -= datetime.combine(EXCEL_DAY_ZERO, time())
    if isinstance(value, str) and (parts := _DURATION.fullmatch(folded(value))):
        value = timedelta(hours=int(parts[1]), minutes=int(parts[2]), seconds=int(parts[3] or 0))
    if isinstance(value, timedelta):
        return denoised(round(value.total_seconds()) / 60)
    is_a_time = isinstance(value, datetime | time) or (isinstance(value, str) and _HALF_OF_DAY.search(folded(value)))
    seconds = clock_seconds(value) if is_a_time else None
    return None if seconds is None else denoised(seconds / 60)


def duration(span: Span, least: float = 1) -> Kind:
    """In minutes, and typed as 90, as 1:30 or as 1.5 h."""
    return Kind(span, MINUTES, noun="minutes", least=least)


def is_a_clock(cell: Cell, kind: Kind) -> bool:
    """Such a duration is in no unit, whatever its heading says."""
    return "min" in kind.units and clock_minutes(cell.value) is not None


class Measures(Numbers):
    """Reads durations and percentages too."""

    def parse(self, cell: Cell, kind: Kind, factor: float | None = None) -> float:
        if kind.units is PERCENT:
            return self._share(cell, kind.span, in_percent=factor is not None or "%" in shown(cell).words)
        if is_a_clock(cell, kind):
            return super().parse(cell._replace(value=clock_minutes(cell.value)), kind, kind.units["min"])
        if factor in (None, 1) and isinstance(cell.value, float) and 0 < cell.value < kind.least:
            minutes = round(cell.value * DAY_MINUTES, 4)
            self._report.note(cell, f"{cell.value:.6g} was read as Excel's way to store {minutes:g} minutes.")
            cell = cell._replace(value=minutes)
        return super().parse(cell, kind, factor)

    def _share(self, cell: Cell, span: Span, in_percent: bool) -> float:
        """90%, 0.9 and 90 all give 0.9."""
        example = "90%" if span.low else "10%"  # The share that cannot be zero is the OEE.
        wrong = f"{quoted(cell.value)} is not a percentage from {span.low:.0%} to {span.high:.0%}."
        try:
            value = super().parse(cell, Kind(Span(0, 100, whole=False), PERCENT))
        except UnreadableError:
            value = math.inf
        bare = "%" not in str(cell.value) and shown(cell).scale == 1
        if bare and in_percent and 0 < value <= 1 and value / 100 in span:
            either = f"{value:g}% or {100 * value:g}%"
            raise UnreadableError(f"{quoted(cell.value)} could be {either}. Type it with its percent sign.")
        if bare and 1 < value <= 100:
            self._report.note(cell, f"{value:g} was read as {value:g}%.", "percentages")
            value /= 100
        if value not in span:
            raise UnreadableError(f"{wrong} Type it like {example}.")
        return value


def time_of_day(cell: Cell) -> float:
    value = cell.value.time() if isinstance(cell.value, datetime) else cell.value
    found = clock_minutes(value)
    if isinstance(value, str) and re.fullmatch(r"[0-9]{1,2}([.,][0-9]+)?", value.strip()):
        value = float(value.replace(",", "."))
    if isinstance(value, int | float) and not isinstance(value, bool):
        if 0 <= value < 1:
            found = round(value * DAY_MINUTES)
        elif value % 1 == 0:  # a whole hour
            found = value * 60
    if found is None or not 0 <= found <= DAY_MINUTES:
        raise UnreadableError(f"{quoted(cell.value)} is not a time of day. Type it like 06:00.")
    return found % DAY_MINUTES
