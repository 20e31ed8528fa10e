"""A depth-first search for every trolley whose value, length plus charge less bonus, is low.

A node is a set of members and a set of candidates that may still join. Neither length nor fines
fall when an order joins, so a trolley's value less the best knapsack of its candidates' prizes
bounds all that grows from it. Children are ranked by length plus prize, and each takes only those
before it as candidates: a set's costliest and richest orders join first, so the bound bites early.
"""

from typing import NamedTuple

import numpy as np

from pickwave_workers.batching.exact.pricing_pool import (
    Tariff,
    charge,
    cost_of_length,
    further_fines,
)
from pickwave_workers.jit import inline, kernel
from pickwave_workers.lengths import lanes
from pickwave_workers.lengths.grid.sweep import Sweep, add_to_lane, clear_lane, measure
from pickwave_workers.lengths.lanes import LANES, lowest_bit

BATCH = 8 * LANES
"""Nodes are opened until they have this many children, so that the DP's lanes are full."""

CHILD = np.dtype(
    [(name, "i8") for name in ("order", "node", "length")]
    + [(name, "f8") for name in ("value", "floor", "key")]
)
"""`floor` is the value with the best rebates that a longer route earns. Both omit the bonus."""


class Cargo(NamedTuple):
    """What the orders ask of a trolley.

    `rows` are their picks and `loads` their shares of each limit, which sum to `full` at most.
    `sizes` is the tightest of those, rounded down to whole parts of `room`. A route's length and
    its orders' `efforts` sum to `longest` at most. `unit` is the value of a unit of length.
    """

    rows: np.ndarray
    loads: np.ndarray
    full: float
    sizes: np.ndarray
    room: int
    efforts: np.ndarray
    longest: float
    unit: float


class Descent(NamedTuple):
    """The stack of nodes, and working memory for those that are open."""

    members: np.ndarray
    candidates: np.ndarray
    opened: np.ndarray
    opened_picks: np.ndarray
    starts: np.ndarray
    children: np.ndarray
    ranking: np.ndarray
    load: np.ndarray
    knapsack: np.ndarray


class Finds(NamedTuple):
    sets: np.ndarray
    lengths: np.ndarray
    values: np.ndarray


@inline
def _merge_picks(cargo: Cargo, descent: Descent, node: int) -> None:
    vectors = cargo.rows.shape[1] // LANES
    for vector in range(vectors):
        picks = lanes.splat(0)
        for word in range(descent.opened.shape[1]):
            bits = descent.opened[node, word]
            while bits:
                order = 64 * word + lowest_bit(bits)
                picks = lanes.union(picks, lanes.load(cargo.rows, order * vectors + vector))
                bits &= bits - 1
        lanes.store(descent.opened_picks, node * vectors + vector, picks)


@inline
def _open_nodes(cargo: Cargo, descent: Descent, height: int) -> int:
    """Take nodes off the stack and list their children. Returns the number of nodes."""
    nodes = count = 0
    while nodes < min(height, BATCH) and count < BATCH - LANES // 2:
        for word in range(descent.opened.shape[1]):
            descent.opened[nodes, word] = descent.members[height - 1 - nodes, word]
            bits = descent.candidates[height - 1 - nodes, word]
            while bits:
                child = descent.children[count]
                child.order, child.node = 64 * word + lowest_bit(bits), nodes
                count += 1
                bits &= bits - 1
        _merge_picks(cargo, descent, nodes)
        nodes += 1
        descent.starts[nodes] = count
    return nodes


@inline
def _measure_children(sweep: Sweep, cargo: Cargo, descent: Descent, count: int) -> None:
    for first in range(0, count, LANES):
        for lane in range(min(LANES, count - first)):
            child = descent.children[first + lane]
            clear_lane(sweep, lane)
            add_to_lane(sweep, lane, descent.opened_picks, child.node)
            add_to_lane(sweep, lane, cargo.rows, child.order)
        measure(sweep)
        for lane in range(min(LANES, count - first)):
            descent.children[first + lane].length = sweep.lengths[lane]


@inline
def _weigh(cargo: Cargo, descent: Descent, node: int) -> tuple[int, float]:
    """Set `load` to the node's, and return the room and the route length that it has left."""
    room, longest = cargo.room, cargo.longest
    for limit in range(len(descent.load)):
        descent.load[limit] = 0
    for word in range(descent.opened.shape[1]):
        bits = descent.opened[node, word]
        while bits:
            order = 64 * word + lowest_bit(bits)
            room -= cargo.sizes[order]
            longest -= cargo.efforts[order]
            for limit in range(len(descent.load)):
                descent.load[limit] += cargo.loads[order, limit]
            bits &= bits - 1
    return room, longest


@inline
def _rank_children(cargo: Cargo, tariff: Tariff, descent: Descent, node: int) -> tuple[int, int]:
    """Value and rank the children that keep the limits. Returns their number, and the room."""
    room, longest = _weigh(cargo, descent, node)
    charged = charge(tariff, descent.opened, node)
    count = 0
    for index in range(descent.starts[node], descent.starts[node + 1]):
        child = descent.children[index]
        order = child.order
        fits = cargo.sizes[order] <= room and child.length + cargo.efforts[order] <= longest
        for limit in range(len(descent.load)):
            fits &= descent.load[limit] + cargo.loads[order, limit] <= cargo.full
        if not fits:
            continue
        cost, least = cost_of_length(tariff, child.length, cargo.unit)
        others = charged + further_fines(tariff, order) - tariff.prizes[order]
        child.value, child.floor = cost + others, least + others
        child.key = child.floor + 2 * tariff.prizes[order]
        place = count
        while place and descent.children[descent.ranking[place - 1]].key > child.key:
            descent.ranking[place] = descent.ranking[place - 1]
            place -= 1
        descent.ranking[place] = index
        count += 1
    return count, room


@inline
def _write_child(descent: Descent, node: int, order: int, sets: np.ndarray, row: int) -> None:
    for word in range(sets.shape[1]):
        sets[row, word] = descent.opened[node, word]
    sets[row, order >> 6] |= 1 << (order & 63)


@inline
def _choose_candidates(
    cargo: Cargo, tariff: Tariff, descent: Descent, rank: int, room: int, need: float, row: int
) -> bool:
    """Of the children before `rank`, those that can be in a knapsack worth more than `need`."""
    for word in range(descent.candidates.shape[1]):
        descent.candidates[row, word] = 0
    chosen = False
    for earlier in range(rank):
        order = descent.children[descent.ranking[earlier]].order
        left = room - cargo.sizes[order]
        if left >= 0 and tariff.prizes[order] + descent.knapsack[left] > need:
            descent.candidates[row, order >> 6] |= 1 << (order & 63)
            chosen = True
    return chosen


@inline
def _pack(knapsack: np.ndarray, room: int, size: int, prize: float) -> None:
    for space in range(room, size - 1, -1):
        with_it = knapsack[np.uintp(space - size)] + prize
        knapsack[np.uintp(space)] = max(knapsack[np.uintp(space)], with_it)


@kernel
def descend(
    sweep: Sweep,
    cargo: Cargo,
    tariff: Tariff,
    descent: Descent,
    finds: Finds,
    limit: float,
    height: int,
    found: int,
    routes: int,
) -> tuple[int, int, int]:
    """Go on until the stack is empty, `finds` is full or about `routes` have been measured.

    Returns the stack's height, the number of finds and the routes measured.
    """
    measured = 0
    while height and measured < routes and found + len(descent.children) <= len(finds.sets):
        nodes = _open_nodes(cargo, descent, height)
        height -= nodes
        _measure_children(sweep, cargo, descent, descent.starts[nodes])
        measured += descent.starts[nodes]
        # The deepest node comes last, which keeps the stack sorted by depth and so bounds it.
        for node in range(nodes - 1, -1, -1):
            count, room = _rank_children(cargo, tariff, descent, node)
            for space in range(room + 1):
                descent.knapsack[space] = tariff.bonuses[cargo.room - space]
            for rank in range(count):
                child = descent.children[descent.ranking[rank]]
                size, need = cargo.sizes[child.order], child.floor - limit
                value = child.value - tariff.bonuses[cargo.room - room + size]
                if value < limit:
                    _write_child(descent, node, child.order, finds.sets, found)
                    finds.lengths[found], finds.values[found] = child.length, value
                    found += 1
                if descent.knapsack[room - size] > need and _choose_candidates(
                    cargo, tariff, descent, rank, room - size, need, height
                ):
                    _write_child(descent, node, child.order, descent.members, height)
                    height += 1
                _pack(descent.knapsack, room, size, tariff.prizes[child.order])
    return height, found, measured
