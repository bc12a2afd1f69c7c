"""Which column of a table has the period, when it has several with dates, or one under an unknown heading."""

import re
from collections.abc import Mapping, Sequence
from datetime import date, timedelta

from ovens_xl.sheets.grid import Cell
from ovens_xl.tables.cells.dates import LAST_YEAR_OF_A_BARE_TIME, is_dated, meanings, numbered_week
from ovens_xl.tables.columns import ask_about_column
from ovens_xl.tables.table import Table
from ovens_xl.tables.text import label, quoted, text_of
from ovens_xl.tables.vocabulary import is_bookkeeping, is_other_measure

from ..headings import PERIOD
from .layout import OrderTable, Shape

_DATE_WORDS = re.compile(
    "^(?!.*per).*((?<!up)date$|week$|wk$|month$|datum|termin|woche|monat|tarih|hafta|日期|月份|日付|일자|tarikh)"
)
_SAMPLE = 200  # So many different values show what kind of column it is.
_WEEK_SLACK = timedelta(days=7)  # Plants number their weeks in different ways, and a week may lie in two months.


def holds_dates(values: Sequence[object]) -> bool:
    """Numbers count only if all of them are such as 202207: five digits are more often a quantity than a date."""
    sample = list(dict.fromkeys(value for value in values if value is not None))[:_SAMPLE]
    others = [value for value in sample if not re.fullmatch("[0-9.,]+", text_of(value))]
    if sample and not others:
        return all(len(text_of(value)) > 5 and (meanings(value) or numbered_week(value)) for value in sample)
    times = [value for value in others if isinstance(value, date) and value.year <= LAST_YEAR_OF_A_BARE_TIME]
    return sum(map(is_dated, others)) - len(times) > len(others) / 2


def account_for_dates(orders: OrderTable, per_period: bool) -> None:
    """Ask about each further column of dates, unless planning by the periods loses nothing that it says."""
    table = orders.table
    are_across = orders.shape is Shape.PERIODS_ACROSS
    periods = {} if are_across else orders.periods
    first = table.column.get(PERIOD, table.key)
    rivals = [column for column in table.header.columns.get(PERIOD, ())[1:] if column not in table.skipped_columns]
    for column in [*rivals, *(column for column in table.others if _looks_dated(table, column))]:
        subject = table.header.subject(column)
        if (periods or are_across) and column not in rivals and is_bookkeeping(subject):
            table.skip_columns([column], "not the period")
        elif periods and _adds_nothing(table, column, periods, per_period, taught=first in table.header.taught):
            table.skip_columns([column], "not the period", noted=column not in rivals)
        elif periods:
            both = f"Both {quoted(table.heading(first).value)} and {quoted(subject)}"
            ask_about_column(table, column, f"{both} could be the period, and they differ.", [PERIOD.title])
        else:
            doubt = f"The column {quoted(subject)} has dates, and may be the period."
            ask_about_column(table, column, doubt, [] if are_across else [PERIOD.title])


def _looks_dated(table: Table, column: int) -> bool:
    values = table.values(column)
    heading = table.heading(column).value
    if not values or is_other_measure(heading):
        return False
    return holds_dates(values) or bool(_DATE_WORDS.match(label(heading)))


def _adds_nothing(table: Table, column: int, periods: Mapping[int, Cell], per_period: bool, taught: bool) -> bool:
    if taught and column in table.header.taught:
        return False
    pairs = {(periods[row].value, table.grid.cell(row, column).value) for row in table.rows}
    pairs = {(period, value) for period, value in pairs if value is not None}
    if not taught and not all(_may_overlap(period, value) for period, value in pairs):
        return False
    # The orders of several days make up a month's total, and never one day's order.
    longer = [period for period, _ in pairs if not any(when.day > 1 for when in meanings(period))]
    return per_period or len(set(longer)) == len(longer)


def _may_overlap(one: object, other: object) -> bool:
    """Nothing contradicts a value that is no date."""
    pairs = [(a, b) for a in _spans(one) for b in _spans(other)]
    return not pairs or any(max(a[0], b[0]) < min(a[1], b[1]) for a, b in pairs)


def _spans(value: object) -> list[tuple[date, date]]:
    """The stretches of time that it may speak of. The first of a month may stand for all of it."""
    spans = []
    for when in meanings(value) or filter(None, [numbered_week(value)]):
        slack = _WEEK_SLACK if when.week else timedelta(0)
        whole = when.whole_month if when.day == 1 else when
        spans.append((when.first_day - slack, whole.following().first_day + slack))
    return spans
