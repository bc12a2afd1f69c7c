"""Seeded floors of lots, and Oven Planner on one of them.

python -m scripts.benchmarking.floors ours|export LOTS OVENS SECONDS
"""

import json
import random
import resource
import sys
import time
from datetime import datetime
from typing import Any

import ovens_xl
from ovens_xl import Changeover, Closure, Floor, Lot, Oven, Product
from ovens_xl.domain.lots import MINUTE
from ovens_xl.lot_solver.search import warm_lot_kernels

_START = datetime(2027, 1, 4, 6)
_CURES = {"150 C": 90, "165 C": 180, "175 C": 240}
_PRODUCTS = 12
_OVEN_MINUTES_A_LOT = 110  # Lots arrive at a pace that keeps the ovens nearly always busy.


def generated(lots: int, ovens: int, seed: int = 1) -> Floor:
    chance = random.Random(seed)
    products = []
    for number in range(_PRODUCTS):
        group = list(_CURES)[number % len(_CURES)]
        cure = _CURES[group] + chance.choice([0, 10, 20])
        products.append(Product(f"P{number}", 100, mix_group=group, cure_minutes=cure, max_cure_minutes=cure + 15))
    takes = [
        [p.name for at, p in enumerate(products) if at % ovens == o or chance.random() < 0.6] for o in range(ovens)
    ]
    stations = [Oven(f"Oven {o + 1}", chance.choice([6, 9, 12]), 7, takes[o]) for o in range(ovens)]
    span = lots * _OVEN_MINUTES_A_LOT // ovens
    work = []
    for number in range(lots):
        ready = _START + chance.randrange(span) * MINUTE
        due = ready + chance.randint(240, 900) * MINUTE
        work.append(Lot(f"L{number}", chance.choice(products).name, 100 * chance.randint(1, 6), ready, due))
    closures = []
    for oven in stations:
        start = _START + chance.randrange(span) * MINUTE
        closures.append(Closure(oven.name, start, start + 120 * MINUTE))
    changeovers = [Changeover(None, None, 20, 10), Changeover("175 C", None, 45, 20)]
    return Floor(products, stations, work, _START, changeovers, closures)


def ours(floor: Floor, seconds: float) -> dict[str, Any]:
    warm_lot_kernels()
    started = time.perf_counter()
    plan = ovens_xl.lots(floor, time_limit=seconds).plan
    return {
        "cost": None if plan.left_out else plan.cost,
        "bound": plan.cost_bound,
        "seconds": time.perf_counter() - started,
        "peak": resource.getrusage(resource.RUSAGE_SELF).ru_maxrss,
    }


def export(floor: Floor) -> dict[str, Any]:
    def minute(moment: datetime | None) -> int:
        assert moment is not None
        return (moment - floor.start) // MINUTE

    groups = list(_CURES)
    return {
        "handling": floor.handling_minutes,
        "costs": [floor.costs.oven_minute, floor.costs.late_lot, floor.costs.late_minute],
        "changeovers": [[floor.changeover(source, target) for target in groups] for source in groups],
        "ovens": [
            {"magazines": oven.magazines, "closed": [minute(closure.start), minute(closure.end)]}
            for oven, closure in zip(floor.ovens, floor.closures, strict=True)
        ],
        "lots": [
            {
                "magazines": floor.magazines(lot),
                "group": groups.index(floor.group(lot)),
                "cure": floor.cure_window(lot),
                "ready": minute(lot.ready),
                "due": minute(lot.due),
                "ovens": [o for o, oven in enumerate(floor.ovens) if lot.product in oven.eligible],
            }
            for lot in floor.lots
        ],
    }


if __name__ == "__main__":
    who, lot_count, oven_count, limit = sys.argv[1:]
    made = generated(int(lot_count), int(oven_count))
    print(json.dumps(ours(made, float(limit)) if who == "ours" else export(made)))
