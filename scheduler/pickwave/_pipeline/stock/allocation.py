"""The fast choice of bins: which line draws how much from where, with no bin overdrawn."""

import math
from collections import Counter, deque
from itertools import islice
from typing import NamedTuple

from pickwave_common.errors import InfeasibleError
from pickwave_common.wave import TOLERANCE, Order, Wave
from pickwave_workers.lengths.grid.geometry import Grid, Subaisle
from pickwave_workers.routing.amounts import minus, plus

Supply = dict[str, dict[int, float]]
"""For each product, how much each of its bins holds; infinite where that is not stated."""

_SHORTAGES_SHOWN = 10
# A line weighs this many bins against this many picks of its order, which keeps the time linear.
_CANDIDATES = 32
_ANCHORS = 8


class Draw(NamedTuple):
    """Line number `line` of an order takes `quantity` from `Wave.bins[bin]`."""

    line: int
    bin: int
    quantity: float


def allocate(wave: Wave) -> list[list[Draw]]:
    """Each order's draws, in line order. Raises `InfeasibleError` naming the shortages."""
    supply = free_supply(wave)
    chooser = _Chooser(wave, supply) if supply else None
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


def free_supply(wave: Wave) -> Supply:
    """What is left for the lines that name no bin, once the others are served.

    Only their products are listed, and no empty bin. Raises `InfeasibleError` on a shortage.
    """
    wanted: dict[str, float] = {}
    named: dict[str, dict[int, float]] = {}
    for order in wave.orders:
        for line in order.lines:
            if line.bin is None:
                wanted[line.sku] = plus(wanted.get(line.sku, 0), line.quantity)
            elif line.sku in wave.stock:
                by_bin = named.setdefault(line.sku, {})
                by_bin[line.bin] = plus(by_bin.get(line.bin, 0), line.quantity)

    supply, shortages = {}, []
    for sku in {**named, **wanted}:
        held = _stated_stock(wave, sku)
        for bin, quantity in named.get(sku, {}).items():
            if bin in held:
                if quantity > held[bin] * (1 + TOLERANCE):
                    place = f"{sku} in bin {wave.bins[bin].name}"
                    shortages.append(_shortage(place, quantity, held[bin]))
                held[bin] = minus(held[bin], quantity)
        if sku in wanted:
            supply[sku] = {bin: quantity for bin, quantity in held.items() if quantity > 0}
            total = sum(supply[sku].values())
            if wanted[sku] > total * (1 + TOLERANCE):
                taken = sum(q for bin, q in named.get(sku, {}).items() if bin in held)
                shortages.append(_shortage(sku, wanted[sku] + taken, total + taken))
    if shortages:
        more = len(shortages) - _SHORTAGES_SHOWN
        shown = shortages[:_SHORTAGES_SHOWN] + [f"and {more:,} more"] * (more > 0)
        raise InfeasibleError("not enough stock: " + "; ".join(shown))
    return supply


def _stated_stock(wave: Wave, sku: str) -> dict[int, float]:
    held: dict[int, float] = {}
    for stock in wave.stock.get(sku, ()):
        quantity = math.inf if stock.quantity is None else stock.quantity
        held[stock.bin] = plus(held.get(stock.bin, 0), quantity)
    return held


def _shortage(what: str, ordered: float, held: float) -> str:
    return (
        f"{what} is short by {minus(ordered, held):.10g} "
        f"({ordered:.10g} ordered, {held:.10g} in stock)"
    )


class _Chooser:
    """Serves lines from bins near their order's other picks, the depot and busy subaisles."""

    def __init__(self, wave: Wave, supply: Supply) -> None:
        grid = Grid(wave.layout)
        self.left = supply
        self.subaisles: list[Subaisle] = [grid.locate((b.aisle, b.y))[0] for b in wave.bins]
        self.points = [(grid.x[b.aisle], b.y) for b in wave.bins]
        self.depot = wave.layout.depot
        self.entry_cost = grid.depths[-1] / grid.num_blocks
        self.visits = Counter(
            self.subaisles[line.bin]
            for order in wave.orders
            for line in order.lines
            if line.bin is not None
        )
        self.busiest = max(self.visits.values(), default=1)
        self.queues = {sku: deque(sorted(bins, key=self._to_depot)) for sku, bins in supply.items()}

    def complete(self, order: Order, named: list[Draw]) -> list[Draw]:
        """Add draws for the open lines, those with the least choice first."""
        draws = list(named)
        open_lines = [(n, line) for n, line in enumerate(order.lines) if line.bin is None]
        for number, line in sorted(open_lines, key=lambda item: len(self.queues[item[1].sku])):
            left, queue, wanted = self.left[line.sku], self.queues[line.sku], line.quantity
            while queue and wanted > line.quantity * TOLERANCE / 10:
                bin = self._best_bin(line.sku, wanted, draws)
                draws.append(Draw(number, bin, taken := min(wanted, left[bin])))
                wanted, left[bin] = minus(wanted, taken), minus(left[bin], taken)
                if left[bin] <= 0:
                    queue.remove(bin)
                self.visits[self.subaisles[bin]] += 1
                self.busiest = max(self.busiest, self.visits[self.subaisles[bin]])
        return sorted(draws)

    def _best_bin(self, sku: str, wanted: float, draws: list[Draw]) -> int:
        left, queue = self.left[sku], self.queues[sku]
        if len(queue) == 1:
            return queue[0]
        entered = {self.subaisles[draw.bin] for draw in draws[-4 * _ANCHORS :]}
        anchors = [self.depot, *(self.points[draw.bin] for draw in draws[-_ANCHORS:])]

        def cost_per_unit(bin: int) -> float:
            (x, y), subaisle = self.points[bin], self.subaisles[bin]
            detour = min([abs(x - u) + abs(y - v) for u, v in anchors])
            if subaisle in entered:
                detour /= 4
            else:
                # Another order on the trolley may well go into a busy subaisle anyway.
                detour += self.entry_cost * (1 - self.visits[subaisle] / self.busiest / 2)
            return (detour + self.entry_cost / 10) / min(wanted, left[bin])

        return min(islice(queue, _CANDIDATES), key=cost_per_unit)

    def _to_depot(self, bin: int) -> float:
        x, y = self.points[bin]
        return abs(x - self.depot[0]) + abs(y - self.depot[1])
