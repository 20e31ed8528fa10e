"""`pickwave generate`."""

import shlex
from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

from pickwave._cli.count import Count


def _count(flag: str, default: int, help: str, least: int = 1) -> Callable[..., Any]:
    kind = Count(least)
    return click.option(flag, type=kind, default=default, metavar="N", help=f"{help} [{default}]")


@click.command()
@_count("--orders", 100, "Orders in the wave.", least=0)
@click.option("--seed", type=click.IntRange(0), default=0, metavar="N", help="The seed. [0]")
@click.option(
    "--out",
    type=click.Path(path_type=Path),
    required=True,
    metavar="DIR",
    help="The folder to write to.",
)
@_count("--aisles", 8, "Aisles side by side.")
@_count("--blocks", 2, "Blocks along an aisle.")
@_count("--slots-per-block", 12, "Slots along an aisle in one block.")
@_count("--levels", 3, "Shelves above each other.")
@click.option(
    "--order-lines",
    type=click.FloatRange(1),
    default=8,
    metavar="MEAN",
    help="Lines in an order, on average. [8]",
)
@_count("--bins-per-product", 1, "With more than one, stock.csv is written too.")
@_count("--baskets", 8, "Baskets on a trolley.")
@_count("--basket-units", 40, "Units in a basket.")
@click.option("--force", is_flag=True, help="Replace files that exist.")
def generate(out: Path, force: bool, **settings: Any) -> None:
    """Write a synthetic grocery wave: orders.csv and layout.toml.

    The same options and seed give the same files.
    """
    from pickwave._cli.new_files import refuse_existing, write_files
    from pickwave._synthetic import Recipe, wave_files

    recipe = Recipe(**settings)
    command = ["pickwave", "solve", out / "orders.csv", "--layout", out / "layout.toml"]
    if recipe.bins_per_product > 1:
        command += ["--stock", out / "stock.csv"]
    if not force:
        refuse_existing(word for word in command if isinstance(word, Path))
    files = wave_files(recipe)
    write_files({out / name: text for name, text in files.items()})
    lines = files["orders.csv"].count("\n") - 1
    click.echo(f"Wrote {recipe.orders:,} orders of {lines:,} lines in all. Plan them with:")
    click.echo(f"  {shlex.join(map(str, command))}")
