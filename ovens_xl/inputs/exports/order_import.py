"""Bring an order export into the Orders sheet: it replaces the periods that it names, and leaves the others."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from ...domain.faults import Finding, InputError
from ...domain.words import counted, listed
from ...files.container import Format
from ...sheets.grid import Edits, Grid
from ..cells.periods import Periods
from ..editing import OrdersSheet
from ..problem.orders import Ordered, read_orders
from ..problem.plant import read_products
from ..problem.settings import read_settings
from ..report import Report
from ..tables import fields as h
from ..tables.order_layout import OrderTable, order_table
from .period_match import PeriodNamer
from .sheet_choice import Export, read_export


@dataclass(frozen=True)
class Import:
    """`replaced` names the periods whose typed orders the edits would change."""

    edits: Edits
    summary: str
    notes: Sequence[Finding]
    replaced: Sequence[str]


def import_orders(path: Path, grids: Mapping[str, Grid], period: object = None) -> Import:
    """`period` is where the orders go if the export names none."""
    report = Report()
    products = read_products(grids.get("Products", Grid("Products")), report).names
    per_period = read_settings(grids.get("Settings"), report).per_period
    report.raise_faults()
    sheet = OrdersSheet(grids.get("Orders", Grid("Orders")), products)
    report = Report()
    export = read_export(path, products, report)
    orders = order_table(export.grid, products, report, export=True)
    if orders is None:
        raise InputError(report.faults)
    _require_whole_rows(export, orders, report)
    namer = PeriodNamer(orders, Periods(sheet.ordered), per_period, period, report)
    imported = read_orders(orders, products, per_period, report, namer)
    report.raise_faults()

    rows = sum(len(ordered.rows) for ordered in imported.values())
    units = sum(ordered.total(product) for ordered in imported.values() for product in ordered.quantities)
    summary = f"Read {counted(rows, 'row')} with {units:,.12g} units for {listed(imported)} from {path.name}."
    report.remark(f"{summary} It is {export.description}.")
    replaced = [name for name, ordered in imported.items() if _report_changes(ordered, sheet.ordered.get(name), report)]
    if kept := [name for name in sheet.ordered if name not in imported]:
        report.remark(f"The typed orders of {listed(kept)} were kept.")
    return Import(sheet.with_periods(list(imported.values())), summary, report.notes, replaced)


def _require_whole_rows(export: Export, orders: OrderTable, report: Report) -> None:
    table = orders.table
    for row in table.rows:
        cells = table.grid.rows[row]
        if export.format is Format.TEXT and not table.grid.flipped:
            if table.grid.cell(row, max(cells)).value and max(cells) > max(table.grid.rows[table.header.row]):
                remedy = "Put quotation marks round a value that has the separator in it."
                report.fault(table.grid.cell(row, max(cells)), f"This row has more values than headings. {remedy}")
        elif export.format in (Format.XLS, Format.XLSB, Format.ODS):
            # The reader of these formats gives an error value as an empty cell.
            for column in [table.column[h.QUANTITY]] if orders.products is None else orders.products:
                if column not in cells:
                    message = (
                        "This quantity is empty or shows an error. Type 0 if it is none, or save the file as .xlsx."
                    )
                    report.fault(table.grid.cell(row, column), message)


def _report_changes(new: Ordered, typed: Ordered | None, report: Report) -> bool:
    for product, cells in new.quantities.items():
        if len(cells) > 1:
            summed = f"{len(cells)} rows of {product} in {new.name} were summed to {new.total(product):,.12g}."
            report.note(cells[0][0], summed, "sums")
    changed = [p for p in typed.quantities if typed.total(p) not in (0, new.total(p))] if typed else []
    if typed and changed:
        before = listed((f"{product} {typed.total(product):,.12g}" for product in changed), most=40)
        report.note(typed.cell, f"The export replaces the typed orders of {new.name}: {before}.")
    return bool(changed)
