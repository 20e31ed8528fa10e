"""The public instances and their published results, for benchmarks and tests.

They are other people's files, so they stay outside the project: in `../shared/data`, or wherever
PICKWAVE_DATA points.
"""

import csv
import os
from dataclasses import dataclass
from pathlib import Path

import pickwave

DATA = Path(os.environ.get("PICKWAVE_DATA", Path(__file__).resolve().parents[2] / "shared/data"))


@dataclass(frozen=True)
class Instance:
    """A wave's files, and its row of published figures."""

    name: str
    orders: Path
    layout: Path | None
    stock: Path | None
    published: dict[str, float]

    def read(self) -> pickwave.Wave:
        return pickwave.read_wave(self.orders, layout=self.layout, stock=self.stock)

    def arguments(self) -> list[str]:
        """The files as `pickwave solve` takes them."""
        files = {"--layout": self.layout, "--stock": self.stock}
        return [str(self.orders), *(f"{flag}={path}" for flag, path in files.items() if path)]


def foodmart_instance(
    orders: str, aisles: int = 8, blocks: int = 2, published: dict[str, float] | None = None
) -> Instance:
    """`orders` is the end of a file's name, such as "d5_ord30" or "ord1000_fsd10"."""
    folder = DATA / "foodmart"
    size = "smallInstances" if orders.startswith("d") else "largeInstances"
    return Instance(
        f"b{blocks}_a{aisles}_{orders}",
        folder / size / f"instances_{orders}",
        folder / f"warehouse_{aisles}_{blocks - 1}_3_1560",
        folder / "productsDB_1560_locations",
        published or {},
    )


def foodmart() -> list[Instance]:
    """The 120 instances of Valle and Beasley (2020)."""
    return [
        foodmart_instance(
            f"d{row['delta']}_ord{row['orders']}",
            int(row["aisles"]),
            int(row["blocks"]),
            _figures(row),
        )
        for row in _rows(DATA / "foodmart/published.csv")
    ]


def mainz(*families: str) -> list[Instance]:
    """The Mainz files of these families: henn, muter, single-picker."""
    return [
        Instance(row["file"], DATA / "mainz" / row["file"], None, None, _figures(row))
        for row in _rows(DATA / "mainz/published.csv")
        if row["file"].startswith(families)
    ]


def kris() -> list[Instance]:
    """Waves with deadlines, from Briant et al. (2023)."""
    folder = DATA / "kris"
    return [
        Instance(name, folder / f"{name}.csv", folder / f"{name}.toml", None, _figures(row))
        for row in _rows(folder / "published.csv")
        for name in [row.pop("wave")]
    ]


def ecommerce() -> Instance:
    """3,584 orders of a web shop, from samirsaci/picking-route."""
    folder = DATA / "ecommerce"
    return Instance("ecommerce", folder / "lines.csv", folder / "layout.toml", None, {})


def _rows(path: Path) -> list[dict[str, str]]:
    with path.open(newline="") as file:
        return list(csv.DictReader(file))


def _figures(row: dict[str, str]) -> dict[str, float]:
    return {name: float(cell) for name, cell in row.items() if cell and name != "file"}
