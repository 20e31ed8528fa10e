"""Arithmetic on quantities that leaves no float tolerance: 0.3 less 0.1 is 0.2."""

import math

_DIGITS = 12


def plus(first: float, second: float) -> float:
    total = first + second
    if total % 1 == 0 or math.isinf(total):
        return total
    magnitude = math.floor(math.log10(max(abs(first), abs(second))))
    return round(total, _DIGITS - magnitude)


def minus(first: float, second: float) -> float:
    return plus(first, -second)


def plain(quantity: float) -> int | float:
    """An int where the quantity is whole."""
    return int(quantity) if quantity % 1 == 0 and quantity < 2**53 else quantity
