"""From the draws of the fast choice of bins to takes that the search may move, and back."""

import math
from collections import Counter
from collections.abc import Callable
from functools import cache
from heapq import nsmallest

from msgspec import structs

from pickwave._pipeline.stock.allocation import Draw
from pickwave._pipeline.stock.supply import free_supply
from pickwave_common.floor.grid import Spot
from pickwave_common.placement import Source, Take
from pickwave_common.problem import Demand, Problem
from pickwave_common.wave import Order, Wave
from pickwave_workers.routing.amounts import minus, plus

_MOST_CHOICES = 24
"""A product in more bins offers those nearest the depot, as each move looks at all of them."""

_MOST_SINGLE_UNITS = 400
"""With so few scarce units in a wave, each is a take of its own, so lines split in any way."""


def with_takes(
    problem: Problem, wave: Wave, draws: list[list[Draw]], from_depot: Callable[[Spot], float]
) -> Problem:
    """The problem, with a take for each draw that has a choice of bins."""
    if not any(order.choices for order in problem.orders):
        return problem
    maker = _TakeMaker(problem, wave, draws, from_depot)
    orders = [maker.demand(*each) for each in zip(problem.orders, wave.orders, draws, strict=True)]
    return structs.replace(problem, orders=orders, sources=maker.sources(), spare=maker.spare())


class _TakeMaker:
    def __init__(
        self,
        problem: Problem,
        wave: Wave,
        draws: list[list[Draw]],
        from_depot: Callable[[Spot], float],
    ) -> None:
        self._wave, self._rules = wave, problem.rules
        self._supply = free_supply(wave)
        self._from_depot = cache(lambda bin: from_depot(wave.bins[bin].spot))
        self._nearest_bins = cache(self._find_nearest_bins)
        self._numbers: dict[tuple[str, int], int] = {}

        self._drawn: dict[tuple[str, int], float] = {}
        wanted: dict[str, float] = {}
        for order, its_draws in zip(wave.orders, draws, strict=True):
            for draw in its_draws:
                if (line := order.lines[draw.line]).bin is None:
                    source = line.sku, draw.bin
                    self._drawn[source] = plus(self._drawn.get(source, 0), draw.quantity)
                    wanted[line.sku] = plus(wanted.get(line.sku, 0), draw.quantity)
        self._wanted = wanted
        self._scarce = {sku for sku in wanted if min(self._supply[sku].values()) < wanted[sku]}

        rules = problem.rules
        minds_time = bool(rules.max_tour_time or rules.balance == "time" or problem.pickers)
        self._keeps_pick_time = minds_time and bool(rules.line_time or rules.level_times)
        is_small = sum(wanted[sku] for sku in self._scarce) <= _MOST_SINGLE_UNITS
        self._splits = is_small and not self._keeps_pick_time

    def sources(self) -> tuple[Source, ...]:
        return tuple(Source(bin, self._wave.bins[bin].spot) for _, bin in self._numbers)

    def spare(self) -> dict[int, float]:
        """A bin that could serve the whole wave alone needs no count."""
        return {
            number: max(0, minus(self._supply[sku][bin], self._drawn.get((sku, bin), 0)))
            for (sku, bin), number in self._numbers.items()
            if self._supply[sku][bin] < self._wanted[sku]
        }

    def demand(self, demand: Demand, order: Order, draws: list[Draw]) -> Demand:
        if not demand.choices:
            return demand
        draws_of_product = Counter(order.lines[draw.line].sku for draw in draws)
        takes, fixed_spots = [], set()
        for draw in draws:
            line = order.lines[draw.line]
            # Two draws of a product take one reach or two, as their bins fall together or not.
            is_pinned = self._keeps_pick_time and draws_of_product[line.sku] > 1
            bins = [] if line.bin is not None or is_pinned else self._choices(line.sku, draw.bin)
            if len(bins) < 2:
                fixed_spots.add(self._wave.bins[draw.bin].spot)
                continue
            choices = tuple(self._number(line.sku, bin) for bin in bins)
            source = self._number(line.sku, draw.bin)
            takes += [
                Take(draw.line, part, source, choices) for part in self._parts(line.sku, draw)
            ]
        if not takes:
            return demand
        return structs.replace(demand, takes=tuple(takes), fixed_spots=tuple(sorted(fixed_spots)))

    def _number(self, sku: str, bin: int) -> int:
        return self._numbers.setdefault((sku, bin), len(self._numbers))

    def _find_nearest_bins(self, sku: str) -> list[int]:
        return nsmallest(_MOST_CHOICES, self._supply[sku], self._from_depot)

    def _choices(self, sku: str, drawn: int) -> list[int]:
        """Where time is limited, no shelf that takes longer than the one it was reckoned on."""
        bins = list(dict.fromkeys([*self._nearest_bins(sku), drawn]))
        if not self._keeps_pick_time:
            return bins

        def seconds(bin: int) -> float:
            return self._rules.pick_seconds(0, self._wave.bins[bin].level)

        least = seconds(drawn) if self._rules.balance == "time" else -math.inf
        return [bin for bin in bins if least <= seconds(bin) <= seconds(drawn)]

    def _parts(self, sku: str, draw: Draw) -> list[float]:
        if self._splits and sku in self._scarce and draw.quantity % 1 == 0:
            return [1.0] * int(draw.quantity)
        return [draw.quantity]


def draws_of_takes(problem: Problem, draws: list[list[Draw]]) -> list[list[Draw]]:
    """The draws, changed to the sources that the problem's takes have now."""
    spare = dict(problem.spare)
    changed = []
    for order, its_draws in zip(problem.orders, draws, strict=True):
        by_line: dict[int, list[Take]] = {}
        for take in order.takes:
            by_line.setdefault(take.line, []).append(take)
        kept = [draw for draw in its_draws if draw.line not in by_line]
        moved = [
            Draw(line, problem.sources[source].bin, quantity)
            for line, takes in by_line.items()
            for source, quantity in _fewest_picks(takes, spare).items()
        ]
        changed.append(sorted(kept + moved) if moved else its_draws)
    return changed


def _fewest_picks(takes: list[Take], spare: dict[int, float]) -> dict[int, float]:
    """What a line draws from each source. A small draw joins another where stock allows."""
    drawn: dict[int, float] = {}
    for take in takes:
        drawn[take.source] = plus(drawn.get(take.source, 0), take.quantity)
    for source in sorted(drawn, key=drawn.__getitem__):
        quantity = drawn[source]
        others = (other for other in drawn if other != source)
        if (
            target := next((o for o in others if spare.get(o, math.inf) >= quantity), None)
        ) is None:
            continue
        drawn[target] = plus(drawn[target], drawn.pop(source))
        if target in spare:
            spare[target] = minus(spare[target], quantity)
        if source in spare:
            spare[source] = plus(spare[source], quantity)
    return drawn
