"""How the search shares out its work. One set of values serves every wave.

A heat is a temperature as a share of the mean length per order.
"""

from typing import NamedTuple


class PacingParameters(NamedTuple):
    """What holds for waves of every size."""

    tries_a_second: float = 10e6
    """Moves that one core tries, roughly; this turns an amount of work into a time and back."""

    longest_job_seconds: float = 30
    """On a farm, other waves wait for a running job."""

    whole_wave_orders: int = 200
    """Up to here each job works on the whole wave, and SCIP recombines what they find."""

    quick_effort: float = 0.25
    """The share of the usual work that gives another method its start."""

    cheap_move_orders: int = 16
    """With more orders on a trolley than this, a move takes longer in proportion."""

    heat_exponent: float = 1.5
    most_heat_factor: float = 10
    """Such trolleys also start hotter, by that proportion to this power: an aisle costs as much as
    ever, but is shared by more orders."""


class WholeWaveParameters(NamedTuple):
    """For a small wave."""

    round_shares: tuple[float, ...] = (0.2, 0.3, 0.4, 0.1)
    """Of a pass's time, for each of its four rounds."""

    hot: float = 0.12
    cold: float = 0.018
    """A cooling runs from where orders still move freely to where hardly any move is made."""

    warm: float = 0.04
    """About where a plan sets: a good plan can be annealed from here and not be lost."""

    softness: tuple[float, float] = (0.017, 0.029)
    """The range of the entropy weight for composing at 100 orders, as a heat. A smaller wave lies
    further from its relaxation, and gets a softer one."""

    further_softness: float = 1.6
    """Where composing has not won, it looks so much further from the relaxation."""

    brief_cooling_haste: int = 4
    """Coolings that stop at `warm` are so many times shorter, which gives more different plans."""

    jobs_without_limit: int = 2
    """Fixed, so that one seed gives one plan on any number of cores."""

    plans_kept: int = 300
    pool_size: int = 500
    """The best plans, and of their trolleys those that SCIP recombines in a fraction of a round."""

    too_few_to_compose: int = 12
    """Annealing alone solves waves of so few orders."""


class GroupParameters(NamedTuple):
    """For a large wave."""

    hot: float = 0.18
    cold: float = 0.022
    """The ends of its one long cooling."""

    warm: float = 0.05
    """Where it starts instead from an earlier plan, which from here is improved and not lost."""

    tries_per_order: int = 30_000
    """The work without a time limit."""

    most_orders: int = 2_500
    """In a group; each of its orders can then be compared with every other."""

    fewest_orders: int = 100
    fewest_trolleys: int = 10
    """A smaller group lacks good exchanges."""

    rounds: int = 24
    fewest_tries_per_order: int = 1_500
    """The usual rounds, and fewer if their jobs would spend too much time on setting up."""

    most_rounds: int = 300
    shortest_round_seconds: float = 0.2
    fewest_tries_per_pair: int = 8
    """Under a time limit small groups are cut anew more often, as far as that is cheap: setting a
    job up compares every pair of its orders."""

    joint_rounds: int = 3
    """If orders are still late, so many last rounds have as few teams as can be: the slack that
    they need may be any picker's."""

    opening_from: float = 0.9
    """Before this share of the cooling, no further trolley is taken into use. Heat readily opens
    one, but its free room then spreads over the wave, and is seldom gathered to empty one again."""

    rough_until: float = 0.7
    """Until this share of the cooling, the heat is larger than the error of rough lengths."""


class SavingsStartParameters(NamedTuple):
    """When the search starts from the plan of savings."""

    fewest_orders: int = 16
    most_stops: float = 2
    """On a trolley and in an order, on average. On other waves annealing wins by far."""

    time_share: float = 0.7
    pairs_a_second: float = 500_000
    """Savings is left out if at this rate it would take more than its share of the time."""


SAVINGS_START = SavingsStartParameters()
PACING = PacingParameters()
WHOLE_WAVE = WholeWaveParameters()
GROUPS = GroupParameters()
