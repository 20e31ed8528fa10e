"""A farm of real processes on this machine, for the farm's benchmarks and tests.

Redis is `redis-server` from PATH, or the program that PICKWAVE_REDIS_SERVER names. It runs on a
free loopback port, with the settings of deploy/redis.conf.
"""

import json
import os
import secrets
import shutil
import socket
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path
from tempfile import TemporaryDirectory
from urllib.error import HTTPError, URLError
from urllib.request import ProxyHandler, build_opener

import psutil
import redis
from prometheus_client.parser import text_string_to_metric_families

import pickwave
from pickwave_common.ledger.broker import Broker, BrokerError
from pickwave_common.ledger.primary import connect
from pickwave_common.ledger.roster import Roster
from pickwave_common.ledger.waves import Waves
from pickwave_workers.jobs import warm_up

ROOT = Path(__file__).resolve().parents[1]
NO_REDIS = "redis-server is not on PATH"


def redis_server() -> str | None:
    return os.environ.get("PICKWAVE_REDIS_SERVER") or shutil.which("redis-server")


def free_port() -> int:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def wait_for(condition: Callable, seconds: float = 120):
    """The condition's first true value. A broker that is away counts as false."""
    end = time.monotonic() + seconds
    while time.monotonic() < end:
        with suppress(BrokerError, redis.RedisError):
            if value := condition():
                return value
        time.sleep(0.02)
    raise TimeoutError(f"still waiting after {seconds} s")


def get(port: int, path: str) -> tuple[int, str] | None:
    """The status and the text of a page on this machine, or None if nothing listens yet."""
    with suppress(URLError, ConnectionError):
        try:
            with build_opener(ProxyHandler({})).open(f"http://127.0.0.1:{port}{path}") as reply:
                return reply.status, reply.read().decode()
        except HTTPError as error:
            return error.code, error.read().decode()


def metric(port: int, name: str) -> float:
    """A service's figure of this name, summed over its labels."""
    families = text_string_to_metric_families(get(port, "/metrics")[1])
    samples = [sample for family in families for sample in family.samples if sample.name == name]
    assert samples, f"there is no metric {name}"
    return sum(sample.value for sample in samples)


@contextmanager
def frozen(*processes: psutil.Process) -> Iterator[None]:
    """Within, these processes stand still, as those of a paused virtual machine do."""
    try:
        for process in processes:
            with suppress(psutil.NoSuchProcess):
                process.suspend()
        yield
    finally:
        for process in processes:
            with suppress(psutil.NoSuchProcess):
                process.resume()


class Service(psutil.Popen):
    """A process that this rig started, with its output in a file."""

    def __init__(self, command: Sequence, log: Path, env: dict[str, str]) -> None:
        with log.open("wb") as output:
            super().__init__(list(map(str, command)), stdout=output, stderr=output, env=env)
        self.log = log

    def events(self) -> list[dict]:
        """The complete lines of a scheduler's or worker's log."""
        return [json.loads(line) for line in self.log.read_text().split("\n")[:-1]]

    def wait_until_logged(self, message: str) -> None:
        wait_for(lambda: f'"{message}"' in self.log.read_text() or self.poll() is not None, 300)
        assert self.poll() is None, self.log.read_text()

    def family(self) -> list[psutil.Process]:
        return [self, *self.children(recursive=True)]

    def cpu_seconds(self) -> float:
        """What it and its living children have used."""
        return sum(sum(process.cpu_times()[:2]) for process in self.family())

    def end(self) -> None:
        if self.poll() is None:
            self.kill()
            self.wait()


class Rig:
    """A Redis with a password, and whatever is started against it."""

    def __init__(self, folder: Path) -> None:
        self.folder, self.port, self.password = folder, free_port(), secrets.token_hex(8)
        self.url = self._url()
        self.env = {**os.environ, "PICKWAVE_BROKER": self.url, "TMPDIR": str(folder)}
        self.broker, self.farm = Broker(self.url), pickwave.Farm(self.url)
        self.roster, self.waves = Roster(self.broker), Waves(self.broker)
        self.services: list[Service] = []
        self._numbers = count()

    def _url(self) -> str:
        return f"redis://:{self.password}@127.0.0.1:{self.port}/0"

    def start(self, name: str, command: Sequence) -> Service:
        log = self.folder / f"{name}-{next(self._numbers)}.log"
        self.services.append(Service(command, log, self.env))
        return self.services[-1]

    def start_server(self, port: int, folder: Path, *settings: object) -> Service:
        """A Redis that keeps its data in `folder`. It may not answer yet."""
        place = ["--bind", "127.0.0.1", "--port", port, "--dir", folder]
        # A copy, since a sentinel makes the servers that it watches rewrite their file.
        config = shutil.copy(ROOT / "deploy/redis.conf", folder)
        command = [redis_server(), config, "--requirepass", self.password]
        return self.start("redis", [*command, *place, *settings])

    def start_redis(self) -> None:
        self.redis = self.start_server(self.port, self.folder)
        wait_for(self.roster.census)

    def client(self, port: int) -> redis.Redis:
        """For one of this rig's servers, whether it is the primary or not."""
        return connect(self.broker.url, ("127.0.0.1", port))

    def scheduler(self, *flags: object) -> Service:
        return self.start("scheduler", [sys.executable, "-m", "pickwave", "scheduler", *flags])

    def worker(self, *flags: object, program: Sequence = ("-m", "pickwave")) -> Service:
        return self.start("worker", [sys.executable, *program, "worker", "--concurrency=1", *flags])

    def total(self, name: str) -> float:
        return self.broker.patiently(self.roster.census).totals[name]

    def events(self, role: str) -> list[dict]:
        """What every scheduler, or every worker, has logged, dead or alive."""
        logs = [service for service in self.services if service.log.name.startswith(role)]
        return [event for service in logs for event in service.events()]

    def wait_for_members(self, count: int) -> None:
        """Until so many schedulers and workers are ready."""
        wait_for(lambda: len(self.roster.members()) == count, 300)

    def start_farm(self, workers: int) -> list[Service]:
        """Start a scheduler and workers of one slot each, and return the workers once ready."""
        # With an empty cache, every service would compile the same kernels.
        warm_up()
        self.scheduler()
        started = [self.worker() for _ in range(workers)]
        self.wait_for_members(1 + workers)
        return started

    def close(self) -> None:
        for service in reversed(self.services):
            service.end()


@contextmanager
def running_rig(kind: type[Rig] = Rig) -> Iterator[Rig]:
    if not redis_server():
        raise SystemExit(NO_REDIS)
    with TemporaryDirectory(prefix="pickwave-farm-", ignore_cleanup_errors=True) as folder:
        rig = kind(Path(folder))
        try:
            rig.start_redis()
            yield rig
        finally:
            rig.close()
