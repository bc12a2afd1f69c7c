"""The table on one of the workbook's own sheets, whose columns are known."""

from collections.abc import Sequence

from ovens_xl.sheets.grid import Grid
from ovens_xl.words import listed

from .answers import IGNORE, READ
from .cells.names import Names
from .columns import account_for_others, require_single_columns
from .field import Field
from .header import Header, find_header, first_row_of_words
from .merges import merged_down
from .report import Report
from .sight import leave_out_unseen
from .table import Table
from .text import quoted

STARTS_HIDDEN = "Optional, and hidden at first."


def table_of(
    grid: Grid,
    report: Report,
    required: Sequence[Field],
    optional: Sequence[Field] = (),
    names: Names | None = None,
    hiding_matters: bool = True,
) -> Table | None:
    """The first required column names the row. Without `names` to refer to, it defines them. None after a fault."""
    header = own_header(grid, required, optional, report)
    if header is None:
        return None
    table = Table(header, header.columns[required[0]][0], report, names, defines_names=names is None)
    leave_out_unseen(table, hiding_matters)
    require_single_columns(table)
    account_for_others(table, optional)
    return table


def own_header(grid: Grid, required: Sequence[Field], optional: Sequence[Field], report: Report) -> Header | None:
    """An answer can only name a column that no known heading does. None after a fault or a question."""
    grid = merged_down(grid)
    header = find_header(grid, [*required, *optional]) or first_row_of_words(grid)
    if header is None:
        report.no_table(grid, f"{listed(field.title for field in required)} in one row")
        return None
    unknown = {}
    for column in header.free_columns:
        lacking = {field.title: field for field in (*required, *optional) if field not in header.columns}
        subject = f"{header.subject(column)} on {grid.name}"
        said = subject if report.answers.given(subject) else header.subject(column)
        if title := report.answers.chosen(said, lacking):
            report.answered(said, title)
            header = header.with_column(lacking[title], column)
        elif not report.answers.chosen(subject, [IGNORE]):
            unknown[subject] = header.heading(column)
    missing = [field.title for field in required if field not in header.columns]
    if not missing or not unknown:
        return header.requiring(required, report)
    for subject, cell in unknown.items():
        message = f"The headings here lack {listed(missing)}, and {quoted(cell.value)} is unknown."
        report.ask(cell, subject, message, [*missing, IGNORE])
    return None


def rule_table(
    grid: Grid | None, report: Report, required: Sequence[Field], optional: Sequence[Field], names: Names | None = None
) -> Table | None:
    """Of an optional sheet such as Downtime. None if it has no rule to read. Hidden rules may be put away."""
    table = table_of(grid, report, required, optional, names) if grid and grid.rows else None
    if grid is None or table is None or not table.rows:
        return None
    if grid.appearance.hidden and starts_hidden(grid):
        report.note(grid.cell(1, 1), "This sheet was hidden, and its rows were read.", "hidden sheets")
    elif grid.appearance.hidden:
        choice = report.ask(grid.cell(1, 1), grid.name, "This sheet is hidden, and has rows.", [READ, IGNORE])
        return None if choice == IGNORE else table
    return table


def starts_hidden(grid: Grid) -> bool:
    """A new workbook comes with it hidden, and a program may fill it without showing it."""
    return str(grid.cell(2, 1).value).startswith(STARTS_HIDDEN)
