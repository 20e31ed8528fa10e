"""Who takes how much from which shelf, once the walks are known."""

from collections.abc import Sequence

from pickwave_common.messages.routing import Need, Shelf, Takes
from pickwave_common.wave import TOLERANCE
from pickwave_workers.routing.amounts import plus
from pickwave_workers.routing.flow import Arcs, connect, push


def share_out(needs: Sequence[Need], shelves: Sequence[Shelf]) -> list[Takes] | None:
    """Meet each need from its shelves with none overdrawn, or None if that cannot be done.

    A need turns to its fullest shelves first, so that it makes few stops.
    """
    sink = len(shelves) + len(needs)
    arcs: Arcs = [{} for _ in range(sink + 1)]
    total = sum(need.quantity for need in needs)
    held = [2 * total if shelf.quantity is None else shelf.quantity for shelf in shelves]
    for node, need in enumerate(needs, len(shelves)):
        for shelf in sorted(need.shelves, key=lambda shelf: -held[shelf]):
            connect(arcs, node, shelf, need.quantity)
            arcs[shelf].setdefault(sink, held[shelf])
            arcs[sink][shelf] = 0.0
    for node, need in enumerate(needs, len(shelves)):
        if push(arcs, node, sink, need.quantity, need.quantity * TOLERANCE / 10, plus):
            return None
    return [
        tuple((shelf, arcs[shelf][node]) for shelf in need.shelves if arcs[shelf][node] > 0)
        for node, need in enumerate(needs, len(shelves))
    ]
