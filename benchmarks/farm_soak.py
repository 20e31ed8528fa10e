"""Waves stream through a farm while its processes are killed: none may be lost or finish twice."""

import argparse
import random
import time
from collections import Counter
from contextlib import suppress

import psutil

import pickwave
from benchmarks.farm_rig import Rig, Service, running_rig, wait_for
from benchmarks.table import print_header, print_row
from tests.support import random_wave

KEEP = f"--keep-hours={20 / 3600}"
VICTIMS = ("child", "worker", "scheduler", "redis")
MIX = (("search", 12), ("pio", 8), ("mip", 6), ("fifo", 40))
FLAT_PERCENT = 10


class Soak:
    """Two workers, one of them never killed so that a leak in it would show."""

    def __init__(self, rig: Rig, seed: int) -> None:
        self.rig, self.random = rig, random.Random(seed)
        self.scheduler, self.worker, self.witness = rig.scheduler(KEEP), rig.worker(), rig.worker()
        self.open: dict[str, pickwave.Wave] = {}
        self.outcomes: Counter[str] = Counter()
        self.kills: Counter[str] = Counter()
        self.bag: list[str] = []
        wait_for(lambda: len(rig.roster.members()) == 3, 300)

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

    def kill_something(self) -> None:
        self.bag = self.bag or self.random.sample(VICTIMS, len(VICTIMS))
        victim = self.bag.pop()
        self.kills[victim] += 1
        if victim == "child":
            children = [child for pool in self.worker.children() for child in pool.children()]
            if children:
                max(children, key=lambda child: child.status() == psutil.STATUS_RUNNING).kill()
        elif victim == "worker":
            self.worker.end()
            self.worker = self.rig.worker()
        elif victim == "scheduler":
            self.scheduler.end()
            self.scheduler = self.rig.scheduler(KEEP)
        else:
            self.rig.redis.end()
            time.sleep(1)
            self.rig.start_redis()

    def storm(self, waves: int, seconds: float, kill_every: float) -> list[list[float]]:
        """Waves come in bursts, each shortly before a kill, so that kills find work in hand."""
        print_header("seconds", "submitted", "planned", "kills", "unkilled worker MB", "Redis MB")
        start, submitted, rows = time.monotonic(), 0, []
        burst = max(1, round(waves * kill_every / seconds))
        while (submitted < waves or self.open) and time.monotonic() - start < 3 * seconds + 120:
            next_round = time.monotonic() + kill_every
            for number in range(submitted, min(waves, submitted + burst)):
                self.submit(number)
                submitted += 1
            time.sleep(self.random.uniform(0.1, 1))
            self.kill_something()
            while time.monotonic() < next_round and (self.open or submitted < waves):
                self.collect()
                time.sleep(0.5)
            progress = submitted, self.outcomes["planned"], self.kills.total()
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
    parser.add_argument("--seconds", type=float, default=130, help="over which they are submitted")
    parser.add_argument("--kill-every", type=float, default=10)
    parser.add_argument("--seed", type=int, default=0)
    flags = parser.parse_args()
    with running_rig() as rig:
        soak = Soak(rig, flags.seed)
        storm = soak.storm(flags.waves, flags.seconds, flags.kill_every)
        totals, warmed = rig.roster.census().totals, storm[len(storm) // 4]
        logged = Counter(e["wave"] for e in rig.events("scheduler") if e["message"] == "wave done")
        first, *_, last = soak.calm(flags.waves // 2)
        with suppress(TimeoutError):
            wait_for(lambda: not rig.broker.redis.keys("pickwave:wave:*"), 30)
        keys_left = len(rig.broker.redis.keys("pickwave:wave:*"))
    twice = max(totals["done"] - flags.waves, sum(count > 1 for count in logged.values()))
    print(f"\nKills: {dict(soak.kills)}; jobs sent again: {totals['retries']:.0f}")
    print(f"Waves without a checked plan (target 0): {flags.waves - soak.outcomes['planned']}")
    print(f"Waves finished twice (target 0): {twice:.0f}")
    print(
        f"Memory growth (target under {FLAT_PERCENT}%): scheduler {last[0] / first[0] - 1:+.1%} "
        f"over the calm rounds, unkilled worker {last[1] / warmed[1] - 1:+.1%} "
        "since a quarter of the way through the kills"
    )
    print(f"Keys of waves left in Redis after expiry (target 0): {keys_left}")


if __name__ == "__main__":
    main()
