"""The Settings sheet."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from ovens_xl.faults import InputError
from ovens_xl.sheets.grid import Cell, Grid
from ovens_xl.tables.answers import IGNORE
from ovens_xl.tables.cells import measures
from ovens_xl.tables.cells.names import NEARLY_THE_SAME, Choice, Names, suggestion
from ovens_xl.tables.cells.numbers import Kind, is_quantity
from ovens_xl.tables.cells.units import PIECES, is_unit, unit_key, units
from ovens_xl.tables.field import UNIT, VALUE, Field
from ovens_xl.tables.header import Header, find_header
from ovens_xl.tables.report import Report
from ovens_xl.tables.sight import leave_out_unseen
from ovens_xl.tables.table import Table
from ovens_xl.tables.text import quoted, text_of

from ..settings import SPANS, Settings
from . import fields

BASIS = "basis"
SETTINGS = {
    "cure_minutes": Field("Cure minutes", "Cure, Cure time, Curing time, Cure duration"),
    "load_minutes": Field("Load minutes", "Load, Load time, Loading time, Loading minutes"),
    "unload_minutes": Field("Unload minutes", "Unload, Unload time, Unloading time, Unloading minutes"),
    "oee": Field("OEE", "Overall equipment efficiency, Overall equipment effectiveness"),
    "day_starts": Field("Day starts", "Day start, Day starts at, Start of day, Start time"),
    BASIS: Field("Quantities are", "Quantities"),
    "time_limit": Field("Time limit seconds", "Time limit"),
    "underfill_machines": Field("Underfill machines"),
    "underfill_units_per_day": Field("Underfill units per day", "Underfill capacity"),
    "max_wait_minutes": Field("Max wait minutes", "Max wait, Maximum wait, Maximum wait minutes"),
    "wait_margin_minutes": Field("Wait margin minutes", "Wait margin"),
    "order_spread": Field("Order spread", "Spread, Demand spread"),
    "oven_down_chance": Field("Oven down chance", "Down chance"),
    "risk_draws": Field("Risk draws", "Draws"),
    "risk_seed": Field("Risk seed", "Seed"),
}
LOT_SETTINGS = {
    "lots_from": Field("Lots from", "Plan lots from"),
    "lot_wait": Field("Lot wait minutes", "Lot wait"),
    "oven_minute": Field("Oven minute cost"),
    "late_lot": Field("Late lot cost"),
    "late_minute": Field("Late minute cost"),
    "lot_minute": Field("Lot minute cost"),
    "lot_margin": Field("Lot margin minutes", "Lot margin"),
    "move": Field("Move cost"),
    "lots_source": Field("Lots source"),
    "backups": Field("Backups to keep"),
}
_KNOWN = SETTINGS | LOT_SETTINGS
_TITLES = [setting.title for setting in _KNOWN.values()]
_BASES = Choice({"per day": "day, daily, a day", "per period": "period, per month, month, monthly, total, totals"})
_AN_HOUR_IN_DAYS = 1 / 24


class TypedSetting(NamedTuple):
    """A setting's value, still unread. `units` are the cells that may state its unit."""

    table: Table
    cell: Cell
    units: Sequence[Cell]

    def number(self, kind: Kind) -> float | None:
        if kind.noun:
            return self.table.number(self.cell, kind, stated=self.units)
        return self.table.numbers.number(self.cell, kind)  # A cost may be in any money.


@dataclass(frozen=True)
class SettingsRead:
    """`for_lots` are read only when lots are, so that a fault in one stops no cycle plan."""

    settings: Settings = field(default_factory=Settings)
    per_period: bool = False
    for_lots: Mapping[str, TypedSetting] = field(default_factory=dict)
    table: Table | None = None


def read_settings(grid: Grid | None, report: Report) -> SettingsRead:
    if grid is None or not grid.rows:
        return SettingsRead()
    header, key = _header_and_key(grid)
    titles = [grid.cell(row, key).value for row in grid.rows]
    known = Names(grid.name, {text_of(title) for title in titles if _name_of(title)})  # With no value, still no note.
    table = Table(header, key, report, known)
    leave_out_unseen(table, hiding_matters=False)
    _ask_about_rows_above(grid, table)
    typed: dict[str, TypedSetting] = {}
    seen: dict[str, Cell] = {}
    for row in table.rows:
        title = table.key_cell(row)
        cell = table.cell(row, VALUE)
        name = _name_of(title.value)
        if name is None and cell.value is not None:
            name = _asked(table, title)
        if name and report.is_first(title, _KNOWN[name].title, seen, "Keep one of the two."):
            typed[name] = TypedSetting(table, cell, _unit_remarks(table, title, name))
    for_lots = {name: each for name, each in typed.items() if name in LOT_SETTINGS}
    parsers: dict[str, Callable[[Cell], object]] = {BASIS: _BASES.read, "day_starts": measures.time_of_day}
    values: dict[str, Any] = {}
    for name in [name for name in typed if name in SETTINGS]:
        value = report.read(typed[name].cell, parsers[name]) if name in parsers else typed[name].number(kind_of(name))
        if value is not None:
            values[name] = value
    per_period = values.pop(BASIS, "") == "per period"
    try:
        return SettingsRead(Settings(**values), per_period, for_lots, table)
    except InputError as error:
        report.fault(next(typed[name].cell for name in SETTINGS if name in values), str(error))
        return SettingsRead(per_period=per_period, for_lots=for_lots)


def kind_of(name: str) -> Kind:
    span = SPANS[name]
    if name == "time_limit":
        return Kind(span, measures.SECONDS, noun="seconds")
    if name.endswith("_minutes"):  # Loading may take half a minute, but never an hour.
        return measures.duration(span, least=_AN_HOUR_IN_DAYS if "load" in name else 1)
    if span.high == 1:
        return Kind(span, measures.PERCENT, noun="a percentage")
    if name == "underfill_units_per_day":
        return Kind(span, PIECES, count=True, noun="pieces a day", daily=True)
    return Kind(span, {**PIECES, **units("machine machines draws days")}, count=True, noun="a number")


def _asked(table: Table, title: Cell) -> str | None:
    """A row under another name may be one of our settings, or the planner's own."""
    doubt = f"{quoted(title.value)} is not a setting. {suggestion(text_of(title.value), _TITLES, '')}".strip()
    return _name_of(table.report.ask(title, table.subject(text_of(title.value)), doubt, [*_TITLES, IGNORE]))


def _unit_remarks(table: Table, title: Cell, name: str) -> list[Cell]:
    """A unit may stand in the setting's name, in a Unit column, or just after the value."""
    remarks = [title._replace(value=remark) for remark in _KNOWN[name].remarks(title.value)]
    if text_of(title.value).endswith("%"):
        remarks.append(title._replace(value="%"))
    after = table.grid.cell(title.row, table.column.get(UNIT, table.column[VALUE] + 1))
    word = text_of(after.value)
    is_a_unit = not word.isdigit() and (is_unit(word) or unit_key(word) in (*measures.MINUTES, "%"))
    return [*remarks, after] if is_a_unit or UNIT in table.column else remarks


def _name_of(title: object) -> str | None:
    return next((name for name, setting in _KNOWN.items() if setting.names(title)), None)


def _header_and_key(grid: Grid) -> tuple[Header, int]:
    """Without a header, the values stand to the right of the first known setting."""
    header = find_header(grid, [fields.SETTING, VALUE, UNIT])
    if header and {fields.SETTING, VALUE} <= header.columns.keys():
        return header, header.columns[fields.SETTING][0]
    places = ((r, c) for r, row in grid.rows.items() for c, value in row.items() if _name_of(value))
    row, key = next(places, (min(grid.rows), 1))
    from_there = {r: cells for r, cells in grid.rows.items() if r >= row}
    headed = Grid(grid.name, {row - 1: {}, **from_there}, grid.appearance)
    return Header(headed, row - 1, {VALUE: [key + 1]}, [], {}), key


def _ask_about_rows_above(grid: Grid, table: Table) -> None:
    """They pass for titles. But in a list without headings, a misspelt first setting stands there too."""
    for title in [grid.cell(row, table.key) for row in grid.rows if row <= table.header.row]:
        value = grid.cell(title.row, table.column[VALUE]).value
        if not isinstance(title.value, str) or value is None:
            continue
        name = text_of(title.value)
        is_named_so = _name_of(name) or suggestion(name, _TITLES, "", cutoff=NEARLY_THE_SAME)
        has_amount = is_quantity(value) or measures.clock_minutes(value) is not None
        if is_named_so or (has_amount and fields.SETTING not in table.column):
            message = f"{quoted(name)} stands above the settings, and was not read. If it is one, correct or move it."
            table.report.ask(title, name, message, [IGNORE])
