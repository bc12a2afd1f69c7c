"""The Products and Capacity sheets."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Generic, TypeVar

from ovens_xl import limits
from ovens_xl.limits import Span
from ovens_xl.sheets.grid import Cell, Grid
from ovens_xl.tables.cells import measures
from ovens_xl.tables.cells.names import Names, new_name
from ovens_xl.tables.cells.numbers import Kind
from ovens_xl.tables.cells.units import PIECES, units
from ovens_xl.tables.field import Field
from ovens_xl.tables.own_sheets import table_of
from ovens_xl.tables.report import Report, UnreadableError
from ovens_xl.tables.table import Table
from ovens_xl.tables.text import folded, quoted, text_of
from ovens_xl.tables.yes_no import yes_or_no
from ovens_xl.words import counted

from ..records import Oven, Product
from ..settings import Settings
from . import fields

T = TypeVar("T")
MAGAZINES = Kind(limits.CAPACITY, units("mag mags magazine magazines slot slots"), noun="magazines")
CYCLE_UNITS = units("cycle cycles run runs")
_CYCLES = Kind(limits.CYCLES, CYCLE_UNITS, noun="cycles a day", daily=True)
PIECE_COUNT = Kind(Span(0, limits.QUANTITY.high, whole=False), PIECES, count=True, noun="pieces")
_UNITS = Kind(limits.UNITS_PER_MAGAZINE, PIECES, count=True, noun="pieces")
_BOATS = Kind(limits.UNITS_PER_MAGAZINE, units("boat boats pc pcs"), noun="boats")
_CURE = measures.duration(limits.CURE)
_SHARE = Kind(limits.SHARE, measures.PERCENT, noun="a percentage")
_COLOURS = {
    "blue": "#77AADD",
    "orange": "#FFAA55",
    "yellow": "#EEDD88",
    "pink": "#FFAABB",
    "cyan": "#99DDFF",
    "green": "#66CC99",
    "red": "#EE7766",
    "purple": "#BB99DD",
    "brown": "#C8A27C",
    "grey": "#BBBBBB",
    "gray": "#BBBBBB",
}


@dataclass
class Listed(Generic[T]):
    """A sheet's items. One with a fault still has its name and a stand-in, so that its uses raise no further faults."""

    names: Names
    items: dict[str, T] = field(default_factory=dict)
    cells: dict[str, Cell] = field(default_factory=dict)
    table: Table | None = None

    def column(self, field: Field) -> dict[str, Cell]:
        """Each item's cell under a heading."""
        return {name: self.table.cell(cell.row, field) for name, cell in self.cells.items() if self.table}


def read_products(grid: Grid, report: Report, settings: Settings | None = None) -> Listed[Product]:
    recipe = [fields.MIX_GROUP, fields.CURE, fields.MAX_CURE]
    sizes = [fields.UNITS_PER_MAGAZINE, fields.UNITS_PER_BOAT, fields.BOATS_PER_MAGAZINE]
    optional = [*sizes, fields.SIZE, fields.COLOUR, fields.PRIORITY, *recipe, fields.SPREAD]
    # A product that is only listed changes no plan, so a filter on that list raises no question.
    table = table_of(grid, report, [fields.PRODUCT], optional, hiding_matters=False)
    if table and fields.UNITS_PER_MAGAZINE not in table.column and not _has_boats(table):
        remedy = "Add that column, or both Units per boat and Boats per magazine."
        report.fault(table.heading(table.key), f"The headings here lack Units per magazine. {remedy}")
    groups: dict[str, str] = {}

    def product(table: Table, row: int, name: str) -> Product:
        group = report.read(table.cell(row, fields.MIX_GROUP), lambda cell: text_of(cell.value)) or ""
        cure, max_cure = _cures(table, row, settings)
        return Product(
            name,
            _units_per_magazine(table, row, report) or 1,
            priority=table.whole(table.cell(row, fields.PRIORITY), Kind(limits.PRIORITY)),
            mix_group=groups.setdefault(folded(group), group),
            colour=report.read(table.cell(row, fields.COLOUR), _colour),
            size=text_of(table.cell(row, fields.SIZE).value),
            spread=table.number(table.cell(row, fields.SPREAD), _SHARE),
            cure_minutes=cure,
            max_cure_minutes=max_cure,
        )

    return read_list(grid, table, report, "product", limits.PRODUCTS, product)


def _cures(table: Table, row: int, settings: Settings | None) -> tuple[float | None, float | None]:
    cell = table.cell(row, fields.MAX_CURE)
    cure = table.number(table.cell(row, fields.CURE), _CURE)
    most = table.number(cell, _CURE)
    least = cure or (settings.cure_minutes if settings else None)
    if most and least and most < least:
        table.report.fault(cell, f"This is below the cure of {least:g} minutes. Raise it, or lower Cure minutes.")
        return cure, None
    return cure, most


def read_ovens(grid: Grid, settings: Settings, report: Report, in_cycles: bool = True) -> Listed[Oven]:
    """The ovens, not yet eligible for anything. Lots are not planned `in_cycles`."""

    def oven(table: Table, row: int, name: str) -> Oven:
        magazines = table.whole(table.cell(row, fields.MAGAZINES), MAGAZINES, "the magazines that one run holds")
        cell = table.cell(row, fields.MAX_CYCLES)
        cycles = table.whole(cell, _CYCLES) if in_cycles else None
        if cell.value is not None and not in_cycles:
            report.remark("Max cycles counts in cycles, and does not apply to lots. Use the Closures sheet.", grid.name)
        set_for = text_of(table.cell(row, fields.SET_FOR).value) or None
        most = settings.most_cycles
        if cycles is not None and cycles > most:
            room = f"{counted(most, 'cycle')} of {settings.cycle_minutes:g} minutes"
            report.note(cell, f"A day has room for only {room}, so {name} runs {most}, not {cycles}.", "capped ovens")
        cycles = settings.cycles_per_day if cycles is None else min(cycles, most)
        cools = not in_cycles and report.read(table.cell(row, fields.COOLS), yes_or_no) is True
        down_chance = table.number(table.cell(row, fields.DOWN_CHANCE), _SHARE)
        return Oven(name, magazines or int(limits.CAPACITY.high), cycles, (), down_chance, set_for, cools)

    optional = [fields.MAX_CYCLES, fields.DOWN_CHANCE, fields.SET_FOR, fields.COOLS]
    table = table_of(grid, report, [fields.OVEN, fields.MAGAZINES], optional)
    ovens = read_list(grid, table, report, "oven", limits.OVENS, oven)
    if table:
        ovens.names.left_out = {folded(text_of(table.key_cell(row).value)) for row in table.unseen}
    return ovens


def read_list(
    grid: Grid, table: Table | None, report: Report, noun: str, most: int, item: Callable[[Table, int, str], T]
) -> Listed[T]:
    found = Listed[T](Names(grid.name), table=table)
    if table is None:
        return found
    if not table.rows:
        report.fault(grid.cell(table.header.row + 1, table.key), f"There is no {noun}. Type one under the headings.")
    if len(table.rows) > most:
        report.too_many(grid.cell(table.rows[most], table.key), most, noun)
    for row in table.rows:
        cell = table.key_cell(row)
        name = report.read(cell, new_name, f"the {noun}'s name")
        if name and report.is_first(cell, name, found.cells, "Remove or rename one of the two."):
            found.names.add(name)
            found.items[name] = item(table, row, name)
    return found


def _has_boats(table: Table) -> bool:
    return fields.UNITS_PER_BOAT in table.column and fields.BOATS_PER_MAGAZINE in table.column


def _units_per_magazine(table: Table, row: int, report: Report) -> int | None:
    cell = table.cell(row, fields.UNITS_PER_MAGAZINE)
    in_boat = table.cell(row, fields.UNITS_PER_BOAT)
    boats = table.cell(row, fields.BOATS_PER_MAGAZINE)
    typed = None
    if cell.value is not None or not _has_boats(table):
        required = "the units in one magazine" if fields.UNITS_PER_MAGAZINE in table.column else ""
        typed = table.whole(cell, _UNITS, required)
        if None in (in_boat.value, boats.value):
            return typed
    units_in_boat = table.whole(in_boat, _UNITS, "the units in one boat") or 0
    boat_count = table.whole(boats, _BOATS, "the boats in one magazine") or 0
    total = units_in_boat * boat_count
    if total and typed and total != typed:
        report.fault(cell, f"This is {typed:,}, but the boats of one magazine hold {total:,}. Correct one of them.")
    if total > limits.UNITS_PER_MAGAZINE.high:
        report.fault(in_boat, f"A magazine would hold {total:,} units. That must be {limits.UNITS_PER_MAGAZINE}.")
        return None
    return typed or total


def _colour(cell: Cell) -> str:
    text = folded(text_of(cell.value))
    if isinstance(cell.value, int | float):
        text = text.zfill(6)  # Excel drops the leading zeros of 008000.
    if code := re.fullmatch("#?([0-9a-f]{6})", text):
        return f"#{code[1].upper()}"
    if text not in _COLOURS:
        raise UnreadableError(f"{quoted(cell.value)} is not a colour. Type a code like #77AADD, or a word like blue.")
    return _COLOURS[text]
