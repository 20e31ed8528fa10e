"""Composing whole plans from a shelf of trolleys, by beam search."""

import numpy as np

from pickwave_common.problem import Batches
from pickwave_workers.batching.search.composing.beam_level import Level, Shelf, weigh
from pickwave_workers.batching.search.composing.column_generation import Grower, new_relaxation
from pickwave_workers.budget import Budget
from pickwave_workers.lengths.protocol import RouteLengths

_LEAST_CHOICES = 12
_COLUMNS = 2_500
_PLANS_RETURNED = 30
_PLANS_AT_ONCE = 16


def beam_search(
    grower: Grower, shelf: Shelf, meter: RouteLengths, trolleys: int, width: int, budget: Budget
) -> list[Batches]:
    """The best plans of so many trolleys. Each level fixes one, and the last takes the rest."""
    model = new_relaxation(len(shelf.anchors), _COLUMNS, shelf.members.shape[1])
    placed = np.zeros((1, len(shelf.bits)), np.int64)
    load_left, prices = grower.loads.sum(axis=0)[None], shelf.anchors[None].copy()
    costs, chosen = np.zeros(1), np.zeros((1, 0), np.int64)
    for left in range(trolleys, 1, -1):
        count = len(placed)
        # The first levels have few plans, so each needs more choices to fill the beam.
        shape = count, min(max(_LEAST_CHOICES, 3 * width // count), _COLUMNS)
        choices, odds = np.zeros(shape, np.int64), np.zeros(shape)
        level = Level(left, placed, load_left, prices, np.zeros(count), choices, odds)
        for first in range(0, count, _PLANS_AT_ONCE):
            if budget.spent():
                return []
            weigh(shelf, level, model, first, min(first + _PLANS_AT_ONCE, count))
        parents, ranks = np.nonzero(odds > 0)
        scores = (costs + level.values)[parents] - np.log(np.minimum(odds[parents, ranks], 1))
        best = np.argsort(scores, kind="stable")[: 3 * width]
        parents, added = parents[best], choices[parents[best], ranks[best]]
        placed, costs = (
            placed[parents] | shelf.bits[:, added].T,
            costs[parents] + shelf.costs[added],
        )
        kept = _cheapest_of_each(placed, costs)[:width]
        parents, added, placed, costs = parents[kept], added[kept], placed[kept], costs[kept]
        load_left, prices = load_left[parents] - shelf.loads[added], prices[parents]
        chosen = np.column_stack([chosen[parents], added])
        if not len(chosen):
            return []

    taken = np.unpackbits(placed.copy().view(np.uint8), axis=1, bitorder="little")
    rests = [np.flatnonzero(row == 0).tolist() for row in taken[:, : len(grower.loads)]]
    lengths = costs * grower.softness + meter.units(rests)
    return [
        [shelf.members[index, : shelf.sizes[index]].tolist() for index in chosen[plan]]
        + [rests[plan]] * bool(rests[plan])
        for plan in np.argsort(lengths, kind="stable")[:_PLANS_RETURNED]
    ]


def _cheapest_of_each(placed: np.ndarray, costs: np.ndarray) -> np.ndarray:
    """Of the plans that have placed the same orders only the cheapest matters."""
    by_cost = np.argsort(costs, kind="stable")
    _, firsts = np.unique(placed[by_cost], axis=0, return_index=True)
    return np.sort(by_cost[firsts])
