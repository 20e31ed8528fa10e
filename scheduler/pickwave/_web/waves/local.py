"""The backend of a server that solves by itself."""

import time
from collections import Counter
from pathlib import Path
from typing import Any

from pickwave._web.config import Limits
from pickwave._web.data_folder import DataFolder, write_whole
from pickwave._web.reader_pool import ReaderPool
from pickwave._web.reading import Queueing, read_upload
from pickwave._web.uploads import Upload
from pickwave._web.waves.backend import refuse_past_limits
from pickwave._web.waves.runner import Runner
from pickwave._web.waves.store import INPUT, WaveStore
from pickwave_common.errors import InputError
from pickwave_common.ledger.keys import asks_the_same
from pickwave_common.ledger.submission import pack, unpack
from pickwave_common.ledger.waves import KeyConflictError, WaveStatus, wave_id_for


class LocalBackend:
    """See `Backend`."""

    def __init__(self, data: DataFolder, pool: ReaderPool, limits: Limits) -> None:
        self._data, self._pool, self._limits = data, pool, limits
        self._store = WaveStore(data)
        self._runner = Runner(self._store, limits.keep_hours)

    def start(self) -> None:
        self._runner.start()

    def close(self) -> None:
        self._runner.close()

    def check_room(self, key: str | None) -> None:
        self._store.expire(self._limits.keep_hours)
        if wave_id_for(key) not in self._store:
            refuse_past_limits(self.counts(), self._limits)

    def submit(self, upload: Upload, key: str | None) -> WaveStatus:
        wave_id = wave_id_for(key)
        with self._data.scratch_folder() as staged:
            orders, queueing = self._pool.run(_stage, upload, staged / INPUT)
            status = WaveStatus(
                id=wave_id,
                state="queued",
                name=queueing.name,
                orders=orders,
                priority=queueing.priority,
                submitted=time.time(),
            )
            if self._add_if_new(status, staged):
                return status
            if not self._pool.run(_are_same, self._store.folder(wave_id) / INPUT, staged / INPUT):
                raise KeyConflictError(
                    f"the key {key!r} belongs to wave {wave_id}, which has other orders or options"
                )
        return self.status(wave_id)

    def overview(self) -> dict[str, Any]:
        return {"waves": self._store.statuses()}

    def counts(self) -> Counter[str]:
        return Counter(status.state for status in self._store.statuses())

    def status(self, wave_id: str) -> WaveStatus:
        return self._store.status(wave_id)

    def finish(self, wave_id: str) -> WaveStatus:
        return self._runner.finish(wave_id)

    def cancel(self, wave_id: str) -> WaveStatus:
        return self._runner.cancel(wave_id)

    def outputs(self, done: WaveStatus) -> Path:
        return self._store.folder(done.id)

    def _add_if_new(self, status: WaveStatus, staged: Path) -> bool:
        with self._store.lock:
            if status.id in self._store:
                return False
            # Others may have taken the room while this one was being read.
            refuse_past_limits(self.counts(), self._limits)
            self._store.add(status, staged)
        self._runner.wake()
        return True


def _stage(upload: Upload, path: Path) -> tuple[int, Queueing]:
    """In the reader pool: store the upload's wave at `path`, and count its orders."""
    submission, queueing = read_upload(upload)
    if queueing.finish_by is not None:
        raise InputError("finish_by needs a farm; on a server without one, give a time_limit")
    write_whole(path, pack(submission))
    return len(submission.wave.orders), queueing


def _are_same(stored: Path, staged: Path) -> bool:
    return asks_the_same(stored.read_bytes(), unpack(staged.read_bytes()))
