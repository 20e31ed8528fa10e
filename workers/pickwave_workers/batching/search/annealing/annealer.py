"""Setting up the annealing kernel for a problem, and reading its results."""

import math

import numpy as np

from pickwave_common.problem import Batches, Problem
from pickwave_workers.batching.search.annealing.anneal import CACHED, FORECAST, anneal
from pickwave_workers.batching.search.annealing.moves import MOVE, NUM_KINDS
from pickwave_workers.batching.search.annealing.state import (
    FULL,
    ORDER,
    SIGN_WORDS,
    TALLY,
    TROLLEY,
    Fleet,
    keep_if_best,
    restate,
)
from pickwave_workers.lengths import lanes
from pickwave_workers.lengths.grid.provider import Meter
from pickwave_workers.lengths.grid.sketches import SIGN_BITS, neighbours_of, signs_of

_FEW_ORDERS, _NEIGHBOURS = 128, 32
_FIRST_OVERLOAD_PRICE = 1.2
"""The price of a whole trolley's load too many, in mean route lengths."""

_CROWDING = 2
"""The weight of crowding, in temperatures: it fades as the plan cools."""

_MOST_SETBACK = 1.01
_CACHE_SIZE = 1 << 15
_SLOPES = 1 / np.arange(1, 7)
_PATIENCE = -np.log((np.arange(1024) + 0.5) / 1024)


class Annealer:
    """One chain of plans. Temperatures are given as shares of the mean length per order."""

    def __init__(self, problem: Problem, meter: Meter, start: Batches, seed: int) -> None:
        self.problem, self.meter = problem, meter
        self.fleet = _new_fleet(problem, meter, start, np.random.default_rng(seed))
        self.tally = self.fleet.tally[0]
        self._least_route = meter.units([[order] for order in range(len(meter.rows))]).min()
        self._set_limits()
        self._kept: tuple[float, float, np.ndarray] | None = None
        self.tally["best_spread"] = self.tally["best_length"] = math.inf
        self._load(start)
        self.tally["overload_price"] = self.tally["length"] / len(start) * _FIRST_OVERLOAD_PRICE
        self.tally["strain_price"] = 1

    @property
    def best_score(self) -> tuple[float, float]:
        """The best plan's spread, not less than the cap if any, and length. Infinite if none."""
        scale = self.meter.scale
        return float(self.tally["best_spread"] / scale), float(self.tally["best_length"] / scale)

    def best(self) -> Batches | None:
        """The best plan that keeps the trolley's limits and the tour time, if any was seen."""
        tally = self.tally
        if self._kept is not None and self._kept[1] * _MOST_SETBACK < tally["best_length"]:
            tally["best_spread"], tally["best_length"], self.fleet.best[:] = self._kept
        return None if tally["best_length"] == math.inf else _as_batches(self.fleet.best)

    def present(self) -> Batches | None:
        """The plan as it stands, unless it breaks a limit."""
        broken = self.tally["overloaded"] or self.tally["strained"]
        return None if broken else _as_batches(self.fleet.orders["trolley"][:-1])

    def forget_best(self) -> None:
        """Prefer a sound plan from now on to the best so far, unless it is much longer."""
        self._kept = self.tally["best_spread"], self.tally["best_length"], self.fleet.best.copy()
        self.tally["best_spread"] = self.tally["best_length"] = math.inf

    def _load(self, batches: Batches) -> None:
        fleet = self.fleet
        padded = batches + [[]] * (len(fleet.trolleys) - len(batches))
        for index, length in enumerate(self.meter.units(padded).tolist()):
            batch = padded[index]
            fleet.members[index, : len(batch)] = batch
            fleet.trolleys["size"][index] = len(batch)
            restate(fleet, index, length)
            if self.tally["subaisle_words"]:
                words = fleet.orders["sign"][batch, : SIGN_WORDS // 2]
                needs = np.unpackbits(words.view(np.uint8), axis=1).sum(axis=0)
                counts = (needs > np.arange(len(fleet.slopes))[:, None]).sum(axis=1)
                fleet.trolleys["crowding"][index] = (counts * fleet.slopes).sum()
        keep_if_best(fleet)

    def run(self, tries: int, heat: float, ease: float) -> None:
        """Try moves at one temperature, breaking limits for about a share `ease` of the time."""
        tally, spare = self.tally, np.flatnonzero(self.fleet.trolleys["size"] == 0)
        tally["temperature"] = heat * self._length_per_order(len(self.fleet.trolleys) - len(spare))
        tally["crowding_price"] = tally["temperature"] * _CROWDING
        tally["ease"] = ease
        if len(spare):
            tally["spare"] = spare[0]
        anneal(self.fleet, tries)

    def press_for_balance(self, progress: float, aim: float) -> None:
        """Make imbalance dearer as a cooling goes on, from nearly free to prohibitive.

        A search for the least spread aims at that share of the best spread so far.
        """
        tally = self.tally
        tally["strain_price"] = 0.03 * 3_000**progress
        if self.problem.rules.max_spread is None:
            tally["band_width"] = min(tally["best_spread"], tally["length"]) * aim + 0.25

    def _length_per_order(self, trolleys: int) -> float:
        """Leaves out the way to the racks and back: every trolley walks it, so no move feels it."""
        length = self.tally["length"]
        return max(length - trolleys * self._least_route, length / 20) / len(self.fleet.best)

    def _set_limits(self) -> None:
        """Express tour time and balance in the kernel's units of length."""
        rules, tally, orders = self.problem.rules, self.tally, self.fleet.orders[:-1]
        per_second = rules.speed * self.meter.scale
        orders["effort"] = [order.pick_seconds * per_second for order in self.problem.orders]
        tally["longest"] = (rules.max_tour_time or math.inf) * per_second + 0.01
        tally["limited"], tally["balanced"] = rules.has_side_limits, rules.balance is not None
        per_unit = per_second if rules.balance == "time" else self.meter.scale
        if rules.balance == "baskets":
            per_unit = round(self.meter.scale * self.meter.floor.grid.depths[-1])
            orders["work"] = [order.baskets * per_unit for order in self.problem.orders]
        elif rules.balance == "time":
            orders["work"] = orders["effort"]
        tally["length_weight"] = rules.balance != "baskets"
        tally["max_spread"] = math.floor(min((rules.max_spread or 0) * per_unit + 0.01, 1e18))
        tally["band_width"] = tally["max_spread"] + 0.25

    def keeps_limits(self) -> bool:
        """Whether there is a best plan, and it is within the cap on the spread."""
        capped = self.problem.rules.max_spread is not None
        return bool(self.tally["best_spread"] <= (self.tally["max_spread"] if capped else 1e300))


def _as_batches(trolleys: np.ndarray) -> Batches:
    batches: dict[int, list[int]] = {}
    for order, trolley in enumerate(trolleys.tolist()):
        batches.setdefault(trolley, []).append(order)
    return list(batches.values())


def _new_fleet(problem: Problem, meter: Meter, start: Batches, rng: np.random.Generator) -> Fleet:
    count = len(problem.orders)
    slots = max(len(start), min(count, problem.rules.trolleys or count, 2 * len(start) + 8))
    loads = np.zeros((count + 1, len(problem.capacity)))
    loads[:-1] = np.array([order.load for order in problem.orders]) / problem.capacity
    most_orders = (np.sort(loads[:-1], axis=0).cumsum(axis=0) <= FULL).sum(axis=0).min()
    room = min(count, most_orders + 2)

    orders = np.zeros(count + 1, ORDER)
    orders["key"][:-1] = rng.integers(-(2**63), 2**63, count)
    orders["sign"][:-1] = signs = signs_of(meter)
    rows = lanes.zeros(count + 1, meter.rows.shape[1])
    rows[:-1] = meter.rows

    grid = meter.floor.grid
    tally = np.zeros(1, TALLY)
    tally["random"] = rng.integers(2**63)
    # A small wave gets short coolings that must adapt fast, and can afford to doubt forecasts.
    few = count <= _FEW_ORDERS
    tally["price_step"], tally["doubt"] = (0.08, 3) if few else (0.015, 2)
    subaisles = grid.num_aisles * grid.num_blocks
    if not problem.rules.reversal and subaisles <= SIGN_BITS:
        tally["subaisle_words"] = math.ceil(subaisles / 64)
    return Fleet(
        sweep=meter.sweep,
        tally=tally,
        orders=orders,
        rows=rows,
        order_loads=loads,
        neighbours=neighbours_of(signs, count if few else _NEIGHBOURS, rng),
        trolleys=np.zeros(slots, TROLLEY),
        members=np.zeros((slots, room), np.uint32),
        loads=np.zeros((slots, loads.shape[1])),
        best=np.zeros(count, np.int64),
        moves=np.zeros(lanes.LANES + 1, MOVE),
        cache=np.zeros(_CACHE_SIZE, CACHED),
        forecasts=np.zeros(NUM_KINDS, FORECAST),
        patience=_PATIENCE,
        slopes=_SLOPES,
    )
