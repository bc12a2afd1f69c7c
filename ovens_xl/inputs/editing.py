"""Edits to the input sheets, in the shape that the planner gave them. Rows are never inserted or moved."""

from collections.abc import Iterator, Sequence
from itertools import chain, count

from ..domain.floor import Pin
from ..sheets.grid import Edits, Grid
from .cells.names import Names
from .cells.periods import meanings
from .problem.floor import PIN_FIELDS
from .problem.orders import Ordered, read_orders
from .report import Report
from .tables import fields as h
from .tables.order_layout import order_table
from .tables.table import Table, table_of

_WEEKS_4_4_5 = (5, 4, 4)


class _Editor:
    """Collects edits to a table, by its own rows and columns even if it lies on its side."""

    def __init__(self, table: Table) -> None:
        self.table, self.edits = table, Edits()
        self._columns = dict(table.column)
        used = [c for r, row in table.grid.rows.items() if r >= table.header.row for c in row]
        self._spare_columns = count(max(used) + 1)
        below = count(max(table.rows, default=table.header.row) + 1)
        self.spare_rows: Iterator[int] = (row for row in below if row not in table.grid.rows)

    def set(self, row: int, column: int, value: object) -> None:
        self.edits[self.table.grid.on_sheet(row, column)] = value

    def fill(self, row: int, field: h.Field, value: object) -> None:
        if field not in self._columns and value is not None:
            self._columns[field] = self.add_column(field.title)
        if field in self._columns:
            self.set(row, self._columns[field], value)

    def add_column(self, heading: str) -> int:
        self.set(self.table.header.row, column := next(self._spare_columns), heading)
        return column


def _started(grid: Grid, fields: Sequence[h.Field]) -> tuple[Grid, Edits]:
    """An empty sheet gets its headings first."""
    edits: Edits = {} if grid.rows else {(1, c): field.title for c, field in enumerate(fields, 1)}
    return grid.edited(edits), edits


class OrdersSheet:
    """The Orders sheet, read leniently: a faulty quantity that is about to be replaced must not stand in the way."""

    def __init__(self, grid: Grid, products: Names) -> None:
        grid, self._headings = _started(grid, [h.PERIOD, h.WORKING_DAYS, h.PRODUCT, h.QUANTITY])
        report = Report()
        orders = order_table(grid, products, report)
        report.raise_faults()
        assert orders is not None
        self._orders, self._products = orders, products
        self.ordered = read_orders(orders, products, False, Report())

    def with_periods(self, periods: Sequence[Ordered]) -> Edits:
        editor = _Editor(self._orders.table)
        (self._write_list if self._orders.products is None else self._write_matrix)(editor, periods)
        return self._headings | editor.edits

    def with_next_period(self) -> tuple[str, Edits]:
        """A month's working days follow the 4-4-5 calendar."""
        whens = meanings(next(reversed(self.ordered), ""))
        when = whens[0].following() if len(whens) == 1 else None
        numbered = (f"Period {number}" for number in count(len(self.ordered) + 1))
        name = next(name for name in chain([str(when)] if when else [], numbered) if name not in self.ordered)
        editor, table = _Editor(self._orders.table), self._orders.table
        row = next(editor.spare_rows)
        if self._orders.products is None:
            editor.fill(row, h.PERIOD, name)
            editor.fill(row, h.PRODUCT, self._products.names[0])
            editor.fill(row, h.QUANTITY, 0)
        else:
            editor.set(row, table.key, name)
            for column in self._orders.products:
                editor.set(row, column, 0)
        weeks = _WEEKS_4_4_5[when.month % 3] if when and not when.day else None
        if weeks and h.WEEKS in table.column:
            editor.fill(row, h.WEEKS, weeks)
        elif when and h.WORKING_DAYS in table.column:
            editor.fill(row, h.WORKING_DAYS, 7 * weeks if weeks else 1)
        return name, self._headings | editor.edits

    def _write_matrix(self, editor: _Editor, periods: Sequence[Ordered]) -> None:
        columns = {product: column for column, product in (self._orders.products or {}).items()}
        for product in self._products.names:
            if product not in columns and any(period.total(product) for period in periods):
                columns[product] = editor.add_column(product)
        for period in periods:
            row = self.ordered[period.name].rows[0] if period.name in self.ordered else next(editor.spare_rows)
            if period.name not in self.ordered:
                editor.set(row, editor.table.key, period.name)
            if period.working_days is not None:
                editor.fill(row, h.WORKING_DAYS, period.working_days)
            for product, column in columns.items():
                editor.set(row, column, period.total(product))

    def _write_list(self, editor: _Editor, periods: Sequence[Ordered]) -> None:
        table = editor.table
        for typed in self.ordered.values():  # Periods that were named only once no longer stand in one block.
            for row in typed.rows:
                if table.cell(row, h.PERIOD).value is None:
                    editor.fill(row, h.PERIOD, typed.name)
        for period in periods:
            before = self.ordered.get(period.name)
            rows = {product: cells[0][0].row for product, cells in before.quantities.items()} if before else {}
            for row in before.rows if before else ():
                editor.fill(row, h.QUANTITY, 0)
                if period.working_days is not None:
                    editor.fill(row, h.WORKING_DAYS, period.working_days)
            for product in period.quantities or self._products.names[:1]:
                if product not in rows:
                    rows[product] = next(editor.spare_rows)
                    editor.fill(rows[product], h.PERIOD, period.name)
                    editor.fill(rows[product], h.PRODUCT, product)
                    editor.fill(rows[product], h.WORKING_DAYS, period.working_days)
                editor.fill(rows[product], h.QUANTITY, period.total(product))
                editor.fill(rows[product], h.UNIT, None)


def with_pins(grid: Grid, pins: Sequence[Pin], replacing: Sequence[int]) -> Edits:
    """Write pins to the Pins sheet, in place of the rows that they replace and then below the others."""
    fields = [h.PERIOD, *PIN_FIELDS, h.CLOSED]
    grid, headings = _started(grid, fields)
    table = table_of(grid, Report(), PIN_FIELDS, [h.PERIOD, h.CLOSED])
    assert table is not None
    editor = _Editor(table)
    rows = chain(replacing, editor.spare_rows)
    for row in replacing:
        for field in fields:
            editor.fill(row, field, None)
    for row, pin in zip(rows, pins, strict=False):
        values = (pin.period, pin.oven, pin.cycle, pin.product, pin.magazines or None, "x" if pin.closed else None)
        for field, value in zip(fields, values, strict=True):
            editor.fill(row, field, value)
    return headings | editor.edits
