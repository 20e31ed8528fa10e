"""The shortest order of few stops, by the dynamic programme of Held and Karp (1962)."""

import numpy as np

from pickwave_workers.jit import kernel


def shortest_order(distances: np.ndarray, groups: list[list[int]]) -> list[int]:
    """The best order of the stops, where each group must be finished before the next begins.

    Time and memory double with each further stop of a group.
    """
    # For each stop at which the groups so far may end: the least length, and the order.
    lasts, lengths = [0], np.zeros(1)
    orders: list[list[int]] = [[]]
    for group in groups:
        arriving = lengths[:, None] + distances[np.ix_(lasts, group)]
        came_from = arriving.argmin(axis=0)
        size = len(group)
        table = np.full((1 << size, size), np.inf)
        table[1 << np.arange(size), np.arange(size)] = arriving.min(axis=0)
        paths = np.zeros((size, size), np.int64)
        _best_paths(distances[np.ix_(group, group)], table, paths)
        orders = [orders[came_from[path[0]]] + [group[i] for i in path] for path in paths.tolist()]
        lasts, lengths = group, table[-1]
    return orders[int((lengths + distances[lasts, 0]).argmin())]


@kernel
def _best_paths(distances: np.ndarray, table: np.ndarray, paths: np.ndarray) -> None:
    """Set `paths[last]` to the best order of all the stops that ends at `last`.

    `table[visited, last]` becomes the least length that makes the stops in the bit set `visited`
    and ends at `last`. It comes in with the lengths for single stops, and otherwise infinite.
    """
    size = len(distances)
    for visited in range(1, 1 << size):
        for last in range(size):
            before = visited & ~(1 << last)
            if before != visited and before != 0:
                least = np.inf
                for other in range(size):
                    least = min(least, table[before, other] + distances[other, last])
                table[visited, last] = least
    for end in range(size):
        visited, last = (1 << size) - 1, end
        for place in range(size - 1, -1, -1):
            paths[end, place] = last
            visited &= ~(1 << last)
            least, previous = np.inf, last
            for other in range(size):
                length = table[visited, other] + distances[other, last]
                if length < least:
                    least, previous = length, other
            last = previous
