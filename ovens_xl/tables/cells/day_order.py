"""Whether 07/09/2022 is in July or in September: a whole column shows it, or the planner says."""

import re
from collections.abc import Iterable
from datetime import date

from ovens_xl.sheets.grid import Cell

from ..report import Report
from ..text import quoted
from .dates import When, meanings

_DAY_FIRST = "Day first"
_MONTH_FIRST = "Month first"
_NUMBERED = re.compile(r"\s*([0-9]{1,2})([./-])([0-9]{1,2})\2[0-9]")
_MONTHS = 12


class DayOrder:
    def __init__(self, cells: Iterable[Cell], report: Report) -> None:
        self._report = report
        distinct = {cell.value: cell for cell in cells}
        self._shown = {order for value in distinct if (order := _order_shown(value))}
        # Dates with dots are day first everywhere.
        if not self._shown and any((parts := _NUMBERED.match(str(value))) and parts[2] == "." for value in distinct):
            self._shown = {_DAY_FIRST}
        self._require_one_kind(distinct)

    def settled(self, cell: Cell) -> list[When] | None:
        """A cell's one meaning, or none if it is no date. None after a fault or a question."""
        whens = meanings(cell.value)
        if len(whens) < 2:
            return whens
        either = f"{quoted(cell.value)} could be {whens[0]} or {whens[1]}."
        if len(self._shown) > 1:
            self._report.fault(cell, f"{either} The other dates are in both orders. Write them like 2022-07-31.")
            return None
        choices = [_DAY_FIRST, _MONTH_FIRST]
        order = min(self._shown) if self._shown else self._report.ask(cell, "Order of day and month", either, choices)
        return None if order is None else [whens[choices.index(str(order))]]

    def _require_one_kind(self, cells: dict[object, Cell]) -> None:
        """Excel in another region turns 04/07/2022 into 7 April, and leaves 13/07/2022 as text."""
        dates = [value for value in cells if isinstance(value, date)]
        swapped = [day for day in dates if day.day != day.month]
        if swapped and any(map(_order_shown, cells)) and all(day.day <= _MONTHS for day in dates):
            message = "Some dates here are text and some are not, so Excel may have swapped this one's day and month."
            self._report.fault(cells[swapped[0]], f"{message} Import the file as it was exported.")


def _order_shown(value: object) -> str | None:
    parts = _NUMBERED.match(value) if isinstance(value, str) else None
    if parts and meanings(value):
        if int(parts[1]) > _MONTHS:
            return _DAY_FIRST
        if int(parts[3]) > _MONTHS:
            return _MONTH_FIRST
    return None
