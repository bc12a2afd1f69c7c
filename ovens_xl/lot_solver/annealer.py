"""The compiled annealer on a Shop: from sequences to its table, and back."""

import math
from collections import Counter

import numpy as np

from ..kernels import lot_annealing as kernels
from ..kernels import lot_state as state
from ..kernels.chance import seeded
from ..kernels.compiler import Ints
from ..kernels.lot_moves import MOST_PIECES
from .efforts import EFFORTS
from .shop import FOREVER, Batch, Sequences, Shop

_LARGEST_SUM = 1e17
"""Costs are whole numbers in the kernel, and their sums must stay well within 64 bits."""
_FRACTIONS = 1000
_PIN_WEIGHT = 10**11
_SPARE_PIECES = 2


class Model:
    """A Shop as arrays, with the temperatures and the penalty that suit its costs.

    A lot that may be split gets enough pieces for the plan `start`, which may have it in many runs.
    """

    def __init__(self, shop: Shop, start: Sequences) -> None:
        self.shop = shop
        parts = Counter(j for batches in start for batch in batches for j, _ in batch)
        self.job_of = [j for j, job in enumerate(shop.jobs) for _ in range(self._pieces_of(j, parts[j])) if job.ovens]
        self.first_piece = {j: piece for piece, j in reversed(list(enumerate(self.job_of)))}
        self._scale = self._cost_scale()
        self._weight_scale = 1 if all(job.weight % 1 == 0 for job in shop.jobs) else _FRACTIONS
        self.arrays = self._as_arrays()
        self._set_temperatures()

    def _pieces_of(self, j: int, parts: int) -> int:
        job = self.shop.jobs[j]
        if not (job.splits and job.ovens):
            return 1
        smallest = min(self.shop.stations[o].capacity for o in job.ovens)
        full_runs = -(-job.size // smallest)
        return min(job.size, full_runs + max(parts, _SPARE_PIECES + len(job.ovens)))

    def _cost_scale(self) -> float:
        shop, costs = self.shop, self.shop.costs
        changeovers = [cost for row in shop.changeovers for _, cost in row]
        rates = [job.weight * rate for job in shop.jobs for rate in (costs.late_lot, costs.late_minute)]
        scale = 1 if all(cost % 1 == 0 for cost in (costs.oven_minute, *changeovers, *rates)) else _FRACTIONS
        horizon = 2 * max(station.closes[-1] for station in shop.stations if station.closes)
        worst = max(changeovers) + (costs.oven_minute + max(rates)) * horizon
        return min(scale, _LARGEST_SUM / (1 + worst * len(self.job_of)))

    def _as_arrays(self) -> state.Shop:
        shop, costs, count = self.shop, self.shop.costs, len(self.job_of)
        jobs = [shop.jobs[j] for j in self.job_of]
        pieces = np.zeros((count, state.PIECE_COLUMNS), np.int64)
        takes = np.zeros((len(shop.stations), count), np.bool_)
        siblings = Counter(self.job_of)
        for piece, (j, job) in enumerate(zip(self.job_of, jobs, strict=True)):
            late = (round(self._scale * job.weight * rate) for rate in (costs.late_lot, costs.late_minute))
            weight = _PIN_WEIGHT if job.pinned else round(job.weight * self._weight_scale)
            first = self.first_piece[j]
            own = (job.ready, job.load_by, job.due, job.cure, job.max_cure, job.family, job.group, *late, weight)
            pieces[piece, : state.RANK] = (*own, first, first + siblings[j])
            pieces[piece, state.PINNED] = job.pinned
            takes[job.ovens, piece] = True
        by_time = np.lexsort((pieces[:, state.DUE], pieces[:, state.READY])).astype(np.int64)
        kin = by_time[np.argsort(pieces[by_time, state.FAMILY], kind="stable")]
        pieces[by_time, state.RANK] = pieces[kin, state.KIN] = np.arange(count)
        families = pieces[kin, state.FAMILY]
        pieces[:, state.KIN_FROM] = np.searchsorted(families, pieces[:, state.FAMILY], "left")
        pieces[:, state.KIN_TO] = np.searchsorted(families, pieces[:, state.FAMILY], "right")
        windows = np.full((len(shop.stations), 1 + max(len(s.opens) for s in shop.stations), 2), FOREVER, np.int64)
        for o, station in enumerate(shop.stations):
            windows[o, : len(station.opens), 0] = station.opens
            windows[o, : len(station.opens), 1] = station.closes
        changeovers = np.rint(np.array(shop.changeovers, np.float64) * (1, self._scale)).astype(np.int64)
        capacity = np.array([station.capacity for station in shop.stations], np.int64)
        minute_cost = round(self._scale * costs.oven_minute)
        return state.Shop(pieces, takes, capacity, windows, changeovers, by_time, kin, shop.handling, minute_cost)

    def _set_temperatures(self) -> None:
        arrays = self.arrays
        pieces = arrays.pieces
        cure = float(np.median(pieces[:, state.CURE]))
        changeovers = np.unique(arrays.changeovers[:, :, 1])
        due = pieces[pieces[:, state.DUE] < FOREVER]
        late_once = float(np.median(due[:, state.LATE_ONCE])) if len(due) else 0
        late_rate = float(np.median(due[:, state.LATE_RATE])) if len(due) else 0
        usual = [arrays.minute_cost * cure, float(changeovers.max()), late_once + late_rate * cure]
        cures = np.diff(np.unique(pieces[:, state.CURE]))
        steps = [arrays.minute_cost * float(cures.min(initial=cure)), late_once, late_rate * EFFORTS.late_step_minutes]
        steps += [float(np.median(np.diff(changeovers)))] if len(changeovers) > 1 else []
        largest = max(1.0, *usual)
        self.hot = EFFORTS.hot * largest
        self.cold = max(
            EFFORTS.cold * min((step for step in steps if step), default=1), self.hot / EFFORTS.widest_range
        )
        self.cold = min(self.cold, self.hot / 2)
        # Placing a lot must pay even if that makes it, and others, very late.
        span = float(np.ptp(pieces[:, state.READY])) + pieces[:, state.CURE].sum() / len(arrays.capacity)
        stakes = [job.weight * (1 if job.splits else job.size) for job in self.shop.jobs]
        self.penalty = EFFORTS.left_out_penalty * (largest + late_rate * span) / (min(stakes) * self._weight_scale)


class Walker:
    """One core's search."""

    def __init__(self, model: Model, sequences: Sequences, seed: int) -> None:
        self._model = model
        count = len(model.job_of)
        self._heads = 2 * count + 1
        table = np.zeros((self._heads + len(model.shop.stations) + 1, state.TABLE_COLUMNS), np.int64)
        marks = 4 * MOST_PIECES
        # A step times each marked run's oven at worst, with five entries a run, and sums up each marked run.
        journal = np.zeros((marks * (5 * count + 4 * state.TABLE_COLUMNS), 3), np.int64)
        self._plan = state.Plan(table, journal, np.zeros((marks, 2), np.int64), np.zeros(4, np.int64), seeded(seed))
        self._best = np.zeros((len(table), 3), np.int64)
        self._figures = np.array([0, math.inf, math.inf])
        kernels.begin(model.arrays, self._plan, self._fill(table, self._completed(sequences)))
        self.anneal(0, 1.0, 1.0)

    @property
    def energy(self) -> float:
        counts = self._plan.counts
        return float(counts[state.TOTAL_COST] + self._model.penalty * counts[state.TOTAL_LEFT_OUT])

    def anneal(self, steps: int, temperature: float, cooling: float) -> None:
        self._figures[kernels.TEMPERATURE] = temperature
        model = self._model
        kernels.anneal(model.arrays, self._plan, self._best, self._figures, steps, cooling, model.penalty)

    def follow(self, other: "Walker") -> None:
        self._plan.table[:] = other._plan.table
        self._plan.counts[:] = other._plan.counts

    def best(self) -> Sequences:
        best = self._best.tolist()
        contents: dict[int, list[tuple[int, int]]] = {}
        for j, (run, size, _) in zip(self._model.job_of, best, strict=False):
            contents.setdefault(run, []).append((j, size))
        sequences: Sequences = []
        for head in range(self._heads, len(best) - 1):
            sequences.append([])
            run = best[head][2]
            while run != state.NONE:
                sequences[-1].append(tuple(contents[run]))
                run = best[run][2]
        return sequences

    def _completed(self, sequences: Sequences) -> Sequences:
        """Every piece must be in some run. One that finds no opening there is left out."""
        shop = self._model.shop
        completed = [list(batches) for batches in sequences]
        placed = Counter[int]()
        for j, magazines in (part for batches in sequences for batch in batches for part in batch):
            placed[j] += magazines
        for j in self._model.first_piece:
            o = max(shop.jobs[j].ovens, key=lambda o: shop.stations[o].capacity)
            capacity = shop.stations[o].capacity
            completed[o] += [((j, min(left, capacity)),) for left in range(shop.jobs[j].size - placed[j], 0, -capacity)]
        return completed

    def _fill(self, table: Ints, sequences: Sequences) -> Ints:
        count = len(self._model.job_of)
        table[:count, state.RUN] = table[count:, state.FIRST] = table[count:, state.BEFORE] = state.NONE
        next_piece = dict(self._model.first_piece)
        run = count
        for o, (station, batches) in enumerate(zip(self._model.shop.stations, sequences, strict=True)):
            before = self._heads + o
            table[before, [state.OVEN, state.END, state.SET_FOR]] = o, station.free, station.set_for
            for batch in batches:
                table[run, [state.OVEN, state.END, state.SET_FOR, state.BEFORE]] = (
                    o,
                    station.free,
                    station.set_for,
                    before,
                )
                table[before, state.AFTER] = run
                self._fill_run(table, run, batch, next_piece)
                before = run
                run += 1
            table[before, state.AFTER] = state.NONE
        table[-1, state.AFTER] = run
        table[run : self._heads, state.AFTER] = [*range(run + 1, self._heads), state.NONE]
        return np.arange(count, run, dtype=np.int64)

    def _fill_run(self, table: Ints, run: int, batch: Batch, next_piece: dict[int, int]) -> None:
        for j, magazines in batch:
            if self._model.job_of[next_piece[j]] != j:  # A kernel checks no index.
                raise IndexError(f"{self._model.shop.jobs[j].name} is in more runs than it has pieces")
            table[next_piece[j], : state.SIZE + 1] = run, table[run, state.FIRST], magazines
            table[run, state.FIRST] = next_piece[j]
            table[run, state.LOAD] += magazines
            next_piece[j] += 1
