"""How unlike two orders are, by their signs."""

import numpy as np

from pickwave_workers.batching.search.annealing.state import SIGN_WORDS
from pickwave_workers.jit import kernel
from pickwave_workers.lengths.lanes import count_bits


@kernel
def rank_candidates(
    signs: np.ndarray, their_signs: np.ndarray, candidates: np.ndarray, ranks: np.ndarray
) -> None:
    """Set `ranks[i, j]` so that sorting a row puts the likest candidates first.

    An order likes those whose picks cover its own. The low 20 bits name the candidate.
    """
    for row in range(len(ranks)):
        for column in range(len(candidates)):
            other, unlike = candidates[column], 0
            for word in range(SIGN_WORDS):
                mine, theirs = signs[row, word], their_signs[column, word]
                weight = 4 if word < SIGN_WORDS // 2 else 1
                unlike += weight * (2 * count_bits(mine & ~theirs) + count_bits(theirs & ~mine))
            # The middle bits break ties differently for each order.
            ranks[row, column] = unlike << 40 | (row * 7919 + column) * 40503 % 65521 << 20 | other
