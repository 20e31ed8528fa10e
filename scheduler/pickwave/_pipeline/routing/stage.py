"""The routing stage: from batches to routed trolleys.

Where there is a choice of bins, each trolley first chooses as if all the stock were its own. Those
whose choices clash choose again within an allotment, and a small group of them in one joint model.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

from pickwave._pipeline.parameters import STOCK
from pickwave._pipeline.routing.bundles import bundled
from pickwave._pipeline.routing.picks import make_route
from pickwave._pipeline.routing.time_sharing import run_in_time
from pickwave._pipeline.steps import Clock, Steps
from pickwave._pipeline.stock.allocation import Draw
from pickwave._pipeline.stock.competition import competing_groups, divide
from pickwave._pipeline.stock.supply import Supply
from pickwave._pipeline.stock.trolleys import WaveDraws, taken_on
from pickwave_common.floor.grid import Spot
from pickwave_common.messages.routing import PickList, RouteJob, Walk
from pickwave_common.options import Options
from pickwave_common.plan import Route
from pickwave_common.problem import Batches
from pickwave_common.wave import TOLERANCE, Wave

Groups = list[list[int]]
"""Lists of trolleys, each for one job."""


class _Routed(NamedTuple):
    """A trolley's walk, what it takes where it has a choice, and whether its job was proven."""

    walk: Walk
    taken: Supply
    proven: bool


def route(
    wave: Wave,
    draws: list[list[Draw]],
    batches: Batches,
    options: Options,
    clock: Clock,
    *,
    keep_bins: bool = False,
    walks: Sequence[Sequence[Spot]] = (),
) -> Steps[list[Route]]:
    """A route for each batch, numbered from 1. With `keep_bins`, the draws stay as they are.

    `walks` may give each batch's spots in a good order. No route is longer than that, and
    with `keep_bins` and a limit on the spread none is shorter.
    """
    drawn = WaveDraws(wave, draws, batches, walks)
    chooses_bins = options.router == "scip" and not (keep_bins or options.policy)
    keep_order = keep_bins and options.max_spread is not None and bool(walks) and all(walks)
    stage = _RoutingStage(drawn, options, clock, chooses_bins, keep_order)
    yield from stage.run()
    routes = []
    for trolley, walk in sorted(stage.walks.items()):
        by_order, proven = drawn.trolleys[trolley].by_order, stage.is_proven(trolley)
        routes.append(make_route(wave, options, trolley + 1, by_order, walk, proven))
    return routes


class _RoutingStage:
    """`walks` has each trolley's walk so far, and `least` its least length where that is proven."""

    def __init__(
        self, drawn: WaveDraws, options: Options, clock: Clock, chooses_bins: bool, keep_order: bool
    ) -> None:
        self.drawn, self.options, self.clock = drawn, options, clock
        self.chooses_bins, self.keep_order = chooses_bins, keep_order
        self.walks: dict[int, Walk] = {}
        self.least: dict[int, float] = {}

    def is_proven(self, trolley: int) -> bool:
        """Whether no walk is shorter, whatever the bins."""
        least = self.least.get(trolley, -math.inf)
        return self.walks[trolley].distance <= least * (1 + TOLERANCE)

    def run(self) -> Steps[None]:
        held = [trolley.held for trolley in self.drawn.trolleys]
        groups = competing_groups(held, self.drawn.supply) if self.chooses_bins else []
        found = yield from self._route_each_alone(share=0.5 if groups else 1.0)

        allotments: dict[int, Supply] = {}
        for group in groups:
            before = {trolley: held[trolley] for trolley in group}
            chosen = {trolley: found[trolley].taken for trolley in group}
            allotments |= divide(before, chosen, self.drawn.choices, self.drawn.supply)
        self._keep({trolley: found[trolley] for trolley in found if trolley not in allotments})

        clashing = [group for group in groups if any(trolley in allotments for trolley in group)]
        small = [group for group in clashing if len(group) <= STOCK.most_joint_trolleys]
        refused = [[trolley] for trolley in allotments]
        self._keep((yield from self._route(refused, allotments, share=0.5 if small else 1.0)))
        if self.clock.left() > 0:
            yield from self._route_jointly([g for g in small if not all(map(self.is_proven, g))])

    def _route_each_alone(self, share: float) -> Steps[dict[int, _Routed]]:
        """Route every trolley as if all the stock were its own, and note what that proves."""
        trolleys = self.drawn.trolleys
        found = yield from self._route([[trolley] for trolley in range(len(trolleys))], {}, share)
        for trolley, routed in found.items():
            had_all_bins = routed.walk.takes and self.drawn.offers_everything(trolley)
            if routed.proven and (had_all_bins or not trolleys[trolley].held):
                self.least[trolley] = routed.walk.distance
        return found

    def _route_jointly(self, groups: Groups) -> Steps[None]:
        """Route each group in one model, and keep the result if it is shorter in total."""
        found = yield from self._route(groups, {}, share=1.0)
        for group in groups:
            change = sum(found[t].walk.distance - self.walks[t].distance for t in group)
            if change < 0:
                self._keep({trolley: found[trolley] for trolley in group})

    def _keep(self, found: dict[int, _Routed]) -> None:
        for trolley, routed in found.items():
            self.walks[trolley] = routed.walk
            if routed.walk.takes:
                self.drawn.change_bins(trolley, routed.taken)

    def _route(
        self, groups: Groups, allotments: dict[int, Supply], share: float
    ) -> Steps[dict[int, _Routed]]:
        """A job for each group of trolleys. One without an allotment has all its choices."""
        drawn, options, floor = self.drawn, self.options, self.drawn.floor
        # By job: the product and bin that each of its `bins` stands for.
        offered: dict[int, list[tuple[str, int]]] = {}

        def has_choice(group: list[int]) -> bool:
            return self.chooses_bins and bool(drawn.trolleys[group[0]].held)

        def make_job(index: int, seconds: float | None) -> RouteJob:
            group = groups[index]
            lists: tuple[PickList, ...]
            if seconds != 0 and has_choice(group):
                offers = [allotments.get(trolley) or drawn.choices(trolley) for trolley in group]
                lists, bins = drawn.offer(group, offers)
            else:
                lists, bins = tuple(map(drawn.as_drawn, group)), {}
            offered[index] = list(bins)
            return RouteJob(
                seconds=seconds,
                layout=drawn.wave.layout,
                reversal=options.reversal,
                policy=options.policy,
                router=options.router,
                keep_order=self.keep_order,
                lists=lists,
                bins=tuple(bins.values()),
            )

        inexact = options.router == "scip" and bool(floor.why_inexact) and not options.policy
        can_gain = [inexact or has_choice(group) for group in groups]
        steps = run_in_time(make_job, can_gain, self.clock, share, floor.route_seconds)
        results = yield from bundled(steps, self.clock.width) if floor.is_costly_to_send else steps
        found = {}
        for index, result in enumerate(results):
            for trolley, walk in zip(groups[index], result.walks, strict=True):
                taken = taken_on(walk, offered[index]) or drawn.trolleys[trolley].held
                found[trolley] = _Routed(walk, taken, result.proven)
        return found
