"""The Eligibility sheet: a matrix either way round, or a list of (Oven, Product) pairs."""

from dataclasses import replace

from ovens_xl.sheets.grid import Cell, Grid
from ovens_xl.tables.cells.names import Names
from ovens_xl.tables.columns import account_for_others, require_single_columns
from ovens_xl.tables.field import Field
from ovens_xl.tables.header import find_header
from ovens_xl.tables.matrix import matrix, named_columns
from ovens_xl.tables.merges import merged_down
from ovens_xl.tables.report import Report
from ovens_xl.tables.sight import leave_out_unseen
from ovens_xl.tables.table import Table
from ovens_xl.tables.text import quoted
from ovens_xl.tables.yes_no import YesNo, may_be_yes

from ..records import Oven
from . import fields
from .lists import Listed

_ELIGIBLE = Field("Eligible", "Allowed, Qualified")


def with_eligibility(grid: Grid, ovens: Listed[Oven], products: Names, report: Report) -> Listed[Oven]:
    takes: dict[str, list[str]] = {name: [] for name in ovens.items}
    for oven, product in read_eligibility(grid, ovens.names, products, report):
        takes[oven].append(product)
    return replace(ovens, items={name: replace(oven, eligible=takes[name]) for name, oven in ovens.items.items()})


def read_eligibility(grid: Grid, ovens: Names, products: Names, report: Report) -> set[tuple[str, str]]:
    """The (oven, product) pairs that are marked."""
    grid = merged_down(grid)
    pairs = find_header(grid, [fields.OVEN, fields.PRODUCT, _ELIGIBLE])
    across = find_header(grid, [fields.OVEN], products)
    down = find_header(grid, [fields.PRODUCT], ovens)
    best = max((across, down), key=lambda header: (header.strength, len(header.columns)) if header else (0, 0))
    is_a_matrix = pairs and best and best.named and best.row <= pairs.row
    if pairs and {fields.OVEN, fields.PRODUCT} <= pairs.columns.keys() and not is_a_matrix:
        return _read_pairs(Table(pairs, pairs.columns[fields.OVEN][0], report, ovens), ovens, products, report)
    if best is None:
        report.no_table(grid, "Oven and the products' names, with one row for each oven")
        return set()
    if best is across:
        return _read_matrix(matrix(best, fields.OVEN, report, ovens), ovens, products, report)
    marked = _read_matrix(matrix(best, fields.PRODUCT, report, products), products, ovens, report)
    return {(oven, product) for product, oven in marked}


def _read_matrix(table: Table | None, down: Names, across: Names, report: Report) -> set[tuple[str, str]]:
    if table is None:
        return set()
    leave_out_unseen(table)
    unknown = [c for c in table.others if table.holds_quantities(c) or any(map(may_be_yes, table.values(c)))]
    columns = named_columns(table, across, unknown)
    table.skip_columns([c for c in table.others if table.heading(c).value and table.values(c)], "not needed")
    marks = YesNo(table, columns)
    marked = set()
    seen: dict[str, Cell] = {}
    for row in table.rows:
        cell = table.key_cell(row)
        name = down.match(cell, report, f"a name from the {down.sheet} sheet")
        if name and seen.setdefault(name, cell) is not cell:
            report.fault(cell, f"{quoted(name)} already has a row, at {seen[name].address}. Merge the two.")
        for column in columns.keys() & table.grid.rows[row].keys():
            if marks.is_yes(table.grid.cell(row, column)) and name:
                marked.add((name, columns[column]))
    return marked


def _read_pairs(table: Table, ovens: Names, products: Names, report: Report) -> set[tuple[str, str]]:
    leave_out_unseen(table)
    require_single_columns(table)
    account_for_others(table, [_ELIGIBLE], any_number_counts=True)
    marks = YesNo(table, [table.column[_ELIGIBLE]]) if _ELIGIBLE in table.column else None
    eligible: dict[tuple[str, str], bool] = {}
    first_rows: dict[tuple[str, str], int] = {}
    for row in table.rows:
        oven = ovens.match(table.cell(row, fields.OVEN), report, "an oven")
        product = products.match(table.cell(row, fields.PRODUCT), report, "a product")
        if not oven or not product:
            continue
        cell = table.cell(row, _ELIGIBLE)
        is_eligible = marks is None or marks.is_yes(cell)
        first = first_rows.setdefault((oven, product), row)
        if eligible.setdefault((oven, product), is_eligible) != is_eligible:
            report.fault(cell, f"Row {first} says the opposite of {product} in {oven}. Keep one of the two.")
    return {pair for pair, is_eligible in eligible.items() if is_eligible}
