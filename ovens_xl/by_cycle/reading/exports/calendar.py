"""What an export's quantities are for, and the periods that the workbook does not have yet."""

import math
from collections import Counter, defaultdict
from collections.abc import Collection, Mapping, Sequence
from itertools import pairwise

from ovens_xl import limits
from ovens_xl.sheets.grid import Cell
from ovens_xl.tables.answers import IGNORE, Answers
from ovens_xl.tables.cells.dates import is_dated, lone_month, meanings
from ovens_xl.tables.cells.units import Basis
from ovens_xl.tables.picture import Line
from ovens_xl.tables.report import Report
from ovens_xl.tables.text import label, quoted, text_of
from ovens_xl.tables.vocabulary import STILL_OPEN
from ovens_xl.words import listed

from ..order_tables.layout import OrderTable, Shape
from ..orders import Ordered
from ..orders_sheet import OrdersSheet

_BASIS = "What the quantities are"
DAILY = "Daily rates"
TOTALS = "Totals due"
_WEEKLY = "Weekly rates"
_BASES = {label(name): name for name in (DAILY, TOTALS, _WEEKLY)} | {"perday": DAILY, "perperiod": TOTALS}
_NEW = "Periods that the workbook does not have"
_ADD = "Add"
_OVERDUE = "Overdue into first, add later ones"
_ONLY_OVERDUE = "Overdue into first, ignore later ones"
_WEEK_DAYS = 7
_USUAL_DAYS = {"day": 1, "week": _WEEK_DAYS, "month": 28}
_LONG_WEEKEND = 4  # Days. A plan day by day has no longer gaps.
_PAST_THE_OVENS = 3  # A day's order of so many times what the ovens hold is no overload, but a misreading.


def answered_basis(answers: Answers) -> str | None:
    said = {_BASES.get(label(answer.value)) for answer in answers.given(_BASIS)}
    return said.pop() if len(said) == 1 else None


def basis_of(tables: Sequence[OrderTable], sheet: OrdersSheet, report: Report) -> str:
    """Units a day and units a month differ some 30 times over."""
    setting = TOTALS if sheet.per_period else DAILY
    guess, cell, why = _guessed_basis(tables, sheet, report) or (setting, tables[0].table.heading(1), "")
    says = '"per period", not "per day"' if sheet.per_period else '"per day", not "per period"'
    doubt = f"{why} Settings says {says}." if why else ""
    shows = "" if doubt else "Units a day, or all that is due in a period."
    answer = answered_basis(report.answers)
    for orders in tables if answer in (DAILY, TOTALS) else ():
        for title, _ in orders.rates_against(answer == TOTALS):
            if title in orders.table.asides:  # It may be another report with the same headings.
                message = f'This says what time the quantities are for, and they are answered as "{answer}".'
                report.ask(title, text_of(title.value), message, [IGNORE], IGNORE)
    return str(report.settle(cell, Line(_BASIS, guess, (DAILY, TOTALS, _WEEKLY), shows, doubt), answer))


def _guessed_basis(tables: Sequence[OrderTable], sheet: OrdersSheet, report: Report) -> tuple[str, Cell, str] | None:
    """Only where the file speaks against Settings."""
    for orders in tables:
        for cell, basis in orders.rates_against(sheet.per_period):
            if basis is Basis.OTHER:
                report.fault(cell, f"{quoted(cell.value)} is for neither a day nor a period. Export one of the two.")
                return None
            if not report.answers.chosen(cell.value, [IGNORE]):
                is_total = basis is Basis.PERIOD or (basis is Basis.WEEK and orders.are_weeks)
                guess = TOTALS if is_total else DAILY if basis is Basis.DAY else _WEEKLY
                return guess, cell, f"{quoted(cell.value)} says what time the quantities are for."
        heading = orders.table.heading(min(orders.table.main_columns, default=1))
        if not sheet.per_period and not orders.rates and (why := _why_totals(orders, heading, sheet)):
            return TOTALS, heading, why
    return None


def _why_totals(orders: OrderTable, heading: Cell, sheet: OrdersSheet) -> str:
    table = orders.table
    cells = orders.periods
    ours = {at: cell for at, cell in cells.items() if orders.shape is not Shape.LIST or orders.table.knows(at)}
    whens = [meanings(value) for value in {cell.value for cell in ours.values()} if not sheet.periods.spelt(value)]
    days = sorted({found[0].first_day for found in whens if len(found) == 1 and found[0].day})
    gaps = sorted((later - earlier).days for earlier, later in pairwise(days))
    in_months = bool(sheet.periods.whens) and all(when.kind == "month" for when in sheet.periods.whens)
    if in_months and STILL_OPEN.are_in(heading.value) and any(day.day > 1 for day in days):
        return "These are open quantities with their dates, and so look like totals."
    if in_months and len({(day.year, day.month) for day in days}) < len(days):
        if set(gaps) == {_WEEK_DAYS}:
            return "The dates are a week apart, so the quantities may be each week's totals."
        pairs = {(cell.value, orders.table.key_cell(row).value) for row, cell in ours.items()}
        is_by_line = orders.shape is Shape.LIST and len(pairs) < len(ours)
        if is_by_line or gaps[len(gaps) // 2] > _LONG_WEEKEND:
            return "These look like order lines with their due dates, and so like totals."
    in_period = defaultdict[object, float](float)
    for line in orders.lines():
        period = cells[line.period].value if line.period in cells else None
        in_period[period] += table.numbers.face_value(line.quantity.value) / sheet.magazine_of(line.product.value)
    times = max(in_period.values(), default=0) / sheet.magazines_a_day
    if times > _PAST_THE_OVENS:
        return f"As a day's order, one period would fill the ovens {times:,.0f} times over, so these look like totals."
    return ""


def with_new_periods(found: dict[str, Ordered], sheet: OrdersSheet, basis: str, report: Report) -> dict[str, Ordered]:
    new = [ordered for name, ordered in found.items() if name not in sheet.ordered]
    if not new:
        return found
    known = sorted((when.first_day, name) for name in sheet.ordered for when in meanings(name)[:1])
    overdue = [each for each in new if known and any(when.first_day < known[0][0] for when in meanings(each.name)[:1])]
    choices = [_ADD, IGNORE, _OVERDUE, _ONLY_OVERDUE] if overdue or basis == TOTALS else [_ADD, IGNORE]
    units = {each.name: sum(each.totals.values()) for each in new}
    shows = listed(f"{name} ({total:,.0f})" for name, total in units.items())
    lacks_days = _needs_days(sheet, basis) and any(each.working_days is None and _kind(each) != "day" for each in new)
    doubt = f"The Orders sheet does not have {shows}." if lacks_days else ""
    rows = sum(len(each.rows) for each in new)
    line = Line(_NEW, _ADD, choices, "" if doubt else shows, doubt, rows, sum(units.values()))
    choice = report.settle(new[0].cell, line)
    kept = dict(found)
    if overdue and choice in (_OVERDUE, _ONLY_OVERDUE):
        first = next((name for _, name in known if name in found), known[0][1])
        for each in overdue:
            into = kept.setdefault(first, Ordered(first, each.cell, each.days_cell))
            into.take(kept.pop(each.name))
        report.remark(f"What was due in {listed(each.name for each in overdue)} was counted in {first}.")
    if choice in (IGNORE, _ONLY_OVERDUE):
        report.remark(f"Left out, as the Orders sheet does not have them: {listed(kept.keys() & units.keys())}.")
        return {name: ordered for name, ordered in kept.items() if name in sheet.ordered}
    return kept


def _needs_days(sheet: OrdersSheet, basis: str) -> bool:
    return sheet.per_period or basis == TOTALS


def _kind(ordered: Ordered) -> str:
    if whens := meanings(ordered.name):
        return whens[0].kind
    return "week" if is_dated(ordered.name) and not lone_month(ordered.name) else "month"


def in_sheets_terms(periods: Collection[Ordered], sheet: OrdersSheet, basis: str, report: Report) -> None:
    """Turn the quantities into what the Orders sheet holds: units a day, or units a period."""
    for ordered in periods:
        typed = sheet.ordered.get(ordered.name)
        days = ordered.working_days or (typed.working_days if typed else None)
        if _needs_days(sheet, basis) and not days:
            days = ordered.working_days = _days_of(ordered, sheet.ordered, report)
        a_day = {DAILY: 1, _WEEKLY: _WEEK_DAYS, TOTALS: days or 1}[basis]
        factor = ((days or 1) if sheet.per_period else 1) / a_day
        if factor != 1:
            whole = {product: math.ceil(round(total * factor, 6)) for product, total in ordered.totals.items()}
            ordered.quantities = {name: [(ordered.quantities[name][0][0], units)] for name, units in whole.items()}


def _days_of(ordered: Ordered, typed: Mapping[str, Ordered], report: Report) -> int:
    kind = _kind(ordered)
    if kind == "day":
        return 1
    usual = Counter(each.working_days for each in typed.values() if each.working_days and _kind(each) == kind)
    guess = usual.most_common(1)[0][0] if usual else _USUAL_DAYS[kind]
    subject = f"Working days of a new {kind}"
    said = [text_of(answer.value) for answer in report.answers.given(subject)]
    days = next((int(each) for each in said if each.isdecimal() and 0 < int(each) <= limits.WORKING_DAYS.high), None)
    doubt = f"{ordered.name} has no working days, which its daily order depends on."
    report.settle(ordered.cell, Line(subject, guess, doubt=doubt), days)
    return days or guess
