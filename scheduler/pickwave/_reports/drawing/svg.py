"""SVG elements, and the maps' colours. In a picture, y runs downwards."""

import re
from collections.abc import Iterable
from functools import lru_cache
from html import escape
from itertools import chain

from pickwave_common.floor.geometry import Box, Point

WHITE, MUTED, RACK, WALL, ARROW = "#fff", "#5b6875", "#dfe4ea", "#9ba6b2", "#76828f"
WALK, STOP, DEPOT, FINISH, FAULT = "#1560bd", "#b4400a", "#17694a", "#6b2fa0", "#d1101c"

LETTER = 6.2
"""The width of a letter in a label, near enough."""

HALO = f' stroke="{WHITE}" stroke-width="3" stroke-linejoin="round" paint-order="stroke"'
"""Attributes that keep a label readable over lines."""

_NOT_IN_XML = re.compile("[\x00-\x1f\ud800-\udfff\ufffe\uffff]")
_LONGEST_NAME = 12


@lru_cache(maxsize=1 << 16)
def px(value: float) -> str:
    return f"{round(value, 1):g}"


def coordinates(points: Iterable[Point]) -> str:
    return " ".join(map(px, chain.from_iterable(points)))


@lru_cache(maxsize=1 << 12)
def escaped(words: str) -> str:
    return escape(_NOT_IN_XML.sub(" ", words))


def short_name(name: str) -> str:
    """The end of a long name, which is the part that tells it from its neighbours."""
    return name if len(name) <= _LONGEST_NAME else f"…{name[1 - _LONGEST_NAME :]}"


def label(x: float, y: float, words: str, attributes: str = "") -> str:
    return f'<text x="{px(x)}" y="{px(y)}"{attributes}>{escaped(words)}</text>'


def strokes(commands: Iterable[str], colour: str, width: float, attributes: str = "") -> str:
    """One path of lines, or nothing if there are no commands."""
    path = "".join(commands)
    style = f'fill="none" stroke="{colour}" stroke-width="{px(width)}"{attributes}'
    return f'<path d="{path}" {style}/>' if path else ""


def line(start: Point, end: Point) -> str:
    """The path command for a straight line."""
    return f"M{coordinates((start, end))}"


def dots(points: Iterable[Point], colour: str, diameter: float) -> str:
    commands = dict.fromkeys(f"M{px(x)} {px(y)}h0" for x, y in points)
    return strokes(commands, colour, diameter, ' stroke-linecap="round"')


def rectangles(boxes: Iterable[Box], colour: str, attributes: str = "") -> str:
    path = "".join(
        f"M{px(left)} {px(top)}H{px(right)}V{px(bottom)}H{px(left)}z"
        for left, top, right, bottom in boxes
    )
    return f'<path d="{path}" fill="{colour}"{attributes}/>' if path else ""


def chevrons(arrows: Iterable[tuple[Point, Point]], size: float) -> str:
    """The signs of one-way walkways. Each arrow is a place and a heading of length one."""
    commands = []
    for (x, y), (along_x, along_y) in arrows:
        dx, dy = along_x * size, along_y * size
        tip, back = (x + dx / 2, y + dy / 2), (x - dx / 2, y - dy / 2)
        left, right = (back[0] - dy, back[1] + dx), (back[0] + dy, back[1] - dx)
        commands.append(f"M{coordinates((left, tip, right))}")
    return strokes(commands, ARROW, 1.3, ' class="one-way"')


def picture(title: str, bounds: Box, parts: Iterable[str]) -> str:
    """A whole SVG, on its own white card so that it reads on a dark page too."""
    left, top, right, bottom = bounds
    width, height = px(right - left), px(bottom - top)
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
        f'viewBox="{px(left)} {px(top)} {width} {height}" role="img" '
        'font-family="Helvetica,Arial,sans-serif" font-size="11" text-anchor="middle">'
        f"<title>{escaped(title)}</title>"
        f'<rect x="{px(left)}" y="{px(top)}" width="{width}" height="{height}" rx="8" '
        f'fill="{WHITE}"/>{"".join(parts)}</svg>'
    )


def door_lines(links: Iterable[tuple[Point, Point]]) -> str:
    """The straight links between a start or finish and the walkways."""
    return strokes((line(*link) for link in links), DEPOT, 0.8, ' stroke-opacity=".4"')
