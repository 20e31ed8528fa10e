"""What each trolley must collect, told to a route job and read back from its walk."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import reduce
from heapq import nsmallest

from pickwave._pipeline.parameters import STOCK
from pickwave._pipeline.stock.allocation import Draw, DrawsByOrder
from pickwave._pipeline.stock.supply import Supply, free_supply
from pickwave_common.floor.grid import Spot
from pickwave_common.messages.routing import BinStock, Need, PickList, Walk
from pickwave_common.problem import Batches
from pickwave_common.wave import TOLERANCE, Wave
from pickwave_workers.routing.amounts import minus, plus
from pickwave_workers.routing.floors import view_of


@dataclass
class TrolleyDraws:
    """A trolley's draws.

    `held` is what it takes of the products that lie in several bins, and `fixed` are the spots of
    all its other draws.
    """

    by_order: DrawsByOrder
    fixed: tuple[Spot, ...]
    held: Supply


class WaveDraws:
    """The trolleys of a wave, and the supply of the products for which they can choose bins."""

    def __init__(
        self,
        wave: Wave,
        draws: list[list[Draw]],
        batches: Batches,
        walks: Sequence[Sequence[Spot]] = (),
    ) -> None:
        self.wave = wave
        self._walks = walks or [()] * len(batches)
        self.spots = [bin.spot for bin in wave.bins]
        self.floor = view_of(wave)
        self.supply = {sku: bins for sku, bins in free_supply(wave).items() if len(bins) > 1}
        self.trolleys = [self._sorted_out({order: draws[order] for order in b}) for b in batches]
        # Orders that are routed another time keep what they have drawn.
        routed = {order for batch in batches for order in batch}
        others = self._sorted_out({o: drawn for o, drawn in enumerate(draws) if o not in routed})
        for sku, bins in others.held.items():
            for bin, quantity in bins.items():
                self.supply[sku][bin] = max(0, minus(self.supply[sku][bin], quantity))
        self._untouched = self.supply.keys() - others.held.keys()
        needs = sum(len(drawn.held) for drawn in self.trolleys)
        # A product in very many bins offers only those nearest the depot.
        even_share = STOCK.offered_bins_a_wave // max(1, needs)
        self._most_bins = min(STOCK.most_offered_bins, max(STOCK.fewest_offered_bins, even_share))
        self._nearest: dict[str, list[int]] = {}

    def choices(self, trolley: int) -> Supply:
        """The bins that the trolley may choose from, with all that they hold."""
        return {
            sku: {bin: self.supply[sku][bin] for bin in (*self._nearest_bins(sku), *own)}
            for sku, own in self.trolleys[trolley].held.items()
        }

    def offers_everything(self, trolley: int) -> bool:
        """Whether `choices` leaves out no bin and no stock."""
        return all(
            sku in self._untouched and len(self.supply[sku]) <= self._most_bins
            for sku in self.trolleys[trolley].held
        )

    def as_drawn(self, trolley: int) -> PickList:
        """The trolley's list with no choice left."""
        drawn = self.trolleys[trolley]
        chosen = (self.spots[bin] for bins in drawn.held.values() for bin in bins)
        spots = dict.fromkeys((*drawn.fixed, *chosen))
        suggested = (spot for spot in self._walks[trolley] if spot in spots)
        return PickList(tuple(dict.fromkeys((*suggested, *spots))))

    def offer(
        self, trolleys: Sequence[int], offered: Sequence[Supply]
    ) -> tuple[tuple[PickList, ...], dict[tuple[str, int], BinStock]]:
        """The lists and bins of a job in which each trolley chooses from its offer."""
        stocks = {
            (sku, bin): BinStock(self.spots[bin], None if quantity == math.inf else quantity)
            for supply in offered
            for sku, bins in supply.items()
            for bin, quantity in bins.items()
        }
        number = {key: index for index, key in enumerate(stocks)}

        def need(sku: str, own: dict[int, float], bins: dict[int, float]) -> Need:
            start = tuple((number[sku, bin], quantity) for bin, quantity in own.items())
            return Need(reduce(plus, own.values()), tuple(number[sku, b] for b in bins), start)

        lists = []
        for trolley, supply in zip(trolleys, offered, strict=True):
            drawn = self.trolleys[trolley]
            needs = tuple(need(sku, own, supply[sku]) for sku, own in drawn.held.items())
            lists.append(PickList(drawn.fixed, needs, tuple(self._walks[trolley])))
        return tuple(lists), stocks

    def change_bins(self, trolley: int, taken: Supply) -> None:
        """Let the trolley hold this instead, dealt out to its lines."""
        drawn = self.trolleys[trolley]
        left = {sku: dict(bins) for sku, bins in taken.items() if bins != drawn.held[sku]}
        drawn.held = taken
        for order, draws in drawn.by_order.items():
            kept = [draw for draw in draws if self._open_sku(order, draw.line) not in left]
            for number, line in enumerate(self.wave.orders[order].lines):
                if self._open_sku(order, number) in left:
                    kept += _deal(number, line.quantity, left[line.sku])
            drawn.by_order[order] = kept

    def _open_sku(self, order: int, number: int) -> str | None:
        """The line's product, if there is a choice of bins for it."""
        line = self.wave.orders[order].lines[number]
        return line.sku if line.bin is None and line.sku in self.supply else None

    def _sorted_out(self, by_order: DrawsByOrder) -> TrolleyDraws:
        fixed: dict[Spot, None] = {}
        held: Supply = {}
        for order, draws in by_order.items():
            for line, bin, quantity in draws:
                if not self.supply or (sku := self._open_sku(order, line)) is None:
                    fixed[self.spots[bin]] = None
                else:
                    bins = held.setdefault(sku, {})
                    bins[bin] = plus(bins.get(bin, 0), quantity)
        return TrolleyDraws(by_order, tuple(fixed), held)

    def _nearest_bins(self, sku: str) -> list[int]:
        if sku not in self._nearest:
            stocked = [bin for bin, quantity in self.supply[sku].items() if quantity > 0]
            self._nearest[sku] = nsmallest(self._most_bins, stocked, self._from_depot)
        return self._nearest[sku]

    def _from_depot(self, bin: int) -> float:
        return self.floor.from_depot(self.spots[bin])


def taken_on(walk: Walk, stocks: Sequence[tuple[str, int]]) -> Supply:
    """What a walk takes, given the product and bin of each of its job's bins."""
    taken: Supply = {}
    for takes in walk.takes:
        for index, quantity in takes:
            sku, bin = stocks[index]
            taken.setdefault(sku, {})[bin] = quantity
    return taken


def _deal(line: int, quantity: float, left: dict[int, float]) -> list[Draw]:
    """Serve a line from one bin if any has enough left, and else from several."""
    draws, wanted = [], quantity
    while left and wanted > quantity * TOLERANCE / 10:
        bin = next((bin for bin, held in left.items() if held >= wanted), next(iter(left)))
        taken = min(wanted, left[bin])
        draws.append(Draw(line, bin, taken))
        wanted = minus(wanted, taken)
        left[bin] = minus(left[bin], taken)
        if left[bin] <= 0:
            del left[bin]
    return draws
