"""The shape of an order table: one order a row, or a matrix of periods and products either way round."""

from collections.abc import Iterator
from dataclasses import dataclass

from ...domain.faults import Finding
from ...sheets.grid import Cell, Grid
from ..cells.names import Names, text_of
from ..cells.numbers import is_dash, is_quantity
from ..cells.periods import meanings
from ..report import Report
from . import fields as h
from .header import Header, find_header
from .matrix import matrix, named_columns
from .table import Table

CALENDAR = (h.YEAR, h.WORKING_DAYS, h.WEEKS, h.SHUTDOWN_DAYS)
_LIST = (h.PRODUCT, h.QUANTITY, h.PERIOD, h.UNIT, *CALENDAR)


@dataclass(frozen=True)
class OrderTable:
    """`products` maps a matrix's columns to their products. It is None for a list."""

    table: Table
    products: dict[int, str] | None

    def period_cells(self) -> Iterator[tuple[int, Cell]]:
        """A period that does not say its year gets that of a Year column, so that two Julys are never summed."""
        table = self.table
        for row in table.rows:
            cell = table.cell(row, h.PERIOD) if self.products is None else table.grid.cell(row, table.key)
            year = table.cell(row, h.YEAR).value
            if year is not None and cell.value is not None and not meanings(cell.value):
                both = f"{text_of(cell.value)} {text_of(year)}"
                cell = cell._replace(value=str(next(iter(meanings(both)), both)))
            yield row, cell

    def quantity_cells(self, row: int) -> list[Cell]:
        """The filled ones."""
        if self.products is None:
            cells = [self.table.cell(row, h.QUANTITY)]
        else:
            cells = [self.table.grid.cell(row, c) for c in self.table.grid.rows[row] if c in self.products]
        return [cell for cell in cells if cell.value is not None and not is_dash(cell.value)]


def order_header(grid: Grid, products: Names) -> Header | None:
    listing = find_header(grid, _LIST)
    if listing and h.PRODUCT in listing.columns and h.QUANTITY in listing.columns:
        return listing
    across = find_header(grid, [h.PERIOD, *CALENDAR], products)
    if listing and h.PRODUCT in listing.columns and not (across and across.row <= listing.row and across.named):
        if h.PERIOD in listing.columns and len(grid.rows[listing.row]) > 1:
            return listing  # a list whose quantity column has an unknown heading
        below = Grid(grid.name, {r: row for r, row in grid.rows.items() if r >= listing.row})
        return find_header(below.flip(), [h.PERIOD, *CALENDAR], products) or listing
    return listing if listing and h.QUANTITY in listing.columns and not (across and across.named) else across


def order_table(grid: Grid, products: Names, report: Report, export: bool = False) -> OrderTable | None:
    header = order_header(grid, products)
    if header is None:
        remedy = "Type the headings Period, Product and Quantity, or Period and one heading for each product."
        report.faults.append(Finding(f"No table of orders was found. {remedy}", grid.name, "A1"))
        return None
    is_list = h.PRODUCT in header.columns or h.QUANTITY in header.columns
    needed = [h.PRODUCT, h.QUANTITY, *[h.PERIOD] * (not export)] if is_list else []
    if missing := [field.title for field in needed if field not in header.columns]:
        header.lacks(missing, report)
        return None
    if not is_list:
        table = matrix(header, h.PERIOD, report)
        return OrderTable(table, named_columns(table, products, report, is_quantity)) if table else None
    table = Table(header, header.columns[h.PRODUCT][0], report, products)
    # An ERP list has many numbers that are no quantities: document numbers, prices, plants.
    table.account_for_others(_LIST, any_number_is_a_quantity=not export)
    return OrderTable(table, None)
