"""Running the real command, and measuring its time and memory."""

import os
import subprocess
import sys
import time
from typing import NamedTuple

import pickwave

PICKWAVE = [sys.executable, "-m", "pickwave"]


class Run(NamedTuple):
    plan: pickwave.Plan
    seconds: float
    megabytes: float


def timed_solve(*arguments: object, environment: dict[str, str] | None = None) -> Run:
    command = [*PICKWAVE, "solve", *map(str, arguments), "--json"]
    started = time.monotonic()
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, env=environment
    ) as process:
        output, errors = process.stdout.read(), process.stderr.read()
        _, status, usage = os.wait4(process.pid, 0)
    seconds = time.monotonic() - started
    if status:
        raise RuntimeError(errors.decode())
    kilobytes = usage.ru_maxrss / (1024 if sys.platform == "darwin" else 1)
    return Run(pickwave.Plan.from_json(output), seconds, kilobytes / 1024)
