"""Rows that leave their product or period to a row above: pivot tables, and reports printed in blocks."""

from collections import defaultdict
from collections.abc import Mapping

from ovens_xl.plant.reading.fields import PRODUCT
from ovens_xl.sheets.grid import Cell
from ovens_xl.tables.answers import IGNORE
from ovens_xl.tables.cells.dates import is_dated, year_of
from ovens_xl.tables.field import Field
from ovens_xl.tables.marks import PIVOT_VALUE
from ovens_xl.tables.row_kinds import TOTAL
from ovens_xl.tables.table import Table
from ovens_xl.tables.text import plain

from ..headings import PERIOD, ROW_LABELS, YEAR
from .sums import adds_up

GROUP_HEADING = "the heading of a group"
_AS_ABOVE = "As above"
Levels = Mapping[Field, Mapping[int, Cell]]
"""Each row's product, period and year, as far as the one column of a compact pivot table names them."""


def is_pivot(table: Table) -> bool:
    cells = [*table.grid.filled(table.header.row), *table.asides]
    return any(ROW_LABELS.names(c.value) or PIVOT_VALUE.match(plain(c.value)) for c in cells)


def compact_levels(table: Table) -> Levels:
    """Labels of several kinds in one column are levels, if each group's heading is the sum of its rows."""
    kinds = {row: _kind(table, row) for row in table.rows if table.key_cell(row).value is not None}
    # A strange label is a customer or the like only in a pivot table. Otherwise it is an unknown product.
    own = PRODUCT if table.names else PERIOD
    levels = _levels(table, kinds) if is_pivot(table) else {}
    return levels or _levels(table, {row: own if kind is ROW_LABELS else kind for row, kind in kinds.items()})


def _kind(table: Table, row: int) -> Field:
    if table.knows(row):
        return PRODUCT
    name = table.key_cell(row).value
    if year_of(name):
        return YEAR
    return PERIOD if is_dated(name) and not isinstance(name, int | float) else ROW_LABELS


def _levels(table: Table, kinds: Mapping[int, Field]) -> Levels:
    order = list(dict.fromkeys(kinds.values()))
    levels: dict[Field, dict[int, Cell]] = defaultdict(dict)
    members: dict[int, list[int]] = {row: [] for row, kind in kinds.items() if kind is not order[-1]}
    path: list[int] = []
    for row, kind in kinds.items():
        if not members or order.index(kind) > len(path):
            return {}
        path[order.index(kind) :] = [row]
        if row not in members:
            for source in path:
                levels[kinds[source]][row] = table.key_cell(source)
            for heading in path[:-1]:
                members[heading].append(row)
    if not all(adds_up(table, heading, rows) for heading, rows in members.items()):
        return {}
    table.skip(list(members), GROUP_HEADING)
    return dict(levels)


def filled_down(table: Table, field: Field, levels: Levels) -> dict[int, Cell]:
    """Each row's product, period or year. A name that is written just once holds for all its group's rows."""
    column = table.column.get(field, table.key)
    if field in levels:
        return {row: levels[field].get(row, table.key_cell(row)._replace(value=None)) for row in table.rows}
    cells = {row: table.grid.cell(row, column) for row in table.rows}
    if all(cell.value is not None for cell in cells.values()):
        return cells
    filled, is_written_once = _cells_above(table, column)
    reasons = list(table.skipped.values())
    has_sums = GROUP_HEADING in reasons or reasons.count(TOTAL) > 1
    # One product left empty is more likely a slip than a layout.
    is_a_layout = field is not PRODUCT or has_sums or is_pivot(table) or len({cell.row for cell in filled.values()}) > 1
    if not (is_written_once and is_a_layout) and not _is_answered_as_above(table, field, filled, is_written_once):
        return cells
    if GROUP_HEADING not in reasons:
        for row in filled:
            table.report.note(cells[row], "This empty cell was read as the one above it.", "empty cells")
    return cells | filled


def _is_answered_as_above(table: Table, field: Field, filled: Mapping[int, Cell], is_likely: bool) -> bool:
    """On the Orders sheet the name is simply to be typed."""
    if not filled or not table.is_export:
        return False
    first = table.grid.cell(min(filled), table.column.get(field, table.key))
    lack = f"no {field.title.lower()}"
    guess = _AS_ABOVE if is_likely else IGNORE
    choice = table.report.ask(first, f"Rows with {lack}", f"This row has {lack}.", [IGNORE, _AS_ABOVE], guess)
    return choice == _AS_ABOVE


def _cells_above(table: Table, column: int) -> tuple[dict[int, Cell], bool]:
    """For each empty cell the filled one above it, and whether the column is like one that names each group once."""
    beside = {other for other in table.unread_columns() if other < min(table.main_columns, default=0)}
    labels = beside | {table.key, *(table.column[each] for each in (PERIOD, YEAR) if each in table.column)}
    headings = {row for row, reason in table.skipped.items() if reason == GROUP_HEADING}
    named = {row: labels.intersection(table.grid.rows[row]) for row in sorted([*table.rows, *headings])}
    outer = {other for other in labels if other < column and not all(other in each for each in named.values())}
    filled = {}
    above = None
    seen: set[object] = set()
    is_written_once = True
    for row, own in named.items():
        cell = table.grid.cell(row, column)
        if own & outer:  # A new group of the outer columns may have the same names again.
            seen = set()
        if cell.value is not None:
            is_written_once &= cell.value not in seen
            seen.add(cell.value)
            above = cell
        elif above and row not in headings:
            starts_a_group = table.names and column == table.key and min(own, default=column) < column
            may_be_a_heading = own & outer and max(own) < column
            is_written_once &= bool(own) and not (starts_a_group or may_be_a_heading)
            filled[row] = above
    return filled, is_written_once
