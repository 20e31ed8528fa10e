"""What a user sees and can do while a wave is being solved."""

import signal
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from threading import Event

from pickwave._cli.console import Console
from pickwave._local import Progress

_COMPILING = "Compiling the solver for this machine. That takes some seconds, and is kept."


@contextmanager
def stop_on_interrupt() -> Iterator[Event]:
    """An event that the first Ctrl-C sets. A second one ends the program at once."""
    stop = Event()

    def interrupt(*_: object) -> None:
        stop.set()
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    earlier_handler = signal.signal(signal.SIGINT, interrupt)
    try:
        yield stop
    finally:
        signal.signal(signal.SIGINT, earlier_handler)


@contextmanager
def progress_display(stop: Event) -> Iterator[Callable[[Progress], None]]:
    """Gives a progress callback: a live line on a terminal, elsewhere only a word on compiling."""
    if not sys.stderr.isatty():
        yield _announce_compiling
        return

    from rich import console, progress

    line = _StatusLine(stop)
    columns = progress.SpinnerColumn(), progress.TimeElapsedColumn(), "{task.fields[line]}"
    with progress.Progress(*columns, console=console.Console(stderr=True), transient=True) as live:
        live.add_task("", total=None, line=line)
        yield line.update


def _announce_compiling(progress: Progress) -> None:
    if progress.stage == "compiling":
        Console().say(_COMPILING, err=True)


@dataclass
class _StatusLine:
    """Worded anew at each redraw, so that a Ctrl-C shows at once."""

    stop: Event
    progress: Progress | None = None

    def update(self, progress: Progress) -> None:
        self.progress = progress

    def __str__(self) -> str:
        progress = self.progress
        if progress is None:
            return "Starting"
        if progress.stage == "compiling":
            return _COMPILING
        if self.stop.is_set():
            return "Finishing the best plan so far (Ctrl-C again to abandon it)"
        if progress.stage == "routing":
            return f"Routing: {progress.jobs_done:,} of {progress.jobs:,} trolleys"
        best = "" if progress.best is None else f": best so far {progress.best:,.1f}"
        return f"{progress.stage.capitalize()}{best} (Ctrl-C ends with the best plan so far)"
