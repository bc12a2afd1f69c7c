"""Bring an order export into the Orders sheet: it replaces the periods that it names, and leaves the others."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path

from ...domain.faults import Finding, InputError
from ...domain.words import counted, listed
from ...files.export import Export, open_export
from ...sheets.grid import Cell, Edits, Grid
from ..answers import Answers
from ..cells.names import Names
from ..cells.periods import Periods
from ..edits.orders_sheet import OrdersSheet
from ..order_tables.layout import OrderTable, Shape
from ..order_tables.reader import OrderReader
from ..order_tables.shape import LIST_FIELDS, strength
from ..problem.orders import Ordered, read_orders
from ..problem.plant import read_products
from ..problem.settings import read_settings
from ..report import Report
from ..tables import fields
from .period_match import PeriodNamer
from .preview import table_in_words, totals_in_words
from .row_widths import require_whole_rows
from .sheet_choice import TextJudge, sheets_to_read
from .title_periods import periods_from_titles


@dataclass(frozen=True)
class Import:
    """`summary` says what was understood, `headline` first. `replaced` names what the edits would overwrite."""

    edits: Edits
    summary: str
    notes: Sequence[Finding]
    replaced: Sequence[str]

    @property
    def headline(self) -> str:
        return self.summary.splitlines()[0]


def import_orders(path: Path, grids: Mapping[str, Grid], period: object = None) -> Import:
    """`period` is where the orders go if the export names none."""
    answers = Answers(grids.get("Import"))
    report = Report(answers)
    products = read_products(grids.get("Products", Grid("Products")), report).names
    per_period = read_settings(grids.get("Settings"), report).per_period
    report.raise_faults()
    sheet = OrdersSheet(grids.get("Orders", Grid("Orders")), products, answers, per_period)

    report = Report(answers)
    judge = TextJudge(products, LIST_FIELDS, report, lambda grid: strength(grid, products, answers))
    export = open_export(path, judge)
    with naming_the_encoding(export):
        reader = OrderReader(products, report, per_period, is_export=True)
        tables = {}
        for name in sheets_to_read(export, "Orders", judge, products, report):
            if orders := reader.read(export.grid(name), sheet=name):
                require_whole_rows(orders.table, export.widths)
                tables[name] = orders
        report.raise_faults()
        imported = _read_together(tables, products, Periods(sheet.ordered), per_period, period, report)
        report.raise_faults()

    summary = list(_in_words(path, export, list(tables.values()), imported))
    replaced = [name for name, ordered in imported.items() if _report_changes(ordered, sheet.ordered.get(name), report)]
    if kept := [name for name in sheet.ordered if name not in imported]:
        report.remark(f"The typed orders of {listed(kept)} were kept.")
    notes = [*map(Finding, summary), *report.notes]
    return Import(sheet.with_periods(list(imported.values())), "\n".join(summary), notes, replaced)


@contextmanager
def naming_the_encoding(export: Export) -> Iterator[None]:
    """Letters in the wrong code page look like unknown headings and names."""
    try:
        yield
    except InputError as error:
        if not export.assumed_encoding:
            raise
        first, *others = error.faults
        hint = f"The file names no encoding, and {export.assumed_encoding} was assumed. That may be the cause:"
        raise InputError([replace(first, message=f"{first.message} {hint} save it as UTF-8."), *others]) from None


def _read_together(
    tables: Mapping[str, OrderTable], products: Names, known: Periods, per_period: bool, choice: object, report: Report
) -> dict[str, Ordered]:
    """Several sheets are read as one list."""
    periods: dict[str, Mapping[int, Cell]] = {}
    for sheet, orders in tables.items():
        if orders.periods.cells or orders.shape is not Shape.LIST:
            periods[sheet] = {place: orders.periods.cells[place] for place in orders.period_places}
        else:
            periods[sheet] = periods_from_titles(orders.table, sheet, known, choice)
    report.raise_faults()
    are_weeks = any(orders.periods.are_weeks for orders in tables.values())
    every = (cell for cells in periods.values() for cell in cells.values())
    namer = PeriodNamer(every, known, are_weeks, per_period, report)

    imported: dict[str, Ordered] = {}
    for sheet, orders in tables.items():
        choices = (fields.QUANTITY.title,) if orders.shape is Shape.PERIODS_ACROSS else ()
        names = {at: (cell, name) for at, cell in periods[sheet].items() if (name := namer.name(cell, choices))}
        for name, ordered in read_orders(orders, products, names).items():
            if imported.setdefault(name, ordered) is not ordered:
                for product, cells in ordered.quantities.items():
                    imported[name].quantities.setdefault(product, []).extend(cells)
    if not report.faults and not any(ordered.quantities for ordered in imported.values()):
        table = next(iter(tables.values())).table
        report.fault(table.heading(table.key), "No quantity is left to import. Check the file and the Import sheet.")
    return imported


def _in_words(
    path: Path, export: Export, tables: Sequence[OrderTable], periods: Mapping[str, Ordered]
) -> Iterator[str]:
    rows = sum(len(orders.table.rows) for orders in tables)
    units = sum(sum(ordered.totals.values()) for ordered in periods.values())
    yield f"Read {counted(rows, 'row')} with {units:,.12g} units for {listed(periods)} from {path.name}."
    assumed = f" It names no encoding, and {export.assumed_encoding} was assumed." if export.assumed_encoding else ""
    yield f"It is {export.description}.{assumed}"
    for orders in tables:
        yield from table_in_words(orders.table, "products" if orders.shape is Shape.PRODUCTS_ACROSS else "periods")
    yield from totals_in_words(tables, periods)


def _report_changes(new: Ordered, typed: Ordered | None, report: Report) -> bool:
    for product, cells in new.quantities.items():
        if len(cells) > 1:
            summed = f"{len(cells)} rows of {product} in {new.name} were summed to {new.total(product):,.12g}."
            report.note(cells[0][0], summed, "sums")
    if typed is None:
        return False
    changed = {product: total for product, total in typed.totals.items() if total != new.total(product)}
    if changed:
        before = listed((f"{product} {total:,.12g}" for product, total in changed.items()), most=40)
        report.note(typed.cell, f"The export replaces the typed orders of {new.name}: {before}.")
    return bool(changed)
