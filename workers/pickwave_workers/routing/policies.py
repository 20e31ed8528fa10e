"""One trolley's walk under a routing policy, on a plain grid.

A policy treats an aisle as a whole, from the depot's cross-aisle (the front) to the last one (the
back). A depth is a distance from the front. docs/policies.md defines each policy.
"""

import math
from collections.abc import Callable, Iterable
from functools import partial
from itertools import pairwise
from typing import NamedTuple

from pickwave_common.floor.grid import Layout, Point, Spot
from pickwave_common.messages.routing import RouteJob, RouteResult, Walk
from pickwave_common.options import Policy
from pickwave_workers.lengths.policies.aisles import WholeAisles

Depths = dict[int, list[float]]
"""The rising depths of the picks in each aisle that has any, with the aisles in walking order."""


class AisleVisit(NamedTuple):
    """Enter an aisle from one end, make the picks at `depths`, and walk through or turn back."""

    aisle: int
    from_back: bool
    through: bool
    depths: list[float]


def route_by_policy(job: RouteJob, policy: Policy) -> RouteResult:
    """The policy leaves one walk for given bins, so it is proven unless bins may be chosen."""
    router = PolicyRouter(job.layout, policy)
    walks = []
    for picks in job.lists:
        takes = tuple(need.start for need in picks.needs)
        taken_at = [job.bins[index].spot for taken in takes for index, _ in taken]
        walk = router.walk([*picks.spots, *taken_at])
        walks.append(Walk(walk.distance, walk.path, walk.stops, takes))
    return RouteResult(walks=tuple(walks), proven=not any(picks.needs for picks in job.lists))


class PolicyRouter:
    """Lays out the walks of one policy on one floor."""

    def __init__(self, layout: Layout, policy: Policy) -> None:
        self.layout, self.policy = layout, policy
        self.aisles = WholeAisles(layout)

    def walk(self, spots: Iterable[Spot]) -> Walk:
        aisles = self.aisles
        in_order = sorted(set(spots), key=lambda s: (aisles.rank(s[0]), aisles.depth_of(s[1])))
        if not in_order:
            return Walk(0.0, (self.layout.depot,), ())
        depths: Depths = {}
        spots_at: dict[tuple[int, float], list[Spot]] = {}
        for aisle, y in in_order:
            spots_at.setdefault((aisle, aisles.depth_of(y)), []).append((aisle, y))
        for aisle, depth in spots_at:
            depths.setdefault(aisle, []).append(depth)

        visits = _VISITS[self.policy](aisles, depths)
        way_in, way_out = visits[0].aisle, visits[-1].aisle
        if self.policy in ("midpoint", "largest-gap"):
            visits, way_in = self._from_nearest_head(visits, list(depths))
            way_out = way_in
        link_in, link_out = aisles.link_aisles[way_in], aisles.link_aisles[way_out]

        path, stops = [self._end(link_in, at_back=False)], []
        for visit in visits:
            picked = [spot for depth in visit.depths for spot in spots_at[visit.aisle, depth]]
            stops += picked
            path.append(self._end(visit.aisle, visit.from_back))
            if not visit.through:
                path.append(self.layout.point_of(picked[-1]))
            path.append(self._end(visit.aisle, visit.from_back != visit.through))
        path.append(self._end(link_out, at_back=False))
        on_the_floor = math.fsum(math.dist(*leg) for leg in pairwise(path))
        distance = aisles.links[link_in] + on_the_floor + aisles.links[link_out]
        depot = self.layout.depot
        return Walk(distance, _without_repeats([depot, *_turns(path), depot]), tuple(stops))

    def _from_nearest_head(
        self, visits: list[AisleVisit], with_picks: list[int]
    ) -> tuple[list[AisleVisit], int]:
        """A round that is joined at its aisle nearest the depot, and that aisle.

        The visits from the front that lie between there and the first aisle then come first.
        """
        aisles = self.aisles
        span = range(min(with_picks), max(with_picks) + 1)
        nearest = min(span, key=lambda aisle: (aisles.to_head[aisle], aisles.rank(aisle)))
        cut = len(visits)
        while cut > 1 and not visits[cut - 1].through:
            if aisles.rank(visits[cut - 1].aisle) > aisles.rank(nearest):
                break
            cut -= 1
        return visits[cut:] + visits[:cut], nearest

    def _end(self, aisle: int, at_back: bool) -> Point:
        return self.layout.aisles[aisle].x, self.aisles.back_y if at_back else self.aisles.front_y


def _visit(aisle: int, depths: list[float], from_back: bool, through: bool) -> AisleVisit:
    return AisleVisit(aisle, from_back, through, depths[::-1] if from_back else depths)


def _s_shape(_: WholeAisles, depths: Depths) -> list[AisleVisit]:
    visits = []
    for number, aisle in enumerate(depths):
        from_back = number % 2 == 1
        is_last = number == len(depths) - 1
        visits.append(_visit(aisle, depths[aisle], from_back, through=from_back or not is_last))
    return visits


def _return(_: WholeAisles, depths: Depths) -> list[AisleVisit]:
    return [_visit(aisle, depths[aisle], from_back=False, through=False) for aisle in depths]


def _from_both_ends(
    count_front: Callable[[WholeAisles, list[float]], int], aisles: WholeAisles, depths: Depths
) -> list[AisleVisit]:
    """Up the first aisle, along the back, down the last, and home along the front."""
    if len(depths) == 1:
        return _return(aisles, depths)
    first, *inner, last = depths
    outward = [_visit(first, depths[first], from_back=False, through=True)]
    homeward = []
    for aisle in inner:
        split = count_front(aisles, depths[aisle])
        if front := depths[aisle][:split]:
            homeward.append(_visit(aisle, front, from_back=False, through=False))
        if back := depths[aisle][split:]:
            outward.append(_visit(aisle, back, from_back=True, through=False))
    return [*outward, _visit(last, depths[last], from_back=True, through=True), *homeward[::-1]]


def _picks_in_front_half(aisles: WholeAisles, depths: list[float]) -> int:
    return sum(depth <= aisles.middle for depth in depths)


def _picks_before_largest_gap(aisles: WholeAisles, depths: list[float]) -> int:
    gaps = [far - near for near, far in pairwise([0, *depths, aisles.length])]
    return gaps.index(max(gaps))


def _combined(aisles: WholeAisles, depths: Depths) -> list[AisleVisit]:
    """The dynamic programme of Roodbergen and de Koster (2001), on the side the picker is at."""
    # By whether they end at the back: the shortest visits so far, and their length.
    best: dict[bool, tuple[float, list[AisleVisit]]] = {False: (0.0, []), True: (math.inf, [])}
    for aisle, picks in depths.items():
        before = dict(best)
        for at_back, reach in ((False, picks[-1]), (True, aisles.length - picks[0])):
            turning = before[at_back][0] + 2 * reach
            crossing = before[not at_back][0] + aisles.length
            through = crossing < turning
            from_back = at_back != through
            visits = [*before[from_back][1], _visit(aisle, picks, from_back, through)]
            best[at_back] = min(turning, crossing), visits
    return best[False][1]


_VISITS: dict[str, Callable[[WholeAisles, Depths], list[AisleVisit]]] = {
    "s-shape": _s_shape,
    "return": _return,
    "midpoint": partial(_from_both_ends, _picks_in_front_half),
    "largest-gap": partial(_from_both_ends, _picks_before_largest_gap),
    "combined": _combined,
}


def _without_repeats(path: list[Point]) -> tuple[Point, ...]:
    return (path[0], *(point for before, point in pairwise(path) if point != before))


def _turns(path: list[Point]) -> list[Point]:
    """The path without the points at which it goes straight on."""
    kept: list[Point] = []
    for point in _without_repeats(path):
        if len(kept) > 1 and _lies_between(kept[-2], kept[-1], point):
            kept.pop()
        kept.append(point)
    return kept


def _lies_between(start: Point, point: Point, end: Point) -> bool:
    in_line = start[0] == point[0] == end[0] or start[1] == point[1] == end[1]
    return in_line and min(start, end) < point < max(start, end)
