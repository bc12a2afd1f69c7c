"""The steps of a search with routes that bring in a part which is left out."""

from ovens_xl.search.chance import below
from ovens_xl.search.compiler import routine, step

from . import state as s
from .costing import charge_lot
from .route_moves import any_in, some_draws
from .route_placing import (
    any_station,
    bring_along,
    good_station,
    last_before,
    place_near,
    take_out,
)
from .state import NONE, Plan, Shop

_OCTAVES = 8
"""The part that makes way is within the horizon, halved up to so many times."""


@step
def _add_part(shop: Shop, plan: Plan, piece: int, horizon: int) -> None:
    """Half the time it is tried as soon as it is ready."""
    pieces = shop.pieces
    first = pieces[piece, s.FIRST_STEP]
    moment = pieces[first, s.READY]
    latest = min(pieces[first, s.LOAD_BY], moment + horizon)
    if below(plan.dice, 2):
        moment += below(plan.dice, max(0, latest - moment) + 1)
    draws = some_draws(plan)
    place_near(shop, plan, first, good_station(shop, plan, first, moment, draws), moment, -1, latest + 1)
    bring_along(shop, plan, first, draws, False)
    plan.counts[s.TOTAL_LEFT_OUT] -= pieces[first, s.WEIGHT] * plan.table[first, s.SIZE]


@step
def _drop_part(shop: Shop, plan: Plan, piece: int) -> None:
    pieces = shop.pieces
    first, last = pieces[piece, s.FIRST_STEP], pieces[piece, s.LAST_STEP]
    for each in range(first, last + 1):
        take_out(plan, each)
    if pieces[last, s.PAYER] != NONE:
        charge_lot(shop, plan, pieces[last, s.PAYER])
    plan.counts[s.TOTAL_LEFT_OUT] += pieces[first, s.WEIGHT] * plan.table[first, s.SIZE]


@routine
def replace_part(shop: Shop, plan: Plan, piece: int, horizon: int) -> bool:
    """Half the time, a part that is on one of this step's stations must make way."""
    pieces = shop.pieces
    if below(plan.dice, 2):
        reach = 1 + (horizon >> below(plan.dice, _OCTAVES))
        moment = pieces[pieces[piece, s.FIRST_STEP], s.READY] + below(plan.dice, reach)
        run = last_before(shop, plan, any_station(shop, plan, piece), moment + 1)
        if plan.table[run, s.FIRST] == NONE or pieces[plan.table[run, s.FIRST], s.PINNED]:
            return False
        _drop_part(shop, plan, any_in(plan, run))
    _add_part(shop, plan, piece, horizon)
    return True
