"""Taking a wave from one step to the next: results in, the next jobs or the plan out."""

import heapq
import logging
import time
from dataclasses import dataclass, field

from msgspec import structs

from pickwave._pipeline.pipeline import Pipeline
from pickwave_common.errors import FarmError, PickwaveError
from pickwave_common.ledger.broker import Broker, BrokerError
from pickwave_common.ledger.steps import Closing, DueWave, NextStep, Steps, StoredStep, token_of
from pickwave_common.ledger.waves import Waves
from pickwave_common.messages.base import Result
from pickwave_common.messages.codec import JobEncoder, decode_result

log = logging.getLogger(__name__)

_MAX_HOLDERS = 5
"""A wave that so many schedulers took and never handed on is what kills them."""
_MAX_RESTARTS = 10


class ReplayError(Exception):
    """The stored steps are not the ones that this pipeline takes."""


@dataclass
class LivePipeline:
    """A pipeline that waits for the results of `step`, whose jobs have this `token`."""

    pipeline: Pipeline
    time_limit: float | None
    step: int
    token: str = ""
    encoder: JobEncoder = field(default_factory=JobEncoder)

    def messages(self) -> list[tuple[str, bytes]]:
        """The queue and the message of each job that is due."""
        return [(job.queue, self.encoder.encode(job)) for job in self.pipeline.jobs]


class Stepper:
    """Safe to use from several threads, on different waves. Its pipelines are only a cache."""

    def __init__(self, broker: Broker, scheduler: str) -> None:
        self._steps, self._waves = Steps(broker), Waves(broker)
        self._scheduler = scheduler
        self._cache: dict[str, LivePipeline] = {}

    def keep_only(self, wave_ids: set[str]) -> None:
        for wave_id in set(self._cache) - wave_ids:
            self._cache.pop(wave_id, None)

    def step(self, wave_id: str) -> None:
        """Advance the wave, if it is due. Raises only `BrokerError`, which leaves it due."""
        # A wave that kills schedulers is in no successor's cache, so the usual case saves a write.
        wave = self._steps.take(wave_id, "" if wave_id in self._cache else self._scheduler)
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

    def _advance(self, wave: DueWave) -> None:
        if wave.holders > _MAX_HOLDERS:
            raise FarmError(f"{_MAX_HOLDERS} schedulers in turn died while working on it")
        if wave.restarts > _MAX_RESTARTS:
            raise FarmError(f"its stored results were unusable {wave.restarts} times")
        # Out of the cache until the ledger agrees with it again.
        live = self._cache.pop(wave.id, None)
        # The processor's time, so that a frozen scheduler charges the wave nothing.
        cpu_before = time.thread_time()
        if wave.step < wave.first_step:
            log.info("wave started", extra={"wave": wave.id})
            live, closing = self._begin(wave), Closing(wave.elapsed, interrupted=False)
        else:
            if live is None or (live.step, live.token) != (wave.step, wave.token):
                live = self._replay(wave)
                cpu_before = time.thread_time()
            results = _results(self._steps.stored(wave.id, wave.step, len(live.pipeline.jobs)))
            seconds = makespan([result.seconds for result in results], live.pipeline.clock.width)
            closing = Closing(wave.elapsed + seconds, wave.finishing)
            live.pipeline.advance(results, *closing)
        self._store(wave, live, closing, own_seconds=time.thread_time() - cpu_before)

    def _begin(self, wave: DueWave) -> LivePipeline:
        submission = self._waves.submission(wave.id)
        options = submission.options
        time_limit = options.time_limit
        if wave.allotted is not None:
            options = structs.replace(options, time_limit=wave.allotted)
        pipeline = Pipeline(submission.wave, options, options.jobs or wave.width)
        return LivePipeline(pipeline, time_limit, wave.first_step)

    def _replay(self, wave: DueWave) -> LivePipeline:
        """Rebuild the pipeline as it was when the present step was opened."""
        live = self._begin(wave)
        while True:
            stored = self._steps.stored(wave.id, live.step, len(live.pipeline.jobs))
            if stored.token != token_of(live.messages()):
                raise ReplayError(f"step {live.step} had other jobs")
            if stored.closing is None:
                log.info("wave resumed", extra={"wave": wave.id, "stage": live.pipeline.stage})
                return live
            try:
                live.pipeline.advance(_results(stored), *stored.closing)
            except Exception as error:
                raise ReplayError(f"step {live.step} cannot be replayed: {error}") from error
            live.step += 1

    def _store(
        self, wave: DueWave, live: LivePipeline, closing: Closing, own_seconds: float
    ) -> None:
        """Store the plan or the next jobs. The scheduler worked `own_seconds` to get them."""
        pipeline = live.pipeline
        worked = wave.worked + (closing.elapsed - wave.elapsed) * wave.pace + own_seconds
        if plan := pipeline.plan:
            if self._steps.store_plan(wave, structs.replace(plan, seconds=round(worked, 3))):
                log.info("wave done", extra={"wave": wave.id, "distance": plan.distance})
            return
        best = pipeline.clock.best
        step = NextStep(
            jobs=live.messages(),
            layouts=live.encoder.take_new_layouts(),
            status={
                "stage": pipeline.stage,
                "best_distance": None if best is None else float(best),
                "elapsed": closing.elapsed + own_seconds / wave.pace,
                "worked": worked,
                "time_limit": live.time_limit,
            },
        )
        if self._steps.open_next(wave, closing, step):
            live.step, live.token = wave.step + 1, token_of(step.jobs)
            self._cache[wave.id] = live

    def _fail(self, wave: DueWave, reason: str, exit_code: int) -> None:
        if self._steps.fail(wave, reason, exit_code):
            log.error("wave failed", extra={"wave": wave.id, "reason": reason})


def makespan(seconds: list[float], width: int) -> float:
    """How long these jobs take in order, `width` at a time, with no queue to wait in."""
    ends = [0.0] * max(1, min(width, len(seconds)))
    for duration in seconds:
        heapq.heapreplace(ends, ends[0] + duration)
    return max(ends)


def _results(stored: StoredStep) -> list[Result]:
    try:
        return [decode_result(message or b"") for message in stored.results]
    except ValueError as error:
        raise ReplayError(f"a result cannot be read: {error}") from error
