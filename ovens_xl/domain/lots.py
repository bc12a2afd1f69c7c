"""A floor whose named lots are planned by the clock. A Floor that exists is valid.

Times are the plant's wall clock in whole minutes, with no zone.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from functools import cached_property
from typing import Literal

from . import limits
from .faults import Finding, InputError
from .plant import Oven, Product, repeated_names, require_name
from .settings import Settings

MINUTE = timedelta(minutes=1)
REPEATS = {"daily": timedelta(days=1), "weekly": timedelta(weeks=1)}


@dataclass(frozen=True)
class Lot:
    """`quantity` is in units. `oven` with `start` pins it. It stays whole unless it is too large, or `splittable`."""

    name: str
    product: str
    quantity: int
    ready: datetime | None = None
    due: datetime | None = None
    load_by: datetime | None = None
    weight: float = 1
    oven: str | None = None
    start: datetime | None = None
    splittable: bool = False

    def __post_init__(self) -> None:
        require_name(self.name, "a lot")
        limits.LOT_QUANTITY.require(self.quantity, f"The quantity of {self.name}")
        limits.WEIGHT.require(self.weight, f"The weight of {self.name}")
        for time in self.times:
            _require_time(time, f"A time of {self.name}")
        if (self.oven is None) != (self.start is None):
            raise InputError(f"{self.name} needs both an oven and a start to be pinned, or neither.")

    @property
    def times(self) -> list[datetime]:
        """Those that are given."""
        return [time for time in (self.ready, self.due, self.load_by, self.start) if time is not None]


@dataclass(frozen=True)
class Changeover:
    """From one mix group to the next. None stands for any other group."""

    source: str | None
    target: str | None
    minutes: int
    cost: float = 0

    def __post_init__(self) -> None:
        limits.LOT_MINUTES.require(self.minutes, "The minutes of a changeover")
        limits.COST.require(self.cost, "The cost of a changeover")


@dataclass(frozen=True)
class Closure:
    """An oven of None is every oven, and an end of None is until further notice."""

    oven: str | None
    start: datetime
    end: datetime | None = None
    repeats: Literal["daily", "weekly"] | None = None

    def __post_init__(self) -> None:
        _require_time(self.start, "The start of a closure")
        _require_time(self.end, "The end of a closure")
        if self.end is not None and self.end <= self.start:
            raise InputError("A closure must end after it starts.")
        if self.repeats is not None and (self.repeats not in REPEATS or self.end is None):
            raise InputError('A closure that repeats needs an end, and repeats "daily" or "weekly".')

    def between(self, first: datetime, last: datetime) -> Iterator[tuple[datetime, datetime]]:
        """Each time that it reaches into this stretch. One with no end lasts to the end of the stretch."""
        start = self.start
        end = self.end or max(last, first + MINUTE)
        step = REPEATS[self.repeats] if self.repeats else None
        if step and end <= first:
            skipped = step * ((first - end) // step + 1)
            start, end = start + skipped, end + skipped
        while start < last and end > first:
            yield start, end
            if not step:
                return
            start, end = start + step, end + step


@dataclass(frozen=True)
class Costs:
    """What a minute of curing costs, and what a late lot of weight 1 costs: once, and for each minute."""

    oven_minute: float = 1
    late_lot: float = 1000
    late_minute: float = 1

    def __post_init__(self) -> None:
        for cost in (self.oven_minute, self.late_lot, self.late_minute):
            limits.COST.require(cost, "A cost")


@dataclass(frozen=True)
class Floor:
    """Nothing is planned before `start`. Of the `settings`, the cure, load and unload minutes and the limit apply."""

    products: Sequence[Product]
    ovens: Sequence[Oven]
    lots: Sequence[Lot]
    start: datetime
    changeovers: Sequence[Changeover] = ()
    closures: Sequence[Closure] = ()
    costs: Costs = field(default_factory=Costs)
    settings: Settings = field(default_factory=Settings)

    def __post_init__(self) -> None:
        from .lot_pins import lot_pin_clashes

        for name in ("products", "ovens", "lots", "changeovers", "closures"):
            object.__setattr__(self, name, tuple(getattr(self, name)))
        _require_time(self.start, "The start of the plan")
        if faults := list(dict.fromkeys(self._faults())):
            raise InputError(map(Finding, faults))
        if clashes := list(lot_pin_clashes(self)):
            raise PinError(clashes)

    @cached_property
    def product(self) -> Mapping[str, Product]:
        return {product.name: product for product in self.products}

    @cached_property
    def oven(self) -> Mapping[str, Oven]:
        return {oven.name: oven for oven in self.ovens}

    @cached_property
    def lot(self) -> Mapping[str, Lot]:
        return {lot.name: lot for lot in self.lots}

    @property
    def handling_minutes(self) -> int:
        return math.ceil(self.settings.load_minutes + self.settings.unload_minutes)

    def magazines(self, lot: Lot) -> int:
        return self.product[lot.product].magazines(lot.quantity)

    def group(self, lot: Lot) -> str:
        return self.product[lot.product].mix_group

    def cure_window(self, lot: Lot) -> tuple[int, int]:
        """In whole minutes. A cure with a fraction is rounded up."""
        least, most = self.product[lot.product].cure_window(self.settings.cure_minutes)
        shortest = math.ceil(least)
        return shortest, max(shortest, math.floor(most))

    def changeover(self, source: str | None, target: str) -> tuple[int, float]:
        """Minutes and cost. A source of None is an oven that is set for nothing.

        A listed pair comes first, then the longer of those that name one of the two, and then one that names neither.
        """
        listed = self._changeovers
        if source is None:
            return 0, 0
        if (source, target) in listed or source == target:
            return listed.get((source, target), (0, 0))
        named = [listed[pair] for pair in ((source, None), (None, target)) if pair in listed]
        return max(named, default=listed.get((None, None), (0, 0)))

    def closed(self, oven: str, first: datetime, last: datetime) -> list[tuple[datetime, datetime]]:
        """An oven's closures that reach into this stretch, in order."""
        own = (closure for closure in self.closures if closure.oven in (None, oven))
        return sorted(stretch for closure in own for stretch in closure.between(first, last))

    @cached_property
    def _changeovers(self) -> Mapping[tuple[str | None, str | None], tuple[int, float]]:
        return {(each.source, each.target): (each.minutes, each.cost) for each in self.changeovers}

    def _faults(self) -> Iterator[str]:
        for kind, names, most in (
            ("products", [product.name for product in self.products], limits.PRODUCTS),
            ("ovens", [oven.name for oven in self.ovens], limits.OVENS),
            ("lots", [lot.name for lot in self.lots], limits.LOTS),
        ):
            if len(names) > most:
                yield f"There are {len(names):,} {kind}. Give at most {most:,}."
            yield from repeated_names(kind, names)
        if len(self._changeovers) < len(self.changeovers):
            yield "A changeover is listed twice. Keep one of the two."
        for name in (*(lot.oven for lot in self.lots), *(closure.oven for closure in self.closures)):
            if name is not None and name not in self.oven:
                yield f'"{name}" is not among the ovens. Add it.'
        yield from self._lot_faults()

    def _lot_faults(self) -> Iterator[str]:
        magazines = 0
        for lot in self.lots:
            if lot.product not in self.product:
                yield f'"{lot.product}" is not among the products. Add it.'
                continue
            magazines += self.magazines(lot)
            if any(abs(time - self.start) > limits.HORIZON for time in lot.times):
                yield f"{lot.name} has a time more than a year from the start of the plan. Correct it."
            least, most = self.product[lot.product].cure_window(self.settings.cure_minutes)
            if most < least:
                yield f"The longest cure of {lot.product} is below its cure of {least:g} minutes. Raise it."
        if magazines > limits.LOT_MAGAZINES:
            yield f"The lots fill {magazines:,} magazines. Plan at most {limits.LOT_MAGAZINES:,} at a time."


class PinError(InputError):
    """`clashes` has each (lot, field at fault, message), so that a reader can name the cell."""

    def __init__(self, clashes: Sequence[tuple[str, str, str]]) -> None:
        super().__init__(Finding(message) for _, _, message in clashes)
        self.clashes = clashes


def _require_time(time: object, what: str) -> None:
    if time is None:
        return
    if not isinstance(time, datetime) or time.tzinfo or time.second or time.microsecond:
        raise InputError(f"{what} is {time!r}. Give a datetime in whole minutes, with no zone.")
