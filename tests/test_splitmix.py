import numba
import numpy as np

from pickwave_workers.splitmix import random_bits

# The reference values of SplitMix64 for the seed 1234567.
PUBLISHED = [6457827717110365317, 3203168211198807973, 9817491932198370423, 4593380528125082431]


@numba.njit
def draw_in_pairs(seed, pairs):
    for index in range(len(pairs)):
        pairs[index, 0], pairs[index, 1] = random_bits(seed), random_bits(seed)


def test_draws_side_by_side_in_a_kernel_follow_the_published_sequence():
    pairs = np.zeros((2, 2), np.int64)
    draw_in_pairs(np.array([1234567]), pairs)
    assert pairs.view(np.uint64).ravel().tolist() == PUBLISHED
