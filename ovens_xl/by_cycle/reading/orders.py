"""The quantities and working days in an order table."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date

from ovens_xl import limits
from ovens_xl.limits import Span
from ovens_xl.plant.reading.lists import PIECE_COUNT
from ovens_xl.sheets.grid import Cell, Grid
from ovens_xl.tables.cells.dates import MOST_WEEKS, When, meanings
from ovens_xl.tables.cells.names import Names, new_name
from ovens_xl.tables.cells.numbers import Kind, denoised
from ovens_xl.tables.cells.periods import Periods
from ovens_xl.tables.cells.units import units
from ovens_xl.tables.report import Report
from ovens_xl.tables.table import Table
from ovens_xl.tables.text import quoted
from ovens_xl.tables.vocabulary import is_a_party

from ..records.problem import Period
from .headings import SHUTDOWN_DAYS, WEEKS, WORKING_DAYS
from .order_tables.layout import OrderTable, Shape
from .order_tables.reader import order_table

_ADD = "Add them up"
_DAYS = Kind(limits.WORKING_DAYS, units("d day days"), noun="days")
_WEEKS = Kind(Span(0, MOST_WEEKS), units("w wk wks week weeks"), noun="weeks")


@dataclass
class Ordered:
    """A period as typed. `places` are its rows or columns, and `quantities` each product's cells with their values."""

    name: str
    cell: Cell
    days_cell: Cell
    working_days: int | None = None
    places: list[int] = field(default_factory=list)
    quantities: dict[str, list[tuple[Cell, float]]] = field(default_factory=dict)

    def total(self, product: str) -> float:
        return denoised(math.fsum(value for _, value in self.quantities.get(product, ())))

    def take(self, more: "Ordered") -> None:
        for product, cells in more.quantities.items():
            self.quantities.setdefault(product, []).extend(cells)

    def set_days(self, days: int | None, cell: Cell, report: Report) -> None:
        if self.working_days is None:
            self.working_days = days
        elif days not in (None, self.working_days):
            earlier = f"An earlier {'row' if cell.grid.name == self.cell.grid.name else 'sheet'}"
            report.fault(cell, f"{earlier} gives {self.name} {self.working_days} working days. Make them agree.")

    @property
    def rows(self) -> set[int]:
        """Those that gave a quantity."""
        return {cell.row for cells in self.quantities.values() for cell, _ in cells}

    @property
    def totals(self) -> dict[str, float]:
        return {product: total for product in self.quantities if (total := self.total(product))}


def typed_orders(grid: Grid, products: Names, report: Report, per_period: bool) -> dict[str, Ordered]:
    orders = order_table(grid, products, report, per_period)
    return read_orders(orders, products) if orders else {}


def read_orders(
    orders: OrderTable, products: Names, period_names: Mapping[int, tuple[Cell, str]] | None = None
) -> dict[str, Ordered]:
    """`period_names` has each row's or column's period, and lacks those to leave out. By default it is as typed."""
    table = orders.table
    report = table.report
    if period_names is None:
        period_names = _own_names(orders)
    found: dict[str, Ordered] = {}
    may_repeat = _may_repeat_periods(orders)
    for place, (cell, name) in period_names.items():
        if name in found and not may_repeat:
            _ask_about_repeat(table, cell, found[name])
        ordered = found.setdefault(name, Ordered(name, cell, orders.calendar_cell(place, WORKING_DAYS)))
        if len(found) > limits.PERIODS:
            report.too_many(cell, limits.PERIODS, "period")
        ordered.places.append(place)
        if orders.calendar_rows or table.column.keys() & {WORKING_DAYS, WEEKS, SHUTDOWN_DAYS}:
            ordered.set_days(_working_days(orders, place), orders.calendar_cell(place, WORKING_DAYS), report)

    for column in table.main_columns:  # A doubtful unit is asked together with the unknown codes.
        table.units.column_factor(column, PIECE_COUNT)
    ignored = []
    matched: dict[object, str | None] = {}  # A long list has few different codes.
    for line in orders.lines():
        code = (line.product.value, line.product.number_format)
        if line.period in period_names and not matched.get(code):
            matched[code] = products.match_code(line.product, report, asking=table.is_export)
        product = matched[code] if line.period in period_names else None
        if product is None:
            ignored.append(line)
        elif line.quantity.value is None and not table.terms:
            report.note(line.quantity, "This empty quantity was read as 0.", "empty quantities")
        elif (value := table.quantity(line.quantity, PIECE_COUNT)) is not None:
            _, name = period_names[line.period]
            found[name].quantities.setdefault(product, []).append((line.quantity, value))
    if not table.is_export and not (table.rows and orders.period_places):
        message = "There is no order. Type one under the headings. To plan the Lots sheet instead, use Plan lots."
        report.fault(table.key_cell(table.header.row + 1), message)
    _require_single_rows(orders)
    foreign = {line.quantity.row for line in ignored if not products.knows(line.product)}
    products.ask_about_unknown(report, len(foreign) or None, table.total_of(foreign) or None)
    if ignored and not report.faults:
        used = {row for ordered in found.values() for row in ordered.rows}
        table.skip(sorted({line.quantity.row for line in ignored} - used), "not ours or not wanted")
    return found


def period_of(ordered: Ordered, per_period: bool, report: Report) -> Period:
    whole = {}
    for product, cells in ordered.quantities.items():
        total = ordered.total(product)
        cell = cells[-1][0]
        whole[product] = min(math.ceil(total), int(limits.QUANTITY.high))
        if total > limits.QUANTITY.high:
            report.fault(cell, f"The orders for {product} add up to {total:,.0f}. They must be {limits.QUANTITY}.")
        elif total != whole[product]:
            report.note(cell, f"{total:.12g} was rounded up to {whole[product]}.", "rounded quantities")
    days = ordered.working_days
    if per_period and days:
        daily = {product: math.ceil(total / days) for product, total in whole.items()}
        return Period(ordered.name, daily, days, whole)
    if per_period and any(whole.values()):
        remedy = "Fill in its Working days, or its Weeks and Shutdown days."
        report.fault(ordered.days_cell, f"Quantities are per period, and {ordered.name} has no working days. {remedy}")
    return Period(ordered.name, whole, days)


def _may_repeat_periods(orders: OrderTable) -> bool:
    """A matrix has a period twice by mistake, unless a column such as Customer tells the two apart."""
    table = orders.table
    if orders.shape is not Shape.PRODUCTS_ACROSS:
        return orders.shape is Shape.LIST or table.is_export
    has_parties = any(is_a_party(table.heading(column).value) for column in table.unread_columns())
    are_days = len({cell.value for cell in orders.periods.values()}) == len(orders.periods)
    return has_parties or (table.is_export and are_days)


def _ask_about_repeat(table: Table, cell: Cell, first: Ordered) -> None:
    twice = f"{quoted(first.name)} is already listed in {first.cell.address}."
    if table.is_export:
        table.report.ask(cell, "Several rows of one period", twice, [_ADD], _ADD)
    else:
        table.report.fault(cell, f"{twice} Merge or rename them.")


def _require_single_rows(orders: OrderTable) -> None:
    table = orders.table
    if orders.shape is not Shape.PERIODS_ACROSS or table.is_export or any(map(table.values, table.unread_columns())):
        return
    first: dict[object, int] = {}
    for row in table.rows:
        cell = orders.products[row]
        is_typed_here = cell.value is not None and cell.row == row
        if first.setdefault(cell.value, row) != row and is_typed_here:
            table.report.fault(cell, f"{quoted(cell.value)} already has a row. Merge the two.")


def _own_names(orders: OrderTable) -> dict[int, tuple[Cell, str]]:
    """Name each period by its first spelling. Text dates that could be read two ways match only as text."""
    cells = {place: orders.periods[place] for place in orders.period_places}
    # Excel turns a typed "Jul 2022" into 1 July, so dates that are all firsts stand for months.
    dates = [cell.value for cell in cells.values() if isinstance(cell.value, date)]
    monthly = not orders.says_weeks and all(each.day == 1 for each in dates)
    names = Periods()

    def name_period(cell: Cell) -> str:
        if isinstance(cell.value, date):
            when = When.of(cell.value)
            cell = cell._replace(value=str(when.whole_month if monthly else when))
        name = new_name(cell)
        if orders.shape is not Shape.LIST:
            return name
        whens = meanings(name)
        alike = [other for other in names.meaning(whens[0]) if meanings(other) == whens] if len(whens) == 1 else []
        if not (same := names.spelt(name) or alike):
            names.add(name)
        return same[0] if same else name

    named = {place: (cell, orders.table.report.read(cell, name_period, "the period")) for place, cell in cells.items()}
    return {place: (cell, name) for place, (cell, name) in named.items() if name is not None}


def _working_days(orders: OrderTable, place: int) -> int | None:
    table = orders.table
    read = table.numbers.number if orders.calendar_rows else table.number  # A column's unit is that of its orders.
    cell, shutdown = (orders.calendar_cell(place, each) for each in (WORKING_DAYS, SHUTDOWN_DAYS))
    days = read(cell, _DAYS)
    closed = read(shutdown, _DAYS) or 0
    weeks = read(orders.calendar_cell(place, WEEKS), _WEEKS)
    if weeks is None and closed:
        table.report.note(shutdown, "Shutdown days count only together with Weeks.", "unused shutdowns")
    elif weeks is not None and closed > 7 * weeks:
        table.report.fault(shutdown, f"{weeks} weeks do not have {closed} days. Type at most {7 * weeks}.")
    elif weeks is not None and days is None:
        days = 7 * weeks - closed
    elif weeks is not None and days != 7 * weeks - closed:
        table.report.note(cell, f"The typed {days} working days were used, not the {7 * weeks - closed} of the weeks.")
    return None if days is None else int(days)
