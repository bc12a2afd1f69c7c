"""Bring an order export into the Orders sheet: it replaces the periods that it names, and leaves the others."""

from collections.abc import Iterable, Iterator, Mapping
from functools import partial
from pathlib import Path

from ovens_xl.plant.reading.importing import Import, Importing
from ovens_xl.sheets.grid import Cell, Grid
from ovens_xl.tables.answers import IMPORT
from ovens_xl.tables.cells.dates import meanings
from ovens_xl.tables.cells.names import Names
from ovens_xl.tables.cells.periods import Periods
from ovens_xl.tables.report import Report
from ovens_xl.tables.row_widths import require_whole_rows
from ovens_xl.words import counted, listed

from ..order_tables.layout import OrderTable, Shape
from ..order_tables.reader import order_table
from ..order_tables.shape import LIST_FIELDS, strength
from ..orders import Ordered, read_orders
from ..orders_sheet import OrdersSheet
from .calendar import TOTALS, answered_basis, basis_of, in_sheets_terms, with_new_periods
from .period_match import PeriodNamer
from .title_periods import periods_from_titles

_MOST_PERIODS_SHOWN = 8  # A cell and a dialog have room for so many.
_MOST_CHANGES_LISTED = 40  # The note is the only record of what was typed, so it is let run long.


def import_orders(path: Path, grids: Mapping[str, Grid], period: object = None) -> Import:
    """`period` is where the orders go if the export names none."""
    sheet = OrdersSheet(grids)
    products = sheet.products
    importing = Importing(path, "Orders", grids.get(IMPORT), products, LIST_FIELDS, partial(strength, products))
    report = importing.report
    with importing.reading():
        answered = answered_basis(report.answers)
        per_period = answered == TOTALS if answered else sheet.per_period
        tables = {}
        for name in importing.sheets():
            if orders := order_table(importing.export.grid(name), products, report, per_period, sheet=name):
                require_whole_rows(orders.table, importing.export.widths)
                tables[name] = orders
                importing.tables.append(orders.table)
        if not tables:
            report.raise_faults()
        basis = basis_of(list(tables.values()), sheet, report)
        found = _read_together(tables, products, sheet.periods, basis == TOTALS, period, report)
        imported = with_new_periods(found, sheet, basis, report)
        importing.outcome = [*_in_words(path, imported, basis), *_own_totals(tables.values())]
        if not (report.faults or report.doubts or any(ordered.quantities for ordered in imported.values())):
            importing.fault_for_lack_of("quantity")
        for ordered in imported.values():
            _note_sums(ordered, report)
        in_sheets_terms(imported.values(), sheet, basis, report)

    typed = sheet.ordered
    replaced = [name for name in imported if name in typed and _note_changes(imported[name], typed[name], report)]
    if kept := [name for name in typed if name not in imported]:
        report.remark(f"The typed orders of {listed(kept)} were kept.")
    return importing.result(sheet.with_periods(list(imported.values()), report), replaced)


def _read_together(
    tables: Mapping[str, OrderTable], products: Names, known: Periods, per_period: bool, choice: object, report: Report
) -> dict[str, Ordered]:
    """Several sheets are read as one list."""
    periods: dict[str, Mapping[int, Cell]] = {}
    for sheet, orders in tables.items():
        if orders.periods or orders.shape is not Shape.LIST:
            periods[sheet] = {place: orders.periods[place] for place in orders.period_places}
        else:
            periods[sheet] = periods_from_titles(orders.table, sheet, known, choice)
    are_weeks = any(orders.says_weeks for orders in tables.values())
    every = (cell for cells in periods.values() for cell in cells.values())
    namer = PeriodNamer(every, known, are_weeks, per_period, report)

    imported: dict[str, Ordered] = {}
    for sheet, orders in tables.items():
        names = {at: (cell, name) for at, cell in periods[sheet].items() if (name := namer.name(cell))}
        for name, ordered in read_orders(orders, products, names).items():
            if imported.setdefault(name, ordered) is not ordered:
                imported[name].take(ordered)
                imported[name].set_days(ordered.working_days, ordered.days_cell, report)
    return imported


def _in_words(path: Path, found: Mapping[str, Ordered], basis: str) -> Iterator[str]:
    periods = dict(sorted(found.items(), key=lambda each: [when.first_day for when in meanings(each[0])]))
    rows = counted(len(set().union(*(ordered.rows for ordered in periods.values()))), "row")
    units = sum(sum(ordered.totals.values()) for ordered in periods.values())
    yield f"Read {rows} with {units:,.12g} units for {listed(periods) or 'no period'} from {path.name}."
    for ordered in list(periods.values())[:_MOST_PERIODS_SHOWN]:
        each = listed(f"{total:,.12g} {product}" for product, total in sorted(ordered.totals.items()))
        yield f"{ordered.name}, {basis.lower()}: {each or 'nothing'}."
    if len(periods) > _MOST_PERIODS_SHOWN:
        yield f"And {counted(len(periods) - _MOST_PERIODS_SHOWN, 'more period')}."


def _own_totals(tables: Iterable[OrderTable]) -> Iterator[str]:
    for orders in tables:
        for row in [row for row, rows in sorted(orders.totals.items()) if set(rows) >= set(orders.table.rows)][-1:]:
            yield f"The file's own total is {orders.table.total_of([row]):,.12g}."


def _note_sums(new: Ordered, report: Report) -> None:
    for product, cells in new.quantities.items():
        if len(cells) > 1:
            summed = f"{len(cells)} rows of {product} in {new.name} were summed to {new.total(product):,.12g}."
            report.note(cells[0][0], summed, "sums")


def _note_changes(new: Ordered, typed: Ordered, report: Report) -> bool:
    """Whether any typed order is overwritten by another quantity."""
    changed = {product: total for product, total in typed.totals.items() if total != new.total(product)}
    if changed:
        before = listed((f"{product} {total:,.12g}" for product, total in changed.items()), most=_MOST_CHANGES_LISTED)
        report.note(typed.cell, f"The export replaces the typed orders of {new.name}: {before}.")
    return bool(changed)
