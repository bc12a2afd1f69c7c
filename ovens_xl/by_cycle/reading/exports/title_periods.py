"""The period of rows that have no column for it: a line above them, their sheet's name, or the planner's choice."""

from bisect import bisect_left

from ovens_xl.faults import InputError
from ovens_xl.sheets.grid import Cell
from ovens_xl.tables.answers import IGNORE
from ovens_xl.tables.cells.dates import is_dated, meanings
from ovens_xl.tables.cells.periods import Periods
from ovens_xl.tables.table import Table
from ovens_xl.tables.text import quoted, text_of
from ovens_xl.tables.titles import dates_in
from ovens_xl.tables.vocabulary import DATED

from ..headings import PERIOD


def periods_from_titles(table: Table, sheet: str, known: Periods, choice: object) -> dict[int, Cell]:
    corner = table.heading(table.key)
    faults = len(table.report.faults)
    last = max(table.rows, default=0)
    lines = [corner._replace(value=sheet, row=0), *sorted(table.asides, key=lambda line: line.row)]
    titles = [(line, named) for line in lines if line.row < last and (named := _periods_named(table, line))]
    in_blocks = any(line.row > table.header.row for line, _ in titles)
    starts: dict[int, Cell] = {}
    for line, named in titles:
        place = line if line.row else corner
        if _is_period(table, place._replace(value=line.value), named, known, None if in_blocks else choice):
            starts[line.row] = place._replace(value=named[0])
    above = (meanings(cell.value) for row, cell in starts.items() if row <= table.header.row)
    if len({whens[0] for whens in above if whens}) > 1:
        table.report.fault(corner, "The titles name several periods. Give the periods a column of their own.")
    start_rows = list(starts)
    periods = {row: starts[start_rows[at - 1]] for row in table.rows if (at := bisect_left(start_rows, row))}
    if len(periods) == len(table.rows) or len(table.report.faults) > faults:
        return periods
    if periods:
        first = next(row for row in table.rows if row not in periods)
        table.report.fault(table.key_cell(first), "No period stands above this row. Type one, as for the rows below.")
        return periods
    return dict.fromkeys(table.rows, corner._replace(value=_chosen(table, known, choice)))


def _periods_named(table: Table, line: Cell) -> list[str]:
    """A day in a title is the day of the report, unless it is all that the line says, or is called the period."""
    text = text_of(line.value)
    if is_dated(text) and not text.isdigit() and (line.row > table.header.row or not _is_day(text)):
        return [text]
    phrases = [] if DATED.are_in(text) else dates_in(text)
    is_labelled = len(phrases) == 1 and PERIOD.names(text.replace(phrases[0], ""))
    if is_labelled and line.row > table.header.row:
        return phrases
    return [phrase for phrase in phrases if not _is_day(phrase)]


def _is_day(text: str) -> bool:
    return any(when.day for when in meanings(text))


def _is_period(table: Table, line: Cell, named: list[str], known: Periods, choice: object) -> bool:
    text = text_of(line.value)
    doubt = ""
    is_the_same_name = set(known.candidates(choice)) & set(known.candidates(named[0]))
    is_chosen = is_the_same_name or meanings(choice) == meanings(named[0])
    if len(named) > 1:
        doubt = f"{quoted(text)} names several periods, and no column says which row is for which."
    elif choice is not None and not is_chosen:
        doubt = f"{quoted(text)} names another period than {quoted(choice)}, which was chosen."
    choices = [IGNORE] if len(named) > 1 else [PERIOD.title, IGNORE]
    is_plain = not doubt and not table.report.answers.chosen(text, [IGNORE])
    return is_plain or table.report.ask(line, text, doubt, choices) == PERIOD.title


def _chosen(table: Table, known: Periods, choice: object) -> str:
    found = known.names if choice is None else known.candidates(choice)
    if len(found) != 1:
        if choice is not None or not found:
            raise InputError("The export has no Period column. Add one, or choose the one period that it is for.")
        doubt = "The export has no Period column, and no period was chosen."
        found = [str(table.report.ask(table.heading(table.key), "The period of all rows", doubt, found, found[0]))]
    table.report.remark(f"The export has no Period column, so its orders went to {found[0]}.")
    return found[0]
