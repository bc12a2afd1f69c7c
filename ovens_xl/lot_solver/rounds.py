"""Rounds of annealing on both cores. A round is counted in steps, unless the clock would run out first."""

import math
import time
from itertools import pairwise

from ..kernels.compiler import COMPILED
from ..solver.clock import Clock, workers
from .annealer import Model, Walker
from .efforts import EFFORTS
from .shop import Sequences


def annealed(model: Model, start: Sequences, seed: int, steps: int, clock: Clock, heat: float = 1) -> list[Sequences]:
    """Each core's best plan. `heat` below 1 starts that much nearer to cold, and so keeps more of the start."""
    walkers = [Walker(model, start, 2 * seed + core) for core in range(2 if COMPILED else 1)]
    cooling = _Cooling(model.cold * (model.hot / model.cold) ** heat, model.cold, steps, clock)
    rest = 1 - EFFORTS.descent_share - EFFORTS.first_meeting
    meetings = [EFFORTS.first_meeting + rest * at / EFFORTS.meetings for at in range(EFFORTS.meetings + 1)]
    with workers(len(walkers), cooling.clock) as pool:
        for begin, end in pairwise([0, *meetings, 1]):
            for done in [pool.submit(cooling.run, walker, begin, end) for walker in walkers]:
                done.result()
            if cooling.is_hurried:  # With time for several rounds, two separate searches find more.
                ahead = min(walkers, key=lambda walker: walker.energy)
                for walker in walkers:
                    walker.follow(ahead)
    return [walker.best() for walker in walkers]


class _Cooling:
    def __init__(self, hot: float, cold: float, steps: int, clock: Clock) -> None:
        self._hot = hot
        self._cold = cold
        self._steps = steps
        self.clock = clock.share()
        self._seconds = self.clock.left
        self._started = time.monotonic()
        self.is_hurried = False

    def run(self, walker: Walker, progress: float, end: float) -> None:
        batch = min(EFFORTS.compiled_batch if COMPILED else EFFORTS.plain_batch, max(1, self._steps // 200))
        while progress < end and self.clock.left:
            temperature = self._hot * (self._cold / self._hot) ** (progress / (1 - EFFORTS.descent_share))
            walker.anneal(batch, 0.0 if progress >= 1 - EFFORTS.descent_share else temperature, 1.0)
            progress += batch / self._steps
            late = (time.monotonic() - self._started) / self._seconds if math.isfinite(self._seconds) else 0
            if late > max(progress, EFFORTS.hurry_after):
                progress = late
                self.is_hurried = True
