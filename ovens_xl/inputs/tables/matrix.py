"""Tables with one column for each product or oven."""

from collections.abc import Callable

from ..cells.names import Names, quoted
from ..report import Report
from .fields import Field
from .header import Header
from .table import Table


def matrix(header: Header, key: Field, report: Report, names: Names | None = None) -> Table | None:
    """If the heading of the column that names the rows is blank or unknown, it is the one left of the others."""
    if key in header.columns:
        return Table(header, header.columns[key][0], report, names)
    start = min([*header.named, *(c for columns in header.columns.values() for c in columns)])
    if used := {c for r, row in header.grid.rows.items() if r > header.row for c in row if c < start}:
        return Table(header, min(used), report, names)
    header.lacks([key.title], report)
    return None


def named_columns(table: Table, names: Names, report: Report, is_data: Callable[[object], bool]) -> dict[int, str]:
    """Match a matrix's headings to names. Any other column with data in it is a fault."""
    found: dict[str, int] = {}
    for c in table.others:
        heading = table.heading(c)
        if c in table.header.named or any(map(is_data, table.values(c))):
            name = names.match(heading, report, f"a name from the {names.sheet} sheet above this column, or Note")
            if name in found:
                first = table.heading(found[name]).address
                report.fault(heading, f"{quoted(name)} already has a column, at {first}. Merge the two.")
            elif name:
                found[name] = c
        elif heading.value is not None and table.values(c):
            report.note(heading, f"The column {quoted(heading.value)} was not read.", "unread columns")
    return {c: name for name, c in found.items()}
