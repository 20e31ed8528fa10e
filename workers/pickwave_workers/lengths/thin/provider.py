"""The provider for a thin floor."""

import math

import numpy as np

from pickwave_common.floor.grid import Layout
from pickwave_workers.lengths import lanes
from pickwave_workers.lengths.bit_sets import WORD_BITS, order_rows
from pickwave_workers.lengths.callbacks import bind
from pickwave_workers.lengths.corridor_costs import number_bits
from pickwave_workers.lengths.grid.slots import NEVER, NUM_WAYS
from pickwave_workers.lengths.network.sketches import network_sketches
from pickwave_workers.lengths.protocol import RouteLengths, Sketches
from pickwave_workers.lengths.queue import Measurer, new_queue
from pickwave_workers.lengths.stops import OrderStops
from pickwave_workers.lengths.thin.floor import ThinFloor
from pickwave_workers.lengths.thin.sweep import STEP, TRANSITION, ThinSweep, measure_queue
from pickwave_workers.lengths.thin.table import TransitionTable


class ThinLengths(RouteLengths):
    """Exact lengths, rounded as on a plain grid."""

    exact = True
    scatter_weight = 1

    def __init__(self, layout: Layout, stops: OrderStops, floor: ThinFloor) -> None:
        self._layout, self._stops = layout, stops
        corridor_lengths = [corridor.length for corridor in floor.corridors.corridors]
        links = max(floor.corridors.starts.values()) + max(floor.corridors.finishes.values())
        longest_route = max(2 * sum(corridor_lengths) + links, 1e-9)
        self.scale = 10.0 ** math.floor(math.log10(NEVER / longest_route))
        self.depth = max(*corridor_lengths, 1 / self.scale)

        steps = self._steps(floor)
        offsets = np.clip(np.rint(floor.offsets * self.scale), 1, steps["length"][floor.steps])
        words, bits = number_bits(floor.steps, offsets.astype(np.int64), len(steps))
        rows = order_rows(stops.num_orders, int(words[-1]), stops.orders, bits[stops.numbers])
        bit_offsets = np.zeros(rows.shape[1] * WORD_BITS, np.int32)
        bit_offsets[bits] = offsets

        queue, transitions = new_queue(stops.num_orders), _transitions(floor.table)
        sweep = ThinSweep(
            queue=queue,
            rows=rows,
            steps=steps,
            transitions=transitions,
            words=words,
            offsets=bit_offsets,
            picks=lanes.zeros(lanes.LANES, rows.shape[1]),
            any_picks=lanes.zeros(1, rows.shape[1])[0],
            costs=lanes.zeros(NUM_WAYS),
            states=lanes.zeros(int(transitions["target"].max()) + 1),
        )
        self._binding = bind(measure_queue, sweep)
        self.measurer = Measurer(queue, self._binding.callback)

    def sketches(self) -> Sketches:
        return network_sketches(self._layout, self._stops)

    def _steps(self, floor: ThinFloor) -> np.ndarray:
        steps = np.zeros(len(floor.parts), STEP)
        steps["end"], steps["length"] = floor.table.firsts[1:], 1
        for step, part in zip(steps, floor.parts, strict=True):
            if isinstance(part, int):
                step["is_junction"] = True
                step["start"] = round(floor.corridors.starts.get(part, 0) * self.scale)
                step["finish"] = round(floor.corridors.finishes.get(part, 0) * self.scale)
            else:
                step["length"] = max(1, round(part.length * self.scale))
        return steps


def _transitions(table: TransitionTable) -> np.ndarray:
    """Steps take turns to write to the two halves of the states."""
    half = int(table.targets.max()) + 1
    step_numbers = np.repeat(np.arange(len(table.firsts) - 1), np.diff(table.firsts))
    is_odd = step_numbers % 2
    transitions = np.zeros(len(table.targets), TRANSITION)
    transitions["source"] = table.sources + half * is_odd
    transitions["target"] = table.targets + half * (1 - is_odd)
    transitions["way"] = table.ways
    is_first = np.append(True, transitions["target"][1:] != transitions["target"][:-1])
    transitions["reset"] = NEVER * is_first
    return transitions
