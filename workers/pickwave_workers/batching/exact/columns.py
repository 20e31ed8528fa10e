"""Trolleys as columns of the master problem, and the dual prices that value them."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from pickwave_common.problem import Batches
from pickwave_workers.batching.exact.pricing_pool import Tariff, charge_all


def pack_bits(flags: np.ndarray) -> np.ndarray:
    """Each row of flags as 64-bit words."""
    padded = np.zeros((len(flags), -(-flags.shape[1] // 64) * 64), bool)
    padded[:, : flags.shape[1]] = flags
    return np.packbits(padded, axis=1, bitorder="little").view(np.int64)


def flags_of(batches: Batches | np.ndarray, orders: int) -> np.ndarray:
    flags = np.zeros((len(batches), orders), bool)
    for row, batch in enumerate(batches):
        flags[row, batch] = True
    return flags


@dataclass(frozen=True)
class Columns:
    """Sets of orders as bits, and their route lengths in the meter's units."""

    sets: np.ndarray
    lengths: np.ndarray

    def __len__(self) -> int:
        return len(self.lengths)

    def __getitem__(self, chosen: np.ndarray | slice) -> "Columns":
        return Columns(self.sets[chosen], self.lengths[chosen])

    def __add__(self, more: "Columns") -> "Columns":
        return Columns(np.vstack([self.sets, more.sets]), np.append(self.lengths, more.lengths))

    def flags(self, orders: int) -> np.ndarray:
        bits = np.unpackbits(self.sets.view(np.uint8), axis=1, count=orders, bitorder="little")
        return bits.view(bool)

    def batches(self) -> Batches:
        return [np.flatnonzero(row).tolist() for row in self.flags(64 * self.sets.shape[1])]

    def carry(self, order: int) -> np.ndarray:
        return (self.sets[:, order >> 6] >> (order & 63) & 1).astype(bool)


class Quota(NamedTuple):
    """From `fewest` to `most` of a plan's routes have this length or more."""

    length: int
    fewest: int
    most: int


@dataclass(frozen=True)
class Gauge:
    """How the master problem measures a trolley. `unit` is the cost of a unit of length.

    The orders' `sizes` fill all but the last of `needed` trolleys, and leave a rest for that one.
    A trolley with less than the rest counts only in part towards those needed: `credits` gives
    its count by size. This is the mixed-integer rounding of the sum of all sizes.
    """

    unit: float
    sizes: np.ndarray
    needed: int
    credits: np.ndarray

    @classmethod
    def of(cls, unit: float, sizes: np.ndarray, room: int) -> "Gauge":
        full, rest = divmod(int(sizes.sum()) - 1, room)
        return cls(unit, sizes, full + 1, np.minimum(np.arange(room + 1) / (rest + 1), 1))


@dataclass(frozen=True)
class Prices:
    """Duals of the orders' rows, the cuts, the quotas, and the counts of trolleys and credits.

    A trolley's value is its cost and fines, less its prizes, rebates and the price of its credit.
    Its reduced cost is that less `per_trolley`. Whatever the prices, a plan that keeps the quotas
    costs at least `base` plus its trolleys' values.
    """

    prizes: np.ndarray
    cuts: np.ndarray
    fines: np.ndarray
    per_trolley: float
    per_credit: float
    gauge: Gauge
    rebates: tuple[tuple[Quota, float], ...] = ()

    @property
    def base(self) -> float:
        quotas = sum(min(price * q.fewest, price * q.most) for q, price in self.rebates)
        credits = self.per_credit * self.gauge.needed
        return float(self.prizes.sum() - self.fines.sum() + credits + quotas)

    @cached_property
    def tariff(self) -> Tariff:
        cuts_of = pack_bits(flags_of(self.cuts, len(self.prizes)).T)
        once, twice = np.zeros((2, cuts_of.shape[1]), np.int64)
        bonuses = self.per_credit * self.gauge.credits
        marks = np.array([quota.length for quota, _ in self.rebates], np.int64)
        rebates = np.array([price for _, price in self.rebates], float)
        earnings = self.prizes, self.gauge.sizes, bonuses, marks, rebates
        return Tariff(*earnings, self.fines, cuts_of, once, twice)

    def scaled(self, share: float) -> "Prices":
        prizes, fines = self.prizes * share, self.fines * share
        per_trolley, per_credit = self.per_trolley * share, self.per_credit * share
        rebates = tuple((quota, price * share) for quota, price in self.rebates)
        return Prices(prizes, self.cuts, fines, per_trolley, per_credit, self.gauge, rebates)

    def without(self, orders: list[int]) -> "Prices":
        """Prices at which no trolley wants these orders."""
        prizes = self.prizes.copy()
        prizes[orders] = -1e12
        return replace(self, prizes=prizes)

    def values(self, columns: Columns) -> np.ndarray:
        values = columns.lengths * self.gauge.unit
        for quota, price in self.rebates:
            values -= price * (columns.lengths >= quota.length)
        charge_all(self.tariff, columns.sets, values)
        return values


def lowest(values: np.ndarray, count: int) -> np.ndarray:
    """The places of the `count` lowest values, in no order."""
    return np.argpartition(values, count)[:count] if count < len(values) else np.arange(len(values))
