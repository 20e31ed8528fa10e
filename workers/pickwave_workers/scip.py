"""Running SCIP so that it is quiet, can be stopped, and gives its memory back."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from threading import Event, Thread

from pyscipopt import Model

from pickwave_workers.budget import Budget

_POLL_SECONDS = 0.05
_NO_LIMIT = 1e20
_MEMORY_MEGABYTES = 4096
_CPU_CLOCK = 1
"""SCIP's code for timing by the processor."""


@contextmanager
def new_model(name: str) -> Iterator[Model]:
    """A silent model, freed on exit: its plugins form a cycle that would keep it alive."""
    model = Model(name)
    try:
        model.hideOutput()
        model.setParam("misc/catchctrlc", False)
        # The symmetry code has crashed SCIP, and is not known to be safe in threads.
        model.setParam("misc/usesymmetry", 0)
        model.setParam("limits/memory", _MEMORY_MEGABYTES)
        yield model
    finally:
        model.free()


def optimize(model: Model, budget: Budget) -> None:
    """Solve within the budget, without the GIL so that heartbeats and other jobs go on."""
    _set_time_limit(model, budget)
    done = Event()

    def watch() -> None:
        # SCIP forgets an interrupt that comes before it starts, so it is repeated.
        while not done.wait(_POLL_SECONDS):
            if budget.spent():
                # SCIP refuses, with a bare Exception, while it is setting up the solve.
                with suppress(Exception):
                    model.interruptSolve()

    watchdog = Thread(target=watch, daemon=True)
    watchdog.start()
    try:
        model.optimizeNogil()
    finally:
        # An interrupt after the model is freed would crash the process.
        done.set()
        watchdog.join()


def _set_time_limit(model: Model, budget: Budget) -> None:
    """Only SCIP's own limit reaches into an LP, so it is set by the same kind of clock."""
    if budget.clock.counts_cpu:
        model.setParam("timing/clocktype", _CPU_CLOCK)
        # Reading that clock is a system call, which SCIP's statistics would make for every plugin.
        model.setParam("timing/statistictiming", False)
    real_seconds = budget.left() * budget.clock.pace
    model.setParam("limits/time", min(model.getSolvingTime() + real_seconds, _NO_LIMIT))
