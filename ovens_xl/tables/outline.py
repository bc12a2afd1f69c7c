"""Where a table's headings, rows and columns lie. `Table` fills this in, and reads the numbers."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

from ovens_xl.sheets.grid import Cell, is_blank

from .cells.names import Names
from .cells.numbers import is_quantity
from .field import LESS, PLUS, VALUE, Field
from .header import Header
from .merges import merged_across
from .report import Report
from .text import in_brackets, text_of


@dataclass(eq=False)
class Outline:
    """The rows under a header. `key` is the column that names a row, and `names` are the names expected in it.

    In a matrix, `across` are the columns that each stand for a product, an oven or a period. `heading_rows` are
    further rows of headings. `asides` are the titles and notes, each row of them as one text. `unseen` are the
    rows that were skipped because they are hidden, struck out or cancelled.
    """

    header: Header
    key: int
    report: Report
    names: Names | None = None
    is_export: bool = False
    across: Sequence[int] = ()
    heading_rows: Collection[int] = ()
    defines_names: bool = False

    def __post_init__(self) -> None:
        header = self.header
        self.column = {field: columns[0] for field, columns in header.columns.items()}
        self.across = sorted({*header.named, *self.across})
        self.measure_columns = {*self.across, *(c for field, c in self.column.items() if field.numeric)}
        self.main_columns = {*self.across, *(c for field, c in self.column.items() if field.main)}
        self.grid = merged_across(header.grid, header.row, self.measure_columns)
        self.terms = {column: field for field in (LESS, PLUS) for column in header.columns.get(field, ())}
        """The columns that are taken off the quantity, or added to it."""
        self.roles: dict[int, str] = {}
        """What columns are used for that are no field's first."""
        self.remarks: dict[int, list[str]] = {}
        self.rows: list[int] = []
        self.skipped: dict[int, str] = {}
        self.unseen: list[int] = []
        self.skipped_columns: dict[int, str] = {}
        self.asides: list[Cell] = []
        self._known: dict[object, bool] = {}
        self.unit_rows: list[int] = []
        self.heading_rows = {header.row, *self.heading_rows}
        self._all_columns = sorted({c for r, row in self.grid.rows.items() if r >= header.row for c in row})

    def cell(self, row: int, field: Field) -> Cell:
        """A blank cell if the table lacks the column."""
        if field in self.column:
            return self.grid.cell(row, self.column[field])
        return Cell(None, self.grid, row, self.key)

    def key_cell(self, row: int) -> Cell:
        return self.grid.cell(row, self.key)

    def heading(self, column: int) -> Cell:
        return self.grid.cell(self.header.row, column)

    def subject(self, what: str) -> str:
        """An answer about exports does not hold for the workbook's own sheets, nor the other way round."""
        return what if self.is_export else f"{what} on {self.grid.name}"

    def values(self, column: int) -> list[object]:
        rows = self.grid.rows
        values = [rows[row].get(column) for row in self.rows]
        blanks = set(filter(is_blank, set(values)))  # A long column has few different values.
        return [value for value in values if value not in blanks]

    def holds_quantities(self, column: int) -> bool:
        return any(map(is_quantity, self.values(column)))

    def knows(self, row: int) -> bool:
        """Whether a row has a known name. A long list has few different ones."""
        name = (self.grid.rows[row].get(self.key), self.grid.appearance.formats.get((row, self.key)))
        if name not in self._known:
            self._known[name] = self.names is not None and self.names.knows(self.key_cell(row))
        return self._known[name]

    def unread_columns(self) -> list[int]:
        read = {self.key, *self.column.values(), *self.across, *self.terms, *self.roles}
        return [column for column in self._all_columns if column not in read]

    @property
    def others(self) -> list[int]:
        """The columns that are still to be accounted for."""
        rivals = self.header.field_columns
        return [c for c in self.unread_columns() if c not in rivals and c not in self.skipped_columns]

    def remarks_on(self, column: int) -> list[str]:
        """What a column's heading says besides its name."""
        if column in self.remarks:
            return self.remarks[column]
        heading = text_of(self.heading(column).value)
        fields = [field for field, own in self.column.items() if own == column and field is not VALUE]
        return fields[0].remarks(heading) if fields else in_brackets(heading)
