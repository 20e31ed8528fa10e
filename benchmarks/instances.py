"""The public instances and their published results, for benchmarks and tests.

The instances are other people's files, so they stay outside the project: in `../shared/data`, or
wherever PICKWAVE_DATA points. The results are in `published/`, each file with its source.
"""

import csv
import os
from dataclasses import dataclass
from pathlib import Path

import pickwave

DATA = Path(os.environ.get("PICKWAVE_DATA", Path(__file__).resolve().parents[2] / "shared/data"))
_HERE = Path(__file__).parent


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
        for row in _published("foodmart")
    ]


def mainz(*families: str, table: str = "mainz") -> list[Instance]:
    """The Mainz files whose names start so: henn, muter, single-picker.

    With `table="policies"`, those of muter/ and muter-large/, with a value for each routing.
    """
    return [
        Instance(row["file"], DATA / "mainz" / row["file"], None, None, _figures(row))
        for row in _published(table)
        if row["file"].startswith(families)
    ]


def kris() -> list[Instance]:
    """Waves with deadlines, from Briant et al. (2023)."""
    folder = DATA / "kris"
    return [
        Instance(name, folder / f"{name}.csv", folder / f"{name}.toml", None, _figures(row))
        for row in _published("kris")
        for name in [row["wave"]]
    ]


def oxenstierna() -> list[Instance]:
    """Waves on floors with obstacles, from johanoxenstierna/OBP_instances."""
    folder = DATA / "oxenstierna"
    return [
        Instance(row["wave"], folder / row["wave"], folder / row["layout"], None, _figures(row))
        for row in _published("oxenstierna")
    ]


def happychic() -> list[Instance]:
    """Waves on the one-way floor of a menswear warehouse (Briant et al. 2020)."""
    folder = DATA / "happychic"
    return [_in_folder(folder / row["wave"], _figures(row)) for row in _published("happychic")]


def footwear() -> Instance:
    """160 orders on the L-shaped floor of de Assis, doi:10.17632/pf2w725pw3.1."""
    return _in_folder(DATA / "footwear", {"annealing": 74_082})


def scattered() -> list[Instance]:
    """Our own generated waves, in which each product lies in several bins."""
    folder = _HERE / "scattered"
    return [_in_folder(folder / row["wave"], _figures(row)) for row in _published("scattered")]


def ecommerce() -> Instance:
    """3,584 orders of a web shop, from samirsaci/picking-route."""
    folder = DATA / "ecommerce"
    return Instance("ecommerce", folder / "lines.csv", folder / "layout.toml", None, {})


def _in_folder(folder: Path, published: dict[str, float]) -> Instance:
    stock = folder / "stock.csv"
    files = folder / "orders.csv", folder / "layout.toml", stock if stock.exists() else None
    return Instance(folder.name, *files, published)


def _published(table: str) -> list[dict[str, str]]:
    lines = (_HERE / "published" / f"{table}.csv").read_text().splitlines()
    return list(csv.DictReader(line for line in lines if not line.startswith("#")))


def _figures(row: dict[str, str]) -> dict[str, float]:
    names = ("file", "wave", "layout")
    return {name: float(cell) for name, cell in row.items() if cell and name not in names}
