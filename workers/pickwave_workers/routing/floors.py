"""Which modules serve which kind of floor."""

from functools import lru_cache

from pickwave_common.floor.grid import Bin, Layout
from pickwave_common.wave import Wave
from pickwave_workers.routing.floor_view import FloorView
from pickwave_workers.routing.grid.view import GridView
from pickwave_workers.routing.network.view import NetworkView


def view_of(wave: Wave) -> FloorView:
    """The wave's floor, for questions about the spots of its bins."""
    if wave.layout.is_plain_grid:
        return GridView(wave.layout)
    return _network_view(wave.layout, tuple(wave.bins))


@lru_cache(maxsize=2)
def _network_view(layout: Layout, bins: tuple[Bin, ...]) -> NetworkView:
    """Several steps of a wave ask, and the view keeps what it has worked out."""
    return NetworkView(layout, bins)
