"""Run an action on a workbook file, and write the results into a copy."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from ..book.book import Book
from ..domain.faults import Finding, InputError
from ..domain.plan import Plan
from ..hosts.file.file_host import FileHost
from ..hosts.file.target import require_writable, unwritable, write_atomically
from ..sheets.page import RESULT_SHEETS
from .edit import take_orders
from .outcome import Options, Outcome

_SUFFIXES = (".xlsm", ".xlsx")


def default_copy(file: Path) -> Path:
    suffix = file.suffix if file.suffix.lower() in _SUFFIXES else ".xlsx"
    return file.with_name(f"{file.stem}.planned{suffix}")


def run_on_file(
    action: Callable[[Book, Options], Outcome], file: Path, out: Path | None, options: Options, orders: Path | None
) -> Outcome:
    """With no `out`, nothing is written. The outcome's notes include the import's, and what the copy lacks."""
    host = FileHost(file, macros=(out or file).suffix.lower() == ".xlsm")
    book = Book(host)
    if out and (earlier := _plans_in_earlier_copy(out, file, orders)):
        options = replace(options, earlier=earlier)
    imported = orders and take_orders(book, orders, options, agree=lambda _: True)  # FILE keeps what was typed.
    outcome = action(book, options)
    outcome = replace(outcome, notes=[*(imported.notes if imported else ()), *outcome.notes])
    if out:
        ours = [sheet for name in RESULT_SHEETS if (sheet := book.sheet_of(name))]
        outcome = replace(outcome, notes=[*outcome.notes, *map(Finding, host.losses(ours))])
        try:
            data = host.copy(opening_on=outcome.show(book), inputs=[grid.name for grid in book.inputs.values()])
        except OSError as error:  # openpyxl writes each sheet to a temporary file first.
            raise unwritable(out, error) from None
        write_atomically(out, data)
    return outcome


def _plans_in_earlier_copy(out: Path, *sources: Path | None) -> list[Plan]:
    """Look at the file that is about to be replaced. Only an untouched copy of ours may be."""
    if out.exists() and any(source and source.exists() and out.samefile(source) for source in sources):
        raise InputError(f"{out} is an input, and inputs are never changed. Name another file for the results.")
    if out.suffix.lower() not in _SUFFIXES and not out.is_dir():
        raise InputError(f"{out.name} must end in .xlsm or .xlsx.")
    require_writable(out)
    if not out.exists() or not out.stat().st_size:
        return []
    remedy = "It was left as it is. Delete or rename it, or name another file for the results."
    try:
        host = FileHost(out, macros=False)
        ours = host.is_a_copy
        untouched = ours and host.is_untouched_copy
    except InputError:
        ours = untouched = False
    if not ours:
        raise InputError(f"{out} already exists, and is not a copy that Oven Planner wrote. {remedy}")
    if not untouched:
        raise InputError(f"{out} has been edited since Oven Planner wrote it. {remedy}")
    return [plan for plan, _ in Book(host).memory.plans]
