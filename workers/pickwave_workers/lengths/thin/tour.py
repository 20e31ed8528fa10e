"""One trolley's shortest walk on a thin floor."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from pickwave_common.floor.grid import Layout, Spot
from pickwave_workers.lengths.grid.slots import BACK, BOTH_ENDS, FRONT, ONCE, TWICE
from pickwave_workers.lengths.thin.corridors import Corridor
from pickwave_workers.lengths.thin.floor import ThinFloor, thin_floor
from pickwave_workers.lengths.thin.states import BOTH_HERE, STARTS_HERE

_Pick = tuple[float, Spot]
"""A spot's distance from the front of its corridor, and the spot."""

_Passage = tuple[int, int, list[Spot]]
"""A walk along a whole corridor: a number of its own, where it leads, and the spots on the way."""


def thin_tour(layout: Layout, spots: Sequence[Spot]) -> list[Spot] | None:
    """The distinct spots in an order that is proven shortest; None if the floor is not thin."""
    spots = list(dict.fromkeys(spots))
    floor = thin_floor(layout, spots) if spots else None
    if floor is None:
        return None
    picks: list[list[_Pick]] = [[] for _ in floor.parts]
    for step, offset, spot in sorted(zip(floor.steps, floor.offsets.tolist(), spots, strict=True)):
        picks[step].append((offset, spot))
    costs = [
        _costs(floor, part, its_picks) for part, its_picks in zip(floor.parts, picks, strict=True)
    ]
    return list(dict.fromkeys(_walk(floor, _best_ways(floor, costs), picks)))


def _costs(floor: ThinFloor, part: Corridor | int, picks: list[_Pick]) -> np.ndarray:
    """The cost of each way to work a corridor or a junction."""
    skipping = math.inf if picks else 0
    if isinstance(part, int):
        start, finish = floor.corridors.starts.get(part, 0), floor.corridors.finishes.get(part, 0)
        return np.array([skipping, 0, start, finish, start + finish])
    marks = [0, *(offset for offset, _ in picks), part.length]
    largest_gap = max(far - near for near, far in pairwise(marks))
    depths = marks[-2], part.length - marks[1], part.length - largest_gap
    return np.array([skipping, part.length, 2 * part.length, *(2 * depth for depth in depths)])


def _best_ways(floor: ThinFloor, costs: list[np.ndarray]) -> list[int]:
    """The way in which a shortest tour works each step."""
    table = floor.table
    spans = [slice(first, end) for first, end in pairwise(table.firsts.tolist())]
    least, reached = np.zeros(1), []
    for span, step_costs in zip(spans, costs, strict=True):
        reached.append(least[table.sources[span]] + step_costs[table.ways[span]])
        least = np.full(table.targets[span.stop - 1] + 1, math.inf)
        np.minimum.at(least, table.targets[span], reached[-1])

    ways, state = [], 0
    for span, lengths in zip(spans[::-1], reached[::-1], strict=True):
        first, end = table.targets[span].searchsorted([state, state + 1])
        best = span.start + first + lengths[first:end].argmin()
        ways.append(int(table.ways[best]))
        state = table.sources[best]
    return ways[::-1]


def _walk(floor: ThinFloor, ways: list[int], picks: list[list[_Pick]]) -> Iterator[Spot]:
    """The spots along an Euler path of the corridors walked through, with the detours beside it."""
    passages: dict[int, list[_Passage]] = defaultdict(list)
    detours: dict[int, list[Spot]] = defaultdict(list)
    start = -1
    for step, (part, way, its_picks) in enumerate(zip(floor.parts, ways, picks, strict=True)):
        spots = [spot for _, spot in its_picks]
        if isinstance(part, int):
            detours[part][:0] = spots
            start = part if way in (STARTS_HERE, BOTH_HERE) else start
        elif way in (ONCE, TWICE):
            for number in range(2 * step, 2 * step + (1 if way == ONCE else 2)):
                passages[part.front].append((number, part.back, spots))
                passages[part.back].append((number, part.front, spots[::-1]))
        elif way in (FRONT, BACK, BOTH_ENDS):
            cut = _picks_from_front(way, its_picks, part.length)
            detours[part.front] += spots[:cut]
            detours[part.back] += spots[cut:][::-1]
    for junction, spots in _euler_path(passages, start):
        yield from spots
        yield from detours.pop(junction, ())


def _picks_from_front(way: int, picks: list[_Pick], length: float) -> int:
    if way != BOTH_ENDS:
        return len(picks) if way == FRONT else 0
    return int(np.diff([0, *(offset for offset, _ in picks), length]).argmax())


def _euler_path(passages: dict[int, list[_Passage]], start: int) -> list[tuple[int, list[Spot]]]:
    """Hierholzer's algorithm: each junction in turn, with the spots on the way to it."""
    used: set[int] = set()
    stack: list[tuple[int, list[Spot]]] = [(start, [])]
    path = []
    while stack:
        if not passages[stack[-1][0]]:
            path.append(stack.pop())
            continue
        number, junction, spots = passages[stack[-1][0]].pop()
        if number not in used:
            used.add(number)
            stack.append((junction, spots))
    return path[::-1]
