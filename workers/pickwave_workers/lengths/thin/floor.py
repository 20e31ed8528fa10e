"""A thin floor with its table, and where a wave's spots lie on it."""

from collections import Counter
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from pickwave_common.floor.grid import Layout, Spot
from pickwave_common.floor.walkways import Walkways, walkways_of
from pickwave_workers.lengths.thin.corridors import Corridor, Corridors, corridors_of
from pickwave_workers.lengths.thin.ordering import corridor_order
from pickwave_workers.lengths.thin.table import Step, TransitionTable, table_of

_MOST_CORRIDORS = 1_000
_MOST_TRANSITIONS = 250_000
"""A larger table takes seconds to build, and is slower than mending a stored walk."""


class ThinFloor(NamedTuple):
    """`parts[s]` is what step s of the table works: a corridor, or a junction's node.

    For each spot, `steps` has the step that it lies in and `offsets` its distance from the
    corridor's front.
    """

    corridors: Corridors
    table: TransitionTable
    parts: list[Corridor | int]
    steps: np.ndarray
    offsets: np.ndarray


def thin_floor(layout: Layout, spots: Sequence[Spot]) -> ThinFloor | None:
    """None if the floor is not thin, or a spot cannot be reached."""
    if _bare_corridors(layout) is None:
        return None
    if layout.network is None:
        walkways = walkways_of(layout, spots)
        found, nodes = _ordered_corridors(walkways), [walkways.node_of[spot] for spot in spots]
    else:
        found, nodes = _bare_corridors(layout), [point for point, _ in spots]
    if found is None:
        return None

    corridors, order = found
    steps, parts, step_of_corridor = _steps_of(corridors, order)
    table = table_of(steps, _MOST_TRANSITIONS)
    step_of_junction = {part: step for step, part in enumerate(parts) if isinstance(part, int)}
    if table is None or not all(n in step_of_junction or n in corridors.place_of for n in nodes):
        return None
    spot_steps, offsets = np.zeros(len(nodes), np.int64), np.zeros(len(nodes))
    for index, node in enumerate(nodes):
        if node in step_of_junction:
            spot_steps[index] = step_of_junction[node]
        else:
            corridor, offsets[index] = corridors.place_of[node]
            spot_steps[index] = step_of_corridor[corridor]
    return ThinFloor(corridors, table, parts, spot_steps, offsets)


@lru_cache(4)
def _bare_corridors(layout: Layout) -> tuple[Corridors, list[int]] | None:
    return _ordered_corridors(walkways_of(layout))


def _ordered_corridors(walkways: Walkways) -> tuple[Corridors, list[int]] | None:
    corridors = corridors_of(walkways, _MOST_CORRIDORS)
    if corridors is None or not corridors.corridors:
        return None
    order = corridor_order(corridors)
    return None if order is None else (corridors, order)


def _steps_of(
    floor: Corridors, order: list[int]
) -> tuple[tuple[Step, ...], list[Corridor | int], dict[int, int]]:
    """A step for each corridor, and one for each junction after the last of its corridors."""
    steps: list[Step] = []
    parts: list[Corridor | int] = []
    step_of_corridor: dict[int, int] = {}
    frontier: list[int] = []
    corridors_left = Counter(end for front, back, _ in floor.corridors for end in {front, back})

    def work_junction(junction: int) -> None:
        place = frontier.index(junction)
        ends = junction in floor.starts, junction in floor.finishes
        steps.append(Step(0, (place,), *ends))
        parts.append(frontier.pop(place))

    for index in order:
        corridor = floor.corridors[index]
        ends = list(dict.fromkeys([corridor.front, corridor.back]))
        entering = [end for end in ends if end not in frontier]
        frontier += entering
        step_of_corridor[index] = len(steps)
        places = frontier.index(corridor.front), frontier.index(corridor.back)
        steps.append(Step(len(entering), places))
        parts.append(corridor)
        for end in ends:
            corridors_left[end] -= 1
            if not corridors_left[end]:
                work_junction(end)
    return tuple(steps), parts, step_of_corridor
