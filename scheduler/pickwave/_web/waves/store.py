"""The waves of a server without a farm: a folder for each, and their statuses in memory."""

import logging
import time
from pathlib import Path
from threading import RLock
from typing import Any

from msgspec import structs

from pickwave._web.data_folder import DataFolder, move_durably, read_record, write_record
from pickwave._web.refusals import refusal
from pickwave_common.errors import InputError
from pickwave_common.ledger.waves import WaveStatus

log = logging.getLogger(__name__)

INPUT = "input"
"""The wave and its options, packed as a farm stores them."""
_STATUS = "status.json"


class WaveStore:
    """Changes take `lock`. Reading a status does not, and so never waits for the disk."""

    def __init__(self, data: DataFolder) -> None:
        self.lock = RLock()
        self._data = data
        self._statuses: dict[str, WaveStatus] = {}
        for path in data.waves.glob(f"*/{_STATUS}"):
            self._load(path)

    def __contains__(self, wave_id: str) -> bool:
        return wave_id in self._statuses

    def folder(self, wave_id: str) -> Path:
        return self._data.waves / wave_id

    def status(self, wave_id: str) -> WaveStatus:
        if status := self._statuses.get(wave_id):
            return status
        cause = f"there is no wave {wave_id[:40]!r}: the id is wrong, or the wave expired"
        raise refusal(404, "not-found", cause)

    def statuses(self) -> list[WaveStatus]:
        """Oldest first."""
        return sorted(self._statuses.copy().values(), key=lambda status: status.submitted)

    def add(self, status: WaveStatus, staged: Path) -> None:
        """Take over a folder that holds the wave's input. It arrives whole, in one step."""
        write_record(staged / _STATUS, status)
        with self.lock:
            move_durably(staged, self.folder(status.id))
            self._statuses[status.id] = status

    def update(self, wave_id: str, *, durably: bool, **changes: Any) -> WaveStatus:
        """Change the status, unless the wave has ended. Mere progress need not be written."""
        with self.lock:
            status = self.status(wave_id)
            if status.ended is None:
                status = structs.replace(status, **changes)
                if durably:
                    write_record(self.folder(wave_id) / _STATUS, status)
                self._statuses[wave_id] = status
            return status

    def expire(self, hours: float) -> None:
        """Remove the waves that ended longer ago than this."""
        cutoff = time.time() - hours * 3600
        with self.lock:
            for status in self.statuses():
                if status.ended is not None and status.ended < cutoff:
                    del self._statuses[status.id]
                    try:
                        self._data.remove(self.folder(status.id))
                    except OSError as error:
                        log.warning("cannot remove wave %s: %s", status.id, error)

    def _load(self, path: Path) -> None:
        try:
            status = structs.replace(read_record(path, WaveStatus), id=path.parent.name)
        except InputError as error:
            log.warning("%s; this wave is passed over", error)
            return
        if status.ended is None:
            status = structs.replace(status, state="queued", stage="", jobs=0, jobs_left=0)
            status = structs.replace(status, best_distance=None, expected_end=None)
        self._statuses[status.id] = status
