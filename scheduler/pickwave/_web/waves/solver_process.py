"""Solving one stored wave in a process of its own."""

import multiprocessing
import time
import traceback
from collections.abc import Iterator
from contextlib import suppress
from multiprocessing.connection import Connection
from pathlib import Path
from threading import Event, Thread

import msgspec
from msgspec import Struct

from pickwave._web.reader_pool import end_with_the_server
from pickwave._web.waves.store import INPUT
from pickwave_common.errors import PickwaveError
from pickwave_common.ledger.submission import unpack


class Advanced(Struct, frozen=True, tag=True):
    """The fields of the wave's status that change as it is solved."""

    stage: str = ""
    jobs: int = 0
    jobs_left: int = 0
    best_distance: float | None = None
    expected_end: float | None = None


class Solved(Struct, frozen=True, tag=True):
    """The three files are in the wave's folder."""

    distance: float


class Failed(Struct, frozen=True, tag=True):
    error: str
    exit_code: int


News = Advanced | Solved | Failed


class SolverProcess:
    """Starts at once on the wave in `folder`."""

    def __init__(self, folder: Path) -> None:
        context = multiprocessing.get_context("spawn")
        self._pipe, far_end = context.Pipe()
        self._process = context.Process(target=_solve, args=(folder, far_end), daemon=True)
        self._process.start()
        far_end.close()

    def news(self) -> Iterator[News]:
        """What the process reports, until it ends."""
        with suppress(EOFError, OSError):
            while True:
                yield msgspec.json.decode(self._pipe.recv_bytes(), type=News)

    def finish(self) -> None:
        """Tell it to end with its best plan so far."""
        with suppress(OSError):
            self._pipe.send_bytes(b"finish")

    def kill(self) -> None:
        self._process.kill()

    def close(self) -> None:
        self._process.kill()
        self._process.join()
        self._pipe.close()


def _solve(folder: Path, pipe: Connection) -> None:
    end_with_the_server()
    from pickwave._local import Progress, run_locally
    from pickwave._reports import write_plan

    stop = Event()
    expected_end: float | None = None

    def wait_for_finish() -> None:
        with suppress(EOFError, OSError):
            pipe.recv_bytes()
        stop.set()

    def tell(news: News) -> None:
        pipe.send_bytes(msgspec.json.encode(news, enc_hook=float))

    def report(progress: Progress) -> None:
        nonlocal expected_end
        limit = submission.options.time_limit
        # The time limit runs from the end of compiling.
        if limit and expected_end is None and progress.stage != "compiling":
            expected_end = time.time() + limit
        stage = "writing" if progress.stage == "done" else progress.stage
        jobs_left = progress.jobs - progress.jobs_done
        tell(Advanced(stage, progress.jobs, jobs_left, progress.best, expected_end))

    Thread(target=wait_for_finish, daemon=True).start()
    try:
        submission = unpack((folder / INPUT).read_bytes())
        plan = run_locally(submission.wave, submission.options, stop, report)
        write_plan(plan, submission.wave, folder)
        tell(Solved(plan.distance))
    except PickwaveError as error:
        tell(Failed(str(error), error.exit_code))
    except Exception as error:
        traceback.print_exc()
        tell(Failed(f"the wave could not be solved: {error!r}", PickwaveError.exit_code))
