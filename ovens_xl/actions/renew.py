"""Carry a workbook's inputs and remembered plans into a fresh one, which has today's buttons."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from datetime import date, time, timedelta
from pathlib import Path

from openpyxl.utils.datetime import to_excel

from ..book.book import Book
from ..book.freshness import Freshness
from ..book.memory import MEMORY, Memory
from ..domain.case_study import case_study
from ..domain.faults import Finding, InputError
from ..domain.problem import Problem
from ..hosts.file.collector import collector_paused
from ..hosts.file.file_host import FileHost
from ..hosts.file.inventory import Inventory
from ..hosts.file.target import unwritable, write_atomically
from ..inputs.problem.reading import read_problem
from ..inputs.sheet_names import REQUIRED_SHEETS
from ..pages.checks import checks_page
from ..sheets.area import address
from ..sheets.grid import UNCALCULATED, Grid
from ..sheets.page import RESULT_SHEETS, Formula, Page, sheet_reference
from ..template import HEADING_ROW, PERIOD_CELL, free_name, template
from .left_behind import left_in_file, sheets_left

_SETTING_VALUES = 2  # Their column.
_STAMP = (2, 1)  # The cell of a result sheet that says OUT OF DATE.
_LAST_DIGIT = 1e-14  # A saved number has 16 significant digits.


def renew_file(old: Path, new: Path) -> tuple[Path, list[Finding]]:
    """Returns the file written, and what was left behind."""
    new = free_name(new)
    host = FileHost(old)
    book = Book(host)
    inventory = Inventory(host.data)
    period = None
    if cell := inventory.named_cell(PERIOD_CELL):
        period = host.read(cell[0]).cell(*cell[1]).value
    return renew(book, new, period, left_in_file(book, inventory, Inventory(template().read_bytes())))


def renew(old: Book, new: Path, period: object, left: Iterable[Finding]) -> tuple[Path, list[Finding]]:
    """`left` is what only the old workbook's host can tell. The old workbook is only read."""
    new = free_name(new)
    if not any(role in old.inputs for role in REQUIRED_SHEETS):
        raise InputError(f"This workbook has none of the sheets {', '.join(REQUIRED_SHEETS)}. Choose a planner's.")
    old.carry_lot_sheets()
    notes = [*sheets_left(old, FileHost(template()).sheet_names()), *left]
    with collector_paused():
        host = FileHost(new, data=_with_inputs(old, period, new))
        _show_results(old, Book(host), notes)
        data = saved(host, new)
        _verify(old, Book(FileHost(new, data=data)))
    write_atomically(free_name(new), data)  # Somebody may have taken the name meanwhile.
    return new, notes


def faults_in(book: Book) -> Sequence[Finding]:
    try:
        book.check()
    except InputError as error:
        return error.faults
    return ()


def _with_inputs(old: Book, period: object, new: Path) -> bytes:
    host = FileHost(template())
    examples = set(case_study().product)
    fresh = Book(host)
    fresh.carry_lot_sheets()
    bare = {role: emptied(grid, examples) for role, grid in fresh.inputs.items()}
    for role, grid in (bare | old.inputs).items():
        host.refill(role, grid, examples)
    cell = Inventory(host.data).named_cell(PERIOD_CELL)
    if cell and period is not None and period is not UNCALCULATED:
        host.edit(cell[0], {cell[1]: period})
    return saved(host, new)


def emptied(grid: Grid, examples: set[str]) -> Grid:
    """A sheet of the template without its data, for a workbook that lacks the sheet."""
    cells = [(r, c, value) for r, row in grid.rows.items() for c, value in row.items()]
    if grid.name == "Settings":
        kept = [(r, c, value) for r, c, value in cells if r <= HEADING_ROW or c != _SETTING_VALUES]
    else:
        kept = [(r, c, value) for r, c, value in cells if r <= HEADING_ROW and value not in examples]
    return Grid.from_cells(grid.name, kept)


def saved(host: FileHost, new: Path) -> bytes:
    try:
        copy = host.copy("Start", [], sealed=False)
    except OSError as error:
        raise unwritable(new, error) from None
    if copy.lean:
        raise InputError(f"{new.name} was not written, because these inputs cannot be saved beside the buttons.")
    return copy.data


def _show_results(old: Book, new: Book, notes: Sequence[Finding]) -> None:
    """Results that were out of date keep their stamp, and so stay out of date."""
    was = Freshness(old.inputs, old.sheet_of(MEMORY) or MEMORY)
    current = [checks_page(faults_in(new), notes, new.sheets)]
    stale = []
    for name in RESULT_SHEETS:
        page = old.memory.painted(name)
        stamp = page and page.values.get(_STAMP)
        if page is None or name == "Checks" or not isinstance(stamp, Formula):  # A cleared sheet has no stamp.
            continue
        if stamp == _stamp_now(name, was):
            current.append(page)
        else:
            page.values[_STAMP] = Formula(
                stamp.text.replace(sheet_reference(was.memory_sheet), sheet_reference(MEMORY))
            )
            stale.append(page)
    for page in stale:
        new.host.paint(page.name, page)
    new.show(current, Memory(old.memory.plans, lot_plan=old.memory.lot_plan).showing(stale))


def _stamp_now(name: str, freshness: Freshness) -> object:
    page = Page(name)
    freshness.watch(page)
    return page.values[_STAMP]


def _verify(old: Book, new: Book) -> None:
    faults = []
    new.carry_lot_sheets()
    for role, grid in old.inputs.items():
        for place in _differences(grid, new.inputs.get(role, Grid(role))):
            faults.append(Finding("This would not read the same in a new workbook. Type it again.", grid.name, place))
    carried = {role: grid for role, grid in new.inputs.items() if role in old.inputs}
    if _problem(carried) != _problem(new.inputs) or list(old.memory.plans) != list(new.memory.plans):
        faults.append(Finding("The new workbook would not plan the same. Copy your inputs into one by hand."))
    if faults:
        raise InputError([Finding("No new workbook was written."), *faults])


def _problem(inputs: Mapping[str, Grid]) -> Problem | None:
    try:
        return read_problem(inputs).problem
    except InputError:
        return None


def _differences(old: Grid, new: Grid) -> Iterator[str]:
    """The addresses that differ. An empty one stands for the sheet as a whole."""
    places = {(r, c) for grid in (old, new) for r, row in grid.rows.items() for c in row}
    for r, c in sorted(places):
        before, after = old.cell(r, c), new.cell(r, c)
        same_value = (before.is_error and after.is_error) or _same(before.value, after.value)
        same_format = not isinstance(before.value, int | float) or before.number_format == after.number_format
        if not same_value or not same_format:
            yield address(r, c)
    if _marks(old) != _marks(new):
        yield ""


def _marks(grid: Grid) -> tuple[object, ...]:
    """What the reader heeds beside values and formats."""
    seen = grid.appearance
    columns = {c for row in grid.rows.values() for c in row}
    struck = {place for place in seen.struck if grid.cell(*place).value is not None}
    return set(seen.merged), set(seen.hidden_rows) & set(grid.rows), set(seen.hidden_columns) & columns, struck


def _same(before: object, after: object) -> bool:
    if isinstance(before, date | time | timedelta) and isinstance(after, date | time | timedelta):
        half_a_second = 0.5 / 86_400  # In days
        return bool(abs(to_excel(before) - to_excel(after)) < half_a_second)
    if isinstance(before, int | float) and isinstance(after, int | float):
        return math.isclose(before, after, rel_tol=_LAST_DIGIT)
    return before == after
