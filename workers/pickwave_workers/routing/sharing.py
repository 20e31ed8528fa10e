"""Who takes how much from which bin, once the walks are known."""

from collections.abc import Sequence

from pickwave_common.messages.routing import BinStock, Need, Takes
from pickwave_common.wave import TOLERANCE
from pickwave_workers.routing.amounts import plus
from pickwave_workers.routing.flow import Arcs, connect, push


def share_out(needs: Sequence[Need], bins: Sequence[BinStock]) -> list[Takes] | None:
    """Meet each need from its bins with none overdrawn, or None if that cannot be done.

    A need turns to its fullest bins first, so that it makes few stops.
    """
    sink = len(bins) + len(needs)
    arcs: Arcs = [{} for _ in range(sink + 1)]
    total = sum(need.quantity for need in needs)
    held = [2 * total if bin.quantity is None else bin.quantity for bin in bins]
    for node, need in enumerate(needs, len(bins)):
        for bin in sorted(need.bins, key=lambda bin: -held[bin]):
            connect(arcs, node, bin, need.quantity)
            arcs[bin].setdefault(sink, held[bin])
            arcs[sink][bin] = 0.0
    for node, need in enumerate(needs, len(bins)):
        if push(arcs, node, sink, need.quantity, need.quantity * TOLERANCE / 10, plus):
            return None
    return [
        tuple((bin, arcs[bin][node]) for bin in need.bins if arcs[bin][node] > 0)
        for node, need in enumerate(needs, len(bins))
    ]
