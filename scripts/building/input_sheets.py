"""The template's input sheets. They keep to what survives openpyxl: tables, classic validation, and no formulas."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from ovens_xl.domain import limits
from ovens_xl.domain.case_study import case_study
from ovens_xl.domain.limits import Span
from ovens_xl.domain.settings import SPANS, Settings
from ovens_xl.inputs.problem.settings import BASIS, SETTINGS
from ovens_xl.pages import look

from .formats import Formats

HEADER = 3
"""XlsxWriter counts rows from 0."""
_READY_ROWS, _READY_COLUMNS = 1000, 200
Rule = dict[str, Any]


def between(span: Span) -> Rule:
    kind = "integer" if span.whole else "decimal"
    return {
        "validate": kind,
        "criteria": "between",
        "minimum": span.low,
        "maximum": span.high,
        "error_message": f"Type {span}.",
    }


def one_of(source: str | list[str]) -> Rule:
    return {"validate": "list", "source": source, "show_error": False}


@dataclass(frozen=True)
class Column:
    title: str
    hint: str
    rule: Rule = field(default_factory=lambda: {"validate": "any"})
    number: str = "@"
    width: float = 14


def _count(title: str, hint: str, span: Span, width: float = 14) -> Column:
    return Column(title, hint, between(span), look.WHOLE, width)


def _table(
    book: Any,
    formats: Formats,
    name: str,
    hint: str,
    columns: Sequence[Column],
    rows: Sequence[Sequence[object]],
    grows: bool = False,
) -> Any:
    """If the table `grows` to the right, the columns beyond it are made ready like its last one."""
    sheet = book.add_worksheet(name)
    formats.title(sheet, name, hint)
    headers = [{"header": column.title, "header_format": formats.header} for column in columns]
    options = {"name": name, "columns": headers, "style": "Table Style Light 1", "autofilter": False}
    sheet.add_table(HEADER, 0, HEADER + max(1, len(rows)), len(columns) - 1, options)
    for c, column in enumerate(columns):
        last = c + _READY_COLUMNS * (grows and column is columns[-1])
        sheet.set_column(c, last, column.width, formats.cell(column.number, left=column.width > 30))
        if column.hint:
            sheet.data_validation(
                HEADER + 1, c, HEADER + _READY_ROWS, last, column.rule | {"input_message": column.hint}
            )
        for r, row in enumerate(rows, HEADER + 1):
            sheet.write(r, c, row[c], formats.cell(column.number, left=column.width > 30))
    sheet.set_row(HEADER, 21, formats.cell("@", bold=True))  # A new heading typed as 020099 keeps its zero.
    sheet.freeze_panes(HEADER + 1, 1)
    sheet.set_tab_color(look.SERIES[1])
    sheet.set_selection(HEADER + 1, 0, HEADER + 1, 0)
    return sheet


def add_main_inputs(book: Any, formats: Formats) -> None:
    case = case_study()
    names = list(case.product)
    quantity = Span(0, limits.QUANTITY.high, whole=False)
    columns = [
        Column("Period", "Any name, such as Jan 2023. Type in the next free row to add a period."),
        _count("Working days", "The days on which the daily order is made.", limits.WORKING_DAYS),
        *(_count(name, "Units a day. Empty means none.", quantity) for name in names),
    ]
    orders = [[p.name, p.working_days, *(p.orders.get(name, 0) for name in names)] for p in case.periods]
    _table(
        book, formats, "Orders", "Units a day. Add a period as a row, and a product as a column.", columns, orders, True
    )

    columns = [
        Column("Product", "The name or code, as on the other sheets."),
        _count("Units per magazine", "The units that one magazine holds.", limits.UNITS_PER_MAGAZINE, 20),
        Column("Size", "Optional, for your own reference."),
        _count("Priority", "Optional. If an order does not fit, 1 is served first, and empty last.", limits.PRIORITY),
        Column("Mix group", "Optional. In Model II only products of one group share a run. Empty is a group too."),
        Column("Colour", "Optional. A code like #77AADD, or a word like blue."),
    ]
    products = [[p.name, p.units_per_magazine, p.size, None, None, None] for p in case.products]
    _table(book, formats, "Products", "One row a product. Only the first two columns are needed.", columns, products)

    columns = [Column("Oven", "An oven from the Capacity sheet.", one_of("=OvenPlannerOvens"))]
    columns += [Column(name, "x if the oven may take this product.", one_of(["x"])) for name in names]
    marks = [[oven.name, *("x" if name in oven.eligible else None for name in names)] for oven in case.ovens]
    sheet = _table(book, formats, "Eligibility", "An x where the oven may take the product.", columns, marks, True)
    marked = {
        "type": "cell",
        "criteria": "==",
        "value": '"x"',
        "format": book.add_format({"bg_color": look.GOOD, "bold": True}),
    }
    sheet.conditional_format(HEADER + 1, 1, HEADER + _READY_ROWS, _READY_COLUMNS, marked)

    columns = [
        Column("Oven", "The oven's name. Add it to the Eligibility sheet too."),
        _count("Magazines", "The magazines that one run holds.", limits.CAPACITY),
        _count("Max cycles", "Cycles a day. If empty, it follows from the Settings sheet.", limits.CYCLES),
    ]
    ovens = [[oven.name, oven.magazines, oven.max_cycles] for oven in case.ovens]
    _table(book, formats, "Capacity", "One row an oven.", columns, ovens)
    _add_settings(book, formats)
    for name, column in (("Periods", "Orders[Period]"), ("Ovens", "Capacity[Oven]"), ("Products", "Products[Product]")):
        book.define_name(f"OvenPlanner{name}", f"={column}")


_MEANINGS = {
    "cure_minutes": "How long a run cures.",
    "load_minutes": "Loading an oven.",
    "unload_minutes": "Unloading an oven.",
    "oee": "The share of the day in which an oven can cure.",
    "day_starts": "When cycle 1 is loaded.",
    BASIS: "Whether Orders holds units a day, or totals for the period.",
    "time_limit": "The longest search for one plan.",
    "underfill_machines": "Plan underfill: the machines before the ovens.",
    "underfill_units_per_day": "Plan underfill: all machines together.",
    "max_wait_minutes": "Plan underfill: a magazine that waits longer is scrapped.",
    "wait_margin_minutes": "Plan underfill: how far to stay under that limit, where possible.",
    "order_spread": "Promise: how far a day's order may be above or below plan.",
    "oven_down_chance": "Promise: the chance that an oven is down for a day.",
    "risk_draws": "Promise: the days to simulate.",
    "risk_seed": "Promise: the same seed simulates the same days.",
}


def _add_settings(book: Any, formats: Formats) -> None:
    columns = [Column("Setting", "", width=31), Column("Value", "", number="General"), Column("Meaning", "", width=62)]
    rows = [[SETTINGS[name].title, None, meaning] for name, meaning in _MEANINGS.items()]
    sheet = _table(book, formats, "Settings", "An empty value means the default.", columns, rows)
    for r, name in enumerate(_MEANINGS, HEADER + 1):
        if name == BASIS:
            value, number, rule = "per day", "@", one_of(["per day", "per period"])
        elif name == "day_starts":
            value, number, rule = Settings().clock(0), "@", {"validate": "any", "input_message": "A time like 06:00."}
        else:
            value, number = getattr(Settings(), name), "0%" if SPANS[name].high == 1 else "General"
            rule = between(SPANS[name])
        sheet.write(r, 1, value, formats.cell(number))
        sheet.data_validation(r, 1, r, 1, rule)


def add_optional_inputs(book: Any, formats: Formats) -> None:
    period = Column("Period", "Empty means every period.", one_of("=OvenPlannerPeriods"))
    oven = Column("Oven", "An oven from the Capacity sheet.", one_of("=OvenPlannerOvens"))
    product = Column("Product", "A product from the Products sheet.", one_of("=OvenPlannerProducts"))
    downtime = [
        period,
        oven,
        _count("From cycle", "The first cycle that is down. Empty means 1.", limits.CYCLE),
        _count("To cycle", "The last cycle that is down. Empty means the end of the day.", limits.CYCLE),
    ]
    pins = [
        period,
        oven,
        _count("Cycle", "The run's cycle.", limits.CYCLE),
        product,
        _count("Magazines", "The run holds exactly so many of the product.", limits.PINNED),
        Column("Closed", "x if nothing else may join the run. With no product, it stays empty.", one_of(["x"])),
    ]
    requests = [
        period,
        product,
        _count("Quantity", "Extra units a day.", limits.QUANTITY),
        Column("Customer", "Optional.", width=26),
    ]
    for name, hint, columns in (
        ("Downtime", "These cycles stay empty on each day of the period.", downtime),
        ("Pins", "These loads are kept exactly. The Pin runs button fills this in.", pins),
        ("Requests", "Extra orders that someone asks for. The Promise button answers them in turn.", requests),
    ):
        _table(book, formats, name, f"Optional. {hint}", columns, []).set_tab_color(look.SERIES[0])
