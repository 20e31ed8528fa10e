"""The fast choice of bins: which line draws how much from where, with no bin overdrawn."""

from collections import deque
from itertools import islice
from typing import NamedTuple

from pickwave._pipeline.parameters import STOCK
from pickwave._pipeline.stock.supply import Supply, free_supply
from pickwave_common.floor.grid import Spot
from pickwave_common.wave import TOLERANCE, Order, Wave
from pickwave_workers.routing.amounts import minus
from pickwave_workers.routing.floors import view_of


class Draw(NamedTuple):
    """Line number `line` of an order takes `quantity` from `Wave.bins[bin]`."""

    line: int
    bin: int
    quantity: float


DrawsByOrder = dict[int, list[Draw]]
"""The draws of some orders, by the order's index in the wave."""


def allocate(wave: Wave) -> list[list[Draw]]:
    """Each order's draws, in line order. Raises `InfeasibleError` naming the shortages."""
    supply = free_supply(wave)
    chooser = _BinChooser(wave, supply) if supply else None
    draws = []
    for order in wave.orders:
        named = [
            Draw(number, line.bin, line.quantity)
            for number, line in enumerate(order.lines)
            if line.bin is not None
        ]
        if chooser and len(named) < len(order.lines):
            named = chooser.complete(order, named)
        draws.append(named)
    return draws


class _BinChooser:
    """Serves each line from the bins that add the least walking for each unit that they give."""

    def __init__(self, wave: Wave, supply: Supply) -> None:
        floor = view_of(wave)
        self.left = supply
        self.spots = spots = [bin.spot for bin in wave.bins]
        lines = (line for order in wave.orders for line in order.lines)
        self.detours = floor.detours(spots[line.bin] for line in lines if line.bin is not None)
        # For each product, the bins that still hold some, those nearest the depot first.
        self.stocked = {
            sku: deque(sorted(bins, key=lambda bin: floor.from_depot(spots[bin])))
            for sku, bins in supply.items()
        }

    def complete(self, order: Order, named: list[Draw]) -> list[Draw]:
        """Add draws for the lines that name no bin, those with the least choice first."""
        draws = list(named)
        picked = [self.spots[draw.bin] for draw in named]
        numbers = [number for number, line in enumerate(order.lines) if line.bin is None]
        numbers.sort(key=lambda number: len(self.stocked[order.lines[number].sku]))
        for number in numbers:
            line = order.lines[number]
            wanted = line.quantity
            while self.stocked[line.sku] and wanted > line.quantity * TOLERANCE / 10:
                bin = self._best_bin(line.sku, wanted, picked)
                taken = self._take(line.sku, bin, wanted)
                draws.append(Draw(number, bin, taken))
                picked.append(self.spots[bin])
                wanted = minus(wanted, taken)
        return sorted(draws)

    def _best_bin(self, sku: str, wanted: float, picked: list[Spot]) -> int:
        left, stocked = self.left[sku], self.stocked[sku]
        if len(stocked) == 1:
            return stocked[0]
        detour = self.detours.given(picked)

        def detour_per_unit(bin: int) -> float:
            return detour(self.spots[bin]) / min(wanted, left[bin])

        return min(islice(stocked, STOCK.compared_bins), key=detour_per_unit)

    def _take(self, sku: str, bin: int, wanted: float) -> float:
        """Take as much of what is wanted as the bin holds, and return how much that is."""
        left = self.left[sku]
        taken = min(wanted, left[bin])
        left[bin] = minus(left[bin], taken)
        if left[bin] <= 0:
            self.stocked[sku].remove(bin)
        self.detours.count_pick(self.spots[bin])
        return taken
