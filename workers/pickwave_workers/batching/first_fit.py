"""Filling trolleys in one pass, with no regard for the walk."""

from collections import deque
from collections.abc import Iterable
from operator import add

from pickwave_common.problem import Batches, Problem


def first_fit(problem: Problem, orders: Iterable[int], open_trolleys: int) -> Batches:
    """Put each order on the first of the last `open_trolleys` trolleys that can take it."""
    batches: Batches = []
    recent: deque[tuple[list[int], list[float]]] = deque(maxlen=open_trolleys)
    for order in orders:
        load = problem.orders[order].load
        for batch, carried in recent:
            if problem.holds(map(add, carried, load)):
                batch.append(order)
                carried[:] = map(add, carried, load)
                break
        else:
            batches.append([order])
            recent.append((batches[-1], list(load)))
    return batches


def largest_first(problem: Problem) -> list[int]:
    def share(order: int) -> float:
        loads = zip(problem.orders[order].load, problem.capacity, strict=True)
        return max(load / limit for load, limit in loads)

    return sorted(range(len(problem.orders)), key=share, reverse=True)
