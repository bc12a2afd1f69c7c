"""The settings that only lots have."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime

from ovens_xl import limits
from ovens_xl.limits import Span
from ovens_xl.plant.reading.lists import minutes_in
from ovens_xl.plant.reading.settings import TypedSetting
from ovens_xl.tables.cells.numbers import Kind
from ovens_xl.tables.report import Report
from ovens_xl.tables.text import label

from ..records.lot import Costs
from .times import BareDate, Times, rounded_up

_WAIT = Span(0, limits.LOT_MINUTES.high, whole=False)
BACKUPS = Span(1, 100_000)
_COSTS = ("oven_minute", "late_lot", "late_minute", "lot_minute", "move")


@dataclass(frozen=True)
class LotSettings:
    """`start` is the clock's time unless it `is_typed`."""

    start: datetime
    is_typed: bool
    wait_minutes: float | None
    costs: Costs
    margin_minutes: int
    source: str
    backups: int | None


def read_lot_settings(typed: Mapping[str, TypedSetting], report: Report) -> LotSettings | None:
    """None if Lots from is at fault, as every other time is judged by it."""
    given = {name: each for name, each in typed.items() if each.cell.value is not None}

    def number(name: str, span: Span) -> float | None:
        return given[name].table.numbers.number(given[name].cell, Kind(span)) if name in given else None

    def minutes(name: str) -> float | None:
        return (
            minutes_in(given[name].table, given[name].cell, _WAIT, stated=given[name].units) if name in given else None
        )

    costs = Costs(**{name: cost for name in _COSTS if (cost := number(name, limits.COST)) is not None})
    wait = minutes("lot_wait")
    margin = math.ceil(minutes("lot_margin") or 0)
    is_typed = "lots_from" in given and label(given["lots_from"].cell.value) != "now"
    start: datetime | None = datetime.now().replace(microsecond=0)
    if is_typed:
        cell = given["lots_from"].cell
        start = Times([cell], report).read(cell, "Lots from", BareDate.MIDNIGHT)
    backups = int(number("backups", BACKUPS) or 0) or None
    source = str(given["lots_source"].cell.value).strip().strip('"') if "lots_source" in given else ""
    start = rounded_up(start)
    return LotSettings(start, is_typed, wait, costs, margin, source, backups) if start else None
