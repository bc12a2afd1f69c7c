"""A table in which every row and column is either read, or skipped for a stated reason."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import count

from ovens_xl.sheets.grid import Cell, is_blank

from . import row_kinds
from .answers import IGNORE, READ
from .cells.measures import Measures, is_a_clock
from .cells.numbers import Kind, is_dash, is_quantity
from .cells.units import OTHER_GOODS, is_unit
from .field import LESS
from .marks import AVERAGE, total_of
from .outline import Outline
from .picture import Line
from .stated_units import StatedUnits
from .text import in_brackets, label, plain, quoted, text_of
from .vocabulary import is_remark

REMARK = "a remark"
_LONGEST_ASIDE = 2000  # Characters. What a title or a note says of the table, it says before then.
_SIDE_NOTE_ROWS = 20  # A note beside a table stands near its top.


@dataclass(eq=False)
class Table(Outline):
    def __post_init__(self) -> None:
        super().__post_init__()
        self.units = StatedUnits(self)
        self._sort_columns()
        self._sort_titles()
        self._sort_rows()

    @cached_property
    def numbers(self) -> Measures:
        rows = self.grid.rows
        columns = {*self.measure_columns, *self.terms}
        values = (value for row in self.rows for column, value in rows[row].items() if column in columns)
        return Measures(values, self.report)

    def number(self, cell: Cell, kind: Kind, required: str = "", stated: Sequence[Cell] = ()) -> float | None:
        """In the measure's own unit, whatever unit the table gives it in, or is `stated` for this cell alone."""
        has_no_unit = cell.value is None or is_dash(cell.value) or is_a_clock(cell, kind)
        faults = len(self.report.faults)
        factor = None if has_no_unit else self.units.factor(cell, kind, stated)
        if factor == 0:  # Its format shows no number, and the planner wants it read as shown.
            cell = cell._replace(value=None)
        return self.numbers.number(cell, kind, required, factor) if len(self.report.faults) == faults else None

    def quantity(self, cell: Cell, kind: Kind, required: str = "") -> float | None:
        """With its Less and Plus columns. A negative one in an export may be a return."""
        is_a_word = isinstance(cell.value, str) and cell.value.replace(" ", "").isalpha()
        if self.is_export and (is_a_word or self.numbers.face_value(cell.value) < 0):
            subject = f"Quantity: {cell.value}" if is_a_word else "Negative quantities"
            fault = "not a number" if is_a_word else "negative"
            doubt = f"{quoted(cell.value)} is {fault}. Such quantities may be left out, or else correct them."
            self.report.ask(cell, subject, doubt, [IGNORE], IGNORE)
            return 0
        number = self.number(cell, kind, required)
        for column, field in self.terms.items():
            term = self.numbers.number(self.grid.cell(cell.row, column), kind, factor=self.units.factor(cell, kind))
            if term:
                number = (number or 0) + (-term if field is LESS else term)
        return number and max(0, number)

    def amounts(self, row: int) -> dict[int, float]:
        """A row's quantities as they stand."""
        values = self.grid.rows[row].items()
        return {column: self.numbers.face_value(value) for column, value in values if column in self.main_columns}

    def total_of(self, rows: Iterable[int]) -> float:
        values = (self.grid.rows[row].get(column) for row in rows for column in self.main_columns)
        return sum(map(self.numbers.face_value, values))

    def whole(self, cell: Cell, kind: Kind, required: str = "") -> int | None:
        value = self.number(cell, kind, required)
        return None if value is None else int(value)

    def skip(self, rows: Sequence[int], reason: str) -> None:
        for row in rows:
            self._skip_row(row, reason)
        self.rows = [row for row in self.rows if row not in self.skipped]

    def ask_about_rows(self, rows: Sequence[int], subject: str, doubt: str, reason: str) -> None:
        """Skip them for this `reason`, unless the planner wants them read."""
        line = Line(subject, IGNORE, (READ, IGNORE), doubt=doubt, rows=len(rows), total=self.total_of(rows))
        if rows and self.report.settle(self.key_cell(rows[0]), line) == IGNORE:
            self.skip(rows, reason)

    def skip_columns(self, columns: Sequence[int], reason: str, noted: bool = True) -> None:
        for column in columns:
            self.skipped_columns[column] = reason
            if noted:
                message = f"The column {quoted(self.header.subject(column))} was not read: it is {reason}."
                self.report.note(self.heading(column), message, "unread columns")
        self.across = [column for column in self.across if column not in columns]
        self.main_columns -= set(columns)

    def skip_cells(self, cells: Iterable[Cell], reason: str) -> None:
        rows = dict(self.grid.rows)
        for cell in cells:
            rows[cell.row] = {column: value for column, value in rows[cell.row].items() if column != cell.column}
            self.report.note(cell, f"This cell was skipped as {reason}.", "skipped cells")
        self.grid = replace(self.grid, rows=rows)

    def _skip_row(self, row: int, reason: str) -> None:
        self.skipped[row] = reason
        if reason != row_kinds.HEADINGS_AGAIN:
            self.report.note(self.grid.filled(row)[0], f"This row was skipped as {reason}.", "skipped rows")

    def _sort_columns(self) -> None:
        for column, meaning in self.header.taught.items():
            self.report.answered(self.header.subject(column), meaning)
            if meaning == IGNORE:
                self.skip_columns([column], "to be ignored", noted=False)
        if not self.is_export:
            self.skip_columns(self._columns_aside(), "beside the table")
        for column in self.others:
            heading = text_of(self.heading(column).value)
            if total_of(heading) is not None or AVERAGE.match(plain(heading)):
                self.skip_columns([column], row_kinds.TOTAL)
            elif is_remark(heading):
                self.skip_columns([column], REMARK, noted=False)

    def _columns_aside(self) -> list[int]:
        """Those beyond an empty column, unless they are headed and filled as the table's own are."""
        last = max({self.key, *self.header.field_columns, *self.across})
        gap = next(column for column in count(last) if column not in self._all_columns)
        rows = [values for row, values in self.grid.rows.items() if row > self.header.row and self.key in values]
        beyond = [column for column in self.others if column > gap]
        if any(self.heading(c).value and all(is_quantity(values.get(c)) for values in rows) for c in beyond):
            return []
        return beyond

    def _sort_titles(self) -> None:
        """Above the headings stand titles, or units over several columns. Beside the headings may stand a title too."""
        for row in [row for row in self.grid.rows if row < self.header.row and row not in self.heading_rows]:
            cells = self.grid.filled(row)
            if row == self.header.row - 1 and self._are_units(cells):
                self.unit_rows.append(row)
            else:
                self._add_aside(cells)
        corner = self.heading(self.key)
        if self.across and corner.value is not None:
            self.asides += [corner._replace(value=f"({remark})") for remark in in_brackets(text_of(corner.value))]

    def _are_units(self, cells: Sequence[Cell]) -> bool:
        """Whether each unit is for the column under it. A lone one at the left may be a title for all."""
        units = [cell for cell in cells if isinstance(cell.value, str) and is_unit(cell.value)]
        if len(units) != len(cells) or not any(cell.column in self.measure_columns for cell in units):
            return False
        return len(units) > 1 or units[0].column != min(self.main_columns, default=0)

    def _sort_rows(self) -> None:
        headings = self.grid.rows[self.header.row]
        matter = {self.key, *self.across, *self.header.field_columns}
        matter |= {column for column in self.others if column in headings}
        for row, values in self.grid.rows.items():
            if row < self.header.row or row in self.heading_rows:
                continue
            filled = {column: value for column, value in values.items() if column in matter and not is_blank(value)}
            kind = row_kinds.kind_of_row(self, row, filled) if filled else ""
            if kind:
                self._skip_row(row, kind)
            if kind == row_kinds.UNITS:
                self.unit_rows.append(row)
            elif kind == row_kinds.NOTE or not filled:
                self._add_aside(self.grid.filled(row))
            elif not kind:
                self.rows.append(row)
        self._add_side_notes(headings)

    def _add_side_notes(self, headings: Mapping[int, object]) -> None:
        """A text to the right of the table, with no column of values under it."""
        last = max(self.main_columns, default=self.key)
        for column in self._all_columns:
            if column > last and (column not in headings or not self.values(column)):
                cells = [self.grid.cell(row, column) for row in (self.header.row, *self.rows[:_SIDE_NOTE_ROWS])]
                if self.is_export and column - 1 in headings and label(cells[0].value) in OTHER_GOODS:
                    del cells[0]  # the heading of an empty column, such as Batch
                self.asides += [cell for cell in cells if isinstance(cell.value, str)]

    def _add_aside(self, cells: Sequence[Cell]) -> None:
        if not cells:
            return
        row = cells[0].row
        self.skipped.setdefault(row, "a title" if row < self.header.row else row_kinds.NOTE)
        self.asides.append(cells[0]._replace(value="  ".join(text_of(cell.value) for cell in cells)[:_LONGEST_ASIDE]))
