"""A planner's workbook on either host: which sheets are inputs, which are ours, and what was planned before."""

import contextlib
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import datetime
from functools import cached_property
from itertools import count, islice

from ovens_xl.by_clock.reading.floor import FloorReading, read_floor
from ovens_xl.by_clock.reading.headings import LOT_SHEETS, LOTS, MACHINE_LIST, has_rows, our_header, resembles_ours
from ovens_xl.by_clock.reading.lot_table import MOST_ROWS
from ovens_xl.by_clock.records.carry_over import with_history
from ovens_xl.by_cycle.reading.problem import Reading, read_problem, require_few_enough
from ovens_xl.faults import Finding, InputError, Question
from ovens_xl.hosts.host import Host
from ovens_xl.plant.model import Model
from ovens_xl.plant.reading.sheet_names import input_sheets
from ovens_xl.sheets.area import address
from ovens_xl.sheets.canvas import placeholder
from ovens_xl.sheets.grid import Edits, Grid
from ovens_xl.sheets.page import RESULT_SHEETS, Page, title_of
from ovens_xl.tables.answers import IMPORT, headings_on
from ovens_xl.tables.cells.numbers import is_quantity
from ovens_xl.tables.import_sheet import ImportSheet
from ovens_xl.tables.own_sheets import starts_hidden
from ovens_xl.tables.picture import Picture
from ovens_xl.tables.text import label
from ovens_xl.template import HEADING_ROW

from .freshness import Freshness
from .memory import MEMORY, Memory
from .time_look import time_look

FORMAT_VERSION = 1
LINK_SHEET = "Oven Planner"
"""Hidden. B1 holds the format version, B2 what a macro asked the user for, and B3 that a macro is waiting."""
_NO_ORDERS = frozenset({"Start", "Help", "xlwings.conf", LINK_SHEET, MEMORY, *RESULT_SHEETS})
_NAMES_TRIED = 9


class Book:
    def __init__(self, host: Host) -> None:
        self.host = host
        self.sheets = host.sheet_names()
        self.caution = ""
        """What the results must say of their inputs."""
        self.source_age = ""
        self.now: datetime | None = None
        """The time of an update that has just been made, so that its plan starts then too."""
        self.is_edited = False
        """Whether an input has been changed."""
        self._input_sheets = input_sheets(self.sheets)
        self._link = host.read(LINK_SHEET, appearance=False) if LINK_SHEET in self.sheets else Grid(LINK_SHEET)
        version = self._link.cell(1, 2).value
        if self._link.cell(1, 1).value == "Format version" and version not in range(1, FORMAT_VERSION + 1):
            message = f"This workbook has format {version}, and this Oven Planner reads {FORMAT_VERSION}. Update it."
            raise InputError([Finding(message, LINK_SHEET, "B1")])

    @property
    def argument(self) -> object:
        return self._link.cell(2, 2).value

    @cached_property
    def inputs(self) -> dict[str, Grid]:
        """The input sheets by their standard names. Those for lots join them once something needs them."""
        if any(map(self.host.is_long, self._input_sheets.values())):
            require_few_enough({role: self.host.top(sheet) for role, sheet in self._input_sheets.items()})
        grids = {role: self._read(sheet) for role, sheet in self._input_sheets.items()}
        if answers := next((sheet for sheet in self._sheets_named(IMPORT) if headings_on(self.host.top(sheet))), None):
            grids[IMPORT] = self._read(answers)
        return grids

    def _read(self, sheet: str) -> Grid:
        """Most optional sheets are never used, and how they look takes Excel many calls to tell."""
        if is_unused(self.host.top(sheet)) and is_unused(grid := self.host.read(sheet, appearance=False)):
            return grid
        return self.host.read(sheet)

    def read(self) -> Reading:
        """Raises InputError with every fault and question."""
        inputs = {grid.name for grid in self.inputs.values()} | set(self._lot_sheets.values())
        others = {}
        for sheet in self.sheets:
            if sheet not in inputs and sheet not in _NO_ORDERS and not self.host.is_hidden(sheet):
                with contextlib.suppress(InputError):  # The planner's own sheet may hold anything.
                    others[sheet] = self.host.glance(sheet)
        kept_results = [title_of(name) for name in RESULT_SHEETS]
        others = {sheet: top for sheet, top in others.items() if top.cell(1, 1).value not in kept_results}
        return read_problem(self.inputs, others)

    def read_floor(self, period: object = None, model: Model = Model.II, now: datetime | None = None) -> FloorReading:
        """Raises InputError with every fault and question. `period` counts only if no lots are typed."""
        self._read_lot_sheets(LOT_SHEETS)
        memory = self.memory
        reading = read_floor(self.inputs, period, model, self._foreign_sheets(), now or self.now, memory.tracking)
        return replace(reading, floor=with_history(reading.floor, memory.lot_plan, memory.tracking))

    def lot_inputs(self) -> dict[str, Grid]:
        self._read_lot_sheets(LOT_SHEETS)
        return self.inputs

    def own_sheet(self, name: str) -> Grid | None:
        """One of the planner's, whatever its case."""
        ours = {*_NO_ORDERS, *(grid.name for grid in self.lot_inputs().values())}
        found = [sheet for sheet in self.sheets if sheet.casefold() == name.casefold() and sheet not in ours]
        return self.host.read(found[0]) if found else None

    def check(self) -> tuple[Reading | None, FloorReading | None]:
        """Read all that is typed. Beside lots, Orders may be empty, and a cure that suits no cycle is only noted."""
        if not self.has_lots:
            reading = self.read()
            if faults := reading.problem.cure_faults(reading.problem.periods):
                raise InputError(faults)
            return reading, None
        floor = self.read_floor()
        orders = self.inputs.get("Orders", Grid("Orders"))
        if not any(is_quantity(value) for row in orders.rows.values() for value in row.values()):
            return None, floor
        reading = self.read()
        cures = reading.problem.cure_faults(reading.problem.periods)
        return replace(reading, notes=[*reading.notes, *cures]), floor

    @property
    def has_lots(self) -> bool:
        """Whether a sheet for lots has rows under our headings."""
        if LOTS in self._foreign_sheets():
            return False
        grids = {role: self.host.top(sheet) for role, sheet in self._lot_sheets.items()} | self.inputs
        return any(has_rows(role, grids[role]) for role in LOT_SHEETS if role in grids and role != MACHINE_LIST)

    def carry_lot_sheets(self) -> None:
        """Count the sheets for lots among the inputs, to be watched and copied. One that is too long is left alone."""
        for role, sheet in self._lot_sheets.items():
            if role not in self.inputs:
                with contextlib.suppress(InputError):
                    if len((grid := self._read(sheet)).rows) <= MOST_ROWS:
                        self.inputs[role] = grid

    def _read_lot_sheets(self, roles: Sequence[str]) -> None:
        for role, sheet in self._lot_sheets.items():
            if role in roles and role not in self.inputs:
                self.inputs[role] = self._read(sheet)

    @cached_property
    def _lot_sheets(self) -> dict[str, str]:
        """Those that have our headings, or nothing at all."""
        found: dict[str, str] = {}
        for role in LOT_SHEETS:
            for sheet in self._sheets_for(role):
                with contextlib.suppress(InputError):  # The planner's own sheet may hold anything.
                    top = self.host.top(sheet)
                    if not top.rows or our_header(role, top):
                        found.setdefault(role, sheet)
        return found

    def _foreign_sheets(self) -> dict[str, str]:
        """The planner's own sheets that have the name of one of ours, where there is none of ours."""
        lacking = [role for role in LOT_SHEETS if role not in self._lot_sheets and role not in self.inputs]
        named = {role: sheets[0] for role in lacking if (sheets := self._sheets_for(role))}
        return {role: sheet for role, sheet in named.items() if resembles_ours(role, self._top_or_nothing(sheet))}

    def _top_or_nothing(self, sheet: str) -> Grid:
        try:
            return self.host.top(sheet)
        except InputError:  # The planner's own sheet may hold anything.
            return Grid(sheet)

    def _sheets_for(self, role: str) -> list[str]:
        alike = [sheet for sheet in self.sheets if label(sheet).removesuffix("s") == label(role).removesuffix("s")]
        return list(dict.fromkeys([*reversed(self._sheets_named(role)), *alike]))

    def ask(self, questions: Sequence[Question], picture: Picture | None = None) -> str:
        """Put an export's picture, or else questions, on the Import sheet. It is added if need be. Returns its name."""
        grid = self.inputs.setdefault(IMPORT, Grid(self._free_name(IMPORT)))
        sheet = ImportSheet(grid)
        if picture:
            sheet.show(picture)
        else:
            sheet.ask(questions)
        self.edit(IMPORT, sheet.edits)
        self.host.dress(grid.name, sheet.page)
        return grid.name

    @cached_property
    def memory(self) -> Memory:
        for sheet in self._sheets_named(MEMORY):
            with contextlib.suppress(InputError):  # The planner's own sheet may hold anything.
                if (grid := self.host.read(sheet, appearance=False)).cell(1, 1).value == title_of(MEMORY):
                    return Memory.recalled(grid)
        return Memory()

    def sheet_of(self, page: str) -> str | None:
        """The sheet on which a page was painted before."""
        return next(
            (sheet for sheet in self._sheets_named(page) if self.host.first_cell(sheet) == title_of(page)), None
        )

    def edit(self, role: str, edits: Edits) -> None:
        """Change cells of an input sheet: all of them or, on a failure, none."""
        self._read_lot_sheets([role])
        grid = self.inputs.get(role, Grid(self._free_name(role) if role in LOT_SHEETS else role))
        self._require_no_query(grid.name, edits)
        with self.host.painting():
            try:
                self.host.edit(grid.name, edits)
            except BaseException:
                with contextlib.suppress(Exception):
                    self.host.edit(grid.name, {place: grid.cell(*place).value for place in edits})
                raise
            if role == LOTS and (look := time_look(grid, edits)):
                with contextlib.suppress(Exception):  # A protected sheet may take values, and no formats.
                    self.host.dress(grid.name, look)
        self.is_edited = True
        self.inputs[role] = self.host.after(grid, edits)
        if grid.name not in self.sheets:
            self.sheets.append(grid.name)

    def _require_no_query(self, sheet: str, edits: Edits) -> None:
        for area in self.host.queried(sheet):
            grown = area.grown_over(edits)
            if any(map(grown.holds, edits)):
                reason = (
                    "A query or a pivot table fills these cells, and its next refresh would undo what is written here."
                )
                remedy = "Refresh it and plan without an export, or turn it into plain values."
                raise InputError([Finding(f"{reason} {remedy}", sheet, address(area.top, area.left))])

    def show(self, pages: Sequence[Page], memory: Memory | None = None) -> dict[str, str]:
        """Paint pages, and return the sheet of each. If one fails, those before it get their earlier results back."""
        earlier = self.memory
        self.carry_lot_sheets()
        pages = sorted(pages, key=lambda page: RESULT_SHEETS.index(page.name))
        sheets = {name: self.sheet_of(name) or self._free_name(name) for name in [*(p.name for p in pages), MEMORY]}
        freshness = Freshness(self.inputs, sheets[MEMORY])
        for page in pages:
            freshness.watch(page)
        memory = (memory or earlier).showing(pages)
        self._paint_all(pages, memory, sheets, earlier, freshness)
        self.sheets += [sheet for sheet in sheets.values() if sheet not in self.sheets]
        self.memory = memory
        self._show_filled_sheets()
        return sheets

    @contextlib.contextmanager
    def keeping_its_memory(self) -> Iterator[None]:
        """An import into an open workbook stays there whatever fails afterwards, and so must the way back from it."""
        try:
            yield
        except BaseException:
            if self.is_edited:
                with contextlib.suppress(Exception):
                    self.show([])
            raise

    def _show_filled_sheets(self) -> None:
        for grid in self.inputs.values():
            if grid.appearance.hidden and starts_hidden(grid) and not is_unused(grid):
                self.host.edit(grid.name, {})  # An edited sheet is shown.

    def _paint_all(
        self, pages: Sequence[Page], memory: Memory, sheets: Mapping[str, str], earlier: Memory, freshness: Freshness
    ) -> None:
        touched = []
        with self.host.painting():
            if sheets[MEMORY] not in self.sheets:  # Excel asks for a file if a formula names a missing sheet.
                self.host.paint(sheets[MEMORY], Page(MEMORY, {(1, 1): title_of(MEMORY)}, hidden=True))
            try:
                for page in pages:
                    touched.append(page.name)
                    self.host.paint(sheets[page.name], page, earlier.painted(page.name))
                self.host.paint(sheets[MEMORY], memory.page(freshness))
            except BaseException:
                for name in touched:
                    with contextlib.suppress(Exception):
                        self.host.paint(sheets[name], earlier.painted(name) or placeholder(name))
                with contextlib.suppress(Exception):
                    self.host.paint(sheets[MEMORY], earlier.page(freshness))
                raise

    def _sheets_named(self, page: str) -> list[str]:
        spelt = {sheet.casefold(): sheet for sheet in self.sheets}
        names = (name.casefold() for name in islice(_names_for(page), _NAMES_TRIED))
        return [spelt[name] for name in names if name in spelt]

    def _free_name(self, page: str) -> str:
        taken = {sheet.casefold() for sheet in self.sheets}
        return next(name for name in _names_for(page) if name.casefold() not in taken)


def is_unused(grid: Grid) -> bool:
    """An optional sheet with nothing under its headings."""
    return starts_hidden(grid) and max(grid.rows) <= HEADING_ROW


def _names_for(page: str) -> Iterator[str]:
    yield from (page, f"{page} (plan)")
    yield from (f"{page} (plan {number})" for number in count(2))
