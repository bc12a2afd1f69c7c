"""The worksheet functions. Saved workbooks depend on their names and on the order of their arguments."""

import math
from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import Any

from ovens_xl import limits
from ovens_xl.by_cycle.pages.runs import cycles_shown, run_label, start_of
from ovens_xl.by_cycle.planning.daily import plan_days
from ovens_xl.by_cycle.planning.headroom import headrooms
from ovens_xl.by_cycle.planning.job import Job
from ovens_xl.by_cycle.reading.problem import chosen_models, chosen_periods, read_problem
from ovens_xl.by_cycle.records.occupancy import oven_usage, plant_usage
from ovens_xl.by_cycle.records.plan import Plan, by_run, last_cycle_is_proved
from ovens_xl.by_cycle.records.problem import Problem
from ovens_xl.by_cycle.records.promise import Headroom
from ovens_xl.faults import InputError
from ovens_xl.plant.reading.lists import PIECE_COUNT
from ovens_xl.plant.reading.settings import kind_of
from ovens_xl.plant.reading.sheet_names import INPUT_SHEETS
from ovens_xl.plant.settings import Settings
from ovens_xl.tables.cells.measures import Measures
from ovens_xl.tables.cells.names import Names
from ovens_xl.tables.cells.numbers import Kind, Numbers
from ovens_xl.tables.cells.units import PIECES
from ovens_xl.tables.report import Report

from .udf import FUNCTIONS, MISSING, Argument, Rows, worksheet_function

__all__ = ["FUNCTIONS"]

TIME_LIMIT = 2.0
"""Seconds: Excel waits for each function."""
_PLANS_KEPT = 64  # Several functions ask about one plan, and a sheet may have them for each period and model.


@worksheet_function
def OVEN_MAGAZINES(units: Argument, units_per_magazine: Argument) -> Rows:
    """The magazines that an order fills. Either argument may be a range."""
    report = Report()
    ordered = _numbers(units, PIECE_COUNT, report)
    sizes = _numbers(units_per_magazine, Kind(limits.UNITS_PER_MAGAZINE, PIECES, count=True), report, "the units")
    report.raise_faults()
    sizes_in_a_column = len(sizes) > 1 and len(sizes[0]) == 1
    if sizes_in_a_column and len(sizes) == len(ordered[0]):  # Products run across Orders, and down their own sheet.
        sizes = [[size for (size,) in sizes]]
    height = max(len(ordered), len(sizes))
    width = max(len(ordered[0]), len(sizes[0]))
    for rows in (ordered, sizes):
        if len(rows) not in (1, height) or len(rows[0]) not in (1, width):
            raise InputError("The two ranges differ in size. Give one size of magazine for each order, or one for all.")

    def at(rows: list[list[float]], r: int, c: int) -> int:
        """A single row or column stands for all."""
        return math.ceil(rows[r % len(rows)][c % len(rows[0])])

    return [[math.ceil(at(ordered, r, c) / at(sizes, r, c)) for c in range(width)] for r in range(height)]


@worksheet_function
def OVEN_CYCLES_PER_DAY(
    cure_minutes: Argument = MISSING,
    load_minutes: Argument = MISSING,
    unload_minutes: Argument = MISSING,
    oee: Argument = MISSING,
) -> Rows:
    """The cycles that an oven can run in a day."""
    report = Report()
    given = {"cure_minutes": cure_minutes, "load_minutes": load_minutes, "unload_minutes": unload_minutes, "oee": oee}
    numbers = Measures((argument.cell.value for argument in given.values()), report)
    values: dict[str, Any] = {name: numbers.number(given[name].cell, kind_of(name)) for name in given}
    report.raise_faults()
    stated = {name: value for name, value in values.items() if value is not None}
    return [[Settings(**stated).cycles_per_day]]


def _of_a_plan(answer: Callable[[Problem, Plan], Rows]) -> Any:
    """All functions of a plan take the same arguments, and share one solve."""

    def function(
        orders: Argument,
        products: Argument,
        eligibility: Argument,
        capacity: Argument,
        period: Argument = MISSING,
        model: Argument = MISSING,
        settings: Argument = MISSING,
        downtime: Argument = MISSING,
        pins: Argument = MISSING,
    ) -> Rows:
        tables = orders, products, eligibility, capacity, settings, downtime, pins
        return answer(*_plan(tables, period.cell.value, model.cell.value))

    function.__name__ = answer.__name__
    function.__doc__ = answer.__doc__
    return worksheet_function(function)


@_of_a_plan
def OVEN_LAST_CYCLE(problem: Problem, plan: Plan) -> Rows:
    """The earliest cycle by which a period's daily order can be cured."""
    if plan.shortfall:
        return [[plan.verdict]]
    if last_cycle_is_proved(plan):
        return [[plan.last_cycle]]
    return [[f"{plan.last_cycle} at most"]]


@_of_a_plan
def OVEN_FITS(problem: Problem, plan: Plan) -> Rows:
    """TRUE if a period's daily order fits in the ovens."""
    if plan.shortfall and not plan.shortfall_proved:
        return [[plan.verdict]]
    return [[not plan.shortfall]]


@_of_a_plan
def OVEN_SCHEDULE(problem: Problem, plan: Plan) -> Rows:
    """Spills a period's loads: oven, cycle, start, product, magazines and units."""
    rows: Rows = [["Oven", "Cycle", "Start", "Product", "Magazines", "Units"]]
    for load in plan.loads:
        start = problem.settings.clock(start_of(problem, load))
        rows.append([load.oven, load.cycle, start, load.product, load.magazines, load.units])
    for short in plan.shortfall:
        rows.append(["Does not fit", "", "", short.product, short.magazines, short.units])
    return rows


@_of_a_plan
def OVEN_GANTT(problem: Problem, plan: Plan) -> Rows:
    """Spills a period's grid of ovens by cycles."""
    runs = by_run(plan.loads)
    down = problem.down(plan.period)
    cycles = cycles_shown(problem)

    def label(oven: str, cycle: int) -> str:
        if (oven, cycle) in down:
            return "Down"
        return run_label(runs.get((oven, cycle), []))

    corner = "Oven" if plan.status == "optimal" else plan.verdict
    rows: Rows = [[corner, *(f"Cycle {cycle}" for cycle in cycles)]]
    for oven in problem.oven:
        rows.append([oven, *(label(oven, cycle) for cycle in cycles)])
    return rows


@_of_a_plan
def OVEN_OCCUPANCY(problem: Problem, plan: Plan) -> Rows:
    """Spills each oven's magazines, cycles and occupancy, and those of all ovens together."""
    usages = [*oven_usage(problem, plan.loads).items(), ("All ovens", plant_usage(problem, plan.loads))]
    header: list[object] = [plan.verdict if plan.shortfall else "Oven", "Magazines", "Cycles", "Occupancy"]
    return [header, *([name, usage.magazines, usage.runs, usage.rate] for name, usage in usages)]


@worksheet_function
def OVEN_HEADROOM(
    orders: Argument,
    products: Argument,
    eligibility: Argument,
    capacity: Argument,
    period: Argument = MISSING,
    model: Argument = MISSING,
    product: Argument = MISSING,
    settings: Argument = MISSING,
    downtime: Argument = MISSING,
    pins: Argument = MISSING,
) -> Rows:
    """How many more units a day of a product fit beside all other orders. With no product it spills them all."""
    tables = orders, products, eligibility, capacity, settings, downtime, pins
    rows = _headroom(tables, period.cell.value, model.cell.value)
    extra = {row.product: row.extra_units if row.exact else f"{row.extra_units} at least" for row in rows}
    if product.cell.value is None:
        return [list(pair) for pair in [("Product", "Headroom"), *extra.items()]]
    report = Report()
    name = Names("Products", extra).match(product.cell, report)
    report.raise_faults()
    return [[extra[name or ""]]]


def _numbers(argument: Argument, kind: Kind, report: Report, required: str = "") -> list[list[float]]:
    grid = argument.grid
    rows = argument.rows or ((None,),)
    numbers = Numbers((value for row in rows for value in row), report)
    return [
        [numbers.number(grid.cell(r, c), kind, required) or 0 for c, _ in enumerate(row, argument.left)]
        for r, row in enumerate(rows, argument.top)
    ]


@lru_cache(maxsize=_PLANS_KEPT)
def _plan(tables: Sequence[Argument], period: object, model: object) -> tuple[Problem, Plan]:
    job = _job(tables, period, model)
    return job.problem, plan_days(job)[0]


@lru_cache(maxsize=_PLANS_KEPT)
def _headroom(tables: Sequence[Argument], period: object, model: object) -> list[Headroom]:
    return headrooms(_job(tables, period, model))


def _job(tables: Sequence[Argument], period: object, model: object) -> Job:
    grids = {role: table.grid for role, table in zip(INPUT_SHEETS, tables, strict=False) if table.rows}
    reading = read_problem(grids)
    problem = reading.problem
    models = chosen_models(model or "I")
    periods = chosen_periods(problem, period)
    if len(periods) > 1 or len(models) > 1:
        raise InputError(f'A function plans one period with one model. Give them, like "{periods[0].name}", "I".')
    reading.require_pins_suit(periods, models)
    return Job(problem, periods, models, min(TIME_LIMIT, problem.settings.time_limit))
