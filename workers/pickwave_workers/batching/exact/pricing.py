"""Exact pricing: a depth-first search over sets of orders for every column of low value.

A node is a set of members and a set of candidates that may still join. Neither length nor cut
penalties fall when an order joins, so a column's value less the best knapsack of its candidates'
duals bounds all that grow from it. Children are ranked by length plus dual, and each takes only
those before it as candidates: the orders that matter most join first, so the bound prunes early.
"""

from typing import NamedTuple

import numpy as np

from pickwave_workers.batching.exact.dual_arrays import (
    DualArrays,
    cost_of_length,
    dual_terms,
    further_penalties,
)
from pickwave_workers.jit import inline, kernel
from pickwave_workers.lengths.lanes import LANES, lowest_bit
from pickwave_workers.lengths.queue import NO_TROLLEY, Measurer, add_order, measure, open_lane

BATCH = 8 * LANES
"""Nodes are opened until they have this many children, so that the provider's lanes are full."""

CHILD = np.dtype(
    [(name, "i8") for name in ("order", "node", "length")]
    + [(name, "f8") for name in ("value", "floor", "key")]
)
"""An opened `node` with one more `order`. `floor` is the least value that a longer route could
have, given the duals on long routes. It and `value` leave out the rounding row. `key` ranks it."""


class OrderData(NamedTuple):
    """What each order asks of a trolley, and the trolley's limits."""

    loads: np.ndarray
    """Each order's share of each limit. A trolley's sum to `full` at most."""
    full: float
    sizes: np.ndarray
    """The load on the tightest limit, rounded down to whole parts of `room`, for the knapsack."""
    room: int
    picking: np.ndarray
    """Each order's picking time, as the length that could be walked in it."""
    longest: float
    """The maximum tour time, as a length."""
    unit_cost: float


class PricingStack(NamedTuple):
    """The nodes still to be opened, and working memory for those that are open."""

    members: np.ndarray
    candidates: np.ndarray
    opened: np.ndarray
    """The members of the open nodes."""
    starts: np.ndarray
    """Where each open node's entries begin in `children`."""
    children: np.ndarray
    ranking: np.ndarray
    """The indices of one node's children, by rising key."""
    load: np.ndarray
    knapsack: np.ndarray
    """By free room, the most that the children ranked so far and the rounding row can earn."""


class FoundColumns(NamedTuple):
    sets: np.ndarray
    lengths: np.ndarray
    values: np.ndarray


@inline
def _open_nodes(stack: PricingStack, height: int) -> int:
    """Take nodes off the stack and list their children. Returns the number of nodes."""
    nodes = count = 0
    while nodes < min(height, BATCH) and count < BATCH - LANES // 2:
        for word in range(stack.opened.shape[1]):
            stack.opened[nodes, word] = stack.members[height - 1 - nodes, word]
            bits = stack.candidates[height - 1 - nodes, word]
            while bits:
                child = stack.children[count]
                child.order, child.node = 64 * word + lowest_bit(bits), nodes
                count += 1
                bits &= bits - 1
        nodes += 1
        stack.starts[nodes] = count
    return nodes


@inline
def _measure_children(measurer: Measurer, stack: PricingStack, count: int) -> None:
    queue = measurer.queue
    queue.starts[0] = 0
    for first in range(0, count, LANES):
        lanes = min(LANES, count - first)
        for lane in range(lanes):
            child = stack.children[first + lane]
            open_lane(queue, lane, NO_TROLLEY)
            add_order(queue, lane, child.order)
            for word in range(stack.opened.shape[1]):
                bits = stack.opened[child.node, word]
                while bits:
                    add_order(queue, lane, 64 * word + lowest_bit(bits))
                    bits &= bits - 1
        measure(measurer, lanes)
        for lane in range(lanes):
            stack.children[first + lane].length = queue.lengths[lane]


@inline
def _load_node(orders: OrderData, stack: PricingStack, node: int) -> tuple[int, float]:
    """Set `load` to the node's, and return the room and the route length that it has left."""
    room, longest = orders.room, orders.longest
    for limit in range(len(stack.load)):
        stack.load[limit] = 0
    for word in range(stack.opened.shape[1]):
        bits = stack.opened[node, word]
        while bits:
            order = 64 * word + lowest_bit(bits)
            room -= orders.sizes[order]
            longest -= orders.picking[order]
            for limit in range(len(stack.load)):
                stack.load[limit] += orders.loads[order, limit]
            bits &= bits - 1
    return room, longest


@inline
def _rank_children(
    orders: OrderData, duals: DualArrays, stack: PricingStack, node: int
) -> tuple[int, int]:
    """Value and rank the children that keep the limits. Returns their number, and the room."""
    room, longest = _load_node(orders, stack, node)
    node_terms = dual_terms(duals, stack.opened, node)
    count = 0
    for index in range(stack.starts[node], stack.starts[node + 1]):
        child = stack.children[index]
        order = child.order
        fits = orders.sizes[order] <= room and child.length + orders.picking[order] <= longest
        for limit in range(len(stack.load)):
            fits &= stack.load[limit] + orders.loads[order, limit] <= orders.full
        if not fits:
            continue
        cost, least = cost_of_length(duals, child.length, orders.unit_cost)
        terms = node_terms + further_penalties(duals, order) - duals.per_order[order]
        child.value, child.floor = cost + terms, least + terms
        child.key = child.floor + 2 * duals.per_order[order]
        place = count
        while place and stack.children[stack.ranking[place - 1]].key > child.key:
            stack.ranking[place] = stack.ranking[place - 1]
            place -= 1
        stack.ranking[place] = index
        count += 1
    return count, room


@inline
def _write_child(stack: PricingStack, node: int, order: int, sets: np.ndarray, row: int) -> None:
    for word in range(sets.shape[1]):
        sets[row, word] = stack.opened[node, word]
    sets[row, order >> 6] |= 1 << (order & 63)


@inline
def _choose_candidates(
    orders: OrderData,
    duals: DualArrays,
    stack: PricingStack,
    rank: int,
    room: int,
    need: float,
    row: int,
) -> bool:
    """Of the children before `rank`, those that can be in a knapsack worth more than `need`."""
    for word in range(stack.candidates.shape[1]):
        stack.candidates[row, word] = 0
    chosen = False
    for earlier in range(rank):
        order = stack.children[stack.ranking[earlier]].order
        left = room - orders.sizes[order]
        if left >= 0 and duals.per_order[order] + stack.knapsack[left] > need:
            stack.candidates[row, order >> 6] |= 1 << (order & 63)
            chosen = True
    return chosen


@inline
def _add_to_knapsack(knapsack: np.ndarray, room: int, size: int, dual: float) -> None:
    for space in range(room, size - 1, -1):
        with_it = knapsack[np.uintp(space - size)] + dual
        knapsack[np.uintp(space)] = max(knapsack[np.uintp(space)], with_it)


@kernel
def search_columns(
    measurer: Measurer,
    orders: OrderData,
    duals: DualArrays,
    stack: PricingStack,
    found_columns: FoundColumns,
    limit: float,
    height: int,
    found: int,
    routes: int,
) -> tuple[int, int, int]:
    """Go on until the stack is empty, `found_columns` is full or about `routes` have been measured.

    Returns the stack's height, the number of columns found and the routes measured.
    """
    measured = 0
    while height and measured < routes and found + len(stack.children) <= len(found_columns.sets):
        nodes = _open_nodes(stack, height)
        height -= nodes
        _measure_children(measurer, stack, stack.starts[nodes])
        measured += stack.starts[nodes]
        # The deepest node comes last, which keeps the stack sorted by depth and so bounds it.
        for node in range(nodes - 1, -1, -1):
            count, room = _rank_children(orders, duals, stack, node)
            for space in range(room + 1):
                stack.knapsack[space] = duals.per_size[orders.room - space]
            for rank in range(count):
                child = stack.children[stack.ranking[rank]]
                size, need = orders.sizes[child.order], child.floor - limit
                value = child.value - duals.per_size[orders.room - room + size]
                if value < limit:
                    _write_child(stack, node, child.order, found_columns.sets, found)
                    found_columns.lengths[found], found_columns.values[found] = child.length, value
                    found += 1
                if stack.knapsack[room - size] > need and _choose_candidates(
                    orders, duals, stack, rank, room - size, need, height
                ):
                    _write_child(stack, node, child.order, stack.members, height)
                    height += 1
                _add_to_knapsack(stack.knapsack, room, size, duals.per_order[child.order])
    return height, found, measured
