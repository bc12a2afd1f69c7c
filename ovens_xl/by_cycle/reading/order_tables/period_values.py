"""Periods that take more than one cell to understand: a week's number, or a month with its year elsewhere."""

import contextlib
import re
from collections.abc import Mapping
from datetime import date

from ovens_xl.sheets.grid import Cell
from ovens_xl.tables.cells.dates import When, is_dated, lone_month, meanings, numbered_week, year_of
from ovens_xl.tables.cells.formats import shown_digits
from ovens_xl.tables.cells.months import MONTHS
from ovens_xl.tables.report import Report
from ovens_xl.tables.table import Table
from ovens_xl.tables.text import label, quoted, text_of

from ..headings import DAY, PERIOD, WEEK, YEAR
from .groups import Levels, filled_down
from .layout import OrderTable

_WEEK_WORDS = re.compile("week|woche|hafta|minggu|^(ww|wk|cw|kw)|(ww|wk|cw|kw)$|[週周]|주차")
_MONTH_NUMBERS = {f"{number:{digits}}": month for number, month in enumerate(MONTHS, 1) for digits in ("", "02")}


def read_periods_down(orders: OrderTable, levels: Levels) -> None:
    table = orders.table
    column = table.column.get(PERIOD, table.key)
    heading = table.header.subject(column)
    cells = filled_down(table, PERIOD, levels)
    years = filled_down(table, YEAR, levels) if YEAR in {*table.column, *levels} else {}
    if table.is_export and label(heading) == "month":
        for row, cell in cells.items():
            cells[row] = cell._replace(value=_MONTH_NUMBERS.get(text_of(cell.value), cell.value))
    complete_periods(orders, cells, {row: cell.value for row, cell in years.items()}, heading, f"under {heading}")
    if table.is_export and "fiscal" in label(heading) and not orders.says_weeks:
        orders.periods = _from_fiscal(orders.periods, table.report)
    orders.periods = _with_days(table, orders.periods)


def complete_periods(
    orders: OrderTable, cells: Mapping[int, Cell], years: Mapping[int, object], heading: str, where: str
) -> None:
    """Give each period all that is known of it in its value. `where` tells a question which cells these are."""
    report = orders.table.report
    titles = (text_of(title.value).rpartition(" ") for title in orders.table.asides)
    in_title = next((year for name, _, year in titles if year_of(year) and YEAR.names(name)), None)
    pairs = {at: (_as_seen(cell, report), years.get(at) or in_title) for at, cell in cells.items()}
    distinct = {pair: cells[at] for at, pair in pairs.items()}
    orders.says_weeks = WEEK.names(heading) or bool(_WEEK_WORDS.search(label(heading)))
    if not orders.says_weeks and label(heading) not in ("month", "months"):
        orders.says_weeks = _are_numbered_weeks(distinct, where, report)
    whole = {pair: _completed(*pair, orders.says_weeks) for pair in distinct}
    orders.periods = {at: cell._replace(value=whole[pairs[at]]) for at, cell in cells.items()}


def _are_numbered_weeks(periods: Mapping[tuple[object, object], Cell], where: str, report: Report) -> bool:
    """202213 can be no month, and then 202207 beside it may be none either."""
    for (value, year), cell in periods.items():
        if numbered_week(_joined(value, year)) and not meanings(_joined(value, year)):
            message = f"{quoted(value)} is no month, so these periods may all be weeks."
            return report.ask(cell, f"Numbers {where}", message, ["Weeks", "Months"], "Weeks") != "Months"
    return False


def day_of(month: object, day: object) -> date | None:
    """The date that a month and a day's number make."""
    whens = [when for when in meanings(month) if when.month and when.day <= 1]
    if len(whens) == 1 and text_of(day).isdecimal():
        with contextlib.suppress(ValueError, OverflowError):
            return date(whens[0].year, whens[0].month, int(text_of(day)))
    return None


def _as_seen(cell: Cell, report: Report) -> object:
    """Excel keeps 2022.10 as 2022.1, and only its format may still tell October from January."""
    if not re.fullmatch(r"20[0-9]{2}\.1", text_of(cell.value)):
        shown = shown_digits(cell)
        return shown if shown and not shown.isdigit() and is_dated(shown) else cell.value
    month: object = "October"
    if ".00" not in cell.number_format:
        doubt = f"{quoted(cell.value)} may be January, or October without its last digit."
        month = report.ask(cell, "A month written .1", doubt, ["January", "October"], "October")
    return f"{text_of(cell.value)[:4]}.{'01' if month == 'January' else '10'}"


def _completed(value: object, year: object, is_a_week: bool) -> object:
    """A period is renamed only where it lacks its year, or a week's spelling would later be taken for a month."""
    if isinstance(value, date) or value is None:
        return value
    if is_a_week and (week := numbered_week(value) or numbered_week(_joined(value, year))):
        return str(week)
    if year is None or meanings(value):
        return value
    if (number := year_of(year)) and (month := lone_month(value)):
        return str(When(number, month))
    both = _joined(value, year)
    return next(map(str, meanings(both)), both)


def _joined(value: object, year: object) -> str:
    return f"{text_of(value)} {year_of(year) or text_of(year)}".strip()


def _from_fiscal(periods: Mapping[int, Cell], report: Report) -> Mapping[int, Cell]:
    """A fiscal period that is given by its number need not be the month of that number."""
    shifts = {f"{month} of that year": at for at, month in enumerate(MONTHS)}
    shifts |= {f"{month} of the year before": at - len(MONTHS) for at, month in enumerate(MONTHS) if at}
    doubt = "Fiscal periods count from the start of the fiscal year, which need not be January."
    cells = dict(periods)
    for at, cell in periods.items():
        typed = cell.grid.cell(cell.row, cell.column).value
        if re.fullmatch("[0-9./ -]+", text_of(typed)) and not isinstance(typed, date) and meanings(cell.value):
            when = meanings(cell.value)[0]
            choice = report.ask(cell, "Fiscal year starts in", doubt, list(shifts), next(iter(shifts)))
            years, month = divmod(when.month - 1 + shifts[str(choice)], len(MONTHS))
            cells[at] = cell._replace(value=str(When(when.year + years, month + 1)))
    return cells


def _with_days(table: Table, periods: Mapping[int, Cell]) -> Mapping[int, Cell]:
    """A column of days' numbers beside the months makes dates of them."""
    for column in [c for c in table.header.columns.get(PERIOD, ())[1:] if DAY.names(table.heading(c).value)]:
        days = {row: day_of(cell.value, table.grid.cell(row, column).value) for row, cell in periods.items()}
        if all(days.values()):
            table.skip_columns([column], "part of the period", noted=False)
            table.roles[column] = PERIOD.title
            return {row: cell._replace(value=str(days[row])) for row, cell in periods.items()}
    return periods
