"""Ovens, machines and kinds of machine, where a sheet names them."""

from ovens_xl import limits
from ovens_xl.plant.reading import fields
from ovens_xl.plant.reading.lists import Listed, read_list
from ovens_xl.sheets.grid import Cell, Grid
from ovens_xl.tables.cells.names import Names, new_name
from ovens_xl.tables.own_sheets import rule_table
from ovens_xl.tables.report import Report
from ovens_xl.tables.table import Table
from ovens_xl.tables.text import folded, label, quoted

from ..records.route import Machine
from .headings import KIND, MACHINE, MACHINE_LIST


def read_machines(grid: Grid | None, ovens: Names, report: Report) -> Listed[Machine]:
    """What each is set for is still to be read."""
    table = rule_table(grid, report, [MACHINE], [KIND, fields.SET_FOR])
    kinds: dict[str, str] = {}

    def machine(table: Table, row: int, name: str) -> Machine:
        kind = report.read(table.cell(row, KIND), new_name)
        for cell in (table.key_cell(row), table.cell(row, KIND)):
            if ovens.knows(cell):
                report.fault(
                    cell, f"{quoted(cell.value)} is an oven on the {ovens.sheet} sheet. Rename one of the two."
                )
        return Machine(name, kind and kinds.setdefault(folded(kind), kind))

    return read_list(grid or Grid(MACHINE_LIST), table, report, "machine", limits.MACHINES, machine)


def place_names(ovens: Names, machines: Listed[Machine], with_kinds: bool) -> Names:
    if not machines.items:
        return ovens
    kinds = [machine.kind for machine in machines.items.values() if machine.kind and with_kinds]
    names = Names(
        f"{ovens.sheet} or the {machines.names.sheet}", dict.fromkeys([*ovens.names, *machines.items, *kinds])
    )
    names.left_out = ovens.left_out
    return names


def place_in(cell: Cell, places: Names, report: Report) -> tuple[bool, str | None]:
    """Whether a rule is for all ovens, and if not, its place. That is None if it is at fault, or left out."""
    if cell.value is None or (label(cell.value) in ("all", "allovens") and not places.knows(cell)):
        return True, None
    return False, places.match(cell, report)
