"""Tiny shifts, and their best schedules by enumeration, which shares nothing with the solvers."""

import math
import random
from datetime import datetime, timedelta
from functools import cache
from itertools import combinations
from typing import NamedTuple

from msgspec import structs

from pickwave_common.shift.pickers import Picker
from tests.brute_force import batch_length
from tests.support import random_wave

START = datetime(2026, 1, 5, 6)
LINE_TIME = 3
PRIORITIES = 2


def clock_time(seconds):
    return (START + timedelta(seconds=seconds)).isoformat()


class TinyShift(NamedTuple):
    """`windows` and the orders' `deadlines` and `releases`, by id, are in seconds."""

    wave: object
    windows: list
    deadlines: dict
    releases: dict
    setup_time: int

    def options(self):
        pickers = tuple(
            Picker(f"P{number}", tuple((clock_time(a), clock_time(b)) for a, b in windows))
            for number, windows in enumerate(self.windows)
        )
        times = {"setup_time": self.setup_time, "line_time": LINE_TIME}
        return {"pickers": pickers, "start": clock_time(0), "router": "dp", **times}


def tiny_shift(seed, orders=6):
    """Some deadlines cannot be met, some orders come late, and most pickers have a break."""
    rng = random.Random(seed)
    wave = random_wave(seed, orders=orders, baskets=rng.randint(2, 4))
    setup_time, num_pickers = rng.choice([0, 10, 60]), rng.randint(1, 3)
    tour = setup_time + max(batch_length(wave, [order]) for order in wave.orders) + 20
    day = tour * orders / num_pickers

    def windows():
        begin, pause = rng.choice([0, 0, int(tour / 2)]), int(rng.uniform(0.3, 0.6) * day)
        end = int(day * rng.uniform(1.1, 2) + 2 * tour)
        if pause <= begin or rng.random() < 0.3:
            return [(begin, end)]
        return [(begin, pause), (pause + int(tour / 2), end)]

    deadlines = {o.id: int(rng.uniform(-0.05, 0.9) * day + tour / 3) for o in wave.orders}
    releases = {o.id: rng.choice([0, 0, int(rng.random() * day / 2)]) for o in wave.orders}
    priorities = [0] + [rng.randrange(rng.choice([1, PRIORITIES])) for _ in wave.orders[1:]]
    timed = tuple(
        structs.replace(
            order,
            due=clock_time(deadlines[order.id]),
            release=clock_time(releases[order.id]),
            priority=priority,
        )
        for order, priority in zip(wave.orders, priorities, strict=True)
    )
    hours = [windows() for _ in range(num_pickers)]
    return TinyShift(structs.replace(wave, orders=timed), hours, deadlines, releases, setup_time)


def score_of(shift, plan, lateness):
    """The lateness of each priority, and the working time."""
    priority_of = {order.id: order.priority for order in shift.wave.orders}
    score = [0.0] * PRIORITIES
    for late in plan.late:
        score[priority_of[late.order]] += 1 if lateness == "count" else late.seconds
    return (*score, plan.work_time)


def best_score(shift, lateness):
    """The least `score_of` over all batches, pickers and sequences; None if no plan fits."""
    wave = shift.wave

    @cache
    def duration(batch):
        if sum(wave.trolley.baskets_for(order) for order in batch) > wave.trolley.baskets:
            return math.inf
        picking = LINE_TIME * sum(len(order.lines) for order in batch)
        return shift.setup_time + batch_length(wave, batch) + picking

    def end_of(batch, picker, free):
        ready = max(free, *(shift.releases[order.id] for order in batch))
        ends = [(max(ready, begin) + duration(batch), end) for begin, end in shift.windows[picker]]
        return next((end for end, closing in ends if end <= closing), None)

    @cache
    def best(left, picker, free):
        """The picker takes one more batch of the orders left, or leaves them to the next."""
        if not left:
            return (0.0,) * (PRIORITIES + 1)
        if picker == len(shift.windows):
            return None
        scores = [best(left, picker + 1, 0)]
        for batch in (c for size in range(len(left)) for c in combinations(left, size + 1)):
            end = end_of(batch, picker, free)
            rest = end and best(tuple(o for o in left if o not in batch), picker, end)
            if rest:
                score = [*rest[:-1], rest[-1] + duration(batch)]
                for order in batch:
                    seconds = max(0, end - shift.deadlines[order.id])
                    score[order.priority] += seconds > 1e-6 if lateness == "count" else seconds
                scores.append(tuple(score))
        return min(filter(None, scores), key=lambda s: [round(x, 5) for x in s], default=None)

    return best(wave.orders, 0, 0)
