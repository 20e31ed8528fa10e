"""Priorities: no order rides on a later trolley than a less urgent one."""

from collections.abc import Callable, Sequence
from itertools import chain, groupby

from msgspec import structs

from pickwave._pipeline.methods.groups import in_wave_numbers
from pickwave._pipeline.methods.limits import TooSlowError, judge
from pickwave._pipeline.methods.packing import pack
from pickwave._pipeline.parameters import TIMES
from pickwave._pipeline.steps import Clock, Outcome, Steps
from pickwave_common.errors import InfeasibleError
from pickwave_common.placement import Placement
from pickwave_common.problem import Batches, Demand, Problem
from pickwave_workers.batching.first_fit import first_fit, largest_first
from pickwave_workers.routing.floor_view import FloorView

Method = Callable[[Problem], Steps[Outcome]]


def batch_by_rank(
    problem: Problem, ranks: list[int], method: Method, clock: Clock, floor: FloorView
) -> Steps[Outcome]:
    """Batches in release order: the method's, or tighter ones if those take too many trolleys."""
    queue = sorted(range(len(ranks)), key=ranks.__getitem__)
    by_rank = [list(orders) for _, orders in groupby(queue, key=ranks.__getitem__)]
    outcome = yield from _rank_after_rank(problem, by_rank, method, clock, floor)
    most = problem.rules.trolleys
    if most is None or len(outcome.batches) <= most:
        return outcome
    untimed = problem.with_rules(trolleys=None, max_tour_time=None)
    packed = yield from _rank_after_rank(untimed, by_rank, _pack_tightly, clock, floor)
    for batches in (packed.batches, first_fit(problem, queue, open_trolleys=1)):
        if len(batches) <= most and (judged := (yield from judge(problem, batches))).sound:
            return Outcome(batches, placements=judged.placements)
    raise InfeasibleError(
        f"no plan was found on {most:,} trolleys with urgent orders first; "
        f"there is one on {len(outcome.batches):,}"
    )


def _rank_after_rank(
    problem: Problem, by_rank: list[list[int]], method: Method, clock: Clock, floor: FloorView
) -> Steps[Outcome]:
    """The emptiest trolley of a rank goes last, and joins the next rank as if it were one order."""
    released: Batches = []
    carried: list[int] = []
    waiting = len(problem.orders)
    notes: dict[str, None] = {}
    for done, orders in enumerate(by_rank):
        if clock.left() == 0 and len(by_rank) - done > TIMES.few_ranks:
            queue = [*carried, *chain.from_iterable(by_rank[done:])]
            rest = yield from _in_turn(problem, queue)
            placements = problem.placed(rest.placements, queue).placements()
            return Outcome(released + rest.batches, notes=tuple(notes), placements=placements)
        units = [[order] for order in orders]
        if carried:
            units.insert(0, carried)
        with clock.part(len(orders) / waiting):
            outcome = yield from _batch_units(problem, units, method, clock, floor)
        problem = _with_placements(problem, units, outcome.placements)
        waiting -= len(orders)
        notes.update(dict.fromkeys(outcome.notes))
        batches = [[o for unit in batch for o in units[unit]] for batch in sorted_batches(outcome)]
        movable = batches[1:] if carried and len(batches) > 1 else batches
        carried = min(movable, key=lambda batch: _fullness(problem, batch))
        released += [batch for batch in batches if batch is not carried]
    return Outcome([*released, carried], notes=tuple(notes), placements=problem.placements())


def _pack_tightly(one_rank: Problem) -> Steps[Outcome]:
    yield from ()
    return Outcome(first_fit(one_rank, largest_first(one_rank), 32))


def _in_turn(problem: Problem, queue: list[int]) -> Steps[Outcome]:
    """Fill one trolley after the other, within the tour time. The placements are the queue's."""
    rest = problem.subset(queue).with_rules(trolleys=None)
    batches = first_fit(rest, range(len(queue)), open_trolleys=1)
    try:
        judged = yield from judge(rest, batches, split=True)
    except TooSlowError as error:
        raise TooSlowError([queue[order] for order in error.orders]) from None
    return Outcome(in_wave_numbers(sorted(judged.batches), queue), placements=judged.placements)


def sorted_batches(outcome: Outcome) -> Batches:
    """Orders in file order, and trolleys by their first order."""
    return sorted(sorted(batch) for batch in outcome.batches)


def _batch_units(
    problem: Problem, units: Batches, method: Method, clock: Clock, floor: FloorView
) -> Steps[Outcome]:
    """Batch groups of orders that stay together."""
    one_rank = structs.replace(problem, orders=[_as_one_order(problem, unit) for unit in units])
    one_rank, everything = one_rank.with_rules(trolleys=None), list(range(len(units)))
    if problem.rules.max_tour_time is None and not floor.has_branches:
        if one_rank.holds(one_rank.load(everything)):
            return Outcome([everything])
        if len(units) == 2:
            return Outcome([[0], [1]])
        if problem.rules.trolleys is not None:
            one_rank = one_rank.with_rules(trolleys=len((yield from pack(one_rank, clock))))
    try:
        return (yield from method(one_rank))
    except TooSlowError as error:
        raise TooSlowError([order for unit in error.orders for order in units[unit]]) from None


def _as_one_order(problem: Problem, orders: list[int]) -> Demand:
    parts = [problem.orders[order] for order in orders]
    if len(parts) == 1:
        return parts[0]
    spots = tuple(sorted({spot for part in parts for spot in part.spots}))
    step_of = {spot: step for step, spot in enumerate(problem.walk_of(orders))}
    return Demand(
        spots=spots,
        steps=tuple([step_of[spot] for spot in spots]) if step_of else (),
        load=tuple(problem.load(orders)),
        baskets=sum(part.baskets for part in parts),
        pick_seconds=sum(part.pick_seconds for part in parts),
    )


def _with_placements(problem: Problem, units: Batches, placements: Sequence[Placement]) -> Problem:
    """Orders that were batched as one keep their bins, and share that one's steps."""
    if not placements:
        return problem
    of_orders = []
    for unit, placement in zip(units, placements, strict=True):
        if len(unit) == 1 or not placement.steps:
            of_orders += [placement] * len(unit)
            continue
        step_of = dict(zip(_as_one_order(problem, unit).spots, placement.steps, strict=True))
        for order in unit:
            steps = tuple([step_of[spot] for spot in problem.orders[order].spots])
            of_orders.append(Placement(steps=steps))
    return problem.placed(of_orders, list(chain.from_iterable(units)))


def _fullness(problem: Problem, batch: list[int]) -> float:
    return max(a / b for a, b in zip(problem.load(batch), problem.capacity, strict=True))
