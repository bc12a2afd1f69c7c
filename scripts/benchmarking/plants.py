"""Seeded plants of any size, loaded much as the case study is."""

import random

from ovens_xl.domain.plant import Oven, Product
from ovens_xl.domain.problem import Period, Problem

LOAD = 0.6
"""The share of the plant's daily room that is ordered."""


def generated(products: int, ovens: int, seed: int = 1, uneven: bool = False) -> Problem:
    """Each product may use 2 to 6 ovens. Order sizes are log-normal, and no order alone can fill its ovens."""
    chance = random.Random(f"{products}x{ovens}/{seed}")
    names = [f"Product {n}" for n in range(1, products + 1)]
    reach = min(6, max(2, ovens // 3))
    allowed = {name: chance.sample(range(ovens), min(reach, ovens)) for name in names}
    sizes = [chance.choice((6, 9, 12)) if uneven else 9 for _ in range(ovens)]
    weights = {name: chance.lognormvariate(0, 0.7) for name in names}
    scale = LOAD * 7 * sum(sizes) / sum(weights.values())
    catalogue = [Product(name, chance.choice((150, 160, 250, 300))) for name in names]
    orders = {}
    for product in catalogue:
        magazines = min(weights[product.name] * scale, 3.5 * sum(sizes[o] for o in allowed[product.name]))
        orders[product.name] = max(1, round(magazines * product.units_per_magazine))
    plant = [Oven(f"Oven {o + 1}", sizes[o], 7, [n for n in names if o in allowed[n]]) for o in range(ovens)]
    return Problem(catalogue, plant, [Period("Day", orders, 28)])
