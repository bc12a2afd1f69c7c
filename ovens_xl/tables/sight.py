"""Rows and cells that are in the file, and that a planner would not take to count: hidden, struck out, cancelled.

A filter may hide another plant's orders, or just what somebody was not looking at. Only the planner knows.
"""

import math

from ovens_xl.sheets.grid import Cell
from ovens_xl.words import counted

from .answers import IGNORE, READ
from .meaning.kinds import Repeats, sort_rows
from .table import Table
from .text import quoted, text_of
from .vocabulary import is_dead


def leave_out_unseen(table: Table, hiding_matters: bool = True, repeats: Repeats | None = None) -> None:
    """Ask what is to become of such rows and cells, and take those to ignore out of the table."""
    appearance = table.grid.appearance
    before = table.rows
    hidden = [row for row in table.rows if row in appearance.hidden_rows]
    if hidden and hiding_matters:
        doubt = f"This table has {counted(len(hidden), 'row')} hidden or filtered out."
        table.ask_about_rows(hidden, table.subject("Hidden rows"), doubt, "hidden")
    elif hidden:
        table.report.note(table.key_cell(hidden[0]), "Hidden rows of this sheet were read like the others.")
    hidden = [column for column in table.across if column in appearance.hidden_columns and table.values(column)]
    if hidden and _ignored(table, table.heading(hidden[0]), "Hidden columns", "This column is hidden."):
        table.skip_columns(hidden, "hidden")
    if appearance.struck:
        _struck_cells(table)
    _void_blocks(table)
    sort_rows(table, repeats, are_rules=hiding_matters and not table.is_export)
    table.unseen = [row for row in before if row in table.skipped]


def _ignored(table: Table, cell: Cell, what: str, message: str) -> bool:
    return table.report.ask(cell, table.subject(what), message, (READ, IGNORE), IGNORE) == IGNORE


def _struck_cells(table: Table) -> None:
    """In a matrix a struck heading stands for its column, and a struck number for itself alone."""
    struck = table.grid.appearance.struck
    columns = [c for c in table.across if (table.header.row, c) in struck and table.values(c)]
    read = {table.key, *table.column.values(), *table.across}
    cells = [cell for row in table.rows for cell in table.grid.filled(row) if cell.column in read]
    cells = [cell for cell in cells if (cell.row, cell.column) in struck]
    found = [*map(table.heading, columns), *cells]
    if not found or not _ignored(table, found[0], "Struck-out cells", "This cell is struck through."):
        return
    table.skip_columns(columns, "struck out")
    for_whole_row = {table.key, *(c for field, c in table.column.items() if field.main or not field.numeric)}
    table.skip(sorted({cell.row for cell in cells if cell.column in for_whole_row}), "struck out")
    table.skip_cells([cell for cell in cells if cell.row not in table.skipped], "struck out")


def _void_blocks(table: Table) -> None:
    """Rows under a line of their own such as "Cancelled orders", as far as the next such line."""
    lines = [line for line in table.asides if line.row > table.header.row]
    for line, end in zip(lines, [*(line.row for line in lines[1:]), math.inf], strict=False):
        if is_dead(text_of(line.value)):
            doubt = f"{quoted(line.value)} may mean that the rows under it are not to be planned."
            rows = [row for row in table.rows if line.row < row < end]
            table.ask_about_rows(rows, text_of(line.value), doubt, f"under {quoted(line.value)}")
