"""Handing a plan to the user: the summary, JSON, files and the exit code."""

import sys
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from pickwave._cli.console import Console, printable
from pickwave_common.errors import InputError

if TYPE_CHECKING:
    from pickwave_common.plan import Plan
    from pickwave_common.wave import Wave

ORDERS_LEFT_OUT = 5
_SHOWN = 12


def output_options(command: Callable[..., Any]) -> Callable[..., Any]:
    """Add --out and --json to a command, which gets them as `out` and `as_json`."""
    click.option("--json", "as_json", is_flag=True, help="Print the plan as JSON.")(command)
    return click.option(
        "--out",
        type=click.Path(path_type=Path),
        metavar="DIR",
        help="Write plan.json, picklists.csv and report.html here.",
    )(command)


def check_out(out: Path | None) -> None:
    """Refuse an --out that cannot be written, before any time goes on solving or waiting."""
    if out is not None:
        from pickwave._reports import ensure_writable

        ensure_writable(out)


def deliver(plan: "Plan", wave: "Wave", out: Path | None, as_json: bool) -> None:
    """Write the files, then print. Each is done even if the other fails."""
    console = Console()
    try:
        if out is not None:
            from pickwave._reports import write_plan

            write_plan(plan, wave, out)
    finally:
        if as_json:
            console.say(plan.to_json().encode())
        for line in _summary(plan, wave):
            console.say(printable(line), err=as_json)
    if out is not None:
        console.say(f"Wrote plan.json, picklists.csv and report.html to {out}", err=as_json)
    if console.failure:
        trouble = f"cannot write to standard output: {console.failure}"
        if out is None or as_json:
            raise InputError(trouble if out is None else f"{trouble}; the plan is in {out}")
        console.say(f"warning: {trouble}; the plan is in {out}", err=True)
    if plan.unplanned:
        sys.exit(ORDERS_LEFT_OUT)


def _summary(plan: "Plan", wave: "Wave") -> Iterator[str]:
    from pickwave._cli import shift_summary

    yield from wave.notes
    if 0 < len(plan.trolleys) <= _SHOWN:
        yield "\nTrolley  Orders  Picks    Distance" + shift_summary.heading(plan)
        for route in plan.trolleys:
            figures = (
                f"{route.id:7}{len(route.orders):8}{len(route.picks):7}{route.distance:12,.2f}"
            )
            yield figures + shift_summary.times(plan, route)
    orders = len({order for route in plan.trolleys for order in route.orders})
    yield (
        f"\n{_count(orders, 'order')} on {_count(len(plan.trolleys), 'trolley')}, by "
        f"{plan.batching.method} in {plan.seconds:.1f} s"
    )
    yield f"Distance  {plan.distance:,.2f} ({_proof(plan)})"
    if plan.baseline.distance:
        saving = 1 - plan.distance / plan.baseline.distance
        batches = "your batches" if any(order.batch for order in wave.orders) else "file order"
        yield f"Baseline  {plan.baseline.distance:,.2f} ({batches}, bins in snake order)"
        yield f"Saving    {saving:.1%}"
    if plan.batching.method in ("mip", "pio") and plan.trolleys:
        gap = "" if plan.batching.gap is None else f", gap {plan.batching.gap:.2%}"
        proof = "proven" if plan.batching.proven else f"not proven{gap}"
        yield f"Objective {plan.batching.objective:,.2f} ({proof})"
    if plan.trolleys:
        yield from _side_limits(plan)
    yield from shift_summary.lines(plan)
    yield from (note for note in plan.notes if note not in wave.notes)
    for left_out in plan.unplanned[:_SHOWN]:
        yield f"Left out: order {left_out.order}: {left_out.reason}"
    if len(plan.unplanned) > _SHOWN:
        yield f"Left out: {len(plan.unplanned) - _SHOWN:,} more, listed in the plan file"


def _side_limits(plan: "Plan") -> Iterator[str]:
    rules = plan.rules
    if rules.max_tour_time is not None:
        longest = max(route.tour_time for route in plan.trolleys)
        yield f"Longest   {longest:,.1f} s (limit {rules.max_tour_time:,.1f} s)"
    if rules.balance is not None:
        measure = "tour_time" if rules.balance == "time" else rules.balance
        values = [getattr(route, measure) for route in plan.trolleys]
        yield f"Spread    {round(max(values) - min(values), 2):,} ({rules.balance})"


def _proof(plan: "Plan") -> str:
    if plan.status == "optimal":
        return "proven optimal"
    if not plan.lower_bound:
        return "feasible"
    gap = 1 - plan.lower_bound / plan.distance
    return f"lower bound {plan.lower_bound:,.2f}, gap {gap:.2%}"


def _count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'s' * (number != 1)}"
