"""Whether the Redis behind a broker will keep what it is given."""

from contextlib import suppress
from typing import Any

import redis

from pickwave_common.errors import FarmError
from pickwave_common.ledger.broker import Broker

_FULL = 0.8
"""The share of Redis's memory past which waves are refused, leaving room to finish the others."""

_REPLICA_MILLISECONDS = 3_000
"""How long a replica has to confirm a write. It is less than the wait for Redis's own reply."""


def risks(broker: Broker) -> list[str]:
    """The ways in which this server could lose a wave, each with its remedy."""
    with broker.reach() as client:
        eviction = _info(client, "memory").get("maxmemory_policy")
        appends = _info(client, "persistence").get("aof_enabled")
        sync = _setting(client, "appendfsync")
        replicas = _info(client, "replication").get("connected_slaves")
    found = []
    if eviction not in ("noeviction", None):
        found.append(f"Redis may evict waves ({eviction}): set maxmemory-policy noeviction")
    if appends == 0:
        found.append("Redis may forget waves when it restarts: set appendonly yes")
    elif sync not in ("always", None):
        found.append("Redis may forget the newest waves in a power cut: set appendfsync always")
    if broker.url.service and replicas == 0:
        found.append("the primary has no replica, so the sentinels cannot replace it: start one")
    answers = {
        "maxmemory-policy noeviction": eviction,
        "appendonly yes": appends,
        "appendfsync always": sync,
    }
    if unknown := [setting for setting, answer in answers.items() if answer is None]:
        found.append(
            "Redis withholds its settings, so its durability could not be checked: "
            f"make sure that it has {', '.join(unknown)}"
        )
    return found


def refuse_cluster(broker: Broker) -> None:
    """The ledger's scripts cannot declare their keys, and a cluster would stop one half-way."""
    with broker.reach() as client:
        is_cluster = _info(client, "cluster").get("cluster_enabled")
    if is_cluster:
        raise FarmError(
            f"the broker at {broker.address} is a Redis Cluster, and a farm needs a single "
            "primary: use Sentinel for failover"
        )


def check_room(broker: Broker, num_bytes: int) -> None:
    """Raise `FarmError` unless so much more can be stored."""
    with broker.reach() as client:
        memory = _info(client, "memory")
    if 0 < _FULL * memory.get("maxmemory", 0) < memory.get("used_memory", 0) + num_bytes:
        raise FarmError(
            f"the broker at {broker.address} is over {_FULL:.0%} full: raise its maxmemory, "
            "or keep finished waves for less time"
        )


def wait_for_replica(connection: Any) -> bool:
    """Wait until a replica has this connection's writes. False if there is one, and it has not."""
    if not _info(connection, "replication").get("connected_slaves"):
        return True
    with suppress(redis.ResponseError):
        return bool(connection.wait(1, _REPLICA_MILLISECONDS))
    return False


def _info(client: Any, section: str) -> dict[str, Any]:
    # Hosted servers often withhold INFO or CONFIG.
    with suppress(redis.ResponseError):
        return client.info(section)
    return {}


def _setting(client: Any, name: str) -> str | None:
    with suppress(redis.ResponseError):
        return client.config_get(name).get(name)
    return None
