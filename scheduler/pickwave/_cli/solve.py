"""`pickwave solve`."""

from pathlib import Path
from typing import Any

import click

from pickwave._cli.input_options import input_options
from pickwave._cli.output import check_out, deliver, output_options
from pickwave._cli.solver_options import solver_options
from pickwave_common.options import make_options


@click.command()
@click.argument("orders", type=click.Path(path_type=Path, readable=False))
@input_options
@solver_options
@output_options
def solve(
    orders: Path, inputs: dict[str, Any], settings: dict[str, Any], out: Path | None, as_json: bool
) -> None:
    """Plan the wave in ORDERS on this machine."""
    from pickwave._cli.progress import progress_display, stop_on_interrupt
    from pickwave._local import run_locally
    from pickwave._readers import read_wave

    options = make_options(settings)
    wave = read_wave(orders, **inputs)
    check_out(out)
    with stop_on_interrupt() as stop:
        with progress_display(stop) as report:
            plan = run_locally(wave, options, stop, report)
        deliver(plan, wave, out, as_json)
