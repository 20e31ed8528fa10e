"""`pickwave worker`, with a gate before the real solvers so that a test can act in mid-job.

It notes each job in the file `starts`. While the file `hold` exists, every job past the number it
contains waits. A wave's first aisle can also be named for what its jobs do to the worker.
"""

import hashlib
import os
import signal
import sys
import time
from contextlib import suppress
from pathlib import Path

from pickwave._cli.main import main
from pickwave_common.messages.codec import encode
from pickwave_workers.farm import task
from pickwave_workers.jobs import run_job

FOLDER = Path(os.environ["TMPDIR"])


def held(number):
    with suppress(FileNotFoundError):
        return number > int((FOLDER / "hold").read_text())


def hold_the_gil(seconds):
    """Compute while no other thread can run, as PySCIPOpt's `LP.solve` does."""
    usual = sys.getswitchinterval()
    sys.setswitchinterval(10 * seconds)
    # A thread that waits for the GIL already does so with the usual interval.
    time.sleep(0.05)
    end = time.monotonic() + seconds
    while time.monotonic() < end:
        pass
    sys.setswitchinterval(usual)


def gated(job, stop):
    message = encode(job)
    with (FOLDER / "starts").open("a") as starts:
        starts.write(f"{os.getpid()} {job.kind} {hashlib.sha256(message).hexdigest()}\n")
    number = len((FOLDER / "starts").read_text().splitlines())
    if b"POISON" in message:
        os.kill(os.getpid(), signal.SIGKILL)
    if b"BROKEN" in message:
        raise ZeroDivisionError("no aisle to divide by")
    if b"IGNORES STOP" in message:
        time.sleep(600)
    if b"HOLDS THE GIL" in message:
        hold_the_gil(4)
    while held(number) and not stop.wait(0.02):
        pass
    return run_job(job, stop)


if __name__ == "__main__":
    task.run_job = gated
    main()
