"""Have the kernels ready before a search's clock starts. The first time on a computer, that compiles them."""

import logging
import time
from collections.abc import Callable
from functools import cache

from .clock import Clock, Progress, run_all
from .day import Day, OvenDay

PREPARING = "Preparing the fast search. This takes up to a minute, once."
_NOTICEABLE_SECONDS = 2
"""Loading compiled kernels takes under a second."""


def prepare(warm_up: Callable[[], object], progress: Progress | None = None) -> None:
    """`progress` is told 0 of 0 while this takes long."""
    started = time.monotonic()
    said = False

    def waiting(*_: int) -> None:
        nonlocal said
        if time.monotonic() - started < _NOTICEABLE_SECONDS:
            return
        if progress:
            progress(0, 0)
        elif not said:
            logging.getLogger("ovens_xl").warning(PREPARING)
        said = True

    run_all(lambda work, _: work(), [warm_up], float("inf"), progress=waiting)


@cache
def warm_day_kernels() -> None:
    from .fast_anneal import FastAnnealer
    from .prices import Prices

    day = Day((1, 1), (0, 0), (0, 0), (OvenDay(2, (0, 1), (1,)),))
    FastAnnealer(day).run({0: {(1, 0): 1, (1, 1): 1}}, 0, 1, Clock(), (1.0, 1.0), enough=-1)
    prices = Prices(day)
    prices.improve(1, 9, Clock())
    prices.limits(9, Clock())


def warm_all_kernels() -> None:
    from ..lot_solver.search import warm_lot_kernels

    warm_lot_kernels()
    warm_day_kernels()
