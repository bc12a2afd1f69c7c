"""The table on the Changeovers or the Closures sheet."""

from collections.abc import Sequence

from ...sheets.grid import Grid
from ..other_sheets import is_wanted
from ..report import Report
from ..tables.columns import table_of
from ..tables.field import Field
from ..tables.table import Table


def rule_table(grid: Grid | None, report: Report, required: Sequence[Field], optional: Sequence[Field]) -> Table | None:
    """None if there is no rule to read."""
    if grid is None or not grid.rows:
        return None
    table = table_of(grid, report, required, optional)
    if table is None or not table.rows or not is_wanted(grid, report):
        return None
    return table
