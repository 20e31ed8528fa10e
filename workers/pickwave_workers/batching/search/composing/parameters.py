"""The tuning of composing. Reduced costs are in units of the relaxation's temperature."""

from dataclasses import dataclass


@dataclass(frozen=True)
class ColumnParameters:
    """Column generation by local search."""

    time_share: float = 0.45
    """The share of the time for it; the rest is the beam search's."""
    routes_per_try: float = 0.15
    """Without a time limit, the routes that it may measure for each of the job's `tries`."""
    most_orders: int = 24
    """The most orders on one trolley. The neighbourhood of a column grows with their square."""
    capacity: int = 600_000
    """The columns that the pool has memory for."""
    crowded_share: float = 0.8
    """When the pool is this full, all but the `kept` best columns are dropped."""
    kept: int = 200_000
    """The columns that survive that, and that the beam search gets."""
    relaxed: int = 6_000
    """The best columns, on which the prices are computed."""
    ceiling: float = 25
    """The highest reduced cost worth keeping."""
    proximal_weight: float = 0.05
    """How strongly new prices are held to the last ones."""
    first_parents: int = 30
    """The columns searched around in a round: few at first, while the prices still move a lot."""
    parent_growth: float = 1.15
    """The factor on that number with each of the first `growing_rounds` rounds."""
    growing_rounds: int = 35
    restart_rounds: tuple[int, ...] = (6, 12, 18, 24, 32)
    """In these rounds, what was searched at earlier and poorer prices may be searched again."""
    parents_per_call: int = 16
    """The budget is polled between kernel calls."""


@dataclass(frozen=True)
class BeamParameters:
    """The beam search. Its width is the number of partial plans kept at each level."""

    first_width: int = 12
    """With a time limit, a narrow search comes first and shows how wide the next can be."""
    most_width: int = 20_000
    tries_per_relaxation: int = 4_000
    """Without a time limit, the job's `tries` that pay for one partial plan."""
    least_choices: int = 12
    """The fewest next trolleys that are tried for a partial plan."""
    columns: int = 2_500
    """The most columns in the relaxation of a partial plan's rest."""
    most_looked_at: int = 4_000
    """The most columns that are looked at to find those."""
    ceiling: float = 20
    """A column of a higher reduced cost would hardly be used, and is left out."""
    proximal_weight: float = 0.03
    """How strongly a partial plan's prices are held to those of the whole wave."""
    plans_returned: int = 30
    plans_per_call: int = 16
    """The budget is polled between kernel calls."""


COLUMNS = ColumnParameters()
BEAM = BeamParameters()
