"""Neighbour lists for a schedule: orders that are alike, and whose tours go at times that suit."""

import numpy as np

from pickwave_workers.batching.search.annealing.neighbours import neighbours_of
from pickwave_workers.batching.search.annealing.state import AnnealingState
from pickwave_workers.batching.search.scheduling.parameters import SCHEDULING
from pickwave_workers.batching.search.scheduling.timetable import Timetable


def prefer_timely_neighbours(
    state: AnnealingState, timetable: Timetable, rng: np.random.Generator
) -> None:
    """Replace most of each list by orders with which the order could change tours and be in time.

    Times are taken give or take a tour, as a change of sequence can make up for that much.
    """
    orders, tours = timetable.orders, timetable.tours[timetable.orders["tour"]]
    margin = tours["duration"].mean()
    ends = tours["end"].astype(np.float32)
    earliest = (orders["release"] + tours["duration"] - margin).astype(np.float32)
    latest = (np.maximum(orders["deadline"], ends) + margin).astype(np.float32)
    list_size = state.neighbours.shape[1]
    if list_size >= len(orders) or (earliest.max() <= ends.min() and ends.max() <= latest.min()):
        return

    def clash(some: np.ndarray, others: np.ndarray) -> np.ndarray:
        some = some[:, None]
        cannot_go = (ends[others] < earliest[some]) | (ends[others] > latest[some])
        cannot_come = (ends[some] < earliest[others]) | (ends[some] > latest[others])
        return cannot_go | cannot_come

    count = round(list_size * SCHEDULING.timely_share)
    sketches = np.ascontiguousarray(state.orders["sketch"][:-1])
    # The lists are sorted by number, so the part that stays is drawn at random.
    state.neighbours[:] = rng.permuted(state.neighbours, axis=1)
    state.neighbours[:, :count] = neighbours_of(sketches, count, rng, clash)
