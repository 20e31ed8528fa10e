"""`pickwave serve`."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

from pickwave._cli.services import endpoint_options


def _limit(flag: str, default: int, help: str) -> Callable[..., Any]:
    kind = click.IntRange(1)
    return click.option(flag, type=kind, default=default, metavar="N", help=f"{help} [{default}]")


@click.command()
@click.option(
    "--port",
    type=click.IntRange(0, 65535),
    default=8000,
    metavar="N",
    help="0 takes any free port. [8000]",
)
@click.option(
    "--host",
    default="127.0.0.1",
    metavar="ADDRESS",
    help="One that other machines can reach needs a token. [127.0.0.1]",
)
@click.option(
    "--token",
    envvar="PICKWAVE_TOKEN",
    show_envvar=True,
    metavar="TEXT",
    help="A secret that every client must show.",
)
@click.option(
    "--data",
    type=click.Path(path_type=Path),
    metavar="DIR",
    help="Where the waves and the site's floor are kept. Default: the user's data folder.",
)
@click.option(
    "--broker",
    envvar="PICKWAVE_BROKER",
    show_envvar=True,
    metavar="URL",
    help="A farm's Redis, to hand the waves to. Without it, they are solved here.",
)
@_limit("--max-upload-mb", 100, "The largest request, in megabytes.")
@_limit("--max-waiting", 100, "The most waves that have not ended.")
@_limit("--max-kept", 1000, "The most waves in all.")
@click.option(
    "--keep-hours",
    type=click.FloatRange(0, 1e6, min_open=True),
    default=168,
    metavar="H",
    help="Without a farm: how long a wave is kept after it ends. [168]",
)
@endpoint_options
def serve(
    port: int,
    host: str,
    token: str | None,
    data: Path | None,
    broker: str | None,
    max_upload_mb: int,
    max_waiting: int,
    max_kept: int,
    keep_hours: float,
    metrics_host: str,
    metrics_port: int | None,
) -> None:
    """Serve the supervisor's page and the HTTP API."""
    from platformdirs import user_data_path

    from pickwave._web.config import Config, Limits

    limits = Limits(
        upload_megabytes=max_upload_mb, waiting=max_waiting, kept=max_kept, keep_hours=keep_hours
    )
    config = Config(
        host=host,
        port=port,
        data=data or user_data_path("pickwave", appauthor=False),
        limits=limits,
        broker=broker or None,
        token=token or None,
        metrics_address=(metrics_host, metrics_port) if metrics_port else None,
    )

    def announce(url: str) -> None:
        solver = "go to the farm" if config.broker else "are solved on this machine"
        click.echo(f"Pickwave is at {url}\nWaves {solver}. Its data is in {config.data}")

    # Only now, so that a wrong flag is reported without the wait for FastAPI.
    from pickwave._web.server import run_server

    run_server(config, announce)
