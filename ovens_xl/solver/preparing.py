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
    """Run each kernel once, on the smallest day that mixes."""
    from .fast_anneal import FastAnnealer
    from .prices import Prices

    oven = OvenDay(capacity=2, products=(0, 1), free=(1,))
    day = Day(demand=(1, 1), group=(0, 0), rank=(0, 0), ovens=(oven,))
    both_in_one_run = {0: {(1, 0): 1, (1, 1): 1}}
    FastAnnealer(day).run(both_in_one_run, seed=0, steps=1, clock=Clock(), heat=(1.0, 1.0), enough=-1)
    prices = Prices(day)
    out_of_reach = 9  # Above any bound of this day, so that no kernel is skipped.
    prices.improve(rounds=1, to_beat=out_of_reach, clock=Clock())
    prices.limits(out_of_reach, Clock())


def warm_all_kernels() -> None:
    from ..lot_solver.search import warm_lot_kernels

    warm_lot_kernels()
    warm_day_kernels()
