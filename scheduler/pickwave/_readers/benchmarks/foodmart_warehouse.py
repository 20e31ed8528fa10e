"""A Foodmart warehouse file. Its graph, not its input parameters, gives the distances."""

from itertools import accumulate, pairwise
from pathlib import Path

from pickwave._readers.benchmarks.rows import Row, check_count, split_rows
from pickwave._readers.tables.text import read_text
from pickwave_common.errors import InputError
from pickwave_common.floor.grid import MAX_AISLES, MAX_BLOCKS, Aisle, Bin, Layout, Point

_LOCATIONS = "all_locations_X_aislePos_Y_aisleSide_Z_shelf"
_CORNERS = "position_artificial_vertices_aisle_block"
_PICKS = "vertices_pick_which_locations"
_ARCS = "arcs_distances"
_DEPOT = 0
# Arcs have two decimals, so two walks between the same points may differ by this much.
_ROUNDING = 0.005

Arcs = dict[int, dict[int, float]]
Sections = dict[str, list[Row]]


def read_warehouse(path: Path) -> tuple[Layout, dict[int, Bin]]:
    """The layout, and the bin of each location number."""
    sections = _read_sections(path)
    arcs, arc_rows = _read_arcs(sections)
    corners = _read_corners(sections)
    points, xs, ys = _place_vertices(corners, arcs, arc_rows)
    _check_arcs(points, arcs, arc_rows)

    links = tuple(arcs[_DEPOT].get(corner) for corner in corners[0])
    linked = [(link, x) for link, x in zip(links, xs, strict=True) if link is not None]
    if not linked or len(linked) < len(arcs[_DEPOT]):
        raise arc_rows[_DEPOT].error("the source must be joined to the first cross-aisle only")
    setback, depot_x = min(linked)
    try:
        layout = Layout(
            aisles=tuple(Aisle(str(number), x) for number, x in enumerate(xs)),
            cross_aisles=tuple(ys),
            depot=(depot_x, 0.0 - setback),
            depot_links=links,
        )
    except InputError as error:
        raise sections[_ARCS][0].error(str(error)) from None
    return layout, _read_bins(sections, points, layout)


def _read_sections(path: Path) -> Sections:
    """Each heading or parameter, with the rows of numbers below it."""
    rows = split_rows(read_text(path), path)
    sections: Sections = {}
    section: list[Row] = []
    for row in rows:
        if row.words[0][0].isalpha():
            section = sections[row.words[0]] = []
        section.append(row)
    if "numAisles" not in sections:
        raise InputError(
            f"{path}, line 1: not a Foodmart warehouse file, such as warehouse_8_1_3_1560"
        )
    for name in ("numExtraCrossAisles", "totalVertices", _LOCATIONS, _CORNERS, _PICKS, _ARCS):
        if name not in sections:
            raise rows[-1].error(f"the file ends without {name}; is it cut off?")
    return sections


def _read_arcs(sections: Sections) -> tuple[Arcs, dict[int, Row]]:
    total = sections["totalVertices"][0]
    count = total.whole(1, "totalVertices", least=3)
    rows = {row.whole(0, "the vertex", most=count - 1): row for row in sections[_ARCS][1:]}
    check_count(total, count, len(rows), "vertices", sections[_ARCS][-1])
    arcs: Arcs = {}
    for vertex, row in rows.items():
        arcs[vertex] = {
            row.whole(index, "an arc's end", most=count - 1): row.amount(index + 1, "its length")
            for index in range(2, 2 + 2 * row.whole(1, "the number of arcs"), 2)
        }
    for vertex, row in rows.items():
        for end, length in arcs[vertex].items():
            if arcs[end].get(vertex) != length:
                raise row.error(
                    f"the arc from {vertex} to {end} has no equal arc back on line {rows[end].line}"
                )
    return arcs, rows


def _read_corners(sections: Sections) -> list[list[int]]:
    """The vertex where each cross-aisle meets each aisle."""
    aisles = sections["numAisles"][0].whole(1, "numAisles", 1, MAX_AISLES)
    extra = sections["numExtraCrossAisles"][0].whole(1, "numExtraCrossAisles", 0, MAX_BLOCKS - 1)
    last_vertex = sections["totalVertices"][0].whole(1, "totalVertices") - 1
    heading, *rows = sections[_CORNERS]
    # Despite the heading, the cross-aisle comes first.
    found = {}
    for row in rows:
        cross_aisle = row.whole(1, "the cross-aisle", most=extra + 1)
        aisle = row.whole(2, "the aisle", most=aisles - 1)
        found[cross_aisle, aisle] = row.whole(0, "the vertex", 1, last_vertex)
    if len(set(found.values())) != aisles * (extra + 2):
        raise heading.error(
            f"{aisles} aisles and {extra + 2} cross-aisles meet at {aisles * (extra + 2)} "
            f"vertices, but {len(set(found.values()))} are listed"
        )
    return [[found[cross, aisle] for aisle in range(aisles)] for cross in range(extra + 2)]


def _place_vertices(
    corners: list[list[int]], arcs: Arcs, rows: dict[int, Row]
) -> tuple[dict[int, Point], list[float], list[float]]:
    """Measure the grid along the first cross-aisle and the first aisle."""
    for cross_aisle in corners:
        for left, right in pairwise(cross_aisle):
            if right not in arcs[left]:
                raise rows[left].error(f"the cross-aisle has no arc from {left} to {right}")
    spacings = (arcs[left][right] for left, right in pairwise(corners[0]))
    xs = [round(x, 9) for x in accumulate(spacings, initial=0.0)]
    ys = [0.0]
    points = {corner: (x, 0.0) for corner, x in zip(corners[0], xs, strict=True)}
    junctions = {_DEPOT}.union(*corners)
    for near, far in pairwise(corners):
        for aisle, x in enumerate(xs):
            y = points[near[aisle]][1]
            for vertex, length in _subaisle(near[aisle], far[aisle], junctions, arcs, rows):
                y = round(y + length, 9)
                points[vertex] = (x, y)
            if aisle == 0:
                ys.append(y)
            points[far[aisle]] = (x, ys[-1])
    return points, xs, ys


def _subaisle(
    start: int, end: int, junctions: set[int], arcs: Arcs, rows: dict[int, Row]
) -> list[tuple[int, float]]:
    """The vertices after `start` up to `end`, each with the length of the arc that leads to it."""
    for vertex in arcs[start]:
        behind, walk = start, [(vertex, arcs[start][vertex])]
        while vertex not in junctions and len(ahead := arcs[vertex].keys() - {behind}) == 1:
            behind, vertex = vertex, ahead.pop()
            walk.append((vertex, arcs[behind][vertex]))
        if vertex == end:
            return walk
    raise rows[start].error(f"no aisle leads from vertex {start} to vertex {end}")


def _check_arcs(points: dict[int, Point], arcs: Arcs, rows: dict[int, Row]) -> None:
    for vertex, row in rows.items():
        if vertex != _DEPOT and vertex not in points:
            raise row.error(f"vertex {vertex} lies in no aisle")
    for vertex, (x, y) in points.items():
        for end in arcs[vertex].keys() - {_DEPOT}:
            across, along = abs(points[end][0] - x), abs(points[end][1] - y)
            if (across and along) or abs(across + along - arcs[vertex][end]) > _ROUNDING:
                raise rows[vertex].error(
                    f"the arc from {vertex} to {end}, of length {arcs[vertex][end]:g}, does not "
                    "fit a rectangular grid with the other arcs"
                )


def _read_bins(sections: Sections, points: dict[int, Point], layout: Layout) -> dict[int, Bin]:
    levels = {
        row.whole(0, "the location"): row.whole(3, "the shelf") + 1
        for row in sections[_LOCATIONS][1:]
        if row.words != ["0"]
    }
    aisles = {aisle.x: number for number, aisle in enumerate(layout.aisles)}
    bins = {}
    for row in sections[_PICKS][1:]:
        if row.word(1, "the number of locations") in ("source", "artificial"):
            continue
        point = points.get(row.whole(0, "the vertex"))
        if point is None or point[1] in layout.cross_aisles:
            raise row.error(f"vertex {row.words[0]} does not lie between two cross-aisles")
        for index in range(2, 2 + row.whole(1, "the number of locations")):
            location = row.whole(index, "a location")
            if location not in levels:
                raise row.error(f"location {location} is not listed under {_LOCATIONS}")
            bins[location] = Bin(str(location), aisles[point[0]], point[1], levels[location])
    return bins
