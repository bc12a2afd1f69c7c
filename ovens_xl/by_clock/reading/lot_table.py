"""Find the table of lots, on the Lots sheet or in an export, and account for each of its columns."""

from collections.abc import Sequence
from dataclasses import replace

from ovens_xl import limits
from ovens_xl.plant.reading import fields
from ovens_xl.sheets.grid import Grid
from ovens_xl.tables.answers import IGNORE
from ovens_xl.tables.cells.dates import meanings
from ovens_xl.tables.cells.names import Names
from ovens_xl.tables.cells.stamps import clock_seconds, stamp_of
from ovens_xl.tables.columns import account_for_others, ask_about_merged_amounts, require_single_columns
from ovens_xl.tables.field import LESS, UNIT, Field
from ovens_xl.tables.header import Header, find_header, first_row_of_words
from ovens_xl.tables.meaning.columns import ask_about_rivals, guessed, show_columns, with_quantity
from ovens_xl.tables.meaning.footnotes import ask_about_footnotes
from ovens_xl.tables.merges import merged_down
from ovens_xl.tables.own_sheets import own_header
from ovens_xl.tables.report import Report
from ovens_xl.tables.sight import leave_out_unseen
from ovens_xl.tables.table import Table
from ovens_xl.tables.text import label, quoted
from ovens_xl.tables.vocabulary import Words, is_bookkeeping

from .headings import (
    CLOCK_OF,
    DUE,
    FLOOR_STATE,
    LOAD_BY,
    LOT,
    LOT_COLUMNS,
    LOTS,
    QUANTITY,
    READY,
    REQUIRED,
    STATE,
    TRACKED_COLUMNS,
    WEIGHT,
    WENT_IN,
)
from .roles import ROLES, with_roles

_TAUGHT = (LOT, fields.PRODUCT, QUANTITY, LESS, UNIT, READY, DUE, LOAD_BY, WEIGHT)
EXPORT_FIELDS = (*_TAUGHT, CLOCK_OF[READY], CLOCK_OF[DUE], CLOCK_OF[LOAD_BY], *ROLES, WENT_IN)
_SHEET_FIELDS = (*LOT_COLUMNS[len(REQUIRED[LOTS]) :], *TRACKED_COLUMNS, UNIT, *CLOCK_OF.values())
_CHOICES = [*(field.title for field in (*_TAUGHT, *ROLES, WENT_IN)), IGNORE]
_WENT_IN = Words("track trackin start started loaded")
_TIME_WORDS = {READY: Words("in since arrived arrival eta"), DUE: Words("due need needed commit ship")}
MOST_ROWS = 2 * limits.LOTS  # Room for skipped rows. A longer table is refused unread.
_SAMPLE = 20  # So many of a column's values show what kind it is.


def lot_table(
    grid: Grid, products: Names, report: Report, places: Names | None = None, whole: bool = False
) -> Table | None:
    """An export needs the `places` that its lots may be in. None after a fault.

    Hidden rows are read if the `whole` is wanted, or the floor keeps the sheet: a filter takes no lot off it.
    """
    is_export = places is not None
    if places is None:
        header = own_header(grid, REQUIRED[LOTS], _SHEET_FIELDS, report)
    else:
        header = _export_header(merged_down(grid), products, places, report)
    if header is None:
        return None
    if len(grid.rows) > MOST_ROWS and not is_export:
        past = [row for row in grid.rows if row > header.row][limits.LOTS]
        report.too_many(grid.cell(past, header.columns[LOT][0]), limits.LOTS, "lot")
    header = _with_clocks_paired(header)
    table = Table(header, header.columns[fields.PRODUCT][0], report, products, is_export=is_export)
    table.roles |= dict.fromkeys(header.columns.get(STATE, ()), STATE.title)
    is_tracked = not is_export and any(header.sample(column) for column in header.columns.get(FLOOR_STATE, ()))
    leave_out_unseen(table, hiding_matters=not (whole or is_tracked))
    if len(table.rows) > limits.LOTS and not is_export:
        report.too_many(table.cell(table.rows[limits.LOTS], LOT), limits.LOTS, "lot")
    if is_export:
        ask_about_rivals(table, QUANTITY, _CHOICES)
    require_single_columns(table, teachable=is_export)
    ask_about_merged_amounts(table)
    wanted = [field for field in _TAUGHT if field is not WEIGHT] if is_export else LOT_COLUMNS  # It may be kilograms.
    account_for_others(table, wanted, choices=_CHOICES if is_export else [])
    if is_export:
        ask_about_footnotes(table)
        show_columns(table, _CHOICES)
    return table


def _export_header(grid: Grid, products: Names, places: Names, report: Report) -> Header | None:
    """With guesses for what no heading names: our products' column, the one whose values all differ, and the times."""
    header = find_header(grid, EXPORT_FIELDS, answers=report.answers) or first_row_of_words(grid)
    if header is None:
        report.no_table(grid, "Lot, Product and Quantity in one row")
        return None
    if WENT_IN in header.columns and header.columns[WENT_IN][0] not in header.taught:
        header = header.without(WENT_IN)
    header = with_roles(header, places, _CHOICES, report)
    for column in header.free_columns:
        subject = header.subject(column)
        if STATE in header.columns and WENT_IN not in header.columns and _WENT_IN.are_in(subject):
            header = guessed(header, WENT_IN, column, "", _CHOICES, report)
    for column in header.free_columns:
        values = header.sample(column)
        if fields.PRODUCT not in header.columns and any(map(products.candidates, values)):
            header = guessed(header, fields.PRODUCT, column, "", _CHOICES, report)
        elif LOT not in header.columns and values and len(set(values)) == len(values) and not _is_a_time(values[0]):
            doubt = f"No heading says Lot. It may be {quoted(header.subject(column))}."
            header = guessed(header, LOT, column, doubt, _CHOICES, report)
        elif any(map(_is_a_time, values[:_SAMPLE])) and not is_bookkeeping(header.subject(column)):
            header = _with_time_guessed(header, column, report)
    return with_quantity(header, QUANTITY, _CHOICES, report).requiring(REQUIRED[LOTS], report)


def _with_time_guessed(header: Header, column: int, report: Report) -> Header:
    subject = header.subject(column)
    doubt = f"The column {quoted(subject)} has dates or times, which may say when a lot is ready or due."
    for field, words in _TIME_WORDS.items():
        if field not in header.columns and words.are_in(subject):
            return guessed(header, field, column, doubt, _CHOICES, report)
    if not _is_headed_time(header, column):
        report.ask(header.heading(column), subject, doubt, _CHOICES, IGNORE)
    return header


def _with_clocks_paired(header: Header) -> Header:
    """Each time gets a column for its date, and perhaps one for its time of day."""
    columns: dict[Field, Sequence[int]] = dict(header.columns)
    taken = header.field_columns | set(header.taught)
    for field, clock in CLOCK_OF.items():
        found = sorted([*columns.pop(field, ()), *columns.pop(clock, ())], key=lambda column: not header.sample(column))
        clocks = [column for column in found if _holds_clocks(header, column)]
        days = [column for column in found if column not in clocks]
        if days and not clocks and days[0] + 1 not in taken and _is_headed_time(header, days[0] + 1):
            clocks = [days[0] + 1]
        if days and clocks:
            columns[field] = days
            columns[clock] = clocks
        elif found:
            columns[field] = found
    return replace(header, columns=columns)


def _is_headed_time(header: Header, column: int) -> bool:
    return label(header.heading(column).value) in ("time", "zeit", "uhrzeit", "saat", "時刻", "시각")


def _holds_clocks(header: Header, column: int) -> bool:
    values = header.sample(column)
    clocks = [value for value in values if clock_seconds(value) is not None]
    return len(clocks) > len(values) / 2


def _is_a_time(value: object) -> bool:
    stamp = stamp_of(value)
    if stamp is None or (isinstance(value, int | float) and not isinstance(stamp.day, str)):
        return False
    if str(value).isdigit() and len(str(value)) < len("20270104"):
        return False
    return stamp.seconds is not None or any(when.day for when in meanings(stamp.day))
