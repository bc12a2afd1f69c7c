"""The Settings sheet."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from ovens_xl.faults import InputError
from ovens_xl.sheets.grid import Cell, Grid
from ovens_xl.tables.answers import IGNORE
from ovens_xl.tables.cells import measures
from ovens_xl.tables.cells.names import NEARLY_THE_SAME, Names, suggestion
from ovens_xl.tables.cells.numbers import Kind, Numbers, is_quantity
from ovens_xl.tables.cells.units import PIECES, is_unit, unit_key, units
from ovens_xl.tables.field import UNIT, VALUE, Field
from ovens_xl.tables.header import Header, find_header
from ovens_xl.tables.report import Report, UnreadableError
from ovens_xl.tables.sight import leave_out_unseen
from ovens_xl.tables.table import Table
from ovens_xl.tables.text import label, quoted, text_of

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
_AN_HOUR_IN_DAYS = 1 / 24


class TypedSetting(NamedTuple):
    """A setting's row, with its value still unread."""

    table: Table
    title: Cell
    name: str

    @property
    def cell(self) -> Cell:
        return self.table.cell(self.title.row, VALUE)

    def factor(self, kind: Kind) -> float | None:
        if self.cell.value is None or measures.clock_minutes(self.cell.value) is not None:
            return None
        return self.table.units.factor(self.cell, kind, _unit_remarks(self.table, self.title, self.name))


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
    values: dict[str, Any] = {}
    cells: dict[str, Cell] = {}
    for_lots = {}
    for row in table.rows:
        title = grid.cell(row, table.key)
        cell = table.cell(row, VALUE)
        if (name := _name_of(title.value)) is None:
            if cell.value is not None:
                remedy = suggestion(text_of(title.value), _TITLES, "Remove it, or move it to a sheet of your own.")
                report.fault(title, f"{quoted(title.value)} is not a setting. {remedy}")
        elif name in cells:
            report.fault(title, f"{_KNOWN[name].title} is already set in {cells[name].address}. Keep one of the two.")
        elif name in LOT_SETTINGS:
            cells[name] = cell
            for_lots[name] = TypedSetting(table, title, name)
        else:
            cells[name] = cell
            factor = _stated_factor(table, title, name)
            if (value := read_setting(name, cell, table.numbers, report, factor)) is not None:
                values[name] = value
    per_period = values.pop(BASIS, False)
    try:
        return SettingsRead(Settings(**values), per_period, for_lots, table)
    except InputError as error:
        report.fault(next(cells[name] for name in SETTINGS if name in values), str(error))
        return SettingsRead(per_period=per_period, for_lots=for_lots)


def read_setting(name: str, cell: Cell, numbers: Numbers, report: Report, factor: float | None = None) -> float | None:
    """`factor` is that of a unit that is stated beside the cell."""

    def parse(cell: Cell) -> float:
        if name == BASIS:
            return _is_per_period(cell)
        if name == "day_starts":
            return measures.time_of_day(cell)
        if name == "time_limit":
            return measures.seconds(cell, SPANS[name], numbers, factor)
        if name in ("load_minutes", "unload_minutes"):
            # Loading may well take half a minute, but never an hour.
            return measures.minutes(cell, SPANS[name], numbers, report, factor, least=_AN_HOUR_IN_DAYS)
        if name.endswith("_minutes"):
            return measures.minutes(cell, SPANS[name], numbers, report, factor)
        if _is_share(name):
            return measures.share(cell, SPANS[name], numbers, report, in_percent=factor is not None)
        return numbers.parse(cell, _kind(name), factor)

    return report.read(cell, parse)


def _is_share(name: str) -> bool:
    return SPANS[name].high == 1


def _kind(name: str) -> Kind:
    span = SPANS[name]
    if name == "time_limit":
        return Kind(span, measures.SECONDS, noun="seconds")
    if name.endswith("_minutes"):
        return Kind(span, measures.MINUTES, noun="minutes")
    if name == "underfill_units_per_day":
        return Kind(span, PIECES, count=True, noun="pieces a day", daily=True)
    return Kind(span, {**PIECES, **units("machine machines draws days")}, count=True)


def _stated_factor(table: Table, title: Cell, name: str) -> float | None:
    cell = table.cell(title.row, VALUE)
    if name in (BASIS, "day_starts") or cell.value is None or measures.clock_minutes(cell.value) is not None:
        return None
    remarks = _unit_remarks(table, title, name)
    if _is_share(name):
        return measures.PERCENT["%"] if any("%" in text_of(remark.value) for remark in remarks) else None
    return table.units.factor(cell, _kind(name), remarks)


def _unit_remarks(table: Table, title: Cell, name: str) -> list[Cell]:
    """A unit may stand in the setting's name, in a Unit column, or just after the value."""
    cell = table.cell(title.row, VALUE)
    remarks = [title._replace(value=remark) for remark in _KNOWN[name].remarks(title.value)]
    after = table.grid.cell(cell.row, cell.column + 1)
    word = text_of(after.value)
    if UNIT in table.column:
        remarks.append(table.cell(cell.row, UNIT))
    elif not word.isdigit() and (is_unit(word) or unit_key(word) in (*measures.MINUTES, "%")):
        remarks.append(after)
    return remarks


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
    for row in grid.rows:
        if row > table.header.row:
            break
        title = grid.cell(row, table.key)
        value = grid.cell(row, table.column[VALUE]).value
        if not isinstance(title.value, str) or value is None:
            continue
        name = text_of(title.value)
        is_named_so = _name_of(name) or suggestion(name, _TITLES, "", cutoff=NEARLY_THE_SAME)
        has_amount = is_quantity(value) or measures.clock_minutes(value) is not None
        if is_named_so or (has_amount and fields.SETTING not in table.column):
            message = f"{quoted(name)} stands above the settings, and was not read. If it is one, correct or move it."
            table.report.ask(title, name, message, [IGNORE])


def _is_per_period(cell: Cell) -> bool:
    if label(cell.value) in ("perday", "day", "daily", "aday"):
        return False
    if label(cell.value) in ("perperiod", "period", "permonth", "month", "monthly", "total", "totals"):
        return True
    raise UnreadableError(f'{quoted(cell.value)} is not a choice here. Type "per day" or "per period".')
