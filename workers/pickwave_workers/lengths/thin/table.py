"""The dynamic programme's table for one floor: a step for each corridor and junction."""

from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from pickwave_workers.lengths.thin import states
from pickwave_workers.lengths.thin.states import TourState


class Step(NamedTuple):
    """What a step does to the frontier, whose junctions it knows by their places.

    `entering` junctions join it. Then a corridor between two `places` is worked, or the junction at
    one, which then leaves it.
    """

    entering: int
    places: tuple[int, ...]
    may_start: bool = False
    may_finish: bool = False


class TransitionTable(NamedTuple):
    """Step s has the transitions from `firsts[s]` up to before `firsts[s + 1]`.

    Transition t leads from state `sources[t]` of the step before to `targets[t]`, by the way
    `ways[t]`; they are sorted by target. Before the first step and after the last is only state 0.
    """

    firsts: np.ndarray
    sources: np.ndarray
    ways: np.ndarray
    targets: np.ndarray


_Transition = tuple[int, int, int]
"""Its target, source and way."""


@lru_cache(4)
def table_of(steps: tuple[Step, ...], most_transitions: int) -> TransitionTable | None:
    """None if the table would have more transitions than that, before it is pruned."""
    layers: list[list[_Transition]] = []
    layer: tuple[TourState, ...] = (TourState(),)
    for step in steps:
        layer, transitions = _take_step(layer, step)
        layers.append(transitions)
        if sum(map(len, layers)) > most_transitions:
            return None
    complete = {number: 0 for number, state in enumerate(layer) if state.closed}
    layers = list(_minimised(zip(steps[::-1], layers[::-1], strict=True), complete))[::-1]
    if not all(layers):
        return None
    targets, sources, ways = np.array([t for some in layers for t in some], np.uint32).T.copy()
    return TransitionTable(np.cumsum([0, *map(len, layers)]), sources, ways, targets)


@lru_cache(256)
def _take_step(
    layer: tuple[TourState, ...], step: Step
) -> tuple[tuple[TourState, ...], list[_Transition]]:
    """The next states, sorted so that the like steps of a regular hall are worked out once."""
    reached = [
        (following, source, way)
        for source, state in enumerate(layer)
        for way, following in _successors(state, step)
    ]
    number_of = {state: n for n, state in enumerate(sorted({state for state, _, _ in reached}))}
    return tuple(number_of), [(number_of[state], source, way) for state, source, way in reached]


def _successors(state: TourState, step: Step) -> Iterator[tuple[int, TourState]]:
    state = states.with_junctions(state, step.entering)
    if len(step.places) == 2:
        for way, walked in states.corridor_ways(state, *step.places):
            yield way, states.renumbered(walked)
        return
    (place,) = step.places
    for way, worked in states.junction_ways(state, place, step.may_start, step.may_finish):
        if (following := states.without_junction(worked, place)) is not None:
            yield way, states.renumbered(following)


def _minimised(
    last_first: Iterable[tuple[Step, list[_Transition]]], number_of: dict[int, int]
) -> Iterator[list[_Transition]]:
    """Drop the states that lead to no tour, and merge those that have the same future."""
    for step, transitions in last_first:
        no_dearer = (
            states.CORRIDOR_DOMINANCE if len(step.places) == 2 else states.JUNCTION_DOMINANCE
        )
        futures: dict[int, list[tuple[int, int]]] = {}
        for target, source, way in transitions:
            if target in number_of:
                futures.setdefault(source, []).append((number_of[target], way))
        distinct: dict[tuple[tuple[int, int], ...], int] = {}
        number_of = {
            source: distinct.setdefault(_undominated(future, no_dearer), len(distinct))
            for source, future in futures.items()
        }
        yield sorted(
            (target, source, way) for future, source in distinct.items() for target, way in future
        )


def _undominated(
    future: list[tuple[int, int]], no_dearer: dict[int, tuple[int, ...]]
) -> tuple[tuple[int, int], ...]:
    """The targets and ways of a state, less those whose target another way reaches as cheaply."""
    return tuple(
        (target, way)
        for target, way in future
        if not any((target, other) in future for other in no_dearer.get(way, ()))
    )
