"""Tell a table's rows from the titles, notes and totals around them."""

import math
import re
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property

from ...domain.faults import Finding
from ...domain.words import listed
from ...sheets.grid import ERRORS, Cell, Grid, is_blank
from ..cells.names import Names, folded, label, quoted, suggestion, text_of
from ..cells.numbers import Numbers, is_quantity, looks_numeric
from ..cells.periods import meanings
from ..report import Report
from .fields import REMARKS, TOTALS, Field
from .header import Header, find_header

_QUANTITY_WORDS = re.compile("qty|quantit|units|pcs|pieces|demand|backlog|menge|magazin|cycle|capacity")
_UNIT_OF_COLUMN = re.compile(
    r"[-–]|\([^0-9]*\)|\[[^0-9]*\]|(in )?(pcs?|pieces|units?|days|magazines|cycles)( ?/ ?\w+)?"
)
_SETTLED_QUANTITY = re.compile("deliver|confirm|shipped|scrap|stock")


class Table:
    """The rows under a header. `key` is the column that names a row, and `names` are the names expected in it."""

    def __init__(
        self, header: Header, key: int, report: Report, names: Names | None = None, defines_names: bool = False
    ) -> None:
        self._defines_names = defines_names
        self.header, self.grid, self.key = header, header.grid, key
        self._report, self._names = report, names
        self.column = {field: columns[0] for field, columns in header.columns.items()}
        self._taken = {key, *(c for columns in header.columns.values() for c in columns)}
        below = {c for r, row in self.grid.rows.items() if r >= header.row for c in row}
        self.others = [c for c in sorted(below - self._taken) if c in header.named or not self._is_remark(c)]
        self.rows = self._data_rows()
        self._require_single_columns()

    def cell(self, row: int, field: Field) -> Cell:
        """A blank cell if the table lacks the column."""
        if field in self.column:
            return self.grid.cell(row, self.column[field])
        return Cell(None, self.grid, row, self.key)

    def heading(self, column: int) -> Cell:
        return self.grid.cell(self.header.row, column)

    def values(self, column: int) -> list[object]:
        return [value for r in self.rows if not is_blank(value := self.grid.rows[r].get(column))]

    @cached_property
    def numbers(self) -> Numbers:
        columns = {*self.header.named, *(c for field, c in self.column.items() if field.numeric)}
        values = (value for r in self.rows for c, value in self.grid.rows[r].items() if c in columns)
        return Numbers(values, self._report)

    def holds_quantities(self, column: int) -> bool:
        return any(map(is_quantity, self.values(column)))

    def account_for_others(self, fields: Iterable[Field], any_number_is_a_quantity: bool = False) -> None:
        """Say which columns were not read. One that may be a known column misspelt, or holds quantities, is a fault."""
        missing = [field.title for field in fields if field not in self.column]
        mend = 'Rename it, or start its heading with "Note" if it is not to be planned.'
        for c in self.others:
            heading = self.heading(c)
            if not self.values(c):
                continue
            guess, spelling = suggestion(text_of(heading.value), missing, "", cutoff=0.8), label(heading.value)
            counts = _QUANTITY_WORDS.search(spelling) and not _SETTLED_QUANTITY.search(spelling)
            if heading.value is None and self.holds_quantities(c):
                self._report.fault(heading, 'This column has numbers but no heading. Name it, or head it "Note".')
            elif guess or (self.holds_quantities(c) and (counts or any_number_is_a_quantity)):
                self._report.fault(heading, f"The column {quoted(heading.value)} is unknown. {guess or mend}")
            elif heading.value is not None:
                self._report.note(heading, f"The column {quoted(heading.value)} was not read.", "unread columns")

    def _is_remark(self, column: int) -> bool:
        heading = self.heading(column).value
        text = folded(text_of(heading))
        if is_total := TOTALS.fullmatch(text):
            self._report.note(self.heading(column), f"The column {quoted(heading)} was skipped as a total.")
        return text == "#" or bool(is_total or REMARKS.fullmatch(label(heading)))

    def _data_rows(self) -> list[int]:
        headings, rows = self.grid.rows[self.header.row], list[int]()
        headed = {c for c in self.others if c in headings}
        read = self._taken | headed
        for r, row in self.grid.rows.items():
            filled = {c: value for c, value in row.items() if c in read and not is_blank(value)}
            if r <= self.header.row or not filled:
                continue
            if len(filled) > 1 and all(headings.get(c) == value for c, value in filled.items()):
                continue  # the header again, at the top of a printed page
            if what := self._aside(row, filled, rows, apart=r > (rows[-1] if rows else self.header.row) + 1):
                first = next(iter(filled))
                self._report.note(self.grid.cell(r, first), f"This row was skipped as {what}.", "skipped rows")
            else:
                rows.append(r)
        return rows

    def _aside(self, row: Mapping[int, object], filled: Mapping[int, object], above: Sequence[int], apart: bool) -> str:
        """What the row is, if it is not data."""
        if self._names and self._names.candidates(row.get(self.key)):
            return ""
        texts = {c: folded(value) for c, value in row.items() if isinstance(value, str) and not is_blank(value)}
        if all(re.fullmatch("[-=_*+| ]{3,}", texts.get(c, "")) for c in filled):
            return "a ruled line"
        if not above and all(_UNIT_OF_COLUMN.fullmatch(texts.get(c, "")) for c in filled):
            return "a row of units"
        labels = [texts[c] for c in sorted(texts) if c <= self.key or self.key not in filled]
        if any(TOTALS.fullmatch(text) for text in labels[:2]) and not self._is_item(filled, above):
            return "a total"
        (column, value), *more = filled.items()
        lone_text = not more and column in texts and not looks_numeric(value) and value not in ERRORS
        if lone_text and not meanings(value) and (column == self.key or " " in texts[column]):
            wordy = texts[column].count(" ") >= 3 or re.search(r"^[*#(]|^notes?\b|:( |$)", texts[column])
            return "a note" if wordy or apart else ""
        return ""

    def _is_item(self, filled: Mapping[int, object], above: Sequence[int]) -> bool:
        """Where names are defined, a product may be called "Sum 5". Its numbers do not add up those above it."""
        if not self._defines_names:
            return False
        numbers = {c: value for c, value in filled.items() if isinstance(value, int | float)}
        sums = {c: sum(v for r in above if isinstance(v := self.grid.rows[r].get(c), int | float)) for c in numbers}
        return bool(numbers) and not any(math.isclose(numbers[c], sums[c]) for c in numbers)

    def _require_single_columns(self) -> None:
        for field, (first, *rest) in self.header.columns.items():
            for c in rest:
                alike = label(self.heading(c).value) == label(self.heading(first).value)
                both = f"{quoted(self.heading(first).value)} and {quoted(self.heading(c).value)}"
                if self.values(c) in ([], self.values(first)):
                    continue
                if alike or (field.numeric and self.holds_quantities(c)):
                    self._report.fault(self.heading(c), f"Both {both} could be the {field.title}. Remove one.")
                else:
                    self._report.note(self.heading(c), f"Of {both}, the first was read as the {field.title}.")


def table_of(
    grid: Grid,
    report: Report,
    required: Sequence[Field],
    optional: Sequence[Field] = (),
    names: Names | None = None,
) -> Table | None:
    """A table of known columns whose first required one names the row, or None after a fault.

    Without `names` to refer to, the table is the one that defines them.
    """
    header = find_header(grid, [*required, *optional])
    if header is None:
        titles = listed(field.title for field in required)
        report.faults.append(Finding(f"No table was found. Type the headings {titles} in one row.", grid.name, "A1"))
        return None
    if missing := [field.title for field in required if field not in header.columns]:
        header.lacks(missing, report)
        return None
    table = Table(header, header.columns[required[0]][0], report, names, defines_names=names is None)
    table.account_for_others(optional)
    return table
