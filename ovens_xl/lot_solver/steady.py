"""Stay close to an earlier plan of lots, wherever that costs nothing."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence

from ..solver.clock import Clock
from .shop import Batch, Sequences, Shop
from .timing import Score, Timed, may_share, score_of_runs, timed

Earlier = Sequence[Sequence[Sequence[tuple[str, int]]]]
"""Each oven's runs in order, as (lot, magazines)."""
_NEAR_PLACES = 12
"""A new lot is tried beside so many runs of an oven, from when it is ready."""


class _Draft:
    """Sequences whose ovens are timed again only when they change."""

    def __init__(self, shop: Shop, sequences: Sequences) -> None:
        self.shop = shop
        self.runs = [list(timed(shop, o, batches)) for o, batches in enumerate(sequences)]

    @property
    def sequences(self) -> Sequences:
        return [[run.batch for run in runs] for runs in self.runs]

    def score_with(self, changes: Mapping[int, Sequence[Timed]]) -> Score:
        return score_of_runs(self.shop, (run for o, runs in enumerate(self.runs) for run in changes.get(o, runs)))


def still_possible(shop: Shop, earlier: Earlier) -> Sequences:
    """What is left of an earlier plan under today's lots, pins and rules."""
    number = {job.name: j for j, job in enumerate(shop.jobs) if not job.pinned}
    pinned = {job.name: j for j, job in enumerate(shop.jobs) if job.pinned}
    left = [job.size for job in shop.jobs]
    sequences: Sequences = []
    for o, runs in enumerate(earlier):
        pins = list(shop.pins[o])
        batches: list[Batch] = []
        for run in runs:
            while pins and any(pinned.get(name) == j for name, _ in run for pin in pins for j, _ in pin):
                batches.append(pins.pop(0))
            batch: Batch = ()
            for j, magazines in ((number[name], magazines) for name, magazines in run if name in number):
                amount = min(magazines, left[j]) if shop.jobs[j].splits else left[j]
                if amount and may_share(shop, o, (*batch, (j, amount))):
                    batch = (*batch, (j, amount))
                    left[j] -= amount
            batches += [batch] if batch else []
        sequences.append(_with_pins(shop, o, batches, pins))
    return sequences


def _with_pins(shop: Shop, o: int, batches: list[Batch], new_pins: Sequence[Batch]) -> list[Batch]:
    """A pinned run goes forward past the runs that would make it miss its start."""
    batches = [*batches, *new_pins]
    for pin in shop.pins[o]:
        at = batches.index(pin)
        while at and pin not in (run.batch for run in timed(shop, o, batches[: at + 1])):
            batches.insert(at - 1, batches.pop(at))
            at -= 1
    return batches


def mended(shop: Shop, kept: Sequences, clock: Clock) -> Sequences:
    """Put each lot that the plan lacks where it adds least, and move nothing else."""
    draft = _Draft(shop, kept)
    placed = Counter[int]()
    for j, magazines in (part for batches in draft.sequences for batch in batches for part in batch):
        placed[j] += magazines
    for j in sorted(range(len(shop.jobs)), key=lambda j: shop.jobs[j].ready):
        left = 0 if shop.jobs[j].pinned else shop.jobs[j].size - placed[j]
        while left and clock.left:
            trials = [(_added(shop, draft.runs[o], runs), o, runs, n) for o, runs, n in _insertions(draft, j, left)]
            if not trials:
                break
            _, o, draft.runs[o], magazines = min(trials, key=lambda trial: trial[0] / trial[3])
            left -= magazines
    return draft.sequences


def _insertions(draft: _Draft, j: int, left: int) -> Iterator[tuple[int, list[Timed], int]]:
    shop, job = draft.shop, draft.shop.jobs[j]
    for o in job.ovens:
        batches = [run.batch for run in draft.runs[o]]
        capacity = shop.stations[o].capacity
        first = max(0, sum(run.end <= job.ready for run in draft.runs[o]) - 1)
        for at in dict.fromkeys([*range(first, min(first + _NEAR_PLACES, len(batches))), len(batches)]):
            trials = [(min(left, capacity), [*batches[:at], ((j, min(left, capacity)),), *batches[at:]])]
            if at < len(batches) and j not in dict(batches[at]):
                amount = min(left, capacity - sum(n for _, n in batches[at])) if job.splits else left
                if amount and may_share(shop, o, joined := (*batches[at], (j, amount))):
                    trials.append((amount, [*batches[:at], joined, *batches[at + 1 :]]))
            for amount, trial in trials:
                if len(runs := list(timed(shop, o, trial))) == len(trial):
                    yield o, runs, amount


def _added(shop: Shop, before: Sequence[Timed], after: Sequence[Timed]) -> float:
    def cost(runs: Sequence[Timed]) -> float:
        late = sum(shop.late_cost(shop.jobs[j], run.end) for run in runs for j, _ in run.batch)
        return late + sum(shop.costs.oven_minute * run.cure + run.changeover_cost for run in runs)

    return cost(after) - cost(before)


def steadied(shop: Shop, best: Sequences, kept: Sequences, clock: Clock) -> Sequences:
    """Bring back the earlier runs one at a time, each where that puts more lots in their old places at no cost."""
    draft = _Draft(shop, best)
    old = _Draft(shop, kept).runs
    homes = {(j, o, run.start) for o, runs in enumerate(old) for run in runs for j, _ in run.batch}

    def at_home(o: int, runs: Sequence[Timed]) -> int:
        return sum((j, o, run.start) in homes for run in runs for j, _ in run.batch)

    least = draft.score_with({})[:2]
    for o, runs in enumerate(old):
        # A whole oven first, since its runs may fit only together.
        for wanted in ([runs] if runs else []) + [[run] for run in runs]:
            if not clock.left or at_home(o, [run for run in draft.runs[o] if run in wanted]) == at_home(o, wanted):
                continue
            changes = _restored(draft, o, wanted)
            gain = sum(at_home(each, new) - at_home(each, draft.runs[each]) for each, new in changes.items())
            if gain > 0 and (after := draft.score_with(changes)[:2]) <= least:
                least = after
                for each, new in changes.items():
                    draft.runs[each] = new
    return draft.sequences


def _restored(draft: _Draft, o: int, wanted: Sequence[Timed]) -> dict[int, list[Timed]]:
    shop = draft.shop
    taken = {j for run in wanted for j, _ in run.batch}
    changes = {}
    for each, runs in enumerate(draft.runs):
        if each != o and not any(j in taken for run in runs for j, _ in run.batch):
            continue
        rest = [(run.start, 1, tuple(part for part in run.batch if part[0] not in taken)) for run in runs]
        rest += [(run.start, 0, run.batch) for run in wanted] if each == o else []
        changes[each] = list(timed(shop, each, [batch for *_, batch in sorted(rest) if batch]))
    return changes
