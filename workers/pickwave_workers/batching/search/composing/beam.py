"""Composing whole plans from ranked columns, by beam search."""

import numpy as np

from pickwave_common.problem import Batches
from pickwave_workers.batching.search.composing.beam_level import (
    BeamLevel,
    RankedColumns,
    relax_partial_plans,
)
from pickwave_workers.batching.search.composing.column_generation import (
    ColumnGenerator,
    new_relaxation,
)
from pickwave_workers.batching.search.composing.parameters import BEAM
from pickwave_workers.budget import Budget
from pickwave_workers.lengths.protocol import RouteLengths


def beam_search(
    generator: ColumnGenerator,
    ranked: RankedColumns,
    provider: RouteLengths,
    trolleys: int,
    width: int,
    budget: Budget,
) -> list[Batches]:
    """The best plans of so many trolleys. Each level fixes one, and the last takes the rest."""
    model = new_relaxation(len(ranked.centre), BEAM.columns, ranked.members.shape[1])
    # For each partial plan: its orders, the load and the prices of the rest, its cost and columns.
    placed = np.zeros((1, len(ranked.bits)), np.int64)
    load_left, prices = generator.loads.sum(axis=0)[None], ranked.centre[None].copy()
    costs, chosen = np.zeros(1), np.zeros((1, 0), np.int64)
    for left in range(trolleys, 1, -1):
        count = len(placed)
        # The first levels have few plans, so each needs more choices to fill the beam.
        shape = count, min(max(BEAM.least_choices, 3 * width // count), BEAM.columns)
        choices, uses = np.zeros(shape, np.int64), np.zeros(shape)
        level = BeamLevel(left, placed, load_left, prices, np.zeros(count), choices, uses)
        for first in range(0, count, BEAM.plans_per_call):
            if budget.spent():
                return []
            relax_partial_plans(
                ranked, level, model, first, min(first + BEAM.plans_per_call, count)
            )
        parents, ranks = np.nonzero(uses > 0)
        # A column's reduced cost is the negated logarithm of its use.
        reduced_costs = -np.log(np.minimum(uses[parents, ranks], 1))
        scores = (costs + level.values)[parents] + reduced_costs
        best = np.argsort(scores, kind="stable")[: 3 * width]
        parents, added = parents[best], choices[parents[best], ranks[best]]
        placed = placed[parents] | ranked.bits[:, added].T
        costs = costs[parents] + ranked.costs[added]
        kept = _cheapest_of_each(placed, costs)[:width]
        parents, added, placed, costs = parents[kept], added[kept], placed[kept], costs[kept]
        load_left, prices = load_left[parents] - ranked.loads[added], prices[parents]
        chosen = np.column_stack([chosen[parents], added])
        if not len(chosen):
            return []

    taken = np.unpackbits(placed.copy().view(np.uint8), axis=1, bitorder="little")
    rests = [np.flatnonzero(row == 0).tolist() for row in taken[:, : len(generator.loads)]]
    lengths = costs * generator.temperature + provider.units(rests)
    plans = []
    for plan in np.argsort(lengths, kind="stable")[: BEAM.plans_returned]:
        batches = [ranked.members[index, : ranked.sizes[index]].tolist() for index in chosen[plan]]
        plans.append([*batches, rests[plan]] if rests[plan] else batches)
    return plans


def _cheapest_of_each(placed: np.ndarray, costs: np.ndarray) -> np.ndarray:
    """Of the plans that have placed the same orders only the cheapest matters."""
    by_cost = np.argsort(costs, kind="stable")
    _, firsts = np.unique(placed[by_cost], axis=0, return_index=True)
    return np.sort(by_cost[firsts])
