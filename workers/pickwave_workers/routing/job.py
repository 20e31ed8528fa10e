"""The route job."""

from pickwave_common.messages.routing import RouteJob, RouteResult
from pickwave_workers.budget import Budget
from pickwave_workers.routing.grid.job import route_on_grid
from pickwave_workers.routing.policies import route_by_policy


def route(job: RouteJob, budget: Budget) -> RouteResult:
    """A walk for each of the job's lists, by the router that suits its floor."""
    if job.policy is not None:
        return route_by_policy(job, job.policy)
    if job.layout.is_plain_grid and not job.keep_order:
        return route_on_grid(job, budget)
    # Imported here, so that a plain grid's start does not wait for it.
    from pickwave_workers.routing.network.job import route_on_network

    return route_on_network(job, budget)
