"""Comparison: ovens that are always on against Model I and Model II."""

from collections.abc import Sequence

from ..domain.occupancy import compared
from ..domain.plan import Plan, by_period
from ..domain.problem import Problem
from ..sheets.area import Area
from ..sheets.page import HEADER_ROW, Chart, Page
from . import look
from .canvas import Canvas, Column

_CHART_ROWS = 14
_COLOURS = dict(zip(("Always on", "Model I", "Model II"), look.SERIES, strict=True))


def comparison_page(problem: Problem, plans: Sequence[Plan]) -> Page:
    canvas = Canvas(
        "Comparison", "Always on means that each oven which the order can use runs every cycle, full or not."
    )
    periods = {period: compared(problem, pair) for period, pair in by_period(plans).items()}
    ways = [way for way in _COLOURS if any(way in usages for usages in periods.values())]
    counts = ("Working days", "Magazines a day", "Magazines in the period", "Room in the period if always on")
    columns = [Column("Period"), *(Column(title, look.WHOLE) for title in counts)]
    columns += [Column(way, number) for number in (look.PERCENT, look.DECIMAL) for way in ways]
    rows = []
    for period, usages in periods.items():
        days = problem.period[period].working_days
        baseline = usages["Always on"]
        totals = [None, None] if days is None else [days * baseline.magazines, days * baseline.room]
        rates = [usages[way].rate if way in usages else None for way in ways]
        cycles = [usages[way].average_cycles if way in usages else None for way in ways]
        rows.append([period, days, baseline.magazines, *totals, *rates, *cycles])

    canvas.row += _CHART_ROWS + 1
    table = canvas.table(columns, rows)
    colours = tuple(_COLOURS[way] for way in ways)
    for at, (title, most) in enumerate((("How full the ovens run", 1.0), ("Daily cycles per oven", None))):
        first = 6 + at * len(ways)
        canvas.page.values[table.top - 1, first] = title
        canvas.page.styles[table.top - 1, first] = look.HEADING
        series = Area(table.top, first, table.bottom, first + len(ways) - 1)
        chart = Chart(title, "column_clustered", 1, series, colours, (HEADER_ROW, 1 + 5 * at), 370, 240, most)
        canvas.page.charts.append(chart if len(rows) <= 24 else chart._replace(kind="line"))
    return canvas.finish()
