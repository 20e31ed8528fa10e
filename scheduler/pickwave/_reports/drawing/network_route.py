"""A route on a network, with its stops' numbers wherever there is room."""

import math
from collections.abc import Iterator

from pickwave._reports.drawing.label_space import LabelSpace
from pickwave._reports.drawing.lanes import draw_walk
from pickwave._reports.drawing.network_canvas import NetworkCanvas
from pickwave._reports.drawing.simplify import simplified
from pickwave._reports.drawing.svg import HALO, STOP, dots, label
from pickwave_common.floor.geometry import Box, Point
from pickwave_common.floor.grid import Bin
from pickwave_common.floor.network import Network
from pickwave_common.plan import Route

_WIDTH, _HEIGHT = 680, 480
_LANE_OFFSET = 3
_LABEL_REACH = 16
"""Stops that follow each other this closely share a label, such as 4-7."""


class NetworkRouteMaps:
    """Draws the routes of one wave, without the floor under them, which is the same for all."""

    def __init__(self, network: Network, bins: tuple[Bin, ...]) -> None:
        self.canvas = NetworkCanvas(network, _WIDTH, _HEIGHT)
        self._places = {place.name: self.canvas.pixel_of(place.spot[0]) for place in bins}
        self._signs = "".join(sign.draw() for sign in self.canvas.signs)

    def draw(self, route: Route, stop_bins: list[str]) -> tuple[Box, list[str]]:
        """The picture's bounds and parts. `stop_bins` names each stop's bin, in walking order."""
        stops = [self._places[name] for name in stop_bins]
        path = simplified(self.canvas.to_pixels(route.path))
        parts = [
            draw_walk(path, set(stops), _LANE_OFFSET),
            dots(stops, STOP, 5.5),
            self._numbers(stops),
            self._signs,
        ]
        return self.canvas.bounds(), parts

    def _numbers(self, stops: list[Point]) -> str:
        space = LabelSpace(self.canvas.bounds(), stops, [sign.bounds for sign in self.canvas.signs])
        labels = []
        for first, last in _neighbouring(stops):
            number = first + 1
            spellings = (f"{number}-{last + 1}", f"{number}+") if last > first else (str(number),)
            for words in spellings:
                if place := space.place(words, stops[(first + last) // 2]):
                    labels.append(label(*place, words))
                    break
        style = f'fill="{STOP}" font-size="10.5" font-weight="700"{HALO}'
        return f'<g class="stops" {style}>{"".join(labels)}</g>'


def _neighbouring(stops: list[Point]) -> Iterator[tuple[int, int]]:
    """The first and last index of each run of stops that stay close to the run's first."""
    first = 0
    for index, place in enumerate(stops):
        if math.dist(place, stops[first]) > _LABEL_REACH:
            yield first, index - 1
            first = index
    if stops:
        yield first, len(stops) - 1
