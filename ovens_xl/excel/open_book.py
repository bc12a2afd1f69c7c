"""One press of a button on the open workbook: its status line, its dialogs, and what happens when it goes wrong."""

import contextlib
import hashlib
import tempfile
import time
import warnings
from collections.abc import Callable, Iterator
from functools import cached_property
from pathlib import Path
from typing import Any

import filelock

from ..actions import edit, lots, renew
from ..actions.left_behind import formulas_left, left_while_open
from ..actions.outcome import Options, show_faults
from ..actions.plan import COMMANDS
from ..book.book import LINK_SHEET, Book
from ..domain.faults import Finding, InputError
from ..domain.plan import Model
from ..domain.words import counted
from ..hosts.live.live_host import LiveHost
from ..inputs.cells.text import text_of
from ..log import apology, start_log
from ..pages.checks import checks_page
from ..sheets.area import Area, address
from ..sheets.grid import Grid
from ..solver.preparing import PREPARING
from ..template import PERIOD_CELL, STATUS_CELL

_TITLE = "Oven Planner"


class BusyError(InputError):
    pass


class OpenBook:
    def __init__(self, workbook: Any) -> None:
        self._workbook, self._app = workbook, workbook.app
        self._next_report = 0.0

    @cached_property
    def host(self) -> LiveHost:
        return LiveHost(self._workbook)

    @cached_property
    def book(self) -> Book:
        return Book(self.host)

    def press(self, work: Callable[["OpenBook"], str]) -> None:
        """Do the work, and report how it ended in the workbook. No error gets out."""
        start_log()
        with contextlib.suppress(Exception):
            self._workbook.sheets[LINK_SHEET].range("B3").value = None  # Tells the macro that Python did start.
        with contextlib.suppress(BusyError), warnings.catch_warnings(action="ignore"), self.alone():
            try:
                self.say("Working…")
                try:
                    message = work(self)
                except InputError as error:
                    message = self.report_faults(error)
                self.say(message)
            except Exception as error:
                message = f"{apology(error)}\nYour inputs and earlier results are unchanged."
                self.say(message)
                self._app.alert(message, _TITLE, mode="critical")

    @contextlib.contextmanager
    def alone(self) -> Iterator[None]:
        """Excel for Mac does not wait for Python, so a second click can start a second process."""
        key = hashlib.sha256(f"{Path.home()}/{self._workbook.name}".encode()).hexdigest()[:16]
        lock = filelock.FileLock(Path(tempfile.gettempdir(), f"oven-planner-{key}.lock"))
        try:
            lock.acquire(timeout=0)
        except filelock.Timeout:
            raise BusyError("Oven Planner is still working on this workbook. Wait until it has finished.") from None
        try:
            yield
        finally:
            lock.release()
            with contextlib.suppress(Exception):
                self._app.status_bar = False

    def say(self, message: str) -> None:
        with contextlib.suppress(Exception):  # A protected Start sheet is no reason to stop.
            self._app.status_bar = f"{_TITLE}: {message}"[:250]
            if self._status is not None:
                self._status.value = f"'{message}"

    def progress(self, done: int, total: int) -> None:
        if time.monotonic() >= self._next_report:
            self._next_report = time.monotonic() + 1
            self.say(f"Planning: {done} of {total} done…" if total else PREPARING)

    def report_faults(self, error: InputError) -> str:
        if any(fault.sheet for fault in error.faults):
            with contextlib.suppress(InputError):  # The inputs may be past reading at all.
                sheet = show_faults(self.book, error)
                self.go_to(sheet)
                if len(error.questions) == len(error.faults):
                    return f"{counted(len(error.faults), 'question')} to answer on the {sheet} sheet. Then try again."
                return f"{counted(len(error.faults), 'fault')} to mend. See the {sheet} sheet."
        self._app.alert(str(error), _TITLE)
        return str(error)

    def go_to(self, sheet: str) -> None:
        with contextlib.suppress(Exception):  # The work is done by now, whether or not Excel will turn to it.
            self.host.sheets[sheet].visible = True
            self.host.sheets[sheet].activate()

    def run(self, command: str, model: str = "both", opens_on: str = "") -> str:
        options = Options(model, self._period(), progress=self.progress, skip_unsuited=command != "solve")
        outcome = COMMANDS[command](self.book, options)
        self.say("Drawing the sheets…")
        sheet = outcome.show(self.book)
        fits = outcome.result is None or outcome.result.fits
        self.go_to((opens_on and fits and self.book.sheet_of(opens_on)) or sheet)
        if outcome.notes:
            return f"{outcome.headline} The Checks sheet has {counted(len(outcome.notes), 'note')}."
        return outcome.headline

    def add_period(self) -> str:
        message = edit.add_period(self.book)
        self.go_to(self.book.inputs["Orders"].name)
        return message

    def import_orders(self) -> str:
        return self._import(edit.take_orders)

    def import_lots(self) -> str:
        return self._import(lots.take_lots)

    def _import(self, take: edit.Taker) -> str:
        def agree(question: str) -> bool:
            return bool(self._app.alert(question, _TITLE, buttons="yes_no") == "yes")

        found = take(self.book, Path(text_of(self.book.argument)), Options(period=self._period()), agree)
        if found is None:
            return "Nothing was imported."
        try:
            self.go_to(COMMANDS["check"](self.book, Options()).show(self.book, found.notes))
        except InputError as error:
            return f"{found.headline} {self.report_faults(error)}"
        return found.headline

    def pin_runs(self) -> str:
        active, cycle = self._workbook.sheets.active.name, self.book.argument
        model = next((model.value for model in Model if self.book.sheet_of(f"Gantt {model}") == active), "both")
        if not isinstance(cycle, int | float) or cycle % 1:
            raise InputError("Type the last cycle to pin as a whole number.")
        outcome = edit.pin(self.book, Options(model, self._period()), int(cycle))
        self.go_to(self.book.inputs["Pins"].name)
        return outcome.headline

    def pin_lots(self) -> str:
        outcome = lots.pin_lots(self.book, Options(period=self._period()), self.book.argument)
        if "Lots" in self.book.inputs:
            self.go_to(self.book.inputs["Lots"].name)
        return outcome.headline

    def clear_results(self) -> str:
        return edit.clear_results(self.book)

    def renew_workbook(self) -> str:
        name = text_of(self.book.argument)
        if not name:
            raise InputError("The new workbook has no name. Press Renew workbook again, and give it one.")
        if "://" in name:
            raise InputError("The new workbook cannot be written to a web address. Choose a folder on this computer.")
        self.book.carry_lot_sheets()
        left = [note for role, grid in self.book.inputs.items() for note in self._formulas_left(role, grid)]
        written, left = renew.renew(self.book, Path(name), self._period(), [*left, left_while_open()])
        where = f"The new workbook is {written}. Open it, and work there from now on."
        checks = checks_page(renew.faults_in(self.book), [Finding(where), *left], self.book.sheets)
        sheet = self.book.show([checks])["Checks"]
        self.go_to(sheet)
        return f"{where} The {sheet} sheet says what stays behind."

    def _formulas_left(self, role: str, grid: Grid) -> list[Finding]:
        try:
            return formulas_left(role, self._formulas(grid))
        except Exception:  # A protected sheet may hide its formulas. Their values are still carried.
            return [Finding("Any formulas on this sheet became values. Excel did not say where they are.", role)]

    def _formulas(self, grid: Grid) -> list[str]:
        """The cells that hold one. Text that only looks like a formula is its own value."""
        if not grid.rows:
            return []
        # A spare row and column, because Excel gives no rows for a single cell.
        area = Area(1, 1, max(grid.rows) + 1, max(max(row) for row in grid.rows.values()) + 1)
        rows = self.host.sheets[grid.name].range(str(area)).formula
        typed = ((r, c, text) for r, row in enumerate(rows, 1) for c, text in enumerate(row, 1))
        return [address(r, c) for r, c, text in typed if str(text).startswith("=") and text != grid.cell(r, c).value]

    @cached_property
    def _status(self) -> Any:
        return self._named(STATUS_CELL)

    def _period(self) -> object:
        cell = self._named(PERIOD_CELL)
        return None if cell is None or text_of(value := cell.value).casefold() in ("", "all periods") else value

    def _named(self, name: str) -> Any:
        """None if the workbook never had the cell, or its sheet was deleted."""
        try:
            return self._workbook.names[name].refers_to_range
        except Exception:
            return None
