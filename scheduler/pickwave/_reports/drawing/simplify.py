"""A path with few points, by the method of Ramer, Douglas and Peucker.

Points are complex numbers here, x + iy, and all chords of one round are split at once.
"""

import numpy as np
from numpy.typing import NDArray

from pickwave_common.floor.geometry import Point

_TOLERANCE = 2.0
"""How far the drawn line may stray from the path: the line's own width."""

_STRAIGHT, _TURN_ROUND = 1e-3, 3.0
"""Bends in radians."""


def simplified(path: NDArray[np.float64]) -> list[Point]:
    """`path` has a row (x, y) for each point. Its ends stay, and so does each turn-round."""
    points = path[:, 0] + 1j * path[:, 1]
    points = points[np.diff(points, prepend=np.nan) != 0]
    if len(points) > 2:
        steps = np.diff(points)
        # The ratio of two steps has the angle between them.
        bends = np.concatenate([[np.pi], np.abs(np.angle(steps[1:] / steps[:-1])), [np.pi]])
        points, bends = points[bends > _STRAIGHT], bends[bends > _STRAIGHT]
        points = points[_needed(points, is_kept=bends > _TURN_ROUND)]
    return [(point.real, point.imag) for point in points.tolist()]


def _needed(points: NDArray[np.complex128], is_kept: NDArray[np.bool_]) -> NDArray[np.bool_]:
    """Keeps the farthest point from each chord between kept points, until none is too far."""
    while True:
        kept = np.flatnonzero(is_kept)
        chord_of = np.minimum(np.cumsum(is_kept) - 1, len(kept) - 2)
        starts, ends = points[kept[chord_of]], points[kept[chord_of + 1]]
        distances = _distances_to_chords(points - starts, ends - starts)
        greatest = np.maximum.reduceat(distances, kept[:-1])
        is_farthest = (distances == greatest[chord_of]) & (distances > _TOLERANCE)
        if not is_farthest.any():
            return is_kept
        is_kept = is_kept | is_farthest


def _distances_to_chords(
    offsets: NDArray[np.complex128], chords: NDArray[np.complex128]
) -> NDArray[np.float64]:
    """From each offset to the nearest point of its chord, both taken from the chord's start."""
    squared_lengths = np.maximum(np.abs(chords) ** 2, 1e-12)
    shares = np.clip((offsets * chords.conj()).real / squared_lengths, 0, 1)
    return np.abs(offsets - shares * chords)
