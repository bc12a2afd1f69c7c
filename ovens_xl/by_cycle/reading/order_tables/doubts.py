"""What else about a table of orders could change its quantities, and is asked or refused."""

import re

from ovens_xl.plant.reading.fields import QUANTITY
from ovens_xl.tables.answers import IGNORE
from ovens_xl.tables.cells.dates import is_dated, meanings
from ovens_xl.tables.cells.numbers import is_quantity
from ovens_xl.tables.columns import ask_about_merged_amounts
from ovens_xl.tables.marks import NOT_A_SUM, PIVOT_VALUE
from ovens_xl.tables.text import plain, quoted, text_of

from .layout import OrderTable

_YEARS = range(1990, 2100)  # "SUB-7000" is a code, though it reads as a Turkish February.
_RUNNING_SUMS = re.compile("cumulati|kumul|kümülatif|累[計计積积]|누적")
_CAPTION_ROWS = 3  # A pivot table says what it shows at most so far above its lowest headings.


def settle_doubts(orders: OrderTable, per_period: bool) -> None:
    _require_sums(orders)
    _require_one_table(orders)
    if not orders.table.is_export:
        _require_basis(orders, per_period)
    ask_about_merged_amounts(orders.table, may_be_once=True)
    _doubtful_titles(orders)


def _require_sums(orders: OrderTable) -> None:
    """A pivot table counts its rows if one quantity is text, and may show money as well as pieces."""
    table = orders.table
    rows = range(table.header.row - _CAPTION_ROWS, table.header.row + 1)
    for cell in [cell for row in rows for cell in table.grid.filled(row)]:
        if NOT_A_SUM.match(plain(cell.value)) and (table.across or cell.column in table.main_columns):
            table.report.fault(cell, f"{quoted(cell.value)} is not an order. Have the pivot table show the sum.")
        elif table.across and cell.column <= table.key and PIVOT_VALUE.match(plain(cell.value)):
            for column in table.across:
                table.remarks[column] = [*table.remarks[column], *QUANTITY.remarks(cell.value)]
            if not QUANTITY.names(cell.value):
                message = f"{quoted(cell.value)} may not be quantities."
                table.report.ask(cell, text_of(cell.value), message, [QUANTITY.title])


def _require_one_table(orders: OrderTable) -> None:
    """Ignoring either of these as an unknown code would put the rows under it in the wrong period."""
    table = orders.table
    lines = [line for line in table.asides if table.header.row < line.row < max(table.rows, default=0)]
    strange = [table.key_cell(row) for row in table.rows if not table.knows(row)]
    dated = [line for line in lines if any(is_dated(table.grid.cell(line.row, c).value) for c in table.across)]
    for cell in [*dated, *(cell for cell in strange if cell.value and cell.value == table.heading(table.key).value)]:
        table.report.fault(cell, "A second table starts here. Put it on a sheet of its own, or join the two.")
    for cell in strange:
        is_a_code = table.names and orders.products[cell.row] == cell
        is_text = isinstance(cell.value, str) and not cell.value.isdigit()
        if is_a_code and is_text and any(when.year in _YEARS for when in meanings(cell.value)):
            remedy = "Give the periods a column of their own."
            table.report.fault(cell, f"{quoted(cell.value)} is a period, and not the sum of the rows below. {remedy}")


def _require_basis(orders: OrderTable, per_period: bool) -> None:
    table = orders.table
    setting = "per period" if per_period else "per day"
    for cell, _ in orders.rates_against(per_period):
        if cell in table.asides:
            message = f'This may say what time the quantities are for, and "Quantities are" is set to "{setting}".'
            table.report.ask(cell, text_of(cell.value), message, [IGNORE])
        else:
            remedy = 'Change "Quantities are" on the Settings sheet, or the column.'
            table.report.fault(cell, f"The heading is {quoted(cell.value)}, but quantities are {setting}. {remedy}")


def _doubtful_titles(orders: OrderTable) -> None:
    table = orders.table
    for title in table.asides:
        if _RUNNING_SUMS.search(plain(title.value)):
            message = "This may say that each quantity includes the earlier ones. Give each period's own."
            table.report.ask(title, text_of(title.value), message, [IGNORE])
        has_quantity = any(is_quantity(table.grid.cell(title.row, column).value) for column in table.main_columns)
        if title.row < table.header.row and has_quantity and table.knows(title.row):
            message = "This looks like an order, and stands above the headings. Move it under them."
            table.report.ask(title, "Rows above the headings", message, [IGNORE])
