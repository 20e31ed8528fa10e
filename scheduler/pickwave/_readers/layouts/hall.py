"""A regular hall: evenly spaced aisles, and blocks of equal length."""

import re
from dataclasses import dataclass
from itertools import chain, islice, product
from string import ascii_uppercase

from pickwave_common.errors import InputError
from pickwave_common.floor.geometry import MAX_COORDINATE
from pickwave_common.floor.grid import MAX_AISLES, MAX_BLOCKS, Aisle

MAX_SLOTS = 10_000
"""The most slots along one aisle."""

FIRST_NAME = re.compile(r"[A-Za-z]{1,2}|[A-Za-z]{0,10}[0-9]{1,6}")
"""A name that `count_on` can start from."""


class HallError(InputError):
    """A measurement that no hall can have; `field` names it."""

    def __init__(self, field: str, cause: str) -> None:
        super().__init__(f"{field} {cause}")
        self.field, self.cause = field, cause


@dataclass(frozen=True, kw_only=True)
class Hall:
    """The first aisle runs along x = 0, and the first cross-aisle's centre line along y = 0.

    With `odd_even`, slots 1 and 2 face each other across the aisle, then 3 and 4, and so on.
    """

    aisles: int
    aisle_spacing: float
    slots_per_block: int
    slot_width: float
    cross_aisle_width: float
    blocks: int = 1
    first_aisle: str = "A"
    odd_even: bool = False

    def __post_init__(self) -> None:
        self._check_range("aisles", 1, MAX_AISLES)
        self._check_range("blocks", 1, MAX_BLOCKS)
        self._check_range("slots_per_block", 1, MAX_SLOTS // self.blocks)
        longest = MAX_COORDINATE / MAX_SLOTS / 2
        self._check_range("aisle_spacing", 0.001, longest)
        self._check_range("slot_width", 0.001, longest)
        self._check_range("cross_aisle_width", 0, longest)
        if self.odd_even and self.slots_per_block % 2:
            raise HallError("slots_per_block", "must be even where odd and even slots face")
        if not FIRST_NAME.fullmatch(self.first_aisle):
            raise HallError("first_aisle", "must be a name to count on from: A, AA, 1, 01 or R01")

    def named_aisles(self) -> tuple[Aisle, ...]:
        names = count_on(self.first_aisle, self.aisles)
        return tuple(Aisle(name, _rounded(n * self.aisle_spacing)) for n, name in enumerate(names))

    def cross_aisles(self) -> tuple[float, ...]:
        rack = self.slots_per_block // self._sides * self.slot_width
        return tuple(_rounded(n * (rack + self.cross_aisle_width)) for n in range(self.blocks + 1))

    def slots(self) -> list[float]:
        """The y of the middle of each slot."""
        rack_starts = [y + self.cross_aisle_width / 2 for y in self.cross_aisles()[:-1]]
        bays = [slot // self._sides for slot in range(self.slots_per_block)]
        return [
            _rounded(start + (bay + 0.5) * self.slot_width) for start in rack_starts for bay in bays
        ]

    @property
    def _sides(self) -> int:
        return 2 if self.odd_even else 1

    def _check_range(self, field: str, least: float, most: float) -> None:
        if not least <= (value := getattr(self, field)) <= most:
            raise HallError(field, f"must be from {least} to {most:,.0f}, not {value}")


def count_on(first: str, count: int) -> list[str]:
    """A, B, ... Z, AA as spreadsheets name columns; or R01, R02, ..."""
    if first[-1].isdigit():
        prefix = first.rstrip("0123456789")
        digits = first.removeprefix(prefix)
        return [f"{prefix}{int(digits) + n:0{len(digits)}}" for n in range(count)]
    words = chain.from_iterable(product(ascii_uppercase, repeat=size) for size in (1, 2, 3))
    later = (
        word for word in map("".join, words) if (len(word), word) >= (len(first), first.upper())
    )
    return [word.lower() if first.islower() else word for word in islice(later, count)]


def _rounded(length: float) -> float:
    """Without the binary noise of sums such as 0.1 + 0.2."""
    return round(float(length), 9)
