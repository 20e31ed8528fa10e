"""`pickwave status`."""

import json
from datetime import date, datetime
from typing import TYPE_CHECKING, Any

import click

from pickwave._cli.console import Console
from pickwave._cli.farm import broker_option
from pickwave_common.errors import InputError

if TYPE_CHECKING:
    from pickwave_common.ledger.waves import WaveStatus


@click.command()
@click.argument("wave_id", metavar="[ID]", required=False)
@broker_option
@click.option("--json", "as_json", is_flag=True, help="Print JSON.")
def status(wave_id: str | None, broker: str, as_json: bool) -> None:
    """Show one wave, or the farm and all its waves."""
    from msgspec import to_builtins

    from pickwave._farm.connection import FarmConnection

    farm, console = FarmConnection(broker), Console()
    for warning in farm.broker.patiently(farm.warnings):
        console.say(f"warning: {warning}", err=True)
    if wave_id is not None:
        wave = farm.status(wave_id)
        console.say(json.dumps(to_builtins(wave)) if as_json else wave_line(wave))
    else:
        overview = farm.broker.patiently(farm.overview)
        console.say(json.dumps(to_builtins(overview)) if as_json else _overview_text(overview))
    if console.failure:
        raise InputError(f"cannot write to standard output: {console.failure}")


def wave_line(wave: "WaveStatus") -> str:
    details = [f"{wave.orders:,} orders"]
    if wave.priority:
        details.append(f"priority {wave.priority}")
    if wave.ended is None:
        details += _progress(wave)
    if wave.distance is not None:
        details.append(f"distance {wave.distance:,.2f}")
    if wave.ended and wave.finish_by and wave.state == "done" and wave.ended > wave.finish_by:
        details.append(f"{wave.ended - wave.finish_by:,.0f} s late")
    if wave.error:
        details.append(wave.error)
    line = f"{wave.id}  {wave.state:<9}  {wave.name or '-'}  {', '.join(details)}"
    # Names and reasons hold users' text, which must not steer the terminal or break the line.
    return "".join(letter if letter.isprintable() else " " for letter in line)


def _progress(wave: "WaveStatus") -> list[str]:
    details = ["finishing"] if wave.finishing else []
    if wave.jobs:
        details.append(f"{wave.stage}: {wave.jobs - wave.jobs_left:,} of {wave.jobs:,} jobs done")
    if wave.best_distance is not None:
        details.append(f"best so far {wave.best_distance:,.2f}")
    if wave.expected_end is not None:
        details.append(f"expected {_local_time(wave.expected_end)}")
    if wave.finish_by is not None:
        at_risk = " (AT RISK)" if wave.at_risk else ""
        details.append(f"needed by {_local_time(wave.finish_by)}{at_risk}")
    return details


def _local_time(unix_time: float) -> str:
    moment = datetime.fromtimestamp(unix_time)
    return moment.strftime("%H:%M:%S" if moment.date() == date.today() else "%Y-%m-%d %H:%M:%S")


def _overview_text(overview: dict[str, Any]) -> str:
    lines = [f"schedulers: {overview['schedulers']}, workers: {overview['workers']}"]
    for queue, slots in overview["slots"].items():
        lines.append(f"{queue}: slots {slots}, jobs waiting {overview['waiting_jobs'][queue]:,}")
    lines.append(f"waves: {len(overview['waves'])}")
    return "\n".join([*lines, *map(wave_line, overview["waves"])])
