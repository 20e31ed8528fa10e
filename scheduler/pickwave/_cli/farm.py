"""`pickwave submit`, `result`, `status` and `cancel`: a farm's client."""

import json
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

import pickwave
from pickwave._cli.input_options import input_options
from pickwave._cli.output import deliver, output_options
from pickwave._cli.solver_options import solver_options
from pickwave_common.errors import InfeasibleError, InputError

if TYPE_CHECKING:
    from pickwave_common.ledger.waves import Waves, WaveStatus


def broker_option(command: Callable[..., None]) -> Callable[..., None]:
    return click.option(
        "--broker",
        envvar="PICKWAVE_BROKER",
        show_envvar=True,
        required=True,
        metavar="URL",
        help="The farm's Redis: redis://:PASSWORD@HOST:PORT/DB, or rediss:// for TLS.",
    )(command)


@click.command()
@click.argument("orders", nargs=-1, required=True, type=click.Path(path_type=Path, readable=False))
@broker_option
@click.option(
    "--priority",
    type=int,
    default=0,
    metavar="N",
    help="From -100 to 100; higher goes first. Default: 0.",
)
@click.option(
    "--key",
    metavar="TEXT",
    help="Makes the command safe to repeat: the same key gives the same ids, and no new wave.",
)
@input_options
@solver_options
def submit(
    orders: tuple[Path, ...],
    broker: str,
    priority: int,
    key: str | None,
    inputs: dict[str, Any],
    settings: dict[str, Any],
) -> None:
    """Send each file of ORDERS to a farm as a wave, and print their ids, one a line."""
    farm = pickwave.Farm(broker)
    # Every file is read first, so that one bad file leaves nothing half submitted.
    waves = [_read(path, inputs, settings) for path in orders]
    for path, wave in zip(orders, waves, strict=True):
        own_key = f"{key}/{path}" if key and len(orders) > 1 else key
        click.echo(farm.submit(wave, name=path.name, priority=priority, key=own_key, **settings))


@click.command()
@click.argument("wave_id", metavar="ID")
@broker_option
@click.option("--wait", is_flag=True, help="Wait until the wave ends.")
@click.option("--timeout", type=float, metavar="S", help="Wait, but for at most S seconds.")
@output_options
def result(
    wave_id: str, broker: str, wait: bool, timeout: float | None, out: Path | None, as_json: bool
) -> None:
    """Fetch a wave's plan from a farm."""
    if timeout is None and not wait:
        timeout = 0
    plan = pickwave.Farm(broker).result(wave_id, timeout=timeout)
    deliver(plan, _waves(broker).submission(wave_id).wave, out, as_json)


@click.command()
@click.argument("wave_id", metavar="[ID]", required=False)
@broker_option
@click.option("--json", "as_json", is_flag=True, help="Print JSON.")
def status(wave_id: str | None, broker: str, as_json: bool) -> None:
    """Show one wave, or the farm and all its waves."""
    from msgspec import to_builtins

    from pickwave_common.ledger.broker import Broker
    from pickwave_common.ledger.roster import Roster, count_slots

    connection, waves = Broker(broker), _waves(broker)
    roster = Roster(connection)
    for warning in (*connection.risks(), *roster.missing()):
        click.echo(f"warning: {warning}", err=True)
    if wave_id is not None:
        wave = waves.status(wave_id)
        click.echo(json.dumps(to_builtins(wave)) if as_json else _line(wave))
        return
    members, statuses = roster.members(), waves.statuses()
    farm = {
        "schedulers": sum(member.role == "scheduler" for member in members),
        "workers": sum(member.role == "worker" for member in members),
        "slots": count_slots(members),
        "waiting_jobs": roster.census().depth,
    }
    if as_json:
        click.echo(json.dumps({**farm, "waves": to_builtins(statuses)}))
    else:
        click.echo(
            "\n".join([*_farm_lines(farm), f"waves: {len(statuses)}", *map(_line, statuses)])
        )


@click.command()
@click.argument("wave_id", metavar="ID")
@broker_option
def cancel(wave_id: str, broker: str) -> None:
    """Stop a wave on a farm. One that has ended stays as it is."""
    click.echo(_line(pickwave.Farm(broker).cancel(wave_id)))


def _waves(url: str) -> "Waves":
    from pickwave_common.ledger.broker import Broker
    from pickwave_common.ledger.waves import Waves

    return Waves(Broker(url))


def _read(path: Path, inputs: dict[str, Any], settings: dict[str, Any]) -> "pickwave.Wave":
    from pickwave._pipeline.validate import validate
    from pickwave_common.options import make_options

    options = make_options(settings)
    wave = pickwave.read_wave(path, **inputs)
    try:
        validate(wave, options)
    except (InputError, InfeasibleError) as error:
        raise type(error)(f"{path}: {error}") from None
    return wave


def _farm_lines(farm: dict[str, Any]) -> list[str]:
    queues = (
        f"{queue}: slots {slots}, jobs waiting {farm['waiting_jobs'][queue]:,}"
        for queue, slots in farm["slots"].items()
    )
    return [f"schedulers: {farm['schedulers']}, workers: {farm['workers']}", *queues]


def _line(wave: "WaveStatus") -> str:
    details = [f"{wave.orders:,} orders"]
    if wave.priority:
        details.append(f"priority {wave.priority}")
    if wave.state == "running" and wave.jobs:
        details.append(f"{wave.stage}: {wave.jobs - wave.jobs_left:,} of {wave.jobs:,} jobs done")
    if wave.distance is not None:
        details.append(f"distance {wave.distance:,.2f}")
    if wave.error:
        details.append(wave.error)
    line = f"{wave.id}  {wave.state:<9}  {wave.name or '-'}  {', '.join(details)}"
    # Names and reasons hold users' text, which must not steer the terminal or break the line.
    return "".join(letter if letter.isprintable() else " " for letter in line)
