"""Solving, checking and drawing from Python."""

from collections.abc import Callable
from threading import Event
from typing import Unpack

from pickwave._local import Progress, run_locally
from pickwave._options import read_options
from pickwave_common.checker import check_plan
from pickwave_common.errors import InputError
from pickwave_common.keywords import SolveKeywords
from pickwave_common.plan import Plan
from pickwave_common.wave import Wave


def solve(
    wave: Wave,
    *,
    stop: Event | None = None,
    progress: Callable[[Progress], object] | None = None,
    **options: Unpack[SolveKeywords],
) -> Plan:
    """Batch and route a wave on this machine, and return the checked plan.

    The options are those of `pickwave solve` with underscores, such as `method="pio"` or
    `time_limit=60`. Setting `stop` from another thread, or from `progress`, ends the run with the
    best plan so far. `progress` is called in the caller's thread whenever there is news.
    Raises `InputError` for a bad option, and `InfeasibleError` if no plan keeps the limits.
    """
    if not isinstance(stop, Event | None):
        raise InputError(f"stop must be a threading.Event, not {stop!r}")
    if progress is not None and not callable(progress):
        raise InputError(f"progress must be a function of one argument, not {progress!r}")
    return run_locally(wave, read_options(options), stop or Event(), progress or _ignore)


def check(plan: Plan, wave: Wave) -> list[str]:
    """What is wrong with a plan for this wave; nothing if it is sound."""
    return check_plan(plan, wave)


class SvgImage(str):
    """The text of an SVG file, which a notebook shows as a picture."""

    def _repr_svg_(self) -> str:
        return str(self)


def draw_route(plan: Plan, wave: Wave, trolley: int = 1) -> SvgImage:
    """The map of one trolley's walk, by the trolley's id. Raises `InputError` if there is none."""
    from pickwave._reports.route_map import RouteMaps

    route = next((route for route in plan.trolleys if route.id == trolley), None)
    if route is None:
        raise InputError(f"the plan has no trolley {trolley!r}; it has {len(plan.trolleys):,}")
    if not {pick.bin for pick in route.picks} <= {place.name for place in wave.bins}:
        raise InputError("the plan was made for another wave: it picks from other bins")
    return SvgImage(RouteMaps(wave).draw(route))


def _ignore(_: Progress) -> None:
    pass
