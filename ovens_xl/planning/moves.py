"""What changed between two plans."""

from collections import Counter, defaultdict
from collections.abc import Iterable

from ..domain.plan import Load, Move


def moves_between(earlier: Iterable[Load], now: Iterable[Load]) -> tuple[Move, ...]:
    change: defaultdict[str, Counter[tuple[str, int]]] = defaultdict(Counter)
    for sign, loads in ((1, now), (-1, earlier)):
        for load in loads:
            change[load.product][load.oven, load.cycle] += sign * load.magazines
    moves = []
    for product, runs in change.items():
        gained = +runs
        lost = -runs
        pairs = [(source, target) for source in lost for target in gained]
        for source, target in sorted(pairs, key=lambda pair: pair[0][0] != pair[1][0]):  # within an oven first
            if magazines := min(lost[source], gained[target]):
                moves.append(Move(product, magazines, source, target))
                lost[source] -= magazines
                gained[target] -= magazines
        moves += [Move(product, magazines, source, None) for source, magazines in (+lost).items()]
        moves += [Move(product, magazines, None, target) for target, magazines in (+gained).items()]
    return tuple(moves)
