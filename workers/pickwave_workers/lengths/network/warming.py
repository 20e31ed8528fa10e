"""Loading the providers for any floor before the clock runs, each on a toy floor."""

from pickwave_common.floor.grid import Layout
from pickwave_common.floor.network import Link, Network
from pickwave_common.options import Rules
from pickwave_common.problem import Demand, Problem
from pickwave_workers.lengths.network.choice import walkway_lengths


def load_kernels() -> None:
    """Three points in a row are a thin floor, with arrows an acyclic one, in a ring neither."""
    thin = Link(0, 1, 1.0), Link(1, 2, 1.0)
    acyclic = Link(0, 1, 1.0, one_way=True), Link(1, 2, 1.0, one_way=True)
    ring = (*acyclic, Link(2, 0, 1.0, one_way=True))
    points = (0.0, 0.0), (1.0, 0.0), (2.0, 0.0)
    orders = [Demand(((point, 0.0),), (1.0,)) for point in (1, 2)]
    for links in (thin, acyclic, ring):
        network = Network(names=("a", "b", "c"), points=points, links=links, start=0, finish=2)
        lengths = walkway_lengths(Problem(Layout.of_network(network), Rules(), (2.0,), orders))
        lengths.store_routes([[0, 1]], most_orders=2)
