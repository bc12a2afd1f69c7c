"""With the oven starts fixed, search for few product changes on the machines, then short waits."""

import math
import random

from ...solver.clock import Clock
from .efforts import EFFORTS
from .line import SPREAD, STICK, Line, Timetable


def with_few_changes(line: Line, safe: Timetable, clock: Clock) -> Timetable:
    """A timetable at least as safe as the one given."""
    if not line.runs:
        return safe
    reach = line.comfortable_wait
    ways = [SPREAD] * len(line.runs)
    turns = [float(r) for r in range(len(line.runs))]
    best = current = safe
    sticky = line.backwards(safe.starts, [STICK] * len(ways), turns, reach)
    if sticky.rating < best.rating:
        best = sticky
        current = sticky
        ways = [STICK] * len(ways)
    chance = random.Random(0)
    machines = line.settings.underfill_machines
    steps = min(EFFORTS.most_steps, EFFORTS.magazine_steps // line.plan.magazines)
    for step in range(steps):
        if not clock.left:
            break
        new_ways = ways.copy()
        new_turns = turns.copy()
        for _ in range(chance.choice((1, 1, 2, 3))):
            r = chance.randrange(len(ways))
            if chance.random() < EFFORTS.new_way_chance:
                new_ways[r] = chance.choice((STICK, STICK, SPREAD, *chance.choices(range(machines), k=3)))
            else:
                new_turns[r] = chance.uniform(0, len(ways))
        trial = line.backwards(safe.starts, new_ways, new_turns, reach)
        more_waiting = (trial.waiting - current.waiting) / (1 + EFFORTS.waiting_discount * current.waiting)
        rise = trial.changes - current.changes + more_waiting
        temperature = EFFORTS.hot * (1 - step / steps) ** 2 + EFFORTS.cold
        if trial.danger <= current.danger and (rise <= 0 or chance.random() < math.exp(-rise / temperature)):
            current = trial
            ways = new_ways
            turns = new_turns
            best = min(best, trial, key=lambda timetable: timetable.rating)
    return best
