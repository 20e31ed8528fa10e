"""Loading this folder's kernels before the clock runs, by routing on a toy floor."""

from pickwave_common.floor.grid import Aisle, Layout
from pickwave_common.messages.routing import PickList, RouteJob
from pickwave_workers.budget import Budget
from pickwave_workers.routing.network.job import route_on_network
from pickwave_workers.routing.parameters import NETWORK_ROUTING


def load_kernels() -> None:
    """Route one trolley that is ordered exactly, and one that is ordered by local search."""
    most = NETWORK_ROUTING.most_exact_stops
    # With an arrow, the floor is not one that `thin_tour` would serve.
    arrow = (0.0, most + 1.5), (0.0, most + 2.0)
    layout = Layout(
        aisles=(Aisle("A", 0.0),),
        cross_aisles=(0.0, most + 2.0),
        depot=(0.0, 0.5),
        one_way=(arrow,),
    )
    spots = tuple((0, 1.0 + stop) for stop in range(most + 1))
    lists = PickList(spots[:2]), PickList(spots)
    route_on_network(RouteJob(layout=layout, router="dp", lists=lists), Budget())
