"""The actions that change the workbook's inputs, or clear its results."""

from collections.abc import Sequence

from ovens_xl import limits
from ovens_xl.book.book import Book
from ovens_xl.book.memory import Memory
from ovens_xl.by_cycle.reading.orders_sheet import OrdersSheet
from ovens_xl.by_cycle.reading.pins_sheet import with_pins
from ovens_xl.by_cycle.reading.problem import chosen_models, chosen_periods
from ovens_xl.by_cycle.records.plan import Plan, by_run
from ovens_xl.by_cycle.records.problem import Problem
from ovens_xl.by_cycle.records.restrictions import Pin
from ovens_xl.faults import InputError
from ovens_xl.plant.model import Model
from ovens_xl.sheets.canvas import placeholder
from ovens_xl.sheets.grid import Grid
from ovens_xl.sheets.page import RESULT_SHEETS

from .outcome import Options, Outcome


def add_period(book: Book) -> str:
    name, edits = OrdersSheet(book.inputs).with_next_period()
    book.edit("Orders", edits)
    return f"{name} was added to the Orders sheet."


def clear_results(book: Book) -> str:
    kept = Memory(tracking=book.memory.tracking, step_back=book.memory.step_back)
    book.show([placeholder(name) for name in RESULT_SHEETS if book.sheet_of(name)], kept)
    return "The results were cleared."


def pin(book: Book, options: Options, cycle: int) -> Outcome:
    """Close every run of the latest plan up to a cycle, empty ones too, so that only the rest can be replanned."""
    limits.CYCLE.require(cycle, "The last cycle to pin")
    reading = book.read()
    problem = reading.problem
    period, *others = chosen_periods(problem, options.period)
    if others:
        raise InputError("Pins belong to one period. Choose it first.")
    plan = _latest_plan(book, period.name, chosen_models(options.model))
    in_every_period = {(old.oven, old.cycle, old.product) for old in problem.pins if old.period is None}
    pins = _pins_up_to(problem, plan, cycle)
    pins = [new for new in pins if (new.oven, new.cycle, new.product) not in in_every_period]
    replaced = [typed for typed in reading.pins if typed.pin.period == period.name and typed.pin.cycle <= cycle]
    book.edit("Pins", with_pins(book.inputs.get("Pins", Grid("Pins")), pins, [typed.row for typed in replaced]))
    return Outcome(
        f"{period.name}, Model {plan.model}, is pinned up to cycle {cycle}. Now change what you need, and solve."
    )


def _latest_plan(book: Book, period: str, models: Sequence[Model]) -> Plan:
    plans = [plan for plan, _ in book.memory.plans if plan.period == period and plan.model in models]
    if not plans:
        raise InputError(f"{period} has no such plan yet. Solve it first.")
    if len(plans) > 1:
        raise InputError("Both models have a plan. Choose one: go to its Gantt sheet first, or give --model.")
    return plans[0]


def _pins_up_to(problem: Problem, plan: Plan, last: int) -> list[Pin]:
    runs = by_run(plan.loads)
    down = problem.down(plan.period)
    pins = []
    for oven in problem.ovens:
        for cycle in range(1, min(last, oven.max_cycles) + 1):
            loads = runs.get((oven.name, cycle), [])
            pins += [Pin(plan.period, oven.name, cycle, load.product, load.magazines, closed=True) for load in loads]
            if not loads and (oven.name, cycle) not in down:
                pins.append(Pin(plan.period, oven.name, cycle, None, 0, closed=True))
    return pins
