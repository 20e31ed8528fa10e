import numpy as np
import pytest

import pickwave
from pickwave_workers.lengths import providers
from pickwave_workers.lengths.callbacks import bind_python
from pickwave_workers.lengths.protocol import SKETCH_WORDS, RouteLengths, Sketches
from pickwave_workers.lengths.queue import Measurer, new_queue
from tests.support import regular_wave


class ParityLengths(RouteLengths):
    """A made-up floor: a route is 10 long, and 1,000 more if it mixes odd and even orders."""

    scale, exact, depth = 1.0, True, 10.0

    def __init__(self, problem, rough=False):
        self.num_orders = len(problem.orders)
        self.queue = new_queue(self.num_orders)
        self.binding = bind_python(self.measure)
        self.measurer = Measurer(self.queue, self.binding.callback)

    def measure(self, count, _):
        orders, starts = self.queue.orders, self.queue.starts
        for lane in range(count):
            riding = [*orders[: starts[0]], *orders[starts[lane] : starts[lane + 1]]]
            parities = {order % 2 for order in riding if order != self.num_orders}
            self.queue.lengths[lane] = 10 + 1000 * (len(parities) - 1)
        return 0

    def sketches(self):
        return Sketches(np.zeros((self.num_orders, SKETCH_WORDS), np.int64))


@pytest.mark.parametrize("method", ["search", "savings"])
def test_a_second_provider_steers_the_batches(monkeypatch, method):
    wave = regular_wave(orders=8, lines=2, baskets=4)

    def batches():
        plan = pickwave.solve(wave, method=method, router="dp")
        return sorted(sorted(map(int, trolley.orders)) for trolley in plan.trolleys)

    by_parity = [[0, 2, 4, 6], [1, 3, 5, 7]]
    assert batches() != by_parity
    monkeypatch.setattr(providers, "lengths_for", ParityLengths)
    assert batches() == by_parity
