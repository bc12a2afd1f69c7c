"""Tables with one column for each product or oven."""

from collections.abc import Callable

from .headings import Field
from .names import Names, quoted
from .report import Report
from .table import Header, Table


def key_column(header: Header, field: Field) -> int:
    """The column that names the rows. If the corner cell is blank or unknown, it is the one left of the names."""
    if field in header.columns:
        return header.columns[field][0]
    start = min([*header.named, *(c for columns in header.columns.values() for c in columns)])
    used = {c for r, row in header.grid.rows.items() if r > header.row for c in row if c < start}
    return min(used, default=max(1, start - 1))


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
