"""The distinct spots of a problem's orders, numbered."""

from typing import NamedTuple

import numpy as np

from pickwave_common.floor.grid import Spot
from pickwave_common.problem import Problem


class OrderStops(NamedTuple):
    """Order o stops at the `spots` numbered `numbers[starts[o] : starts[o + 1]]`.

    `starts` goes on for one order more, which has no stops and stands for none.
    """

    spots: list[Spot]
    starts: np.ndarray
    numbers: np.ndarray

    @property
    def num_orders(self) -> int:
        return len(self.starts) - 2

    @property
    def orders(self) -> np.ndarray:
        """The order of each entry of `numbers`."""
        return np.repeat(np.arange(self.num_orders + 1), np.diff(self.starts))

    def most_stops(self, num_orders: int) -> int:
        """No trolley with so many orders has more stops."""
        largest = np.sort(np.diff(self.starts))[::-1][:num_orders]
        return min(int(largest.sum()), len(self.spots))


def stops_of(problem: Problem) -> OrderStops:
    number_of: dict[Spot, int] = {}
    numbers = [
        number_of.setdefault(spot, len(number_of))
        for order in problem.orders
        for spot in order.spots
    ]
    starts = np.cumsum([0, *(len(order.spots) for order in problem.orders), 0])
    return OrderStops(list(number_of), starts, np.array(numbers, np.int64))
