"""Random numbers for kernels: the SplitMix64 generator of Steele, Lea and Flood (2014)."""

from typing import Any

import numpy as np

from pickwave_workers.jit import inline

# The published constants. The multipliers are written as signed 64-bit numbers.
_INCREMENT = np.uint64(0x9E3779B97F4A7C15)
_FIRST_MULTIPLIER = -0x40A7B892E31B1A47
_SECOND_MULTIPLIER = -0x6B2FB644ECCEEE15


@inline
def random_bits(seed: Any) -> int:
    """64 random bits. `seed` is an array of one 64-bit number, which this moves on."""
    # Unsigned: LLVM takes a signed sum never to overflow, and would make some draws constant.
    seed[0] = np.int64(np.uint64(seed[0]) + _INCREMENT)
    return scramble(seed[0])


@inline
def _shift_in_zeros(value: int, bits: int) -> int:
    return (value >> bits) & ((1 << (64 - bits)) - 1)


@inline
def scramble(value: int) -> int:
    """A hash in which every bit depends on every bit of the value."""
    value = (value ^ _shift_in_zeros(value, 30)) * _FIRST_MULTIPLIER
    value = (value ^ _shift_in_zeros(value, 27)) * _SECOND_MULTIPLIER
    return value ^ _shift_in_zeros(value, 31)


@inline
def below(bits: int, count: int) -> int:
    """A number from 0 to `count` - 1, made of the lowest 20 of these random bits."""
    # An unsigned index spares Numba's test for a negative one.
    return np.uintp((bits & 0xFFFFF) * count >> 20)  # type: ignore[return-value]
