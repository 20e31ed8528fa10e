"""The lines of a grid that may be walked, and in which direction."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable, Sequence

from pickwave_common.checker.numbers import ROUNDING, spell
from pickwave_common.floor.geometry import Point, Stretch
from pickwave_common.floor.grid import Layout


class Snapped(dict[float, float]):
    """Maps a coordinate to the mark that it stands for, if rounding alone parts them."""

    def __init__(self, marks: Sequence[float]) -> None:
        self.marks = sorted(marks)
        self.update(zip(marks, marks, strict=True))

    def __missing__(self, value: float) -> float:
        index = bisect_left(self.marks, value - ROUNDING)
        near = index < len(self.marks) and self.marks[index] <= value + ROUNDING
        self[value] = self.marks[index] if near else value
        return self[value]


class GridLines:
    """The aisles and cross-aisles, with their closed and one-way stretches."""

    def __init__(self, layout: Layout) -> None:
        self.xs = [aisle.x for aisle in layout.aisles]
        self.ys = layout.cross_aisles
        self._aisles, self._cross_aisles = set(self.xs), set(self.ys)
        self._closed = _by_line(layout.closed)
        self._one_way = _by_line(layout.one_way)
        marks = [layout.start_point, layout.finish_point]
        marks += [end for stretch in (*layout.closed, *layout.one_way) for end in stretch]
        self._snap_x = Snapped([*self.xs, *(x for x, _ in marks)])
        self._snap_y = Snapped([*self.ys, *(y for _, y in marks)])

    def snap(self, point: Point) -> Point:
        return self._snap_x[point[0]], self._snap_y[point[1]]

    def has_leg(self, start: Point, end: Point) -> bool:
        """Whether both points lie on one aisle or on one cross-aisle."""
        (x1, y1), (x2, y2) = start, end
        if x1 == x2 and x1 in self._aisles:
            return self.ys[0] <= y1 <= self.ys[-1] and self.ys[0] <= y2 <= self.ys[-1]
        if y1 == y2 and y1 in self._cross_aisles:
            return self.xs[0] <= x1 <= self.xs[-1] and self.xs[0] <= x2 <= self.xs[-1]
        return False

    def is_inside_block(self, y: float) -> bool:
        return self.ys[0] < y < self.ys[-1] and y not in self._cross_aisles

    def obstacle(self, start: Point, end: Point) -> str | None:
        """What forbids this leg of an aisle or a cross-aisle, if anything."""
        leg = start, end
        line = _line_of(leg)
        for stretch in self._closed.get(line, ()):
            if _overlap(leg, stretch):
                return f"passes through the closed stretch {spell_leg(*stretch)}"
        for stretch in self._one_way.get(line, ()):
            is_opposite = (start < end) != (stretch[0] < stretch[1])
            if is_opposite and _overlap(leg, stretch):
                return f"goes against the one-way stretch {spell_leg(*stretch)}"
        return None


def _line_of(stretch: Stretch) -> tuple[str, float]:
    (x1, y1), (x2, _) = stretch
    return ("x", x1) if x1 == x2 else ("y", y1)


def _by_line(stretches: Iterable[Stretch]) -> dict[tuple[str, float], list[Stretch]]:
    found = defaultdict(list)
    for stretch in stretches:
        found[_line_of(stretch)].append(stretch)
    return found


def _overlap(one: Stretch, other: Stretch) -> bool:
    """Whether two stretches of one line share more than a point."""
    return max(min(one), min(other)) < min(max(one), max(other))


def spell_place(point: Point) -> str:
    return f"({spell(point[0])}, {spell(point[1])})"


def spell_leg(start: Point, end: Point) -> str:
    return f"from {spell_place(start)} to {spell_place(end)}"
