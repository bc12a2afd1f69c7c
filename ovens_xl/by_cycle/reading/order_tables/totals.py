"""Rows that are sums of others: totals under their rows, and the headings of groups over theirs.

A sum alone proves nothing, because a real order may equal the two before it. The row must also say less than they do.
"""

from collections.abc import Sequence

from ovens_xl.tables.answers import IGNORE, READ
from ovens_xl.tables.cells.dates import is_dated
from ovens_xl.tables.cells.numbers import looks_numeric
from ovens_xl.tables.marks import total_of
from ovens_xl.tables.row_kinds import TOTAL
from ovens_xl.tables.table import Table
from ovens_xl.tables.text import digit_pattern, plain, quoted, text_of
from ovens_xl.tables.vocabulary import REMARKS, is_remark

from ..headings import PERIOD
from .groups import GROUP_HEADING, is_pivot
from .sums import Passed, Totals, checked_totals

_MANY = 3  # So many rows do not add up to the next in several columns by chance.


class TotalFinder:
    """Goes up the table for the headings of groups, and then down it for totals, by the same rules."""

    def __init__(self, table: Table) -> None:
        self._table = table
        self._naming = {table.key, table.column.get(PERIOD, table.key)}
        self._numberings = {c for c in table.unread_columns() if is_remark(table.heading(c).value)}
        self._remarks = {c for c in self._numberings if REMARKS.are_in(table.heading(c).value)}
        self._labelled = {row for row, reason in table.skipped.items() if reason == TOTAL}
        self._is_pivot = is_pivot(table)
        self._suspects: dict[int, Totals] = {}
        self._totals: Totals = {}

    def skip_totals(self) -> Totals:
        table = self._table
        for reason in (GROUP_HEADING, TOTAL):
            orders = Passed(table)
            for row in sorted(table.rows, reverse=reason == GROUP_HEADING):
                if not orders.rows or not self._is_a_sum(row, orders):
                    orders.add(row)
            table.skip([row for row in table.rows if row in self._totals], reason)
        self._ask_about_suspects()
        return self._totals | checked_totals(table, self._labelled, self._labels)

    def _is_a_sum(self, row: int, orders: Passed) -> bool:
        """Beside its run, a row's `own` labels contradict theirs, and the `details` are what only they all have."""
        table = self._table
        last = orders.rows[-1]
        is_whole = self._is_familiar(row) and table.grid.rows[last].keys() <= table.grid.rows[row].keys()
        if is_whole and row < last:
            return False
        mark = self._mark(row, last)
        run = orders.adding_up_to(row)
        if not mark and ((is_whole and len(run) < _MANY) or (not run and table.amounts(row))):
            return False
        labels = self._labels(row)
        theirs = [self._labels(other) for other in run or [last]]
        own = {column for column in labels if any(each.get(column) not in (labels[column], None) for each in theirs)}
        details = set(theirs[0]).intersection(*theirs) - labels.keys() - self._remarks
        stops_short = max(labels) < max(details, default=0) if labels else row == table.rows[0]
        if row < last and (mark or own or not stops_short):
            return False  # A heading has the group's names, and stops short of its rows' details.
        if mark:  # SAP repeats the product and the period on a starred subtotal. Elsewhere a star may mean urgent.
            is_a_sum = own <= {mark} and (bool(run) or self._is_answered_as_total(row, mark))
        elif not run:
            is_a_sum = row < last
        elif not self._is_a_whole_group(orders, run, {c: labels[c] for c in labels.keys() - own}, details):
            return False
        elif own:
            is_a_sum = len(own) == 1 and self._is_a_foreign_total(row, own.pop(), run, bool(details))
        else:
            is_like_an_order = not self._is_pivot and all(self._naming <= each.keys() for each in (labels, *theirs))
            is_a_sum = bool(details) and not is_like_an_order
            if is_like_an_order:
                for column in sorted(details):
                    self._suspects.setdefault(column, {})[row] = run
        if is_a_sum:
            self._totals[row] = run
        return is_a_sum

    def _is_familiar(self, row: int) -> bool:
        table = self._table
        return table.knows(row) if table.names else is_dated(table.key_cell(row).value)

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
        subject = f"{self._table.header.subject(column)}: {text_of(mark.value)}"
        message = f"{quoted(mark.value)} may mark this row as a total, or the row may be an order."
        return self._table.report.ask(mark, subject, message, [READ, IGNORE], IGNORE) != READ

    def _is_a_whole_group(
        self, orders: Passed, run: Sequence[int], names: dict[int, object], details: set[int]
    ) -> bool:
        """Whether the run starts at the table's edge, at another sum, or after a row that is of another group."""
        if len(run) == len(orders.rows):
            return True
        before = orders.rows[-len(run) - 1]
        between = range(min(before, run[0]), max(before, run[0]))
        if any(row in self._totals or row in self._labelled for row in between):
            return True
        theirs = self._labels(before)
        return not details <= theirs.keys() or any(theirs.get(column, name) != name for column, name in names.items())

    def _is_a_foreign_total(self, row: int, column: int, run: Sequence[int], lacks_details: bool) -> bool:
        """A label in a language that we do not know, or else a new product, period or customer."""
        table = self._table
        cell = table.grid.cell(row, column)
        others = [table.grid.cell(other, column).value for other in run]
        is_like_them = is_dated(cell.value) or digit_pattern(cell.value) in map(digit_pattern, others)
        if is_like_them or (column == table.key and table.knows(row)):
            return False
        has_several = sum(map(bool, table.amounts(row).values())) > 1
        is_nameless = not self._naming <= table.grid.rows[row].keys()
        if column not in self._naming:
            is_sure = is_nameless and lacks_details and len(run) > 1
            return is_sure or (has_several and len(run) >= _MANY and self._is_answered_as_total(row, column))
        is_a_code = column == table.key and table.names is not None
        are_familiar = is_a_code or any(map(is_dated, others))
        is_sure = is_nameless
        if column == table.key:
            is_sure = len(run) > 1 and (has_several or (is_nameless and lacks_details))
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
            rows = [row for row in table.rows if row in suspects]
            empty = [row for row in table.rows if table.grid.cell(row, column).value is None]
            heading = table.header.subject(column)
            if 2 * len(rows) <= len(empty):
                continue  # This column is often empty on real orders.
            message = f"This row is the sum of those beside it, and has no {quoted(heading)}. It may be a subtotal."
            cell = table.grid.cell(rows[0], min(table.amounts(rows[0])))
            if table.report.ask(cell, f"Sums without {heading}", message, ["Total", READ], "Total") != READ:
                table.skip(rows, TOTAL)
                self._totals |= suspects
