"""The tuning of the search with pickers. One set of values serves every wave."""

from typing import NamedTuple


class SchedulingParameters(NamedTuple):
    """How tours are moved, and how lateness is priced. A price is in seconds of working time."""

    small_wave_repairs: int = 4
    repairs: int = 1
    """A move that saves walking but makes orders late is tried with so many changes of sequence.
    A large wave has many other moves to try instead."""

    tiny_wave_orders: int = 24
    least_recovery_share: float = 1 / 64
    """In a tiny wave, a move that walks further is always tried if it may save lateness. That
    takes twenty times as long, so with more orders it is done ever more seldom."""

    late_share: float = 0.01
    """While a smaller share of the orders is late, that is always done for their own trolleys."""

    timely_share: float = 0.875
    """Of an order's neighbours, the share chosen among orders whose times suit it."""

    partner_draws: int = 8
    """The tours drawn to find one that a late tour can change places with."""

    small_wave_resequencings: int = 48
    resequencings: int = 12
    """Changes of sequence alone, each time that the annealer adjusts its penalties."""

    soft_heat: float = 0.15
    """At this heat, a late order costs at most an order's mean working time. While lateness is
    cheap, the routes can still anneal where deadlines cannot all be met."""

    hardening: float = 2
    """The most that lateness may cost grows with this power of the fall in heat."""

    strictness: tuple[float, ...] = (1, 100)
    """Where orders are late, coolings in turn price that so much higher. A second less of lateness
    is worth any work, and the strict ones find such trades."""

    priority_ratio: float = 8
    """At `soft_heat`, a priority may cost so many times the next lower. That too grows."""

    widest_ratio: float = 1e8
    """The most between the first priority and the last, which leaves floats their precision."""

    least_price: float = 1e-3
    """For a second of lateness. From here a penalty soon climbs to where it matters."""

    step_factor: float = 2
    """Lateness penalties adapt so many times as fast as the annealer's own."""

    counting_heat: float = 0.04
    """About where a plan sets. From here on routes hardly shrink, and orders may be given up."""

    least_step: float = 0.1
    """Where late orders are counted, being late at all costs at least this share of a tour's time,
    so that a few seconds' lateness is not cheap."""

    thermal_length: float = 5
    """Warm routes are longer than cold ones by about this times the square of the heat."""

    reserve: float = 0.015
    reserve_heats: tuple[float, float] = (0.022, 0.04)
    """A long cooling holds back this share of the pickers' speed, and gives it out as it cools
    through these heats. Short routes use up all slack, and the last late orders need some."""

    overload_lead: float = 4
    """While orders of a large wave are late, an order too many on a trolley costs at least so many
    tours' time of lateness. Cheaper, it would take them in, and drop them again at any price."""


SCHEDULING = SchedulingParameters()
