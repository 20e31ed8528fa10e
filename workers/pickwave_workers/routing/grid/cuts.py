"""The inequalities that tie a tour to the depot. Equation numbers are those of docs/routing.md."""

from collections.abc import Collection, Iterator
from typing import NamedTuple

from pickwave_workers.routing.flow import Arcs, connect, push, reachable
from pickwave_workers.routing.grid.circuit import Circuit, Target
from pickwave_workers.routing.grid.moats import moats
from pickwave_workers.routing.grid.network import DEPOT
from pickwave_workers.routing.program import Terms, weigh

_DUST = 1e-6
_VIOLATION = 1e-3


class Cut(NamedTuple):
    terms: Terms
    least: float

    def violated_by(self, values: list[float]) -> bool:
        return weigh(self.terms, values) < self.least - _VIOLATION


def corner_cut(circuit: Circuit, nodes: Collection[int], corner: int) -> Cut:
    """(7) A set that holds a reached corner is entered."""
    return Cut(circuit.entering(nodes) | {circuit.reached[corner]: -1.0}, 0)


def target_cut(circuit: Circuit, nodes: Collection[int], target: Target) -> Cut:
    """(8) A set is entered, unless the target is met outside it."""
    terms = circuit.entering(nodes)
    for variable, share, (tail, head) in target:
        if tail not in nodes and head not in nodes:
            terms[variable] = share
    return Cut(terms, 1)


def grid_cuts(circuit: Circuit) -> Iterator[Cut]:
    """(7) and (8) for the sets that nearly every tour needs, to start the model with."""
    network = circuit.network
    for node in range(1, len(network.corners)):
        yield corner_cut(circuit, {node}, node)
    # The nodes are numbered aisle by aisle, so a run of aisles is a range.
    height, end = len(network.crosses), len(network.corners)
    regions: list[set[int]] = []
    for first in range(1, end, height):
        last = first + height
        regions += [set(range(first, end)), set(range(1, last)), set(range(first, last))]
    regions += [
        {node for node in range(1, end) if (node - 1) % height >= row} for row in range(1, height)
    ]
    spans = [{node for supply in target for node in supply.ends} for target in circuit.targets]
    regions = [nodes for nodes in regions if any(span <= nodes for span in spans)]
    subaisles = sorted({(min(span), max(span)) for span in spans if len(span) == 2})
    for nodes in (*regions, *moats(network, subaisles)):
        yield Cut(circuit.entering(nodes), 1)


def component_cuts(circuit: Circuit, values: list[float]) -> list[Cut]:
    """A cut for each part of the tour that the depot does not reach: exact at whole values."""
    towards = _arcs_towards_depot(circuit, values)
    onwards: Arcs = [{} for _ in towards]
    for node, arcs in enumerate(towards):
        for other, room in arcs.items():
            onwards[other][node] = room
    done = set(reachable(onwards, DEPOT, _DUST))
    cuts = []
    for corner in sorted(range(len(towards) - 1), key=lambda v: -values[circuit.reached[v]]):
        if corner not in done and values[circuit.reached[corner]] > 2 * _VIOLATION:
            nodes = reachable(towards, corner, _DUST).keys()
            done.update(nodes)
            cuts.append(corner_cut(circuit, nodes, corner))
    return cuts


def minimum_cuts(circuit: Circuit, values: list[float]) -> Iterator[Cut]:
    """For each target and corner, the smallest set round it that is entered least."""
    towards = _arcs_towards_depot(circuit, values)
    source = len(towards) - 1
    for target in circuit.targets:
        arcs = [dict(row) for row in towards]
        for variable, share, ends in target:
            if values[variable] > _DUST:
                for end in ends:
                    connect(arcs, source, end, share * values[variable] / 2)
        if nodes := push(arcs, source, DEPOT, 1 - _VIOLATION, _DUST):
            yield target_cut(circuit, nodes - {source}, target)
    done = {DEPOT}
    for corner in range(source):
        wanted = values[circuit.reached[corner]] - _VIOLATION
        if corner not in done and wanted > 0:
            arcs = [dict(row) for row in towards]
            if nodes := push(arcs, corner, DEPOT, wanted, _DUST):
                done |= nodes
                yield corner_cut(circuit, nodes, corner)


def parity_cuts(circuit: Circuit, values: list[float]) -> Iterator[Cut]:
    """(2) for larger sets: those that form as the most fractional edges are joined first."""
    network = circuit.network
    once = [values[variable] for variable in circuit.once]
    doubt = [min(value, 1 - value) for value in once]
    part = [{node} for node in range(len(network.corners))]
    borders = [set(edges) for edges in network.incident]
    for edge in sorted(range(len(once)), key=lambda edge: -doubt[edge]):
        tail, head, _ = network.edges[edge]
        if doubt[edge] < _DUST or part[tail] is part[head]:
            continue
        nodes, border = part[tail] | part[head], borders[tail] ^ borders[head]
        for node in nodes:
            part[node], borders[node] = nodes, border
        if border and sum(doubt[e] for e in border) < 1 - _VIOLATION:
            odd = {e for e in border if once[e] > 0.5}
            if len(odd) % 2 == 0:
                odd ^= {max(border, key=doubt.__getitem__)}
            yield Cut({circuit.once[e]: -1.0 if e in odd else 1.0 for e in border}, 1 - len(odd))


def _arcs_towards_depot(circuit: Circuit, values: list[float]) -> Arcs:
    """The weights of `Circuit.entering` with every arc turned round, and one spare node."""
    arcs: Arcs = [{} for _ in range(len(circuit.network.corners) + 1)]
    rows = zip(circuit.network.edges, circuit.once, circuit.outward, circuit.inward, strict=True)
    for (tail, head, _), once, outward, inward in rows:
        out = values[once] / 2 + values[outward]
        back = values[once] / 2 + (0.0 if inward is None else values[inward])
        if out + back > _DUST:
            arcs[head][tail], arcs[tail][head] = out, back
    return arcs
