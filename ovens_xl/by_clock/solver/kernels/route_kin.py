"""The steps of a search with routes that trade places among the jobs of one family."""

from ovens_xl.search.chance import below
from ovens_xl.search.compiler import routine, step

from . import state as s
from .route_moves import any_in, bring_all_along, exchange, some_draws
from .route_placing import (
    bring_along,
    can_join,
    has_room_to_note,
    put_in,
    take_out,
)
from .state import FOREVER, NONE, Plan, Shop

_TRIES = 12
"""A draw costs far less than timing a step, so several are made to find one that can work."""
_MOST_RIVALS = 3
"""The kin that is taken is the nearest in time of up to so many."""
_NEAREST = 4
"""The reach of a draw is this many neighbours, times a random power of two."""
_OCTAVES = 6
_FROM_HERE_ONE_IN = 4
"""So seldom two parts keep their earlier steps, and trade only the rest."""
_RUNS_PASSED = 12
"""Of other families, on the way to a family's next run."""
_AT_RANDOM_ONE_IN = 3
_LONGEST_RIPPLE = 4
"""Runs. Longer ones are hardly ever taken."""


@routine
def _kin_nearby(shop: Shop, plan: Plan, piece: int, needs_room: bool) -> int:
    """A step of the same family, of another part and in another run."""
    table, pieces = plan.table, shop.pieces
    run = table[piece, s.RUN]
    best, least = NONE, FOREVER
    wanted = 1 + below(plan.dice, _MOST_RIVALS)
    for _ in range(_TRIES):
        reach = _NEAREST << below(plan.dice, _OCTAVES)
        low = max(pieces[piece, s.KIN_FROM], pieces[piece, s.KIN] - reach)
        high = min(pieces[piece, s.KIN_TO], pieces[piece, s.KIN] + reach + 1)
        other = shop.kin[low + below(plan.dice, high - low)]
        if table[other, s.RUN] in (NONE, run) or pieces[other, s.FIRST_STEP] == pieces[piece, s.FIRST_STEP]:
            continue
        if pieces[other, s.PINNED] or (needs_room and not can_join(shop, plan, piece, table[other, s.RUN])):
            continue
        distance = abs(table[table[other, s.RUN], s.START] - table[run, s.START])
        if distance < least:
            best, least = other, distance
        wanted -= 1
        if wanted == 0:
            break
    return best


@step
def _are_kin(shop: Shop, piece: int, other: int) -> bool:
    return bool(shop.pieces[piece, s.KIN_FROM] == shop.pieces[other, s.KIN_FROM])


@routine
def swap_parts(shop: Shop, plan: Plan, piece: int) -> bool:
    """Two parts change places, over all the steps around these two that they have in common."""
    pieces = shop.pieces
    other = _kin_nearby(shop, plan, piece, False)
    if other == NONE:
        return False
    back = ahead = 0
    most_back = min(piece - pieces[piece, s.FIRST_STEP], other - pieces[other, s.FIRST_STEP])
    most_ahead = min(pieces[piece, s.LAST_STEP] - piece, pieces[other, s.LAST_STEP] - other)
    while back < most_back and _are_kin(shop, piece - back - 1, other - back - 1):
        back += 1
    while ahead < most_ahead and _are_kin(shop, piece + ahead + 1, other + ahead + 1):
        ahead += 1
    if below(plan.dice, _FROM_HERE_ONE_IN) == 0:
        back = 0
    for shift in range(-back, ahead + 1):
        if not exchange(shop, plan, piece + shift, other + shift):
            return False
    draws = some_draws(plan)
    for each in (piece - back, other - back, piece + ahead, other + ahead):
        if not has_room_to_note(plan):
            return False
        bring_along(shop, plan, each, draws, False)
    return True


@routine
def join_kin(shop: Shop, plan: Plan, piece: int, with_others: bool) -> bool:
    """The step goes into a run of its family, alone or with as many of its own run as fit."""
    table = plan.table
    source = table[piece, s.RUN]
    other = _kin_nearby(shop, plan, piece, True) if table[source, s.FAMILY] != NONE else NONE
    if other == NONE:
        return False
    target = table[other, s.RUN]
    while piece != NONE:
        if not has_room_to_note(plan):
            return False
        take_out(plan, piece)
        put_in(shop, plan, piece, target)
        piece = table[source, s.FIRST] if with_others else NONE
        while piece != NONE and not can_join(shop, plan, piece, target):
            piece = table[piece, s.NEXT]
    return bring_all_along(shop, plan, target)


@step
def _next_of_family(plan: Plan, run: int, way: int) -> int:
    """Before or after it on its station, within a few runs."""
    table = plan.table
    other: int = table[run, way]
    for _ in range(_RUNS_PASSED):
        if other == NONE or table[other, s.FIRST] == NONE:
            break
        if table[other, s.FAMILY] == table[run, s.FAMILY]:
            return other
        other = table[other, way]
    return NONE


@step
def _arrival(shop: Shop, plan: Plan, piece: int) -> int:
    is_first = piece == shop.pieces[piece, s.FIRST_STEP] or plan.table[piece - 1, s.RUN] == NONE
    arrival: int = shop.pieces[piece, s.READY] if is_first else plan.table[plan.table[piece - 1, s.RUN], s.END]
    return arrival


@step
def _one_to_pass_on(shop: Shop, plan: Plan, run: int, way: int) -> int:
    """Mostly the last to arrive if it is to go later, and the first if it is to go earlier."""
    chosen = any_in(plan, run)
    piece = plan.table[run, s.FIRST] if below(plan.dice, _AT_RANDOM_ONE_IN) else NONE
    while piece != NONE:
        if (_arrival(shop, plan, piece) > _arrival(shop, plan, chosen)) == (way == s.AFTER):
            chosen = piece
        piece = plan.table[piece, s.NEXT]
    return chosen


@routine
def ripple(shop: Shop, plan: Plan, piece: int) -> bool:
    """The step goes some runs of its family forward or back, and each of those passes one step on toward its place."""
    table = plan.table
    hole = table[piece, s.RUN]
    if table[hole, s.FAMILY] == NONE:
        return False
    way, back = (s.BEFORE, s.AFTER) if below(plan.dice, 2) else (s.AFTER, s.BEFORE)
    source = hole
    s.leave(plan, piece)
    for _ in range(1 + below(plan.dice, _LONGEST_RIPPLE)):
        following = _next_of_family(plan, source, way)
        if following == NONE:
            break
        source = following
        other = _one_to_pass_on(shop, plan, source, back)
        if shop.pieces[other, s.FIRST_STEP] == shop.pieces[piece, s.FIRST_STEP] or not can_join(
            shop, plan, other, hole
        ):
            return False
        s.leave(plan, other)
        put_in(shop, plan, other, hole)
        hole = source
    if not can_join(shop, plan, piece, hole):
        return False
    put_in(shop, plan, piece, hole)
    bring_along(shop, plan, piece, some_draws(plan), False)
    return True
