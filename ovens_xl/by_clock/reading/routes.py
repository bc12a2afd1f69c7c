"""The Routes sheet."""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass, field

from ovens_xl import limits
from ovens_xl.plant.reading import fields
from ovens_xl.sheets.grid import Cell, Grid
from ovens_xl.tables.cells.names import Names, new_name
from ovens_xl.tables.cells.numbers import Kind, is_dash
from ovens_xl.tables.own_sheets import rule_table
from ovens_xl.tables.report import Report
from ovens_xl.tables.table import Table
from ovens_xl.tables.text import folded, text_of

from ..records.route import Step
from ..records.route_faults import RouteFault
from .headings import MACHINES, MAX_MINUTES, MAX_WAIT, MIN_WAIT, STEP, STEP_MINUTES, UNITS_PER_HOUR, WAIT_FROM
from .times import DURATION

_COLUMNS = {
    "product": fields.PRODUCT,
    "machines": MACHINES,
    "minutes": STEP_MINUTES,
    "max_minutes": MAX_MINUTES,
    "units_per_hour": UNITS_PER_HOUR,
    "mix_group": fields.MIX_GROUP,
    "min_wait": MIN_WAIT,
    "max_wait": MAX_WAIT,
    "wait_from": WAIT_FROM,
}
_SEPARATOR = re.compile("[,;，、\n]")


@dataclass
class Routes:
    steps: list[Step] = field(default_factory=list)
    table: Table | None = None
    rows: dict[int, int] = field(default_factory=dict)
    """By the identity of each step, as two rows may be alike."""

    def cell_of(self, fault: RouteFault) -> Cell:
        assert self.table
        return self.table.cell(self.rows[id(fault.row)], _COLUMNS.get(fault.field, STEP))


def read_routes(grid: Grid | None, products: Names, places: Names, groups: Iterable[str], report: Report) -> Routes:
    """Steps and mix groups are spelt as they first were."""
    table = rule_table(grid, report, [STEP], list(_COLUMNS.values()))
    routes = Routes(table=table)
    if table is None:
        return routes
    if len(table.rows) > limits.ROUTE_ROWS:
        report.too_many(table.key_cell(table.rows[limits.ROUTE_ROWS]), limits.ROUTE_ROWS, "row")
    known_groups = {folded(group): group for group in groups}
    known_steps: dict[str, str] = {}

    def spelt(cell: Cell, known: dict[str, str], required: str = "") -> str | None:
        name = None if is_dash(cell.value) else report.read(cell, new_name, required)
        return name and known.setdefault(folded(name), name)

    for row in table.rows:
        faults = len(report.faults)
        name = spelt(table.key_cell(row), known_steps, "the step's name")
        named = table.cell(row, fields.PRODUCT)
        product = None if named.value is None else products.match(named, report)
        least, most = (table.number(table.cell(row, column), DURATION) for column in (MIN_WAIT, MAX_WAIT))
        step = Step(
            name or STEP.title,
            product,
            _machines(table.cell(row, MACHINES), places, report),
            minutes=table.number(table.cell(row, STEP_MINUTES), DURATION),
            max_minutes=table.number(table.cell(row, MAX_MINUTES), DURATION),
            units_per_hour=table.numbers.number(
                table.cell(row, UNITS_PER_HOUR), Kind(limits.UNITS_PER_HOUR, count=True)
            ),
            mix_group=spelt(table.cell(row, fields.MIX_GROUP), known_groups),
            min_wait=None if least is None else math.ceil(least),
            max_wait=None if most is None else math.floor(most),
            wait_from=spelt(table.cell(row, WAIT_FROM), known_steps),
        )
        if name and len(report.faults) == faults:
            routes.steps.append(step)
            routes.rows[id(step)] = row
    return routes


def _machines(cell: Cell, places: Names, report: Report) -> list[str]:
    if cell.value is None:
        return []
    parts = [cell.value] if places.knows(cell) or cell.is_error else _SEPARATOR.split(text_of(cell.value))
    names = [places.match(cell._replace(value=part), report) for part in parts if text_of(part)]
    if not any(names) and not report.faults:
        report.fault(cell, "No oven or machine is left here. Name one, or empty the cell for the product's own cure.")
    return [name for name in names if name]
