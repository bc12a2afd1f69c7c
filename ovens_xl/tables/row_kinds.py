"""Tell a table's data from the ruled lines, units, notes and labelled totals among its rows."""

import math
import re
from collections.abc import Mapping, Sequence

from ovens_xl.sheets.grid import ERRORS

from .cells.dates import is_dated
from .cells.numbers import is_quantity, looks_numeric
from .cells.units import is_unit
from .field import UNIT, is_unit_or_rate
from .marks import is_average, is_extreme, total_of
from .outline import Outline
from .text import folded

HEADINGS_AGAIN = "the headings again"
RULED = "a ruled line"
UNITS = "a row of units"
NOTE = "a note"
TOTAL = "a total"
ZEROS = "a formula with nothing to show"
COUNT = "a count"
AVERAGE = "an average or an extreme"
_RULE = re.compile("[-=_*+| ]{3,}")
_UNIT_OF_COLUMN = re.compile(r"[-–%]|\([^0-9]*\)|\[[^0-9]*\]|(in )?(days|cycles|runs)( ?/ ?\w+)?")
_WORDY = re.compile(r"^[*#(]|^notes?\b|:( |$)|( .*){3}")


def kind_of_row(table: Outline, row: int, filled: Mapping[int, object], above: Sequence[int]) -> str:
    """What a row is, or "" for data. `filled` are its values in columns that matter, and `above` the data so far."""
    headings = table.grid.rows[table.header.row]
    if len(filled) > 1 and all(headings.get(column) == value for column, value in filled.items()):
        return HEADINGS_AGAIN
    if row in table.grid.appearance.totals_rows:
        return TOTAL
    if table.knows(row):
        return ""
    if all(value == 0 or (value == "#N/A" and table.key not in filled) for value in filled.values()):
        return ZEROS
    texts = {cell.column: folded(cell.value) for cell in table.grid.filled(row) if isinstance(cell.value, str)}
    if all(_RULE.fullmatch(texts.get(column, "")) for column in filled):
        return RULED
    if _is_units(table, filled, texts, first=not above):
        return UNITS
    names = [text for column, text in texts.items() if column <= table.key or table.key not in filled]
    if any(total_of(text) is not None for text in names) and not _is_item(table, filled, above):
        return TOTAL
    if any(map(is_average, names[:2])) and not _is_item(table, filled, above):
        return AVERAGE
    if any(map(is_extreme, names[:2])) and _has_the_extremes(table, filled, above):
        return AVERAGE
    if not table.is_export and _counts_marks(table, filled, above):
        return COUNT
    previous = above[-1] if above else table.header.row
    apart = row > previous + 1
    return NOTE if _is_note(table, filled, texts, apart) else ""


def _has_the_extremes(table: Outline, filled: Mapping[int, object], above: Sequence[int]) -> bool:
    """A period may be called Peak too. Its numbers are its own."""
    numbers = {column: value for column, value in filled.items() if isinstance(value, int | float)}
    for column, number in numbers.items():
        earlier = [value for row in above if isinstance(value := table.grid.rows[row].get(column), int | float)]
        if number not in (max(earlier, default=0), min(earlier, default=0)):
            return False
    return len(above) > 1 and bool(numbers)


def _counts_marks(table: Outline, filled: Mapping[int, object], above: Sequence[int]) -> bool:
    """Whether each number says how many marks stand above it. A row of ones may be marks itself."""
    numbers = {column: value for column, value in filled.items() if column != table.key}
    is_of_marks = set(numbers) <= set(table.across) and table.names is not None
    if not is_of_marks or not all(isinstance(value, int | float) for value in numbers.values()):
        return False
    marks = {column: [table.grid.rows[other].get(column) for other in above] for column in numbers}
    is_count = all(number == sum(map(bool, marks[column])) for column, number in numbers.items())
    return is_count and not set(numbers.values()) <= {0, 1}


def _is_units(table: Outline, filled: Mapping[int, object], texts: Mapping[int, str], first: bool) -> bool:
    """Under the headings. Only the measures' own cells need be units: a price's may be anything."""
    if not first or any(column not in texts for column in filled):
        return False
    name = texts.get(table.key)
    if name and not _is_unit(name) and not UNIT.names(name):
        return False
    measures = [texts[column] for column in filled if column in table.measure_columns]
    if table.key not in filled and measures and not any(map(_is_number, texts.values())):
        return True
    return all(map(_is_unit, measures or [texts[column] for column in filled]))


def _is_number(text: str) -> bool:
    if is_unit(text) and not text.isdigit():  # such as '000
        return False
    return is_quantity(text) or text.upper() in ERRORS


def _is_unit(text: str) -> bool:
    if text.isdigit():
        return False
    return bool(_UNIT_OF_COLUMN.fullmatch(text)) or is_unit_or_rate(text)


def _is_note(table: Outline, filled: Mapping[int, object], texts: Mapping[int, str], apart: bool) -> bool:
    if table.is_export and table.names:
        # An export's row that names no product and has no quantity cannot be an order, but may head a group.
        periods = (value for column, value in filled.items() if column in table.column.values() and column != table.key)
        measures = [value for column, value in filled.items() if column in table.measure_columns]
        has_quantity = any(map(is_quantity, measures)) or (bool(measures) and table.key in filled)
        if not has_quantity and not any(map(is_dated, periods)):
            return True
    (column, value), *more = filled.items()
    if more or column not in texts or looks_numeric(value) or value in ERRORS or is_dated(value):
        return False
    if column != table.key and " " not in texts[column]:
        return False
    return apart or bool(_WORDY.search(texts[column]))


def _is_item(table: Outline, filled: Mapping[int, object], above: Sequence[int]) -> bool:
    """Where names are defined, a product may be called "Sum 5". Its numbers do not add up those above it."""
    if not table.defines_names:
        return False
    numbers = {column: value for column, value in filled.items() if isinstance(value, int | float)}
    for column, number in numbers.items():
        earlier = (table.grid.rows[row].get(column) for row in above)
        if math.isclose(number, sum(value for value in earlier if isinstance(value, int | float))):
            return False
    return bool(numbers)
