"""Solving a store's waves one after another, each on all the cores."""

import logging
import time
from threading import Condition, Thread
from typing import Any

from msgspec import structs

from pickwave._web.waves.solver_process import Advanced, Failed, Solved, SolverProcess
from pickwave._web.waves.store import WaveStore
from pickwave_common.errors import PickwaveError
from pickwave_common.ledger.waves import WaveStatus

log = logging.getLogger(__name__)

_TRIES = 2
"""How often a wave's process may die before the wave fails."""
_IDLE_SECONDS = 60


class Runner:
    """A thread that takes waves by priority and then by age, and removes those that expire."""

    def __init__(self, store: WaveStore, keep_hours: float) -> None:
        self._store, self._keep_hours = store, keep_hours
        self._changed = Condition(store.lock)
        self._running: dict[str, SolverProcess] = {}
        self._is_closing = False
        self._thread = Thread(target=self._run, name="runner", daemon=True)

    def start(self) -> None:
        self._thread.start()

    def close(self) -> None:
        """A wave that is being solved stays stored as it was, for the next start."""
        with self._changed:
            self._is_closing = True
            for process in self._running.values():
                process.kill()
            self._changed.notify()
        self._thread.join()

    def wake(self) -> None:
        with self._changed:
            self._changed.notify()

    def finish(self, wave_id: str) -> WaveStatus:
        with self._changed:
            was_told = self._store.status(wave_id).finishing
            status = self._store.update(wave_id, durably=True, finishing=True)
            if wave_id in self._running and not was_told:
                self._running[wave_id].finish()
        return status

    def cancel(self, wave_id: str) -> WaveStatus:
        with self._changed:
            status = self._store.update(wave_id, durably=True, **_ending("cancelled"))
            if wave_id in self._running:
                self._running[wave_id].kill()
        return status

    def _run(self) -> None:
        while wave_id := self._wait_for_wave():
            try:
                self._solve(wave_id)
            except Exception as error:  # A full disk, say, must not stop the waves that follow.
                log.exception("wave %s failed", wave_id)
                if wave_id in self._store:
                    failure = Failed(f"the server failed: {error}", PickwaveError.exit_code)
                    self._store.update(wave_id, durably=False, **_changes_for(failure))

    def _wait_for_wave(self) -> str | None:
        with self._changed:
            while not self._is_closing:
                self._store.expire(self._keep_hours)
                if waiting := [one for one in self._store.statuses() if one.ended is None]:
                    return max(waiting, key=lambda one: (one.finishing, one.priority)).id
                self._changed.wait(_IDLE_SECONDS)
        return None

    def _solve(self, wave_id: str) -> None:
        for _ in range(_TRIES):
            if outcome := self._try(wave_id):
                break
        else:
            cause = "the solver's process died; the server may lack memory"
            outcome = Failed(cause, PickwaveError.exit_code)
        if isinstance(outcome, Solved) or not self._is_closing:
            status = self._store.update(wave_id, durably=True, **_changes_for(outcome))
            log.info("wave %s %s", wave_id, status.state)

    def _try(self, wave_id: str) -> Solved | Failed | None:
        """None if the process died, or if the wave is no longer to be solved."""
        with self._changed:
            status = self._store.update(wave_id, durably=False, state="running", stage="starting")
            if self._is_closing or status.ended is not None:
                return None
            process = self._running[wave_id] = SolverProcess(self._store.folder(wave_id))
            if status.finishing:
                process.finish()
        try:
            for news in process.news():
                if not isinstance(news, Advanced):
                    return news
                self._store.update(wave_id, durably=False, **structs.asdict(news))
            return None
        finally:
            with self._changed:
                del self._running[wave_id]
            process.close()


def _changes_for(outcome: Solved | Failed) -> dict[str, Any]:
    if isinstance(outcome, Failed):
        return _ending("failed") | structs.asdict(outcome)
    return _ending("done") | {"distance": outcome.distance, "best_distance": outcome.distance}


def _ending(state: str) -> dict[str, Any]:
    return structs.asdict(Advanced()) | {"state": state, "ended": time.time()}
