"""The settings that only lots have."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime

from ovens_xl import limits
from ovens_xl.limits import Span
from ovens_xl.plant.reading.settings import TypedSetting
from ovens_xl.tables.cells.numbers import Kind
from ovens_xl.tables.report import Report
from ovens_xl.tables.text import label

from ..records.lot import Costs
from .times import DURATION, BareDate, Times, rounded_up

BACKUPS = Span(1, 100_000)
_COSTS = ("oven_minute", "late_lot", "late_minute", "lot_minute", "move")
_KINDS = dict.fromkeys(_COSTS, Kind(limits.COST))
_KINDS |= {"lot_wait": DURATION, "lot_margin": DURATION, "backups": Kind(BACKUPS)}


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
    given = {name: each.cell for name, each in typed.items() if each.cell.value is not None}
    read = {name: typed[name].number(kind) for name, kind in _KINDS.items() if name in given}
    numbers = {name: number for name, number in read.items() if number is not None}
    costs = Costs(**{name: numbers[name] for name in _COSTS if name in numbers})
    margin = math.ceil(numbers.get("lot_margin", 0))
    backups = int(numbers["backups"]) if "backups" in numbers else None
    source = str(given["lots_source"].value).strip().strip('"') if "lots_source" in given else ""
    is_typed = "lots_from" in given and label(given["lots_from"].value) != "now"
    start = rounded_up(datetime.now().replace(microsecond=0))
    if is_typed:
        start = rounded_up(Times([given["lots_from"]], report).read(given["lots_from"], "Lots from", BareDate.MIDNIGHT))
    return LotSettings(start, is_typed, numbers.get("lot_wait"), costs, margin, source, backups) if start else None
