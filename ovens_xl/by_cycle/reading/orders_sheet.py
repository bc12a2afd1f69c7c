"""The Orders sheet, as an import or a new period finds it."""

import math
from collections.abc import Mapping, Sequence
from itertools import chain, count

from ovens_xl.faults import InputError
from ovens_xl.plant.reading.fields import PRODUCT, QUANTITY
from ovens_xl.plant.reading.lists import read_ovens, read_products
from ovens_xl.plant.reading.settings import read_settings
from ovens_xl.sheets.grid import Edits, Grid
from ovens_xl.tables.answers import IMPORT, Answers
from ovens_xl.tables.cells.dates import When, meanings
from ovens_xl.tables.cells.periods import Periods
from ovens_xl.tables.editor import started
from ovens_xl.tables.field import Field
from ovens_xl.tables.report import Report

from .headings import PERIOD, WEEKS, WORKING_DAYS
from .order_tables.reader import order_table
from .orders import Ordered, read_orders, typed_orders
from .orders_editor import OrdersEditor


class OrdersSheet:
    """Read leniently: a faulty quantity that is about to be replaced must not stand in the way.

    Of the other input sheets, only Products and Settings must be sound.
    """

    def __init__(self, grids: Mapping[str, Grid]) -> None:
        self._report = report = Report(Answers(grids.get(IMPORT)))
        self._made = read_products(grids.get("Products", Grid("Products")), report)
        settings = read_settings(grids.get("Settings"), report)
        report.raise_faults()
        ovens = read_ovens(grids.get("Capacity", Grid("Capacity")), settings.settings, Report(report.answers))
        self.magazines_a_day = sum(oven.magazines * oven.max_cycles for oven in ovens.items.values()) or math.inf
        self.products = self._made.names
        self.per_period = settings.per_period
        self._grid, self._headings = started(
            grids.get("Orders", Grid("Orders")), (PERIOD, WORKING_DAYS, PRODUCT, QUANTITY)
        )
        orders = order_table(self._grid, self.products, report, self.per_period)
        report.raise_faults()
        assert orders is not None
        self._orders = orders
        self.ordered = read_orders(orders, self.products)
        self.periods = Periods(self.ordered)
        if questions := InputError(report.faults).questions:
            raise InputError(questions)

    def magazine_of(self, code: object) -> float:
        """The units in one. Of another department's material no oven holds any."""
        names = self.products.candidates(code)
        return self._made.items[names[0]].units_per_magazine if names else math.inf

    def with_periods(self, periods: Sequence[Ordered], report: Report) -> Edits:
        editor = OrdersEditor(self._orders, self.ordered, self.products)
        editor.keep_rows_recognisable()
        for period in periods:
            days = period.working_days
            editor.write(period.name, period.totals, {} if days is None else {WORKING_DAYS: days})
        self._require_reads_back(editor.edits, periods)
        editor.note_passed_total(report)
        return self._headings | editor.edits

    def with_next_period(self) -> tuple[str, Edits]:
        whens = meanings(next(reversed(self.ordered), ""))
        when = whens[0].following() if len(whens) == 1 else None
        numbered = (f"Period {number}" for number in count(len(self.ordered) + 1))
        name = next(name for name in chain([str(when)] if when else [], numbered) if name not in self.ordered)
        editor = OrdersEditor(self._orders, self.ordered, self.products)
        editor.write(name, {}, self._calendar_of(when) if when else {})
        return name, self._headings | editor.edits

    def _calendar_of(self, when: When) -> dict[Field, int]:
        """Months follow the 4-4-5 calendar, in which the last of each quarter is the long one."""
        present = {*self._orders.table.column, *self._orders.calendar_rows}
        weeks = {"day": 0, "week": 1, "month": 4 if when.month % 3 else 5}[when.kind]
        if weeks and WEEKS in present:
            return {WEEKS: weeks}
        return {WORKING_DAYS: 7 * weeks or 1} if WORKING_DAYS in present else {}

    def _require_reads_back(self, edits: Edits, periods: Sequence[Ordered]) -> None:
        """The last guard: whatever its layout, the sheet must then hold just these orders and the others."""
        wanted = self.ordered | {period.name: period for period in periods}
        report = Report(self._report.answers)
        found = typed_orders(self._grid.edited(edits), self.products, report, self.per_period)
        spoilt = set(report.faults) - set(self._report.faults)
        table = self._orders.table
        for name in wanted | found:
            one, other = (each[name].totals if name in each else {} for each in (wanted, found))
            if spoilt or not all(math.isclose(one.get(each, 0), other.get(each, 0)) for each in one | other):
                cell = self.ordered[name].cell if name in self.ordered else table.heading(table.key)
                cause = "subtotals, or merged or struck-out cells"
                message = f"The orders of {name} cannot be written into this table, which has {cause}. Remove those."
                raise InputError([cell.finding(message)])
