"""The fewest trolleys that hold the orders: bin packing, by heuristics and then by SCIP."""

import random
from collections import defaultdict
from collections.abc import Iterator
from itertools import islice
from operator import add

from pyscipopt import quicksum

from pickwave_common.messages.batching import BatchesResult, PackJob
from pickwave_common.problem import Batches, Problem
from pickwave_workers.batching.first_fit import first_fit, largest_first
from pickwave_workers.budget import Budget
from pickwave_workers.lengths.regions import far_first
from pickwave_workers.scip import new_model, optimize

Load = tuple[float, ...]

_OPEN_TROLLEYS = 10_000
_MOST_PATTERNS = 20_000
_MOST_SIZES = 200
_MOST_NODES = 2_000
_FILLINGS, _CANDIDATES, _PASSES = 30, 40, 5


def pack(job: PackJob, budget: Budget) -> BatchesResult:
    problem = job.problem
    fewest = problem.least_trolleys()
    enough = max(fewest, problem.rules.trolleys or 0)
    best = first_fit(problem, far_first(problem), 4)
    if len(best) > enough:
        best = min(best, first_fit(problem, largest_first(problem), _OPEN_TROLLEYS), key=len)
    if len(best) > enough and not budget.spent():
        best, fewest = _by_patterns(problem, best, fewest, budget)
    rng = random.Random(0)
    for _ in range(_PASSES):
        if len(best) > max(enough, fewest):
            best = min(best, _fullest_first(problem, rng, budget) or best, key=len)
    return BatchesResult(batches=best, fewest=fewest)


def _fullest_first(problem: Problem, rng: random.Random, budget: Budget) -> Batches | None:
    """Give each trolley the largest order left, and the fullest of some random fillings."""
    waiting, batches = largest_first(problem)[::-1], []

    def filling(first: int) -> tuple[float, list[int]]:
        batch, load = [first], problem.orders[first].load
        for order in rng.sample(waiting, min(len(waiting), _CANDIDATES)):
            if problem.holds(more := tuple(map(add, load, problem.orders[order].load))):
                batch, load = [*batch, order], more
        return sum(a / b for a, b in zip(load, problem.capacity, strict=True)), batch

    while waiting:
        if budget.spent():
            return None
        first = waiting.pop()
        _, batch = max((filling(first) for _ in range(_FILLINGS)), key=lambda f: (f[0], -len(f[1])))
        batches.append(batch)
        for order in batch[1:]:
            waiting.remove(order)
    return batches


def _by_patterns(
    problem: Problem, best: Batches, fewest: int, budget: Budget
) -> tuple[Batches, int]:
    """Where orders come in few sizes, choose how often to use each way to fill a trolley."""
    by_size: dict[Load, list[int]] = defaultdict(list)
    for index, order in enumerate(problem.orders):
        by_size[order.load].append(index)
    sizes = [(load, len(orders)) for load, orders in sorted(by_size.items(), reverse=True)]
    if len(sizes) > _MOST_SIZES:
        return best, fewest
    empty = (0.0,) * len(problem.capacity)
    patterns = list(islice(_patterns(problem, sizes, empty), _MOST_PATTERNS))
    if len(patterns) == _MOST_PATTERNS:
        return best, fewest

    with new_model("packing") as model:
        model.setParam("limits/nodes", _MOST_NODES)
        uses = [(pattern, model.addVar(vtype="I", obj=1)) for pattern in patterns]
        for size, (_, count) in enumerate(sizes):
            model.addCons(quicksum(p[size] * times for p, times in uses if p[size]) >= count)
        optimize(model, budget)
        fewest = max(fewest, int(model.feasCeil(max(model.getDualbound(), 0))))
        if not model.getNSols() or model.getObjVal() > len(best) - 0.5:
            return best, fewest
        chosen = [p for p, times in uses for _ in range(round(model.getVal(times)))]
    queues = [iter(by_size[load]) for load, _ in sizes]
    batches = [
        [order for queue, count in zip(queues, p, strict=True) for order in islice(queue, count)]
        for p in chosen
    ]
    return [batch for batch in batches if batch], fewest


def _patterns(
    problem: Problem, sizes: list[tuple[Load, int]], load: Load
) -> Iterator[tuple[int, ...]]:
    """How many orders of each size fit beside `load`, always with as many as fit of the last."""
    (size, available), rest = sizes[0], sizes[1:]
    loads = [load]
    while len(loads) <= available and problem.holds(more := tuple(map(add, loads[-1], size))):
        loads.append(more)
    if not rest:
        yield (len(loads) - 1,)
        return
    for count, filled in enumerate(loads):
        yield from ((count, *pattern) for pattern in _patterns(problem, rest, filled))
