"""The Closures sheet."""

from datetime import datetime, time, timedelta
from typing import Literal

from ovens_xl import limits
from ovens_xl.plant.reading import fields
from ovens_xl.sheets.grid import Cell, Grid
from ovens_xl.tables.cells.names import Choice, Names, suggestion
from ovens_xl.tables.cells.stamps import clock_seconds
from ovens_xl.tables.own_sheets import rule_table
from ovens_xl.tables.report import Report, UnreadableError
from ovens_xl.tables.table import Table
from ovens_xl.tables.text import label, quoted, text_of

from ..records.lot import NO_CREW, Closure
from ..records.lot import REPEATS as STEPS
from .headings import FROM, KIND, REPEATS, TO
from .places import place_in
from .times import BareDate, Times, require_near, rounded_down, rounded_up

_REPEATS = Choice({"daily": "day, every day", "weekly": "week, every week"})
_NEVER = ("", "no", "never", "once", "none")
_DAY = timedelta(days=1)


def read_closures(grid: Grid | None, ovens: Names, start: datetime, report: Report) -> list[Closure]:
    table = rule_table(grid, report, [FROM, TO], [fields.OVEN, REPEATS, KIND])
    if table is None:
        return []
    times = Times((table.cell(row, field) for field in (FROM, TO) for row in table.rows), report)
    closures = (_closure(table, row, ovens, times, start) for row in table.rows)
    return [closure for closure in closures if closure]


def _closure(table: Table, row: int, ovens: Names, times: Times, start: datetime) -> Closure | None:
    report = table.report
    faults = len(report.faults)
    named = table.cell(row, fields.OVEN)
    begins = table.cell(row, FROM)
    ends = table.cell(row, TO)
    for_all, oven = place_in(named, ovens, report)
    kind = report.read(table.cell(row, KIND), lambda cell: _kind(cell, report))
    how_often = table.cell(row, REPEATS)
    repeats = None if label(how_often.value) in _NEVER else report.read(how_often, _REPEATS.read)
    first, last = _daily_hours(begins, ends, start) if repeats == "daily" else (None, None)
    if begins.value is None:
        report.fault(begins, "This cell is empty. Type when the closure starts.")
    elif first is None:
        first = times.read(begins, FROM.title, BareDate.MIDNIGHT)
        last = times.read(ends, "End of a closure", BareDate.ASK)
    unanswered = ends.value is not None and last is None
    lacks_oven = oven is None and not for_all
    if first is None or unanswered or lacks_oven or len(report.faults) > faults:
        return None

    if last is not None and last <= first:
        report.fault(ends, "The closure must end after it starts. Correct From or To.")
    elif repeats and last is None:
        report.fault(ends, "A closure that repeats needs an end. Fill in To, or empty Repeats.")
    elif repeats and last and last - first >= STEPS[repeats]:
        report.fault(ends, f"This closure repeats {repeats}, and so would never end. Give the end of its first time.")
    elif first > start:
        require_near(begins, first, start, report)
    elif last and not repeats and start - last > limits.HORIZON:
        report.note(ends, "This closure ended more than a year ago, and changes nothing.", "old closures")
    if len(report.faults) > faults:
        return None
    return Closure(oven, rounded_down(first) or first, rounded_up(last), repeats, kind)


def _daily_hours(begins: Cell, ends: Cell, start: datetime) -> tuple[datetime | None, datetime | None]:
    """A daily break needs no date. It counts from the day before the plan, as it may run over midnight."""
    first = clock_seconds(begins.value)
    last = clock_seconds(ends.value)
    if first is None or last is None:
        return None, None
    eve = datetime.combine(start.date(), time()) - _DAY
    last_day = eve + _DAY if last < first else eve
    return eve + timedelta(seconds=first), last_day + timedelta(seconds=last)


def _kind(cell: Cell, report: Report) -> Literal["No crew"] | None:
    """A planner may write here what the closure is for."""
    if label(cell.value) == label(NO_CREW):
        return NO_CREW
    if hint := suggestion(text_of(cell.value), [NO_CREW], ""):
        raise UnreadableError(f"{quoted(cell.value)} is not a kind of closure. {hint}")
    report.note(cell, f'{quoted(cell.value)} stops the oven. With "{NO_CREW}", a cure would go on.', "kinds of closure")
    return None
