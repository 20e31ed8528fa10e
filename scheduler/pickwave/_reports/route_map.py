"""The map of one route: the floor, the walk with its direction, and numbered stops."""

from functools import cached_property

from pickwave._reports.drawing.grid_route import GridRouteMaps
from pickwave._reports.drawing.network_route import NetworkRouteMaps
from pickwave._reports.drawing.svg import picture
from pickwave._reports.pick_lists import numbered
from pickwave_common.plan import Route
from pickwave_common.wave import Wave

_FLOOR_ID = "network-floor"


class RouteMaps:
    """Draws the routes of one wave. `abridged` maps show only the aisles that a route uses."""

    def __init__(self, wave: Wave) -> None:
        network = wave.layout.network
        self._maps = NetworkRouteMaps(network, wave.bins) if network else GridRouteMaps(wave)
        self.abridged = isinstance(self._maps, GridRouteMaps) and self._maps.abridged

    def draw(self, route: Route) -> str:
        """A standalone SVG."""
        return self._picture(route, self._network_floor)

    def draw_in_page(self, route: Route) -> str:
        """An SVG for a page that holds `shared`: a network's floor is stored there only once."""
        return self._picture(route, f'<use href="#{_FLOOR_ID}"/>' if self._network_floor else "")

    @property
    def shared(self) -> str:
        """An invisible SVG with what `draw_in_page` refers to."""
        if not self._network_floor:
            return ""
        floor = f'<g id="{_FLOOR_ID}">{self._network_floor}</g>'
        return f'<svg width="0" height="0" aria-hidden="true"><defs>{floor}</defs></svg>'

    @cached_property
    def _network_floor(self) -> str:
        if isinstance(self._maps, NetworkRouteMaps):
            return self._maps.canvas.floor(with_doors=False)
        return ""

    def _picture(self, route: Route, background: str) -> str:
        stop_bins = {stop: pick.bin for stop, pick in numbered(route)}
        bounds, parts = self._maps.draw(route, list(stop_bins.values()))
        return picture(f"Route of trolley {route.id}", bounds, [background, *parts])
