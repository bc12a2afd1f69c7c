"""Changes that would make an order fit. Each one offered has been tried by solving."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from itertools import chain, zip_longest

from ..domain.plan import Model, Remedy
from ..domain.problem import Problem
from ..domain.words import listed
from ..solver.clock import Clock
from ..solver.day import Day, Seat, day_of
from ..solver.fit import Fit, most_placed
from ..solver.layout import placed
from .bottleneck import crowded_parts
from .extra_ovens import extra_ovens
from .job import Task

_SHOWN_OF_A_KIND = 4  # A planner reads only a few.
_SHOWN_IN_PART = 3  # Likewise, of the changes that help without being enough.
_LONGEST_COMBINATION = 6  # More changes at once are no longer advice.
_TRIED_OF_A_KIND = 60  # Each one is a solve.
_LIKELIEST = 30  # Products, and ovens, that are paired up: far more pairs than are tried.
_SINGLES_SHARE = 0.6  # Of the time left. The rest is for a combination.
_COMBINATION_SHARE = 0.7  # Of what is left then. The rest is for counting extra ovens.
_TRIAL_SHARE = 0.3  # So that one hard trial leaves time for others.


@dataclass(frozen=True)
class _Change:
    kind: str
    words: str
    apply: Callable[[Day], Day]


def remedies(problem: Problem, task: Task, fit: Fit, clock: Clock) -> list[Remedy]:
    """The single changes that make everything fit. Failing those: a combination or more ovens, and what helps most."""
    # Whether everything fits does not depend on who is served first.
    day = replace(task.day, rank=(0,) * len(task.day.rank))
    fit = fit if day == task.day else most_placed(day, clock.share(_TRIAL_SHARE))
    if not fit.short:
        return [Remedy("Raise the time limit", 0)]
    tried = _helpful(problem, task, day, fit, clock.share(_SINGLES_SHARE))
    if enough := [change for change, after in tried if not after.short]:
        return [Remedy(change.words, 0) for change in enough]
    partial = [Remedy(change.words, after.short) for change, after in tried[:_SHOWN_IN_PART]]
    steps = _combination(problem, task, day, tried, clock.share(_COMBINATION_SHARE))
    if not steps:
        return [extra_ovens(problem, day, fit, clock), *partial]
    if len(steps) == 1:
        return [Remedy(steps[0].words, 0)]
    together = listed(step.words[0].lower() + step.words[1:] for step in steps)
    return [Remedy(f"Together, {together}", 0), *partial]


def _combination(
    problem: Problem, task: Task, day: Day, tried: list[tuple[_Change, Fit]], clock: Clock
) -> list[_Change]:
    """Take the change that helps most, again and again. Empty if a few are not enough."""
    steps: list[_Change] = []
    while tried:
        change, fit = tried[0]
        steps.append(change)
        if not fit.short:
            return _only_needed(day, steps, clock)
        if len(steps) == _LONGEST_COMBINATION:
            break
        helpful = _helpful(problem, task, _changed(day, steps), fit, clock)
        tried = [trial for trial in helpful if trial[0].kind != "mixing"]
    return []


def _only_needed(day: Day, steps: list[_Change], clock: Clock) -> list[_Change]:
    """Drop each step that the later ones made unnecessary."""
    for step in steps[:-1]:
        others = [other for other in steps if other is not step]
        if not most_placed(_changed(day, others), clock.share(_TRIAL_SHARE)).short:
            steps = others
    return steps


def _changed(day: Day, steps: list[_Change]) -> Day:
    for step in steps:
        day = step.apply(day)
    return day


def _helpful(problem: Problem, task: Task, day: Day, fit: Fit, clock: Clock) -> list[tuple[_Change, Fit]]:
    """The changes that lower the shortfall, best first. The kinds take turns, so that a short clock skips none."""
    parts = crowded_parts(day, fit.layout)
    kinds = [
        list(_mixing(problem, task)) if day.group == task.day.group and day.ovens == task.day.ovens else [],
        list(_eligibilities(problem, task, day, fit, parts))[:_TRIED_OF_A_KIND],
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
    order = ["mixing", "eligibility", "cycle"]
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


def _eligibilities(problem: Problem, task: Task, day: Day, fit: Fit, parts: list[Day]) -> Iterator[_Change]:
    def allow(product: int, o: int) -> _Change:
        def apply(day: Day) -> Day:
            products = (*day.ovens[o].products, product)
            seats = _seats(problem, task, day, o, products)
            return day.with_oven(o, replace(day.ovens[o], products=products, seats=seats))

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


def _seats(problem: Problem, task: Task, day: Day, o: int, products: tuple[int, ...]) -> tuple[Seat, ...]:
    """The room in an oven's pinned runs, once it takes these products. A run that none could join may now open."""
    if not day.ovens[o].held:
        return ()
    names = {problem.products[p].name for p in products}
    ovens = [replace(oven, eligible=frozenset(names)) if at == o else oven for at, oven in enumerate(problem.ovens)]
    grouped = [replace(each, mix_group=str(group)) for each, group in zip(problem.products, day.group, strict=True)]
    return day_of(replace(problem, products=grouped, ovens=ovens), task.period, Model.II).ovens[o].seats


def _cycles(problem: Problem, task: Task, day: Day, parts: list[Day]) -> Iterator[_Change]:
    def open_cycles(words: str, o: int, cycles: list[int]) -> _Change:
        def apply(day: Day) -> Day:
            return day.with_oven(o, replace(day.ovens[o], free=tuple(sorted({*day.ovens[o].free, *cycles}))))

        return _Change("cycle", words, apply)

    down = problem.down(task.period.name)
    crowded = {product for part in parts for product in part.wanted}
    for o, oven in enumerate(problem.ovens):
        if crowded.isdisjoint(day.ovens[o].products):
            continue
        stopped = [c for c in range(1, oven.max_cycles + 1) if (oven.name, c) in down and c not in day.ovens[o].free]
        if stopped:
            yield open_cycles(f"Lift the downtime of {oven.name}", o, stopped)
        extra = max((oven.max_cycles, *day.ovens[o].free)) + 1
        if extra <= problem.settings.most_cycles and (oven.name, extra) not in down:
            added = list(range(oven.max_cycles + 1, extra + 1))
            yield open_cycles(f"Run {oven.name} for {extra} cycles", o, added)
