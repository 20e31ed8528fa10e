"""One trolley with a choice of bins: the time to a proof, with default options.

The Mainz single-picker files have published optima. The generated ones are in their format: one
block, one order, and each product in several bins. In a `unit` file one bin is enough for a
product; in a `varying` file a bin holds one to three units, and up to six are ordered.

Spread `even`, each product lies in ten bins. Spread by `classes`, much as in the Mainz files of ten
bins on average, most ordered products are fast movers in 37 bins, and a few lie in five or two.
"""

import argparse
import random
import tempfile
from itertools import product
from pathlib import Path

from benchmarks.commands import timed_solve
from benchmarks.instances import mainz
from benchmarks.table import print_header, print_row

TARGET_SECONDS = 5


def generated_file(seed: int, demand: str, cells: int, spread: str = "even") -> str:
    """The text of a file with 50 aisles and 30 products, each in random bins."""
    rng = random.Random(seed)
    aisles, products = 50, 30
    copies = [10] * products
    if spread == "classes":
        copies = rng.choices((37, 5, 2), weights=(80, 15, 5), k=products)
    places = iter(rng.sample(list(product(range(aisles), range(cells))), sum(copies)))
    stock, order = [], []
    for sku in range(products):
        held = [rng.randint(1, 3) if demand == "varying" else 1 for _ in range(copies[sku])]
        for units in held:
            aisle, cell = next(places)
            stock.append(
                f"ID {sku} AISLE {aisle} CELL {cell} QUANTITY {units} LEFT_RIGHT_HAND_SIDE left"
            )
        ordered = rng.randint(1, min(6, sum(held))) if demand == "varying" else 1
        order.append(f"ID {sku} QUANTITY {ordered}")
    lines = [
        f"NAME : {demand}_F10_m{aisles}_C{cells}_a{products}_{seed}",
        "TYPE : Single_picker_routing_with_scattered_storage",
        "LAYOUT : single-block",
        f"NUM_AISLES : {aisles}",
        f"NUM_CELLS : {cells}",
        f"DEPOT_AISLE : {rng.randrange(aisles)}",
        f"DEPOT_LOCATION : {rng.choice(['top', 'bottom'])}",
        "DISTANCE_AISLE_TO_AISLE : 3",
        "DISTANCE_CELL_TO_CELL : 1",
        "DISTANCE_TOP_TO_CELL : 1",
        "DISTANCE_BOTTOM_TO_CELL : 1",
        "DISTANCE_TOP_OR_BOTTOM_TO_DEPOT : 0",
        "ARTICLE_SECTION",
        f"NUM_ARTICLES : {products}",
        *(f"ID {sku}" for sku in range(products)),
        "SKU_SECTION",
        f"NUM_SKUS : {len(stock)}",
        *stock,
        "ORDER_SECTION",
        f"NUM_ARTICLES : {products}",
        *order,
        "EOF",
    ]
    return "\n".join(lines) + "\n"


def solve_file(path: Path, published: float | None = None) -> bool:
    """Print the file's row, and return whether it meets the target."""
    plan, seconds, _ = timed_solve(path)
    print_row(path.stem, published or "", plan.distance, plan.status, seconds)
    as_published = published is None or abs(plan.distance - published) < 1e-6
    return plan.status == "optimal" and as_published and seconds < TARGET_SECONDS


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=1, help="generated files of each kind")
    parser.add_argument("--only", choices=("mainz", "generated"))
    arguments = parser.parse_args()
    print_header("file", "published", "distance", "status", "seconds of the whole command")
    met = []
    if arguments.only != "generated":
        met += [solve_file(one.orders, one.published["best"]) for one in mainz("single-picker")]
    if arguments.only != "mainz":
        kinds = product(
            ("unit", "varying"), ("even", "classes"), (30, 60, 180), range(arguments.seeds)
        )
        with tempfile.TemporaryDirectory() as folder:
            for demand, spread, cells, seed in kinds:
                path = Path(folder, f"{demand}_{spread}_C{cells}_seed{seed}.txt")
                path.write_text(generated_file(seed, demand, cells, spread))
                met.append(solve_file(path))
    print(f"\nProven optimal in under {TARGET_SECONDS} s: {sum(met)} (target {len(met)})")


if __name__ == "__main__":
    main()
