"""Summary: the answers, each plan in a line, then what does not fit and what moved."""

from collections.abc import Mapping, Sequence

from ..domain.occupancy import Limit
from ..domain.plan import Plan, Status, share_in_words, shown_share
from ..domain.problem import Problem
from ..domain.words import counted
from ..sheets.page import Page
from . import look
from .answers import Answer, answers
from .canvas import BOLD, SNUG_WIDTHS, Canvas, Column, Marked, text_width
from .day_figures import day_ends, oven_hours, runs_saved

STATUS_FILLS = {Status.OPTIMAL: look.GOOD, Status.FEASIBLE: look.WARNING, Status.OVERLOADED: look.BAD}
_COLUMNS = (
    Column("Period"),
    Column("Model"),
    Column("Status"),
    Column("Last cycle"),
    Column("Day ends"),
    Column("Runs"),
    Column("Magazines"),
    Column("Occupancy", look.PERCENT),
    Column("Runs saved"),
    Column("Oven hours saved", "#,##0.0"),
    Column("Finishing cycles added up"),
    Column("Solved at"),
)
_NOTES = (
    "Figures are for one day. Savings are against always on: every cycle of each oven that the order can use.",
    "Finishing cycles added up (the cycle sum): each product's last cycle in each oven. Lower means done sooner.",
)
_SHORT_COLUMNS = (
    Column("Product"),
    Column("Share of order", look.PERCENT),
    Column("Magazines short", look.WHOLE),
    Column("Units short", look.WHOLE),
)


def summary_page(problem: Problem, plans: Sequence[Plan], limit: Limit | None) -> Page:
    canvas = Canvas("Summary", "Each plan ends the day as early as it can, and then finishes each product early.")
    widest = _open_with(canvas, answers(problem, plans, limit))
    canvas.table(_COLUMNS, (_row(problem, plan) for plan in plans))
    for note in _NOTES:
        canvas.say(note, look.QUIET)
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
    page = canvas.finish(SNUG_WIDTHS)
    beyond = widest - sum(page.widths[1:])
    if beyond > 0:  # Long names: an empty column takes the answers into the printed page.
        canvas.widen(len(_COLUMNS) + 1, beyond + sum(page.widths[len(_COLUMNS) :]))
        page = canvas.finish(SNUG_WIDTHS)
    return page


def _open_with(canvas: Canvas, answered: Mapping[str, Answer]) -> float:
    """Two rows an answer whatever it says, so that formulas on the table keep their cells. Returns the widest line."""
    page = canvas.page
    widest = 0.0
    for question, answer in answered.items():
        canvas.put(1, question, look.HEADING)
        style = look.ALARM if answer.alarm else look.PLAIN._replace(bold=True)
        for text, shown in ((answer.text, style), (answer.detail, look.QUIET)):
            if text:
                page.values[canvas.row, 2] = " ".join(text.splitlines())
                page.styles[canvas.row, 2] = shown
                widest = max(widest, BOLD * text_width(text))
            canvas.row += 1
    canvas.row += 1
    return widest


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


def _row(problem: Problem, plan: Plan) -> Sequence[object]:
    status = Marked(plan.verdict, _fill(plan))
    figures = plan.last_cycle, day_ends(problem, plan), plan.runs, plan.magazines, plan.occupancy
    saved = runs_saved(problem, plan)
    savings = (None, None) if plan.shortfall else (saved, oven_hours(problem, saved))
    return plan.period, plan.model.value, status, *figures, *savings, plan.cycle_sum, plan.solved_at


def _fill(plan: Plan) -> str:
    """A day that cannot be shorter is good news, even if some product might finish sooner."""
    if plan.status is Status.FEASIBLE and plan.last_cycle == plan.last_cycle_bound:
        return look.GOOD
    return STATUS_FILLS[plan.status]
