"""Rows that are sums of others: totals under their rows, and the headings of groups over theirs.

A sum alone proves nothing, because a real order may equal the two before it. The row must also say less than they do.
"""

from collections.abc import Mapping, Sequence, Set
from typing import NamedTuple

from ovens_xl.tables.answers import IGNORE, READ
from ovens_xl.tables.cells.dates import is_dated
from ovens_xl.tables.cells.numbers import looks_numeric
from ovens_xl.tables.marks import total_of
from ovens_xl.tables.meaning.kinds import value_subject
from ovens_xl.tables.row_kinds import TOTAL
from ovens_xl.tables.table import Table
from ovens_xl.tables.text import digit_pattern, plain, quoted, text_of
from ovens_xl.tables.vocabulary import REMARKS, is_remark

from ..headings import PERIOD
from .groups import GROUP_HEADING, is_pivot
from .sums import Passed, Totals, checked_totals

_MANY = 3  # So many rows do not add up to the next in several columns by chance.


class Candidate(NamedTuple):
    """A row beside the `run` that it adds up. Its `own` labels are not theirs. Its `details` only they all have."""

    row: int
    run: Sequence[int]
    labels: Mapping[int, object]
    own: Set[int]
    details: Set[int]

    @property
    def stops_short(self) -> bool:
        return max(self.labels, default=0) < max(self.details, default=0)


class TotalFinder:
    """Goes up the table for the headings of groups, and then down it for totals."""

    def __init__(self, table: Table) -> None:
        self._table = table
        self._naming = {table.key, table.column.get(PERIOD, table.key)}
        self._numberings = {c for c in table.unread_columns() if is_remark(table.heading(c).value)}
        self._remarks = {c for c in self._numberings if REMARKS.are_in(table.heading(c).value)}
        self._labelled = {row for row, reason in table.skipped.items() if reason == TOTAL}
        self._is_pivot = is_pivot(table)
        self._has_marks_on_top = any(self._mark(row, row) for row in table.rows[:1])
        self._suspects: dict[int, Totals] = {}
        self._totals: Totals = {}

    def skip_totals(self) -> Totals:
        table = self._table
        for reason, is_a_sum in ((GROUP_HEADING, self._is_a_heading), (TOTAL, self._is_a_total)):
            orders = Passed(table)
            for row in sorted(table.rows, reverse=reason == GROUP_HEADING):
                if orders.rows and is_a_sum(row, orders):
                    self._totals[row] = orders.adding_up_to(row)
                else:
                    orders.add(row)
            table.skip([row for row in table.rows if row in self._totals], reason)
        self._ask_about_suspects()
        return self._totals | checked_totals(table, self._labelled, self._labels)

    def _is_a_heading(self, row: int, orders: Passed) -> bool:
        """It has its group's names, and stops short of their details. With no name, it heads the whole table."""
        if self._is_full(row, orders.rows[-1]) and not self._has_marks_on_top:
            return False
        found = self._candidate(row, orders)
        if mark := self._mark(row, orders.rows[-1]):
            return self._has_marks_on_top and bool(found.run) and found.own <= {mark}
        if found.own or not found.stops_short or not (found.labels or row == self._table.rows[0]):
            return False
        if not self._table.amounts(row):
            return True
        return self._is_a_whole_group(found, orders) and self._can_be_no_order(found)

    def _is_a_total(self, row: int, orders: Passed) -> bool:
        mark = self._mark(row, orders.rows[-1])
        fewest = _MANY if self._is_full(row, orders.rows[-1]) else 1
        if not mark and len(orders.adding_up_to(row)) < fewest:
            return False
        found = self._candidate(row, orders)
        if mark:  # SAP repeats the product and the period on a starred subtotal. Elsewhere a star may mean urgent.
            may_be = found.own <= {mark} or mark in self._naming
            return may_be and (bool(found.run) or self._is_answered_as_total(row, mark))
        if len(found.own) > 1 or not self._is_a_whole_group(found, orders):
            return False
        return self._is_a_foreign_total(found) if found.own else self._can_be_no_order(found)

    def _candidate(self, row: int, orders: Passed) -> Candidate:
        """With no run, it is compared with its neighbour. Only a heading has labels that its rows leave out."""
        run = orders.adding_up_to(row)
        labels = self._labels(row)
        theirs = [self._labels(other) for other in run or orders.rows[-1:]]
        own = {column for column in labels if any(each.get(column) not in (labels[column], None) for each in theirs)}
        if row > orders.rows[-1]:
            own |= labels.keys() - set().union(*theirs) - self._naming
        return Candidate(row, run, labels, own, set(theirs[0]).intersection(*theirs) - labels.keys() - self._remarks)

    def _can_be_no_order(self, found: Candidate) -> bool:
        """An order may lack its number, and names that are written just once. One that could be either is a suspect."""
        inner = max(self._naming)
        is_written_once = any(inner not in self._table.grid.rows[row] for row in (found.row, *found.run))
        lacks_a_name = len(found.run) > 1 and found.details & self._naming
        if found.details and (self._is_pivot or lacks_a_name or (found.stops_short and is_written_once)):
            return True
        for column in sorted(found.details - (self._naming - {inner})):
            self._suspects.setdefault(column, {})[found.row] = found.run
        return False

    def _is_full(self, row: int, neighbour: int) -> bool:
        """Whether it has a familiar name, and every cell that its neighbour has. Most rows are passed so."""
        table = self._table
        is_familiar = table.knows(row) if table.names else is_dated(table.key_cell(row).value)
        return is_familiar and table.grid.rows[neighbour].keys() <= table.grid.rows[row].keys()

    def _labels(self, row: int) -> dict[int, object]:
        """What names a row. Other numbers, such as its value in money, may be sums themselves."""
        cells = (cell for cell in self._table.grid.filled(row) if cell.column not in self._table.measure_columns)
        named = self._naming | self._numberings
        return {cell.column: cell.value for cell in cells if cell.column in named or not looks_numeric(cell.value)}

    def _mark(self, row: int, above: int) -> int | None:
        """The column in which a row says that it is a total."""
        grid = self._table.grid
        for column, value in grid.rows[row].items():
            is_a_word = isinstance(value, str) and not value.isdigit() and column != self._table.key
            group = total_of(str(value)) if is_a_word else None
            if group is not None and group in ("", plain(grid.cell(above, column).value)):
                return column
        return None

    def _is_answered_as_total(self, row: int, column: int) -> bool:
        mark = self._table.grid.cell(row, column)
        subject = value_subject(self._table, column, mark.value)
        message = f"{quoted(mark.value)} may mark this row as a total, or the row may be an order."
        return self._table.report.ask(mark, subject, message, [READ, IGNORE], IGNORE) != READ

    def _is_a_whole_group(self, found: Candidate, orders: Passed) -> bool:
        """Whether the run starts at the table's edge, at another sum, or after a row that is of another group."""
        if len(found.run) in (0, len(orders.rows)):
            return bool(found.run)
        before = orders.rows[-len(found.run) - 1]
        between = range(min(before, found.run[0]), max(before, found.run[0]))
        if any(row in self._totals or row in self._labelled for row in between):
            return True
        theirs = self._labels(before)
        differs = any(theirs.get(c, name) != name for c, name in found.labels.items() if c not in found.own)
        return differs or not found.details <= theirs.keys()

    def _is_a_foreign_total(self, found: Candidate) -> bool:
        """A label in a language that we do not know, or else a new product, period or customer."""
        table = self._table
        row, run, _, (column,), details = found
        cell = table.grid.cell(row, column)
        others = [table.grid.cell(other, column).value for other in run]
        is_like_them = is_dated(cell.value) or digit_pattern(cell.value) in map(digit_pattern, others)
        if is_like_them or (column == table.key and table.knows(row)):
            return False
        has_several = sum(map(bool, table.amounts(row).values())) > 1
        is_nameless = not self._naming <= table.grid.rows[row].keys()
        if column not in self._naming:
            is_sure = is_nameless and bool(details) and len(run) > 1
            return is_sure or (has_several and len(run) >= _MANY and self._is_answered_as_total(row, column))
        is_a_code = column == table.key and table.names is not None
        are_familiar = is_a_code or any(map(is_dated, others))
        is_sure = is_nameless
        if column == table.key:
            is_sure = len(run) > 1 and (has_several or (is_nameless and bool(details)))
        if are_familiar and is_sure and not table.report.answers.given(cell.value):
            return True
        if is_a_code or not (are_familiar or len(run) > 1):
            return False  # An unknown product is asked about in any case.
        message = f"{quoted(cell.value)} is the sum of the rows above it, and may be a total."
        return table.report.ask(cell, text_of(cell.value), message, [IGNORE, PERIOD.title], IGNORE) != PERIOD.title

    def _ask_about_suspects(self) -> None:
        """Subtotals that only their colour marks: they repeat their group's names, and leave a detail empty."""
        table = self._table
        for column, suspects in self._suspects.items():
            has_headings = table.rows[0] in suspects  # If any group has one, the first has.
            rows = [row for row in table.rows if row in suspects and (has_headings or suspects[row][0] < row)]
            empty = [row for row in table.rows if table.grid.cell(row, column).value is None]
            heading = table.header.subject(column)
            if 2 * len(rows) <= len(empty):
                continue  # This column is often empty on real orders.
            message = f"This row is the sum of those beside it, and has no {quoted(heading)}. It may be a subtotal."
            cell = table.grid.cell(rows[0], min(table.amounts(rows[0])))
            if table.report.ask(cell, f"Sums without {heading}", message, ["Total", READ], "Total") != READ:
                table.skip(rows, TOTAL)
                self._totals |= {row: suspects[row] for row in rows}
