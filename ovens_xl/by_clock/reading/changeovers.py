"""The Changeovers sheet."""

import math

from ovens_xl import limits
from ovens_xl.plant.reading import fields
from ovens_xl.sheets.grid import Cell, Grid
from ovens_xl.tables.cells.names import Names
from ovens_xl.tables.cells.numbers import Kind
from ovens_xl.tables.own_sheets import rule_table
from ovens_xl.tables.report import Report

from ..records.lot import Changeover
from .groups import Groups
from .headings import COST, FROM, MINUTES, TO
from .places import place_in
from .times import DURATION


def read_changeovers(grid: Grid | None, groups: Groups, places: Names, report: Report) -> list[Changeover]:
    table = rule_table(grid, report, [MINUTES, FROM, TO], [COST, fields.OVEN])
    if table is None:
        return []
    found = []
    seen: dict[tuple[str | None, ...], Cell] = {}
    for row in table.rows:
        faults = len(report.faults)
        first = table.cell(row, FROM)
        pair = groups.match(first), groups.match(table.cell(row, TO))
        minutes = table.number(table.cell(row, MINUTES), DURATION, "the minutes")
        cost = table.number(table.cell(row, COST), Kind(limits.COST))
        is_for_all, oven = place_in(table.cell(row, fields.OVEN), places, report)
        if minutes is None or not (is_for_all or oven) or len(report.faults) > faults:
            continue
        if (*pair, oven) in seen:
            report.fault(
                first, f"This changeover is already listed in {seen[*pair, oven].address}. Keep one of the two."
            )
            continue
        seen[*pair, oven] = first
        found.append(Changeover(*pair, math.ceil(minutes), cost or 0, oven))
    return found
