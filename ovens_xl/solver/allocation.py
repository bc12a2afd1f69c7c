"""The small model of who gets how much of which oven, with no thought of order within the day."""

from collections import defaultdict

from .day import Day
from .layout import Layout, shortest_first, tidied
from .mip import Mip, Outcome, Terms, Variable, ones


class Allocation:
    """Whole runs per (mix group, oven), and magazines per (product, oven) within them.

    `supply[product]` is the room that the product gets, and `runs` counts the runs.
    """

    def __init__(self, mip: Mip, day: Day) -> None:
        self._mip, self._day = mip, day
        self._amounts: defaultdict[int, dict[int, tuple[Variable, int]]] = defaultdict(dict)
        self._seated: dict[tuple[int, int, int], Variable] = {}
        self.supply: dict[int, Terms] = {product: [] for product in day.wanted}
        self.runs: Terms = []
        for o in day.takes:
            runs = [self._add_group(o, products) for products in day.groups_on(o).values()]
            mip.at_most(ones(runs), len(day.ovens[o].free))
            self.runs += ones(runs)
            self._add_seats(o)

    def _add_group(self, o: int, products: list[int]) -> Variable:
        mip, oven, demand = self._mip, self._day.ovens[o], self._day.demand
        runs = mip.integer(min(len(oven.free), -(-sum(demand[p] for p in products) // oven.capacity)))
        if len(products) == 1:
            shares = {products[0]: (runs, min(oven.capacity, demand[products[0]]))}
        else:
            shares = {product: (mip.amount(demand[product]), 1) for product in products}
            mip.at_most([*shares.values(), (runs, -oven.capacity)], 0)
        self._amounts[o] |= shares
        for product, share in shares.items():
            self.supply[product].append(share)
        return runs

    def _add_seats(self, o: int) -> None:
        for seat in self._day.ovens[o].seats:
            joining = {product: self._mip.amount(seat.room) for product in seat.products if product in self.supply}
            self._mip.at_most(ones(joining.values()), seat.room)
            for product, amount in joining.items():
                self.supply[product].append((amount, 1))
                self._seated[o, seat.cycle, product] = amount

    def cover(self, product: int, magazines: int, short: Variable | None = None) -> None:
        """Give the product room for so many magazines, less those that the variable `short` leaves out."""
        supply, left_out = self.supply[product], [] if short is None else [(short, 1.0)]
        self._mip.at_least(supply + left_out, magazines)
        sizes = [int(size) for _, size in supply]
        if sizes and min(sizes) > 1 and (rest := magazines % max(sizes)):
            # Rounding: each run fewer than the magazines take loses at least the part-full one.
            runs: Terms = [(variable, rest) for variable, _ in supply]
            self._mip.at_least(runs + left_out, rest * -(-magazines // max(sizes)))

    def layout(self, outcome: Outcome, day: Day | None = None) -> Layout:
        """The solution as runs, cut back to the demand of `day`."""
        layout = {
            o: shortest_first(self._day, o, {p: outcome[variable] * size for p, (variable, size) in shares.items()})
            for o, shares in self._amounts.items()
        }
        for (o, cycle, product), amount in self._seated.items():
            layout[o][cycle, product] = outcome[amount]
        return tidied(day or self._day, layout)
