"""Processes that read files and write reports, work that would hold the server's GIL."""

import multiprocessing
import os
import signal
from collections.abc import Callable
from concurrent.futures.process import BrokenProcessPool, ProcessPoolExecutor
from importlib import import_module
from threading import Lock, Thread
from typing import ParamSpec, TypeVar

from pickwave._web.refusals import refusal

_PROCESSES = 2

P = ParamSpec("P")
T = TypeVar("T")


class ReaderPool:
    def __init__(self) -> None:
        self._executor = _new_executor()
        self._lock = Lock()

    def warm_up(self) -> None:
        """Start a process now, so that the first drawing of a floor need not wait for it."""
        self._executor.submit(_load_readers)

    def run(self, function: Callable[P, T], *arguments: P.args, **keywords: P.kwargs) -> T:
        """Call the function in one of the processes, and wait for it.

        The death of one process fails every call, also a later one, so each gets a second try.
        """
        for _ in range(2):
            executor = self._executor
            try:
                return executor.submit(function, *arguments, **keywords).result()
            except BrokenProcessPool:
                self._replace(executor)
        raise refusal(500, "internal", "the reading process died; the server may lack memory")

    def close(self) -> None:
        self._executor.shutdown(cancel_futures=True)

    def _replace(self, broken: ProcessPoolExecutor) -> None:
        with self._lock:
            if self._executor is broken:
                self._executor = _new_executor()


def end_with_the_server() -> None:
    """In a child process: leave Ctrl-C to the server, and never outlive it."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def watch() -> None:
        if server := multiprocessing.parent_process():
            server.join()
            os._exit(1)

    Thread(target=watch, daemon=True).start()


def _new_executor() -> ProcessPoolExecutor:
    context = multiprocessing.get_context("spawn")
    return ProcessPoolExecutor(_PROCESSES, context, initializer=end_with_the_server)


def _load_readers() -> None:
    for module in ("_readers.orders.wave_reader", "_reports.floor_map", "_web.reading"):
        import_module(f"pickwave.{module}")
