"""The annealer's tuning. One set of values serves every wave."""

from typing import NamedTuple


class AnnealingParameters(NamedTuple):
    """How moves are drawn, skipped and priced."""

    small_wave_orders: int = 128
    """Up to here every order is every other's neighbour: there are too few to waste moves on."""

    neighbours: int = 32
    """Beyond that, an order moves to the trolley of one of so many orders most like it, as
    nearly all other moves would be turned down."""

    neighbours_with_bins: int = 512
    """With a choice of bins, orders that were unlike at the start may come to suit each other."""

    small_wave_deviations: float = 3
    deviations: float = 2
    """A move is skipped if it would fail even so many mean deviations below its forecast. A small
    wave has the time to trust forecasts less."""

    forecast_memory: int = 256
    """A forecast averages about so many moves, so that it follows the plan as it cools."""

    forecast_evidence: int = 16
    """With fewer moves behind it, a forecast skips nothing."""

    first_overload_penalty: float = 1.2
    """For a whole trolley's load too many, in mean route lengths: a little over the cost of the
    trolley that the overload saves."""

    small_wave_penalty_step: float = 0.08
    penalty_step: float = 0.015
    """How fast penalties adapt. A small wave gets short coolings, which must adapt quickly."""

    penalty_period: int = 1024
    """Moves between two adjustments of the penalties, which take a pass over the trolleys."""

    most_setback: float = 1.01
    """A segment of a cooling returns where it ended, unless its best was so much shorter."""

    cache_size: int = 1 << 15
    """Lengths remembered, a power of two. At 16 bytes each they fit a core's own cache."""


class CoolingParameters(NamedTuple):
    """How one cooling is paced."""

    steps: int = 50
    """The temperature falls in at least so many steps."""

    step_seconds: float = 0.02
    most_tries_a_step: int = 200_000
    """Steps are short, as the clock and the stop signal are read only between them."""

    last_stretch: float = 0.92
    """From this share of a cooling on, the plan is pressed to keep its limits."""

    infeasible_share: float = 0.4
    last_infeasible_share: float = 0.1
    """The share of the time that a limit may be broken, before and in the last stretch. Breaking
    limits is how the search passes between tight packings."""

    quench_tries_per_order: int = 100
    """At the end, so many moves in the deep cold shed the length that the heat still adds."""

    heat_factors: tuple[float, ...] = (1, 4, 16)
    """Side limits wall plans off from each other, so coolings in turn start so much hotter."""

    tiny_wave_orders: int = 24
    scarce_heat_factors: tuple[float, ...] = (4, 16)
    """So does scarce stock, in a wave too small to have many ways round it."""

    spread_aims: tuple[float, ...] = (0.3, 1.0, 0.7, 1.0, 0.9)
    """In turn, a search for the least spread aims at these shares of the best spread so far."""


ANNEALING = AnnealingParameters()
COOLING = CoolingParameters()
