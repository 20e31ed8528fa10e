"""Putting waves into the ledger: all of a submission or none, and once however often it is sent."""

import hashlib
import time
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path
from typing import NamedTuple

import msgspec

from pickwave_common.errors import FarmError, InputError
from pickwave_common.ledger.broker import Broker, run_operation
from pickwave_common.ledger.durability import check_room, refuse_cluster, wait_for_replica
from pickwave_common.ledger.keys import KeyedWaves, as_text, real_path
from pickwave_common.ledger.submission import FORMAT, Submission, pack
from pickwave_common.ledger.waves import MAX_PRIORITY, wave_id_for

_MAX_TRIES = 10
"""A try is lost only to another client that uses the same key at that moment."""


class NewWave(NamedTuple):
    """A wave to store, the name to show for it, and the file that it was read from."""

    submission: Submission
    name: str = ""
    path: Path | None = None


@dataclass(frozen=True, kw_only=True)
class Handling:
    """What all waves of one submission share, as `Farm.submit` describes it."""

    priority: int = 0
    key: str | None = None
    finish_by: datetime | None = None

    def __post_init__(self) -> None:
        if not isinstance(self.priority, int) or abs(self.priority) > MAX_PRIORITY:
            raise InputError(
                f"priority must be a whole number from -{MAX_PRIORITY} to {MAX_PRIORITY}; "
                f"got {self.priority!r}"
            )
        if self.key is not None and not (isinstance(self.key, str) and self.key):
            raise InputError(f"the key must be some text; got {self.key!r}")
        if not isinstance(self.finish_by, datetime | None):
            raise InputError(f"finish_by must be a datetime; got {self.finish_by!r}")


class Receipt(NamedTuple):
    """The waves' ids. `is_replicated` is False if Redis has replicas and none confirmed them."""

    ids: list[str]
    is_replicated: bool


def store_waves(broker: Broker, waves: Sequence[NewWave], handling: Handling) -> Receipt:
    packed = [pack(wave.submission) for wave in waves]
    # Drawn once, so that a try whose answer was lost is not stored twice.
    random_ids = [wave_id_for(None) for _ in waves]

    def try_to_store() -> Receipt | None:
        refuse_cluster(broker)
        found = _find_ids(broker, waves, handling.key) or [(id_, False) for id_ in random_ids]
        new = {
            wave_id: (_fields(wave, data, handling), data)
            for wave, data, (wave_id, is_stored) in zip(waves, packed, found, strict=True)
            if not is_stored
        }
        if new:
            _check_deadline(handling.finish_by)
            check_room(broker, sum(len(data) for _, data in new.values()))
        arguments = [part for wave_id, parts in new.items() for part in (wave_id, *parts)]
        # WAIT speaks of its own connection's writes, so both calls go over one.
        with broker.reach() as client, client.client() as connection:
            if not run_operation(connection, "submit", *arguments):
                return None
            is_replicated = wait_for_replica(connection)
        broker.confirm_primary(client)
        return Receipt([wave_id for wave_id, _ in found], is_replicated)

    for _ in range(_MAX_TRIES):
        if receipt := broker.patiently(try_to_store):
            return receipt
    raise FarmError(f"other waves kept taking the key {handling.key!r} while these were stored")


def _find_ids(
    broker: Broker, waves: Sequence[NewWave], key: str | None
) -> list[tuple[str, bool]] | None:
    """Under a key, each wave's id and whether it is stored already."""
    if key is None:
        return None
    keyed = KeyedWaves(broker, key, [wave.path for wave in waves if wave.path])
    return [keyed.find(wave.submission, wave.path) for wave in waves]


def _check_deadline(finish_by: datetime | None) -> None:
    if finish_by is not None and finish_by.timestamp() <= time.time():
        raise InputError(f"the time to finish by, {finish_by:%Y-%m-%d %H:%M:%S}, has passed")


def _fields(wave: NewWave, data: bytes, handling: Handling) -> bytes:
    """The fields that a wave's hash starts with, as a JSON object of texts."""
    digest = hashlib.sha256(data).hexdigest()
    fields = {
        "format": FORMAT,
        "digest": digest,
        "token": digest,
        "name": wave.name,
        "path": wave.path and real_path(wave.path),
        "orders": len(wave.submission.wave.orders),
        "time_limit": wave.submission.options.time_limit,
        "width": wave.submission.options.jobs,
        "priority": int(handling.priority),
        "finish_by": handling.finish_by and handling.finish_by.timestamp(),
    }
    texts = {name: as_text(value) for name, value in fields.items() if value is not None}
    return msgspec.json.encode(texts)
