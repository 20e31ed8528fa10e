"""Trolleys that compete for the same stock, and how it is divided among them."""

import math
from collections import Counter
from collections.abc import Callable, Iterable

from pickwave._pipeline.stock.supply import Supply
from pickwave_workers.routing.amounts import minus, plus


def competing_groups(held: list[Supply], supply: Supply) -> list[list[int]]:
    """The trolleys joined by products that have a bin too small to serve them all."""
    users: dict[str, list[int]] = {}
    for trolley, takes in enumerate(held):
        for sku in takes:
            users.setdefault(sku, []).append(trolley)
    scarce = {}
    for sku, trolleys in users.items():
        demand = sum(sum(held[trolley][sku].values()) for trolley in trolleys)
        if len(trolleys) > 1 and min(supply[sku].values()) < demand:
            scarce[sku] = trolleys

    # A breadth-first search for the connected components.
    groups, seen = [], set()
    for first in range(len(held)):
        if first in seen:
            continue
        group = [first]
        seen.add(first)
        for trolley in group:
            for sku in held[trolley]:
                joined = [other for other in scarce.pop(sku, ()) if other not in seen]
                seen.update(joined)
                group += joined
        if len(group) > 1:
            groups.append(sorted(group))
    return groups


def divide(
    held: dict[int, Supply],
    chosen: dict[int, Supply],
    choices: Callable[[int], Supply],
    supply: Supply,
) -> dict[int, Supply]:
    """Grant the `chosen` bins that fit, and return an allotment for each trolley whose do not.

    `held` never overdraws the supply, and neither do the granted choices with the allotments. An
    allotment is what the trolley held, and a share of what is free in the bins of its `choices`.
    """
    if _FreeStock(supply, chosen.values()).is_never_overdrawn():
        return {}
    free = _FreeStock(supply, held.values())
    refused = list(held)
    # A granted choice frees bins, for which an earlier trolley may have been refused.
    for _ in range(2):
        refused = [t for t in refused if not free.exchange(held[t], chosen[t])]

    allotments = {t: {sku: dict(bins) for sku, bins in held[t].items()} for t in refused}
    for trolley in refused:
        for sku, bins in chosen[trolley].items():
            for bin, quantity in bins.items():
                free.top_up(allotments[trolley][sku], sku, bin, quantity)
    users = Counter(sku for trolley in refused for sku in held[trolley])
    for trolley in refused:
        for sku, bins in choices(trolley).items():
            wanted = sum(held[trolley][sku].values())
            for bin in bins:
                free.top_up(allotments[trolley][sku], sku, bin, wanted, users[sku])
            users[sku] -= 1
    return allotments


class _FreeStock:
    """The stock that nobody has taken."""

    def __init__(self, supply: Supply, taken: Iterable[Supply]) -> None:
        self._supply = supply
        self._left: dict[tuple[str, int], float] = {}
        for takes in taken:
            self._book(takes, -1)

    def left(self, sku: str, bin: int) -> float:
        return self._left.get((sku, bin), self._supply[sku][bin])

    def is_never_overdrawn(self) -> bool:
        return all(quantity >= 0 for quantity in self._left.values())

    def exchange(self, old: Supply, new: Supply) -> bool:
        """Give back `old` and take `new`, if it is there."""
        fits = all(
            quantity <= plus(self.left(sku, bin), old[sku].get(bin, 0))
            for sku, bins in new.items()
            for bin, quantity in bins.items()
        )
        if fits:
            self._book(old, 1)
            self._book(new, -1)
        return fits

    def top_up(
        self, allotment: dict[int, float], sku: str, bin: int, wanted: float, sharers: int = 1
    ) -> None:
        """Raise the allotment in this bin towards `wanted`, by one sharer's part at most."""
        left, own = self.left(sku, bin), allotment.get(bin, 0)
        part = left if left == math.inf else min(left, math.ceil(left / sharers))
        if (more := min(part, minus(wanted, own))) > 0:
            allotment[bin] = plus(own, more)
            self._left[sku, bin] = minus(left, more)

    def _book(self, takes: Supply, sign: int) -> None:
        for sku, bins in takes.items():
            for bin, quantity in bins.items():
                self._left[sku, bin] = plus(self.left(sku, bin), sign * quantity)
