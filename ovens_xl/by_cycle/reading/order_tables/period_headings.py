"""Periods across the top: which columns they are, among the others that stand beside them."""

from collections import Counter
from collections.abc import Mapping
from itertools import pairwise

from ovens_xl.plant.reading.fields import PRODUCT, QUANTITY
from ovens_xl.sheets.grid import Cell
from ovens_xl.tables.answers import IGNORE
from ovens_xl.tables.cells.dates import meanings
from ovens_xl.tables.cells.names import Names
from ovens_xl.tables.cells.numbers import is_quantity
from ovens_xl.tables.header import Header
from ovens_xl.tables.marks import AVERAGE
from ovens_xl.tables.meaning.columns import ANSWERED_TOGETHER
from ovens_xl.tables.report import Report
from ovens_xl.tables.table import Table
from ovens_xl.tables.text import plain, quoted, text_of
from ovens_xl.tables.vocabulary import is_a_state, is_other_measure, is_remark

from ..headings import CALENDAR
from .layout import OrderTable, Shape
from .period_values import complete_periods
from .stacks import Heading, heading_rows, headings_of
from .sums import skip_total_columns

NEW_PERIOD = "New period"


def periods_across(header: Header, products: Names, report: Report, is_export: bool) -> OrderTable:
    grid = header.grid
    key = header.columns[PRODUCT][0]
    rows = heading_rows(header)
    headings = headings_of(header)
    names = [grid.cell(row, key) for row in grid.rows if row > rows[-1] and not products.knows(grid.cell(row, key))]
    calendar = {field: name.row for name in names for field in CALENDAR if field.names(name.value)}
    across = _likely_columns(header, headings, rows[-1])
    table = Table(header, key, report, products, is_export, across, [*rows, *calendar.values()])
    _skip_other_numbers(table, headings)
    _choose_figures(table, headings)
    dated = [column for column in table.across if headings[column].is_dated]
    skip_total_columns(table, [column for column in table.across if column not in dated], dated)
    for column in [column for column in table.across if dated and column < dated[0] and not is_export]:
        message = f"{quoted(table.heading(column).value)} has numbers, and does not look like the periods beside it."
        if report.ask(table.heading(column), header.subject(column), message, [NEW_PERIOD, IGNORE]) != NEW_PERIOD:
            table.skip_columns([column], "to be ignored", noted=False)
    orders = OrderTable(table, Shape.PERIODS_ACROSS, calendar_rows=calendar)
    cells = {column: headings[column].period._replace(column=column) for column in table.across}
    corner = " ".join(text_of(grid.cell(row, key).value) for row in rows)
    complete_periods(orders, cells, {column: headings[column].year for column in cells}, corner, "in the headings")
    _require_rising(orders, headings)
    return orders


def _likely_columns(header: Header, headings: Mapping[int, Heading], last_row: int) -> list[int]:
    """Those that are dated, and any other that has numbers and may name a period."""
    found: list[int] = []
    below = [values for row, values in header.grid.rows.items() if row > last_row]
    for column, heading in headings.items():
        values = [row[column] for row in below if column in row]
        name = text_of(heading.period.value)
        is_named = heading.total or (name and not is_remark(name) and not is_a_state(name))
        may_be_orders = any(map(is_quantity, values)) if values else bool(found)
        if header.taught.get(column) != IGNORE and (heading.is_dated or (is_named and may_be_orders)):
            found.append(column)
    return found


def _skip_other_numbers(table: Table, headings: Mapping[int, Heading]) -> None:
    any_dated = any(heading.is_dated for heading in headings.values())
    measures = {word.value for heading in headings.values() if heading.is_dated for word in heading.words}
    for column in table.across:
        heading = headings[column]
        table.remarks[column] = heading.units
        names = heading.words if heading.is_dated else [heading.period, *heading.words]
        if heading.total or heading.period.value in measures:  # The periods' own figure, under no period
            table.skip_columns([column], "a total")
        elif any_dated and any(is_other_measure(cell.value) or AVERAGE.match(plain(cell.value)) for cell in names):
            table.skip_columns([column], "not an order")


def _choose_figures(table: Table, headings: Mapping[int, Heading]) -> None:
    """Where a period has several columns, such as Demand and Supply, the planner says which are orders."""
    kinds = {column: " ".join(text_of(word.value) for word in headings[column].words) for column in table.across}
    periods = {column: (headings[column].period.value, headings[column].year) for column in kinds}
    counts = Counter(periods.values())
    known = {kind for column, kind in kinds.items() if counts[periods[column]] > 1 and QUANTITY.names(kind)}
    seen: dict[object, Cell] = {}
    for column, kind in kinds.items():
        heading = headings[column]
        cell = heading.period._replace(column=column)
        # With one column a period, only words in its own cell can change it: "Before Jul 2022", but not "M 07.2022".
        is_changed = len(kind) > 1 and any(word.address == heading.period.address for word in heading.words)
        is_in_doubt = known != {kind} if counts[periods[column]] > 1 else is_changed and not QUANTITY.names(kind)
        if (first := seen.setdefault((periods[column], kind), cell)) is not cell:
            table.report.fault(
                cell, f"{quoted(cell.value)} is already listed in {first.address}. Merge or rename them."
            )
        elif kind and is_in_doubt:
            message = f"The columns under {quoted(kind)} may or may not be orders. All that are Quantity are added up."
            guess = QUANTITY.title if kind == next(filter(None, kinds.values())) else IGNORE
            if table.report.ask(heading.words[-1], kind, message, [QUANTITY.title, IGNORE], guess) == IGNORE:
                table.skip_columns([column], ANSWERED_TOGETHER, noted=False)


def _require_rising(orders: OrderTable, headings: Mapping[int, Heading]) -> None:
    """A year stands over its first month only, so January after December shows that one is missing."""
    borrowing = [c for c in orders.periods if not meanings(headings[c].period.value) and not headings[c].words]
    whens = [(orders.periods[c], when) for c in borrowing for when in meanings(orders.periods[c].value)[:1]]
    for (_, before), (cell, when) in pairwise(whens):
        if when.year == before.year and when.first_day < before.first_day:
            orders.table.report.fault(cell, f"This would be {when}, after {before}. Type its year above it.")
