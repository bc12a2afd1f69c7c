"""Progress on stderr, shown only once the work has proved long."""

import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import Any

from ..solver.clock import Progress
from ..solver.preparing import PREPARING

_QUIET_SECONDS = 1.0
_SECONDS_A_LINE = 5.0


@contextmanager
def progress_bar() -> Iterator[Progress]:
    """A bar on a terminal, and a line now and then in a log."""
    due = time.monotonic() + _QUIET_SECONDS
    bar: list[Any] = []
    said_preparing = False

    def report(done: int, total: int) -> None:
        nonlocal due, said_preparing
        if not total:
            if not said_preparing:
                print(PREPARING, file=sys.stderr, flush=True)
            said_preparing = True
            return
        if time.monotonic() < due:
            return
        if not sys.stderr.isatty():
            print(f"Planning: {done} of {total} done", file=sys.stderr, flush=True)
            due = time.monotonic() + _SECONDS_A_LINE
            return
        if not bar:
            from rich import progress
            from rich.console import Console

            columns = "Planning", progress.BarColumn(), progress.MofNCompleteColumn(), progress.TimeElapsedColumn()
            display = stack.enter_context(progress.Progress(*columns, console=Console(stderr=True), transient=True))
            bar.extend((display, display.add_task("")))
        bar[0].update(bar[1], completed=done, total=total)

    with ExitStack() as stack:
        yield report
