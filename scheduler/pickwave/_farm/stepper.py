"""Taking a wave from one step to the next: results in, the next jobs or the plan out."""

import hashlib
import heapq
import logging
import time
from dataclasses import dataclass

from pickwave._pipeline.pipeline import Pipeline
from pickwave_common.errors import FarmError, PickwaveError
from pickwave_common.ledger.broker import Broker, BrokerError
from pickwave_common.ledger.steps import Progress, Steps, StoredStep
from pickwave_common.ledger.waves import Waves
from pickwave_common.messages.base import Result
from pickwave_common.messages.codec import decode_result, encode

log = logging.getLogger(__name__)

_MAX_HOLDERS = 5
_MAX_RESTARTS = 10


class ReplayError(Exception):
    """The stored steps are not the ones that this pipeline takes."""


@dataclass
class Run:
    """A pipeline that waits for the results of `step`, and how many jobs it runs at once."""

    pipeline: Pipeline
    width: int
    step: int


class Stepper:
    """Safe to use from several threads, on different waves. Its pipelines are only a cache."""

    def __init__(self, broker: Broker, scheduler: str) -> None:
        self._steps, self._waves = Steps(broker), Waves(broker)
        self._scheduler = scheduler
        self._runs: dict[str, Run] = {}

    def keep_only(self, wave_ids: set[str]) -> None:
        for wave_id in set(self._runs) - wave_ids:
            self._runs.pop(wave_id, None)

    def step(self, wave_id: str) -> None:
        """Advance the wave, if it is due. Raises only `BrokerError`, which leaves it due."""
        # A wave that kills schedulers is in no successor's cache, so the usual case saves a write.
        wave = self._steps.take(wave_id, "" if wave_id in self._runs else self._scheduler)
        if wave is None:
            return
        try:
            self._advance(wave)
        except BrokerError:
            raise
        except ReplayError as error:
            if self._steps.restart(wave):
                log.warning("wave starts again from its input: %s", error, extra={"wave": wave.id})
        except PickwaveError as error:
            self._fail(wave, str(error), error.exit_code)
        except Exception as error:
            log.exception("the pipeline raised an error", extra={"wave": wave.id})
            self._fail(wave, f"{type(error).__name__}: {error}", FarmError.exit_code)

    def _advance(self, wave: Progress) -> None:
        if wave.holders > _MAX_HOLDERS:
            raise FarmError(f"{_MAX_HOLDERS} schedulers in turn died while working on it")
        if wave.restarts > _MAX_RESTARTS:
            raise FarmError(f"its stored results were unusable {wave.restarts} times")
        # Out of the cache until the ledger agrees with it again.
        run = self._runs.pop(wave.id, None)
        start, closed_at = time.monotonic(), wave.elapsed
        if wave.step < wave.first_step:
            log.info("wave started", extra={"wave": wave.id})
            run = self._begin(wave)
        else:
            if run is None or run.step != wave.step:
                run = self._replay(wave)
                start = time.monotonic()
            results = _results(self._steps.stored(wave.id, wave.step, len(run.pipeline.jobs)))
            closed_at += makespan([result.seconds for result in results], run.width)
            run.pipeline.advance(results, closed_at)
        self._store(wave, run, closed_at, closed_at + time.monotonic() - start)

    def _begin(self, wave: Progress) -> Run:
        submission = self._waves.submission(wave.id)
        width = submission.options.jobs or wave.width
        return Run(Pipeline(submission.wave, submission.options, width), width, wave.first_step)

    def _replay(self, wave: Progress) -> Run:
        """Rebuild the pipeline as it was when the present step was opened."""
        run = self._begin(wave)
        while True:
            stored = self._steps.stored(wave.id, run.step, len(run.pipeline.jobs))
            if stored.digest != _digest(_messages(run.pipeline)):
                raise ReplayError(f"step {run.step} had other jobs")
            if stored.elapsed is None:
                log.info("wave resumed", extra={"wave": wave.id, "stage": run.pipeline.stage})
                return run
            try:
                run.pipeline.advance(_results(stored), stored.elapsed)
            except Exception as error:
                raise ReplayError(f"step {run.step} cannot be replayed: {error}") from error
            run.step += 1

    def _store(self, wave: Progress, run: Run, closed_at: float, elapsed: float) -> None:
        if plan := run.pipeline.plan:
            if self._steps.finish(wave, plan):
                log.info("wave done", extra={"wave": wave.id, "distance": plan.distance})
            return
        jobs, stage = _messages(run.pipeline), run.pipeline.stage
        if self._steps.open_next(
            wave, jobs, digest=_digest(jobs), stage=stage, closed_at=closed_at, elapsed=elapsed
        ):
            run.step = wave.step + 1
            self._runs[wave.id] = run

    def _fail(self, wave: Progress, reason: str, exit_code: int) -> None:
        if self._steps.fail(wave, reason, exit_code):
            log.error("wave failed", extra={"wave": wave.id, "reason": reason})


def makespan(seconds: list[float], width: int) -> float:
    """How long these jobs take in order, `width` at a time, with no queue to wait in."""
    ends = [0.0] * max(1, min(width, len(seconds)))
    for duration in seconds:
        heapq.heapreplace(ends, ends[0] + duration)
    return max(ends)


def _messages(pipeline: Pipeline) -> list[tuple[str, bytes]]:
    return [(job.queue, encode(job)) for job in pipeline.jobs]


def _digest(jobs: list[tuple[str, bytes]]) -> bytes:
    digest = hashlib.sha256()
    for _, message in jobs:
        digest.update(message)
    return digest.digest()


def _results(stored: StoredStep) -> list[Result]:
    try:
        return [decode_result(message or b"") for message in stored.results]
    except ValueError as error:
        raise ReplayError(f"a result cannot be read: {error}") from error
