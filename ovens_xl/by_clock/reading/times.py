"""Cells read as times of the plant's clock. What could be read two ways is asked about, or is a fault."""

import re
from collections.abc import Iterable
from datetime import date, datetime, time, timedelta
from enum import Enum

from ovens_xl import limits
from ovens_xl.sheets.grid import Cell
from ovens_xl.tables.cells.dates import LAST_YEAR_OF_A_BARE_TIME
from ovens_xl.tables.cells.day_order import DayOrder
from ovens_xl.tables.cells.measures import duration
from ovens_xl.tables.cells.stamps import Stamp, clock_seconds, stamp_of
from ovens_xl.tables.report import Report, UnreadableError
from ovens_xl.tables.text import plain, quoted
from ovens_xl.words import clock_time

from ..records.lot import MINUTE

DURATION = duration(limits.Span(0, limits.LOT_MINUTES.high, whole=False))
EXAMPLE = "Type it like 2027-01-04 14:30."
_START_OF_DAY = "Start of that day"
_END_OF_DAY = "End of that day"
_PLANT_CLOCK = "The plant's clock"
_LITERAL_IN_FORMAT = re.compile(r'"[^"]*"|\[[^h][^]]*\]')
_LAST_YEAR = 9000  # Systems write 9999-12-31 for "never", and nothing can be added to that.


_YEARS_FOR_NONE = (1, 1753, 1899, 1900, 1970, 4712, 9999)
_NONE = re.compile(
    r"[(<\[]?(null|none|nat|n/?a|\\n)[)>\]]?|[0 ./:-]+|"
    rf"([0-9a-z]+[ ./-][0-9a-z]+[ ./-])?({'|'.join(f'{year:04}' for year in _YEARS_FOR_NONE)})([ ./t-].*|[0-9]{{4,}})?"
)


class BareDate(Enum):
    """What a date with no time means in a column."""

    MIDNIGHT = "midnight"
    ASK = "ask"
    FAULT = "fault"


def rounded_down(moment: datetime | None) -> datetime | None:
    return moment and moment.replace(second=0)


def rounded_up(moment: datetime | None) -> datetime | None:
    if moment and moment.second:
        return moment.replace(second=0) + MINUTE
    return moment


class Times:
    """`cells` are all the times of one table, which together may show the order of day and month."""

    def __init__(self, cells: Iterable[Cell], report: Report) -> None:
        self._report = report
        stamps = [(cell, stamp) for cell in cells if (stamp := stamp_of(cell.value)) and stamp.day]
        self._order = DayOrder((cell._replace(value=stamp.day) for cell, stamp in stamps), report)
        self._timed_columns = {cell.column for cell, stamp in stamps if stamp.seconds}

    def read(self, cell: Cell, title: str, bare: BareDate, clock: Cell | None = None) -> datetime | None:
        """To the second. `clock` is the row's cell in a column of its own for the time of day."""
        if clock and clock.value is not None and cell.value is None:
            self._report.fault(cell, f"This cell is empty, and {clock.address} has a time. Type its date.")
        return self._report.read(cell, lambda cell: self._parse(cell, title, bare, clock))

    def _parse(self, cell: Cell, title: str, bare: BareDate, clock: Cell | None) -> datetime | None:
        stamp = stamp_of(cell.value)
        if stamp is None:
            raise UnreadableError(f"{quoted(cell.value)} is not a date and time. {EXAMPLE}")
        if stamp.day is None:
            raise UnreadableError(f"{quoted(cell.value)} is a time with no date. {EXAMPLE}")
        day = self._day(cell, stamp)
        if day is None or not self._is_plant_clock(cell, stamp.zone):
            return None
        midnight = datetime.combine(day, time())
        if clock and clock.value is not None:
            seconds = self._report.read(clock, lambda clock: _own_clock(clock, cell, stamp))
            return None if seconds is None else midnight + timedelta(seconds=seconds)
        if self._is_bare(cell, stamp, bare):
            return self._bare_date(cell, midnight, title, bare)
        return midnight + timedelta(seconds=stamp.seconds or 0)

    def _day(self, cell: Cell, stamp: Stamp) -> date | None:
        whens = self._order.settled(cell._replace(value=stamp.day))
        if whens is None:
            return None
        if not whens or not whens[0].day or whens[0].year > _LAST_YEAR:
            raise UnreadableError(f"{quoted(cell.value)} is not a date with its day, month and year. {EXAMPLE}")
        return whens[0].first_day

    def _is_plant_clock(self, cell: Cell, zone: str) -> bool:
        if not zone:
            return True
        message = f"{quoted(cell.value)} has a zone. If that is not the plant's, give the plant's times with no zone."
        return self._report.ask(cell, f"Zone {zone}", message, [_PLANT_CLOCK]) is not None

    def _is_bare(self, cell: Cell, stamp: Stamp, bare: BareDate) -> bool:
        """Excel stores a date as its midnight. Only the format tells the two apart, or else the rest of the column."""
        if stamp.seconds != 0 or not isinstance(cell.value, datetime):
            return stamp.seconds is None
        if cell.number_format:
            return "h" not in _LITERAL_IN_FORMAT.sub("", cell.number_format.lower())
        if bare is not BareDate.ASK:
            return False
        if cell.column in self._timed_columns:
            self._report.note(cell, f"This was read as {clock_time(cell.value)}, when that day begins.", "midnights")
            return False
        return True

    def _bare_date(self, cell: Cell, midnight: datetime, title: str, bare: BareDate) -> datetime | None:
        lacking = f"{midnight:%Y-%m-%d} has no time of day"
        if bare is BareDate.FAULT:
            raise UnreadableError(f"{lacking}. {EXAMPLE}")
        if bare is BareDate.MIDNIGHT:
            self._report.note(cell, f"{lacking}, and was read as 00:00.", "dates with no time")
            return midnight
        choice = self._report.ask(cell, f"{title} with no time", f"{lacking}.", [_END_OF_DAY, _START_OF_DAY])
        if choice is None:
            return None
        return midnight + timedelta(days=1) if choice == _END_OF_DAY else midnight


def require_near(
    cell: Cell, moment: datetime | None, start: datetime, report: Report, may_be_old: bool = False
) -> None:
    """A lot may have been due for years."""
    if moment and abs(moment - start) > limits.HORIZON:
        far = f"{clock_time(moment)} is more than a year from the start of the plan, {clock_time(start)}."
        if may_be_old and start - limits.LONGEST_PAST <= moment < start:
            report.note(cell, far, "old times")
        else:
            report.fault(cell, f"{far} Correct it, or Lots from on the Settings sheet.")


def is_no_time(value: object) -> bool:
    """What a database writes where it has none."""
    if isinstance(value, date):
        is_a_time_of_day = value.year <= LAST_YEAR_OF_A_BARE_TIME and bool(clock_seconds(value))
        return value.year in _YEARS_FOR_NONE and not is_a_time_of_day
    return value == 0 or bool(_NONE.fullmatch(plain(value)))


def _own_clock(clock: Cell, day: Cell, stamp: Stamp) -> int:
    seconds = clock_seconds(clock.value)
    if seconds is None:
        raise UnreadableError(f"{quoted(clock.value)} is not a time of day. Type it like 14:30.")
    if stamp.seconds and stamp.seconds != seconds:
        raise UnreadableError(f"{day.address} has another time of day than this. Remove one of the two.")
    return seconds
