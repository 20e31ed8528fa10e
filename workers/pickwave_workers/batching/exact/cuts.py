"""Subset-row cuts (Jepsen et al. 2008): of three orders, at most one trolley carries two."""

import numpy as np

from pickwave_workers.batching.exact.columns import pack_bits
from pickwave_workers.batching.exact.dual_arrays import sum_over
from pickwave_workers.batching.exact.master import Master
from pickwave_workers.batching.exact.parameters import CUTS
from pickwave_workers.jit import kernel


def violated_cuts(master: Master) -> np.ndarray:
    """The triples of orders whose cuts the master's solution breaks most."""
    columns, shares = master.support()
    count = master.orders
    carriers = pack_bits(columns.flags(count).T)
    weights = np.full((count, count), 1 + CUTS.least_violation)
    thirds = np.zeros((count, count), np.int64)
    weigh_triples(carriers, shares, master.together(), weights, thirds)
    ones, twos = np.nonzero(thirds)
    triples = np.column_stack([ones, twos, thirds[ones, twos]])
    most_violated_first = np.argsort(-weights[ones, twos], kind="stable")
    cuts, uses = [], [0] * count
    for triple in triples[most_violated_first].tolist():
        if all(uses[order] < CUTS.per_order for order in triple):
            cuts.append(triple)
            for order in triple:
                uses[order] += 1
    return np.array(cuts[: CUTS.per_round], np.int64).reshape(-1, 3)


@kernel
def weigh_triples(
    carriers: np.ndarray,
    shares: np.ndarray,
    together: np.ndarray,
    weights: np.ndarray,
    thirds: np.ndarray,
) -> None:
    """For each pair of orders, the later third with which the most trolleys carry two of three.

    `carriers[order]` is a set of columns, each used to its share; `together` sums those by pair.
    A triple is entered in `thirds` only if its left-hand side is above its entry in `weights`.
    """
    count = len(carriers)
    for one in range(count):
        for two in range(one + 1, count):
            for three in range(two + 1, count):
                weight = together[one, two] + together[one, three] + together[two, three]
                if weight <= weights[one, two]:
                    continue
                for word in range(carriers.shape[1]):
                    with_all = carriers[one, word] & carriers[two, word] & carriers[three, word]
                    weight -= 2 * sum_over(shares, word, with_all)
                if weight > weights[one, two]:
                    weights[one, two], thirds[one, two] = weight, three
