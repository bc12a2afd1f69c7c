"""The optional Downtime, Pins and Requests sheets."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from ovens_xl import limits
from ovens_xl.plant.reading import fields
from ovens_xl.plant.reading.lists import CYCLE_UNITS, MAGAZINES, PIECE_COUNT, Listed
from ovens_xl.plant.records import Oven, Product
from ovens_xl.sheets.grid import Grid
from ovens_xl.tables.cells.numbers import Kind
from ovens_xl.tables.cells.periods import Periods
from ovens_xl.tables.columns import ask_about_merged_amounts
from ovens_xl.tables.header import find_header
from ovens_xl.tables.own_sheets import rule_table
from ovens_xl.tables.report import Report
from ovens_xl.tables.table import Table
from ovens_xl.tables.text import label, text_of
from ovens_xl.tables.yes_no import YesNo

from ..records.problem import Period, Request
from ..records.restrictions import Downtime, Pin, pin_clashes
from .headings import CLOSED, CUSTOMER, CYCLE, FROM_CYCLE, PERIOD, TO_CYCLE

_CYCLE = Kind(limits.CYCLE, CYCLE_UNITS, noun="the cycle's number")
_DAILY_QUANTITY = replace(PIECE_COUNT, noun="pieces a day", daily=True)
PIN_FIELDS = (fields.OVEN, CYCLE, fields.PRODUCT, fields.MAGAZINES)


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
        optional = [PERIOD, FROM_CYCLE, TO_CYCLE, CYCLE]
        table = rule_table(grid, self.report, [fields.OVEN], optional, self.ovens.names)
        if table is None:
            return []
        for row in table.rows:
            faults = len(self.report.faults)
            period = self._period(table, row)
            oven = self._oven(table, row)
            single = table.whole(table.cell(row, CYCLE), _CYCLE)
            first = table.whole(table.cell(row, FROM_CYCLE), _CYCLE) or single or 1
            end = table.cell(row, TO_CYCLE)
            last = table.whole(end, _CYCLE) or single
            if last and last < first:
                self.report.fault(end, f"The downtime ends before cycle {first}, in which it starts. Swap the two.")
            elif single and last and not first <= single <= last:
                outside = f"Cycle {single} is not among this row's cycles {first} to {last}."
                self.report.fault(table.cell(row, CYCLE), f"{outside} Give it a row of its own.")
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
        table = rule_table(grid, self.report, PIN_FIELDS, [PERIOD, CLOSED], self.ovens.names)
        if table is None:
            return []
        ask_about_merged_amounts(table)
        marks = YesNo(table, [table.column[CLOSED]] if CLOSED in table.column else [])
        for row in table.rows:
            faults = len(self.report.faults)
            period = self._period(table, row)
            oven = self._oven(table, row)
            cycle = table.whole(table.cell(row, CYCLE), _CYCLE, "the cycle")
            closed = marks.is_yes(table.cell(row, CLOSED))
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
        columns = {"cycle": CYCLE, "product": fields.PRODUCT, "magazines": fields.MAGAZINES}
        bare = [typed.pin for typed in pins]
        clashes = pin_clashes(bare, period.name, period.orders, self.products.items, self.ovens.items, downtime, mixing)
        for at, field, message in clashes:
            self.report.fault(pins[at].table.cell(pins[at].row, columns[field]), message)

    def requests(self, grid: Grid | None) -> list[Request]:
        required = [fields.PRODUCT, fields.QUANTITY]
        if grid and grid.rows and find_header(grid, required) is None:
            self.report.remark("The sheet has no Product and Quantity headings, and was not read.", grid.name)
            return []
        found = []
        table = rule_table(grid, self.report, required, [PERIOD, CUSTOMER], self.products.names)
        if table is None:
            return []
        ask_about_merged_amounts(table)
        for row in table.rows:
            period = self._period(table, row)
            product = self.products.names.match(table.cell(row, fields.PRODUCT), self.report, "a product")
            quantity = table.number(table.cell(row, fields.QUANTITY), _DAILY_QUANTITY, "the extra units a day")
            customer = self.report.read(table.cell(row, CUSTOMER), lambda cell: text_of(cell.value))
            if product and quantity is not None:
                found.append(Request(period, product, math.ceil(quantity), customer or ""))
        return found

    def _oven(self, table: Table, row: int) -> str | None:
        return self.ovens.names.match(table.cell(row, fields.OVEN), self.report, "an oven")

    def _period(self, table: Table, row: int) -> str | None:
        cell = table.cell(row, PERIOD)
        if means_all_periods(cell.value, self._period_names):
            return None
        return self._period_names.match(cell, self.report)


def means_all_periods(value: object, periods: Periods) -> bool:
    return value is None or (label(value) in ("", "all", "allperiods") and not periods.candidates(value))
