"""Changes that would make an order fit. Each one offered has been tried by solving."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from itertools import chain, zip_longest

from ..domain.plan import Model, Remedy
from ..domain.problem import Problem
from ..domain.settings import DAY_MINUTES
from ..domain.words import listed
from ..solver.clock import Clock
from ..solver.day import Day, day_of
from ..solver.fit import Fit, most_placed
from ..solver.layout import placed
from .bottleneck import crowded_parts
from .job import Task

_SHOWN_OF_A_KIND = 4  # A planner reads only a few.
_SHOWN_IN_PART = 3  # Likewise, of the changes that help without being enough.
_LONGEST_COMBINATION = 6  # More changes at once are no longer advice.
_TRIED_OF_A_KIND = 60  # Each one is a solve.
_LIKELIEST = 30  # Products, and ovens, that are paired up: far more pairs than are tried.
_SINGLES_SHARE = 0.6  # Of the time left. The rest is for a combination.
_TRIAL_SHARE = 0.3  # So that one hard trial leaves time for others.


@dataclass(frozen=True)
class _Change:
    kind: str
    words: str
    apply: Callable[[Day], Day]


def remedies(problem: Problem, task: Task, fit: Fit, clock: Clock) -> list[Remedy]:
    """The single changes that make everything fit. Failing those, the ones that help most, and a combination."""
    # Whether everything fits does not depend on who is served first.
    day = replace(task.day, rank=(0,) * len(task.day.rank))
    fit = fit if day == task.day else most_placed(day, clock.share(_TRIAL_SHARE))
    tried = _helpful(problem, task, day, fit, clock.share(_SINGLES_SHARE))
    if enough := [change for change, after in tried if not after.short]:
        return [Remedy(change.words, 0) for change in enough]
    partial = [Remedy(change.words, after.short) for change, after in tried[:_SHOWN_IN_PART]]
    steps: list[_Change] = []
    while tried and len(steps) < _LONGEST_COMBINATION:
        change, fit = min(tried, key=lambda trial: (trial[0].kind == "shorter cure", trial[1].short))
        day = change.apply(day)
        steps.append(change)
        if not fit.short:
            together = listed(step.words[0].lower() + step.words[1:] for step in steps)
            return [Remedy(f"Together, {together}", 0), *partial]
        tried = [trial for trial in _helpful(problem, task, day, fit, clock) if trial[0].kind != "mixing"]
    return partial


def _helpful(problem: Problem, task: Task, day: Day, fit: Fit, clock: Clock) -> list[tuple[_Change, Fit]]:
    """The changes that lower the shortfall, best first. The kinds take turns, so that a short clock skips none."""
    parts = crowded_parts(day, fit.layout)
    kinds = [
        list(_mixing(problem, task)) if day.group == task.day.group and day.ovens == task.day.ovens else [],
        list(_eligibilities(problem, day, fit, parts))[:_TRIED_OF_A_KIND],
        list(_cycles(problem, task, day, parts))[:_TRIED_OF_A_KIND],
    ]
    helpful: list[tuple[_Change, Fit]] = []
    for change in filter(None, chain.from_iterable(zip_longest(*kinds))):
        if not clock.left:
            break
        if sum(other.kind == change.kind and not after.short for other, after in helpful) < _SHOWN_OF_A_KIND:
            after = most_placed(change.apply(day), clock.share(_TRIAL_SHARE))
            if after.short < fit.short:
                helpful.append((change, after))
    order = ["mixing", "eligibility", "cycle", "shorter cure"]
    return sorted(helpful, key=lambda trial: (trial[1].short, order.index(trial[0].kind)))


def _mixing(problem: Problem, task: Task) -> Iterator[_Change]:
    if task.model is Model.I:
        words = "Mix products in a run, with Model II"
        relaxed = problem
    elif len(set(task.day.group)) > 1:
        words = "Let all mix groups share runs"
        relaxed = replace(problem, products=[replace(product, mix_group="") for product in problem.products])
    else:
        return
    mixed = day_of(relaxed, task.period, Model.II)
    yield _Change("mixing", words, lambda day: replace(day, group=mixed.group, ovens=mixed.ovens))


def _eligibilities(problem: Problem, day: Day, fit: Fit, parts: list[Day]) -> Iterator[_Change]:
    def allow(product: int, o: int) -> _Change:
        def apply(day: Day) -> Day:
            oven = day.ovens[o]
            seats = tuple(
                replace(seat, products=(*seat.products, product))
                if day.group[seat.products[0]] == day.group[product]
                else seat
                for seat in oven.seats
            )
            return day.with_oven(o, replace(oven, products=(*oven.products, product), seats=seats))

        words = f"Make {problem.ovens[o].name} eligible for {problem.products[product].name}"
        return _Change("eligibility", words, apply)

    has = placed(fit.layout)
    crowded = {o for part in parts for o in part.takes}
    spare = {o: oven.room - sum(fit.layout.get(o, {}).values()) for o, oven in enumerate(day.ovens) if oven.room}
    products = sorted((p for part in parts for p in part.wanted), key=lambda p: has[p] - day.demand[p])
    ovens = sorted(spare, key=lambda o: (o in crowded, -spare[o]))
    products = products[:_LIKELIEST]
    ovens = ovens[:_LIKELIEST]
    for _, j, i in sorted((i + j, j, i) for i in range(len(products)) for j in range(len(ovens))):
        if products[i] not in day.ovens[ovens[j]].products:
            yield allow(products[i], ovens[j])


def _cycles(problem: Problem, task: Task, day: Day, parts: list[Day]) -> Iterator[_Change]:
    def open_cycles(kind: str, words: str, o: int, cycles: list[int]) -> _Change:
        def apply(day: Day) -> Day:
            return day.with_oven(o, replace(day.ovens[o], free=tuple(sorted({*day.ovens[o].free, *cycles}))))

        return _Change(kind, words, apply)

    settings = problem.settings
    down = problem.down(task.period.name)
    crowded = {product for part in parts for product in part.wanted}
    for o, oven in enumerate(problem.ovens):
        if crowded.isdisjoint(day.ovens[o].products):
            continue
        stopped = [c for c in range(1, oven.max_cycles + 1) if (oven.name, c) in down and c not in day.ovens[o].free]
        if stopped:
            yield open_cycles("cycle", f"Lift the downtime of {oven.name}", o, stopped)
        extra = max((oven.max_cycles, *day.ovens[o].free)) + 1
        cure = math.floor(DAY_MINUTES / extra - settings.load_minutes - settings.unload_minutes)
        words = f"Run {oven.name} for {extra} cycles"
        if (oven.name, extra) in down:
            continue
        if extra <= settings.most_cycles:
            yield open_cycles("cycle", words, o, [extra])
        elif cure >= 1:
            condition = f"a day has room only if the cure is {cure} minutes"
            yield open_cycles("shorter cure", f"{words} ({condition})", o, [extra])
