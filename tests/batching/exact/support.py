"""Problems for the exact method, and their optima by plain enumeration."""

import math
import random
from functools import cache
from itertools import combinations

from pickwave._pipeline.methods.exact.proof import Proof
from pickwave._pipeline.methods.search.found import Found
from pickwave._pipeline.steps import Clock
from pickwave_common.messages.codec import decode_job, decode_result, encode
from pickwave_common.options import Rules
from pickwave_common.problem import Demand, Problem
from pickwave_workers.jobs import run_job
from pickwave_workers.lengths.grid.provider import GridLengths
from tests.support import random_layout, random_spot


def random_problem(seed, orders, capacity=10.0, **rules):
    """Odd seeds have a second limit, and loads that are not whole."""
    rng = random.Random(seed)
    layout = random_layout(rng, rng.randint(1, 2), rng.randint(3, 7))

    def demand():
        spots = tuple(sorted({random_spot(rng, layout) for _ in range(rng.randint(1, 4))}))
        load = (rng.uniform(1, 5), rng.uniform(0, 5)) if seed % 2 else (float(rng.randint(1, 5)),)
        return Demand(spots, load, pick_seconds=3.0 * len(spots))

    routing = "reversal" if seed // 2 % 2 else "no-reversal"
    demands = [demand() for _ in range(orders)]
    return Problem(layout, Rules(routing=routing, **rules), (capacity,) * (1 + seed % 2), demands)


def basket_problem(seed, orders, **rules):
    """Without reversal, on few subaisles and with mostly single baskets, which suits patterns."""
    rng = random.Random(seed)
    layout = random_layout(rng, rng.randint(1, 2), rng.randint(4, 6))
    baskets = [1.0 if order % 2 == 0 else float(rng.randint(1, 3)) for order in range(orders)]
    spots = [{random_spot(rng, layout) for _ in range(rng.randint(1, 3))} for _ in baskets]
    demands = [Demand(tuple(sorted(s)), (b,)) for s, b in zip(spots, baskets, strict=True)]
    capacity = (float(rng.randint(3, 5)),)
    return Problem(layout, Rules(routing="no-reversal", **rules), capacity, demands)


def all_trolleys(problem):
    """The length of every set of orders that keeps the trolley's limits and the tour time."""
    sets = []
    for size in range(1, len(problem.orders) + 1):
        subsets = combinations(range(len(problem.orders)), size)
        if not (fitting := [s for s in subsets if problem.holds(problem.load(s))]):
            break
        sets += fitting
    rules = problem.rules
    return {
        orders: length
        for orders, length in zip(sets, GridLengths(problem).lengths(sets).tolist(), strict=True)
        if length / rules.speed + sum(problem.orders[order].pick_seconds for order in orders)
        <= (rules.max_tour_time or math.inf)
    }


def optimum(problem):
    """By recursion over the orders that are left."""
    by_first = [[] for _ in problem.orders]
    for orders, length in all_trolleys(problem).items():
        by_first[orders[0]].append((sum(1 << order for order in orders), length))

    @cache
    def shortest(left, trolleys):
        if not left or trolleys == 0:
            return math.inf if left else 0
        fitting = [(s, c) for s, c in by_first[(left & -left).bit_length() - 1] if s & left == s]
        lengths = (length + shortest(left ^ s, trolleys and trolleys - 1) for s, length in fitting)
        return min(lengths, default=math.inf)

    return shortest((1 << len(problem.orders)) - 1, problem.rules.trolleys)


def one_each(problem):
    return [[order] for order in range(len(problem.orders))]


def run_steps(steps, sent=None):
    """Run a method's steps as a farm would, with every message as bytes. `sent` takes the jobs."""
    results = None
    while True:
        try:
            jobs = steps.send(results)
        except StopIteration as end:
            return end.value
        if sent is not None:
            sent += jobs
        results = [decode_result(encode(run_job(decode_job(encode(job))))) for job in jobs]


def begin_proof(problem):
    """A proof in rounds, from the worst start."""
    proof = Proof(problem, Clock(width=2))
    run_steps(proof.begin(Found(one_each(problem), math.inf)))
    return proof
