"""The states of the routing DP, and the moves between them.

After Ratliff and Rosenthal (1983) and Pansart, Catusse and Cambazard (2018). The DP sweeps the
aisles from left to right. In each it decides the depot's link, then from front to back how each
subaisle is worked and how often each cross-aisle is walked on to the next aisle.
"""

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

from pickwave_workers.lengths.grid.slots import (
    ACROSS,
    BACK,
    BOTH_ENDS,
    FRONT,
    LINK,
    NUM_WAYS,
    ONCE,
    SKIP,
    TWICE,
    WAYS,
)


class FrontierState(NamedTuple):
    """A class of partial tours, by how they meet the frontier of the sweep.

    The frontier has one vertex on each cross-aisle, and the depot last.
    """

    components: tuple[int, ...]
    """Each vertex's connected component, numbered from 1; 0 if the walk does not touch it."""
    odd: int
    """The bit set of vertices of odd degree."""
    links: int
    """How many walks along a link of the depot are still to come."""


CLOSED = FrontierState((), 0, 0)
"""The tour is complete, and nothing more may be walked."""

Moves = Iterator[tuple[int, FrontierState]]
"""Transitions from one state, each as its cost slot and the state after it."""

Decision = Callable[[FrontierState], Moves]


def _canonical(components: list[int], odd: int, links: int) -> FrontierState:
    """The state with its components numbered by first appearance, so that equal ones are equal."""
    numbers = {0: 0}
    renumbered = [numbers.setdefault(component, len(numbers)) for component in components]
    return FrontierState(tuple(renumbered), odd, links)


def _touch(state: FrontierState, *vertices: int) -> FrontierState:
    """Give each of the vertices a component of its own, unless the walk touches it already."""
    components = list(state.components)
    for vertex in vertices:
        components[vertex] = components[vertex] or -1 - vertex
    return _canonical(components, state.odd, state.links)


def _join(state: FrontierState, u: int, v: int, times: int) -> FrontierState:
    """The state after walking so many times between two vertices."""
    components = _touch(state, u, v).components
    merged = [
        components[u] if component == components[v] else component for component in components
    ]
    flipped = 1 << u | 1 << v if times % 2 else 0
    return _canonical(merged, state.odd ^ flipped, state.links)


def _walk_one_of_many_links(state: FrontierState) -> Moves:
    """The tour may leave the depot by one link and return by another."""
    yield LINK, state
    depot = len(state.components) - 1
    for times in range(1, state.links + 1):
        components, odd, links = _join(state, 0, depot, times)
        # With both links walked the depot is complete, and leaves the frontier.
        kept = components[depot] if links > times else 0
        yield LINK + times, _canonical([*components[:depot], kept], odd, links - times)


def _walk_only_link(state: FrontierState) -> Moves:
    """The tour leaves and returns by the same link. The costs say at which aisle."""
    yield LINK, state
    if state != CLOSED:
        yield LINK + 2, _touch(state, 0)


def _work_subaisle(block: int, reversal: bool, state: FrontierState) -> Moves:
    slot = WAYS + NUM_WAYS * block
    if state == CLOSED:
        yield slot + SKIP, state
        return
    ways = [(SKIP, state)]
    if reversal:
        ways += [(FRONT, _touch(state, block)), (BACK, _touch(state, block + 1))]
        ways.append((BOTH_ENDS, _touch(state, block, block + 1)))
    # A later way never costs more than an earlier one, so it replaces one that ends alike.
    best = {after: way for way, after in ways}
    twice = _join(state, block, block + 1, 2)
    if not reversal or twice not in best:
        yield slot + TWICE, twice
    yield slot + ONCE, _join(state, block, block + 1, 1)
    yield from ((slot + way, after) for after, way in best.items())


def _walk_across(vertex: int, state: FrontierState) -> Moves:
    """Walk a cross-aisle on to the next aisle, so that the vertex left behind has even degree."""
    if state == CLOSED or not state.components[vertex]:
        yield ACROSS, state
    elif state.odd >> vertex & 1:
        yield ACROSS + 1, state
    else:
        yield ACROSS + 2, state
        rest = list(state.components)
        component, rest[vertex] = rest[vertex], 0
        if component in rest:
            yield ACROSS, _canonical(rest, state.odd, state.links)
        elif not any(rest) and not state.links:
            yield ACROSS, CLOSED


def _with_few_cross_aisles(step: Decision, max_cross_aisles: int) -> Decision:
    """The decision without the moves that leave more frontier vertices in use."""

    def moves(state: FrontierState) -> Moves:
        for slot, after in step(state):
            if len(after.components) - after.components.count(0) <= max_cross_aisles:
                yield slot, after

    return moves


def aisle_decisions(
    blocks: int, reversal: bool, many_links: bool, max_cross_aisles: int
) -> list[Decision]:
    """The decisions within one aisle, in the order in which they are taken."""
    steps: list[Decision] = [_walk_one_of_many_links if many_links else _walk_only_link]
    for vertex in range(blocks + 1):
        if vertex < blocks:
            steps.append(partial(_work_subaisle, vertex, reversal))
        across = partial(_walk_across, vertex)
        # One more is allowed within an aisle, for the picker who is changing cross-aisle.
        allowed = max_cross_aisles + (vertex < blocks)
        steps.append(_with_few_cross_aisles(across, allowed) if max_cross_aisles else across)
    return steps
