"""The inequalities that tie a tour to the depot. Equation numbers are those of docs/routing.md."""

from collections.abc import Collection, Iterator

from pickwave_workers.routing.flow import Arcs, connect, push, reachable
from pickwave_workers.routing.grid.intersections import DEPOT
from pickwave_workers.routing.grid.moats import moats
from pickwave_workers.routing.grid.tour_model import Target, TourModel
from pickwave_workers.routing.program import VIOLATION, Cut

_ZERO = 1e-6


class GridSeparator:
    """The `Separator` of one trolley's model."""

    def __init__(self, model: TourModel) -> None:
        self.model = model

    def loose_parts(self, values: list[float]) -> list[Cut]:
        return component_cuts(self.model, values)

    def fractional_cuts(self, values: list[float]) -> Iterator[Cut]:
        for family in component_cuts, minimum_cuts, parity_cuts:
            yield from family(self.model, values)


def corner_cut(model: TourModel, nodes: Collection[int], corner: int) -> Cut:
    """(7) A set that holds a reached corner is entered."""
    return Cut(model.entering(nodes) | {model.reached[corner]: -1.0}, 0)


def target_cut(model: TourModel, nodes: Collection[int], target: Target) -> Cut:
    """(8) A set is entered, unless the target is met outside it."""
    terms = model.entering(nodes)
    for variable, share, (tail, head) in target:
        if tail not in nodes and head not in nodes:
            terms[variable] = share
    return Cut(terms, 1)


def grid_cuts(model: TourModel) -> Iterator[Cut]:
    """(7) and (8) for the sets that nearly every tour needs, to start the model with."""
    graph = model.graph
    for node in range(1, len(graph.corners)):
        yield corner_cut(model, {node}, node)
    # The nodes are numbered aisle by aisle, so a run of aisles is a range.
    height, end = len(graph.crosses), len(graph.corners)
    regions: list[set[int]] = []
    for first in range(1, end, height):
        last = first + height
        regions += [set(range(first, end)), set(range(1, last)), set(range(first, last))]
    regions += [
        {node for node in range(1, end) if (node - 1) % height >= row} for row in range(1, height)
    ]
    spans = [{node for part in target for node in part.ends} for target in model.targets]
    regions = [nodes for nodes in regions if any(span <= nodes for span in spans)]
    subaisles = sorted({(min(span), max(span)) for span in spans if len(span) == 2})
    for nodes in (*regions, *moats(graph, subaisles)):
        yield Cut(model.entering(nodes), 1)


def component_cuts(model: TourModel, values: list[float]) -> list[Cut]:
    """A cut for each part of the tour that the depot does not reach: exact at whole values."""
    towards = _arcs_towards_depot(model, values)
    onwards: Arcs = [{} for _ in towards]
    for node, arcs in enumerate(towards):
        for other, room in arcs.items():
            onwards[other][node] = room
    done = set(reachable(onwards, DEPOT, _ZERO))
    cuts = []
    for corner in sorted(range(len(towards) - 1), key=lambda v: -values[model.reached[v]]):
        if corner not in done and values[model.reached[corner]] > 2 * VIOLATION:
            nodes = reachable(towards, corner, _ZERO).keys()
            done.update(nodes)
            cuts.append(corner_cut(model, nodes, corner))
    return cuts


def minimum_cuts(model: TourModel, values: list[float]) -> Iterator[Cut]:
    """For each target and corner, the smallest set round it that is entered least."""
    towards = _arcs_towards_depot(model, values)
    source = len(towards) - 1
    for target in model.targets:
        arcs = [dict(row) for row in towards]
        for variable, share, ends in target:
            if values[variable] > _ZERO:
                for end in ends:
                    connect(arcs, source, end, share * values[variable] / 2)
        if nodes := push(arcs, source, DEPOT, 1 - VIOLATION, _ZERO):
            yield target_cut(model, nodes - {source}, target)
    done = {DEPOT}
    for corner in range(source):
        wanted = values[model.reached[corner]] - VIOLATION
        if corner not in done and wanted > 0:
            arcs = [dict(row) for row in towards]
            if nodes := push(arcs, corner, DEPOT, wanted, _ZERO):
                done |= nodes
                yield corner_cut(model, nodes, corner)


def parity_cuts(model: TourModel, values: list[float]) -> Iterator[Cut]:
    """(2) for larger sets: those that form as the most fractional edges are joined first."""
    graph = model.graph
    once = [values[variable] for variable in model.once]
    fractionality = [min(value, 1 - value) for value in once]
    part = [{node} for node in range(len(graph.corners))]
    borders = [set(edges) for edges in graph.incident]
    for edge in sorted(range(len(once)), key=lambda edge: -fractionality[edge]):
        tail, head, _ = graph.edges[edge]
        if fractionality[edge] < _ZERO or part[tail] is part[head]:
            continue
        nodes, border = part[tail] | part[head], borders[tail] ^ borders[head]
        for node in nodes:
            part[node], borders[node] = nodes, border
        if border and sum(fractionality[e] for e in border) < 1 - VIOLATION:
            odd = {e for e in border if once[e] > 0.5}
            if len(odd) % 2 == 0:
                odd ^= {max(border, key=fractionality.__getitem__)}
            yield Cut({model.once[e]: -1.0 if e in odd else 1.0 for e in border}, 1 - len(odd))


def _arcs_towards_depot(model: TourModel, values: list[float]) -> Arcs:
    """The weights of `TourModel.entering` with every arc turned round, and one spare node."""
    arcs: Arcs = [{} for _ in range(len(model.graph.corners) + 1)]
    rows = zip(model.graph.edges, model.once, model.outward, model.inward, strict=True)
    for (tail, head, _), once, outward, inward in rows:
        out = values[once] / 2 + values[outward]
        back = values[once] / 2 + (0.0 if inward is None else values[inward])
        if out + back > _ZERO:
            arcs[head][tail], arcs[tail][head] = out, back
    return arcs
