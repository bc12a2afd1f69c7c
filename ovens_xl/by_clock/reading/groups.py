"""Mix groups where the sheets for lots name them."""

from collections.abc import Iterable

from ovens_xl.sheets.grid import Cell
from ovens_xl.tables.cells.names import Names, new_name, suggestion
from ovens_xl.tables.report import Report
from ovens_xl.tables.text import folded, quoted


class Groups:
    """A group that no product has is only noted: an oven may be set for a recipe that is not made today."""

    def __init__(self, groups: Iterable[str], report: Report) -> None:
        self._names = Names("Products", dict.fromkeys(filter(None, groups)))
        self._report = report
        self._unknown: dict[str, str] = {}

    def match(self, cell: Cell) -> str | None:
        if self._names.knows(cell):
            return self._names.match(cell, self._report)
        if cell.value == "*":  # It stands for any group, as an empty cell does.
            return None
        name = self._report.read(cell, new_name)
        if name is None:
            return None
        if folded(name) not in self._unknown:
            self._unknown[folded(name)] = name
            nearest = suggestion(name, self._names.names, "", cutoff=0)
            message = f"No product has the mix group {quoted(name)}. {nearest}"
            self._report.note(cell, message.strip(), "unknown mix groups")
        return self._unknown[folded(name)]
