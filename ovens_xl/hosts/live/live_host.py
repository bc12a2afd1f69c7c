"""A workbook that is open in Excel, with its unsaved edits."""

import contextlib
from collections.abc import Iterator
from datetime import datetime, timedelta
from decimal import Decimal
from functools import cached_property
from typing import Any

from ...domain import limits
from ...domain.faults import Finding, InputError
from ...sheets.area import Area
from ...sheets.grid import Edits, Grid
from ...sheets.page import Page
from .areas import rectangles
from .native import values_with_errors
from .painter import Painter, write_block

_LAST_ROW, _LAST_COLUMN = 1_048_576, 16_384
_READ_AS_IT_IS = 100_000
_NEWER_ERRORS = {-2146826243: "#SPILL!", -2146826238: "#CALC!"}


class LiveHost:
    """`book` is an xlwings Book. Its `fullname` is never asked for, because that fails on OneDrive and SharePoint."""

    def __init__(self, book: Any) -> None:
        self.book, self.app = book, book.app
        self._painter = Painter()
        if self.app.calculation == "manual":
            self.app.calculate()

    @cached_property
    def sheets(self) -> dict[str, Any]:
        return {sheet.name: sheet for sheet in self.book.sheets}

    def sheet_names(self) -> list[str]:
        return list(self.sheets)

    def read(self, sheet: str) -> Grid:
        used = self.sheets[sheet].used_range
        top, left, (rows, columns) = used.row, used.column, used.shape
        if rows * columns > _READ_AS_IT_IS:
            used = self._without_empty_edges(sheet, Area(top, left, top + rows - 1, left + columns - 1))
        return Grid.from_rows(sheet, (map(plain_value, row) for row in values_with_errors(used)), top, left)

    def is_long(self, sheet: str) -> bool:
        return False  # Excel hands over the longest sheet in one call.

    def top(self, sheet: str) -> Grid:
        return self.read(sheet)

    def first_cell(self, sheet: str) -> object:
        return self.sheets[sheet].range("A1").value

    def edit(self, sheet: str, edits: Edits) -> None:
        with self.painting():
            for area in rectangles(edits):
                write_block(self._sheet(sheet), area, edits)

    @contextlib.contextmanager
    def painting(self) -> Iterator[None]:
        with self.app.properties(screen_updating=False, calculation="manual"):
            yield

    def paint(self, sheet: str, page: Page) -> None:
        self._painter.paint(self._sheet(sheet), page)

    def _sheet(self, name: str) -> Any:
        if name not in self.sheets:
            self.sheets[name] = self.book.sheets.add(name, after=list(self.sheets.values())[-1])
        return self.sheets[name]

    def _without_empty_edges(self, name: str, used: Area) -> Any:
        """One stray format stretches Excel's used range over a million rows, which would take minutes to read."""
        sheet, right = self.sheets[name], used.right
        if right - used.left > limits.PRODUCTS:
            rows = range(used.top, min(used.bottom, used.top + 200) + 1)
            right = max(used.left, *(sheet.range((row, _LAST_COLUMN)).end("left").column for row in rows))
        bottom = used.bottom
        if bottom - used.top > 2000:
            bottom = max(used.top, *(sheet.range((_LAST_ROW, c)).end("up").row for c in range(used.left, right + 1)))
        if (bottom - used.top + 1) * (right - used.left + 1) > 10 * limits.CELLS:
            message = f"The sheet reaches to row {bottom:,} and column {right:,}. Delete what lies far from its table."
            raise InputError([Finding(message, name)])
        return sheet.range(str(Area(used.top, used.left, bottom, right)))


def plain_value(value: object) -> object:
    """Undo what COM makes of currency cells, of errors that xlwings does not know, and of times without a date."""
    if isinstance(value, Decimal):
        return float(value)
    if isinstance(value, int) and not isinstance(value, bool) and value < -2_000_000_000:
        return _NEWER_ERRORS.get(value, "#VALUE!")
    if isinstance(value, datetime) and value.year < 1900:
        return timedelta(seconds=round((value - datetime(1899, 12, 30)).total_seconds()))
    return value
