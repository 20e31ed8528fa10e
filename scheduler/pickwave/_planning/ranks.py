"""Priorities: no order rides on a later trolley than a less urgent one."""

from collections.abc import Callable
from itertools import groupby

from msgspec import structs

from pickwave._methods.packing import pack
from pickwave._planning.limits import TooSlowError
from pickwave._planning.steps import Clock, Outcome, Steps
from pickwave_common.errors import InfeasibleError
from pickwave_common.problem import Batches, Demand, Problem
from pickwave_workers.batching.first_fit import first_fit

Method = Callable[[Problem], Steps[Outcome]]


def batch_by_rank(
    problem: Problem, ranks: list[int], method: Method, clock: Clock
) -> Steps[Outcome]:
    """Batch one rank after the other, in release order.

    The emptiest trolley of a rank goes last, and joins the next rank as if it were one order.
    """
    queue = sorted(range(len(ranks)), key=ranks.__getitem__)
    released: Batches = []
    carried: list[int] = []
    waiting = len(queue)
    notes: dict[str, None] = {}
    for _, same_rank in groupby(queue, key=ranks.__getitem__):
        orders = list(same_rank)
        units = [carried] * bool(carried) + [[order] for order in orders]
        with clock.part(len(orders) / waiting):
            outcome = yield from _batch_units(problem, units, method, clock)
        waiting -= len(orders)
        notes.update(dict.fromkeys(outcome.notes))
        batches = [[o for unit in batch for o in units[unit]] for batch in sorted_batches(outcome)]
        movable = batches[1:] if carried and len(batches) > 1 else batches
        carried = min(movable, key=lambda batch: _fullness(problem, batch))
        released += [batch for batch in batches if batch is not carried]
    released.append(carried)

    most = problem.rules.trolleys
    if most is not None and len(released) > most:
        in_turn = first_fit(problem, queue, open_trolleys=1)
        if len(in_turn) > most or problem.rules.max_tour_time:
            raise InfeasibleError(
                f"no plan was found on {most:,} trolleys with urgent orders first; "
                f"there is one on {len(released):,}"
            )
        released = in_turn
    return Outcome(released, notes=tuple(notes))


def sorted_batches(outcome: Outcome) -> Batches:
    """Orders in file order, and trolleys by their first order."""
    return sorted(sorted(batch) for batch in outcome.batches)


def _batch_units(problem: Problem, units: Batches, method: Method, clock: Clock) -> Steps[Outcome]:
    """Batch groups of orders that stay together."""
    tier = structs.replace(problem, orders=[_fused(problem, unit) for unit in units])
    tier, everything = tier.with_rules(trolleys=None), list(range(len(units)))
    if problem.rules.max_tour_time is None:
        if tier.holds(tier.load(everything)):
            return Outcome([everything])
        if len(units) == 2:
            return Outcome([[0], [1]])
        if problem.rules.trolleys is not None:
            tier = tier.with_rules(trolleys=len((yield from pack(tier, clock))))
    try:
        return (yield from method(tier))
    except TooSlowError as error:
        raise TooSlowError([order for unit in error.orders for order in units[unit]]) from None


def _fused(problem: Problem, orders: list[int]) -> Demand:
    parts = [problem.orders[order] for order in orders]
    if len(parts) == 1:
        return parts[0]
    return Demand(
        spots=tuple(sorted({spot for part in parts for spot in part.spots})),
        load=tuple(problem.load(orders)),
        baskets=sum(part.baskets for part in parts),
        pick_seconds=sum(part.pick_seconds for part in parts),
    )


def _fullness(problem: Problem, batch: list[int]) -> float:
    return max(a / b for a, b in zip(problem.load(batch), problem.capacity, strict=True))
