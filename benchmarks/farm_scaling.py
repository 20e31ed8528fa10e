"""What a second worker gains, what the farm costs a job, and how many workers it can feed."""

import argparse
import math
import os
import time
from collections import defaultdict
from typing import NamedTuple

import pickwave
from benchmarks.farm_rig import Rig, Service, running_rig, wait_for
from benchmarks.table import print_header, print_row
from pickwave_common.ledger.roster import Member
from tests.support import random_wave

ROUTES = {"method": "fifo", "router": "dp"}
HEADROOM = 0.7
BEATS_A_SECOND = 4
TURNS = (1, 2) * 3


class Cost(NamedTuple):
    """CPU seconds a job."""

    scheduler: float
    redis: float


class Meter:
    """Counts time, jobs and CPU from the moment it is made."""

    def __init__(self, rig: Rig, scheduler: Service) -> None:
        self.rig, self.scheduler = rig, scheduler
        self.start = self._read()

    def _read(self) -> list[float]:
        cpu = [sum(service.cpu_times()[:2]) for service in (self.scheduler, self.rig.redis)]
        return [time.monotonic(), self.rig.total("jobs"), *cpu]

    def stop(self) -> tuple[float, int, Cost]:
        seconds, jobs, *cpu = (b - a for a, b in zip(self.start, self._read(), strict=True))
        return seconds, int(jobs), Cost(*(used / jobs for used in cpu))


def add_worker(rig: Rig, core: int) -> Service:
    """A worker held to one core. The scheduler and Redis go wherever there is room."""
    worker = rig.worker()
    worker.cpu_affinity([sorted(os.sched_getaffinity(0))[core]])
    worker.wait_until_logged("worker started")
    wait_for(lambda: len(worker.family()) == 5)
    return worker


def run_batch(rig: Rig, waves: list[pickwave.Wave], **options: object) -> None:
    for wave_id in [rig.farm.submit(wave, **options) for wave in waves]:
        rig.farm.result(wave_id, timeout=600)


def overhead(rig: Rig, scheduler: Service, scale: float) -> dict[str, tuple[float, Cost]]:
    """One wave at a time on one worker, against `pickwave.solve` on one core."""
    loads = {
        "routes, 200 orders a wave": (10, 200, ROUTES),
        "PIO stages and routes, 8 orders": (50, 8, {"method": "pio", "router": "dp"}),
    }
    print_header("load", "jobs", "local s", "farm s", "ms added a job")
    measured = {}
    for name, (count, orders, options) in loads.items():
        waves = [random_wave(seed, orders=orders) for seed in range(math.ceil(count * scale))]
        pickwave.solve(waves[0], jobs=1, **options)
        run_batch(rig, waves[:1], **options)
        start = time.monotonic()
        for wave in waves:
            pickwave.solve(wave, jobs=1, **options)
        local = time.monotonic() - start
        meter = Meter(rig, scheduler)
        for wave in waves:
            run_batch(rig, [wave], jobs=1, **options)
        farm, jobs, cost = meter.stop()
        measured[name] = 1000 * (farm - local) / jobs, cost
        print_row(name, jobs, local, farm, measured[name][0])
    return measured


def lasting(rig: Rig, orders: int, seconds: float) -> list[pickwave.Wave]:
    """An even number of waves that keep the farm busy for about so long."""
    start = time.monotonic()
    run_batch(rig, [random_wave(seed, orders=orders) for seed in range(2)])
    count = 2 * math.ceil(seconds / (time.monotonic() - start))
    return [random_wave(seed, orders=orders) for seed in range(count)]


def speed_up(rig: Rig, scheduler: Service, seconds: float) -> dict[int, float]:
    """The same waves of the default method, on one worker and on two, in turns.

    The turns keep a drift in the machine's speed out of the ratio. On two cores the second worker
    takes the core that the scheduler and Redis had to themselves, so the shorter the jobs, the
    less it gains.
    """
    run_batch(rig, [random_wave(0, orders=20)])
    loads = {orders: lasting(rig, orders, seconds) for orders in (20, 100)}
    print_header("workers", "orders a wave", "waves", "jobs", "seconds", "waves a minute")
    times: dict[tuple[int, int], float] = defaultdict(float)
    second = None
    for workers in TURNS:
        if workers == 2:
            second = add_worker(rig, 1)
            run_batch(rig, loads[20][:4] + loads[100][:2])
        elif second:
            second.terminate()
            second.wait()
        for orders, waves in loads.items():
            meter = Meter(rig, scheduler)
            run_batch(rig, waves)
            taken, jobs, _ = meter.stop()
            times[workers, orders] += taken
            print_row(workers, orders, len(waves), jobs, taken, 60 * len(waves) / taken)
    return {orders: times[1, orders] / times[2, orders] for orders in loads}


def throughput(rig: Rig, scheduler: Service, waiting: int) -> tuple[float, Cost]:
    """Short jobs on two workers, for as long as `waiting` waves are still queued."""
    waves = [random_wave(seed, orders=40) for seed in range(20)]
    scheduler.suspend()
    for number in range(2 * waiting + 32):
        rig.farm.submit(waves[number % len(waves)], **ROUTES)
    meter = Meter(rig, scheduler)
    scheduler.resume()
    while rig.roster.census().waves["queued"] > waiting:
        time.sleep(0.1)
    seconds, jobs, cost = meter.stop()
    print_header("waves waiting", "jobs", "seconds", "jobs a second")
    print_row(f"{waiting} or more", jobs, seconds, jobs / seconds)
    return jobs / seconds, cost


def heartbeat_cost(rig: Rig, beats: int = 2000) -> float:
    """Redis's CPU seconds for a heartbeat of the dearest kind: one that is synced on its own."""
    member, start = Member("worker", "beating"), sum(rig.redis.cpu_times()[:2])
    for _ in range(beats):
        rig.roster.announce(member)
    return (sum(rig.redis.cpu_times()[:2]) - start) / beats


def print_sizing(costs: dict[str, Cost], h: float) -> None:
    print_header("load", "scheduler CPU ms a job", "Redis CPU ms a job")
    for name, cost in costs.items():
        print_row(name, 1000 * cost.scheduler, 1000 * cost.redis)
    s, r = map(max, zip(*costs.values(), strict=True))
    print(f"\nWith the highest costs, s = {1000 * s:.2f} ms and r = {1000 * r:.2f} ms.")
    print(f"A heartbeat costs Redis h = {1000 * h:.2f} ms.")
    print_header(
        "mean job d, seconds",
        f"slots a scheduler feeds, {HEADROOM} d / s",
        f"slots a Redis feeds, {HEADROOM} d / (r + {BEATS_A_SECOND} h d)",
    )
    for d in (0.03, 0.1, 1.0, 10.0):
        print_row(d, int(HEADROOM * d / s), int(HEADROOM * d / (r + BEATS_A_SECOND * h * d)))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--scale", type=float, default=1, help="the share of the full load to run")
    scale = parser.parse_args().scale
    with running_rig() as rig:
        scheduler = rig.scheduler()
        scheduler.wait_until_logged("leading")
        add_worker(rig, 0)
        added = overhead(rig, scheduler, scale)
        gains = speed_up(rig, scheduler, 20 * scale)
        waiting = math.ceil(1000 * scale)
        rate, cost = throughput(rig, scheduler, waiting)
        for status in rig.waves.statuses():
            rig.farm.cancel(status.id)
        beat = heartbeat_cost(rig)
    print_sizing({**{name: cost for name, (_, cost) in added.items()}, "short jobs": cost}, beat)
    print()
    for orders, gain in gains.items():
        print(f"Two one-core workers against one, {orders} orders a wave (target 1.8): {gain:.2f}")
    print(f"Added a job, at worst (target 10 ms): {max(ms for ms, _ in added.values()):.1f} ms")
    print(f"Short jobs a second while {waiting:,} waves wait (target 300): {rate:.0f}")


if __name__ == "__main__":
    main()
