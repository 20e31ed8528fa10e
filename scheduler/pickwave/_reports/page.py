"""The report: one page that needs no other file and no network."""

import base64
import hashlib
from collections.abc import Iterator
from functools import cache
from importlib.resources import files
from itertools import accumulate

from jinja2 import Environment, PackageLoader, StrictUndefined, Template

from pickwave._reports import summary
from pickwave._reports.pick_lists import numbered
from pickwave._reports.route_map import RouteMaps
from pickwave._reports.sheets import make_sheet
from pickwave_common.plan import Plan, Route
from pickwave_common.wave import Wave

EAGER_PICKS = 10_000
"""Sheets past this many picks are built by the browser only when looked at or printed."""


def render_page(plan: Plan, wave: Wave) -> Iterator[str]:
    routes, maps = plan.trolleys, RouteMaps(wave)
    script = _asset("report.js")
    picks = list(accumulate((len(route.picks) for route in routes), initial=0))
    stream = _template().stream(
        plan=plan,
        saving=summary.saving(plan),
        status=summary.status(plan),
        rules=summary.rules_kept(plan.rules),
        timed=summary.is_timed(plan.rules),
        num_orders=len({order for route in routes for order in route.orders}),
        num_picks=picks[-1],
        num_proven=sum(route.proven for route in routes),
        num_eager=sum(before < EAGER_PICKS for before in picks),
        longest=max((route.distance for route in routes), default=0),
        sheets=map(make_sheet, routes),
        maps=maps,
        style=_asset("report.css"),
        script=script,
        script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
    )
    stream.enable_buffering(1000)
    return stream


def _num_stops(route: Route) -> int:
    return max((stop for stop, _ in numbered(route)), default=0)


def _percent(part: float, whole: float) -> str:
    return f"{part / whole:.1%}" if whole > 0 else "0%"


def _asset(name: str) -> str:
    return files(__package__).joinpath("templates", name).read_text(encoding="utf-8")


@cache
def _template() -> Template:
    environment = Environment(
        loader=PackageLoader(__package__),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(
        distance=summary.length,
        duration=summary.duration,
        counted=summary.count,
        grouped="{:,}".format,
        num_stops=_num_stops,
        percent_of=_percent,
    )
    return environment.get_template("report.html")
