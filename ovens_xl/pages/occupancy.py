"""Occupancy: magazines, cycles and rate for each oven, with the two models side by side."""

from collections.abc import Iterator, Mapping, Sequence

from ..domain.occupancy import Usage, oven_usage, plant_usage
from ..domain.plan import Model, Plan, by_period
from ..domain.problem import Problem
from ..domain.words import counted
from ..sheets.page import Page
from . import look
from .canvas import Canvas, Column, Marked


def occupancy_page(problem: Problem, plans: Sequence[Plan]) -> Page:
    canvas = Canvas("Occupancy", "Occupancy is how full an oven is when it runs. Figures are for one day.")
    models = [model for model in Model if any(plan.model is model for plan in plans)]
    columns = [Column("Period"), Column("Oven")]
    for model in models:
        columns += [Column(f"Model {model}\n{name}") for name in ("magazines", "cycles")]
        columns.append(Column(f"Model {model}\noccupancy", look.PERCENT))
    if len(models) == 2:
        columns.append(Column("What mixing changes"))
    rows = (row for period, pair in by_period(plans).items() for row in _rows(problem, period, pair, models))
    canvas.table(columns, rows, ruled=False)
    return canvas.finish()


def _rows(
    problem: Problem, period: str, plans: Mapping[Model, Plan], models: Sequence[Model]
) -> Iterator[list[object]]:
    usages = {
        model: [*oven_usage(problem, plan.loads).values(), plant_usage(problem, plan.loads)]
        for model, plan in plans.items()
    }
    for at, name in enumerate([*problem.oven, "All ovens"]):
        row: list[object] = [period, name]
        for model in models:
            row += _figures(usages[model][at]) if model in usages else [None, None, None]
        gain = _gain(usages[Model.I][at], usages[Model.II][at]) if len(usages) == 2 else None
        if len(models) == 2:
            row.append(gain)
        if at == len(problem.ovens):
            row = [Marked(value, look.LINE) for value in row]
        if gain and gain.startswith("▲"):
            row[-1] = Marked(gain, look.GOOD)
        yield row


def _figures(usage: Usage) -> list[object]:
    return [usage.magazines, usage.runs, usage.rate if usage.runs else "idle"]


def _gain(first: Usage, second: Usage) -> str | None:
    if second.runs < first.runs:
        return f"▲ {counted(first.runs - second.runs, 'cycle')} fewer"
    if second.runs > first.runs:
        return f"{counted(second.runs - first.runs, 'cycle')} more"
    if second.rate > first.rate:
        return f"▲ fuller by {counted(second.magazines - first.magazines, 'magazine')}"
    return None
