"""Which modules serve which kind of floor."""

from pickwave_common.floor.grid import Bin, Layout, Spot
from pickwave_workers.routing.floor_view import FloorView
from pickwave_workers.routing.grid.view import GridView


def view_of(layout: Layout) -> FloorView:
    return GridView(layout)


def spot_of(bin: Bin) -> Spot:
    """Where the picker stands to reach the bin."""
    return bin.aisle, bin.y
