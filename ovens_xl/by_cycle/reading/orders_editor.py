"""Write periods into a table of orders, in any layout."""

from collections.abc import Mapping

from ovens_xl.plant.reading.fields import PRODUCT, QUANTITY
from ovens_xl.plant.reading.lists import PIECE_COUNT
from ovens_xl.tables.cells.names import Names
from ovens_xl.tables.cells.numbers import denoised
from ovens_xl.tables.editor import Editor
from ovens_xl.tables.field import Field
from ovens_xl.tables.marks import total_of
from ovens_xl.tables.row_kinds import TOTAL
from ovens_xl.tables.text import text_of

from .headings import CALENDAR, PERIOD
from .order_tables.layout import OrderTable, Shape
from .orders import Ordered


class OrdersEditor(Editor):
    def __init__(self, orders: OrderTable, typed: Mapping[str, Ordered], products: Names) -> None:
        super().__init__(orders.table)
        self._orders = orders
        self._typed = typed
        self._products = products.names
        self._is_across = orders.shape is Shape.PERIODS_ACROSS
        self._slots: dict[str | None, int] = {}
        """In a matrix, the row or column of each product, and of the working days."""
        if orders.shape is not Shape.LIST:
            slots = orders.table.rows if self._is_across else orders.table.across
            self._slots = {products.match_code(orders.products[at], self.table.report, False): at for at in slots}
            calendar = orders.calendar_rows if self._is_across else self.table.column
            self._slots |= {field.title: calendar[field] for field in CALENDAR if field in calendar}

    def write(self, name: str, units: Mapping[str, float], calendar: Mapping[Field, int]) -> None:
        if self._orders.shape is Shape.LIST:
            self._write_lines(name, units, calendar)
            return
        periods = self._typed[name].places if name in self._typed else [self._added(name, as_column=self._is_across)]
        for title in [*(product for product in self._products if product in units), *(each.title for each in calendar)]:
            if title not in self._slots:
                self._slots[title] = self._added(title, as_column=not self._is_across)
        slots = {*(self.table.rows if self._is_across else ()), *filter(None, map(self._slots.get, self._products))}
        for period in periods:
            self.edits |= {self._place(period, slot): 0 for slot in slots}
            self.edits |= {self._place(period, self._slots[field.title]): value for field, value in calendar.items()}
        for product, quantity in units.items():
            self._set_quantity(*self._place(periods[0], self._slots[product]), quantity)

    def _place(self, period: int, slot: int) -> tuple[int, int]:
        return (slot, period) if self._is_across else (period, slot)

    def _added(self, name: str, as_column: bool) -> int:
        if as_column:
            return self.add_column(name)
        row = next(self.spare_rows)
        self.set(row, self.table.key, name)
        return row

    def _write_lines(self, name: str, units: Mapping[str, float], calendar: Mapping[Field, int]) -> None:
        before = self._typed.get(name)
        typed_rows = before.places if before else []
        rows = {product: cells[0][0].row for product, cells in before.quantities.items()} if before else {}
        for row in typed_rows:
            self.fill(row, QUANTITY, 0)
        for product in units or self._products[:1]:  # A period with no orders still needs a line.
            if product not in rows:
                rows[product] = next(self.spare_rows)
                self.fill(rows[product], PERIOD, name)
                self.fill(rows[product], PRODUCT, product)
            self._set_quantity(rows[product], self.table.column[QUANTITY], units.get(product, 0))
        for field, value in calendar.items():
            self.edits |= {(row, self.require_column(field)): value for row in (*rows.values(), *typed_rows)}

    def _set_quantity(self, row: int, column: int, units: float) -> None:
        """In the unit that the sheet has for this cell."""
        self.table.main_columns.add(column)
        cell = self.table.grid.cell(row, column)._replace(value=units)
        factor = self.table.units.factor(cell, PIECE_COUNT) if units else None
        self.set(row, column, denoised(units / factor) if factor else units)

    def keep_rows_recognisable(self) -> None:
        """A total that only its sum gave away gets a label, and a name that stood once is repeated on its rows."""
        table = self.table
        for row in self._orders.totals.keys() - table.grid.appearance.totals_rows:
            name = text_of(table.key_cell(row).value)
            if table.skipped[row] == TOTAL and "" not in map(total_of, name.split()):
                self.set(row, table.key, f"{name} Total".strip())
        names = {(row, table.key): self._orders.products[row].value for row in table.rows if table.names}
        if not self._is_across:
            column = table.column.get(PERIOD, table.key)
            names |= {(row, column): name for name, typed in self._typed.items() for row in typed.places}
        self.edits |= {place: name for place, name in names.items() if name and table.grid.cell(*place).value is None}
