"""The arithmetic by which totals are known."""

import math
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Sequence

from ovens_xl.tables.row_kinds import TOTAL
from ovens_xl.tables.table import Table

_NOISE = 1e-6
"""More than adding floats leaves behind, and far less than any order."""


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
