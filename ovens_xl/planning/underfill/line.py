"""The underfill machines, and the backward pass that turns oven start times into a timetable for them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ...domain.plan import Plan, by_run
from ...domain.problem import Problem
from ...domain.settings import DAY_MINUTES, Settings
from .efforts import EFFORTS

SPREAD = -1
STICK = -2
"""Ways to feed a run, beside naming its first machine: over all machines at once, or where its product already is."""
_NOISE = 1e-6


class Batch(NamedTuple):
    """Magazines of one run that are alike."""

    product: str
    magazines: int
    units: int
    minutes: float


class Run(NamedTuple):
    place: tuple[str, int]
    batches: tuple[Batch, ...]


@dataclass
class Timetable:
    """A stint is (machine, run, batch, magazines, end). `unsafe` and `tight` are minutes past the limit and margin."""

    starts: Sequence[float]
    stints: list[tuple[int, int, Batch, int, float]] = field(default_factory=list)
    unsafe: float = 0.0
    tight: float = 0.0
    changes: int = 0
    waiting: float = 0.0
    longest_wait: float = 0.0
    late: set[int] = field(default_factory=set)

    @property
    def danger(self) -> tuple[float, float]:
        return round(self.unsafe, 3), round(self.tight, 3)

    @property
    def rating(self) -> tuple[float, ...]:
        return *self.danger, self.changes, self.waiting


class Line:
    def __init__(self, problem: Problem, plan: Plan, settings: Settings) -> None:
        self.problem = problem
        self.plan = plan
        self.settings = settings
        self.units = sum(load.units for load in plan.loads)
        self.comfortable_wait = max(0.0, settings.max_wait_minutes - settings.wait_margin_minutes)
        pace = DAY_MINUTES * settings.underfill_machines / settings.underfill_units_per_day
        self.runs: list[Run] = []
        for place, loads in by_run(plan.loads).items():
            batches = []
            for load in loads:
                size = problem.product[load.product].units_per_magazine
                full, rest = divmod(load.units, size)
                if rest:
                    batches.append(Batch(load.product, 1, rest, rest * pace))
                if full:
                    batches.append(Batch(load.product, full, size, size * pace))
            self.runs.append(Run(place, tuple(batches)))

    def backwards(
        self, starts: Sequence[float], ways: Sequence[int] = (), turns: Sequence[float] = (), reach: float = 0
    ) -> Timetable:
        """Feed the last run first, each magazine as late as it can be.

        `turns` orders runs that start together. A run that is not spread stays on one machine for waits up to `reach`.
        """
        order = sorted(range(len(self.runs)), key=lambda r: (-starts[r], turns[r] if turns else r))
        until = [math.inf] * self.settings.underfill_machines
        for _ in range(EFFORTS.wrap_passes):
            timetable, first, last = self._pass(starts, order, ways, reach, until)
            # The day repeats: each machine must be done before it starts on tomorrow's first magazine.
            overlap = sum(max(0.0, end - start - DAY_MINUTES) for start, end in zip(first, last, strict=True))
            if overlap <= _NOISE:
                return timetable
            until = [min(limit, start + DAY_MINUTES) for limit, start in zip(until, first, strict=True)]
        timetable.unsafe += overlap
        return timetable

    def _pass(
        self, starts: Sequence[float], order: Sequence[int], ways: Sequence[int], reach: float, until: Sequence[float]
    ) -> tuple[Timetable, list[float], list[float]]:
        timetable = Timetable(starts)
        machines = range(len(until))
        free = list(until)
        last = [-math.inf] * len(until)
        making = [""] * len(until)
        closing = [""] * len(until)

        def assign(machine: int, r: int, batch: Batch, count: int) -> None:
            end = min(free[machine], starts[r])
            if not making[machine]:
                last[machine] = end
                closing[machine] = batch.product
            elif making[machine] != batch.product:
                timetable.changes += 1
            free[machine] = end - count * batch.minutes
            making[machine] = batch.product
            timetable.stints.append((machine, r, batch, count, end))

        for r in order:
            start = starts[r]
            way = ways[r] if ways else SPREAD
            for batch in sorted(self.runs[r].batches, key=lambda batch: way != SPREAD and batch.product not in making):
                left = batch.magazines
                if way != SPREAD:
                    for machine in sorted(machines, key=lambda m: (m != way, making[m] != batch.product, -free[m])):
                        slack = min(free[machine], start) - (start - reach) + _NOISE
                        if left and slack >= 0:
                            count = min(left, 1 + int(slack / batch.minutes))
                            assign(machine, r, batch, count)
                            left -= count
                for _ in range(left):
                    assign(free.index(max(free)), r, batch, 1)
        timetable.changes += sum(opening != product for opening, product in zip(making, closing, strict=True))
        self._time_waits(timetable)
        return timetable, free, last

    def _time_waits(self, timetable: Timetable) -> None:
        for _, r, batch, count, end in timetable.stints:
            shortest = timetable.starts[r] - end
            longest = shortest + (count - 1) * batch.minutes
            timetable.waiting += count * (shortest + longest) / 2
            if longest > timetable.longest_wait:
                timetable.longest_wait = longest
            if longest > self.comfortable_wait + 2 * _NOISE:
                for wait in (shortest + before * batch.minutes for before in range(count)):
                    timetable.tight += max(0.0, wait - self.comfortable_wait)
                    if wait > self.settings.max_wait_minutes + 2 * _NOISE:
                        timetable.unsafe += wait - self.settings.max_wait_minutes
                        timetable.late.add(r)
