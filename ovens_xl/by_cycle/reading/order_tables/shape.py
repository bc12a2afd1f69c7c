"""Which way round a table of orders lies, and where its headings are."""

import re
from collections import Counter
from itertools import islice
from typing import NamedTuple

from ovens_xl.plant.reading.fields import PRODUCT, QUANTITY
from ovens_xl.sheets.grid import Cell, Grid
from ovens_xl.tables.answers import Answers
from ovens_xl.tables.cells.dates import is_dated, meanings, year_of
from ovens_xl.tables.cells.names import Names
from ovens_xl.tables.cells.numbers import is_quantity
from ovens_xl.tables.cells.units import is_unit
from ovens_xl.tables.field import LESS, PLUS, UNIT
from ovens_xl.tables.header import MORE_THAN_CHANCE, ROWS_SEARCHED, Header, find_header, first_row_of_words, header_at
from ovens_xl.tables.marks import PIVOT_VALUE
from ovens_xl.tables.text import plain, text_of, without_brackets
from ovens_xl.tables.vocabulary import is_other_measure

from ..headings import CALENDAR, PERIOD, ROW_LABELS
from .layout import Shape
from .period_column import holds_dates
from .stacks import Heading, headings_of

LIST_FIELDS = (PRODUCT, QUANTITY, PERIOD, UNIT, LESS, PLUS, ROW_LABELS, *CALENDAR)
_MOST_NAMES_IN_AN_ORDER = 2  # A row of data may have a product's code and its name. More names are headings.


class Found(NamedTuple):
    """Its `strength` is how much it looks like orders. One known heading or name, 1, may well be chance."""

    shape: Shape
    header: Header
    strength: int = 0


def find_orders(grid: Grid, products: Names, answers: Answers | None = None, is_export: bool = True) -> Found | None:
    found = _found(grid, products, answers)
    if found is None and answers and is_export and (header := first_row_of_words(grid)):
        return Found(Shape.LIST, header)
    if answers and answers.subjects and not is_export:
        # An export's "Date" may be one to ignore. That does not take the only period from the Orders sheet.
        untaught = _found(grid, products, None)
        if untaught and (found is None or untaught.header.columns.keys() - found.header.columns.keys()):
            return untaught
    return found


def strength(products: Names, grid: Grid, answers: Answers | None = None) -> int:
    found = find_orders(grid, products, answers)
    return found.strength if found else 0


def _found(grid: Grid, products: Names, answers: Answers | None) -> Found | None:
    listing = find_header(grid, LIST_FIELDS, answers=answers)
    across = find_header(grid, (PERIOD, UNIT, *CALENDAR), products, answers)
    cells = (cell for row in islice(grid.rows, ROWS_SEARCHED) for cell in grid.filled(row))
    named = [c for c in cells if products.knows(c) or products.candidates(without_brackets(text_of(c.value)))]
    if across and across.named and _heads_products(across, listing, named):
        return Found(Shape.PRODUCTS_ACROSS, across, across.strength)
    if named and not (listing and _is_convincing(listing, named)):
        listing = _header_above(grid, named, answers) or listing
    if listing is None:
        return None
    key = _product_column(listing, named)
    if key is None and across and QUANTITY not in listing.columns:
        return Found(Shape.PRODUCTS_ACROSS, across, across.strength)  # with every product's name misspelt
    if key is not None:
        listing = listing.without(ROW_LABELS).with_column(PRODUCT, key)
    if key is not None and all(column == key for column in listing.columns.get(PERIOD, ())):
        matrix = listing.without(QUANTITY, PERIOD)
        periods = list(filter(_is_period, headings_of(matrix).values()))
        if _has_periods_across(listing, periods):
            return Found(Shape.PERIODS_ACROSS, matrix, matrix.strength + len(periods))
    return Found(Shape.LIST, listing, listing.strength)


def _is_convincing(header: Header, named: list[Cell]) -> bool:
    if any(cell.row == header.row and not is_quantity(cell.value) for cell in named):  # A row of data has a product.
        return False
    if any(PIVOT_VALUE.match(plain(cell.value)) for cell in header.grid.filled(header.row)[:1]):  # a pivot's caption
        return False
    headed = _headed_as_products(header)
    return header.strength >= MORE_THAN_CHANCE or any(cell.column in headed and cell.row > header.row for cell in named)


def _headed_as_products(header: Header) -> list[int]:
    return [*header.columns.get(PRODUCT, ()), *header.columns.get(ROW_LABELS, ())]


def _heads_products(across: Header, listing: Header | None, named: list[Cell]) -> bool:
    """A row of data has a product's name in it too, but beside numbers and under a row of headings."""
    if listing and PRODUCT in listing.columns:
        has_products = listing.row == across.row and any(cell.column in listing.columns[PRODUCT] for cell in named)
        if has_products or listing.row < across.row or QUANTITY in listing.columns:
            return False
    if PERIOD in across.columns or len(across.named) > _MOST_NAMES_IN_AN_ORDER:
        is_under_headings = listing and listing.row < across.row and listing.strength >= MORE_THAN_CHANCE
        return not (listing and is_under_headings and QUANTITY in listing.columns)
    others = [cell.value for cell in across.grid.filled(across.row) if cell.column not in across.named]
    in_a_column = any(c.row != across.row and c.column in across.named and not is_quantity(c.value) for c in named)
    return not in_a_column and not any(is_quantity(value) and not year_of(value) for value in others)


def _header_above(grid: Grid, named: list[Cell], answers: Answers | None) -> Header | None:
    """Where no heading is known, the headings are the nearest row of words above the first product."""
    column = Counter(cell.column for cell in named).most_common(1)[0][0]
    first = next(cell.row for cell in named if cell.column == column)
    for row in reversed([row for row in islice(grid.rows, ROWS_SEARCHED) if row < first]):
        beside = [cell.value for cell in grid.filled(row) if cell.column != column]
        header = header_at(grid, row, LIST_FIELDS, answers=answers)
        is_calendar = any(header.columns.get(field) == [column] for field in CALENDAR)
        is_units = all(is_unit(text_of(cell.value)) for cell in grid.filled(row))
        has_amounts = any(is_quantity(value) and not _is_a_date(value) and not year_of(value) for value in beside)
        if beside and not is_calendar and not is_units and (header.strength or not has_amounts):
            return header
    return None


def _product_column(header: Header, named: list[Cell]) -> int | None:
    """The column that the planner named. Otherwise the one with the most of our products, a headed one first."""
    headed = _headed_as_products(header)
    below = [cell for cell in named if cell.row > header.row]
    if headed:
        # Numbers match codes by chance, as the item numbers 10 and 20 may.
        counts = Counter(cell.column for cell in below if not is_quantity(cell.value))
        return headed[0] if headed[0] in header.taught else max(headed, key=lambda column: counts[column])
    taken = header.field_columns | header.taught.keys()
    counts = Counter(cell.column for cell in below if cell.column not in taken)
    return counts.most_common(1)[0][0] if counts else None


def _has_periods_across(header: Header, periods: list[Heading]) -> bool:
    """Beside a Quantity, one day in the row above is more likely the day of the report."""
    if any(each.period.row == header.row for each in periods):
        return True
    if QUANTITY in header.columns:
        dates = {each.period.value for each in periods if each.period.column <= max(header.columns[QUANTITY])}
        return len(dates) > 1 or any(all(when.day <= 1 for when in meanings(each)) for each in dates)
    grid = header.grid
    corner = grid.cell(header.row, header.columns[PRODUCT][0])
    searched = islice((row for row in grid.rows if row > header.row), ROWS_SEARCHED)
    below = [grid.rows[row] for row in searched if grid.cell(row, corner.column).value not in (None, corner.value)]
    columns = {column for values in below for column in values} - {corner.column}
    return not any(holds_dates([values.get(column) for values in below]) for column in columns)


def _is_period(heading: Heading) -> bool:
    is_a_date = _is_a_date(heading.period.value) or (heading.is_dated and heading.year is not None)
    return is_a_date and not any(is_other_measure(word.value) for word in heading.words)


def _is_a_date(value: object) -> bool:
    """A quantity of 45000 could be a date that has lost its format, and is not taken for one here."""
    return is_dated(value) and not re.fullmatch("[0-9]{5}", text_of(value))
