"""The routing stage: from batches to routed trolleys.

Where there is a choice of bins, each trolley first chooses as if all the stock were its own. Those
whose choices clash choose again within an allotment, and a small group of them in one joint model.
"""

import math

from pickwave._pipeline.picks import make_route
from pickwave._pipeline.route_budget import run_in_time
from pickwave._pipeline.steps import Clock, Steps
from pickwave._pipeline.stock.allocation import Draw, Supply
from pickwave._pipeline.stock.competition import divide, rival_groups
from pickwave._pipeline.stock.loads import Loads, taken_on
from pickwave_common.floor.grid import EXACT_BLOCKS, Layout
from pickwave_common.messages.routing import PickList, RouteJob, Walk
from pickwave_common.options import Options
from pickwave_common.plan import Route
from pickwave_common.problem import Batches
from pickwave_common.wave import TOLERANCE, Wave

_TROLLEY_SECONDS, _SUBAISLE_SECONDS = 8e-4, 1.5e-5

_MAX_JOINT = 8
"""The most trolleys in one model."""

_Found = dict[int, tuple[Walk, Supply, bool]]
"""By trolley: its walk, what it takes where it has a choice, and whether the job was proven."""


def route(
    wave: Wave,
    draws: list[list[Draw]],
    batches: Batches,
    options: Options,
    clock: Clock,
    *,
    keep_bins: bool = False,
) -> Steps[list[Route]]:
    """A route for each batch, numbered from 1. With `keep_bins`, the draws stay as they are."""
    loads = Loads(wave, draws, batches)
    stage = _Stage(loads, options, clock, choose=options.router == "scip" and not keep_bins)
    yield from stage.run()
    return [
        make_route(wave, options, t + 1, loads.trolleys[t].cargo, walk, stage.is_proven(t))
        for t, walk in sorted(stage.walks.items())
    ]


def plain_route_seconds(layout: Layout) -> float:
    """About what a trolley costs without SCIP: its job, its walk and its picks."""
    return _TROLLEY_SECONDS + _SUBAISLE_SECONDS * len(layout.aisles) * layout.num_blocks


class _Stage:
    def __init__(self, loads: Loads, options: Options, clock: Clock, choose: bool) -> None:
        self.loads, self.options, self.clock, self.choose = loads, options, clock, choose
        self.walks: dict[int, Walk] = {}
        self.least: dict[int, float] = {}

    def is_proven(self, trolley: int) -> bool:
        """Whether no walk is shorter, whatever the bins."""
        least = self.least.get(trolley, -math.inf)
        return self.walks[trolley].distance <= least * (1 + TOLERANCE)

    def run(self) -> Steps[None]:
        loads = self.loads
        held = [load.held for load in loads.trolleys]
        groups = rival_groups(held, loads.supply) if self.choose else []
        alone = [[trolley] for trolley in range(len(held))]
        found = yield from self._route(alone, {}, share=0.5 if groups else 1.0)
        for trolley, (walk, _, proven) in found.items():
            if proven and (not held[trolley] or (walk.takes and loads.offers_everything(trolley))):
                self.least[trolley] = walk.distance

        allotments: dict[int, Supply] = {}
        for group in groups:
            wished = {trolley: found[trolley][1] for trolley in group}
            allotments |= divide({t: held[t] for t in group}, wished, loads.choices, loads.supply)
        self._keep({t: outcome for t, outcome in found.items() if t not in allotments})
        small = [g for g in groups if len(g) <= _MAX_JOINT and any(t in allotments for t in g)]
        refused = [[trolley] for trolley in allotments]
        self._keep((yield from self._route(refused, allotments, share=0.5 if small else 1.0)))

        unsettled = [group for group in small if not all(map(self.is_proven, group))]
        if self.clock.left() > 0:
            found = yield from self._route(unsettled, {}, share=1.0)
            for group in unsettled:
                if sum(found[t][0].distance - self.walks[t].distance for t in group) < 0:
                    self._keep({trolley: found[trolley] for trolley in group})

    def _keep(self, found: _Found) -> None:
        for trolley, (walk, taken, _) in found.items():
            self.walks[trolley] = walk
            if walk.takes:
                self.loads.change_bins(trolley, taken)

    def _route(
        self, groups: list[list[int]], allotments: dict[int, Supply], share: float
    ) -> Steps[_Found]:
        """A job for each group of trolleys. One without an allotment has all its choices."""
        loads, options, layout = self.loads, self.options, self.loads.wave.layout
        shelf_names: dict[int, list[tuple[str, int]]] = {}

        def has_choice(group: list[int]) -> bool:
            return self.choose and bool(loads.trolleys[group[0]].held)

        def make_job(index: int, seconds: float | None) -> RouteJob:
            group = groups[index]
            lists: tuple[PickList, ...]
            if seconds != 0 and has_choice(group):
                offers = [allotments.get(trolley) or loads.choices(trolley) for trolley in group]
                lists, shelves = loads.offer(group, offers)
            else:
                lists, shelves = tuple(map(loads.as_drawn, group)), {}
            shelf_names[index] = list(shelves)
            return RouteJob(
                seconds=seconds,
                layout=layout,
                reversal=options.reversal,
                router=options.router,
                lists=lists,
                shelves=tuple(shelves.values()),
            )

        inexact = options.router == "scip" and layout.num_blocks > EXACT_BLOCKS
        can_gain = [inexact or has_choice(group) for group in groups]
        plain = plain_route_seconds(layout)
        results = yield from run_in_time(make_job, can_gain, self.clock, share, plain)
        return {
            trolley: (
                walk,
                taken_on(walk, shelf_names[index]) or loads.trolleys[trolley].held,
                result.proven,
            )
            for index, result in enumerate(results)
            for trolley, walk in zip(groups[index], result.walks, strict=True)
        }
