"""The main job: a checked plan for each period and model."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from datetime import datetime

from ..domain.occupancy import plant_usage
from ..domain.plan import Model, Plan, Shortfall, share_placed
from ..domain.problem import Period
from ..domain.rules import broken_rules, require_none
from ..solver.clock import Clock, run_all
from ..solver.day import Day
from ..solver.efforts import SEARCH, SHARES
from ..solver.fair import FAIR_SHARE, fairest
from ..solver.fit import most_placed
from ..solver.flow import mixes_freely
from ..solver.layout import Layout
from ..solver.loads import layout_of, loads_of
from ..solver.optimum import optimum
from ..solver.preparing import prepare, warm_day_kernels
from ..solver.search import needs_kernels
from ..solver.steady import likened, steadied
from .bottleneck import bottlenecks
from .job import Job, Task
from .moves import moves_between
from .pinned import pinned_magazines
from .remedies import remedies


def plan_days(job: Job, earlier: Iterable[Plan] = ()) -> list[Plan]:
    """Plans in period order. Each stays as close to its `earlier` plan as it can without getting worse.

    A Model II plan that has no earlier one stays close to Model I's instead, so that they differ only by mixing.
    """
    problem = job.problem
    before = {(plan.period, plan.model): plan for plan in earlier}

    def question(period: Period) -> object:
        loads = [before[period.name, model].loads if (period.name, model) in before else None for model in Model]
        pins = [replace(pin, period=None) for pin in problem.pinned(period.name)]
        return frozenset(period.orders.items()), frozenset(problem.down(period.name)), tuple(pins), tuple(loads)

    questions = [question(period) for period in job.periods]
    distinct = dict(zip(questions, job.periods, strict=True))
    # A large plant's search uses both cores by itself. A small plant's is over at once, so periods go two at a time.
    small = sum(len(oven.eligible) * (oven.max_cycles + 1) for oven in problem.ovens) <= SEARCH.small
    if job.time_limit and not small and any(_needs_kernels(job, period) for period in distinct.values()):
        prepare(warm_day_kernels, job.progress)
    answers = run_all(
        lambda period, clock: _plan_period(job, period, before, clock),
        list(distinct.values()),
        float("inf"),
        threads=2 if small else 1,
        progress=job.progress,
    )
    answer = dict(zip(distinct, answers, strict=True))
    plans = [
        replace(plan, period=period.name)
        for period, asked in zip(job.periods, questions, strict=True)
        for plan in answer[asked]
    ]
    for plan in plans:
        require_none(broken_rules(problem, plan), f"The Model {plan.model} plan of {plan.period}")
    return plans


def _needs_kernels(job: Job, period: Period) -> bool:
    return Model.II in job.models and needs_kernels(job.task(period, Model.II).day)


def _plan_period(job: Job, period: Period, before: Mapping[tuple[str, Model], Plan], root: Clock) -> list[Plan]:
    plans: list[Plan] = []
    unmixed: Layout | None = None
    sibling = before.get((period.name, Model.I))
    for model in job.models:
        task = job.task(period, model)
        clock = Clock(job.time_limit, root)
        # Where all may mix, the fast search is far ahead of Model I within moments.
        if model is Model.II and unmixed is None and not (needs_kernels(task.day) and mixes_freely(task.day)):
            unmixed = _unmixed(job.task(period, Model.I).day, clock.share(SHARES.unmixed_start))
        earlier = before.get((period.name, model))
        plan, unmixed = _plan(job, task, unmixed, earlier, sibling if model is Model.II else None, clock)
        plans.append(plan)
        sibling = plan
    return plans


def _unmixed(day: Day, clock: Clock) -> Layout:
    """Model I's layout is valid in Model II, which starts from it so as never to be worse."""
    return optimum(day, most_placed(day, clock.share(SHARES.fit)), clock).layout


def _plan(
    job: Job, task: Task, known: Layout | None, earlier: Plan | None, sibling: Plan | None, clock: Clock
) -> tuple[Plan, Layout]:
    """`sibling` is the period's Model I plan. Likeness to it gets only the time that the search leaves."""
    problem = job.problem
    period = task.period
    half_grace = SHARES.grace_seconds / 2
    fit = most_placed(task.day, clock.share(SHARES.fit).extended(half_grace))
    blocked = []
    mends = []
    if fit.short:
        blocked = bottlenecks(problem, task, fit)
        mends = remedies(problem, task, fit, clock.share(SHARES.remedies).extended(half_grace))
        fit = fairest(task.day, fit, pinned_magazines(problem, period.name), clock.share(FAIR_SHARE))
    best = optimum(task.day, fit, clock.share(SHARES.before_steadying if earlier else 1), known, job.is_patient)
    layout = best.layout
    if earlier:
        layout = steadied(best.day, layout, layout_of(problem, earlier.loads), clock)
    elif sibling:
        layout = likened(best.day, layout, layout_of(problem, sibling.loads), clock)

    loads = loads_of(problem, period.name, layout, period.orders)
    shortfall = []
    for product, asked, given in zip(problem.products, task.day.demand, best.day.demand, strict=True):
        if asked > given:
            made = sum(load.units for load in loads if load.product == product.name)
            share = share_placed(loads, product.name, asked - given)
            shortfall.append(Shortfall(product.name, asked - given, period.orders[product.name] - made, share))
    plan = Plan(
        period=period.name,
        model=task.model,
        loads=loads,
        occupancy=plant_usage(problem, loads).rate,
        last_cycle_bound=best.last_cycle_bound,
        cycle_sum_bound=best.cycle_sum_bound,
        shortfall=tuple(shortfall),
        shortfall_proved=fit.proved,
        bottlenecks=tuple(blocked),
        remedies=tuple(mends),
        moves=moves_between(earlier.loads, loads) if earlier else None,
        solved_at=f"{datetime.now():%Y-%m-%d %H:%M}",
    )
    return plan, layout
