"""The underfill schedule that feeds an oven plan, and its independent check."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from enum import StrEnum
from itertools import pairwise

from .plan import Plan, by_run
from .problem import Problem
from .settings import DAY_MINUTES

_ROUNDING = 0.02


class UnderfillStatus(StrEnum):
    SCHEDULED = "scheduled"
    IMPOSSIBLE = "impossible"
    NOT_FOUND = "not_found"


@dataclass(frozen=True)
class Magazine:
    """One magazine's turn on a machine. Minutes count from the day's start, and are negative on the evening before."""

    machine: int
    product: str
    oven: str
    cycle: int
    units: int
    start_minute: float
    end_minute: float
    wait_minutes: float


@dataclass(frozen=True)
class Underfill:
    """If scheduled, the loads of `plan` have start minutes. If not, there are no magazines, and the rest says why."""

    plan: Plan
    status: UnderfillStatus
    magazines: tuple[Magazine, ...] = ()
    reason: str = ""
    at_risk: tuple[tuple[str, int], ...] = ()
    remedies: tuple[str, ...] = ()

    @property
    def longest_wait(self) -> float:
        return max((magazine.wait_minutes for magazine in self.magazines), default=0.0)

    @property
    def product_changes(self) -> int:
        """Changes in a day on all machines, the one back to tomorrow's first product included."""
        products = defaultdict(list)
        for magazine in sorted(self.magazines, key=lambda magazine: magazine.start_minute):
            products[magazine.machine].append(magazine.product)
        return sum(a != b for row in products.values() for a, b in pairwise([*row, row[0]]))

    @property
    def verdict(self) -> str:
        if self.status is UnderfillStatus.SCHEDULED:
            return "Safe schedule"
        return "Impossible" if self.status is UnderfillStatus.IMPOSSIBLE else "No safe schedule found in time"


def broken_underfill_rules(problem: Problem, underfill: Underfill) -> Iterator[str]:
    settings = problem.settings
    plan = underfill.plan
    busy: defaultdict[str | int, list[tuple[float, float]]] = defaultdict(list)
    starts: dict[tuple[str, int], float] = {}
    for (oven, cycle), run in by_run(plan.loads).items():
        start = run[0].start_minute
        if start is None or any(load.start_minute != start for load in run):
            yield f"{oven} cycle {cycle} has no single start"
            return
        starts[oven, cycle] = start
        busy[oven].append((start, start + settings.cycle_minutes))
    for oven, cycle in problem.down(plan.period):
        if cycle <= settings.most_cycles:
            busy[oven].append((settings.cycle_start(cycle), settings.cycle_start(cycle + 1)))
    for (before, earlier), (after, later) in pairwise(sorted(starts.items())):
        if before[0] == after[0] and later < earlier:
            yield f"{after[0]} runs its cycles out of order"

    unfed: Counter[tuple[str, int, str, str]] = Counter()
    for load in plan.loads:
        unfed[load.oven, load.cycle, load.product, "magazines"] += load.magazines
        unfed[load.oven, load.cycle, load.product, "units"] += load.units
    units_a_minute = settings.underfill_units_per_day / settings.underfill_machines / DAY_MINUTES
    for magazine in underfill.magazines:
        unfed[magazine.oven, magazine.cycle, magazine.product, "magazines"] -= 1
        unfed[magazine.oven, magazine.cycle, magazine.product, "units"] -= magazine.units
        busy[magazine.machine].append((magazine.start_minute, magazine.end_minute))
        wait = starts.get((magazine.oven, magazine.cycle), -DAY_MINUTES) - magazine.end_minute
        if not -_ROUNDING <= wait <= settings.max_wait_minutes + _ROUNDING:
            yield f"a magazine for {magazine.oven} cycle {magazine.cycle} waits {wait:.1f} minutes"
        if abs(wait - magazine.wait_minutes) > _ROUNDING:
            yield "a magazine's wait is misreported"
        if not 1 <= magazine.machine <= settings.underfill_machines:
            yield f"there is no machine {magazine.machine}"
        if not 0 < magazine.units <= problem.product[magazine.product].units_per_magazine:
            yield f"a magazine holds {magazine.units} units"
        if magazine.end_minute - magazine.start_minute < magazine.units / units_a_minute - _ROUNDING:
            yield "a magazine is underfilled faster than its machine runs"
    if any(unfed.values()):
        yield "the magazines do not match the oven loads"
    for name, spans in busy.items():
        spans.sort()
        tomorrow = (spans[0][0] + DAY_MINUTES, 0.0)
        if any(second[0] < first[1] - _ROUNDING for first, second in pairwise([*spans, tomorrow])):
            yield f"{name if isinstance(name, str) else f'machine {name}'} does two things at once"
