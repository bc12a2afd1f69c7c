"""Work on an open workbook from the command line, for plants whose IT blocks macros."""

import sys
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any

import xlwings

from ..actions.edit import take_orders
from ..actions.outcome import Options, Outcome, show_faults
from ..book.book import Book
from ..domain.faults import InputError
from ..log import start_log
from .open_book import OpenBook


def run_on_open_workbook(
    action: Callable[[Book, Options], Outcome], file: Path | None, options: Options, orders: Path | None
) -> Outcome:
    start_log()
    opened = OpenBook(open_workbook(file))
    with opened.alone():
        try:
            imported = orders and take_orders(opened.book, orders, options, _ask)
            if orders and not imported:
                raise InputError("Nothing was imported or planned: the typed orders were kept.")
            outcome = action(opened.book, options)
        except InputError as error:
            if any(fault.sheet for fault in error.faults):
                opened.go_to(show_faults(opened.book, error))
            raise
        outcome = replace(outcome, notes=[*(imported.notes if imported else ()), *outcome.notes])
        opened.go_to(outcome.show(opened.book))
        opened.say(outcome.headline)
    return outcome


def open_workbook(file: Path | None) -> Any:
    """Workbooks are told apart by name, because the path of one on OneDrive is a web address."""
    apps = list(xlwings.apps) if xlwings.engines.active else []
    if not apps:
        raise InputError(
            "--live needs Excel for Windows or Mac, with the workbook open. Without --live a copy is written."
        )
    if file is None:
        books = [xlwings.apps.active.books.active] if xlwings.apps.active.books else []
    else:
        books = [book for app in apps for book in app.books if book.name.casefold() == file.name.casefold()]
    if len(books) != 1:
        name = file.name if file else "The workbook"
        raise InputError(
            f"{name} is open more than once. Close the others." if books else f"{name} is not open. Open it in Excel."
        )
    return books[0]


def _ask(question: str) -> bool:
    print(f"{question} [y/N] ", end="", file=sys.stderr, flush=True)
    return sys.stdin.readline().strip().lower() in ("y", "yes")
