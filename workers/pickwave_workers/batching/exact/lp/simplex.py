"""The dual and the primal simplex method, with the two-pass ratio tests of Harris (1973).

Set partitioning is highly degenerate, so each method first perturbs what it keeps feasible.
"""

import numpy as np

from pickwave_workers.batching.exact.lp.tableau import (
    AT_LOWER,
    AT_UPPER,
    BASIC,
    LEAST_PIVOT,
    Tableau,
    add_multiple,
    bound_held,
    direction,
    exchange,
    find_norms,
    find_pivot_column,
    find_pivot_row,
    find_reduced_costs,
    find_values,
)
from pickwave_workers.jit import inline, kernel

_VALUE_TOLERANCE, _COST_TOLERANCE = 1e-8, 1e-8
_VALUE_SHIFT, _COST_SHIFT = 1e-6, 1e-4


@inline
def _scatter(index: int) -> float:
    """A number from 1 to 2 that differs for every index."""
    return 1 + (index * 40_503 & 0xFFFF) / 0x10000


@inline
def _pivot(tableau: Tableau, place: int, entering: int, step: float, leaves_as: int) -> None:
    """Move the entering variable by `step`, and exchange it for the one at this place."""
    add_multiple(tableau.values, -step, tableau.pivot_column)
    tableau.values[place] = bound_held(tableau, entering) + step
    dual_step = tableau.reduced[entering] / tableau.pivot_row[entering]
    add_multiple(tableau.reduced, -dual_step, tableau.pivot_row)
    tableau.status[tableau.basis[place]], tableau.status[entering] = leaves_as, BASIC
    exchange(tableau, place, entering)


@inline
def _excess(tableau: Tableau, place: int) -> float:
    """By how much a basic variable lies above its bounds, or, if negative, below."""
    variable, value = tableau.basis[place], tableau.values[place]
    within = min(max(value, tableau.lower[variable]), tableau.upper[variable])
    return value - within


@inline
def _steepest_leaving(tableau: Tableau) -> int:
    """The place of the variable that breaks its bounds most steeply, or -1 if none does."""
    find_norms(tableau)
    best, steepest = -1, 0.0
    for place in range(len(tableau.basis)):
        excess = _excess(tableau, place)
        if abs(excess) > _VALUE_TOLERANCE and excess**2 > steepest * tableau.norms[place]:
            best, steepest = place, excess**2 / tableau.norms[place]
    return best


@inline
def _dual_ratio_test(tableau: Tableau, sign: float) -> int:
    """The variable that enters, if the leaving one has an excess of this sign; or -1."""
    longest = np.inf
    for variable in range(len(tableau.costs)):
        way = direction(tableau, variable)
        pivot = sign * way * tableau.pivot_row[variable]
        room = max(way * tableau.reduced[variable], 0.0) + _COST_TOLERANCE
        if (pivot > LEAST_PIVOT) & (room < longest * pivot):
            longest = room / pivot
    best, largest = -1, LEAST_PIVOT
    for variable in range(len(tableau.costs)):
        way = direction(tableau, variable)
        pivot = sign * way * tableau.pivot_row[variable]
        if (pivot > largest) & (way * tableau.reduced[variable] <= longest * pivot):
            best, largest = variable, pivot
    return best


@kernel
def dual_simplex(tableau: Tableau, most_pivots: int) -> tuple[int, float]:
    """Bring the basic variables within bounds. Returns the pivots, and about what they cost."""
    find_values(tableau)
    find_reduced_costs(tableau)
    for variable in range(len(tableau.costs)):
        way = direction(tableau, variable)
        room = max(way * tableau.reduced[variable], 0.0)
        tableau.reduced[variable] = way * (room + _COST_SHIFT * _scatter(variable))
    rise = 0.0
    for pivots in range(most_pivots):
        place = _steepest_leaving(tableau)
        if place < 0:
            return pivots, rise
        excess = _excess(tableau, place)
        find_pivot_row(tableau, place)
        entering = _dual_ratio_test(tableau, 1.0 if excess > 0 else -1.0)
        if entering < 0:
            break
        find_pivot_column(tableau, entering)
        step = excess / tableau.pivot_column[place]
        rise += step * tableau.reduced[entering]
        _pivot(tableau, place, entering, step, AT_UPPER if excess > 0 else AT_LOWER)
    return most_pivots, rise


@inline
def _steepest_entering(tableau: Tableau) -> int:
    """The variable along which the cost falls most steeply, or -1 if there is none."""
    best, steepest = -1, 0.0
    for variable in range(len(tableau.costs)):
        gain = -direction(tableau, variable) * tableau.reduced[variable]
        if (gain > _COST_TOLERANCE) & (gain * gain > steepest * tableau.devex[variable]):
            best, steepest = variable, gain * gain / tableau.devex[variable]
    return best


@inline
def _room(tableau: Tableau, place: int, fall: float) -> float:
    """How far a basic variable can go, downwards if `fall` is positive and otherwise upwards."""
    variable, value = tableau.basis[place], tableau.values[place]
    room = value - tableau.lower[variable] if fall > 0 else tableau.upper[variable] - value
    return max(room, 0.0)


@inline
def _primal_ratio_test(tableau: Tableau, way: int) -> tuple[int, float]:
    """The place of the variable that leaves, or -1, and how far the entering one moves."""
    longest = np.inf
    for place in range(len(tableau.basis)):
        fall = way * tableau.pivot_column[place]
        if abs(fall) > LEAST_PIVOT:
            longest = min(
                longest, (_room(tableau, place, fall) + _VALUE_TOLERANCE / 10) / abs(fall)
            )
    best, largest, distance = -1, LEAST_PIVOT, np.inf
    for place in range(len(tableau.basis)):
        fall = way * tableau.pivot_column[place]
        if abs(fall) > largest and _room(tableau, place, fall) <= longest * abs(fall):
            best, largest, distance = place, abs(fall), _room(tableau, place, fall) / abs(fall)
    return best, distance


@inline
def _update_devex(tableau: Tableau, entering: int) -> None:
    devex, pivot_row = tableau.devex, tableau.pivot_row
    factor = min(devex[entering] / pivot_row[entering] ** 2, 1e12)
    for variable in range(len(devex)):
        devex[variable] = max(devex[variable], factor * pivot_row[variable] * pivot_row[variable])
    devex[entering] = 1


@inline
def _shift_values_inwards(tableau: Tableau) -> None:
    for place in range(len(tableau.basis)):
        variable, shift = tableau.basis[place], _VALUE_SHIFT * _scatter(place)
        above_lower = max(tableau.values[place], tableau.lower[variable] + shift)
        below_upper = min(above_lower, tableau.upper[variable] - shift)
        tableau.values[place] = max(below_upper, tableau.lower[variable])


@kernel
def primal_simplex(tableau: Tableau, most_pivots: int) -> tuple[int, bool]:
    """Lower the cost as far as it goes. Returns the pivots, and whether the basis is optimal."""
    find_reduced_costs(tableau)
    _shift_values_inwards(tableau)
    for variable in range(len(tableau.costs)):
        tableau.devex[variable] = 1
    pivots, entering = 0, _steepest_entering(tableau)
    while entering >= 0 and pivots < most_pivots:
        way = direction(tableau, entering)
        find_pivot_column(tableau, entering)
        place, distance = _primal_ratio_test(tableau, way)
        width = tableau.upper[entering] - tableau.lower[entering]
        if width < distance:
            add_multiple(tableau.values, -way * width, tableau.pivot_column)
            tableau.status[entering] = AT_UPPER if way > 0 else AT_LOWER
        elif place < 0:
            break
        else:
            find_pivot_row(tableau, place)
            _update_devex(tableau, entering)
            leaves_as = AT_LOWER if way * tableau.pivot_column[place] > 0 else AT_UPPER
            _pivot(tableau, place, entering, way * distance, leaves_as)
        pivots, entering = pivots + 1, _steepest_entering(tableau)
    find_values(tableau)
    is_optimal = entering < 0
    for place in range(len(tableau.basis)):
        is_optimal &= abs(_excess(tableau, place)) < 10 * _VALUE_TOLERANCE
    return pivots, is_optimal
