"""The routing stage: from batches to routed trolleys."""

from pickwave._planning.picks import make_route
from pickwave._planning.steps import Clock, Steps
from pickwave._planning.stock import Draw
from pickwave_common.messages.routing import PickList, RouteJob
from pickwave_common.options import Options
from pickwave_common.plan import Route
from pickwave_common.problem import Batches
from pickwave_common.wave import Wave


def route(
    wave: Wave,
    draws: list[list[Draw]],
    batches: Batches,
    options: Options,
    clock: Clock,
    *,
    keep_bins: bool = False,
) -> Steps[list[Route]]:
    """A route for each batch, numbered from 1."""
    if not batches:
        return []
    cargoes = [{order: draws[order] for order in batch} for batch in batches]
    bins = [[wave.bins[d.bin] for order in batch for d in draws[order]] for batch in batches]
    results = yield [
        RouteJob(
            layout=wave.layout,
            reversal=options.reversal,
            lists=(PickList(tuple({(b.aisle, b.y) for b in some})),),
        )
        for some in bins
    ]
    return [
        make_route(wave, options, number, cargo, result.walks[0], result.proven)
        for number, (cargo, result) in enumerate(zip(cargoes, results, strict=True), 1)
    ]
