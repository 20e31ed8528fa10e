"""One job of the exact method."""

import math

from pickwave_common.errors import InputError
from pickwave_common.floor.grid import Aisle, Layout
from pickwave_common.messages.exact import ExactJob, ExactResult
from pickwave_common.messages.routing import PickList, RouteJob
from pickwave_common.options import Rules
from pickwave_common.problem import Batches, Demand, Problem
from pickwave_workers.batching.exact.bounds import farthest_orders_bound
from pickwave_workers.batching.exact.cuts import violated_cuts
from pickwave_workers.batching.exact.heuristics import try_covers
from pickwave_workers.batching.exact.master import Master
from pickwave_workers.batching.exact.node import TreeNode, WarmStart
from pickwave_workers.batching.exact.tree import BranchAndPrice
from pickwave_workers.budget import Budget
from pickwave_workers.lengths.providers import lengths_for
from pickwave_workers.routing.job import route

_TRIAL_VISITS, _TRIAL_ROUTES = 150, 25_000_000
"""The nodes visited and the routes measured after which a trial ends."""

_LEAST_UNITS = 100_000
"""A short plan on a vast floor is measured too coarsely for a proof, and gets only a bound."""


def solve_exact(job: ExactJob, budget: Budget) -> ExactResult:
    problem = job.problem
    provider = lengths_for(problem)
    bound = farthest_orders_bound(
        problem, provider.units([[o] for o in range(len(problem.orders))])
    )
    resolution = provider.resolution()
    if resolution is None:
        raise InputError("method exact cannot prove a plan on this floor; use method search")
    slack = resolution.error * (problem.rules.trolleys or len(problem.orders))
    result = ExactResult(batches=job.start)
    if job.start:
        proof = BranchAndPrice(problem, provider, job.start, job.pool)
        if bound < proof.best.length:
            proof.run(budget, *((_TRIAL_VISITS, _TRIAL_ROUTES) if job.trial else ()))
        bound = max(bound, proof.bound())
        result.batches, result.pool = proof.best.batches, proof.known.batches()
        result.length = _routed_length(problem, result.batches)
        precise = not slack or proof.best.length >= _LEAST_UNITS
        result.proven = precise and bound >= proof.best.length
        result.nodes, result.cuts = proof.visits, proof.cuts
    result.bound = result.length if result.proven else max(0, bound - slack) / provider.scale
    if job.start:
        result.gap = 1 - result.bound / result.length if result.length else 0.0
    return result


def load_kernels() -> None:
    """Compile or load every kernel of the proof, by using each on a toy problem."""
    layout = Layout(aisles=(Aisle("A", 0),), cross_aisles=(0, 30), depot=(0, 0))
    orders = [Demand(((0, 10.0 + number),), (1.0,)) for number in range(5)]
    problem = Problem(layout, Rules(), (2.0,), orders)
    proof = BranchAndPrice(problem, lengths_for(problem), [[order] for order in range(5)], [])
    master = Master(
        TreeNode(0, 1, 5, WarmStart(proof.known), proof.known), proof.rounding, proof.best.unit_cost
    )
    proof.pricer.everywhere(master.duals, 0.0, 1, Budget())
    violated_cuts(master)
    try_covers(master, proof.best, Budget())


def _routed_length(problem: Problem, batches: Batches) -> float:
    """The length of the final walks, which are not rounded to whole units."""
    spots = ({spot for order in batch for spot in problem.orders[order].spots} for batch in batches)
    lists = tuple(PickList(tuple(sorted(stops))) for stops in spots)
    layout, rules = problem.layout, problem.rules
    job = RouteJob(
        layout=layout, reversal=rules.reversal, policy=rules.policy, router="dp", lists=lists
    )
    return math.fsum(walk.distance for walk in route(job, Budget()).walks)
