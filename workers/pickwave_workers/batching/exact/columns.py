"""Columns: sets of orders that one trolley can carry, each with its route length."""

from dataclasses import dataclass

import numpy as np

from pickwave_common.problem import Batches


def pack_bits(flags: np.ndarray) -> np.ndarray:
    """Each row of flags as a bit set in 64-bit words."""
    words = -(-flags.shape[1] // 64)
    padded = np.zeros((len(flags), 64 * words), bool)
    padded[:, : flags.shape[1]] = flags
    return np.packbits(padded, axis=1, bitorder="little").view(np.int64)


def flags_of(batches: Batches | np.ndarray, orders: int) -> np.ndarray:
    """A row for each batch, with a flag for each of the wave's orders."""
    flags = np.zeros((len(batches), orders), bool)
    for row, batch in enumerate(batches):
        flags[row, batch] = True
    return flags


def lowest(values: np.ndarray, count: int) -> np.ndarray:
    """The indices of the `count` lowest values, in no order."""
    if count >= len(values):
        return np.arange(len(values))
    return np.argpartition(values, count)[:count]


@dataclass(frozen=True)
class Columns:
    """A list of columns, which can be indexed like an array and joined with `+`."""

    sets: np.ndarray
    """For each column, the bit set of its orders."""
    lengths: np.ndarray
    """For each column, its route length in whole units."""

    def __len__(self) -> int:
        return len(self.lengths)

    def __getitem__(self, chosen: np.ndarray | slice) -> "Columns":
        if isinstance(chosen, slice):
            return Columns(self.sets[chosen], self.lengths[chosen])
        # Several times quicker than indexing by an array.
        places = np.flatnonzero(chosen) if chosen.dtype == bool else chosen
        return Columns(self.sets.take(places, axis=0), self.lengths.take(places))

    def __add__(self, more: "Columns") -> "Columns":
        return Columns(np.vstack([self.sets, more.sets]), np.append(self.lengths, more.lengths))

    def flags(self, orders: int) -> np.ndarray:
        """A row for each column, with a flag for each of the wave's orders."""
        bits = np.unpackbits(self.sets.view(np.uint8), axis=1, count=orders, bitorder="little")
        return bits.view(bool)

    def batches(self) -> Batches:
        return [np.flatnonzero(row).tolist() for row in self.flags(64 * self.sets.shape[1])]

    def carry(self, order: int) -> np.ndarray:
        """For each column, whether it carries this order."""
        word, bit = divmod(order, 64)
        return (self.sets[:, word] >> bit & 1).astype(bool)
