"""What was understood of an export, in words, to be seen before it replaces anything."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence

from ...domain.words import counted, listed
from ...files.export import Export
from ...sheets.area import column_letters
from ...sheets.grid import Cell
from ..cells.text import quoted
from ..order_tables.layout import OrderTable, Shape
from ..problem.orders import QUANTITY, Ordered
from ..tables.row_kinds import TOTAL
from ..tables.table import Table

_MOST_PERIODS = 12
"""A dialog has room for a year of months."""
_MOST_ACROSS = 4
"""A few of a matrix's columns show what all of them are."""
_MOST_UNREAD = 12
"""These are listed at length, because one of them may be wanted."""


def file_in_words(export: Export) -> str:
    if export.assumed_encoding:
        return f"It is {export.description}. It names no encoding, and {export.assumed_encoding} was assumed."
    return f"It is {export.description}."


def table_in_words(table: Table, across: str = "") -> Iterator[str]:
    """`across` is what the columns of a matrix are."""

    def column(number: int) -> str:
        heading = table.heading(number).value
        return column_letters(number) if heading is None else f"{column_letters(number)} {quoted(heading)}"

    read = {number: field.title for field, number in table.column.items()}
    parts = [f"{title} in {column(number)}" for number, title in sorted(read.items())]
    if table.across:
        parts.append(f"{across} in {listed(map(column, table.across), most=_MOST_ACROSS)}")
    yield f"{table.grid.name} has its headings in row {table.header.row}: {'; '.join(parts)}."
    if unread := [number for number in table.unread_columns() if table.values(number)]:
        yield f"Columns not read: {listed(map(column, unread), most=_MOST_UNREAD)}."
    for unit, factor in table.units.used.items():
        yield f"Numbers in {quoted(unit)} were multiplied by {factor:,.12g}."
    yield f"Rows: {len(table.rows):,} used, {_skipped_rows(table)}."


def _skipped_rows(table: Table) -> str:
    if not table.skipped:
        return "none skipped"
    reasons = Counter(table.skipped.values())
    each = listed(f"{count:,} as {reason}" for reason, count in reasons.items())
    return f"{len(table.skipped):,} skipped ({each})"


def totals_in_words(tables: Sequence[OrderTable], periods: Mapping[str, Ordered]) -> Iterator[str]:
    for ordered in list(periods.values())[:_MOST_PERIODS]:
        own = _own_total(tables[0], ordered) if len(tables) == 1 else None
        yield f"{ordered.name}: {_beside(sum(ordered.totals.values()), own)}"
    if len(periods) > _MOST_PERIODS:
        yield f"And {counted(len(periods) - _MOST_PERIODS, 'more period')}."
    overall = [_grand_total(orders) for orders in tables]
    if len(periods) > 1 and None not in overall:
        units = sum(sum(ordered.totals.values()) for ordered in periods.values())
        yield f"All periods: {_beside(units, sum(filter(None, overall)))}"


def _beside(units: float, own: float | None) -> str:
    if own is None:
        return f"{units:,.12g} units."
    return f"{units:,.12g} units, and the file's own total is {own:,.12g}."


def _own_total(orders: OrderTable, ordered: Ordered) -> float | None:
    table = orders.table
    if orders.shape is Shape.PERIODS_ACROSS:
        row = _total_row(orders, table.rows)
        return _in_pieces(orders, [table.grid.cell(row, column) for column in ordered.places]) if row else None
    if row := _total_row(orders, ordered.places):
        return _in_pieces(orders, [table.grid.cell(row, column) for column in orders.quantity_columns])
    columns = [column for column, reason in table.skipped_columns.items() if reason == TOTAL]
    if orders.shape is Shape.PRODUCTS_ACROSS and columns and table.across:
        cells = [table.grid.cell(row, max(columns)) for row in ordered.places]
        return _in_pieces(orders, cells, like=table.across[0])
    return None


def _grand_total(orders: OrderTable) -> float | None:
    row = _total_row(orders, orders.table.rows)
    return _in_pieces(orders, [orders.table.grid.cell(row, c) for c in orders.quantity_columns]) if row else None


def _total_row(orders: OrderTable, rows: Sequence[int]) -> int | None:
    """The total that covers just these rows, and perhaps some that were left out."""
    used = set(orders.table.rows)
    wanted = used.intersection(rows)
    for total in reversed(orders.totals):
        if len(total.rows) >= len(wanted) > 0 and used.intersection(total.rows) == wanted:
            return total.row
    return None


def _in_pieces(orders: OrderTable, cells: Sequence[Cell], like: int = 0) -> float:
    """A total is in the unit of the orders above it, or of those in the column that it is `like`."""
    table = orders.table
    pieces = 0.0
    for cell in cells:
        factor = table.units.column_factor(like or cell.column, QUANTITY)
        pieces += table.numbers.face_value(cell.value) * factor
    return pieces
