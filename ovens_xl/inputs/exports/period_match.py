"""Which of the workbook's periods an export's rows belong to."""

import re
from datetime import date

from ...domain.faults import InputError
from ...domain.words import listed
from ...sheets.grid import Cell
from ..cells.names import Names, quoted
from ..cells.periods import Periods, When, meanings, period_name
from ..report import Report, UnreadableError
from ..tables.order_layout import OrderTable


class PeriodNamer:
    """Gives an export's periods the names that they have in the workbook, where they have one."""

    def __init__(self, orders: OrderTable, known: Periods, per_period: bool, choice: object, report: Report) -> None:
        self._known, self._per_period, self._choice, self._report = known, per_period, choice, report
        self._added = Names("Orders")
        self._named: dict[object, str] = {}
        readings = [meanings(value) for value in {cell.value for _, cell in orders.period_cells()}]
        self._order = self._day_or_month_first(orders)
        self._days: dict[When, set[When]] = {}
        for when in (when for whens in readings for when in self._settled(whens) if when.day):
            self._days.setdefault(when.whole_month, set()).add(when)
        self._monthly = all(when.day == 1 for days in self._days.values() for when in days)

    def __call__(self, cell: Cell) -> str:
        if cell.value not in self._named:
            self._named[cell.value] = self._default() if cell.value is None else self._name(cell)
        return self._named[cell.value]

    def _default(self) -> str:
        found = self._known.names if self._choice is None else self._known.candidates(self._choice)
        if len(found) != 1:
            raise InputError("The export has no Period column. Add one, or choose the one period that it is for.")
        self._report.remark(f"The export has no Period column, so its orders went to {found[0]}.")
        return found[0]

    def _name(self, cell: Cell) -> str:
        if len(spelt := Names.candidates(self._known, cell.value)) == 1:
            return spelt[0]
        whens = self._settled(meanings(cell.value))
        matches = {name for when in whens for name in self._matches(when)}
        if len(matches) > 1 or spelt:
            either = listed(sorted(matches) or spelt, last="or")
            raise UnreadableError(f"{quoted(cell.value)} could be {either}. Write it as on the Orders sheet.")
        if matches:
            name = matches.pop()
            self._report.note(cell, f'{quoted(cell.value)} was read as "{name}".', "matched periods")
            return name
        plain = len(whens) == 1 and not str(cell.value).isdigit()
        name = str(whens[0].whole_month if self._monthly else whens[0]) if plain else period_name(cell, self._monthly)
        if not self._added.candidates(name):
            self._added.add(name)
            self._report.note(cell, f"{name} is a new period.", "new periods")
        return self._added.candidates(name)[0]

    def _matches(self, when: When) -> list[str]:
        """A day belongs to its month, unless that would add the daily orders of several days into one."""
        alone = self._per_period or len(self._days.get(when.whole_month, ())) <= 1
        return self._known.meaning(when) or (self._known.meaning(when.whole_month) if alone else [])

    def _settled(self, whens: list[When]) -> list[When]:
        return whens if self._order is None or len(whens) < 2 else [whens[self._order]]

    @staticmethod
    def _day_or_month_first(orders: OrderTable) -> int | None:
        """0 or 1, if dates such as 13/07/2022 show the order. Dates with dots are day first everywhere."""
        shown = set()
        for value in {cell.value for _, cell in orders.period_cells() if not isinstance(cell.value, date)}:
            if parts := re.match(r"\s*([0-9]{1,2})([./-])([0-9]{1,2})\2[0-9]", str(value)):
                shown |= {1} if int(parts[3]) > 12 else {0} if int(parts[1]) > 12 or parts[2] == "." else set()
        return shown.pop() if len(shown) == 1 else None
