"""Building the timetable for a problem and the annealer's first plan."""

import math

import numpy as np

from pickwave_common.problem import Batches, Problem
from pickwave_workers.batching.search.annealing.parameters import ANNEALING
from pickwave_workers.batching.search.annealing.state import AnnealingState
from pickwave_workers.batching.search.scheduling import timetable as records
from pickwave_workers.batching.search.scheduling.dispatching import append_tours, dispatch_order
from pickwave_workers.batching.search.scheduling.parameters import SCHEDULING
from pickwave_workers.batching.search.scheduling.timetable import NO_PICKER, Timetable
from pickwave_workers.batching.search.scheduling.timing import sum_up_tours


def working_pickers(problem: Problem) -> list[int]:
    """The pickers who have any hours. A timetable holds only these, numbered anew."""
    return [number for number, windows in enumerate(problem.pickers) if windows]


def new_timetable(
    problem: Problem, state: AnnealingState, units_a_second: float, haste: float
) -> Timetable:
    """A timetable with the annealer's trolleys, of which none is in a sequence yet."""
    hours = [problem.pickers[number] for number in working_pickers(problem)]
    num_windows = np.array([len(windows) for windows in hours])
    pickers = np.zeros(len(hours), records.PICKER)
    pickers["first_window"] = num_windows.cumsum() - num_windows
    pickers["last_window"] = num_windows.cumsum() - 1

    num_trolleys = len(state.trolleys)
    tours = np.zeros(num_trolleys + len(pickers), records.TOUR)
    tours["next"] = tours["previous"] = np.arange(len(tours))
    tours["picker"] = [NO_PICKER] * num_trolleys + list(range(len(pickers)))
    for field in ("size", "length"):
        tours[field][:num_trolleys] = state.trolleys[field]

    orders = _timed_orders(problem)
    orders["tour"] = state.orders["trolley"][:-1]
    timetable = Timetable(
        seed=state.seed,
        terms=_terms(problem, units_a_second, haste),
        resequencing=np.zeros(1, records.RESEQUENCING),
        orders=orders,
        tours=tours,
        members=state.members.copy(),
        pickers=pickers,
        windows=np.array([window for windows in hours for window in windows], float),
        levels=np.zeros(orders["level"].max() + 1, records.LEVEL),
        best_tours=tours.copy(),
    )
    sum_up_tours(timetable)
    return timetable


def _terms(problem: Problem, units_a_second: float, haste: float) -> np.ndarray:
    terms, num_orders = np.zeros(1, records.TERMS), len(problem.orders)
    terms["setup_seconds"], terms["units_a_second"] = problem.rules.setup_time, units_a_second
    terms["haste"], terms["horizon"] = haste, math.inf
    terms["counts_orders"] = problem.rules.lateness == "count"
    terms["spread_is_capped"] = problem.rules.max_spread is not None
    recovery_share = SCHEDULING.tiny_wave_orders / num_orders
    terms["recovery_share"] = max(recovery_share, SCHEDULING.least_recovery_share)
    if num_orders <= ANNEALING.small_wave_orders:
        terms["repairs"] = SCHEDULING.small_wave_repairs
        terms["resequencings"] = SCHEDULING.small_wave_resequencings
    else:
        terms["repairs"], terms["resequencings"] = SCHEDULING.repairs, SCHEDULING.resequencings
    return terms


def _timed_orders(problem: Problem) -> np.ndarray:
    """Lateness that no plan can avoid is left out, as far as it is known without a route."""
    orders = np.zeros(len(problem.orders), records.TIMED_ORDER)
    orders["release"] = [order.release for order in problem.orders]
    orders["deadline"] = [order.deadline for order in problem.orders]
    orders["pick_seconds"] = [order.pick_seconds for order in problem.orders]
    orders["level"] = [order.priority + 1 for order in problem.orders]

    earliest_end = orders["release"] + problem.rules.setup_time + orders["pick_seconds"]
    is_lost = orders["deadline"] < earliest_end - 1e-6
    counts_orders = problem.rules.lateness == "count"
    orders["deadline"][is_lost] = math.inf if counts_orders else earliest_end[is_lost]
    return orders


def fill_sequences(
    timetable: Timetable, problem: Problem, start: Batches, sequences: list[Batches] | None
) -> None:
    """Line the tours up as in `sequences` if those hold the batches of `start`; else dispatch."""
    tour_of = {frozenset(batch): tour for tour, batch in enumerate(start)}
    given = [
        (tour_of.get(frozenset(batch), -1), picker)
        for picker, number in enumerate(working_pickers(problem) if sequences else ())
        for batch in (sequences or [])[number]
    ]
    if sorted(tour for tour, _ in given) != list(range(len(start))):
        order = dispatch_order(timetable, len(start))
        given = [(tour, NO_PICKER) for tour in order]
    append_tours(timetable, np.array(given, np.int64))
