"""Find a table's row of headings, wherever it is on the sheet."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import islice

from ...domain.words import listed
from ...sheets.grid import Grid
from ..cells.names import Names, text_of
from ..cells.numbers import is_quantity
from ..report import Report
from .fields import Field

_ROWS_SEARCHED = 200


@dataclass(frozen=True)
class Header:
    """`columns` lists each field's columns, best match first. `named` are those headed by a known name."""

    grid: Grid
    row: int
    columns: Mapping[Field, Sequence[int]]
    named: Sequence[int]

    @property
    def strength(self) -> int:
        return len(self.columns) + len(self.named)

    def lacks(self, titles: Sequence[str], report: Report) -> None:
        place = self.grid.cell(self.row, min(self.grid.rows[self.row]))
        report.fault(place, f"The headings here lack {listed(titles)}. Add or rename a column.")


def find_header(grid: Grid, fields: Sequence[Field], names: Names | None = None) -> Header | None:
    """The row with the most known headings, unless an earlier table would then be passed over unread."""
    headers: list[Header] = []
    best = None
    for r in islice(grid.rows, _ROWS_SEARCHED):
        headers.append(_header(grid, r, fields, names))
        if headers[-1].strength > (best.strength if best else 0):
            best = headers[-1]
        if best and best.strength >= 3 and r > best.row + 20:
            break
    if best is None:
        return None
    rivals = (h for h in headers if h.row < best.row and h.strength >= 2 and h.columns.keys() & best.columns.keys())
    return next((header for header in rivals if _has_quantities(header, best.row)), best)


def _header(grid: Grid, r: int, fields: Sequence[Field], names: Names | None) -> Header:
    ranked: dict[Field, list[tuple[int, int]]] = {}
    named = []
    for c, value in grid.rows[r].items():
        candidates = names.candidates(value) if names else []
        if text_of(value) not in candidates and (field := _field_of(value, fields)):
            ranked.setdefault(field[1], []).append((field[0], c))
        elif candidates:
            named.append(c)
    return Header(grid, r, {field: [c for _, c in sorted(found)] for field, found in ranked.items()}, named)


def _has_quantities(header: Header, before_row: int) -> bool:
    columns = {*header.named, *(c for field, found in header.columns.items() if field.numeric for c in found)}
    return any(
        is_quantity(header.grid.cell(r, c).value)
        for r in header.grid.rows
        if header.row < r < before_row
        for c in columns
    )


def _field_of(value: object, fields: Sequence[Field]) -> tuple[int, Field] | None:
    matches = ((field.preference(value), field) for field in fields) if isinstance(value, str) else ()
    return min(((rank, field) for rank, field in matches if rank is not None), key=lambda m: m[0], default=None)
