"""`pickwave submit`, `result`, `finish` and `cancel`: a farm's client."""

from collections.abc import Callable
from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

import pickwave
from pickwave._cli.console import Console
from pickwave._cli.finish_by import FinishBy
from pickwave._cli.input_options import input_options
from pickwave._cli.output import check_out, deliver, output_options
from pickwave._cli.solver_options import solver_options
from pickwave_common.errors import InfeasibleError, InputError
from pickwave_common.options import Options, make_options

if TYPE_CHECKING:
    from pickwave_common.ledger.intake import NewWave
    from pickwave_common.ledger.waves import WaveStatus


def broker_option(command: Callable[..., None]) -> Callable[..., None]:
    return click.option(
        "--broker",
        envvar="PICKWAVE_BROKER",
        show_envvar=True,
        required=True,
        metavar="URL",
        help="The farm's Redis: redis://:PASSWORD@HOST:PORT/DB, rediss:// for TLS, or "
        "redis+sentinel://:PASSWORD@HOST:PORT,HOST:PORT/NAME/DB.",
    )(command)


@click.command()
@click.argument("orders", nargs=-1, required=True, type=click.Path(path_type=Path, readable=False))
@broker_option
@click.option(
    "--finish-by",
    type=FinishBy(),
    help='Have the plans by then: 06:00, "2026-01-05 06:00" or +90m. '
    "The waves share the time by their size.",
)
@click.option("--wait", is_flag=True, help="Wait for all the waves, and print one summary.")
@click.option(
    "--out",
    type=click.Path(path_type=Path),
    metavar="DIR",
    help="Wait, and write each plan to a folder here that is named after its file.",
)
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
    finish_by: datetime | None,
    wait: bool,
    out: Path | None,
    priority: int,
    key: str | None,
    inputs: dict[str, Any],
    settings: dict[str, Any],
) -> None:
    """Send each file of ORDERS to a farm as a wave, and print their ids, one a line."""
    from pickwave._cli.night import check_folders, collect_night, folder_names
    from pickwave._farm.connection import FarmConnection
    from pickwave_common.ledger.intake import Handling

    farm, console = FarmConnection(broker), Console()
    handling = Handling(priority=priority, key=key, finish_by=finish_by)
    folders = folder_names(orders)
    check_folders(out, folders)
    options = make_options(settings)
    # Every file is read first, so that one bad file leaves nothing half submitted.
    ids = farm.submit([_read(path, inputs, options) for path in orders], handling)
    console.say("\n".join(ids))
    if wait or out is not None:
        collect_night(farm, list(zip(ids, folders, strict=True)), out, timeout=None)
    elif console.failure:
        raise InputError(
            f"cannot write to standard output: {console.failure}; ids: {' '.join(ids)}"
        )


@click.command()
@click.argument("ids", metavar="ID...", nargs=-1, required=True)
@broker_option
@click.option("--wait", is_flag=True, help="Wait until the wave ends.")
@click.option("--timeout", type=float, metavar="S", help="Wait, but for at most S seconds.")
@output_options
def result(
    ids: tuple[str, ...],
    broker: str,
    wait: bool,
    timeout: float | None,
    out: Path | None,
    as_json: bool,
) -> None:
    """Fetch a wave's plan from a farm.

    With several ids, each plan goes to its own folder in --out, and there is one summary.
    """
    from pickwave._cli.night import check_folders, collect_night, folder_names
    from pickwave._farm.connection import FarmConnection

    farm = FarmConnection(broker)
    if timeout is None and not wait:
        timeout = 0
    if len(ids) == 1:
        check_out(out)
        (status,) = farm.as_they_end(ids, timeout)
        deliver(farm.plan(status), farm.wave(status.id), out, as_json)
        return
    if as_json:
        raise InputError("--json prints one plan, so it takes one id")
    folders = folder_names([farm.file(wave_id) for wave_id in ids])
    check_folders(out, folders)
    collect_night(farm, list(zip(ids, folders, strict=True)), out, timeout)


@click.command()
@click.argument("ids", metavar="ID...", nargs=-1, required=True)
@broker_option
def finish(ids: tuple[str, ...], broker: str) -> None:
    """End waves on a farm now, each with its best plan so far."""
    _tell_each(ids, pickwave.Farm(broker).finish)


@click.command()
@click.argument("ids", metavar="ID...", nargs=-1, required=True)
@broker_option
def cancel(ids: tuple[str, ...], broker: str) -> None:
    """Stop waves on a farm, without a plan. One that has ended stays as it is."""
    _tell_each(ids, pickwave.Farm(broker).cancel)


def _tell_each(ids: tuple[str, ...], tell: Callable[[str], "WaveStatus"]) -> None:
    """An unknown id is an error, but only after the other waves have been told."""
    from pickwave._cli.status import wave_line

    unknown = []
    for wave_id in ids:
        try:
            Console().say(wave_line(tell(wave_id)))
        except InputError as error:
            unknown.append(str(error))
    if unknown:
        raise InputError("; ".join(unknown))


def _read(path: Path, inputs: dict[str, Any], options: Options) -> "NewWave":
    from pickwave._pipeline.validate import validate
    from pickwave_common.ledger.intake import NewWave
    from pickwave_common.ledger.submission import Submission

    wave = pickwave.read_wave(path, **inputs)
    try:
        validate(wave, options)
    except (InputError, InfeasibleError) as error:
        raise type(error)(f"{path}: {error}") from None
    return NewWave(Submission(wave, options), path.name, path)
