"""Finds room for labels beside their points, on a map that has no aisles to line them up by."""

from collections.abc import Iterable
from itertools import product

from pickwave._reports.drawing.svg import LETTER
from pickwave_common.floor.geometry import Box, Point

_CELL = 4
"""Room is counted in squares of this side."""

_HEIGHT = 8
_GAPS = (6, 12)
"""Between a label and its point; the wider one clears a start or finish sign."""
# To the right, left, above and below, and then at the corners.
_SIDES = ((1, 0), (-1, 0), (0, -1), (0, 1), (1, -1), (-1, -1), (1, 1), (-1, 1))


class LabelSpace:
    """Remembers which parts of a picture are taken."""

    def __init__(self, bounds: Box, marks: Iterable[Point], boxes: Iterable[Box]) -> None:
        self._left, _, self._right, _ = bounds
        self._taken = {(int(x // _CELL), int(y // _CELL)) for x, y in marks}
        for box in boxes:
            self._taken.update(_cells(box))

    def place(self, words: str, beside: Point) -> Point | None:
        """Where to write the words, centred; None if there is no room on any side."""
        half_width, half_height = LETTER * len(words) / 2, _HEIGHT / 2
        for gap, (across, down) in product(_GAPS, _SIDES):
            x = beside[0] + across * (half_width + gap)
            y = beside[1] + down * (half_height + gap)
            if not self._left < x - half_width < x + half_width < self._right:
                continue
            cells = _cells((x - half_width, y - half_height, x + half_width, y + half_height))
            if self._taken.isdisjoint(cells):
                self._taken.update(cells)
                return x, y + half_height - 0.4
        return None


def _cells(box: Box) -> list[tuple[int, int]]:
    left, top, right, bottom = (int(side // _CELL) for side in box)
    return list(product(range(left, right + 1), range(top, bottom + 1)))
