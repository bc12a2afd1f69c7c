"""The rows of a table of lots."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import datetime
from typing import get_args

from ovens_xl import limits
from ovens_xl.plant.reading import fields
from ovens_xl.plant.reading.lists import PIECE_COUNT
from ovens_xl.sheets.grid import Cell
from ovens_xl.tables.cells.formats import shown_digits
from ovens_xl.tables.cells.names import Choice, Names, new_name, suggestion
from ovens_xl.tables.cells.numbers import Kind, is_dash
from ovens_xl.tables.field import Field
from ovens_xl.tables.report import Report
from ovens_xl.tables.table import Table
from ovens_xl.tables.text import quoted, text_of
from ovens_xl.words import listed

from ..records.lot import MINUTE, RUNNING, Lot, State, Verdict
from .headings import (
    CLOCK_OF,
    DUE,
    FLOOR_STATE,
    LOAD_BY,
    LOT,
    QUANTITY,
    READY,
    ROUTES,
    START,
    STEP,
    VERDICT,
    WEIGHT,
    WENT_IN,
)
from .plant import Plant
from .times import BareDate, Times, is_no_time, rounded_down, rounded_up

_WEIGHT = Kind(limits.WEIGHT)
_STATES = Choice(dict.fromkeys(get_args(State), ""))
_VERDICTS = Choice(dict.fromkeys(get_args(Verdict), ""))
_BARE_DATES = {READY: BareDate.MIDNIGHT, DUE: BareDate.ASK, LOAD_BY: BareDate.ASK, START: BareDate.FAULT}


@dataclass(frozen=True)
class TypedLot:
    """A lot as its row has it. `ready` is to the second."""

    lot: Lot
    table: Table
    row: int
    ready: datetime | None

    def cell(self, field: Field) -> Cell:
        return self.table.cell(self.row, field)

    def waiting_at_most(self, minutes: float | None) -> Lot:
        if minutes is None or self.ready is None or self.lot.load_by is not None or self.lot.state == RUNNING:
            return self.lot
        return replace(self.lot, load_by=rounded_down(self.ready + math.floor(minutes) * MINUTE))


def read_lots(table: Table, plant: Plant, seen: dict[str, Cell]) -> Iterator[TypedLot]:
    """The sound rows of the Lots sheet. `seen` gathers where each name stands."""
    report = table.report
    times = times_of(table)
    for row in table.rows:
        faults = len(report.faults)
        product = plant.products.match_code(table.cell(row, fields.PRODUCT), report, asking=False)
        lot = lot_in(table, row, product, times, seen)
        state = report.read(table.cell(row, FLOOR_STATE), _STATES.read)
        verdict = report.read(table.cell(row, VERDICT), _VERDICTS.read)
        start = time_in(table, row, START, times)
        oven = _oven(table, row, plant.places)
        step = step_in(table.cell(row, STEP), product, plant, report) if product else None
        if lot and len(report.faults) == faults:
            start = rounded_up(start) if oven else None
            yield replace(lot, lot=replace(lot.lot, oven=oven, start=start, step=step, state=state, verdict=verdict))


def times_of(table: Table) -> Times:
    columns = (*_BARE_DATES, WENT_IN)
    cells = (table.cell(row, field) for field in columns if field in table.column for row in table.rows)
    return Times((cell for cell in cells if not is_no_time(cell.value)), table.report)


def lot_in(table: Table, row: int, product: str | None, times: Times, seen: dict[str, Cell]) -> TypedLot | None:
    """From the columns that the Lots sheet and an export share. None if it is at fault, or has no units."""
    faults = len(table.report.faults)
    name = name_in(table, row, seen)
    quantity = _quantity(table, row)
    ready, due, load_by = (time_in(table, row, field, times) for field in (READY, DUE, LOAD_BY))
    weight = table.number(table.cell(row, WEIGHT), _WEIGHT)
    if not (name and product and quantity) or len(table.report.faults) > faults:
        return None
    lot = Lot(name, product, quantity, rounded_up(ready), rounded_down(due), rounded_down(load_by), weight or 1)
    return TypedLot(lot, table, row, ready)


def step_in(cell: Cell, product: str, plant: Plant, report: Report) -> str | None:
    """A product that has no route has no step, whatever a column of that name says."""
    steps = [row.name for row in plant.facts.rows_for(product)]
    if cell.value is None or is_dash(cell.value) or not steps:
        return None
    if found := Names(ROUTES, dict.fromkeys(steps)).candidates(cell.value):
        return found[0]
    remedy = suggestion(text_of(cell.value), steps, f"Its steps are {listed(dict.fromkeys(steps))}.")
    report.fault(cell, f"{quoted(cell.value)} is no step of the route of {product}. {remedy}")
    return None


def name_in(table: Table, row: int, seen: dict[str, Cell]) -> str | None:
    cell = table.cell(row, LOT)
    name = table.report.read(cell, lambda cell: shown_digits(cell) or new_name(cell), "the lot's name")
    if name:
        table.report.is_first(cell, name, seen, "Remove or rename one of the two.")
    return name


def _quantity(table: Table, row: int) -> int | None:
    cell = table.cell(row, QUANTITY)
    units = table.quantity(cell, PIECE_COUNT, "the lot's units")
    if units is None:
        return None
    if units == 0:
        table.report.note(cell, "This lot has no units, and is not planned.", "empty lots")
    elif units != math.ceil(units):
        table.report.note(cell, f"{units:.12g} was rounded up to {math.ceil(units)}.", "rounded quantities")
    return math.ceil(units)


def time_in(table: Table, row: int, field: Field, times: Times) -> datetime | None:
    cell = table.cell(row, field)
    if is_dash(cell.value) or (table.is_export and cell.value is not None and is_no_time(cell.value)):
        return None
    clock = table.cell(row, CLOCK_OF[field]) if field in CLOCK_OF else None
    return times.read(cell, field.title, _BARE_DATES.get(field, BareDate.FAULT), clock)


def _oven(table: Table, row: int, ovens: Names) -> str | None:
    oven = table.cell(row, fields.OVEN)
    start = table.cell(row, START)
    has_oven = oven.value is not None and not is_dash(oven.value)
    has_start = start.value is not None and not is_dash(start.value)
    if has_start and not has_oven:
        place = oven if fields.OVEN in table.column else start
        table.report.fault(place, "A pin needs both Oven and Start. Fill in the Oven, or empty both.")
    return ovens.match(oven, table.report) if has_oven else None
