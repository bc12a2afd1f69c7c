"""Write pins to the Pins sheet."""

from collections.abc import Sequence
from itertools import chain

from ovens_xl.sheets.grid import Edits, Grid
from ovens_xl.tables.editor import Editor, started
from ovens_xl.tables.own_sheets import table_of
from ovens_xl.tables.report import Report

from ..records.restrictions import Pin
from .headings import CLOSED, PERIOD
from .restrictions import PIN_FIELDS

_FIELDS = (PERIOD, *PIN_FIELDS, CLOSED)


def with_pins(grid: Grid, pins: Sequence[Pin], replacing: Sequence[int]) -> Edits:
    """The pins take the place of the rows that they replace, and then go below the others."""
    grid, headings = started(grid, _FIELDS)
    table = table_of(grid, Report(), PIN_FIELDS, [PERIOD, CLOSED])
    assert table is not None
    editor = Editor(table)
    for row in replacing:
        for field in _FIELDS:
            editor.fill(row, field, None)
    for row, pin in zip(chain(replacing, editor.spare_rows), pins, strict=False):
        values = (pin.period, pin.oven, pin.cycle, pin.product, pin.magazines or None, "x" if pin.closed else None)
        for field, value in zip(_FIELDS, values, strict=True):
            editor.fill(row, field, value)
    return headings | editor.edits
