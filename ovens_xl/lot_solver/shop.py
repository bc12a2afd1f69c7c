"""A Floor as the solver sees it. What is in an oven already is taken out, and each later pinned run is fixed jobs."""

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import NamedTuple, TypeAlias

from ..domain import limits
from ..domain.lot_pins import PinnedRun, pinned_runs
from ..domain.lots import MINUTE, Costs, Floor, Lot
from ..domain.plan import Model

FOREVER = 1 << 40
Batch: TypeAlias = tuple[tuple[int, int], ...]
"""A run's contents, as (job, magazines)."""
Sequences: TypeAlias = list[list[Batch]]
"""Each oven's runs in order."""


class Job(NamedTuple):
    """A lot. Jobs of one `family` may share a run, and `group` decides changeovers. A pinned run is its own family."""

    name: str
    size: int
    ready: int
    load_by: int
    due: int
    cure: int
    max_cure: int
    family: int
    group: int
    weight: float
    ovens: tuple[int, ...]
    splits: bool
    pinned: bool


class Station(NamedTuple):
    """An oven. It is `free` from a minute, `set_for` a group, and open in the windows from `opens` to `closes`."""

    capacity: int
    free: int
    set_for: int
    opens: Sequence[int]
    closes: Sequence[int]

    def opening(self, free: int, changeover: int, ready: int, length: int) -> int:
        """The earliest start with the changeover directly before it, or FOREVER."""
        for k in range(bisect_left(self.closes, max(free + changeover, ready) + length), len(self.closes)):
            start = max(max(free, self.opens[k]) + changeover, ready)
            if start + length <= self.closes[k]:
                return start
        return FOREVER


@dataclass(frozen=True)
class Shop:
    """`changeovers[a][b]` is (minutes, cost), and its last row is for an oven that is set for nothing.

    `under_way` are the pinned runs that, or whose changeovers, began before the plan.
    """

    jobs: Sequence[Job]
    stations: Sequence[Station]
    changeovers: Sequence[Sequence[tuple[int, float]]]
    handling: int
    costs: Costs
    pins: Sequences
    under_way: Sequence[PinnedRun]

    def late_cost(self, job: Job, end: int) -> float:
        if end <= job.due:
            return 0
        return job.weight * (self.costs.late_lot + self.costs.late_minute * (end - job.due))


def shop_of(floor: Floor, model: Model) -> Shop:
    def minute(time: datetime | None, otherwise: int = FOREVER) -> int:
        return otherwise if time is None else (time - floor.start) // MINUTE

    state = {oven.name: (0, oven.set_for) for oven in floor.ovens}
    under_way = []
    later: list[PinnedRun] = []
    for run in pinned_runs(floor):
        group = floor.group(run.lots[0])
        is_first = not later or later[-1].oven != run.oven
        if is_first and minute(run.start) < floor.changeover(state[run.oven][1], group)[0]:
            under_way.append(run)
            state[run.oven] = (max(0, minute(run.end)), group)
        else:
            later.append(run)

    names = [*map(floor.group, floor.lots), *(group for _, group in state.values() if group is not None)]
    groups = {name: at for at, name in enumerate(dict.fromkeys(names))}
    number = {oven.name: at for at, oven in enumerate(floor.ovens)}
    eligible = {p.name: [o for o, oven in enumerate(floor.ovens) if p.name in oven.eligible] for p in floor.products}
    families: dict[object, int] = {}

    def job(lot: Lot, family: object) -> Job:
        size = floor.magazines(lot)
        whole = tuple(o for o in eligible[lot.product] if size <= floor.ovens[o].magazines)
        splits = size > 1 and (lot.splittable or not whole)
        return Job(
            lot.name,
            size,
            max(0, minute(lot.ready, 0)),
            minute(lot.load_by),
            minute(lot.due),
            *floor.cure_window(lot),
            family=families.setdefault(family, len(families)),
            group=groups[floor.group(lot)],
            weight=lot.weight,
            ovens=tuple(eligible[lot.product]) if splits else whole,
            splits=splits,
            pinned=False,
        )

    free_lots = (lot for lot in floor.lots if lot.start is None)
    jobs = [job(lot, lot.product if model is Model.I else floor.group(lot)) for lot in free_lots]
    pins: Sequences = [[] for _ in floor.ovens]
    for run in later:
        start, o = minute(run.start), number[run.oven]
        fixed = [
            job(lot, (o, start))._replace(ready=start, load_by=start, ovens=(o,), splits=False, pinned=True)
            for lot in run.lots
        ]
        pins[o].append(tuple((len(jobs) + at, each.size) for at, each in enumerate(fixed)))
        jobs += fixed

    # A lot may be ready a year from now, and still have others to wait for.
    last = floor.start + 2 * limits.HORIZON
    stations = []
    for oven in floor.ovens:
        free, set_for = state[oven.name]
        closed = [(minute(a), minute(b)) for a, b in floor.closed(oven.name, floor.start, last)]
        opens, closes = _windows(closed, minute(last))
        stations.append(
            Station(oven.magazines, free, len(groups) if set_for is None else groups[set_for], opens, closes)
        )
    changeovers = [[floor.changeover(source, target) for target in groups] for source in (*groups, None)]
    return Shop(jobs, stations, changeovers, floor.handling_minutes, floor.costs, pins, under_way)


def _windows(closed: Sequence[tuple[int, int]], last: int) -> tuple[list[int], list[int]]:
    opens, closes = [], []
    open_from = 0
    for start, end in (*closed, (last, last)):
        if start > open_from:
            opens.append(open_from)
            closes.append(start)
        open_from = max(open_from, end)
    return opens, closes
