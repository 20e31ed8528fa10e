"""Route lengths of sixteen trolleys at once, under each routing policy.

A first pass sums up each aisle's picks in a few figures. Each policy is a scan of those.
"""

from typing import Any, NamedTuple

import numpy as np

from pickwave_workers.jit import inline
from pickwave_workers.lengths import lanes
from pickwave_workers.lengths.bit_sets import WORD_BITS, unite_lanes
from pickwave_workers.lengths.lanes import LANES, add, least, most, splat, subtract
from pickwave_workers.lengths.queue import Queue

Vector = Any
"""A value for each of the sixteen lanes."""

S_SHAPE, RETURN, MIDPOINT, LARGEST_GAP, COMBINED = range(5)

# An aisle's figures. HAS_PICKS is not zero in the lanes that have a pick there. FROM_FRONT and
# FROM_BACK say how far in the picker goes to reach all picks from that end, and FROM_BOTH how far
# from both ends together. They are zero in the other lanes.
HAS_PICKS, FROM_FRONT, FROM_BACK, FROM_BOTH = range(4)
NUM_FIGURES = 4

FAR = 2**30
"""In whole units, more than any route. Adding a route to it does not overflow."""


class PolicyFloor(NamedTuple):
    """A floor in whole units, with its aisles in walking order, and one thread's working memory."""

    queue: Queue
    policy: int
    aisle_length: int
    x: np.ndarray
    """Each aisle's distance from the first."""
    to_head: np.ndarray
    """The walk from the depot to each aisle's front end."""
    rows: np.ndarray
    """Each order's picks as a bit set, in which an aisle's places follow each other by depth."""
    words: np.ndarray
    """Where each aisle's words begin."""
    depths: np.ndarray
    """Each bit's distance from the front."""
    back_half: np.ndarray
    """Each aisle's first bit that lies beyond its middle."""
    picks: np.ndarray
    """Each lane's bit set."""
    any_picks: np.ndarray
    """The union of those."""
    visited: np.ndarray
    """The aisles in which any lane has a pick."""
    figures: np.ndarray
    """`NUM_FIGURES` vectors for each of those."""


@inline
def _where(flags: Vector, then: Vector, otherwise: Vector) -> Vector:
    """`then` in the lanes whose flag is not zero, and `otherwise` in the rest."""
    return lanes.where_any(flags, -1, then, otherwise)


@inline
def _figure(floor: PolicyFloor, visit: int, figure: int) -> Vector:
    return lanes.load(floor.figures, NUM_FIGURES * visit + figure)


@inline
def _merge_lanes(floor: PolicyFloor, count: int) -> None:
    vectors = floor.picks.shape[1] // LANES
    for vector in range(vectors):
        merged = splat(0)
        for lane in range(count):
            merged = lanes.union(merged, lanes.load(floor.picks, lane * vectors + vector))
        lanes.store(floor.any_picks, vector, merged)


@inline
def _sum_up_aisle(floor: PolicyFloor, aisle: int, visit: int) -> None:
    """Go through the aisle's places from front to back, and store its figures."""
    length = splat(floor.aisle_length)
    has_picks = farthest = from_back = gap = front_part = back_part = splat(0)
    for word in range(floor.words[aisle], floor.words[aisle + 1]):
        column = lanes.gather(floor.picks, word, floor.picks.shape[1])
        has_picks = lanes.union(has_picks, column)
        bits = floor.any_picks[word] & (1 << WORD_BITS) - 1
        while bits:
            bit, place = bits & -bits, word * WORD_BITS + lanes.lowest_bit(bits)
            depth = splat(floor.depths[np.uintp(place)])
            reached = lanes.where_any(column, bit, depth, farthest)
            to_back = lanes.where_any(column, bit, subtract(length, depth), splat(0))
            gap = most(gap, subtract(reached, farthest))
            farthest, from_back = reached, most(from_back, to_back)
            if place < floor.back_half[aisle]:
                front_part = reached
            else:
                back_part = most(back_part, to_back)
            bits &= bits - 1
    from_both = add(front_part, back_part)
    if floor.policy == LARGEST_GAP:
        from_both = least(farthest, subtract(length, gap))
    first = NUM_FIGURES * visit
    lanes.store(floor.figures, first + HAS_PICKS, has_picks)
    lanes.store(floor.figures, first + FROM_FRONT, farthest)
    lanes.store(floor.figures, first + FROM_BACK, from_back)
    lanes.store(floor.figures, first + FROM_BOTH, from_both)


@inline
def _sum_up_aisles(floor: PolicyFloor) -> int:
    """Fill `visited` and `figures`, and return the number of those aisles."""
    visits = 0
    for aisle in range(len(floor.x)):
        bits = 0
        for word in range(floor.words[aisle], floor.words[aisle + 1]):
            bits |= floor.any_picks[word]
        if bits:
            floor.visited[visits] = aisle
            _sum_up_aisle(floor, aisle, visits)
            visits += 1
    return visits


@inline
def _across_one_way(floor: PolicyFloor, visits: int) -> Vector:
    """From the depot to the first aisle with a pick, across to the last, and home from there."""
    seen = way_in = way_home = splat(0)
    for visit in range(visits):
        aisle, has_picks = floor.visited[visit], _figure(floor, visit, HAS_PICKS)
        way_in = _where(seen, way_in, splat(floor.to_head[aisle] - floor.x[aisle]))
        way_home = _where(has_picks, splat(floor.to_head[aisle] + floor.x[aisle]), way_home)
        seen = lanes.union(seen, has_picks)
    return add(way_in, way_home)


@inline
def _across_and_back(floor: PolicyFloor, visits: int) -> Vector:
    """Between the first and the last aisle and back, and to and from the nearest head between."""
    seen = first_x = nearest = half = splat(0)
    previous = floor.visited[0]
    for visit in range(visits):
        aisle, has_picks = floor.visited[visit], _figure(floor, visit, HAS_PICKS)
        on_the_way = floor.to_head[aisle]
        for passed in range(previous + 1, aisle):
            on_the_way = min(on_the_way, floor.to_head[passed])
        first_x = _where(seen, first_x, splat(floor.x[aisle]))
        nearest = _where(seen, least(nearest, splat(on_the_way)), splat(floor.to_head[aisle]))
        half = _where(has_picks, add(nearest, subtract(splat(floor.x[aisle]), first_x)), half)
        seen, previous = lanes.union(seen, has_picks), aisle
    return add(half, half)


@inline
def _s_shape(floor: PolicyFloor, visits: int) -> Vector:
    """Pairs of aisles are walked through. One that is left over is entered from the front."""
    length = splat(floor.aisle_length)
    is_odd = in_pairs = left_over = splat(0)
    for visit in range(visits):
        has_picks = _figure(floor, visit, HAS_PICKS)
        in_pairs = _where(has_picks, _where(is_odd, add(in_pairs, length), in_pairs), in_pairs)
        alone = _where(is_odd, splat(0), _figure(floor, visit, FROM_FRONT))
        left_over = _where(has_picks, alone, left_over)
        is_odd = _where(has_picks, subtract(splat(1), is_odd), is_odd)
    half = add(in_pairs, left_over)
    return add(half, half)


@inline
def _return(floor: PolicyFloor, visits: int) -> Vector:
    half = splat(0)
    for visit in range(visits):
        half = add(half, _figure(floor, visit, FROM_FRONT))
    return add(half, half)


@inline
def _from_both_ends(floor: PolicyFloor, visits: int) -> Vector:
    """Midpoint and largest gap. `half` is half the walk if the present aisle is the last."""
    seen = half = splat(0)
    if_more_follow = splat(floor.aisle_length)
    for visit in range(visits):
        has_picks = _figure(floor, visit, HAS_PICKS)
        if_last = _where(seen, if_more_follow, _figure(floor, visit, FROM_FRONT))
        half = _where(has_picks, if_last, half)
        inner = _where(seen, _figure(floor, visit, FROM_BOTH), splat(0))
        if_more_follow = add(if_more_follow, inner)
        seen = lanes.union(seen, has_picks)
    return add(half, half)


@inline
def _combined(floor: PolicyFloor, visits: int) -> Vector:
    """The shortest walks so far that end at the front and at the back, aisle by aisle."""
    at_front, at_back = splat(0), splat(FAR)
    for visit in range(visits):
        has_picks = _figure(floor, visit, HAS_PICKS)
        from_front, from_back = _figure(floor, visit, FROM_FRONT), _figure(floor, visit, FROM_BACK)
        down = _where(has_picks, add(at_back, splat(floor.aisle_length)), at_front)
        up = _where(has_picks, add(at_front, splat(floor.aisle_length)), at_back)
        at_front = least(add(at_front, add(from_front, from_front)), down)
        at_back = least(add(at_back, add(from_back, from_back)), up)
    return at_front


@inline
def measure_policy(floor: PolicyFloor, count: int, _: int) -> int:
    """Set the lengths of the queue's first `count` lanes. An empty lane's means nothing."""
    unite_lanes(floor.queue, count, floor.rows, floor.picks)
    _merge_lanes(floor, count)
    visits = _sum_up_aisles(floor)
    if floor.policy == S_SHAPE:
        lengths = add(_s_shape(floor, visits), _across_one_way(floor, visits))
    elif floor.policy == RETURN:
        lengths = add(_return(floor, visits), _across_one_way(floor, visits))
    elif floor.policy == COMBINED:
        lengths = add(_combined(floor, visits), _across_one_way(floor, visits))
    else:
        lengths = add(_from_both_ends(floor, visits), _across_and_back(floor, visits))
    lanes.store(floor.queue.lengths, 0, lengths)
    return 0
