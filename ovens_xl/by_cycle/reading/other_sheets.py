"""A workbook's further sheets that look like orders."""

import re
from collections.abc import Mapping

from ovens_xl.sheets.grid import Grid
from ovens_xl.tables.answers import IGNORE
from ovens_xl.tables.cells.names import Names
from ovens_xl.tables.header import MORE_THAN_CHANCE
from ovens_xl.tables.report import Report
from ovens_xl.tables.text import plain, quoted

from .order_tables.shape import strength

_CONTINUATION = re.compile(r"(orders?|demand)[ _-]*(\(?[0-9]{1,2}\)?|\(?cont(inued|'?d|\.)?\)?)?")


def account_for_sheets(orders: Grid, tops: Mapping[str, Grid], products: Names, report: Report) -> None:
    """`tops` are the first rows of the planner's own visible sheets. An archive such as "Orders 2021" gets a note."""
    for sheet, top in tops.items():
        if strength(products, top) < MORE_THAN_CHANCE:
            continue
        message = f"The sheet {quoted(sheet)} looks like orders, and only {quoted(orders.name)} is planned"
        if orders.appearance.hidden:
            report.ask(top.cell(1, 1), sheet, f"{message}, which is hidden. Rename the two, or ignore it.", [IGNORE])
        elif _CONTINUATION.fullmatch(plain(sheet)):
            report.ask(top.cell(1, 1), sheet, f"{message}. Move its rows there, or ignore it.", [IGNORE])
        elif not report.answers.chosen(sheet, [IGNORE]):
            report.note(top.cell(1, 1), f"{message}.", "sheets that look like orders")
