"""A problem's takes and sources as arrays."""

import math
from typing import NamedTuple

import numpy as np

from pickwave_common.floor.grid import Spot
from pickwave_common.problem import Problem


class TakeTable(NamedTuple):
    """Only the sources that these orders can use are listed, numbered anew.

    Order o has the takes from `take_starts[o]` up to before `take_starts[o + 1]`: its own, and then
    one with no choice for each of its fixed spots. Take t draws `quantities[t]` on the source
    `drawn[t]`, one of `choices[choice_starts[t] : choice_starts[t + 1]]`. Source s lies at
    `spots[stops[s]]`, has `spare[s]` left, and is `source_numbers[s]` in the problem.
    """

    take_starts: np.ndarray
    quantities: np.ndarray
    drawn: np.ndarray
    choice_starts: np.ndarray
    choices: np.ndarray
    spots: list[Spot]
    stops: np.ndarray
    spare: np.ndarray
    source_numbers: np.ndarray


def tabulate_takes(problem: Problem) -> TakeTable:
    # A source is known by its number in the problem, and a fixed spot by itself.
    numbers: dict[int | Spot, int] = {}
    take_counts, quantities, drawn, choice_counts, choices = [], [], [], [], []
    for order in problem.orders:
        fixed_spots = order.fixed_spots if order.takes else order.spots
        take_counts.append(len(order.takes) + len(fixed_spots))
        for take in order.takes:
            choices += [numbers.setdefault(source, len(numbers)) for source in take.choices]
            choice_counts.append(len(take.choices))
            quantities.append(take.quantity)
            drawn.append(numbers[take.source])
        for spot in fixed_spots:
            choices.append(numbers.setdefault(spot, len(numbers)))
            choice_counts.append(1)
            quantities.append(0.0)
            drawn.append(numbers[spot])

    source_spots = [problem.sources[key].spot if isinstance(key, int) else key for key in numbers]
    stop_at = {spot: stop for stop, spot in enumerate(dict.fromkeys(source_spots))}
    source_numbers = [key if isinstance(key, int) else -1 for key in numbers]
    return TakeTable(
        take_starts=np.cumsum([0, *take_counts, 0]),
        quantities=np.array(quantities, np.float64),
        drawn=np.array(drawn, np.int32),
        choice_starts=np.cumsum([0, *choice_counts]),
        choices=np.array(choices, np.uint32),
        spots=list(stop_at),
        stops=np.array([stop_at[spot] for spot in source_spots]),
        spare=np.array([problem.spare.get(number, math.inf) for number in source_numbers]),
        source_numbers=np.array(source_numbers),
    )
