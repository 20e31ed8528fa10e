"""Seeded grocery waves of any size.

Departments fill stretches of rack, a few products draw most of the demand, and each shopper leans
towards one department. All chance comes from `Random.random`, the one stream that Python keeps
the same in every version.
"""

import math
from bisect import bisect
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate, groupby
from random import Random

from pickwave._layout_text import layout_text
from pickwave._readers.layouts.hall import Hall
from pickwave._readers.tables.sheet import MAX_ROWS
from pickwave_common.errors import InputError
from pickwave_common.wave import Trolley

# What is written must be readable, and the number of lines varies a little round its mean.
MAX_LINES = MAX_BINS = MAX_ROWS * 19 // 20

_DEPARTMENTS = ("FRUIT", "VEG", "BAKERY", "DAIRY", "MEAT", "PANTRY", "SNACKS", "DRINKS", "HOME")
_POPULARITY_EXPONENT = 0.8  # Zipf's law: the nth best seller is ordered in proportion to n ** -0.8.
_FAVOURITE_SHARE = 0.3
_QUANTITIES = (1, 1, 1, 1, 1, 1, 2, 2, 2, 3, 4, 6)


@dataclass(frozen=True, kw_only=True)
class Recipe:
    """The wave to make. `order_lines` is the mean number of lines in an order."""

    orders: int
    seed: int = 0
    aisles: int = 8
    blocks: int = 2
    slots_per_block: int = 12
    levels: int = 3
    order_lines: float = 8
    bins_per_product: int = 1
    baskets: int = 8
    basket_units: int = 40

    def __post_init__(self) -> None:
        if self.num_bins > MAX_BINS:
            raise InputError(f"that makes {self.num_bins:,} bins; the limit is {MAX_BINS:,}")
        if not self.orders * self.order_lines <= MAX_LINES:
            raise InputError(f"orders times lines per order must be at most {MAX_LINES:,}")
        if self.bins_per_product > self.num_bins:
            raise InputError(f"a product cannot lie in more than the {self.num_bins:,} bins")
        if self.order_lines > self.most_lines:
            raise InputError(
                f"an order can have at most {self.most_lines:,} lines here: half the products, "
                "and no more than a trolley's units"
            )

    @property
    def num_bins(self) -> int:
        return self.aisles * self.blocks * self.slots_per_block * self.levels

    @property
    def num_products(self) -> int:
        return self.num_bins // self.bins_per_product

    @property
    def most_lines(self) -> int:
        return min(max(self.num_products // 2, 1), self.baskets * self.basket_units)


def wave_files(recipe: Recipe) -> dict[str, str]:
    """The text of layout.toml, orders.csv and, if products lie in several bins, stock.csv."""
    hall = Hall(
        aisles=recipe.aisles,
        blocks=recipe.blocks,
        slots_per_block=recipe.slots_per_block,
        aisle_spacing=3.5,
        slot_width=1,
        cross_aisle_width=3,
    )
    trolley = Trolley(baskets=recipe.baskets, basket_units=recipe.basket_units)
    files = {"layout.toml": layout_text(hall, (0, -2), "{aisle}-{slot:2}-{level}", trolley)}
    rng = Random(recipe.seed)
    bins = [
        f"{aisle.name}-{slot:02}-{level}"
        for aisle in hall.named_aisles()
        for slot in range(1, recipe.blocks * recipe.slots_per_block + 1)
        for level in range(1, recipe.levels + 1)
    ]
    shop = _Shop(recipe.num_products, rng)
    orders = (_order(recipe, shop, rng) for _ in range(recipe.orders))
    if recipe.bins_per_product == 1:
        return files | {"orders.csv": _orders_csv(orders, shop.skus, bins)}
    listed = list(orders)
    return files | {
        "orders.csv": _orders_csv(iter(listed), shop.skus, None),
        "stock.csv": "".join(_stock_rows(listed, shop.skus, bins, recipe.bins_per_product, rng)),
    }


class _Shop:
    """The products in rack order, each with a department and a popularity."""

    def __init__(self, count: int, rng: Random) -> None:
        departments = [_DEPARTMENTS[n * len(_DEPARTMENTS) // count] for n in range(count)]
        self.skus = [f"{name}-{number:04}" for number, name in enumerate(departments, start=1)]
        sales_ranks = _shuffled(range(count), rng)
        weights = ((rank + 1) ** -_POPULARITY_EXPONENT for rank in sales_ranks)
        self._cumulative_weights = list(accumulate(weights, initial=0.0))
        sizes = (len(list(products)) for _, products in groupby(departments))
        starts = list(accumulate(sizes, initial=0))
        self.everything = range(count)
        self.departments = list(map(range, starts, starts[1:]))

    def draw(self, among: range, chance: float) -> int:
        """A product of this stretch of rack, by popularity. `chance` is from 0 to 1."""
        cumulative = self._cumulative_weights
        low, high = cumulative[among.start], cumulative[among.stop]
        return bisect(cumulative, low + chance * (high - low), among.start + 1, among.stop) - 1


def _order(recipe: Recipe, shop: _Shop, rng: Random) -> dict[int, int]:
    """The quantity of each product in an order that fits one trolley."""
    chance = rng.random
    # A gamma distribution of shape two: many small orders, and a few weekly shops.
    gamma_of_mean_one = -math.log((1 - chance()) * (1 - chance())) / 2
    extra_lines = int(gamma_of_mean_one * (recipe.order_lines - 1) + chance())  # Rounded by lot.
    size = min(1 + extra_lines, recipe.most_lines)
    spare_units = recipe.baskets * recipe.basket_units - size
    favourite = shop.departments[int(chance() * len(shop.departments))]
    order: dict[int, int] = {}
    while len(order) < size:
        among = favourite if chance() < _FAVOURITE_SHARE else shop.everything
        product = shop.draw(among, chance())
        if product not in order:
            wanted = _QUANTITIES[int(chance() * len(_QUANTITIES))]
            order[product] = min(wanted, 1 + spare_units)
            spare_units -= order[product] - 1
    return order


def _orders_csv(orders: Iterator[dict[int, int]], skus: list[str], bins: list[str] | None) -> str:
    endings = [f",{bin}\n" for bin in bins] if bins else ["\n"] * len(skus)
    rows = (
        "".join(f"{number},{skus[p]},{quantity}{endings[p]}" for p, quantity in order.items())
        for number, order in enumerate(orders, start=1001)
    )
    return "order,sku,quantity" + (",bin\n" if bins else "\n") + "".join(rows)


def _stock_rows(
    orders: list[dict[int, int]], skus: list[str], bins: list[str], copies: int, rng: Random
) -> Iterator[str]:
    """Products scattered over the hall. Together their bins cover the demand; one alone may not."""
    demand: Counter[int] = Counter()
    for order in orders:
        demand.update(order)
    places = _shuffled(range(len(bins)), rng)
    yield "sku,bin,quantity\n"
    for product, sku in enumerate(skus):
        share = math.ceil(demand[product] / copies)
        for place in sorted(places[product * copies : (product + 1) * copies]):
            surplus = 1 + int(rng.random() * (share + 6))
            yield f"{sku},{bins[place]},{share + surplus}\n"


def _shuffled(numbers: Sequence[int], rng: Random) -> list[int]:
    return sorted(numbers, key=lambda _: rng.random())
