"""Write lots and their pins to the Lots sheet."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import datetime, time
from itertools import chain, count

from ovens_xl import limits
from ovens_xl.faults import InputError
from ovens_xl.plant.reading import fields
from ovens_xl.plant.reading.lists import PIECE_COUNT
from ovens_xl.sheets.grid import Edits, Grid
from ovens_xl.tables.cells.names import Names
from ovens_xl.tables.editor import Editor, started
from ovens_xl.tables.field import UNIT
from ovens_xl.tables.report import Report
from ovens_xl.tables.table import Table

from ..records.lot import Lot
from .floor import FloorReading
from .headings import (
    CLOCK_OF,
    DUE,
    FLOOR_STATE,
    LOAD_BY,
    LOT,
    LOT_COLUMNS,
    LOTS,
    QUANTITY,
    READY,
    START,
    STEP,
    VERDICT,
    WEIGHT,
)
from .lot_table import lot_table

Part = tuple[str, datetime, int]
"""An oven, a start, and the magazines of a lot in that run."""

LOT_FIELDS = {
    "name": LOT,
    "product": fields.PRODUCT,
    "quantity": QUANTITY,
    "ready": READY,
    "due": DUE,
    "load_by": LOAD_BY,
    "weight": WEIGHT,
    "oven": fields.OVEN,
    "start": START,
    "step": STEP,
    "state": FLOOR_STATE,
    "verdict": VERDICT,
}


class LotEditor(Editor):
    def rewrite(self, row: int, old: Lot | None, new: Lot) -> None:
        """Only the cells that change. Without the `old` lot, all of ours."""
        cell = self.table.cell(row, QUANTITY)._replace(value=1)  # A unit that was typed into it goes with its text.
        factor = self.table.units.factor(cell, PIECE_COUNT)
        self.fill(row, UNIT, self.table.cell(row, UNIT).value)  # The factor counts on it, even in a cleared row.
        for name, field in LOT_FIELDS.items():
            value = getattr(new, name)
            if old is not None and getattr(old, name) == value:
                continue
            if field is QUANTITY and factor not in (None, 1):
                value /= factor
            if isinstance(value, datetime) and value.time() == time():  # Excel stores it like a date with no time.
                value = f"{value:%Y-%m-%d %H:%M}"
            self.fill(row, field, None if field is WEIGHT and value == 1 else value)
            if field in CLOCK_OF:
                self.fill(row, CLOCK_OF[field], None)

    def clear(self, row: int) -> None:
        """Under every heading, or a remark would come to stand beside another lot."""
        headed = self.table.grid.rows[self.table.header.row]
        for cell in self.table.grid.filled(row):
            if cell.column in headed:
                self.set(row, cell.column, None)

    def free_rows(self, cleared: Iterable[int]) -> Iterator[int]:
        """The gaps among the rows come first, so that the table does not grow."""
        table = self.table
        seen = table.grid.appearance
        unusable = {*seen.hidden_rows, *(row for row, _ in seen.struck)}
        within = range(table.header.row + 1, max(table.rows, default=0))
        gaps = {row for row in within if row not in table.grid.rows}
        return chain(sorted({*gaps, *cleared} - unusable), self.spare_rows)

    @property
    def changes(self) -> Edits:
        grid = self.table.grid
        return {place: value for place, value in self.edits.items() if grid.cell(*place).value != value}


def with_lot_pins(reading: FloorReading, pins: Mapping[str, Sequence[Part]]) -> Edits:
    """A lot that is pinned in part, or in several runs, gets further rows. Lots from Orders are all written out."""
    floor = reading.floor
    if not any(pins.values()):
        return {}
    table, headings = (reading.table, {}) if reading.table else empty_table()
    editor = LotEditor(table)
    taken = {*floor.lot, *(str(table.cell(row, LOT).value) for row in table.skipped)}
    rows = len(floor.lots)
    for lot in floor.lots:
        typed = reading.typed.get(lot.name)
        parts = sorted(pins.get(lot.name, ()), key=lambda part: part[1])
        if typed and (not parts or parts == [(lot.oven, lot.start, floor.magazines(lot))]):
            continue
        names = further_names(lot.name, taken)
        shares = list(_shares(lot, parts, floor.product[lot.product].units_per_magazine))
        rows += len(shares) - 1
        own = typed.lot if typed else lot
        for at, (units, oven, start) in enumerate(shares):
            if typed and at == 0:  # The pin now says where it is, so its state goes.
                editor.rewrite(typed.row, own, replace(own, quantity=units, oven=oven, start=start, state=None))
            else:
                new = replace(own, name=next(names) if at else lot.name, state=None, verdict=None)
                editor.rewrite(next(editor.spare_rows), None, replace(new, quantity=units, oven=oven, start=start))
    if rows > limits.LOTS:
        raise InputError(f"With these pins there would be over {limits.LOTS:,} lots. Pin up to an earlier time.")
    return headings | editor.changes


def empty_table() -> tuple[Table, Edits]:
    """The table of a new sheet, and the edits that give it its headings."""
    grid, headings = started(Grid(LOTS), LOT_COLUMNS)
    table = lot_table(grid, Names("Products"), Report())
    assert table is not None
    return table, headings


def further_names(name: str, taken: set[str]) -> Iterator[str]:
    """A101/2, A101/3 and so on, for the further rows of A101 or of one of its parts."""
    whole = whole_of(name) if whole_of(name) in taken else name
    for number in count(2):
        suffix = f"/{number}"
        further = whole[: limits.NAME_LENGTH - len(suffix)] + suffix
        if further not in taken:
            taken.add(further)
            yield further


def whole_of(name: str) -> str:
    """A101 for A101/2."""
    whole, _, number = name.rpartition("/")
    return whole if whole and number.isdigit() else name


def _shares(lot: Lot, parts: Iterable[Part], per_magazine: int) -> Iterator[tuple[int, str | None, datetime | None]]:
    """Full magazines go first. What is left is not pinned."""
    left = lot.quantity
    for oven, start, magazines in parts:
        units = min(left, magazines * per_magazine)
        if units <= 0:
            raise InputError(f"More magazines of {lot.name} are to be pinned than it has. Plan the lots again.")
        left -= units
        yield units, oven, start
    if left:
        yield left, None, None
