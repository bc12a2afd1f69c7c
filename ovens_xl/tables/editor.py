"""Collect edits to one table."""

from collections.abc import Sequence
from itertools import count

from ovens_xl.sheets.grid import Edits, Grid

from .field import Field
from .report import Report
from .row_kinds import TOTAL
from .table import Table


class Editor:
    """Spare rows and columns are those that are empty and in sight."""

    def __init__(self, table: Table) -> None:
        self.table = table
        self.edits = Edits()
        self._columns = dict(table.column)
        grid = table.grid
        last_column = max(c for r, row in grid.rows.items() if r >= table.header.row for c in row)
        self._spare_columns = (c for c in count(last_column + 1) if c not in grid.appearance.hidden_columns)
        below = count(max(table.rows, default=table.header.row) + 1)
        self.spare_rows = (row for row in below if row not in grid.rows and row not in grid.appearance.hidden_rows)

    def note_passed_total(self, report: Report) -> None:
        """Rows are never inserted, so a total that stands in the way is passed."""
        totals = [row for row, reason in self.table.skipped.items() if reason == TOTAL]
        below = [row for row, _ in self.edits if totals and row > max(totals) and row not in self.table.grid.rows]
        if below:
            message = "New rows were added from here on, under the total, which does not include them. Move them up."
            report.note(self.table.grid.cell(min(below), 1), message)

    def set(self, row: int, column: int, value: object) -> None:
        self.edits[row, column] = value

    def fill(self, row: int, field: Field, value: object) -> None:
        if field in self._columns or value is not None:
            self.set(row, self.require_column(field), value)

    def require_column(self, field: Field) -> int:
        if field not in self._columns:
            self._columns[field] = self.add_column(field.title)
        return self._columns[field]

    def add_column(self, heading: str) -> int:
        column = next(self._spare_columns)
        self.set(self.table.header.row, column, heading)
        return column


def started(grid: Grid, fields: Sequence[Field]) -> tuple[Grid, Edits]:
    """An empty sheet gets its headings first."""
    if grid.rows:
        return grid, {}
    edits: Edits = {(1, column): field.title for column, field in enumerate(fields, 1)}
    return grid.edited(edits), edits
