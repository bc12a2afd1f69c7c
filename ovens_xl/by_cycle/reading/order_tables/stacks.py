"""Headings in several rows, such as a year over its months: all that they say of each column."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from ovens_xl.plant.reading.fields import PRODUCT, QUANTITY
from ovens_xl.sheets.grid import Cell, Grid
from ovens_xl.tables.cells.dates import is_dated, meanings, year_of
from ovens_xl.tables.cells.numbers import is_quantity
from ovens_xl.tables.cells.units import is_unit
from ovens_xl.tables.field import UNIT
from ovens_xl.tables.header import Header
from ovens_xl.tables.marks import PIVOT_VALUE, total_of
from ovens_xl.tables.merges import spanning
from ovens_xl.tables.text import in_brackets, label, plain, text_of, without_brackets
from ovens_xl.tables.titles import dates_in

from ..headings import PERIOD, YEAR
from .period_values import day_of

_MOST_ROWS = 3  # Above or below the row with the products' heading: year, quarter and month
_QUARTER = re.compile(r"(q|qtr|quarter|qrtl)\.? ?[1-4]")


@dataclass
class Heading:
    """`words` are what is neither a period, a year nor a unit. `total` is the lowest row that says Total."""

    period: Cell
    year: object = None
    units: list[str] = field(default_factory=list)
    words: list[Cell] = field(default_factory=list)
    total: int = 0

    @property
    def is_dated(self) -> bool:
        return is_dated(self.period.value) or (self.year is not None and text_of(self.period.value).isdecimal())


def heading_rows(header: Header) -> list[int]:
    corner = header.grid.cell(header.row, header.columns[PRODUCT][0])
    rows = [header.row]
    while len(rows) <= _MOST_ROWS and _heads_from_above(corner, rows[0] - 1):
        rows.insert(0, rows[0] - 1)
    while rows[-1] < header.row + _MOST_ROWS and _heads_from_below(corner, rows[-1] + 1):
        rows.append(rows[-1] + 1)
    return rows


def headings_of(header: Header) -> dict[int, Heading]:
    grid = header.grid
    rows = heading_rows(header)
    filled = {column for row in grid.rows if row >= rows[0] for column in grid.rows[row]}
    stacks: dict[int, list[Cell]] = {column: [] for column in sorted(filled - header.field_columns)}
    for row in reversed(rows):
        for column, cell in _spread(grid, row, header.columns[PRODUCT][0], stacks).items():
            stacks[column] = [cell, *(below for below in stacks[column] if below.value != cell.value)]
    headings = {column: _heading(grid.cell(header.row, column), stack) for column, stack in stacks.items()}
    periods = Counter(heading.period.value for heading in headings.values())
    for heading in headings.values():
        # Some pivot tables write Total once over all their periods. A period's only column is not a sum of others.
        if heading.is_dated and periods[heading.period.value] == 1 and heading.total < heading.period.row:
            heading.total = 0
    return headings


def _heads_from_above(corner: Cell, row: int) -> bool:
    cells = [cell for cell in corner.grid.filled(row) if cell.column > corner.column]
    beside = [c.value for c in corner.grid.filled(row) if c.column <= corner.column and c.value != corner.value]
    if cells and all(year_of(cell.value) or total_of(text_of(cell.value)) is not None for cell in cells):
        return not any(label(value) in ("plant", "werk") for value in beside)  # Plant 2010 is no year.
    if not cells or not all(map(_names_headings, beside)):
        return False
    spanned = spanning(corner.grid, row)
    if any(is_dated(cell.value) or _QUARTER.fullmatch(plain(cell.value)) or cell.column in spanned for cell in cells):
        return True
    return len(cells) > 1 and not any(is_quantity(cell.value) for cell in cells)


def _heads_from_below(corner: Cell, row: int) -> bool:
    name = corner.grid.cell(row, corner.column).value
    values = [cell.value for cell in corner.grid.filled(row) if cell.column > corner.column]
    if name is not None or not values:
        return bool(values) and (name == corner.value or _names_headings(name))
    numbers = [text_of(value) for value in values if is_quantity(value) and not is_unit(text_of(value))]
    if len(numbers) > 2 and all(map(str.isdecimal, numbers)) and not all(map(year_of, numbers)):
        return all(after in (before + 1, 1) for before, after in pairwise(map(int, numbers)))  # as days and weeks do
    return all(map(year_of, numbers))


def _names_headings(value: object) -> bool:
    return any(each.names(value) for each in (YEAR, PERIOD, UNIT)) or bool(PIVOT_VALUE.fullmatch(plain(value)))


def _spread(grid: Grid, row: int, key: int, stacks: Mapping[int, Sequence[Cell]]) -> dict[int, Cell]:
    """An upper heading holds to its right, as far as its merge, the next heading or a repeat of what is below it."""
    spanned = spanning(grid, row)
    below = {column: [cell.value for cell in stack] for column, stack in stacks.items()}
    found = {}
    last = None
    for column in stacks:
        cell = grid.cell(row, spanned.get(column, column))
        if cell.value is not None:
            found[column] = cell
            ends = column in spanned or column < key or total_of(text_of(cell.value)) is not None
            last = None if ends else cell
        elif last and below[column] not in ([], below[last.column]):
            found[column] = last
    return found


def _heading(blank: Cell, stack: Sequence[Cell]) -> Heading:
    """The lowest period in the stack is the column's: a week under its month is a week."""
    heading = Heading(blank._replace(value=None))
    for cell in stack:
        text = text_of(cell.value)
        name = cell.value
        month = heading.period.value
        if heading.year and not meanings(month):
            month = f"{text_of(month)} {year_of(heading.year)}"
        if in_brackets(text) and is_dated(without_brackets(text)):
            heading.units += in_brackets(text)
            name = without_brackets(text)
        if total_of(text) is not None and not PIVOT_VALUE.match(plain(text)):
            heading.total = cell.row
        elif year_of(name) and len(stack) > 1:
            heading.year = name
        elif day := day_of(month, name):
            heading.period = cell._replace(value=day.isoformat())
        elif is_dated(name):
            heading.period = cell._replace(value=name)
        elif len(dates := dates_in(text)) == 1:
            heading.period = cell._replace(value=dates[0])
            heading.words.append(cell._replace(value=text.replace(dates[0], "").strip(" :-_") or text))
        elif len(stack) > 1 and is_unit(text) and not text.isdigit():
            heading.units.append(text)
        elif not _QUARTER.fullmatch(plain(name)) or cell is stack[-1]:
            heading.words.append(cell)
    if heading.period.value is None and heading.words:
        heading.period = heading.words.pop()
    elif heading.period.value is None and heading.year:
        heading.period = stack[0]
        heading.year = None
    for word in heading.words:
        heading.units += QUANTITY.remarks(word.value)
    return heading
