"""A farm whose Redis is a primary, a replica and a sentinel."""

import socket
from pathlib import Path

from benchmarks.farm_rig import Rig, Service, free_port, redis_server, wait_for

NAME = "pickwave"
_HOST = "127.0.0.1"


class SentinelRig(Rig):
    """`servers` holds both Redis processes by port. The URL also names a sentinel that is down."""

    def __init__(self, folder: Path) -> None:
        self.sentinel_port = free_port()
        super().__init__(folder)
        self.servers: dict[int, Service] = {}
        self.sentinel = self.client(self.sentinel_port)

    def _url(self) -> str:
        # A dead sentinel's port could be given to another program, so one is kept that is closed.
        self._dead_sentinel = socket.socket()
        self._dead_sentinel.bind((_HOST, 0))
        ports = self._dead_sentinel.getsockname()[1], self.sentinel_port
        hosts = ",".join(f"{_HOST}:{port}" for port in ports)
        return f"redis+sentinel://:{self.password}@{hosts}/{NAME}/0"

    def start_redis(self) -> None:
        self.start_member(self.port)
        self.start_member(free_port(), "--replicaof", _HOST, self.port)
        # A sentinel learns of replicas when it connects, and then only every ten seconds.
        wait_for(lambda: self.client(self.port).info()["connected_slaves"])
        settings = self.folder / "sentinel.conf"
        settings.write_text(
            f"bind {_HOST}\n"
            f"port {self.sentinel_port}\n"
            f"dir {self.folder}\n"
            f"requirepass {self.password}\n"
            f"sentinel monitor {NAME} {_HOST} {self.port} 1\n"
            f"sentinel auth-pass {NAME} {self.password}\n"
            f"sentinel down-after-milliseconds {NAME} 2000\n"
            f"sentinel failover-timeout {NAME} 3000\n"
        )
        self.start("sentinel", [redis_server(), settings, "--sentinel"])
        self.wait_for_replica()

    def start_member(self, port: int, *settings: object) -> None:
        folder = self.folder / f"redis-{port}"
        folder.mkdir(exist_ok=True)
        replication = ["--masterauth", self.password, "--repl-diskless-sync", "no"]
        self.servers[port] = self.start_server(port, folder, *replication, *settings)

    def primary_port(self) -> int:
        return int(self.sentinel.execute_command("SENTINEL", "GET-MASTER-ADDR-BY-NAME", NAME)[1])

    def replica_port(self) -> int:
        (port,) = set(self.servers) - {self.primary_port()}
        return port

    def wait_for_failover(self, old_port: int) -> None:
        wait_for(lambda: self.primary_port() != old_port)
        self.wait_for_primary()

    def wait_for_primary(self) -> None:
        """Until the sentinel finds the primary well, and has no failover in hand."""
        wait_for(lambda: self.sentinel.sentinel_master(NAME, True)["flags"] == "master")

    def restore_replica(self) -> None:
        """Make the former primary a replica, sooner than the sentinel would."""
        port, primary = self.replica_port(), self.primary_port()
        if self.servers[port].poll() is not None:
            self.start_member(port, "--replicaof", _HOST, primary)
        wait_for(lambda: self.client(port).replicaof(_HOST, primary))
        self.wait_for_replica()

    def wait_for_replica(self) -> None:
        """Until the replica has the primary's data, and the sentinel could promote it."""

        def is_ready() -> bool:
            is_linked = self.client(self.replica_port()).info().get("master_link_status") == "up"
            known = self.sentinel.sentinel_slaves(NAME)
            usable = [one for one in known if one["flags"] == one["role-reported"] == "slave"]
            return is_linked and bool(usable)

        wait_for(is_ready)

    def close(self) -> None:
        super().close()
        self._dead_sentinel.close()
