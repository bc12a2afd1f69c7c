"""All input sheets together, read into a Problem."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from ovens_xl.faults import Finding, InputError, TooManyError
from ovens_xl.plant.model import Model
from ovens_xl.plant.reading.eligibility import with_eligibility
from ovens_xl.plant.reading.fields import CURE, MAX_CURE
from ovens_xl.plant.reading.lists import Listed, read_ovens, read_products
from ovens_xl.plant.reading.settings import read_settings
from ovens_xl.plant.reading.sheet_names import REQUIRED_SHEETS, no_such_sheet
from ovens_xl.plant.records import Oven, Product
from ovens_xl.sheets.grid import Grid
from ovens_xl.tables.answers import Answers
from ovens_xl.tables.cells.names import suggestion
from ovens_xl.tables.cells.periods import Periods
from ovens_xl.tables.report import Report
from ovens_xl.tables.text import quoted, text_of
from ovens_xl.words import listed

from ..records.problem import Period, Problem
from .orders import Ordered, period_of, typed_orders
from .other_sheets import account_for_sheets
from .restrictions import FloorReader, TypedPin, means_all_periods


@dataclass(frozen=True)
class Reading:
    """A Problem with the notes on how it was read, and enough of its cells to place a later fault."""

    problem: Problem
    notes: Sequence[Finding]
    ordered: Mapping[str, Ordered]
    pins: Sequence[TypedPin]
    floor: FloorReader

    def require_pins_suit(self, periods: Sequence[Period], models: Sequence[Model]) -> None:
        if Model.I in models and self.pins:
            floor = replace(self.floor, report=Report())
            for period in periods:
                floor.check_pins(self.pins, self.problem.downtime, period, mixing=False)
            floor.report.raise_faults()

    def require_working_days(self, periods: Sequence[Period]) -> None:
        remedy = "Fill in Working days, or Weeks and Shutdown days."
        if missing := [self.ordered[period.name] for period in periods if period.working_days is None]:
            raise InputError(row.days_cell.finding(f"{row.name} has no working days. {remedy}") for row in missing)


def read_problem(grids: Mapping[str, Grid], others: Mapping[str, Grid] | None = None) -> Reading:
    """Raises InputError with every fault found.

    `grids` holds the input sheets by their standard names, and `others` the tops of the planner's own sheets.
    """
    report = Report(Answers(grids.get("Import")))
    report.faults += [no_such_sheet(role) for role in REQUIRED_SHEETS if role not in grids]
    settings = read_settings(grids.get("Settings"), report)
    products = read_products(grids["Products"], report, settings.settings) if "Products" in grids else None
    ovens = read_ovens(grids["Capacity"], settings.settings, report) if "Capacity" in grids else None

    # A sheet that refers to a list is read only if the list could be, or each of its names would be one more fault.
    ordered: dict[str, Ordered] = {}
    if products and products.items and "Orders" in grids:
        ordered = typed_orders(grids["Orders"], products.names, report, settings.per_period)
        account_for_sheets(grids["Orders"], others or {}, products.names, report)
    periods = {name: period_of(row, settings.per_period, report) for name, row in ordered.items()}
    if not (products and products.items and ovens and ovens.items and "Eligibility" in grids):
        raise InputError(report.faults)
    ovens = with_eligibility(grids["Eligibility"], ovens, products.names, report)
    if not periods:
        raise InputError(report.faults)

    sound = not report.faults
    floor = FloorReader(products, ovens, periods, report)
    downtime = floor.downtime(grids.get("Downtime"))
    pins = floor.pins(grids.get("Pins"))
    requests = floor.requests(grids.get("Requests"))
    if sound and pins:
        for period in periods.values():
            floor.check_pins(pins, downtime, period, mixing=True)
    report.raise_faults()

    _note_unpaired(products, ovens, report)
    cures = products.column(CURE)
    cures |= {name: most for name, most in products.column(MAX_CURE).items() if most.value and not cures[name].value}
    problem = Problem(
        tuple(products.items.values()),
        tuple(ovens.items.values()),
        tuple(periods.values()),
        settings.settings,
        downtime,
        [typed.pin for typed in pins],
        requests,
        {name: (cell.grid.name, cell.address) for name, cell in cures.items()},
    )
    return Reading(problem, report.notes, ordered, pins, floor)


def _note_unpaired(products: Listed[Product], ovens: Listed[Oven], report: Report) -> None:
    placeable: set[str] = set()
    for name, oven in ovens.items.items():
        placeable.update(oven.eligible)
        if not oven.eligible:
            report.note(ovens.cells[name], f"{name} is not eligible for any product.", "unused ovens")
    for name in products.items:
        if name not in placeable:
            report.note(products.cells[name], f"No oven is eligible for {name}.", "products without an oven")


def require_few_enough(tops: Mapping[str, Grid]) -> None:
    """Refuse too many products, ovens or periods from just the tops of the sheets. Other faults wait for the whole."""
    try:
        read_problem(tops)
    except TooManyError as error:
        raise InputError(error.faults[-1:]) from None
    except InputError:
        return


def chosen_periods(problem: Problem, choice: object) -> Sequence[Period]:
    """The one period that a user named, in any spelling, or all of them."""
    names = Periods(problem.period)
    if means_all_periods(choice, names):
        return problem.periods
    return [problem.period[period_named(names, choice)]]


def period_named(names: Periods, choice: object) -> str:
    if len(found := names.candidates(choice)) != 1:
        remedy = suggestion(text_of(choice), found or names.names, f"Choose from {listed(found or names.names)}.")
        raise InputError(f"There is no single period {quoted(choice)} on the Orders sheet. {remedy}")
    return found[0]


def chosen_models(choice: object) -> Sequence[Model]:
    spelling = text_of(choice).upper().removeprefix("MODEL").strip()
    models = {"I": [Model.I], "1": [Model.I], "II": [Model.II], "2": [Model.II], "BOTH": [Model.I, Model.II]}
    if spelling not in models:
        raise InputError(f'There is no model {quoted(choice)}. Choose "I", "II" or "both".')
    return models[spelling]
