"""From a wave to the problem that the batching methods see."""

from pickwave._pipeline.stock.allocation import Draw
from pickwave._pipeline.stock.supply import free_supply
from pickwave_common.floor.grid import Spot
from pickwave_common.options import Rules
from pickwave_common.problem import Demand, Problem
from pickwave_common.wave import Order, Wave


def stocked_spots(wave: Wave) -> dict[str, tuple[Spot, ...]]:
    """Where each product can be picked by a line that names no bin."""
    return {
        sku: tuple(sorted({wave.bins[bin].spot for bin in bins}))
        for sku, bins in free_supply(wave).items()
    }


def make_problem(wave: Wave, draws: list[list[Draw]], rules: Rules) -> Problem:
    limits = wave.trolley.limits()
    spots = [bin.spot for bin in wave.bins]
    stocked = stocked_spots(wave)
    timed = bool(rules.line_time or rules.unit_time or rules.level_times)

    def pick_seconds(order: Order, taken: list[Draw]) -> float:
        visits: dict[tuple[str, int], float] = {}
        for draw in taken:
            visit = order.lines[draw.line].sku, draw.bin
            visits[visit] = visits.get(visit, 0) + draw.quantity
        return sum(rules.pick_seconds(q, wave.bins[at].level) for (_, at), q in visits.items())

    def demand(order: Order, taken: list[Draw]) -> Demand:
        load = wave.trolley.load_of(order)
        choices = [
            stocked[line.sku] if line.bin is None else (spots[line.bin],)
            for line in (order.lines if stocked else ())
        ]
        return Demand(
            spots=tuple(sorted({spots[draw.bin] for draw in taken})),
            load=tuple([float(load[name]) for name in limits]) or (0.0,),
            baskets=int(load["baskets"]),
            pick_seconds=pick_seconds(order, taken) if timed else 0.0,
            choices=tuple(choices) if any(len(choice) > 1 for choice in choices) else (),
        )

    orders = [demand(order, taken) for order, taken in zip(wave.orders, draws, strict=True)]
    return Problem(wave.layout, rules, tuple(map(float, limits.values())) or (1.0,), orders)
