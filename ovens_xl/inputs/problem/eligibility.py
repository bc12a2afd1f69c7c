"""The Eligibility sheet: a matrix either way round, or a list of (Oven, Product) pairs."""

from dataclasses import replace

from ...domain.faults import Finding
from ...domain.plant import Oven
from ...sheets.grid import Cell, Grid
from ..cells.names import Names
from ..cells.numbers import is_dash, is_quantity
from ..cells.text import folded, quoted, text_of
from ..report import Report, UnreadableError
from ..tables import fields
from ..tables.columns import account_for_others, require_single_columns
from ..tables.field import Field
from ..tables.header import Header, find_header
from ..tables.matrix import matrix, named_columns
from ..tables.merges import merged_down
from ..tables.sight import leave_out_unseen
from ..tables.table import Table
from .plant import Listed

_TICKS = frozenset("✓✔☑✅√ü")  # In the Wingdings font ü is a tick.
_YES = _TICKS | {*"x×1y+●•■☒", "yes", "true", "ok", "eligible", "ja", "j", "wahr", "evet", "oui", "si", "sí", "1.0"}
_NO = frozenset({*"0n☐", "no", "false", "na", "n/a", "not eligible", "nein", "falsch", "hayir", "non", "0.0"})
_CROSSES = frozenset("✗✘❌✕")
_ELIGIBLE = Field("Eligible", "Allowed, Qualified")


def is_marked(cell: Cell, crosses_mean_no: bool = False) -> bool:
    mark = _mark(cell.value)
    if mark in _NO or is_dash(cell.value) or (crosses_mean_no and mark in _CROSSES):
        return False
    if mark not in _YES:
        raise UnreadableError(f"{quoted(cell.value)} could mean yes or no. Type x for yes, or leave the cell empty.")
    return True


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
    if pairs and _heads_a_list(pairs, best):
        return _read_pairs(Table(pairs, pairs.columns[fields.OVEN][0], report, ovens), ovens, products, report)
    if best is None:
        remedy = "Type Oven and the products' names as headings, with one row for each oven."
        report.faults.append(Finding(f"No table was found. {remedy}", grid.name, "A1"))
        return set()
    if best is across:
        return _read_matrix(matrix(best, fields.OVEN, report, ovens), ovens, products, report)
    marked = _read_matrix(matrix(best, fields.PRODUCT, report, products), products, ovens, report)
    return {(oven, product) for product, oven in marked}


def _heads_a_list(pairs: Header, of_matrix: Header | None) -> bool:
    if of_matrix and of_matrix.named and of_matrix.row <= pairs.row:
        return False
    return fields.OVEN in pairs.columns and fields.PRODUCT in pairs.columns


def _read_matrix(table: Table | None, down: Names, across: Names, report: Report) -> set[tuple[str, str]]:
    if table is None:
        return set()
    leave_out_unseen(table)
    columns = named_columns(table, across, lambda value: _mark(value) in _YES or is_quantity(value))
    ticked = any(_mark(value) in _TICKS for c in columns for value in table.values(c))
    marked = set()
    seen: dict[str, Cell] = {}
    for row in table.rows:
        cell = table.key_cell(row)
        name = down.match(cell, report, f"a name from the {down.sheet} sheet")
        if name and seen.setdefault(name, cell) is not cell:
            report.fault(cell, f"{quoted(name)} already has a row, at {seen[name].address}. Merge the two.")
        for c in columns.keys() & table.grid.rows[row].keys():
            if report.read(table.grid.cell(row, c), lambda cell: is_marked(cell, ticked)) and name:
                marked.add((name, columns[c]))
    return marked


def _read_pairs(table: Table, ovens: Names, products: Names, report: Report) -> set[tuple[str, str]]:
    leave_out_unseen(table)
    require_single_columns(table)
    account_for_others(table, [_ELIGIBLE], any_number_is_a_quantity=True)
    marked = set()
    for row in table.rows:
        oven = ovens.match(table.cell(row, fields.OVEN), report, "an oven")
        product = products.match(table.cell(row, fields.PRODUCT), report, "a product")
        if oven and product and (_ELIGIBLE not in table.column or report.read(table.cell(row, _ELIGIBLE), is_marked)):
            marked.add((oven, product))
    return marked


def _mark(value: object) -> str:
    return folded(text_of(value)).replace("\ufe0f", "")  # That character only asks for an emoji's colours.
