"""What every router with a choice of bins needs. Equation numbers are those of docs/routing.md."""

import math
from collections import Counter
from collections.abc import Callable, Iterable, Sequence

from msgspec import structs

from pickwave_common.floor.grid import Spot
from pickwave_common.messages.routing import Need, PickList, RouteJob, Takes
from pickwave_workers.routing.program import VIOLATION, Program, Terms, weigh
from pickwave_workers.routing.sharing import share_out

_MOST_ROUNDINGS = 4
_ROUNDING_SLACK = 1e-5
"""Keeps a rounded row from cutting off takes that meet a need but for a float's last digits."""

Passes = Callable[[Spot], Terms]
"""For one trolley's model: an expression that is 1 if the picker comes by a spot, and else 0."""


def stops_of(job: RouteJob, picks: PickList, takes: Sequence[Takes]) -> list[Spot]:
    """Where a trolley stops if it meets its needs by these takes. A spot may come twice."""
    return [*picks.spots, *(job.bins[bin].spot for taken in takes for bin, _ in taken)]


def stops_in_order(job: RouteJob, picks: PickList, takes: Sequence[Takes]) -> list[Spot]:
    """Each of those stops once, as far as may be in the order that the list suggests."""
    stops = dict.fromkeys(stops_of(job, picks, takes))
    suggested = [spot for spot in picks.order if spot in stops]
    return list(dict.fromkeys([*suggested, *stops]))


def optional_spots(job: RouteJob, picks: PickList) -> set[Spot]:
    return {job.bins[bin].spot for need in picks.needs for bin in need.bins}


def share_of(job: RouteJob, need: Need, bin: int) -> float:
    """The part of the need that this bin can meet."""
    held = job.bins[bin].quantity
    return 1.0 if held is None else min(1.0, held / need.quantity)


def shares_by_spot(job: RouteJob, need: Need) -> dict[Spot, float]:
    shares: dict[Spot, float] = {}
    for bin in need.bins:
        spot = job.bins[bin].spot
        shares[spot] = shares.get(spot, 0.0) + share_of(job, need, bin)
    return shares


def require_enough(program: Program, shares: Terms) -> None:
    """The shares of these whole variables add up to 1, and (19) so do that row's roundings.

    Where five units are needed from bins of two, a relaxation would take two and a half bins.
    Mixed-integer rounding (Nemhauser and Wolsey 1990) by the size of a bin makes that three.
    """
    program.row(shares, least=1)
    sizes = sorted({round(share, 9) for share in shares.values() if 0 < share < 1}, reverse=True)
    for size in filter(None, sizes[:_MOST_ROUNDINGS]):
        whole_bins, rest = divmod(1 / size, 1)
        if VIOLATION < rest < 1 - VIOLATION:
            rounded = {
                variable: math.floor(share / size) + min(1.0, share / size % 1 / rest)
                for variable, share in shares.items()
            }
            program.row(rounded, least=whole_bins + 1 - _ROUNDING_SLACK)


def takes_from(job: RouteJob, need: Need, bins: Iterable[int]) -> Takes:
    """Meet the need from as few of these bins as can; nothing if they do not hold enough."""
    offered = list(bins)
    renumbered = structs.replace(need, bins=tuple(range(len(offered))))
    shared = share_out([renumbered], [job.bins[bin] for bin in offered])
    return tuple((offered[number], quantity) for number, quantity in shared[0]) if shared else ()


def takes_from_first(job: RouteJob, need: Need, bins: Iterable[int]) -> Takes:
    """Meet the need from the first of these bins that together hold enough."""
    chosen, held = [], 0.0
    for bin in bins:
        chosen.append(bin)
        quantity = job.bins[bin].quantity
        held += need.quantity if quantity is None else quantity
        if held >= need.quantity:
            break
    return takes_from(job, need, chosen)


def share_stock(program: Program, job: RouteJob, trolleys: Sequence[Passes]) -> None:
    """(9) Where trolleys compete, each draws only on bins it passes, and none is overdrawn."""
    users = Counter(bin for picks in job.lists for need in picks.needs for bin in need.bins)
    drawn: dict[int, Terms] = {}
    for picks, passes in zip(job.lists, trolleys, strict=True):
        for need in picks.needs:
            if all(users[bin] == 1 or job.bins[bin].quantity is None for bin in need.bins):
                continue
            parts = {bin: program.variable(whole=False) for bin in need.bins}
            program.row(dict.fromkeys(parts.values(), 1.0), 1, 1)
            for bin, part in parts.items():
                available = dict.fromkeys(passes(job.bins[bin].spot), share_of(job, need, bin))
                program.row(available | {part: -1.0}, 0)
                if held := job.bins[bin].quantity:
                    drawn.setdefault(bin, {})[part] = need.quantity / held
    for terms in drawn.values():
        program.row(terms, most=1)


def read_takes(
    job: RouteJob, trolleys: Sequence[Passes], values: list[float]
) -> list[tuple[Takes, ...]] | None:
    """Each list's exact takes; None if the stock was met only within SCIP's tolerance."""
    needs = []
    for picks, passes in zip(job.lists, trolleys, strict=True):
        for need in picks.needs:
            passed = (bin for bin in need.bins if weigh(passes(job.bins[bin].spot), values) > 0.5)
            needs.append(structs.replace(need, bins=tuple(passed)))
    shared = share_out(needs, job.bins)
    if shared is None:
        return None
    takes = iter(shared)
    return [tuple(next(takes) for _ in picks.needs) for picks in job.lists]
