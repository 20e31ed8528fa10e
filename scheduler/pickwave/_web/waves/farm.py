"""The backend of a server that is a farm's front door. The waves are in the farm's Redis."""

from collections.abc import Mapping
from functools import cache
from pathlib import Path
from threading import Lock
from typing import Any

from pickwave._farm.client import Farm
from pickwave._farm.connection import FarmConnection
from pickwave._web.config import Limits
from pickwave._web.data_folder import DataFolder
from pickwave._web.reader_pool import ReaderPool
from pickwave._web.reading import read_upload
from pickwave._web.uploads import Upload
from pickwave._web.waves.backend import refuse_past_limits
from pickwave_common.ledger.intake import Handling, NewWave
from pickwave_common.ledger.waves import WaveStatus, wave_id_for

_OUTPUTS_KEPT = 20
"""So many waves' files stay in the scratch folder. Others are written again when asked for."""


class FarmBackend:
    """See `Backend`."""

    def __init__(self, url: str, data: DataFolder, pool: ReaderPool, limits: Limits) -> None:
        self._url, self._data, self._pool, self._limits = url, data, pool, limits
        self._farm, self._connection = Farm(url), FarmConnection(url)
        self._written: list[Path] = []
        self._writing = Lock()

    def start(self) -> None:
        """The farm runs by itself."""

    def close(self) -> None:
        """The farm goes on by itself."""

    def check_room(self, key: str | None) -> None:
        farm = self._connection
        if not farm.broker.patiently(lambda: farm.waves.statuses_of([wave_id_for(key)])):
            refuse_past_limits(self.counts(), self._limits)

    def submit(self, upload: Upload, key: str | None) -> WaveStatus:
        return self.status(self._pool.run(_submit, self._url, upload, key))

    def overview(self) -> dict[str, Any]:
        farm = self._connection
        return farm.broker.patiently(lambda: farm.overview() | {"warnings": farm.warnings()})

    def counts(self) -> Mapping[str, int]:
        return self._connection.roster.census().waves

    def status(self, wave_id: str) -> WaveStatus:
        return self._farm.status(wave_id)

    def finish(self, wave_id: str) -> WaveStatus:
        return self._farm.finish(wave_id)

    def cancel(self, wave_id: str) -> WaveStatus:
        return self._farm.cancel(wave_id)

    def outputs(self, done: WaveStatus) -> Path:
        # Once a wave has expired, its key gives the same id to another.
        folder = self._data.scratch / f"{done.id}-{done.submitted}"
        if folder in self._written:
            return folder
        with self._writing:
            if folder not in self._written:
                self._pool.run(_write_outputs, self._url, done, folder)
                self._written.append(folder)
            if len(self._written) > _OUTPUTS_KEPT:
                self._data.remove(self._written.pop(0))
        return folder


@cache
def _connection_to(url: str) -> FarmConnection:
    """One for each process of the reader pool."""
    return FarmConnection(url)


def _submit(url: str, upload: Upload, key: str | None) -> str:
    submission, queueing = read_upload(upload)
    handling = Handling(priority=queueing.priority, key=key, finish_by=queueing.finish_by)
    (wave_id,) = _connection_to(url).submit([NewWave(submission, queueing.name)], handling)
    return wave_id


def _write_outputs(url: str, done: WaveStatus, folder: Path) -> None:
    from pickwave._reports import write_plan

    farm = _connection_to(url)
    write_plan(farm.plan(done), farm.wave(done.id), folder)
