"""A table of orders in any layout, as lines of a product, a period and a quantity."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum
from typing import NamedTuple

from ovens_xl.plant.reading import fields
from ovens_xl.sheets.grid import Cell
from ovens_xl.tables.cells.dates import meanings
from ovens_xl.tables.cells.numbers import is_dash
from ovens_xl.tables.cells.units import Basis, basis_in
from ovens_xl.tables.field import Field
from ovens_xl.tables.table import Table
from ovens_xl.tables.text import text_of

from .sums import Totals


class Shape(Enum):
    LIST = ""
    PRODUCTS_ACROSS = "products"
    PERIODS_ACROSS = "periods"


class Line(NamedTuple):
    """`period` is the row or column whose period this is in."""

    period: int
    product: Cell
    quantity: Cell


@dataclass
class OrderTable:
    """`products` and `periods` are by row, or by column where they are across. An export may name no periods.

    `calendar_rows` are where periods across have their working days.
    """

    table: Table
    shape: Shape
    products: Mapping[int, Cell] = field(default_factory=dict)
    periods: Mapping[int, Cell] = field(default_factory=dict)
    says_weeks: bool = False
    calendar_rows: Mapping[Field, int] = field(default_factory=dict)
    totals: Totals = field(default_factory=dict)

    @property
    def period_places(self) -> Sequence[int]:
        return self.table.across if self.shape is Shape.PERIODS_ACROSS else self.table.rows

    @property
    def are_weeks(self) -> bool:
        return self.says_weeks or self.all_periods_are("week")

    def all_periods_are(self, kind: str) -> bool:
        whens = [meanings(value) for value in {cell.value for cell in self.periods.values()}]
        return bool(whens) and all(found and found[0].kind == kind and found[0].day != 1 for found in whens)

    @property
    def rates(self) -> list[tuple[Cell, Basis]]:
        """Where a heading, a unit or a title says what stretch of time the quantities are for."""
        titles = [(title, basis_in(text_of(title.value), in_title=True)) for title in self.table.asides]
        return [*self.table.units.rates(), *((cell, basis) for cell, basis in titles if basis)]

    def rates_against(self, per_period: bool) -> list[tuple[Cell, Basis]]:
        """Those that do not suit the setting."""
        suitable = {Basis.PERIOD} if per_period else {Basis.DAY}
        if per_period and self.are_weeks:
            suitable.add(Basis.WEEK)
        if self.all_periods_are("day") and not self.are_weeks:
            suitable.add(Basis.DAY)
        return [(cell, basis) for cell, basis in self.rates if basis not in suitable]

    def lines(self) -> Iterator[Line]:
        """A row of a list is a line even if its quantity is empty. An empty cell of a matrix is none."""
        table = self.table
        for row in table.rows:
            if self.shape is Shape.LIST:
                yield Line(row, self.products[row], table.cell(row, fields.QUANTITY))
                continue
            for cell in table.grid.filled(row):
                if cell.column in table.main_columns and not is_dash(cell.value):
                    period, product = (row, cell.column) if self.shape is Shape.PRODUCTS_ACROSS else (cell.column, row)
                    yield Line(period, self.products[product], cell)

    def calendar_cell(self, place: int, wanted: Field) -> Cell:
        """A period's working days, weeks or shutdown days. Blank, and at its name, if the table has none."""
        if self.shape is not Shape.PERIODS_ACROSS:
            return self.table.cell(place, wanted)
        if wanted in self.calendar_rows:
            return self.table.grid.cell(self.calendar_rows[wanted], place)
        return self.table.heading(place)._replace(value=None)
