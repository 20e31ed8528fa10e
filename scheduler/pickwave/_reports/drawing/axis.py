"""One axis of a grid's picture, which need not be to scale."""

from bisect import bisect_right
from collections.abc import Sequence

_DEPOT_REACH = 36


class Axis(dict[float, float]):
    """Pixels by coordinate, linear between marks. A start or finish beyond is drawn close by."""

    def __init__(self, marks: Sequence[float], pixels: Sequence[float]) -> None:
        super().__init__(zip(marks, pixels, strict=True))
        self.marks, self.pixels = marks, pixels

    def __missing__(self, value: float) -> float:
        marks, pixels = self.marks, self.pixels
        if len(marks) == 1:
            return pixels[0] + _DEPOT_REACH * ((value > marks[0]) - (value < marks[0]))
        right = min(max(bisect_right(marks, value), 1), len(marks) - 1)
        share = (value - marks[right - 1]) / (marks[right] - marks[right - 1])
        pixel = pixels[right - 1] + share * (pixels[right] - pixels[right - 1])
        if 0 <= share <= 1:
            return pixel
        end = pixels[0] if share < 0 else pixels[-1]
        reach = min(max(abs(pixel - end), _DEPOT_REACH / 2), _DEPOT_REACH)
        return end + (reach if pixel > end else -reach)
