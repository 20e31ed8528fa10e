"""Time savings."""

import math

from pickwave._pipeline.methods.groups import TrolleyClustering, in_wave_numbers, job_seconds
from pickwave._pipeline.steps import Clock, Outcome, Steps
from pickwave_common.messages.batching import SavingsJob
from pickwave_common.options import Options
from pickwave_common.problem import Batches, Problem

GROUP_ORDERS = 1_000
"""Savings weighs every pair, so a larger wave is cut into groups of similar orders."""


def batch(problem: Problem, options: Options, clock: Clock) -> Steps[Outcome]:
    batches = yield from savings_batches(problem, options.seed, clock)
    count = math.ceil(len(problem.orders) / GROUP_ORDERS)
    notes = (f"Savings were reckoned within {count} groups of similar orders.",) * (count > 1)
    return Outcome(batches, notes=notes)


def savings_batches(problem: Problem, seed: int, clock: Clock) -> Steps[Batches]:
    """One job for each group of similar orders."""
    alone = [[order] for order in range(len(problem.orders))]
    count = math.ceil(len(alone) / GROUP_ORDERS)
    groups = [
        [order for (order,) in group]
        for group in TrolleyClustering(problem, seed).split(alone, count)
    ]
    seconds = job_seconds(clock, len(groups))
    results = yield [SavingsJob(problem=problem.subset(g), seconds=seconds) for g in groups]
    return [
        batch
        for group, result in zip(groups, results, strict=True)
        for batch in in_wave_numbers(result.batches, group)
    ]
