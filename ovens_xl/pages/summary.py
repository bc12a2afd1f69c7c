"""Summary: each plan in a line, then what does not fit and what moved."""

from collections.abc import Sequence

from ..domain.plan import Plan, Status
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


def summary_page(plans: Sequence[Plan]) -> Page:
    canvas = Canvas("Summary", "Each plan ends the day as early as it can, and then finishes each product early.")
    canvas.table(_COLUMNS, map(_row, plans))
    for plan in plans:
        if plan.shortfall:
            canvas.heading(f"{plan.period}, Model {plan.model}: {plan.verdict}", look.ALARM)
            for line in shortfall_lines(plan):
                canvas.say(line)
    for plan in plans:
        if plan.moves:
            canvas.heading(f"{plan.period}, Model {plan.model}: magazines that moved since the plan before")
            for move in plan.moves:
                canvas.say(f"• {move}")
    return canvas.finish()


def shortfall_lines(plan: Plan) -> list[str]:
    lines = [
        f"{row.product} is short by {counted(row.magazines, 'magazine')} ({counted(row.units, 'unit')})."
        for row in plan.shortfall
    ]
    mends = [f"• {remedy}" for remedy in plan.remedies]
    advice = "Each of these changes was tried by solving:" if mends else "No single change was found that helps."
    return [*lines, *plan.bottlenecks, advice, *mends]


def _row(plan: Plan) -> Sequence[object]:
    status = Marked(plan.verdict, STATUS_FILLS[plan.status])
    figures = plan.last_cycle, plan.cycle_sum, plan.runs, plan.magazines, plan.occupancy
    return plan.period, plan.model.value, status, *figures, plan.solved_at
