"""Set partitioning, relaxed with entropy: trolley j is used to the extent exp(-reduced cost).

Costs and prices are counted in units of the temperature. Unlike the LP, this relaxation is solved
by a few Newton steps from any nearby prices, and its value favours a remainder that can be
partitioned in many good ways.
"""

from typing import NamedTuple

import numpy as np

from pickwave_workers.jit import fill, inline, kernel

_NEWTON_STEPS = 12
_CLOSE_ENOUGH = 0.03
"""Newton's method stops after so many steps, or when one promises no more than this."""


class EntropicRelaxation(NamedTuple):
    """Column j has `costs[j]` and the rows `entries[starts[j] : starts[j + 1]]`, rising.

    Row i is to be covered `demands[i]` times. A weak proximal term holds `prices` near `centre`,
    which keeps them finite when that is impossible.
    `uses` receives the answer; the rest is working memory.
    """

    starts: np.ndarray
    entries: np.ndarray
    costs: np.ndarray
    demands: np.ndarray
    centre: np.ndarray
    prices: np.ndarray
    uses: np.ndarray
    gradient: np.ndarray
    step: np.ndarray
    hessian: np.ndarray


@inline
def _evaluate(model: EntropicRelaxation, rows: int, columns: int, proximal_weight: float) -> float:
    """The dual objective at the present prices. Also sets `uses`."""
    value = 0.0
    for row in range(rows):
        value += model.demands[row] * model.prices[row]
        value -= proximal_weight / 2 * (model.prices[row] - model.centre[row]) ** 2
    for column in range(columns):
        gain = -model.costs[column]
        for entry in range(model.starts[column], model.starts[column + 1]):
            gain += model.prices[model.entries[np.uintp(entry)]]
        model.uses[column] = np.exp(min(gain, 200.0))
        value -= model.uses[column]
    return value


@inline
def _differentiate(
    model: EntropicRelaxation, rows: int, columns: int, proximal_weight: float
) -> None:
    """Fill the gradient and the upper triangle of the negated Hessian."""
    hessian = model.hessian
    for row in range(rows):
        fill(hessian[row], rows, 0)
    for column in range(columns):
        use, end = model.uses[column], model.starts[column + 1]
        for entry in range(model.starts[column], end):
            row = model.entries[np.uintp(entry)]
            for other in range(entry, end):
                hessian[row, model.entries[np.uintp(other)]] += use
    for row in range(rows):
        drift = model.prices[row] - model.centre[row]
        model.gradient[row] = model.demands[row] - hessian[row, row] - proximal_weight * drift
        # Damping by the shortfall keeps the step sane for a row that is barely covered.
        hessian[row, row] += proximal_weight + 0.2 * abs(model.gradient[row])


@inline
def _solve_step(model: EntropicRelaxation, rows: int) -> None:
    """Gaussian elimination on the upper triangle, which needs no pivoting here."""
    hessian, step = model.hessian, model.step
    for row in range(rows):
        step[row] = model.gradient[row]
    for pivot in range(rows):
        for row in range(pivot + 1, rows):
            factor = hessian[pivot, row] / hessian[pivot, pivot]
            step[row] -= factor * step[pivot]
            source, target = hessian[pivot, row:rows], hessian[row, row:rows]
            for column in range(rows - row):
                target[column] -= factor * source[column]
    for row in range(rows - 1, -1, -1):
        for column in range(row + 1, rows):
            step[row] -= hessian[row, column] * step[column]
        step[row] /= hessian[row, row]


@kernel
def relax(model: EntropicRelaxation, rows: int, columns: int, proximal_weight: float) -> float:
    """Move the prices to the maximum of the dual, and return it."""
    value = _evaluate(model, rows, columns, proximal_weight)
    for _ in range(_NEWTON_STEPS):
        _differentiate(model, rows, columns, proximal_weight)
        _solve_step(model, rows)
        promise = 0.0
        for row in range(rows):
            promise += model.gradient[row] * model.step[row]
        if not promise > _CLOSE_ENOUGH:
            return value + promise / 2
        before, stride = value, 1.0
        for halving in range(8):
            for row in range(rows):
                model.prices[row] += stride * model.step[row]
            value = _evaluate(model, rows, columns, proximal_weight)
            if value > before:
                break
            stride = -(0.5 ** (halving + 1))
    return value
