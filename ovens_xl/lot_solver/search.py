"""The best plan of lots that the time allows, with an honest bound."""

from dataclasses import dataclass
from functools import cache, cached_property
from itertools import count
from typing import TYPE_CHECKING

from ..domain.lots import Costs
from ..solver.clock import Clock
from .bound import Bounds
from .efforts import EFFORTS
from .exact import proved_plan
from .first_plan import first_plan
from .shop import FOREVER, Job, Sequences, Shop, Station
from .timing import score

if TYPE_CHECKING:
    from .annealer import Model

_ALWAYS_PROVED = 10


@dataclass(frozen=True)
class Found:
    sequences: Sequences
    cost_bound: float
    left_out_proved: bool


def needs_kernels(shop: Shop) -> bool:
    """A few whole lots are proved at once."""
    return sum(job.size if job.splits else 1 for job in shop.jobs if not job.pinned) > EFFORTS.exact_at_once


class LotSearch:
    """A `patient` search goes on to its time limit. `mended` is an earlier plan with the new lots put in."""

    def __init__(
        self, shop: Shop, bounds: Bounds, clock: Clock, patient: bool, mended: Sequences | None = None
    ) -> None:
        self._shop = shop
        self._bounds = bounds
        self._clock = clock
        self._patient = patient
        self._lots = sum(not job.pinned for job in shop.jobs)
        self._seeds = count()
        self._proved = False
        self._agreeing = 0
        self._mended = mended
        self._best = first_plan(shop)
        self._score = score(shop, self._best)
        if mended is not None and (theirs := score(shop, mended))[:2] <= self._score[:2]:
            self._best, self._score = mended, theirs

    def run(self) -> Found:
        if self._is_open() and needs_kernels(self._shop) and self._lots <= EFFORTS.exact_lots:
            self._anneal(EFFORTS.first_steps_a_lot * len(self._model.job_of), self._clock.share(EFFORTS.first_share))
        if self._is_open() and self._lots <= EFFORTS.exact_lots:
            share = EFFORTS.exact_share if self._lots <= _ALWAYS_PROVED else EFFORTS.exact_beyond_ten_share
            if plan := proved_plan(self._shop, self._bounds, self._best, self._clock.share(share)):
                self._keep(plan)
                self._proved = True
        if self._is_open() and self._mended is not None:
            steps = EFFORTS.first_steps_a_lot * len(self._model.job_of)
            self._anneal(steps, self._clock.share(EFFORTS.first_share), EFFORTS.mending_heat)
        while self._is_open() and (self._patient or self._agreeing < EFFORTS.agreeing_rounds):
            steps = EFFORTS.steps_a_lot_squared * len(self._model.job_of) ** 2
            self._anneal(steps, self._clock.share(EFFORTS.search_share))
            if self._clock.left < EFFORTS.least_round_seconds:
                break
        left_out, cost, _ = self._score
        bound = cost if self._proved else min(cost, self._cost_bound(left_out))
        return Found(self._best, bound, self._proved or left_out <= self._bounds.left_out)

    @cached_property
    def _model(self) -> "Model":
        from .annealer import Model

        return Model(self._shop, self._best)

    @cached_property
    def _least_cost(self) -> float:
        return self._bounds.cost(self._bounds.left_out)

    def _cost_bound(self, left_out: float) -> float:
        return self._least_cost if left_out <= self._bounds.left_out else self._bounds.cost(left_out)

    def _is_open(self) -> bool:
        left_out, cost, _ = self._score
        settled = left_out <= self._bounds.left_out and cost <= self._least_cost
        return not (self._proved or settled) and self._clock.left > 0

    def _anneal(self, steps: int, clock: Clock, heat: float = 1) -> None:
        from .rounds import annealed

        for plan in annealed(self._model, self._best, next(self._seeds), steps, clock, heat):
            self._keep(plan)

    def _keep(self, plan: Sequences) -> None:
        new = score(self._shop, plan)
        if new[:2] < self._score[:2]:
            self._agreeing = 0
        if new[:2] <= self._score[:2]:
            self._agreeing += 1
        # An earlier plan is given up only for one that costs less.
        if new[:2] < self._score[:2] or (new < self._score and self._mended is None):
            self._best, self._score = plan, new


@cache
def warm_lot_kernels() -> None:
    from .annealer import Model, Walker

    job = Job("", 1, 0, FOREVER, FOREVER, 1, 1, 0, 0, 1, (0,), splits=False, pinned=False)
    shop = Shop([job], [Station(1, 0, 1, [0], [9])], [[(0, 0)], [(0, 0)]], 0, Costs(), [[]], [])
    Walker(Model(shop, [[]]), [[]], 0)
