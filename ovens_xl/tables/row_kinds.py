"""Tell a table's data from the ruled lines, units, notes and labelled totals among its rows."""

import math
import re
from collections.abc import Callable, Iterator, Mapping, Sequence

from .cells.dates import is_dated
from .cells.measures import clock_minutes
from .cells.numbers import is_quantity
from .field import UNIT, is_unit_or_rate
from .marks import AVERAGE, EXTREME, total_of
from .outline import Outline
from .text import folded

HEADINGS_AGAIN = "the headings again"
UNITS = "a row of units"
NOTE = "a note"
TOTAL = "a total"
_RULE = re.compile("[-=_*+| ]{3,}")
_UNIT_OF_COLUMN = re.compile(r"[-–%]|\([^0-9]*\)|\[[^0-9]*\]|(in )?(days|cycles|runs)( ?/ ?\w+)?")
_WORDY = re.compile(r"^[*#(]|^notes?\b|:( |$)|( .*){3}")


def kind_of_row(table: Outline, row: int, filled: Mapping[int, object]) -> str:
    """What a row is, or "" for data. `filled` are its values in columns that matter. The table has the data so far."""
    headings = table.grid.rows[table.header.row]
    if len(filled) > 1 and all(headings.get(column) == value for column, value in filled.items()):
        return HEADINGS_AGAIN
    if row in table.grid.appearance.totals_rows:
        return TOTAL
    if table.knows(row):
        return ""
    has_no_name = table.key not in filled
    if all(0 in (value, clock_minutes(value)) or (value == "#N/A" and has_no_name) for value in filled.values()):
        return "a formula with nothing to show"
    texts = {cell.column: folded(cell.value) for cell in table.grid.filled(row) if isinstance(cell.value, str)}
    if all(_RULE.fullmatch(texts.get(column, "")) for column in filled):
        return "a ruled line"
    if not table.rows and filled.keys() <= texts.keys() and _is_units(table, {c: texts[c] for c in filled}):
        return UNITS
    names = [text for column, text in texts.items() if column <= table.key or has_no_name]
    return _summary(table, filled, names) or (NOTE if _is_note(table, row, filled, texts) else "")


def _summary(table: Outline, filled: Mapping[int, object], names: Sequence[str]) -> str:
    """A product may be called "Sum 5", and a period "Peak". Their numbers are their own, and a summary's are not."""
    numbers = {c: value for c, value in filled.items() if isinstance(value, int | float)}
    words = [text for text in names if text != "*" or not table.defines_names]  # In a rule, a star stands for any.
    is_a_total = any(total_of(text) is not None for text in words)
    if is_a_total or any(map(AVERAGE.fullmatch, names[:2])):
        is_an_item = table.defines_names and numbers and not any(_follow(table, numbers, sum))
        if not is_an_item:
            return TOTAL if is_a_total else "an average"
    if not numbers or len(table.rows) < 2:
        return ""
    if any(map(EXTREME.fullmatch, names[:2])) and all(_follow(table, numbers, min, max)):
        return "an extreme"
    if table.defines_names and table.key not in filled and all(_follow(table, numbers, sum)):
        return TOTAL
    return "a count" if filled.keys() - {table.key} == numbers.keys() and _count_marks(table, numbers) else ""


def _follow(table: Outline, numbers: Mapping[int, float], *rules: Callable[[Sequence[float]], float]) -> Iterator[bool]:
    """For each number, whether one of the rules makes it from those above it."""
    for column, number in numbers.items():
        above = [value for value in table.values(column) if isinstance(value, int | float)]
        yield any(math.isclose(rule(above or [0]), number) for rule in rules)


def _count_marks(table: Outline, numbers: Mapping[int, float]) -> bool:
    """Whether each number says how many marks stand above it. A row of ones may be marks itself."""
    if table.is_export or table.names is None or not numbers.keys() <= set(table.across):
        return False
    marks = {column: sum(map(bool, table.values(column))) for column in numbers}
    return marks == numbers and max(marks.values()) > 1


def _is_units(table: Outline, texts: Mapping[int, str]) -> bool:
    """Under the headings. Only the measures' own cells need be units: a price's may be anything."""
    name = texts.get(table.key)
    measures = [text for column, text in texts.items() if column in table.measure_columns]
    has_numbers = any(is_quantity(text.upper()) and not _is_unit(text) for text in texts.values())
    if name is None and measures and not has_numbers:
        return True
    return (not name or _is_unit(name) or UNIT.names(name)) and all(map(_is_unit, measures or texts.values()))


def _is_unit(text: str) -> bool:
    return not text.isdigit() and (bool(_UNIT_OF_COLUMN.fullmatch(text)) or is_unit_or_rate(text))


def _is_note(table: Outline, row: int, filled: Mapping[int, object], texts: Mapping[int, str]) -> bool:
    measures = [value for column, value in filled.items() if column in table.measure_columns]
    (column, value), *more = filled.items()
    if texts.get(column, "").endswith(":") and not any(map(is_quantity, measures)):  # such as "Approved by:"
        return True
    # An export's row that names no product and has no quantity cannot be an order, but may head a group.
    periods = (value for column, value in filled.items() if column in table.column.values() and column != table.key)
    has_quantity = any(map(is_quantity, measures)) or (bool(measures) and table.key in filled)
    if table.is_export and table.names and not has_quantity and not any(map(is_dated, periods)):
        return True
    if more or column not in texts or is_quantity(value) or is_dated(value):
        return False
    is_apart = row > max(table.rows[-1:], default=table.header.row) + 1
    return (column == table.key or " " in texts[column]) and (is_apart or bool(_WORDY.search(texts[column])))
