"""Tables with one column for each product or oven."""

from collections.abc import Collection, Sequence

from ovens_xl.sheets.grid import Cell

from .cells.names import Names
from .field import Field
from .header import Header
from .report import Report
from .table import Table
from .text import in_brackets, text_of, without_brackets


def matrix(
    header: Header, key: Field, report: Report, names: Names | None = None, is_export: bool = False
) -> Table | None:
    """If the heading of the column that names the rows is blank or unknown, it is the one left of the others."""
    start = min([*header.named, *header.field_columns])
    below = (values for row, values in header.grid.rows.items() if row > header.row)
    columns = header.columns.get(key) or sorted({column for values in below for column in values if column < start})
    if not columns:
        header.requiring([key], report)
        return None
    return Table(header, columns[0], report, names, is_export)


def named_columns(table: Table, names: Names, unknown: Collection[int], roles: Sequence[str] = ()) -> dict[int, str]:
    """Match a matrix's headings to names. The `unknown` columns have data too, and may have one of the `roles`."""
    report = table.report
    found: dict[int, str] = {}
    seen: dict[str, Cell] = {}
    for column in sorted({*table.across, *unknown}):
        heading = table.heading(column)
        text = text_of(heading.value)
        table.remarks[column] = []
        if not names.knows(heading) and names.candidates(without_brackets(text)):
            table.remarks[column] = in_brackets(text)
            heading = heading._replace(value=without_brackets(text))
        if heading.value is None:
            name = names.match(heading, report, f"a name from the {names.sheet} sheet above this column, or Note")
        else:
            name = names.match_code(heading, report, asking=table.is_export or not names.left_out)
        if name and report.is_first(heading, name, seen, "Merge the two."):
            found[column] = name
        else:
            table.skip_columns([column], "to be ignored", noted=False)
    if not table.is_export:
        names.ask_about_each(report, roles)
    table.across = list(found)
    table.main_columns |= set(table.across)
    table.measure_columns |= set(table.across)
    return found
