"""The signs where tours start and finish."""

from typing import NamedTuple

from pickwave._reports.drawing.svg import DEPOT, FINISH, HALO, LETTER, WHITE, label, px
from pickwave_common.floor.geometry import Box, Point

_RADIUS = 6
# Nearer than this, across and down, the names of two signs would touch.
_APART = (44, 40)


class Sign(NamedTuple):
    """A square for the start or the depot, a circle for the finish, with its name close by.

    A name that `is_aside` stands to the left, clear of an aisle that runs through the sign.
    """

    name: str
    place: Point
    name_below: bool
    is_aside: bool = False

    @property
    def name_place(self) -> Point:
        x, y = self.place
        if self.is_aside:
            return x - self._half_name - _RADIUS - 2, y + (22 if self.name_below else -14)
        return x, y + (20 if self.name_below else -12)

    @property
    def _half_name(self) -> float:
        return LETTER * len(self.name) / 2

    @property
    def bounds(self) -> Box:
        x, y = self.place
        middle, _ = self.name_place
        above, below = (_RADIUS, 22) if self.name_below else (22, _RADIUS)
        right = max(middle + self._half_name, x + _RADIUS)
        return middle - self._half_name, y - above, right, y + below

    def draw(self) -> str:
        x, y = self.place
        colour = FINISH if self.name == "Finish" else DEPOT
        if self.name == "Finish":
            shape = f'circle cx="{px(x)}" cy="{px(y)}" r="{_RADIUS + 0.5}"'
        else:
            corner = f'x="{px(x - _RADIUS)}" y="{px(y - _RADIUS)}"'
            shape = f'rect {corner} width="{2 * _RADIUS}" height="{2 * _RADIUS}" rx="2"'
        name = label(*self.name_place, self.name, f' fill="{colour}"{HALO}')
        return f'<{shape} fill="{colour}" stroke="{WHITE}"/>{name}'


def signs_at(start: Point, finish: Point | None, middle: float) -> list[Sign]:
    """`finish` is None where tours return to the depot. Names face away from the `middle` row."""
    start_below = start[1] >= middle
    if finish is None:
        return [Sign("Depot", start, start_below)]
    if finish == start:
        return [Sign("Start, finish", start, start_below)]
    finish_below = finish[1] >= middle
    if abs(start[0] - finish[0]) < _APART[0] and abs(start[1] - finish[1]) < _APART[1]:
        start_below = start[1] >= finish[1]
        finish_below = not start_below
    return [Sign("Finish", finish, finish_below), Sign("Start", start, start_below)]
