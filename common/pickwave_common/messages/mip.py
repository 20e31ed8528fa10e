"""The jobs of the distance-approximation MIP, and of partial integer optimisation."""

from pickwave_common.messages.base import Job, Result
from pickwave_common.problem import Batches, Problem

MAX_COEFFICIENTS = 2_000_000
"""The largest model that is built, as `coefficients` counts it."""

RELAXED_TROLLEYS = 2
"""How many relaxed trolleys a stage models. The last of them stands for all that follow."""


class MipJob(Job, tag="mip"):
    """`problem.rules.trolleys` is the paper's T, and `start` a packing on at most that many."""

    problem: Problem
    start: Batches
    constraint_39: bool = True
    constraints_40_47: bool = True


class MipResult(Result, tag="mip"):
    """`objective` is equation 36 for the batches, and `bound` the model's bound on it.

    Unless `solved`, the model gave no solution and the batches are the start's.
    """

    batches: Batches
    objective: float
    solved: bool = False
    proven: bool = False
    bound: float | None = None


class StageJob(Job, tag="pio"):
    """Settle the first `tau` trolleys. `workloads` are the least and most of those before.

    The other fields are as in `MipJob`.
    """

    problem: Problem
    start: Batches
    constraint_39: bool = True
    constraints_40_47: bool = True
    tau: int = 1
    workloads: tuple[float, ...] = ()


class StageResult(Result, tag="pio"):
    """The `settled` trolleys with their `objective`, and a packing of the `rest` of the orders."""

    settled: Batches
    rest: Batches
    objective: float
    workloads: tuple[float, ...] = ()
    proven: bool = False


def coefficients(problem: Problem, trolleys: int) -> int:
    """About how many coefficients the rows of a model with so many trolleys have."""
    orders, aisles = len(problem.orders), len(problem.layout.aisles)
    edges = aisles * problem.layout.num_blocks
    picks = sum(
        sum(map(len, order.choices)) or min(len(order.spots), edges) for order in problem.orders
    )
    symmetry = orders * (orders + trolleys) // 2
    order_rows = 3 * picks + 8 * orders + symmetry
    floor_rows = 12 * edges + 4 * aisles**2
    return trolleys * (order_rows + floor_rows)
