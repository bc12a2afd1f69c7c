"""Summary: each plan in a line, then what does not fit and what moved."""

from collections.abc import Sequence

from ..domain.plan import Plan, Status, share_in_words, shown_share
from ..domain.words import counted
from ..sheets.page import Page
from . import look
from .canvas import Canvas, Column, Marked

STATUS_FILLS = {Status.OPTIMAL: look.GOOD, Status.FEASIBLE: look.WARNING, Status.OVERLOADED: look.BAD}
_COLUMNS = (
    Column("Period"),
    Column("Model"),
    Column("Status"),
    Column("Last cycle"),
    Column("Cycle sum"),
    Column("Runs"),
    Column("Magazines"),
    Column("Occupancy", look.PERCENT),
    Column("Solved at"),
)
_SHORT_COLUMNS = (
    Column("Product"),
    Column("Share of order", look.PERCENT),
    Column("Magazines short", look.WHOLE),
    Column("Units short", look.WHOLE),
)


def summary_page(plans: Sequence[Plan]) -> Page:
    canvas = Canvas("Summary", "Each plan ends the day as early as it can, and then finishes each product early.")
    canvas.table(_COLUMNS, map(_row, plans))
    for plan in plans:
        if plan.shortfall:
            canvas.heading(f"{plan.period}, Model {plan.model}: {plan.verdict}", look.ALARM)
            for line in _advice(plan):
                canvas.say(line)
            canvas.row += 1
            rows = ((row.product, shown_share(row.share), row.magazines, row.units) for row in plan.shortfall)
            canvas.table(_SHORT_COLUMNS, rows)
            for line in _the_others(plan):
                canvas.say(line)
    for plan in plans:
        if plan.moves:
            canvas.heading(f"{plan.period}, Model {plan.model}: magazines that moved since the plan before")
            for move in plan.moves:
                canvas.say(f"• {move}")
    return canvas.finish()


def shortfall_lines(plan: Plan) -> list[str]:
    lines = []
    for row in plan.shortfall:
        short = f"{counted(row.magazines, 'magazine')} ({counted(row.units, 'unit')})"
        lines.append(f"{row.product} gets {share_in_words(row.share)}, and is short by {short}.")
    return lines + _the_others(plan) + _advice(plan)


def _the_others(plan: Plan) -> list[str]:
    if {load.product for load in plan.loads} - {row.product for row in plan.shortfall}:
        return ["Every other product gets its whole order."]
    return []


def _advice(plan: Plan) -> list[str]:
    lines = list(plan.bottlenecks)
    if plan.remedies:
        lines.append("Each of these changes was tried by solving:")
    return lines + [f"• {remedy}" for remedy in plan.remedies]


def _row(plan: Plan) -> Sequence[object]:
    status = Marked(plan.verdict, STATUS_FILLS[plan.status])
    figures = plan.last_cycle, plan.cycle_sum, plan.runs, plan.magazines, plan.occupancy
    return plan.period, plan.model.value, status, *figures, plan.solved_at
