"""Work on an open workbook from the command line, for plants whose IT blocks macros."""

import sys
from dataclasses import replace
from pathlib import Path

from ..actions.edit import Taker, take_orders
from ..actions.outcome import Action, Options, Outcome, show_faults
from ..domain.faults import InputError
from ..hosts.live.connection import open_workbook
from ..log import start_log
from .open_book import OpenBook


def run_on_open_workbook(
    action: Action,
    file: Path | None,
    options: Options,
    export: Path | None,
    take: Taker = take_orders,
) -> Outcome:
    start_log()
    opened = OpenBook(open_workbook(file.name if file else None))
    with opened.alone():
        try:
            imported = export and take(opened.book, export, options, _ask)
            if export and not imported:
                raise InputError("Nothing was imported or planned: what is typed was kept.")
            outcome = action(opened.book, options)
        except InputError as error:
            if any(fault.sheet for fault in error.faults):
                opened.go_to(show_faults(opened.book, error))
            raise
        outcome = replace(outcome, notes=[*(imported.notes if imported else ()), *outcome.notes])
        opened.go_to(outcome.show(opened.book))
        opened.say(outcome.headline)
    return outcome


def _ask(question: str) -> bool:
    print(f"{question} [y/N] ", end="", file=sys.stderr, flush=True)
    return sys.stdin.readline().strip().lower() in ("y", "yes")
