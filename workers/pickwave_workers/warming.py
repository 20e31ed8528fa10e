"""Calling every kernel once, on a toy wave."""

from pickwave_common.layout import Aisle, Layout
from pickwave_workers.routing.dp import dp_tour
from pickwave_workers.routing.grid import Grid


def load_kernels(method: str | None) -> None:
    layout = Layout(aisles=(Aisle("A", 0),), cross_aisles=(0, 2), depot=(0, 0))
    dp_tour(Grid(layout), [(0, 1)], reversal=True)
