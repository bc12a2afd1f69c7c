"""Find a table's row of headings, wherever it is on the sheet."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import islice

from ovens_xl import limits
from ovens_xl.faults import TooManyError
from ovens_xl.sheets.grid import Cell, Grid
from ovens_xl.words import listed

from .answers import IGNORE, Answers
from .cells.names import Names
from .cells.numbers import is_quantity
from .field import Field
from .report import Report
from .text import text_of, without_brackets

ROWS_SEARCHED = 200  # Room for a report's titles and selection criteria, and still quick on a long list
SAMPLE_ROWS = 300  # Enough to guess by, however long the table is
MORE_THAN_CHANCE = 2  # The strength from which a row is taken for headings. One known word may stand anywhere.
_CONVINCING = 3  # So many known headings in one row are no accident, and the search may stop soon after them.
_ROWS_PAST_A_CONVINCING_ONE = 20
_TAUGHT = -1  # The rank of a heading that the planner has taught: before every name that we know


@dataclass(frozen=True)
class Header:
    """`columns` lists each field's columns, best match first.

    `named` are the columns headed by a known name, and `taught` those whose meaning the planner has given.
    """

    grid: Grid
    row: int
    columns: Mapping[Field, Sequence[int]]
    named: Sequence[int]
    taught: Mapping[int, str]

    @property
    def strength(self) -> int:
        return len(self.columns) + len(self.named)

    @property
    def field_columns(self) -> set[int]:
        """Every column that matches a field, the lesser matches too."""
        return {column for found in self.columns.values() for column in found}

    @property
    def free_columns(self) -> list[int]:
        """Those with a heading that has no meaning yet."""
        taken = self.field_columns | self.taught.keys() | set(self.named)
        return [cell.column for cell in self.grid.filled(self.row) if cell.column not in taken]

    @property
    def has_rows(self) -> bool:
        return any(self.grid.filled(row) for row in self.grid.rows if row > self.row)

    def without(self, *fields: Field) -> "Header":
        return replace(self, columns={field: found for field, found in self.columns.items() if field not in fields})

    def with_column(self, field: Field, column: int) -> "Header":
        rivals = [other for other in self.columns.get(field, ()) if other != column]
        return replace(self, columns={**self.columns, field: [column, *rivals]})

    def heading(self, column: int) -> Cell:
        return self.grid.cell(self.row, column)

    def subject(self, column: int) -> str:
        """On the Import sheet: its heading, with its letter if that is empty or stands twice."""
        heading = self.heading(column)
        letters = heading.address.rstrip("0123456789")
        if heading.value is None:
            return f"Column {letters} without a heading"
        if list(self.grid.rows[self.row].values()).count(heading.value) > 1:
            return f"{text_of(heading.value)} in column {letters}"
        return text_of(heading.value)

    def sample(self, column: int, names: Names | None = None) -> list[object]:
        """From the rows that have one of the `names`, if any do."""
        rows = list(islice((row for row in self.grid.rows if row > self.row), SAMPLE_ROWS))
        rows = [row for row in rows if names and any(map(names.knows, self.grid.filled(row)))] or rows
        return [value for row in rows if (value := self.grid.cell(row, column).value) is not None]

    def requiring(self, fields: Sequence[Field], report: Report) -> "Header | None":
        """Itself, or None after a fault."""
        if missing := [field.title for field in fields if field not in self.columns]:
            first = self.heading(min(self.grid.rows[self.row]))
            report.fault(first, f"The headings here lack {listed(missing)}. Add or rename a column.")
        return None if missing else self


def find_header(
    grid: Grid, fields: Sequence[Field], names: Names | None = None, answers: Answers | None = None
) -> Header | None:
    """The row with the most known headings, unless an earlier table would then be passed over unread."""
    headers: list[Header] = []
    best = None
    for row in islice(grid.rows, ROWS_SEARCHED):
        header = header_at(grid, row, fields, names, answers)
        headers.append(header)
        if header.strength > (best.strength if best else 0):
            best = header
        if best and best.strength >= _CONVINCING and row > best.row + _ROWS_PAST_A_CONVINCING_ONE:
            break
    if best is None:
        return None
    for header in headers:
        alike = header.strength >= MORE_THAN_CHANCE and header.columns.keys() & best.columns.keys()
        if header.row < best.row and alike and _has_quantities(header, best.row):
            return header
    return best


def first_row_of_words(grid: Grid) -> Header | None:
    """Where no heading is known, the table starts at the first row of several texts that has numbers under it."""
    for row in islice(grid.rows, ROWS_SEARCHED):
        values = [cell.value for cell in grid.filled(row)]
        has_numbers_below = any(is_quantity(cell.value) for cell in grid.filled(row + 1))
        if len(values) > 1 and has_numbers_below and not any(map(is_quantity, values)):
            return Header(grid, row, {}, [], {})
    return None


def header_at(
    grid: Grid, row: int, fields: Sequence[Field], names: Names | None = None, answers: Answers | None = None
) -> Header:
    if len(grid.rows[row]) > limits.HEADINGS:
        message = f"This row has over {limits.HEADINGS:,} columns, which is past the limit for a table. Remove some."
        raise TooManyError([grid.filled(row)[limits.HEADINGS].finding(message)])
    values: Mapping[int, object] = grid.rows[row]
    has_taught_blanks = answers and any("withoutaheading" in each for each in answers.subjects)
    if has_taught_blanks and not any(map(is_quantity, values.values())):
        values = {column: values.get(column) for column in range(1, max(values) + 2)}
    bare = Header(grid, row, {}, [], {})
    ranked = []
    named = []
    taught = {}
    for column, value in values.items():
        candidates = names.candidates(value) if names else []
        meaning = answers and answers.role_of(bare.subject(column), [*(field.title for field in fields), IGNORE])
        matches = [(rank, column, field) for field in fields if (rank := field.preference(value)) is not None]
        if text_of(value) in candidates:
            named.append(column)
        elif meaning:
            taught[column] = meaning
            ranked += [(_TAUGHT, column, field) for field in fields if field.title == meaning][-1:]
        elif matches:
            ranked.append(min(matches, key=lambda match: match[0]))
        elif candidates or (names and names.candidates(without_brackets(text_of(value)))):
            named.append(column)
    columns: dict[Field, list[int]] = {field: [] for _, _, field in ranked}
    for _, column, field in sorted(ranked):
        columns[field].append(column)
    return Header(grid, row, columns, named, taught)


def _has_quantities(header: Header, before_row: int) -> bool:
    columns = [*header.named, *(c for field, found in header.columns.items() if field.numeric for c in found)]
    rows = (row for row in islice(header.grid.rows, ROWS_SEARCHED) if header.row < row < before_row)
    return any(is_quantity(header.grid.cell(row, column).value) for row in rows for column in columns)
