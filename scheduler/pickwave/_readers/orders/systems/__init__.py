"""What is known about particular systems: a TOML file for each, with the keys of `System`.

A file holds only what the general vocabulary would miss or get wrong.
"""

import tomllib
from collections.abc import Iterable
from functools import cache
from pathlib import Path

import msgspec
from msgspec import Struct, field

from pickwave._readers.orders.vocabulary.states import State
from pickwave._readers.tables.header_names import header_key

ANY_OTHER = "*"


class System(Struct, frozen=True, kw_only=True, forbid_unknown_fields=True):
    """One system's exports. Headers and cells match whatever their case and punctuation."""

    name: str = ""
    sources: list[str] = field(default_factory=list)
    signatures: list[list[str]] = field(default_factory=list)
    """A table is this system's if it has all the headers of one of these lists."""
    orders: dict[str, list[str]] = field(default_factory=dict)
    """Headers by role. For the order, sku, quantity and bin, the first that is present counts."""
    stock: dict[str, list[str]] = field(default_factory=dict)
    cells: dict[str, dict[State, list[str]]] = field(default_factory=dict)
    """For a header, its cells by what they say; "*" is any other cell that is not blank."""
    order_level: list[str] = field(default_factory=list)
    """Headers that are filled on an order's first row only, and hold for all its rows."""
    three_decimals: list[str] = field(default_factory=list)
    """Headers whose numbers always have three decimals, so that 1,000 is one."""
    continues_orders: bool = False
    """Whether a blank order cell continues the order above."""
    reserves_for_open_orders: bool = False
    """Whether reserved stock is set aside for the very orders that are being picked."""
    variant_headers: list[str] = field(default_factory=list)
    """The stock's headers whose cells follow its name, as in "Shirt - Red / M"."""
    no_variant: str = ""
    """What those cells hold for a product that has no variants."""

    def states(self, header: str) -> dict[str, State]:
        """What this column's cells say, by their `header_key`."""
        return {
            cell if cell == ANY_OTHER else header_key(cell): state
            for name, by_state in self.cells.items()
            if header_key(name) == header_key(header)
            for state, cells in by_state.items()
            for cell in cells
        }


@cache
def known_systems() -> list[System]:
    files = sorted(Path(__file__).parent.glob("*.toml"))
    return [msgspec.convert(tomllib.loads(file.read_text("utf-8")), System) for file in files]


@cache
def _signatures() -> list[tuple[frozenset[str], System]]:
    """The longest come first, being the least likely to fit by chance."""
    signatures = [
        (frozenset(map(header_key, headers)), system)
        for system in known_systems()
        for headers in system.signatures
    ]
    return sorted(signatures, key=lambda pair: -len(pair[0]))


def recognise(headers: Iterable[str]) -> System:
    """The system that writes these headers, or one of which nothing is known."""
    keys = set(map(header_key, headers))
    return next((system for signature, system in _signatures() if signature <= keys), System())
