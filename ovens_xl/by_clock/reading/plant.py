"""All of a floor but its lots."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import datetime

from ovens_xl.faults import InputError
from ovens_xl.plant.reading.eligibility import with_eligibility
from ovens_xl.plant.reading.fields import SET_FOR
from ovens_xl.plant.reading.lists import Listed, read_ovens, read_products
from ovens_xl.plant.reading.settings import SettingsRead, read_settings
from ovens_xl.plant.reading.sheet_names import no_such_sheet
from ovens_xl.plant.records import Oven, Product
from ovens_xl.sheets.grid import Grid
from ovens_xl.tables.cells.names import Names
from ovens_xl.tables.own_sheets import starts_hidden
from ovens_xl.tables.report import Report

from ..records.floor_facts import FloorFacts
from ..records.route import Machine
from ..records.route_faults import route_faults, routes_without_an_oven
from .changeovers import read_changeovers
from .closures import read_closures
from .groups import Groups
from .headings import CHANGEOVERS, CLOSURES, MACHINE_LIST, ROUTES, has_rows
from .places import place_names, read_machines
from .routes import read_routes
from .settings import LotSettings, read_lot_settings

_NEEDED_SHEETS = ("Products", "Eligibility", "Capacity")


@dataclass(frozen=True)
class Plant:
    """Its `facts` have no lots. If Lots from is at fault, `own` is None and they start at the clock's time."""

    facts: FloorFacts
    settings: SettingsRead
    own: LotSettings | None
    products: Names
    places: Names
    ovens: Listed[Oven]
    machines: Listed[Machine]


def read_plant(grids: Mapping[str, Grid], report: Report, now: datetime | None = None) -> Plant:
    """`now` overrules Lots from."""
    settings = read_settings(grids.get("Settings"), report)
    products, ovens = _products_and_ovens(grids, settings, report)
    own = read_lot_settings(settings.for_lots, report)
    start = now or (own.start if own else datetime.now().replace(second=0, microsecond=0))

    has_routes = ROUTES in grids and has_rows(ROUTES, grids[ROUTES])
    listed = grids.get(MACHINE_LIST)
    faults = len(report.faults)
    machines = read_machines(listed if listed and (has_routes or starts_hidden(listed)) else None, ovens.names, report)
    named = place_names(ovens.names, machines, with_kinds=True)
    mix_groups = [product.mix_group for product in products.items.values()]
    routes = read_routes(grids.get(ROUTES), products.names, named, mix_groups, report)
    are_routes_whole = len(report.faults) == faults
    mix_groups += [step.mix_group or "" for step in routes.steps]
    groups = Groups([*mix_groups, *(products.items if machines.items else ())], report)
    set_for = ovens.column(SET_FOR) | machines.column(SET_FOR)
    facts = FloorFacts(
        products=list(products.items.values()),
        ovens=[replace(oven, set_for=groups.match(set_for[name])) for name, oven in ovens.items.items()],
        lots=(),
        start=start,
        changeovers=read_changeovers(grids.get(CHANGEOVERS), groups, named, report),
        closures=read_closures(grids.get(CLOSURES), named, start, report) if own else (),
        settings=settings.settings,
        routes=routes.steps,
        machines=[replace(each, set_for=groups.match(set_for[name])) for name, each in machines.items.items()],
    )
    at_fault = route_faults(facts) if are_routes_whole else []
    for fault in at_fault:
        report.fault(routes.cell_of(fault), fault.message)
    for remark in routes_without_an_oven(facts) if are_routes_whole and not at_fault else ():
        report.note(routes.cell_of(remark), remark.message, "routes without an oven")
    if own:
        facts = replace(facts, costs=own.costs, margin_minutes=own.margin_minutes)
    places = place_names(ovens.names, machines, with_kinds=False)
    return Plant(facts, settings, own, products.names, places, ovens, machines)


def _products_and_ovens(
    grids: Mapping[str, Grid], settings: SettingsRead, report: Report
) -> tuple[Listed[Product], Listed[Oven]]:
    if missing := [role for role in _NEEDED_SHEETS if role not in grids]:
        raise InputError([*map(no_such_sheet, missing), *report.faults])
    products = read_products(grids["Products"], report, settings.settings)
    ovens = read_ovens(grids["Capacity"], settings.settings, report, in_cycles=False)
    if not products.items or not ovens.items:
        raise InputError(report.faults)
    return products, with_eligibility(grids["Eligibility"], ovens, products.names, report)
