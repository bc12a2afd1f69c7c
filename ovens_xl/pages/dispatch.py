"""Dispatch: how good the plan is, what is late or left out, and then each oven's runs in order."""

from collections.abc import Mapping, Sequence

from ..domain.lot_plan import LotPart, LotPlan, LotRun
from ..domain.lots import MINUTE, Floor
from ..domain.words import clock_time, counted
from ..sheets.page import Page, Style
from . import look, lot_words
from .canvas import Canvas, Column
from .lot_words import when

_DECORATED_UP_TO_ROWS = 2000
"""Rules and colours on single rows cost calls to a live Excel, so a longer list goes without them."""
_ROWS_A_PAGE = 36
"""What A4 holds. Each printed page names its oven and its columns again."""
_HEADING_ROWS = 3  # A gap, the oven and the columns
_RUN_COLUMNS = ("Run", "Change over at", "Load at", "Recipe", "Unload at")
_LOT_COLUMNS = ("Lot", "Product", "Magazines", "Lot ends", "Due", "Slack")
_TIME_COLUMNS = ("Change over at", "Load at", "Lot ends", "Due")
_TIME_WIDTH = 17
"""Just enough for a time, so that the sheet prints at 7 points. Unload at is wider, for the figure above it."""
_CELL = Style(align="center")


def dispatch_page(floor: Floor, plan: LotPlan) -> Page:
    canvas = Canvas("Dispatch", f"Model {plan.model}, from {clock_time(floor.start)}. What to load, where and when.")
    figures = lot_words.figures(floor, plan)
    canvas.table([Column(title) for title in figures], [list(figures.values())])
    for line in lot_words.bound_in_words(plan):
        canvas.say(line)
    for heading, lines, bad in lot_words.lists(plan):
        canvas.heading(heading, look.ALARM if bad else look.HEADING)
        for line in lines:
            canvas.say(f"• {line}")

    decorated = sum(len(run.lots) for run in plan.runs) <= _DECORATED_UP_TO_ROWS
    products = look.product_styles(floor) if decorated else None
    idle = []
    for oven, runs in lot_words.runs_by_oven(floor, plan).items():
        if runs:
            _oven_table(canvas, floor, plan, runs, products)
        else:
            idle.append(oven)
    if idle:
        canvas.heading(f"Nothing to load: {', '.join(idle)}", look.QUIET)
    page = canvas.finish()
    if plan.runs:
        for title in _TIME_COLUMNS:
            page.widths[(*_RUN_COLUMNS, *_LOT_COLUMNS).index(title)] = _TIME_WIDTH
    return page


def _oven_table(
    canvas: Canvas, floor: Floor, plan: LotPlan, runs: Sequence[LotRun], products: Mapping[str, Style] | None
) -> None:
    """A row for each lot of a run. Without `products` there are no colours and no rules."""
    oven = floor.oven[runs[0].oven]
    heading = f"{oven.name} · {counted(len(runs), 'run')} · holds {counted(oven.magazines, 'magazine')}"
    for number, run in enumerate(runs, 1):
        needed = len(run.lots) + (_HEADING_ROWS if number == 1 else 0)
        used = canvas.row - 1 - max(canvas.page.breaks[-1:], default=0)
        turned = used + needed > _ROWS_A_PAGE
        if turned:
            canvas.page_break()
        if turned or number == 1:
            canvas.heading(heading if number == 1 else f"{oven.name}, continued")
            canvas.table([Column(title) for title in (*_RUN_COLUMNS, *_LOT_COLUMNS)], [])
        for part in run.lots:
            cells = _run_cells(floor, run, number) if part is run.lots[0] else [None] * len(_RUN_COLUMNS)
            cells += _lot_cells(floor, plan, part)
            styles = dict.fromkeys((*_RUN_COLUMNS, *_LOT_COLUMNS), _CELL)
            styles["Load at"] = styles["Lot"] = _CELL._replace(bold=True)
            if products:
                styles["Product"] = products[floor.lot[part.lot].product]
                if (lot_words.slack(floor, plan, part.lot) or 0) < 0:
                    styles["Slack"] = _CELL._replace(fill=look.BAD, bold=True)
            under = look.DOWN if products and part is run.lots[-1] else None
            for column, (value, style) in enumerate(zip(cells, styles.values(), strict=True), 1):
                canvas.put(column, value, style._replace(under=under) if under else style)
            canvas.row += 1


def _run_cells(floor: Floor, run: LotRun, number: int) -> list[object]:
    changeover = when(run.start - run.changeover_minutes * MINUTE) if run.changeover_minutes else None
    label = f"#{number}"
    if run.start < floor.start:
        label += " in the oven"
    elif floor.lot[run.lots[0].lot].start is not None:
        label += " pinned"
    return [label, changeover, when(run.start), lot_words.recipe(floor, run), when(lot_words.unload_at(floor, run))]


def _lot_cells(floor: Floor, plan: LotPlan, part: LotPart) -> list[object]:
    lot = floor.lot[part.lot]
    whole = floor.magazines(lot)
    magazines = part.magazines if part.magazines == whole else f"{part.magazines:,} of {whole:,}"
    slack = lot_words.slack_in_words(lot_words.slack(floor, plan, lot.name))
    return [lot.name, lot.product, magazines, when(plan.ends[lot.name]), lot.due and when(lot.due), slack]
