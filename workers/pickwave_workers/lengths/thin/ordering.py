"""An order of the corridors that keeps the frontier small.

The frontier is the junctions that have both corridors done and corridors to come.
"""

from collections import Counter

from pickwave_workers.lengths.thin.corridors import Corridors

MOST_FRONTIER = 6
_STATES_GROWTH = 5
"""About how the number of states grows with each junction on the frontier."""

_FIRST_JUNCTIONS_TRIED = 24


def corridor_order(floor: Corridors) -> list[int] | None:
    """The best of some greedy orders; None if each of them has too large a frontier."""
    corridors_at: dict[int, list[int]] = {}
    for index, (front, back, _) in enumerate(floor.corridors):
        for junction in {front, back}:
            corridors_at.setdefault(junction, []).append(index)
    # Good orders start at a corner, which has few corridors, or lies far from the start. The
    # junctions were found outwards from there.
    far_first = list(corridors_at)[::-1]
    by_degree = sorted(far_first, key=lambda junction: len(corridors_at[junction]))
    half = _FIRST_JUNCTIONS_TRIED // 2
    firsts = dict.fromkeys([*by_degree[:half], *far_first[:half], far_first[-1]])
    orders = [_greedy_order(floor, corridors_at, first) for first in firsts]
    found = [order for order in orders if order is not None]
    return min(found)[1] if found else None


def _greedy_order(
    floor: Corridors, corridors_at: dict[int, list[int]], first: int
) -> tuple[int, list[int]] | None:
    """Always take the corridor that leaves the smallest frontier, and among equals the oldest.

    Returns about how many states that takes in all, and the order.
    """
    frontier = {first: dict.fromkeys(corridors_at[first])}
    order: list[int] = []
    states = 0

    def growth(index: int) -> int:
        ends = Counter(floor.corridors[index][:2])
        entering = sum(end not in frontier for end in ends)
        leaving = sum(len(frontier.get(end, corridors_at[end])) == 1 for end in ends)
        return entering - leaving

    while len(order) < len(floor.corridors):
        if not frontier:
            done = set(order)
            restart = next(c.front for i, c in enumerate(floor.corridors) if i not in done)
            frontier[restart] = dict.fromkeys(corridors_at[restart])
        index = min((index for left in frontier.values() for index in left), key=growth)
        order.append(index)
        for end in dict.fromkeys(floor.corridors[index][:2]):
            left = frontier.setdefault(end, dict.fromkeys(corridors_at[end]))
            del left[index]
            if not left:
                del frontier[end]
        if len(frontier) > MOST_FRONTIER:
            return None
        states += _STATES_GROWTH ** len(frontier)
    return states, order
