"""Adaptive penalties: breaking a limit grows dearer while it is broken, and cheaper while not."""

from typing import Any

from pickwave_workers.batching.search.annealing.side_limits import place_band
from pickwave_workers.batching.search.annealing.state import AnnealingState
from pickwave_workers.jit import inline

_MOST_OVERLOAD_PENALTY = 1e15
_LEAST_EXCESS_PENALTY, _MOST_EXCESS_PENALTY = 0.01, 1e3


@inline
def adjusted(controls: Any, penalty: float, broken: bool, least: float, most: float) -> float:
    """A penalty settles where its limit is broken for `infeasible_share` of the time."""
    penalty *= 1 + controls.penalty_step * (broken - controls.infeasible_share)
    return min(max(penalty, least), most)


@inline
def adjust_penalties(state: AnnealingState) -> None:
    totals, controls = state.totals[0], state.controls[0]
    if state.side_limits[0].balanced:
        place_band(state)
    overloaded, in_excess = totals.num_overloaded > 0, totals.num_in_excess > 0
    controls.overload_penalty = adjusted(
        controls,
        controls.overload_penalty,
        overloaded,
        controls.temperature,
        _MOST_OVERLOAD_PENALTY,
    )
    controls.excess_penalty = adjusted(
        controls, controls.excess_penalty, in_excess, _LEAST_EXCESS_PENALTY, _MOST_EXCESS_PENALTY
    )
