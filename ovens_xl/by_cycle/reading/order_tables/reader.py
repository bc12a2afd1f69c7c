"""From a grid to a table of orders: the steps, in their order."""

from collections.abc import Mapping
from functools import partial

from ovens_xl.plant.reading.fields import PRODUCT, QUANTITY
from ovens_xl.sheets.grid import Cell, Grid
from ovens_xl.tables.answers import IGNORE
from ovens_xl.tables.cells.names import Names
from ovens_xl.tables.cells.numbers import is_quantity
from ovens_xl.tables.columns import account_for_others, require_single_columns
from ovens_xl.tables.field import LESS, PLUS, UNIT
from ovens_xl.tables.header import Header
from ovens_xl.tables.matrix import matrix, named_columns
from ovens_xl.tables.meaning.columns import ask_about_rivals, guessed, show_columns, with_quantity
from ovens_xl.tables.meaning.footnotes import ask_about_footnotes
from ovens_xl.tables.merges import merged_down
from ovens_xl.tables.report import Report
from ovens_xl.tables.sight import leave_out_unseen
from ovens_xl.tables.table import Table
from ovens_xl.tables.text import in_brackets, quoted
from ovens_xl.tables.vocabulary import PLAINLY_DUE, is_bookkeeping, is_other_measure, is_past

from ..headings import CALENDAR, PERIOD, WORKING_DAYS, YEAR
from .doubts import settle_doubts
from .groups import compact_levels, filled_down
from .layout import OrderTable, Shape
from .period_column import account_for_dates, holds_dates
from .period_headings import periods_across
from .period_values import read_periods_down
from .repeats import repeating_values, skip_repeated_figures, skip_repeated_lines
from .shape import find_orders
from .sums import skip_total_columns
from .totals import TotalFinder

_MEANINGS = [*(field.title for field in (PERIOD, PRODUCT, QUANTITY, LESS, PLUS, UNIT, YEAR, WORKING_DAYS)), IGNORE]


def order_table(
    grid: Grid, products: Names, report: Report, per_period: bool, sheet: str | None = None
) -> OrderTable | None:
    """None after a fault that leaves no table to read. An export gives the name of its `sheet`."""
    is_export = sheet is not None
    found = find_orders(merged_down(grid), products, report.answers, is_export)
    if found is None:
        report.no_table(grid, "Period, Product and Quantity, or Period and one for each product")
        return None
    lay_out = {Shape.LIST: _list, Shape.PRODUCTS_ACROSS: _products_across, Shape.PERIODS_ACROSS: periods_across}
    orders = lay_out[found.shape](found.header, products, report, is_export)
    if orders is None:
        return None
    table = orders.table
    _read_rows(orders)
    faults = len(report.faults)
    _account_for_columns(orders, per_period)
    if not (orders.periods or is_export or orders.shape is not Shape.LIST or PERIOD in table.column):
        if len(report.faults) == faults:
            table.header.requiring([PERIOD], report)
        return None
    if in_brackets(sheet or ""):  # It may state a unit.
        table.asides.append(grid.cell(1, 1)._replace(value=sheet))
    settle_doubts(orders, per_period)
    if is_export:
        ask_about_footnotes(table)
        across = orders.periods if orders.shape is Shape.PERIODS_ACROSS else orders.products
        show_columns(table, _MEANINGS, orders.shape.value, [across[column].value for column in table.across])
    return orders


def _list(header: Header, products: Names, report: Report, is_export: bool) -> OrderTable | None:
    if is_export or QUANTITY not in header.columns:
        header = with_quantity(header, QUANTITY, _MEANINGS, report)
    if PERIOD not in header.columns and (dated := _dated_columns(header, products)):
        column = max(dated, key=lambda column: (not is_bookkeeping(header.subject(column)), column))
        is_plain = is_export and PLAINLY_DUE.are_in(header.subject(column)) and not is_past(header.subject(column))
        doubt = "" if is_plain else f"The column {quoted(header.subject(column))} has dates, and may be the period."
        header = guessed(header, PERIOD, column, doubt, _MEANINGS, report)
    if PRODUCT not in header.columns and (texts := _text_columns(header)):
        doubt = f"No heading says Product, and none of ours was found. It may be {quoted(header.subject(texts[0]))}."
        header = guessed(header, PRODUCT, texts[0], doubt, _MEANINGS, report)
    if not header.requiring([PRODUCT, QUANTITY], report):
        return None
    return OrderTable(Table(header, header.columns[PRODUCT][0], report, products, is_export), Shape.LIST)


def _dated_columns(header: Header, products: Names) -> list[int]:
    return [c for c in header.free_columns if holds_dates(header.sample(c, products) or header.sample(c))]


def _text_columns(header: Header) -> list[int]:
    return [column for column in header.free_columns if not all(map(is_quantity, header.sample(column)))]


def _products_across(header: Header, products: Names, report: Report, is_export: bool) -> OrderTable | None:
    table = matrix(header, PERIOD, report, is_export=is_export)
    if table is None:
        return None
    table.roles[table.key] = PERIOD.title
    skip_total_columns(table, table.others, header.named)
    if is_export:
        table.skip_columns([c for c in table.others if is_other_measure(table.heading(c).value)], "not an order")
    ordered = [c for c in table.others if table.holds_quantities(c) and not holds_dates(table.values(c))]
    names = named_columns(table, products, ordered, [WORKING_DAYS.title])
    return OrderTable(table, Shape.PRODUCTS_ACROSS, {c: table.heading(c)._replace(value=n) for c, n in names.items()})


def _read_rows(orders: OrderTable) -> None:
    """Leave only the rows that count, and give each its product and period, as far as they are not across."""
    table = orders.table
    levels = compact_levels(table) if orders.shape is not Shape.LIST or PERIOD not in table.column else {}
    orders.totals = TotalFinder(table).skip_totals()
    down: list[Mapping[int, Cell]] = []
    if orders.shape is not Shape.PRODUCTS_ACROSS:
        orders.products = filled_down(table, PRODUCT, levels)
        down.append(orders.products)
    if orders.shape is Shape.PRODUCTS_ACROSS or (orders.shape is Shape.LIST and PERIOD in {*table.column, *levels}):
        read_periods_down(orders, levels)
        down.append(orders.periods)
    if not table.is_export:
        leave_out_unseen(table)
        return
    skip_repeated_lines(table)
    ordered = {row: tuple(cells[row].value for cells in down) for row in table.rows}
    leave_out_unseen(table, repeats=partial(repeating_values, table, ordered))
    if not table.unseen:
        skip_repeated_figures(table, ordered)


def _account_for_columns(orders: OrderTable, per_period: bool) -> None:
    table = orders.table
    is_list = orders.shape is Shape.LIST
    if is_list and table.is_export:
        ask_about_rivals(table, QUANTITY, _MEANINGS)
    require_single_columns(table, but=[PERIOD], teachable=True)
    account_for_dates(orders, per_period)
    if is_list:
        account_for_others(table, [PRODUCT, QUANTITY, PERIOD, UNIT, *CALENDAR], _MEANINGS, any_number_counts=True)
    else:
        account_for_others(table, [], [UNIT.title])
