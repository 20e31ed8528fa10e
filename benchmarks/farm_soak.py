"""Waves pass a farm amid kills, freezes and failovers: none may be lost or doubled."""

import argparse
import random
import time
from collections import Counter
from collections.abc import Callable
from contextlib import suppress

import psutil

import pickwave
from benchmarks.farm_rig import Service, frozen, running_rig, wait_for
from benchmarks.farm_sentinel_rig import SentinelRig
from benchmarks.table import print_header, print_row
from pickwave_workers.jobs import warm_up
from tests.support import random_wave

KEEP_SECONDS = 40
KEEP = f"--keep-hours={KEEP_SECONDS / 3600}"
LEASE, FREEZE_SECONDS = "--lease=4", 6
"""A freeze outlasts a worker's leases and a scheduler's lead."""
MIX = (("search", 12), ("pio", 8), ("mip", 6), ("fifo", 40))
FLAT_PERCENT = 10


class Soak:
    """Two workers, one of them never killed so that a leak in it would show."""

    def __init__(self, rig: SentinelRig, seed: int) -> None:
        self.rig, self.random = rig, random.Random(seed)
        self.scheduler = rig.scheduler(KEEP)
        self.worker, self.witness = rig.worker(LEASE), rig.worker()
        self.open: dict[str, pickwave.Wave] = {}
        self.outcomes: Counter[str] = Counter()
        self.faults: Counter[str] = Counter()
        self.bag: list[Callable[[], None]] = []
        rig.wait_for_members(3)

    def submit(self, number: int) -> None:
        method, orders = MIX[number % len(MIX)]
        wave = random_wave(number, orders=orders)
        self.open[self.rig.farm.submit(wave, method=method)] = wave

    def collect(self) -> None:
        for wave_id in list(self.open):
            try:
                if self.rig.farm.status(wave_id).ended is None:
                    continue
                faults = pickwave.check(self.rig.farm.result(wave_id), self.open[wave_id])
                outcome = "unsound" if faults else "planned"
            except pickwave.PickwaveError as error:
                print(error)
                outcome = "failed or lost"
            self.outcomes[outcome] += 1
            del self.open[wave_id]

    def cause_a_fault(self) -> None:
        """Each kind comes once, in a random order, before any comes again."""
        kinds = [
            self.kill_a_jobs_process,
            self.kill_worker,
            self.kill_scheduler,
            self.kill_primary,
            self.restart_both_servers,
            self.freeze_worker,
            self.freeze_scheduler,
            self.freeze_primary,
        ]
        self.bag = self.bag or self.random.sample(kinds, len(kinds))
        fault = self.bag.pop()
        self.faults[fault.__name__.replace("_", " ")] += 1
        fault()

    def kill_a_jobs_process(self) -> None:
        children = [child for pool in self.worker.children() for child in pool.children()]
        if children:
            max(children, key=lambda child: child.status() == psutil.STATUS_RUNNING).kill()

    def kill_worker(self) -> None:
        self.worker.end()
        self.worker = self.rig.worker(LEASE)

    def kill_scheduler(self) -> None:
        self.scheduler.end()
        self.scheduler = self.rig.scheduler(KEEP)

    def kill_primary(self) -> None:
        port = self.rig.primary_port()
        self.rig.servers[port].end()
        self.rig.wait_for_failover(port)
        self.rig.restore_replica()

    def restart_both_servers(self) -> None:
        port = self.rig.primary_port()
        for server in self.rig.servers.values():
            server.end()
        time.sleep(1)
        self.rig.start_member(port)
        wait_for(self.rig.client(port).ping)
        self.rig.wait_for_primary()
        self.rig.restore_replica()

    def freeze_worker(self) -> None:
        with frozen(*self.worker.family()):
            time.sleep(FREEZE_SECONDS)

    def freeze_scheduler(self) -> None:
        with frozen(self.scheduler):
            time.sleep(FREEZE_SECONDS)

    def freeze_primary(self) -> None:
        """It wakes up replaced, and takes writes for a while without knowing."""
        port = self.rig.primary_port()
        with frozen(self.rig.servers[port]):
            self.rig.wait_for_failover(port)
        time.sleep(1)
        self.rig.restore_replica()

    def storm(self, waves: int, seconds: float, fault_every: float) -> list[list[float]]:
        """Waves come in bursts, each shortly before a fault, so that faults find work in hand."""
        print_header("seconds", "submitted", "planned", "faults", "unkilled worker MB", "Redis MB")
        start, submitted, rows = time.monotonic(), 0, []
        burst = max(1, round(waves * fault_every / seconds))
        while (submitted < waves or self.open) and time.monotonic() - start < 3 * seconds + 120:
            next_round = time.monotonic() + fault_every
            for number in range(submitted, min(waves, submitted + burst)):
                self.submit(number)
                submitted += 1
            time.sleep(self.random.uniform(0.1, 1))
            self.cause_a_fault()
            self.collect()
            while time.monotonic() < next_round and (self.open or submitted < waves):
                time.sleep(0.5)
                self.collect()
            progress = submitted, self.outcomes["planned"], self.faults.total()
            rows.append(self.megabytes())
            print_row(round(time.monotonic() - start), *progress, *rows[-1][1:])
        return rows

    def calm(self, waves: int) -> list[list[float]]:
        """A killed scheduler hides its leaks, so one is also watched through rounds left alone."""
        print_header("calm round", "scheduler MB", "unkilled worker MB", "Redis MB")
        rows = []
        for number in range(1, 5):
            ids = [
                self.rig.farm.submit(random_wave(seed, orders=12), method="fifo", router="dp")
                for seed in range(waves)
            ]
            for wave_id in ids:
                self.rig.farm.result(wave_id, timeout=120)
            rows.append(self.megabytes())
            print_row(number, *rows[-1])
        return rows

    def megabytes(self) -> list[float]:
        redis = self.rig.broker.redis.info("memory")["used_memory"]
        return [size / 1e6 for size in (resident(self.scheduler), resident(self.witness), redis)]


def resident(service: Service) -> int:
    total = 0
    for process in service.family():
        with suppress(psutil.NoSuchProcess):
            total += process.memory_info().rss
    return total


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--waves", type=int, default=500)
    parser.add_argument("--seconds", type=float, default=160, help="over which they are submitted")
    parser.add_argument("--fault-every", type=float, default=10)
    parser.add_argument("--seed", type=int, default=0)
    flags = parser.parse_args()
    warm_up()
    with running_rig(SentinelRig) as rig:
        soak = Soak(rig, flags.seed)
        storm = soak.storm(flags.waves, flags.seconds, flags.fault_every)
        totals, warmed = rig.roster.census().totals, storm[len(storm) // 4]
        logged = Counter(e["wave"] for e in rig.events("scheduler") if e["message"] == "wave done")
        first, *_, last = soak.calm(flags.waves // 2)
        with suppress(TimeoutError):
            wait_for(lambda: not rig.broker.redis.keys("pickwave:wave:*"), KEEP_SECONDS + 10)
        keys_left = len(rig.broker.redis.keys("pickwave:wave:*"))
    twice = max(totals["done"] - flags.waves, sum(count > 1 for count in logged.values()))
    print(f"\nFaults: {dict(soak.faults)}; jobs sent again: {totals['retries']:.0f}")
    print(f"Waves without a checked plan (target 0): {flags.waves - soak.outcomes['planned']}")
    print(f"Waves finished twice (target 0): {twice:.0f}")
    print(
        f"Memory growth (target under {FLAT_PERCENT}%): scheduler {last[0] / first[0] - 1:+.1%} "
        f"over the calm rounds, unkilled worker {last[1] / warmed[1] - 1:+.1%} "
        "since a quarter of the way through the faults"
    )
    print(f"Keys of waves left in Redis after expiry (target 0): {keys_left}")


if __name__ == "__main__":
    main()
