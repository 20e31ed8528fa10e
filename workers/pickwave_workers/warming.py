"""Loading the kernels before the clock runs, by solving a toy wave."""

import os
import subprocess
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from itertools import product

import numpy as np
from msgspec import structs
from numba.core import event

from pickwave_common.floor.grid import Aisle, Layout
from pickwave_common.messages.base import Job
from pickwave_common.messages.batching import SearchJob
from pickwave_common.options import Options, Rules
from pickwave_common.placement import Source, Take
from pickwave_common.problem import Demand, Problem
from pickwave_workers.batching.search.annealing import anneal
from pickwave_workers.batching.search.annealing.neighbours import neighbours_of
from pickwave_workers.batching.search.composing.compose import compose
from pickwave_workers.batching.search.job import search
from pickwave_workers.budget import Budget
from pickwave_workers.jit import cache_directory
from pickwave_workers.lengths.grid.dp_floor import FAST_BLOCKS, DpFloor
from pickwave_workers.lengths.grid.geometry import Grid
from pickwave_workers.lengths.grid.unrolled import unrolled_address
from pickwave_workers.lengths.providers import lengths_choosing_bins, lengths_for
from pickwave_workers.lengths.regions import is_swept
from pickwave_workers.routing.grid.dp import dp_tour

_TOY = Problem(
    Layout(aisles=(Aisle("A", 0),), cross_aisles=(0, 3), depot=(0, 0)),
    Rules(),
    capacity=(1.0,),
    orders=[Demand(((0, 1.0),), (1.0,)), Demand(((0, 2.0),), (1.0,))],
)


class _FirstCompilation(event.Listener):
    def __init__(self, announce: Callable[[], None]) -> None:
        self.announce: Callable[[], None] | None = announce

    def on_start(self, _: object) -> None:
        if self.announce:
            self.announce()
        self.announce = None

    def on_end(self, _: object) -> None:
        pass


def load_for_wave(
    layout: Layout, options: Options, announce: Callable[[], None], *, has_choices: bool = False
) -> None:
    """Load what this wave needs. `announce` is called if anything has to be compiled.

    `has_choices` says that some products lie in several bins.
    """
    searches = options.method != "fifo" or options.has_side_limits or options.trolleys is not None
    with event.install_listener("numba:compile", _FirstCompilation(announce)):
        with _annealer_compiling_alongside(searches and options.jobs != 1):
            dp_tour(Grid(_TOY.layout), [(0, 1.0)], reversal=True)
            if searches:
                _load_composer()
            if not is_swept(layout, options):
                _load_any_floor()
            elif searches:
                _load_tables(layout, options.reversal)
            if searches and has_choices:
                _load_choice_of_bins()
            if searches and options.policy:
                lengths_for(_TOY.with_rules(routing=options.policy))
            if options.method == "exact":
                from pickwave_workers.batching.exact.job import load_kernels

                load_kernels()
        if searches:
            _load_annealer()
        if searches and options.pickers:
            _load_scheduler()


def load_all() -> None:
    """Load what any wave needs, and the tables of one and two blocks."""
    load_for_wave(_TOY.layout, Options(method="exact", routing="return"), lambda: None)
    _load_scheduler()
    _load_any_floor()
    _load_choice_of_bins()
    for blocks, reversal, many_links in product((1, 2), (True, False), (True, False)):
        unrolled_address(blocks, reversal, many_links, 0)


def load_for_job(job: Job) -> None:
    """Compile the tables that `load_all` left out, so that the job's time does not go on that."""
    problem = getattr(job, "problem", None)
    if problem is None or not is_swept(problem.layout, problem.rules):
        return
    if problem.layout.num_blocks > FAST_BLOCKS:
        _load_tables(problem.layout, problem.rules.reversal)


def _load_tables(layout: Layout, reversal: bool) -> None:
    for rough in (False, True):
        unrolled_address(*DpFloor(Grid(layout), reversal, rough).shape)


def _load_any_floor() -> None:
    from pickwave_workers.lengths.network import warming as providers
    from pickwave_workers.routing.network import warming as routers

    providers.load_kernels()
    routers.load_kernels()


def _load_choice_of_bins() -> None:
    spot = 0, 1.0
    order = Demand((spot,), (1.0,), takes=(Take(0, 1.0, 0, (0,)),))
    lengths_choosing_bins(structs.replace(_TOY, orders=[order], sources=(Source(0, spot),)))


def _load_annealer() -> None:
    search(SearchJob(problem=_TOY, tries=1, hot=1, cold=1), Budget())


def _load_scheduler() -> None:
    with_picker = structs.replace(_TOY, pickers=(((0.0, 60.0),),))
    search(SearchJob(problem=with_picker), Budget())


def _load_composer() -> None:
    lengths = lengths_for(_TOY)
    compose(
        SearchJob(problem=_TOY, tries=100, compose=2, softness=1), lengths, [[0], [1]], Budget()
    )
    neighbours_of(lengths.sketches().bits, 1, np.random.default_rng(0))


@contextmanager
def _annealer_compiling_alongside(wanted: bool) -> Iterator[None]:
    """Numba compiles on one core, so a second process fills the cache with the largest kernel.

    If that fails, the kernel is merely compiled here afterwards.
    """
    folder, helper = cache_directory(anneal.__name__), None
    if wanted and folder and not any(folder.glob("*/anneal.*")):
        with suppress(OSError):
            helper = subprocess.Popen(
                [sys.executable, "-P", "-m", __name__],
                env=os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, sys.path))},
                stdin=subprocess.DEVNULL,
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,
            )
    try:
        yield
        if helper:
            helper.wait()
    finally:
        if helper:
            helper.kill()
            helper.wait()


if __name__ == "__main__":
    _load_annealer()
