"""Month: the runs and hours saved, cumulative output against orders, and each day's plan."""

from collections.abc import Mapping, Sequence
from itertools import accumulate

from ..domain.month import Month
from ..domain.plan import by_run
from ..domain.problem import Problem
from ..sheets.area import Area
from ..sheets.page import Chart, Page, Style
from . import look
from .canvas import Canvas, Column, Marked
from .runs import cycles_shown, run_label
from .summary import STATUS_FILLS

_MOST_CHARTS = 12
_CHART_ROWS = 14
_SAVINGS = (
    "Runs",
    "Runs if one day is repeated",
    "Runs saved",
    "Oven hours saved",
    "Runs if always on",
    "Hours saved on always on",
)
_PACE = (Column("Day"), Column("Runs"), *(Column(title, look.WHOLE) for title in ("Ordered", "Made", "Ahead")))


def month_page(problem: Problem, months: Sequence[Month]) -> Page:
    canvas = Canvas("Month", "The days are planned together: no product falls behind, or gets more than a run ahead.")
    columns = [
        Column("Period"),
        Column("Model"),
        Column("Status", narrow=True),
        *(Column(title, look.WHOLE) for title in _SAVINGS),
    ]
    canvas.table(columns, (_savings(problem, month) for month in months))
    for month in months:
        if not month.behind:
            continue
        canvas.heading(f"{month.period}, Model {month.model}: {month.verdict}", look.ALARM)
        for lag in month.behind:
            canvas.say(str(lag))
    styles = look.product_styles(problem)
    for month in months:
        if not month.runs:
            continue
        if len(months) > 1:
            canvas.page_break()
        canvas.heading(f"{month.period}, Model {month.model}: units so far")
        _pace(canvas, problem, month)
        canvas.page_break()
        canvas.heading(f"{month.period}, Model {month.model}: each day's plan")
        _days(canvas, problem, month, styles)
    canvas.level(cycle + 2 for cycle in cycles_shown(problem))
    return canvas.finish()


def _savings(problem: Problem, month: Month) -> Sequence[object]:
    hours = problem.settings.cycle_minutes / 60
    saved = month.daily_runs - month.runs
    spared = month.always_on_runs - month.runs
    figures = month.runs, month.daily_runs, saved, saved * hours, month.always_on_runs, spared * hours
    return month.period, month.model.value, Marked(month.verdict, STATUS_FILLS[month.status]), *figures


def _pace(canvas: Canvas, problem: Problem, month: Month) -> None:
    period = problem.period[month.period]
    total = sum(map(period.total, period.orders))
    output = accumulate(sum(load.units for load in loads) for loads in month.days)
    rows = []
    for day, (loads, made) in enumerate(zip(month.days, output, strict=True), 1):
        ordered = round(total * day / len(month.days))
        rows.append((f"Day {day}", len(by_run(loads)), ordered, made, made - ordered))
    table = canvas.table(_PACE, rows, ruled=False)
    if len(canvas.page.charts) < _MOST_CHARTS:
        series = Area(table.top, 3, table.bottom, 4)
        colours = look.SERIES[:2]
        title = "Cumulative output against orders"
        canvas.page.charts.append(Chart(title, "column_clustered", 1, series, colours, (table.top + 1, 6), 440, 240))
        canvas.row = max(canvas.row, table.top + _CHART_ROWS + 1)
        canvas.page.heights[canvas.row - 1] = 18


def _days(canvas: Canvas, problem: Problem, month: Month, styles: Mapping[str, Style]) -> None:
    cycles = cycles_shown(problem)
    down = problem.down(month.period)
    centred = Style(align="center", wrap=True)
    canvas.table([Column("Day"), Column("Oven"), *(Column(f"Cycle {cycle}") for cycle in cycles)], ())
    for day, loads in enumerate(month.days, 1):
        runs = by_run(loads)
        ovens = list(dict.fromkeys(load.oven for load in loads))
        for oven in ovens:
            under = look.INK if oven == ovens[-1] else None
            canvas.put(1, f"Day {day}", centred._replace(under=under))
            canvas.put(2, oven, centred._replace(under=under))
            for cycle in cycles:
                run = runs.get((oven, cycle), [])
                text = run_label(run, " +\n")
                if len(run) == 1:
                    style = styles[run[0].product]
                elif run:
                    style = centred._replace(fill=look.MIXED)
                elif (oven, cycle) in down:
                    text = "Down"
                    style = centred._replace(fill=look.DOWN)
                else:
                    style = centred
                canvas.put(cycle + 2, text, style._replace(wrap=True, under=under))
            canvas.row += 1
