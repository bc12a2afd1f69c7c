"""How hard each stage tries. These numbers trade time for a better plan, and none decides whether a plan is valid.

A size is a `Day.size`, and a pair is a product with an oven that may take it. Nodes are HiGHS's, and steps are the
annealer's: unlike seconds, they stop every run alike. A share is a fraction of the time still left.
"""

from dataclasses import dataclass


@dataclass(frozen=True)
class Shares:
    grace_seconds: float = 0.6  # Past the limit, for the allocation models: without them there is no good plan.
    rounding_seconds: float = 0.3  # Past the limit too, since a solution with fractions would be lost.
    unmixed_start: float = 0.3  # Model I's plan is only a start for Model II.
    fit: float = 0.5  # What fits matters most, but the later stages must still have time.
    whole_fit: float = 0.5  # If not everything fits, the rest goes to finding how much does.
    remedies: float = 0.4  # The plan of what does fit is still to be made.
    last_cycle: float = 0.6  # It ranks above the cycle sum.
    last_cycle_trial: float = 0.7  # Only the trial next to the answer is hard.
    before_steadying: float = 0.75  # The rest goes to staying close to the earlier plan.
    least_for_a_part: float = 0.25  # Small parts go first, and hand on what they do not use.


@dataclass(frozen=True)
class Search:
    small: int = 150  # Up to this size the search is exhaustive, the tie-break on runs included.
    provable: int = 350  # Up to this size a proof with mixed runs is within reach.
    medium: int = 700  # Beyond this size HiGHS is asked only for a bound.
    large: int = 4000  # Beyond this size the simplex method would not finish the first LP.
    too_large_to_model: int = 40_000  # Building the model would use up the time.
    size_built_a_second: int = 15_000  # A model that cannot be built in the time left is not begun,
    building_grace_seconds: float = 0.05  # unless it is built in a moment.
    usual_cycles: int = 7  # A longer day makes a model larger than its size says.
    few_variables: int = 400  # Below this, branching at once beats cuts and heuristics.
    quick_nodes: int = 30  # Catches the easy proofs before any long round of annealing.
    provable_nodes: int = 2000  # Many, because a proof may well come.
    medium_nodes: int = 150  # Few, because they mostly just raise the bound.
    head_start_seconds: float = 0.3  # Most proofs are over before the annealer is needed,
    head_start_share: float = 0.1  # but a short limit is not spent waiting.
    warm_up_steps_a_pair: int = 150  # Gives the proof a good plan to beat,
    most_warm_up_steps: int = 40_000  # without holding it up.
    round_steps_a_pair: int = 2500  # Slow cooling finds the best plans,
    most_round_steps: int = 1_000_000  # but a round must end for the search to see that it is stuck.
    run_steps_a_pair: int = 100  # Runs only break ties,
    most_run_steps: int = 30_000  # so they get the shortest round.


@dataclass(frozen=True)
class Annealing:
    hot: float = 0.27  # A step that costs one cycle is taken about once in 40 tries at first,
    cold: float = 0.09  # and hardly ever at the end.
    batch: int = 250  # Steps between looks at the clock, which cost time too.
    longest_chain: int = 4  # Each further oven in a step makes it less likely to fit.
    back_chance: float = 0.7  # Passing magazines back to the first oven makes a swap, and it has the room.
    stop_chance: float = 0.5  # Keeps most chains short.


@dataclass(frozen=True)
class Steadying:
    alike_share: float = 0.6  # The rest is for the annealer.
    alike_nodes: int = 500  # Likeness is a courtesy, and needs no proof.
    exact_nodes: int = 5000  # The exact model is only ever small.
    firm_penalty: float = 0.25  # For each changed oven: first mend the earlier plan while changing few,
    loose_penalty: float = 0.05  # then let more change,
    faint_penalty: float = 0.02  # and last draw the new plan towards the earlier one.
    steps_a_size: int = 100  # There are three such rounds,
    most_steps: int = 80_000  # so each is short.
    round_share: float = 0.5  # Leaves time for the next.
    hot: float = 0.12  # Cooler than the search, so that the start is not forgotten,
    cold: float = 0.01  # and at the end below the faintest penalty.


@dataclass(frozen=True)
class LevellingDays:
    daily_share: float = 0.2  # The repeated day is only a start and a yardstick.
    first_day_share: float = 0.01  # For each day of the first plan, which need only be valid.
    bound_share: float = 0.15  # The bound makes no plan better,
    bound_nodes: int = 200  # so it gets little.
    last_days_share: float = 0.1  # A model of two days is small.
    priced_share: float = 0.6  # The pass that can change every day.
    priced_nodes: int = 20  # It solves a model for each day,
    priced_gap: float = 0.3  # and prices are too rough to be worth a proof.
    price_discount: float = 0.98  # A run that only breaks even is left for a later day.
    window_share: float = 0.6  # Leaves time for a window twice as long.
    window_nodes: int = 300  # Likewise.
    largest_window: int = 30_000  # Days times size. Building more would use up the time.


SHARES = Shares()
SEARCH = Search()
ANNEALING = Annealing()
STEADYING = Steadying()
LEVELLING = LevellingDays()
