"""Small floors, proved: the best sequence for each oven and set of lots, joined by a set-partitioning model in PuLP."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..solver.clock import Clock
from ..solver.mip import Mip, Outcome, Terms, Variable, ones
from .bound import Bounds
from .efforts import EFFORTS
from .shop import FOREVER, Batch, Sequences, Shop
from .timing import Score, may_share, needs_of, score

_NOISE = 1e-6


class TooHardError(Exception):
    """The time ran out, or would."""


class Label(NamedTuple):
    """A way to have cured a set of lots in one oven.

    `certain` is the part of the cost that is lateness in any plan. `late` has what each split lot's part would cost.
    """

    end: int
    cost: float
    certain: float
    late: tuple[float, ...]
    batch: Batch
    before: "Label | None"

    def batches(self) -> list[Batch]:
        return [*self.before.batches(), self.batch] if self.before else []


def proved_plan(shop: Shop, bounds: Bounds, known: Sequences, clock: Clock) -> Sequences | None:
    """An optimal plan, or None if that could not be settled in time."""
    to_beat = score(shop, known)
    counts = _Counts(shop)
    try:
        columns = [_Sequencer(shop, counts, bounds, o, to_beat, clock).columns() for o in range(len(shop.stations))]
        found = _partition(shop, counts, columns, clock)
    except TooHardError:
        return None
    return min(known, found, key=lambda sequences: score(shop, sequences))


class _Counts:
    """How much of each job is cured, as one number with a field of bits for each.

    A field starts so high that its top bit is set by curing more than the job has, so one test finds any excess.
    """

    def __init__(self, shop: Shop) -> None:
        self._jobs = shop.jobs
        self._shift = []
        self.nothing = self.excess = 0
        at = 0
        for job in shop.jobs:
            most = job.size if job.splits else 1
            width = most.bit_length()
            self._shift.append(at)
            self.nothing |= ((1 << width) - 1 - most) << at
            self.excess |= 1 << (at + width)
            at += width + 1

    def of(self, batch: Batch) -> int:
        return sum((magazines if self._jobs[j].splits else 1) << self._shift[j] for j, magazines in batch)

    def magazines(self, state: int, j: int) -> int:
        job = self._jobs[j]
        most = job.size if job.splits else 1
        count = (state - self.nothing) >> self._shift[j] & (1 << most.bit_length()) - 1
        return count if job.splits else count * job.size


class _Sequencer:
    """Dynamic programming over sets of lots. For each set and last group it keeps the ways that none dominates."""

    def __init__(self, shop: Shop, counts: _Counts, bounds: Bounds, o: int, to_beat: Score, clock: Clock) -> None:
        self._shop = shop
        self._counts = counts
        self._o = o
        self._clock = clock
        self._split = [j for j, job in enumerate(shop.jobs) if job.splits]
        ends = [bounds.soonest_end(job) for job in shop.jobs]
        self._own = [j for j, job in enumerate(shop.jobs) if o in job.ovens and ends[j] < FOREVER]
        # Where no lot need be left out but those that must, each lot's certain lateness counts from the start.
        all_placed = to_beat.left_out <= bounds.left_out
        self._certain = [
            shop.late_cost(job, end) if end < FOREVER else 0 for job, end in zip(shop.jobs, ends, strict=True)
        ]
        self._most = to_beat.cost - sum(self._certain) + _NOISE if all_placed else float("inf")

    def columns(self) -> dict[int, list[Label]]:
        """The best ways to cure each set that has all the oven's pinned runs."""
        shop, counts = self._shop, self._counts
        station = shop.stations[self._o]
        kinds = [(counts.of(batch), batch, needs_of(shop, batch)) for batch in self._batches()]
        pins = sum(map(counts.of, shop.pins[self._o]))
        first = Label(station.free, 0, 0, (0,) * len(self._split), (), None)
        layers: dict[int, dict[int, dict[int, list[Label]]]] = {0: {counts.nothing: {station.set_for: [first]}}}
        columns = {}
        while layers:
            cured = min(layers)
            for state, by_group in layers.pop(cured).items():
                if not self._clock.left:
                    raise TooHardError
                if state & pins == pins:
                    columns[state] = _cheapest([label for labels in by_group.values() for label in labels])
                for step, batch, needs in kinds:
                    if (state + step) & counts.excess:
                        continue
                    for label in self._extended(by_group, batch, *needs):
                        layer = layers.setdefault(cured + sum(magazines for _, magazines in batch), {})
                        _add(layer.setdefault(state + step, {}).setdefault(needs.group, []), label)
        return columns

    def _extended(
        self, by_group: dict[int, list[Label]], batch: Batch, ready: int, load_by: int, cure: int, group: int
    ) -> Iterator[Label]:
        shop = self._shop
        length = cure + shop.handling
        certain_here = sum(self._certain[j] for j, _ in batch if not shop.jobs[j].splits)
        for set_for, labels in by_group.items():
            minutes, changeover_cost = shop.changeovers[set_for][group]
            for label in labels:
                start = shop.stations[self._o].opening(label.end, minutes, ready, length)
                if start > load_by or start == FOREVER:
                    continue
                cost = label.cost + shop.costs.oven_minute * cure + changeover_cost
                late = label.late
                certain = label.certain + certain_here
                for j, _ in batch:
                    job = shop.jobs[j]
                    if job.splits:
                        at = self._split.index(j)
                        late = (*late[:at], shop.late_cost(job, start + length), *late[at + 1 :])
                    elif start + length > job.due:
                        cost += shop.late_cost(job, start + length)
                if cost - certain <= self._most:
                    yield Label(start + length, cost, certain, late, batch, label)

    def _batches(self) -> list[Batch]:
        shop = self._shop
        batches: list[Batch] = []
        for j in (j for j in self._own if not shop.jobs[j].pinned):
            job = shop.jobs[j]
            amounts = range(1, min(job.size, shop.stations[self._o].capacity) + 1) if job.splits else [job.size]
            if len(amounts) * (len(batches) + 1) > EFFORTS.most_run_kinds:
                raise TooHardError
            grown = [(*batch, (j, magazines)) for batch in [(), *batches] for magazines in amounts]
            batches += [batch for batch in grown if may_share(shop, self._o, batch)]
        return [*batches, *shop.pins[self._o]]


def _add(labels: list[Label], new: Label) -> None:
    for old in labels:
        if old.end <= new.end and old.cost <= new.cost and _no_later(old, new):
            return
    labels[:] = [old for old in labels if not (new.end <= old.end and new.cost <= old.cost and _no_later(new, old))]
    labels.append(new)


def _no_later(one: Label, other: Label) -> bool:
    return not one.late or all(a <= b for a, b in zip(one.late, other.late, strict=True))


def _cheapest(labels: list[Label]) -> list[Label]:
    kept: list[Label] = []
    for label in sorted(labels, key=lambda label: (label.cost, label.late, label.end)):
        if not any(_no_later(other, label) for other in kept):
            kept.append(label)
    return kept


def _partition(shop: Shop, counts: _Counts, columns: Sequence[dict[int, list[Label]]], clock: Clock) -> Sequences:
    """Each oven takes one column. First the least is left out, then the cost is least, then the last end."""
    mip = Mip()
    choices = [[(mip.binary(), state, label) for state, labels in own.items() for label in labels] for own in columns]
    every = [choice for own in choices for choice in own]
    for own in choices:
        mip.exactly(ones(variable for variable, _, _ in own), 1)
    cost: Terms = [(variable, label.cost) for variable, _, label in every]
    left_out: Terms = []
    for j, job in enumerate(shop.jobs):
        left_out.append((mip.integer(job.size), job.weight))
        cured: Terms = [(variable, n) for variable, state, _ in every if (n := counts.magazines(state, j))]
        mip.exactly([*cured, (left_out[-1][0], 1)], job.size)
    for at in range(sum(job.splits for job in shop.jobs)):
        cost.append((_largest(mip, [[(v, label.late[at]) for v, _, label in own] for own in choices]), 1))

    least = _solved(mip, left_out, clock).total(left_out)
    mip.at_most(left_out, least + _NOISE)
    outcome = _solved(mip, cost, clock)
    plans = [outcome]
    last_end = _largest(
        mip, [[(variable, label.end if label.before else 0) for variable, _, label in own] for own in choices]
    )
    mip.at_most(cost, outcome.bound + _NOISE * (1 + abs(outcome.bound) * _NOISE))
    sooner = mip.minimise([(last_end, 1)], clock.share(EFFORTS.last_end_share), nodes=EFFORTS.last_end_nodes)
    plans += [sooner] if sooner.found else []
    sequences = [[next(label.batches() for v, _, label in own if plan[v]) for own in choices] for plan in plans]
    return min(sequences, key=lambda each: score(shop, each))


def _largest(mip: Mip, sums: Sequence[Terms]) -> Variable:
    largest = mip.real(max(weight for terms in sums for _, weight in terms))
    for terms in sums:
        mip.at_most([*((variable, weight) for variable, weight in terms if weight), (largest, -1)], 0)
    return largest


def _solved(mip: Mip, objective: Terms, clock: Clock) -> Outcome:
    outcome = mip.minimise(objective, clock, gap=_NOISE)
    if not (outcome.finished and outcome.found):
        raise TooHardError
    return outcome
