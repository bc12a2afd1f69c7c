"""Promise: the answers to requests, each product's headroom, and the risk that a day does not fit."""

from collections.abc import Sequence

from ..domain.problem import Problem
from ..domain.promise import Answer, Headroom, Risk
from ..domain.words import listed
from ..sheets.page import Page
from . import look
from .canvas import Canvas, Column, Marked

_ANSWER_FILLS = {"yes": look.GOOD, "in part": look.WARNING, "no": look.BAD}
_PLAN = (Column("Period"), Column("Model"))


def promise_page(
    problem: Problem, headroom: Sequence[Headroom], answers: Sequence[Answer] = (), risks: Sequence[Risk] = ()
) -> Page:
    canvas = Canvas("Promise", "All quantities are units a day.")
    if answers:
        _requests(canvas, answers)
    _headroom(canvas, problem, headroom)
    if risks:
        _risk(canvas, problem, risks)
        _oven_losses(canvas, problem, risks)
    return canvas.finish()


def explanation(answer: Answer) -> str:
    return "\n".join(filter(None, [answer.reason, *(f"• {remedy}" for remedy in answer.remedies[:4])]))


def _whole(*titles: str) -> list[Column]:
    return [Column(title, look.WHOLE) for title in titles]


def _requests(canvas: Canvas, answers: Sequence[Answer]) -> None:
    canvas.heading("Requests, each on top of those accepted before it")
    columns = [*_PLAN, Column("Product"), Column("Customer"), *_whole("Requested", "Accepted"), Column("Answer")]
    rows = []
    for row in answers:
        request = row.product, row.customer, row.requested
        verdict = Marked(row.answer, _ANSWER_FILLS[row.answer])
        rows.append((row.period, row.model.value, *request, row.accepted, verdict, explanation(row)))
    canvas.table([*columns, Column("Why, and what would make it a yes", prose=True)], rows)


def _headroom(canvas: Canvas, problem: Problem, headroom: Sequence[Headroom]) -> None:
    canvas.heading("Headroom: what one product can add beside all other orders, before any request")
    rows = []
    for row in headroom:
        ordered = problem.period[row.period].orders.get(row.product, 0)
        note = "exact" if row.exact else "at least"
        limit = listed(row.limited_by) or "No oven is free for it"
        figures = ordered, row.extra_units, ordered + row.extra_units
        state = note if row.period_fits else Marked("overloaded", look.BAD)
        rows.append((row.period, row.model.value, row.product, *figures, state, limit))
    columns = [*_PLAN, Column("Product"), *_whole("Ordered", "Headroom", "Together"), Column("Figure is")]
    canvas.table([*columns, Column("Limited by", prose=True)], rows, ruled=False)


def _risk(canvas: Canvas, problem: Problem, risks: Sequence[Risk]) -> None:
    settings = problem.settings
    canvas.heading("Risk: the chance that a day fits")
    spread = f"{100 * settings.order_spread:g}%"
    chance = f"{100 * settings.oven_down_chance:g}%"
    canvas.say(
        f"Unless set one by one, orders vary by up to {spread}, and an oven is down on {chance} of days.", look.QUIET
    )
    shares = [Column(title, look.PERCENT) for title in ("Chance to fit", "95% sure: at least", "95% sure: at most")]
    rows = ((r.period, r.model.value, r.probability, r.low, r.high, r.expected_short_units, r.draws) for r in risks)
    canvas.table([*_PLAN, *shares, *_whole("Expected units short", "Days simulated")], rows, ruled=False)


def _oven_losses(canvas: Canvas, problem: Problem, risks: Sequence[Risk]) -> None:
    canvas.heading("What a day without each oven would cost")
    rows = []
    for risk in risks:
        ordered = sum(problem.period[risk.period].orders.values())
        for loss in risk.oven_losses:
            covered = Marked("no", look.BAD) if loss.magazines else "yes"
            figures = loss.magazines, loss.units, loss.units / (ordered or 1)
            rows.append((risk.period, risk.model.value, loss.oven, covered, *figures, listed(loss.products)))
    columns = [*_PLAN, Column("Oven lost"), Column("Others cover it"), *_whole("Magazines short", "Units short")]
    columns += [Column("Share of order", look.PERCENT), Column("Products that go short", prose=True)]
    canvas.table(columns, rows, ruled=False)
