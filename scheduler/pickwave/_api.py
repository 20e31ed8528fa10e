"""Solving and checking from Python."""

from threading import Event
from typing import Any

from pickwave._local import run_locally
from pickwave_common.checker import check_plan
from pickwave_common.errors import InputError
from pickwave_common.options import make_options
from pickwave_common.plan import Plan
from pickwave_common.wave import Wave


def solve(wave: Wave, *, stop: Event | None = None, **options: Any) -> Plan:
    """Batch and route a wave on this machine, and return the checked plan.

    The options are those of `pickwave solve` with underscores, such as `method="pio"` or
    `time_limit=60`. Setting `stop` from another thread ends the run with the best plan so far.
    Raises `InputError` for a bad option, and `InfeasibleError` if no plan keeps the limits.
    """
    if not isinstance(stop, Event | None):
        raise InputError(f"stop must be a threading.Event, not {stop!r}")
    return run_locally(wave, make_options(options), stop or Event(), lambda progress: None)


def check(plan: Plan, wave: Wave) -> list[str]:
    """What is wrong with a plan for this wave; nothing if it is sound."""
    return check_plan(plan, wave)
