"""With no lots typed, a period's daily order is planned."""

from datetime import datetime, time, timedelta

from ovens_xl.by_cycle.reading.orders import period_of, typed_orders
from ovens_xl.by_cycle.reading.problem import period_named
from ovens_xl.by_cycle.reading.restrictions import means_all_periods
from ovens_xl.faults import Finding
from ovens_xl.plant.reading.settings import SettingsRead
from ovens_xl.sheets.grid import Grid
from ovens_xl.tables.cells.names import Names
from ovens_xl.tables.cells.periods import Periods
from ovens_xl.tables.report import Report
from ovens_xl.words import clock_time

from ..records.lot import MINUTE, Lot


def day_start(moment: datetime, settings: SettingsRead) -> datetime:
    return datetime.combine(moment.date(), time()) + round(settings.settings.day_starts) * MINUTE


def lots_from_orders(
    grid: Grid | None, products: Names, settings: SettingsRead, choice: object, start: datetime, report: Report
) -> list[Lot]:
    if grid is None:
        message = "There is no lot, and no Orders sheet. Type lots under the headings Lot, Product and Quantity."
        report.faults.append(Finding(message, "Lots"))
        return []
    ordered = typed_orders(grid, products, report, settings.per_period)
    periods = {name: period_of(row, settings.per_period, report) for name, row in ordered.items()}
    if report.faults or not periods:
        return []
    names = Periods(periods)
    is_chosen = not means_all_periods(choice, names)
    period = periods[period_named(names, choice) if is_chosen else names.names[0]]
    if len(periods) > 1 and not is_chosen:
        message = f"Lots are planned for one period, and {period.name} is the first. Choose one for another."
        report.remark(message, grid.name)
    report.remark(f"No lots are typed, so the daily order of {period.name} is planned from {clock_time(start)}.")
    due = start + timedelta(days=1)
    return [Lot(product, product, units, start, due, splittable=True) for product, units in period.orders.items()]
