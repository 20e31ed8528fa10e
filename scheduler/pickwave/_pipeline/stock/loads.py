"""What each trolley must collect, told to a route job and read back from its walk."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import reduce
from heapq import nsmallest

from pickwave._pipeline.picks import Cargo
from pickwave._pipeline.stock.allocation import Draw, Supply, free_supply
from pickwave_common.floor.grid import Spot
from pickwave_common.messages.routing import Need, PickList, Shelf, Walk
from pickwave_common.problem import Batches
from pickwave_common.wave import TOLERANCE, Wave
from pickwave_workers.routing.amounts import minus, plus

# A product in very many bins offers only those nearest the depot, so that jobs stay small.
_BINS_A_WAVE = 500_000
_FEWEST_BINS, _MOST_BINS = 8, 400


@dataclass
class Load:
    """A trolley's draws, and of these `held`: those on products that lie in several bins."""

    cargo: Cargo
    fixed: tuple[Spot, ...]
    held: Supply


class Loads:
    """The trolleys of a wave, and the supply of the products for which they can choose bins."""

    def __init__(self, wave: Wave, draws: list[list[Draw]], batches: Batches) -> None:
        self.wave = wave
        self.spots = [(bin.aisle, bin.y) for bin in wave.bins]
        self.supply = {sku: bins for sku, bins in free_supply(wave).items() if len(bins) > 1}
        self.trolleys = [self._load({order: draws[order] for order in b}) for b in batches]
        # Orders that are routed another time keep what they have drawn.
        routed = {order for batch in batches for order in batch}
        others = self._load({o: drawn for o, drawn in enumerate(draws) if o not in routed})
        for sku, bins in others.held.items():
            for bin, quantity in bins.items():
                self.supply[sku][bin] = max(0, minus(self.supply[sku][bin], quantity))
        self._untouched = self.supply.keys() - others.held.keys()
        needs = sum(len(load.held) for load in self.trolleys)
        self._most_bins = min(_MOST_BINS, max(_FEWEST_BINS, _BINS_A_WAVE // max(1, needs)))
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
        load = self.trolleys[trolley]
        chosen = (self.spots[bin] for bins in load.held.values() for bin in bins)
        return PickList(tuple(dict.fromkeys((*load.fixed, *chosen))))

    def offer(
        self, trolleys: Sequence[int], offered: Sequence[Supply]
    ) -> tuple[tuple[PickList, ...], dict[tuple[str, int], Shelf]]:
        """The lists and shelves of a job in which each trolley chooses from its offer."""
        shelves = {
            (sku, bin): Shelf(self.spots[bin], None if quantity == math.inf else quantity)
            for supply in offered
            for sku, bins in supply.items()
            for bin, quantity in bins.items()
        }
        number = {key: index for index, key in enumerate(shelves)}

        def need(sku: str, own: dict[int, float], bins: dict[int, float]) -> Need:
            start = tuple((number[sku, bin], quantity) for bin, quantity in own.items())
            return Need(reduce(plus, own.values()), tuple(number[sku, b] for b in bins), start)

        lists = []
        for trolley, supply in zip(trolleys, offered, strict=True):
            load = self.trolleys[trolley]
            needs = tuple(need(sku, own, supply[sku]) for sku, own in load.held.items())
            lists.append(PickList(load.fixed, needs))
        return tuple(lists), shelves

    def change_bins(self, trolley: int, taken: Supply) -> None:
        """Let the trolley hold this instead, dealt out to its lines."""
        load = self.trolleys[trolley]
        left = {sku: dict(bins) for sku, bins in taken.items() if bins != load.held[sku]}
        load.held = taken
        for order, draws in load.cargo.items():
            kept = [draw for draw in draws if self._open_sku(order, draw.line) not in left]
            for number, line in enumerate(self.wave.orders[order].lines):
                if self._open_sku(order, number) in left:
                    kept += _deal(number, line.quantity, left[line.sku])
            load.cargo[order] = kept

    def _open_sku(self, order: int, number: int) -> str | None:
        """The line's product, if there is a choice of bins for it."""
        line = self.wave.orders[order].lines[number]
        return line.sku if line.bin is None and line.sku in self.supply else None

    def _load(self, cargo: Cargo) -> Load:
        fixed: dict[Spot, None] = {}
        held: Supply = {}
        for order, draws in cargo.items():
            for line, bin, quantity in draws:
                if not self.supply or (sku := self._open_sku(order, line)) is None:
                    fixed[self.spots[bin]] = None
                else:
                    bins = held.setdefault(sku, {})
                    bins[bin] = plus(bins.get(bin, 0), quantity)
        return Load(cargo, tuple(fixed), held)

    def _nearest_bins(self, sku: str) -> list[int]:
        if sku not in self._nearest:
            layout = self.wave.layout

            def to_depot(bin: int) -> float:
                aisle, y = self.spots[bin]
                return abs(layout.aisles[aisle].x - layout.depot[0]) + abs(y - layout.depot[1])

            stocked = [bin for bin, quantity in self.supply[sku].items() if quantity > 0]
            self._nearest[sku] = nsmallest(self._most_bins, stocked, to_depot)
        return self._nearest[sku]


def taken_on(walk: Walk, shelves: Sequence[tuple[str, int]]) -> Supply:
    """What a walk takes, given the product and bin of each of its job's shelves."""
    taken: Supply = {}
    for takes in walk.takes:
        for shelf, quantity in takes:
            sku, bin = shelves[shelf]
            taken.setdefault(sku, {})[bin] = quantity
    return taken


def _deal(line: int, quantity: float, left: dict[int, float]) -> list[Draw]:
    """Serve a line from one bin if any has enough left, and else from several."""
    draws, wanted = [], quantity
    while left and wanted > quantity * TOLERANCE / 10:
        bin = next((bin for bin, held in left.items() if held >= wanted), next(iter(left)))
        draws.append(Draw(line, bin, taken := min(wanted, left[bin])))
        wanted, left[bin] = minus(wanted, taken), minus(left[bin], taken)
        if left[bin] <= 0:
            del left[bin]
    return draws
