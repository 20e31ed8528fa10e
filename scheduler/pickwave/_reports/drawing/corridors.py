"""A network's links as white corridors, at a size that does not grow with their number."""

import numpy as np
from numpy.typing import NDArray

from pickwave._reports.drawing.svg import WHITE, line, rectangles, strokes
from pickwave_common.floor.geometry import Box

Segments = NDArray[np.float64]
"""A row (x1, y1, x2, y2) for each straight line."""

_MOST_LINES = 2_500
"""Past this many, the area that they cover is smaller to store and quicker to paint."""

_MOST_SAMPLES = 5_000_000
_FEWEST_CORNERS, _CORNER_REACH = 3, 4
_WIDEST = 14
_COVERED_SHARE = 0.4


def merged(segments: Segments) -> Segments:
    """Without repeats, and with upright or level lines that touch made into one."""
    is_falling = (segments[:, 0] > segments[:, 2]) | (
        (segments[:, 0] == segments[:, 2]) & (segments[:, 1] > segments[:, 3])
    )
    rising = np.unique(np.where(is_falling[:, None], segments[:, [2, 3, 0, 1]], segments), axis=0)
    is_upright, is_level = rising[:, 0] == rising[:, 2], rising[:, 1] == rising[:, 3]
    swapped = [1, 0, 3, 2]
    upright = _joined(rising[is_upright & ~is_level])
    level = _joined(rising[is_level & ~is_upright][:, swapped])[:, swapped]
    return np.concatenate([upright, level, rising[~is_upright & ~is_level]])


def is_dense(lines: Segments) -> bool:
    return len(lines) > _MOST_LINES


def corridor_width(lines: Segments, area: float) -> float:
    """So wide that the corridors cover about the share of the floor that aisles usually do."""
    length = np.hypot(lines[:, 2] - lines[:, 0], lines[:, 3] - lines[:, 1]).sum()
    return float(np.clip(_COVERED_SHARE * area / max(length, 1), 1.5, _WIDEST))


def corridors(lines: Segments, width: float, points: NDArray[np.float64]) -> str:
    if is_dense(lines):
        return rectangles(_covered(lines, points), WHITE, ' shape-rendering="crispEdges"')
    commands = (line((x1, y1), (x2, y2)) for x1, y1, x2, y2 in lines.tolist())
    return strokes(commands, WHITE, width, ' stroke-linecap="round"')


def _joined(upright: Segments) -> Segments:
    lines: list[list[float]] = []
    for x, top, _, bottom in sorted(upright.tolist()):
        if lines and lines[-1][0] == x and top <= lines[-1][3]:
            lines[-1][3] = max(lines[-1][3], bottom)
        else:
            lines.append([x, top, x, bottom])
    return np.array(lines).reshape(-1, 4)


def _covered(lines: Segments, points: NDArray[np.float64]) -> list[Box]:
    """Rectangles over the pixels that the lines pass, and over the gaps that are no obstacles.

    Where all points that see each other are linked, an obstacle has a point at each corner, while
    a gap between links that merely cross has few or none.
    """
    from scipy import ndimage  # Only a dense network needs it.

    margin = _CORNER_REACH + 2
    width, height = (points.max(axis=0) + 2 * margin).astype(int) + 1
    x, y = _samples(lines + margin)
    passed = np.zeros((height, width), dtype=bool)
    passed[y, x] = True
    widened = ndimage.binary_dilation(passed, np.ones((3, 3)))
    gaps, num_gaps = ndimage.label(~widened)
    is_obstacle = _points_beside(gaps, num_gaps, points + margin) >= _FEWEST_CORNERS
    is_obstacle[0], is_obstacle[gaps[0, 0]] = False, True  # The walkways, and all around them.
    filled = ndimage.binary_closing(~is_obstacle[gaps], np.ones((3, 3)))
    return [
        (left - margin, top - margin, right - margin, bottom - margin)
        for left, top, right, bottom in _boxes(filled)
    ]


def _points_beside(
    gaps: NDArray[np.int64], num_gaps: int, points: NDArray[np.float64]
) -> NDArray[np.int64]:
    """How many points touch each gap. `gaps` holds each pixel's gap, numbered from 1."""
    x, y = np.unique(points.astype(np.int64), axis=0).T
    steps = range(-_CORNER_REACH, _CORNER_REACH + 1, 2)
    around = np.sort([gaps[y + down, x + across] for down in steps for across in steps], axis=0)
    is_first = np.diff(around, axis=0, prepend=-1) > 0
    return np.bincount(around[is_first], minlength=num_gaps + 1)


def _samples(lines: Segments) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    """A pixel for every two along each line. With too many lines, the shortest come first."""
    counts = np.abs(lines[:, 2:] - lines[:, :2]).max(axis=1).astype(np.int64) // 2 + 2
    order = np.argsort(counts, kind="stable")
    order = order[np.cumsum(counts[order]) <= _MOST_SAMPLES]
    lines, counts = lines[order], counts[order]
    line_of = np.repeat(np.arange(len(lines)), counts)
    steps = np.arange(len(line_of)) - (np.cumsum(counts) - counts)[line_of]
    shares = steps / (counts - 1)[line_of]
    x, y = (
        (lines[line_of, axis] * (1 - shares) + lines[line_of, axis + 2] * shares).astype(np.int64)
        for axis in (0, 1)
    )
    return x, y


def _boxes(mask: NDArray[np.bool_]) -> list[Box]:
    """The mask's runs along each row; equal runs in rows that follow each other are one box."""
    rows, columns = np.nonzero(np.diff(mask, axis=1, prepend=False, append=False))
    runs = np.column_stack([columns[::2], columns[1::2], rows[::2]])
    boxes: list[Box] = []
    for left, right, row in sorted(runs.tolist()):
        top = row
        if boxes and boxes[-1][0] == left and boxes[-1][2:] == (right, row):
            top = boxes.pop()[1]
        boxes.append((left, top, right, row + 1))
    return boxes
