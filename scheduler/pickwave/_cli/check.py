"""`pickwave check`."""

from pathlib import Path
from typing import Any

import click

from pickwave._cli.input_options import input_options
from pickwave._options import read_plan, with_day_start
from pickwave_common.errors import InputError

_FAULTS_SHOWN = 30
_FILE = click.Path(path_type=Path, readable=False)


@click.command()
@click.argument("plan_file", metavar="PLAN.json", type=_FILE)
@click.argument("orders", type=_FILE)
@input_options
def check(plan_file: Path, orders: Path, inputs: dict[str, Any]) -> None:
    """Verify a plan against the wave in ORDERS."""
    from pickwave._readers import read_wave
    from pickwave_common.checker import check_plan

    plan = read_plan(plan_file)
    wave = read_wave(orders, **with_day_start(inputs, plan.rules))
    if faults := check_plan(plan, wave):
        more = len(faults) - _FAULTS_SHOWN
        shown = faults[:_FAULTS_SHOWN] + [f"and {more:,} more"] * (more > 0)
        raise InputError("\n  ".join([f"{plan_file} is not a sound plan for {orders}:", *shown]))
    click.echo(f"{plan_file} is sound: distance {plan.distance:,.2f}")
