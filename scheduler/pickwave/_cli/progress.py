"""What a user sees and can do while a wave is being solved."""

import signal
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from threading import Event

import click

from pickwave._local import Progress

_COMPILING = "Compiling the solver for this machine. That takes some seconds, and is kept."


@contextmanager
def stop_on_interrupt() -> Iterator[Event]:
    """An event that the first Ctrl-C sets. A second one ends the program at once."""
    stop = Event()

    def interrupt(*_: object) -> None:
        stop.set()
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    before = signal.signal(signal.SIGINT, interrupt)
    try:
        yield stop
    finally:
        signal.signal(signal.SIGINT, before)


@contextmanager
def progress_display(stop: Event) -> Iterator[Callable[[Progress], None]]:
    """A live line on a terminal; elsewhere, only a word on compiling."""
    if not sys.stderr.isatty():

        def announce(progress: Progress) -> None:
            if progress.stage == "compiling":
                click.echo(_COMPILING, err=True)

        yield announce
        return

    from rich import console, progress

    columns = progress.SpinnerColumn(), progress.TimeElapsedColumn(), "{task.description}"
    with progress.Progress(*columns, console=console.Console(stderr=True), transient=True) as live:
        task = live.add_task("Starting", total=None)
        yield lambda state: live.update(task, description=_describe(state, stop))


def _describe(progress: Progress, stop: Event) -> str:
    if progress.stage == "compiling":
        return _COMPILING
    if stop.is_set():
        return "Finishing the best plan so far (Ctrl-C again to abandon it)"
    if progress.stage == "routing":
        return f"Routing: {progress.jobs_done:,} of {progress.jobs:,} trolleys"
    best = "" if progress.best is None else f": best so far {progress.best:,.1f}"
    return f"Batching{best} (Ctrl-C ends with the best plan so far)"
