"""Comparisons that forgive rounding and nothing else. NaN passes none of them."""

import math

ROUNDING = 2e-6
"""Plan files round to six decimals."""

SHARE = 1e-8
"""What sums of large numbers may lose, as a share of the result."""


def same(one: float, other: float, slack: float = ROUNDING) -> bool:
    return math.isclose(one, other, rel_tol=SHARE, abs_tol=slack)


def at_most(amount: float, limit: float, slack: float = ROUNDING) -> bool:
    return amount <= limit or same(amount, limit, slack)


def spell(amount: float) -> str:
    return f"{amount:.12g}"
