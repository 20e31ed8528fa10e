"""The yardstick: the walk of a warehouse system that fills trolleys in turn and sorts by bin."""

import math
from collections.abc import Iterator, Sequence

from pickwave._pipeline.branches import split_at_branches
from pickwave._pipeline.shift.site_batches import site_batches
from pickwave._pipeline.stock.allocation import Draw
from pickwave_common.options import Policy
from pickwave_common.plan import Baseline
from pickwave_common.wave import TOLERANCE, Wave
from pickwave_workers.routing.floors import view_of
from pickwave_workers.routing.policies import PolicyRouter


def baseline(
    wave: Wave,
    draws: Sequence[Sequence[Draw]],
    *,
    reversal: bool = True,
    policy: Policy | None = None,
) -> Baseline:
    """The site's own batches, or else trolleys filled in file order; each list sorted by bin."""
    spots = [bin.spot for bin in wave.bins]
    by_order = [{spots[draw.bin] for draw in drawn} for drawn in draws]
    floor = view_of(wave)
    batches = split_at_branches(
        floor, [*site_batches(wave).values(), *_fill_in_turn(wave)], by_order
    )
    trolleys = [{spot for order in batch for spot in by_order[order]} for batch in batches]
    if policy is None:
        lengths = floor.baseline_lengths(trolleys, reversal)
    else:
        # Pickers who must follow a policy do so today as well.
        router = PolicyRouter(wave.layout, policy)
        lengths = [router.walk(stops).distance for stops in trolleys]
    return Baseline(round(math.fsum(lengths), 6), len(lengths))


def _fill_in_turn(wave: Wave) -> Iterator[list[int]]:
    """The orders that are in none of the site's batches."""
    limits = wave.trolley.limits()
    carried = dict.fromkeys(limits, 0.0)
    batch: list[int] = []
    for index, order in enumerate(wave.orders):
        if order.batch:
            continue
        load = wave.trolley.load_of(order)
        carried = {name: carried[name] + load[name] for name in limits}
        if batch and any(carried[name] > limits[name] * (1 + TOLERANCE) for name in limits):
            yield batch
            batch, carried = [], load
        batch.append(index)
    if batch:
        yield batch
