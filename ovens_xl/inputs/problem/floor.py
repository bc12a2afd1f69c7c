"""The optional Downtime, Pins and Requests sheets."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from ...domain import limits
from ...domain.floor import Downtime, Pin, pin_clashes
from ...domain.plant import Oven, Product
from ...domain.problem import Period, Request
from ...sheets.grid import Grid
from ..cells.numbers import Kind
from ..cells.periods import Periods
from ..cells.text import label, text_of
from ..other_sheets import is_wanted
from ..report import Report
from ..tables import fields
from ..tables.columns import table_of
from ..tables.field import Field
from ..tables.header import find_header
from ..tables.table import Table
from .eligibility import is_marked
from .orders import QUANTITY
from .plant import CYCLE_UNITS, MAGAZINES, Listed

_CYCLE = Kind(limits.CYCLE, CYCLE_UNITS, noun="the cycle's number")
_DAILY_QUANTITY = replace(QUANTITY, noun="pieces a day", daily=True)
PIN_FIELDS = (fields.OVEN, fields.CYCLE, fields.PRODUCT, fields.MAGAZINES)


class TypedPin(NamedTuple):
    pin: Pin
    table: Table
    row: int


@dataclass
class FloorReader:
    products: Listed[Product]
    ovens: Listed[Oven]
    periods: Mapping[str, Period]
    report: Report

    def __post_init__(self) -> None:
        self._period_names = Periods(self.periods)

    def downtime(self, grid: Grid | None) -> list[Downtime]:
        found = []
        optional = [fields.PERIOD, fields.FROM_CYCLE, fields.TO_CYCLE, fields.CYCLE]
        for table, row in self._rows(grid, [fields.OVEN], optional):
            faults = len(self.report.faults)
            period = self._period(table, row)
            oven = self._oven(table, row)
            single = table.whole(table.cell(row, fields.CYCLE), _CYCLE)
            first = table.whole(table.cell(row, fields.FROM_CYCLE), _CYCLE) or single or 1
            end = table.cell(row, fields.TO_CYCLE)
            last = table.whole(end, _CYCLE) or single
            if last and last < first:
                self.report.fault(end, f"The downtime ends before cycle {first}, in which it starts. Swap the two.")
            if oven and faults == len(self.report.faults):
                cycles = self.ovens.items[oven].max_cycles
                if last is None:
                    self.report.note(end, f"With no To cycle, {oven} is down to the end of the day.", "open ends")
                if first > cycles:
                    self.report.note(end, f"{oven} runs {cycles} cycles, so this row changes nothing.", "idle rows")
                found.append(Downtime(period, oven, first, last or int(limits.CYCLE.high)))
        return found

    def pins(self, grid: Grid | None) -> list[TypedPin]:
        found = []
        for table, row in self._rows(grid, PIN_FIELDS, [fields.PERIOD, fields.CLOSED]):
            faults = len(self.report.faults)
            period = self._period(table, row)
            oven = self._oven(table, row)
            cycle = table.whole(table.cell(row, fields.CYCLE), _CYCLE, "the cycle")
            closed = bool(self.report.read(table.cell(row, fields.CLOSED), is_marked))
            count = table.cell(row, fields.MAGAZINES)
            is_kept_empty = closed and table.cell(row, fields.PRODUCT).value is None and not count.value
            product = None
            magazines = None
            if not is_kept_empty:
                product = self.products.names.match(table.cell(row, fields.PRODUCT), self.report, "a product")
                magazines = table.whole(count, MAGAZINES, "the magazines")
            if oven and cycle and faults == len(self.report.faults):
                found.append(TypedPin(Pin(period, oven, cycle, product, magazines or 0, closed), table, row))
        return found

    def check_pins(self, pins: Sequence[TypedPin], downtime: Sequence[Downtime], period: Period, mixing: bool) -> None:
        columns = {"cycle": fields.CYCLE, "product": fields.PRODUCT, "magazines": fields.MAGAZINES}
        bare = [typed.pin for typed in pins]
        clashes = pin_clashes(bare, period.name, period.orders, self.products.items, self.ovens.items, downtime, mixing)
        for at, field, message in clashes:
            self.report.fault(pins[at].table.cell(pins[at].row, columns[field]), message)

    def requests(self, grid: Grid | None) -> list[Request]:
        if grid and grid.rows and find_header(grid, [fields.PRODUCT, fields.QUANTITY]) is None:
            self.report.remark("The sheet has no Product and Quantity headings, and was not read.", grid.name)
            return []
        found = []
        for table, row in self._rows(grid, [fields.PRODUCT, fields.QUANTITY], [fields.PERIOD, fields.CUSTOMER]):
            period = self._period(table, row)
            product = self.products.names.match(table.cell(row, fields.PRODUCT), self.report, "a product")
            quantity = table.number(table.cell(row, fields.QUANTITY), _DAILY_QUANTITY, "the extra units a day")
            customer = self.report.read(table.cell(row, fields.CUSTOMER), lambda cell: text_of(cell.value))
            if product and quantity is not None:
                found.append(Request(period, product, math.ceil(quantity), customer or ""))
        return found

    def _rows(self, grid: Grid | None, required: Sequence[Field], optional: Sequence[Field]) -> list[tuple[Table, int]]:
        names = self.ovens.names if required[0] is fields.OVEN else self.products.names
        table = table_of(grid, self.report, required, optional, names) if grid and grid.rows else None
        if table is None or not table.rows or not is_wanted(table.grid, self.report):
            return []
        return [(table, row) for row in table.rows]

    def _oven(self, table: Table, row: int) -> str | None:
        return self.ovens.names.match(table.cell(row, fields.OVEN), self.report, "an oven")

    def _period(self, table: Table, row: int) -> str | None:
        cell = table.cell(row, fields.PERIOD)
        if means_all_periods(cell.value, self._period_names):
            return None
        return self._period_names.match(cell, self.report)


def means_all_periods(value: object, periods: Periods) -> bool:
    return value is None or (label(value) in ("", "all", "allperiods") and not periods.candidates(value))
