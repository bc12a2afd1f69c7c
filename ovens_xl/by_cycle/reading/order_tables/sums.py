"""The arithmetic by which totals are known."""

import math
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence, Set

from ovens_xl.tables.answers import IGNORE
from ovens_xl.tables.marks import total_of
from ovens_xl.tables.row_kinds import TOTAL
from ovens_xl.tables.table import Table
from ovens_xl.tables.text import plain, quoted, text_of

_NOISE = 1e-6  # More than adding floats leaves behind, and far less than any order
_ROUNDING = 0.001  # A report that rounds each row may miss its own total by this share of it.
Totals = dict[int, Sequence[int]]
"""The sums that the file gives, by their row, with the rows that each is the sum of."""


def same(a: float, b: float, slack: float = 0) -> bool:
    return math.isclose(a, b, rel_tol=1e-9, abs_tol=slack + _NOISE)


def adds_up(table: Table, row: int, rows: Sequence[int], slack: float = 0) -> bool:
    """Whether each of a row's quantities is the sum of its column over these rows."""
    sums = defaultdict[int, float](float)
    for other in rows:
        for column, value in table.amounts(other).items():
            sums[column] += value
    return bool(rows) and all(same(value, sums[column], slack) for column, value in table.amounts(row).items())


class Passed:
    """Rows in the order in which they were passed, to find at once the last few that have a given sum."""

    def __init__(self, table: Table) -> None:
        self._table = table
        self.rows: list[int] = []
        self._sums = [0.0]

    def add(self, row: int) -> None:
        self.rows.append(row)
        self._sums.append(self._sums[-1] + self._table.total_of([row]))

    def adding_up_to(self, row: int, slack: float = 0) -> list[int]:
        size = self._table.total_of([row])
        start = bisect_left(self._sums, self._sums[-1] - size - slack - _NOISE, hi=len(self.rows))
        if not size or not same(self._sums[-1] - self._sums[start], size, slack):
            return []
        return self.rows[start:] if adds_up(self._table, row, self.rows[start:], slack) else []


def checked_totals(table: Table, labelled: Set[int], labels: Callable[[int], Mapping[int, object]]) -> Totals:
    """A total that is no sum of what was read shows that something was misread, or cut off."""
    left = {row for row in labelled if table.total_of([row])}
    totals: Totals = {}
    for left_out in ((), table.grid.appearance.hidden_rows):
        rows = [row for row in table.rows if row not in left_out]
        for upwards in (False, True):
            totals |= _runs_before(table, left - totals.keys(), rows, upwards)
    for row in sorted(left - totals.keys()):
        words = {total_of(text_of(value)) or plain(value) for value in labels(row).values()}
        group = [other for other in table.rows if words.intersection(map(plain, labels(other).values()))]
        cells = [table.grid.cell(row, column) for column in table.amounts(row)]
        if adds_up(table, row, group) or any(cell.is_error for cell in cells):
            continue
        totals[row] = table.rows
        message = f"The total {quoted(cells[0].value)} is not the sum of the rows that were read."
        if table.is_export:
            table.report.ask(cells[0], "Totals that do not add up", f"{message} The file may be cut short.", [IGNORE])
        else:
            table.report.note(cells[0], message, "totals that do not add up")
    return totals


def _runs_before(table: Table, totals: Set[int], rows: Sequence[int], upwards: bool) -> Totals:
    found: Totals = {}
    if not totals:
        return found
    passed = Passed(table)
    half_a_unit_a_row = len(rows) / 2
    for row in sorted([*rows, *totals], reverse=upwards):
        if row not in totals:
            passed.add(row)
            continue
        slack = min(half_a_unit_a_row, _ROUNDING * table.total_of([row]))
        if run := passed.adding_up_to(row) or passed.adding_up_to(row, slack):
            found[row] = run
    return found


def skip_total_columns(table: Table, candidates: Sequence[int], sure: Sequence[int]) -> None:
    """Skip a column with a strange heading, such as Q3, if in every row it is the sum of the columns before it."""
    for column in candidates:
        left = _face_values(table, column)
        if sum(map(bool, left)) < 2:  # One row may be equal by chance, and so may one column.
            continue
        for count, other in enumerate([other for other in reversed(sure) if other < column], 1):
            left = [rest - value for rest, value in zip(left, _face_values(table, other), strict=True)]
            if count > 1 and all(same(rest, 0) for rest in left):
                table.skip_columns([column], TOTAL)
                break


def _face_values(table: Table, column: int) -> list[float]:
    return [table.numbers.face_value(table.grid.rows[row].get(column)) for row in table.rows]
