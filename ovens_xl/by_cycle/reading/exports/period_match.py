"""Which of the workbook's periods an export's rows belong to, and which are new."""

import re
from collections import Counter
from collections.abc import Iterable
from datetime import date
from itertools import pairwise

from ovens_xl.plant.reading.fields import QUANTITY
from ovens_xl.sheets.grid import Cell
from ovens_xl.tables.answers import IGNORE
from ovens_xl.tables.cells.dates import When, is_dated, lone_month, meanings, numbered_week
from ovens_xl.tables.cells.day_order import DayOrder
from ovens_xl.tables.cells.names import new_name
from ovens_xl.tables.cells.periods import Periods
from ovens_xl.tables.picture import Line
from ovens_xl.tables.report import Report, UnreadableError
from ovens_xl.tables.text import digit_pattern, quoted, text_of
from ovens_xl.words import listed

from ..headings import PERIOD
from ..order_tables.period_headings import NEW_PERIOD

_IN_THE_FIRST = "Overdue, into the first"
_MOST_OFFERED = 36  # Of the workbook's periods, in a list
_MONTH_APART = 20  # Days. Dates that are closer together than this do not each stand for a month.
_NEAR_YEARS = 2  # Orders seldom reach further, so a year beyond this is more likely a misreading.


class PeriodNamer:
    """Gives an export's periods the names that they have in the workbook, where they have one."""

    def __init__(self, cells: Iterable[Cell], known: Periods, weekly: bool, per_period: bool, report: Report) -> None:
        self._known = known
        self._weekly = weekly
        self._report = report
        self._added = Periods()
        self._named: dict[object, str | None] = {}
        distinct: dict[object, Cell] = {}
        for cell in cells:
            if cell.value is not None:
                distinct.setdefault(cell.value, cell)
        order = DayOrder(distinct.values(), report)
        self._whens = {
            name: meanings(name) if known.spelt(name) else order.settled(distinct[name]) for name in distinct
        }
        settled = [whens[0] for whens in self._whens.values() if whens]
        days = sorted({when.first_day for when in settled if when.day})
        # One date a month stands for that month. The daily orders of several days must never be added.
        is_one_a_month = all(
            a.replace(day=1) != b.replace(day=1) and (b - a).days >= _MONTH_APART for a, b in pairwise(days)
        )
        self._days_are_months = not weekly and (per_period or is_one_a_month)
        in_months = per_period and any(when.kind == "month" for when in known.whens)
        self._new_are_months = self._days_are_months and (in_months or all(day.day == 1 for day in days))
        self._kinds = Counter(map(self._kind_of, settled))
        self._patterns = Counter(map(digit_pattern, self._whens))
        self._by_year: dict[int, set[When]] = {}
        for when in settled:
            self._by_year.setdefault(when.year, set()).add(when)
        self._is_one_month = len({when.month for when in settled}) == 1

    def name(self, cell: Cell) -> str | None:
        """None is a fault, a question, or a period to ignore."""
        if cell.value is None:
            self._report.ask(cell, "Rows with no period", "This row has no period.", [IGNORE], IGNORE)
        elif cell.value not in self._named or cell.is_error:
            self._named[cell.value] = self._report.read(cell, self._name)
        return self._named.get(cell.value)

    def _name(self, cell: Cell) -> str | None:
        whens = self._whens[cell.value]
        matches = self._matches(cell.value)
        if whens is None:
            return None
        if len(matches) > 1:
            either = listed(matches, last="or")
            raise UnreadableError(f"{quoted(cell.value)} could be {either}. Write it as on the Orders sheet.")
        if whens and not self._known.spelt(cell.value) and self._may_be_a_day(cell, whens[0]):
            raise UnreadableError(f"{quoted(cell.value)} may be a day or a month. Write it with a year of four digits.")
        if matches:
            if matches[0] != text_of(cell.value):
                self._report.note(cell, f'{quoted(cell.value)} was read as "{matches[0]}".', "matched periods")
            return matches[0]
        if (month := lone_month(cell.value)) and self._known.whens:
            whens = [When(self._year_of(cell, month), month)]
        elif not self._is_like_its_neighbours(cell.value, whens) and (meaning := self._asked(cell)) != NEW_PERIOD:
            return meaning
        name = str(whens[0].whole_month if self._new_are_months else whens[0]) if whens else new_name(cell)
        if not self._added.spelt(name):
            self._added.add(name)
            self._report.note(cell, f"{name} is a new period.", "new periods")
        return self._added.spelt(name)[0]

    def _matches(self, value: object) -> list[str]:
        known = self._known
        whens = self._whens[value] or []
        if month := lone_month(value):
            whens = [when for when in known.whens if when.kind == "month" and when.month == month]
        elif self._days_are_months and not any(map(known.meaning, whens)):
            whens = [when.whole_month for when in whens]
        whens = [*whens, *filter(None, [numbered_week(value)])]
        return known.spelt(value) or [name for when in whens for name in known.meaning(when)]

    def _year_of(self, cell: Cell, month: int) -> int:
        last = max(when.first_day for when in self._known.whens)
        years = [str(year) for year in range(last.year - 1, last.year + _NEAR_YEARS + 1)]
        guess = str(last.year if month > last.month else last.year + 1)
        doubt = f"{quoted(cell.value)} has no year."
        return int(str(self._report.ask(cell, f"Year of {text_of(cell.value)}", doubt, years, guess)))

    def _may_be_a_day(self, cell: Cell, when: When) -> bool:
        """Side by side, "22-Jul" and "23-Jul" are days, and not July of two years."""
        is_short = when.kind == "month" and not re.search("[0-9]{4}", text_of(cell.value))
        return is_short and self._is_one_month and len(self._by_year) > 1

    def _kind_of(self, when: When) -> str:
        return when.whole_month.kind if self._days_are_months else when.kind

    def _is_like_its_neighbours(self, value: object, whens: list[When]) -> bool:
        if not whens:
            return self._is_of_a_series(value)
        years = [year for year, periods in self._by_year.items() if periods != {whens[0]}]
        if not isinstance(value, date) and not re.search("20[0-9]{2}|^[0-9]{5}$", text_of(value)):
            years = [date.today().year, *(each.year for each in self._known.whens)]  # It may be a day, as in 22/07/04.
        is_near = not years or any(abs(year - whens[0].year) <= _NEAR_YEARS for year in years)
        return is_near and self._kinds[self._kind_of(whens[0])] == max(self._kinds.values())

    def _is_of_a_series(self, name: object) -> bool:
        """Whether a name that is no date differs only in its number from the workbook's, or from most others."""
        pattern = digit_pattern(name)
        is_usual = self._patterns[pattern] > len(self._whens) / 2
        is_usual = is_usual and (self._weekly or is_dated(name) or not self._known.whens)
        return "9" in pattern and (is_usual or pattern in map(digit_pattern, self._known.names))

    def _asked(self, cell: Cell) -> str | None:
        """A new period, the workbook's period in which it counts, or None to leave it out."""
        subject = text_of(cell.value)
        message = f"{quoted(subject)} is not on the Orders sheet, and does not look like the other periods."
        own = [name for value in self._whens for name in self._matches(value)]
        known = self._known.names[:_MOST_OFFERED]
        offered = [NEW_PERIOD, _IN_THE_FIRST if own else QUANTITY.title, IGNORE, *known]
        said = NEW_PERIOD if self._report.answers.chosen(subject, [PERIOD.title]) else None
        answer = self._report.settle(cell, Line(subject, IGNORE, offered, doubt=message), said)
        if answer == _IN_THE_FIRST:
            return min(own, key=self._known.names.index)
        return str(answer) if answer == NEW_PERIOD or answer in known else None
