"""Maximum flows in small graphs, by shortest augmenting paths.

SciPy's `maximum_flow` takes whole capacities only, and importing it would slow every start.
"""

from collections.abc import Callable
from itertools import pairwise
from operator import add

Arcs = list[dict[int, float]]
"""For each node, the room on the arcs that leave it. Every arc has its reverse listed."""


def connect(arcs: Arcs, tail: int, head: int, room: float) -> None:
    arcs[tail][head] = arcs[tail].get(head, 0.0) + room
    arcs[head].setdefault(tail, 0.0)


def reachable(arcs: Arcs, source: int, tolerance: float, sink: int | None = None) -> dict[int, int]:
    """The nodes that can be reached, each with the one before it, until the sink is found."""
    before = {source: source}
    queue = [source]
    for node in queue:
        for other, room in arcs[node].items():
            if room > tolerance and other not in before:
                before[other] = node
                if other == sink:
                    return before
                queue.append(other)
    return before


def push(
    arcs: Arcs,
    source: int,
    sink: int,
    wanted: float,
    tolerance: float,
    plus: Callable[[float, float], float] = add,
) -> set[int] | None:
    """Send so much, leaving the residual room in `arcs`.

    Returns None if that can be done, and else the source's side of a minimum cut.
    """
    while wanted > tolerance:
        before = reachable(arcs, source, tolerance, sink)
        if sink not in before:
            return set(before)
        path = [sink]
        while path[-1] != source:
            path.append(before[path[-1]])
        amount = min(wanted, *(arcs[tail][head] for head, tail in pairwise(path)))
        for head, tail in pairwise(path):
            arcs[tail][head] = plus(arcs[tail][head], -amount)
            arcs[head][tail] = plus(arcs[head][tail], amount)
        wanted = plus(wanted, -amount)
    return None
