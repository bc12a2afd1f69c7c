"""The quantities and working days in an order table."""

import math
from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from ...domain import limits
from ...domain.limits import Span
from ...domain.problem import Period
from ...sheets.grid import Cell
from ..cells.names import Names, folded, label, quoted, text_of
from ..cells.numbers import PIECES, Kind, denoised, units
from ..cells.periods import Periods, all_month_starts, meanings, period_name
from ..report import Report, UnreadableError
from ..tables import fields as h
from ..tables.order_layout import OrderTable
from ..tables.table import Table

QUANTITY = Kind(Span(0, limits.QUANTITY.high, whole=False), PIECES, count=True)
_DAYS = Kind(limits.WORKING_DAYS, units("d day days"))
_WEEKS = Kind(Span(0, 53), units("w wk wks week weeks"))


@dataclass
class Ordered:
    """A period as typed. `quantities` lists each product's cells with their values."""

    name: str
    cell: Cell
    days_cell: Cell
    working_days: int | None = None
    rows: list[int] = field(default_factory=list)
    quantities: dict[str, list[tuple[Cell, float]]] = field(default_factory=dict)

    def total(self, product: str) -> float:
        return denoised(math.fsum(value for _, value in self.quantities.get(product, ())))


def read_orders(
    orders: OrderTable,
    products: Names,
    per_period: bool,
    report: Report,
    name_period: Callable[[Cell], str] | None = None,
) -> dict[str, Ordered]:
    table, found = orders.table, dict[str, Ordered]()
    cells = _filled_down(orders, report)
    name_period = name_period or _own_names(orders, cells)
    _require_basis(table, per_period, report)
    sums = _Sums()
    for row, cell in cells.items():
        values = [(at, _quantity(table, at, report)) for at in orders.quantity_cells(row)]
        unnamed = table.grid.cell(row, table.key).value is None
        if sums.is_total(values, unnamed):
            report.note(values[0][0], "This row was skipped as a total.", "skipped rows")
            continue
        has_periods = orders.products is not None or h.PERIOD in table.column
        name = report.read(cell, name_period, "the period") if has_periods else name_period(cell)
        listed = (
            None if orders.products is not None else products.match(table.cell(row, h.PRODUCT), report, "a product")
        )
        if name is None:
            continue
        if name in found and orders.products is not None:
            report.fault(cell, f"{quoted(name)} is already listed in {found[name].cell.address}. Merge or rename them.")
        ordered = found.setdefault(name, Ordered(name, cell, table.cell(row, h.WORKING_DAYS)))
        if len(found) > limits.PERIODS:
            report.too_many(cell, limits.PERIODS, "period")
        ordered.rows.append(row)
        _read_calendar(table, row, ordered, report)
        if listed and table.cell(row, h.QUANTITY).value is None:
            report.note(table.cell(row, h.QUANTITY), "This empty quantity was read as 0.", "empty quantities")
        for at, value in values:
            if value is not None and (product := listed or (orders.products or {}).get(at.column)):
                ordered.quantities.setdefault(product, []).append((at, value))
    if not cells:
        report.fault(
            table.grid.cell(table.header.row + 1, table.key), "There is no order. Type one under the headings."
        )
    return found


def period_of(ordered: Ordered, per_period: bool, report: Report) -> Period:
    whole = {}
    for product, cells in ordered.quantities.items():
        total, cell = ordered.total(product), cells[-1][0]
        whole[product] = min(math.ceil(total), int(limits.QUANTITY.high))
        if total > limits.QUANTITY.high:
            report.fault(cell, f"The orders for {product} add up to {total:,.0f}. They must be {limits.QUANTITY}.")
        elif total != whole[product]:
            report.note(cell, f"{total:.12g} was rounded up to {whole[product]}.", "rounded quantities")
    days = ordered.working_days
    if per_period and days:
        return Period(ordered.name, {product: -(-total // days) for product, total in whole.items()}, days, whole)
    if per_period and any(whole.values()):
        remedy = "Fill in its Working days, or its Weeks and Shutdown days."
        report.fault(ordered.days_cell, f"Quantities are per period, and {ordered.name} has no working days. {remedy}")
    return Period(ordered.name, whole, days)


class _Sums:
    """Running sums by column. A row without a name is a total if it repeats them, since the last total or the top."""

    def __init__(self) -> None:
        self._all: dict[int, float] = {}
        self._recent: dict[int, float] = {}

    def is_total(self, values: list[tuple[Cell, float | None]], unnamed: bool) -> bool:
        row = {cell.column: value or 0 for cell, value in values}
        for sums in (self._all, self._recent) if unnamed and any(row.values()) else ():
            if all(math.isclose(sums.get(c, 0), row.get(c, 0)) for c in {*sums, *row}):
                self._recent = {}
                return True
        for sums in (self._all, self._recent):
            for column, value in row.items():
                sums[column] = sums.get(column, 0) + value
        return False


def _filled_down(orders: OrderTable, report: Report) -> dict[int, Cell]:
    """Merged cells and pivot tables name each period of a list just once, on its first row."""
    cells = dict(orders.period_cells())
    named = Counter(cell.value for cell in cells.values() if cell.value is not None)
    if orders.products is None and named and max(named.values()) == 1:
        above = None
        for row, cell in cells.items():
            if cell.value is None and above is not None:
                report.note(cell, "This empty period was read as the one above it.", "empty periods")
                cells[row] = cell._replace(value=above)
            above = cells[row].value
    return cells


def _own_names(orders: OrderTable, cells: Mapping[int, Cell]) -> Callable[[Cell], str]:
    """Name each period by its first spelling. Text dates that could be read two ways match only as text."""
    monthly, names = all_month_starts(cell.value for cell in cells.values()), Periods()
    spelt: dict[str, str] = {}

    def name_period(cell: Cell) -> str:
        if (name := period_name(cell, monthly)) not in spelt:
            whens = meanings(name)
            same = Names.candidates(names, name) if orders.products is None else []
            if len(whens) == 1 and orders.products is None:
                same = same or [other for other in names.meaning(whens[0]) if meanings(other) == whens]
            spelt[name] = same[0] if same else name
            if not same:
                names.add(name)
        return spelt[name]

    return name_period


def _require_basis(table: Table, per_period: bool, report: Report) -> None:
    if h.QUANTITY in table.column:
        heading = table.heading(table.column[h.QUANTITY])
        words = ("daily", "day") if per_period else ("month", "period")
        if any(word in label(heading.value) for word in words):
            typed, other = ("per period", "per day") if per_period else ("per day", "per period")
            remedy = f'Set "Quantities are" to "{other}" on the Settings sheet, or rename the column.'
            report.fault(heading, f"The heading is {quoted(heading.value)}, but quantities are {typed}. {remedy}")


def _quantity(table: Table, cell: Cell, report: Report) -> float | None:
    def factor(unit: Cell) -> float:
        if (spelling := folded(text_of(unit.value)).rstrip(".")) not in PIECES:
            raise UnreadableError(f"The unit {quoted(unit.value)} is not a count of pieces. Give the order in pieces.")
        return PIECES[spelling]

    value = table.numbers.number(cell, QUANTITY)
    return None if value is None else value * (report.read(table.cell(cell.row, h.UNIT), factor) or 1)


def _read_calendar(table: Table, row: int, ordered: Ordered, report: Report) -> None:
    cell, shutdown = table.cell(row, h.WORKING_DAYS), table.cell(row, h.SHUTDOWN_DAYS)
    days, closed = table.numbers.whole(cell, _DAYS), table.numbers.whole(shutdown, _DAYS) or 0
    if (weeks := table.numbers.whole(table.cell(row, h.WEEKS), _WEEKS)) is not None:
        if closed > 7 * weeks:
            report.fault(shutdown, f"{weeks} weeks do not have {closed} days. Type at most {7 * weeks}.")
        elif days is None:
            days = 7 * weeks - closed
        elif days != 7 * weeks - closed:
            report.note(cell, f"The typed {days} working days were used, not the {7 * weeks - closed} of the weeks.")
    elif closed:
        report.note(shutdown, "Shutdown days count only together with Weeks.", "unused shutdowns")
    if ordered.working_days is None:
        ordered.working_days = days
    elif days not in (None, ordered.working_days):
        report.fault(cell, f"An earlier row gives {ordered.name} {ordered.working_days} working days. Make them agree.")
