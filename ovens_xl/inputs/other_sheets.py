"""A workbook's further sheets that look like orders, and input sheets that are hidden."""

import re
from collections.abc import Mapping

from ..sheets.grid import Grid
from .answers import IGNORE, READ
from .cells.names import Names
from .cells.text import plain, quoted
from .order_tables.shape import strength
from .report import Report
from .tables.header import MORE_THAN_CHANCE

STARTS_HIDDEN = "Optional, and hidden at first."
_CONTINUATION = re.compile(r"(orders?|demand)[ _-]*(\(?[0-9]{1,2}\)?|\(?cont(inued|'?d|\.)?\)?)?")


def account_for_sheets(orders: Grid, tops: Mapping[str, Grid], products: Names, report: Report) -> None:
    """`tops` are the first rows of the planner's own visible sheets. An archive such as "Orders 2021" gets a note."""
    for sheet, top in tops.items():
        if strength(top, products) < MORE_THAN_CHANCE:
            continue
        message = f"The sheet {quoted(sheet)} looks like orders, and only {quoted(orders.name)} is planned"
        if orders.appearance.hidden:
            report.ask(top.cell(1, 1), sheet, f"{message}, which is hidden. Rename the two, or ignore it.", [IGNORE])
        elif _CONTINUATION.fullmatch(plain(sheet)):
            report.ask(top.cell(1, 1), sheet, f"{message}. Move its rows there, or ignore it.", [IGNORE])
        elif not report.answers.chosen(sheet, [IGNORE]):
            report.note(top.cell(1, 1), f"{message}.", "sheets that look like orders")


def starts_hidden(grid: Grid) -> bool:
    """A new workbook comes with it hidden, and a program may fill it without showing it."""
    return str(grid.cell(2, 1).value).startswith(STARTS_HIDDEN)


def is_wanted(grid: Grid, report: Report) -> bool:
    """Rules on a hidden sheet may be in force, or put away."""
    if not grid.appearance.hidden:
        return True
    if starts_hidden(grid):
        report.note(grid.cell(1, 1), "This sheet was hidden, and its rows were read.", "hidden sheets")
        return True
    return report.ask(grid.cell(1, 1), grid.name, "This sheet is hidden, and has rows.", [READ, IGNORE]) != IGNORE
