"""The report: one page that needs no other file and no network."""

import base64
import hashlib
from collections.abc import Iterator
from functools import cache
from importlib.resources import files
from itertools import accumulate, groupby

from jinja2 import Environment, PackageLoader, StrictUndefined, Template

from pickwave._reports import summary
from pickwave._reports.route_map import RouteMaps
from pickwave._reports.sheet_rows import table_rows
from pickwave._reports.sheets import make_sheet
from pickwave._reports.timeline import Timeline, in_picker_order
from pickwave_common.plan import Plan, Route
from pickwave_common.shift import wording
from pickwave_common.shift.clock import ShiftClock
from pickwave_common.wave import Wave

EAGER_PICKS = 10_000
"""Sheets past this many picks are built by the browser only when looked at or printed."""


def render_page(plan: Plan, wave: Wave) -> Iterator[str]:
    """The text of report.html, in pieces."""
    routes, maps = in_picker_order(plan), RouteMaps(wave)
    script = _asset("report.js")
    picks_before = list(accumulate((len(route.picks) for route in routes), initial=0))
    stream = _template().stream(
        plan=plan,
        source=plan.source or wave.source,
        reading_notes=summary.reading_notes(plan, wave),
        saving=summary.saving(plan),
        status=summary.status(plan),
        rules=summary.rules_kept(plan.rules),
        timed=summary.is_timed(plan.rules),
        num_orders=len({order for route in routes for order in route.orders}),
        num_picks=picks_before[-1],
        num_proven=sum(route.proven for route in routes),
        num_eager=sum(before < EAGER_PICKS for before in picks_before[:-1]),
        longest=max((route.distance for route in routes), default=0),
        sheets=map(make_sheet, routes),
        maps=maps,
        given_baseline=any(order.batch for order in wave.orders),
        clock=ShiftClock(plan.rules.start),
        timeline=Timeline(plan, wave) if routes and plan.rules.pickers else None,
        started=set(plan.replan.started if plan.replan else ()),
        reprint=set(plan.replan.reprint if plan.replan else ()),
        style=_asset("report.css") + _asset("shift.css"),
        script=script,
        script_hash=_content_hash(script),
    )
    stream.enable_buffering(1000)
    return stream


def _content_hash(script: str) -> str:
    """What the page's Content-Security-Policy knows its one script by."""
    return base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()


def _num_stops(route: Route) -> int:
    return len(list(groupby([pick.bin for pick in route.picks])))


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
        table_rows=table_rows,
        span=wording.span,
        id_ranges=wording.id_ranges,
        picker_name=wording.picker_name,
    )
    return environment.get_template("report.html")
