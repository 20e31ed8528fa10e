"""The jobs of the exact method."""

import math

import numpy as np

from pickwave_common.errors import InputError
from pickwave_common.floor.grid import Aisle, Layout
from pickwave_common.messages.exact import ExactJob, ExactResult, PricingJob, PricingResult
from pickwave_common.messages.routing import PickList, RouteJob
from pickwave_common.options import Rules
from pickwave_common.problem import Batches, Demand, Problem
from pickwave_workers.batching.exact.bounds import farthest_orders_bound
from pickwave_workers.batching.exact.cuts import violated_cuts
from pickwave_workers.batching.exact.heuristics import try_covers
from pickwave_workers.batching.exact.master import Master
from pickwave_workers.batching.exact.patterns.listing import list_patterns
from pickwave_workers.batching.exact.patterns.master import PatternMaster
from pickwave_workers.batching.exact.patterns.visits import pattern_root
from pickwave_workers.batching.exact.pricer import Pricer
from pickwave_workers.batching.exact.tree import BranchAndPrice
from pickwave_workers.batching.exact.turn import Turn
from pickwave_workers.batching.exact.wire import read_search, write_search
from pickwave_workers.budget import Budget
from pickwave_workers.lengths.providers import lengths_for
from pickwave_workers.routing.job import route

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
    if not job.start:
        return ExactResult(batches=[], bound=max(0, bound - slack) / provider.scale)

    proof = BranchAndPrice(job, provider, Turn(job.turn, budget))
    best = proof.best
    if job.nodes is None and bound < best.length:
        proof.open_roots()
    proof.run()
    bound = max(bound, proof.bound())
    length = _routed_length(problem, best.batches)
    proven = bound >= best.length and (not slack or best.length >= _LEAST_UNITS)
    lower_bound = length if proven else max(0, bound - slack) / provider.scale
    open_nodes = proof.open_nodes()
    return ExactResult(
        batches=best.batches,
        length=length,
        bound=lower_bound,
        proven=proven,
        units=best.length,
        first_units=best.first_length,
        cutoff=best.cutoff,
        ceiling=best.ceiling,
        taken=proof.taken,
        open_nodes=open_nodes,
        listings=proof.codec.new_listings,
        nodes=proof.visits,
        cuts=proof.columns.cuts,
        gap=1 - lower_bound / length if length and job.nodes is None else None,
    )


def price(job: PricingJob, budget: Budget) -> PricingResult:
    search, turn = read_search(job.share), Turn(job.turn, budget)
    pricer = Pricer(job.problem, lengths_for(job.problem), search.duals.unit_cost, turn)
    pricer.run(search, turn.is_over)
    return PricingResult(share=write_search(search))


def load_kernels() -> None:
    """Compile or load every kernel of the proof, by using each on a toy problem."""
    layout = Layout(aisles=(Aisle("A", 0),), cross_aisles=(0, 30), depot=(0, 0))
    orders = [Demand(((0, 10.0 + number),), (1.0,)) for number in range(5)]
    problem, turn = Problem(layout, Rules(), (2.0,), orders), Turn()
    start, provider = [[order] for order in range(5)], lengths_for(problem)
    proof = BranchAndPrice(ExactJob(problem=problem, start=start), provider, turn)
    pricer, best = proof.pricer, proof.best
    master = Master(proof.columns.root(1, 5, start), proof.columns.rounding, best.unit_cost, turn)
    pricer.run(pricer.everywhere(master.duals, 0.0, 1), turn.is_over)
    violated_cuts(master)
    try_covers(master, best)
    by_patterns = PatternMaster(pattern_root(list_patterns(provider), 1, 5), pricer, best)
    by_patterns.solve()
    by_patterns.rise_with(np.ones(len(by_patterns.columns), bool), 0, 5)


def _routed_length(problem: Problem, batches: Batches) -> float:
    """The length of the final walks, which are not rounded to whole units."""
    spots = ({spot for order in batch for spot in problem.orders[order].spots} for batch in batches)
    lists = tuple(PickList(tuple(sorted(stops))) for stops in spots)
    layout, rules = problem.layout, problem.rules
    job = RouteJob(
        layout=layout, reversal=rules.reversal, policy=rules.policy, router="dp", lists=lists
    )
    return math.fsum(walk.distance for walk in route(job, Budget()).walks)
