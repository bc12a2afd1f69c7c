"""The unit that a table's number is in, wherever that is stated: a title, a heading, a row or column, a format."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

from ovens_xl.sheets.grid import Cell

from .answers import IGNORE
from .cells.formats import shown
from .cells.measures import MINUTES, PERCENT
from .cells.numbers import Kind, typed
from .cells.units import OTHER_GOODS, PIECES, Basis, basis_in, is_unit, states_no_unit, unit_key
from .field import UNIT
from .outline import Outline
from .picture import Line
from .text import quoted, text_of
from .titles import unit_in_title

_PIECE_CHOICES = ("1", "1000", "1000000")
_THOUSANDS_SEPARATOR = re.compile(r"(?<=[0-9])[.,' ](?=[0-9]{3}\b)")
_AS_STORED = "As stored"
_AS_SHOWN = "As shown"


class Stated(NamedTuple):
    """`factor` turns a number in this unit into the measure's own."""

    factor: float
    text: str
    cell: Cell


class StatedUnits:
    def __init__(self, table: Outline) -> None:
        self._table = table
        self._report = table.report
        self._of_columns: dict[tuple[int, str], list[Stated]] = {}
        self.used: dict[str, float] = {}
        """The units other than the measure's own that numbers were found in."""

    def factor(self, cell: Cell, kind: Kind, remarks: Iterable[Cell] = ()) -> float | None:
        """What to multiply a cell's number by, or None if nothing says. `remarks` are about this cell alone."""
        if kind.units is PERCENT:  # Its format and its sign are part of the number.
            names = (self._table.heading(cell.column), *remarks)
            has_sign = self.column_factor(cell.column, kind) != 1 or any("%" in str(each.value) for each in names)
            return PERCENT["%"] if has_sign else None
        found = [self._meaning(remark, kind, certain=False) for remark in remarks]
        found += [self._meaning(own, kind, certain=True) for own in self._own_units(cell)]
        unit = self._agreed([*self._of_column(cell.column, kind), *found])
        if unit and unit.factor != 1:
            self.used[unit.text] = unit.factor
        factor = unit.factor if unit else None
        return self._as_formatted(cell, factor) if cell.number_format else factor

    def column_factor(self, column: int, kind: Kind) -> float:
        unit = self._agreed(self._of_column(column, kind))
        return unit.factor if unit else 1

    def rates(self) -> list[tuple[Cell, Basis]]:
        """Where the quantities' headings and units say what stretch of time they are for."""
        table = self._table
        cells = [cell for c in sorted(table.main_columns) for cell in (table.heading(c), *self._remarks_on(c))]
        if UNIT in table.column:
            cells += {table.cell(row, UNIT).value: table.cell(row, UNIT) for row in table.rows}.values()
        return [(cell, basis) for cell in cells if (basis := basis_in(text_of(cell.value)))]

    def _of_column(self, column: int, kind: Kind) -> list[Stated]:
        """From the most general statement to the most particular."""
        if (column, kind.noun) not in self._of_columns:
            self._require_daily(self._table.heading(column), kind)
            titles = self._table.asides if column in self._table.main_columns else []
            stated = list(filter(None, (self._title_meaning(title, kind) for title in titles)))
            stated.sort(key=lambda found: found.factor == 1)  # Titles must agree: none gives way to another.
            stated += filter(None, (self._meaning(remark, kind, certain=False) for remark in self._remarks_on(column)))
            self._of_columns[column, kind.noun] = stated
        return self._of_columns[column, kind.noun]

    def _remarks_on(self, column: int) -> list[Cell]:
        table = self._table
        heading = table.heading(column)
        remarks = [heading._replace(value=remark) for remark in table.remarks_on(column)]
        is_a_scale = isinstance(heading.value, str) and PIECES.get(unit_key(heading.value), 1) > 1
        if is_a_scale and column in table.main_columns and column not in table.across:
            remarks.append(heading)
        return [*remarks, *(table.grid.cell(row, column) for row in table.unit_rows)]

    def _title_meaning(self, title: Cell, kind: Kind) -> Stated | None:
        unit = unit_in_title(text_of(title.value))
        if unit is None or title.value == self._table.grid.name:
            return None
        may_be_a_scale = unit.certain or unit_key(unit.text) in PIECES
        if not kind.in_pieces and (unit_key(unit.text) in kind.units or not may_be_a_scale):
            return None
        if unit.certain:
            return self._meaning(title._replace(value=unit.text), kind, certain=False)
        message = f"This mentions {quoted(unit.text)}, which may be the unit of the table's numbers."
        return self._taught(title, kind, message, [IGNORE])

    def _own_units(self, cell: Cell) -> list[Cell]:
        table = self._table
        own = [table.cell(cell.row, UNIT)] if UNIT in table.column and cell.column in table.main_columns else []
        if isinstance(cell.value, str) and (number := typed(cell.value)):
            own.append(cell._replace(value=number.unit))
        elif cell.number_format:
            own.append(cell._replace(value=shown(cell).words))
        return [unit for unit in own if unit.value]

    def _meaning(self, unit: Cell, kind: Kind, certain: bool) -> Stated | None:
        """A remark that is not `certain` to be a unit may be answered with Ignore."""
        text = text_of(unit.value)
        key = unit_key(text)
        self._require_daily(unit, kind)
        if key in kind.units and not self._factors(text, kind):
            return Stated(kind.units[key], text, unit)
        if states_no_unit(text):
            return None
        is_measure = is_unit(text) or key in MINUTES or key == "%"
        if not kind.in_pieces and (certain or is_measure):
            self._report.fault(unit, f"The unit {quoted(text)} has no meaning here. Give {kind.noun or 'a number'}.")
            return None
        if certain or key in OTHER_GOODS:
            return self._taught(unit, kind, f"The unit {quoted(text)} is not a known number of pieces.", [])
        return self._taught(unit, kind, f"{quoted(text)} may be a unit, and is not a known one.", [IGNORE])

    def _require_daily(self, cell: Cell, kind: Kind) -> None:
        if kind.daily and basis_in(text_of(cell.value)) not in (None, Basis.DAY):
            self._report.fault(cell, f"{quoted(cell.value)} is not for one day. Give {kind.noun}.")

    def _factors(self, unit: str, kind: Kind) -> set[float]:
        """The pieces that the planner says a unit holds."""
        return {_pieces(answer.value) for answer in self._report.answers.given(unit) if kind.in_pieces} - {0}

    def _taught(self, cell: Cell, kind: Kind, doubt: str, others: Sequence[str]) -> Stated | None:
        """What the planner says that a unit is, or else a question. `others` are the choices that are no number."""
        subject = text_of(cell.value)
        line = Line(subject, next(iter(others), None), others, doubt=doubt)
        if kind.in_pieces:
            line = replace(line, choices=[*_PIECE_CHOICES, *others], doubt=f"{doubt} Type how many pieces it holds.")
        factors = self._factors(subject, kind)
        if len(factors) == 1 and not self._report.answers.chosen(subject, others):
            self._report.settle(cell, line, f"{min(factors):,.12g} pieces")
            return Stated(min(factors), subject, cell)
        self._report.settle(cell, replace(line, choices=()) if factors else line)
        return None

    def _agreed(self, stated: Iterable[Stated | None]) -> Stated | None:
        """A cell's "3k" may stand under "(pcs)". A scale that is stated for all gives way to nothing."""
        unit = None
        for later in filter(None, stated):
            if unit and unit.factor not in (1, later.factor):
                both = f"{quoted(later.text)} here, and {quoted(unit.text)} in {unit.cell.address}"
                self._report.fault(later.cell, f"Two units are stated: {both}. Remove the wrong one.")
                break
            unit = later
        return unit

    def _as_formatted(self, cell: Cell, factor: float | None) -> float | None:
        """A stated unit belongs to the number that is seen: 3000 shown as 3 under "Kpcs" is just 3000."""
        seen = shown(cell)
        if not isinstance(cell.value, int | float) or (seen.digits and seen.scale == 1):
            return factor
        if seen.digits and seen.scale * (factor or 1) == 1:
            return 1
        look = f"{cell.value * seen.scale:,.12g}" if seen.digits else "no number"
        message = f"This cell holds {cell.value:,.12g}, and its format shows {look}."
        choice = self._report.ask(cell, f"Format {cell.number_format}", message, [_AS_STORED, _AS_SHOWN], _AS_STORED)
        if choice == _AS_SHOWN:
            return (factor or 1) * seen.scale if seen.digits else 0
        return factor


def _pieces(answer: object) -> float:
    """The number of pieces in an answer, or 0. "1,000" is a thousand: nobody means one piece by it."""
    number = typed(_THOUSANDS_SEPARATOR.sub("", answer) if isinstance(answer, str) else text_of(answer))
    if number is None:
        return 0
    return max(0, float(min(number.readings.values()))) * PIECES.get(unit_key(number.unit or "pcs"), 0)
