"""In a text file a stray or missing separator shifts a row's values into the wrong columns."""

from collections.abc import Mapping

from .table import Table

_ENOUGH_ROWS = 2  # So many full rows show that the file's writer does not leave out empty values.


def require_whole_rows(table: Table, widths: Mapping[int, int]) -> None:
    """`widths` counts each row's values, the empty ones too. It is empty for a spreadsheet."""
    if not widths:
        return
    rows = table.grid.rows
    last_headed = max([*rows[table.header.row], *table.across, *table.header.taught])
    usual = widths[table.header.row]
    full = [row for row in table.rows if widths[row] == usual]
    always_filled = len(full) >= _ENOUGH_ROWS and all(last_headed in rows[row] for row in full)
    for row in table.rows:
        if widths[row] == usual >= last_headed:
            continue
        last = table.grid.filled(row)[-1]
        if last.column > max(last_headed, usual) or (widths[row] > usual and full):
            remedy = "Put quotation marks round a value that has the separator in it."
            table.report.fault(last, f"This row has more values than headings. {remedy}")
        elif widths[row] < last_headed and always_filled:
            table.report.fault(last, "This row has fewer values than the others. Add the missing one, even if empty.")


def has_a_whole_last_row(table: Table, widths: Mapping[int, int]) -> bool:
    """A file that is caught half written ends in the middle of a row, where 1000 may have become 10."""
    if not widths or len(table.rows) < _ENOUGH_ROWS or table.report.faults:
        return True
    *others, last = table.rows
    usual = widths[table.header.row]
    if last == max(table.grid.rows) and widths[last] < usual and all(widths[row] == usual for row in others):
        message = "The file ends in the middle of this row, and may be half written. Export it again."
        table.report.fault(table.grid.filled(last)[-1], message)
        return False
    return True
