"""The state of the simplex method, and the linear algebra on its explicit inverse."""

from typing import NamedTuple

import numpy as np

from pickwave_workers.jit import inline, kernel

AT_LOWER, BASIC, AT_UPPER = range(3)

LEAST_PIVOT = 1e-7
_ZERO = 1e-13


class Tableau(NamedTuple):
    """Minimise `costs` subject to `matrix @ columns - activities = 0` and the variables' bounds.

    The variables are the rows' activities and then the columns. A column outside the basis is zero.
    """

    matrix: np.ndarray
    """Small whole numbers, as bytes."""
    costs: np.ndarray
    lower: np.ndarray
    upper: np.ndarray
    status: np.ndarray
    reduced: np.ndarray
    """Each variable's reduced cost. An activity's is the dual of its row."""
    pivot_row: np.ndarray
    devex: np.ndarray
    """For each variable, an estimate of the squared length of its edge."""
    basis: np.ndarray
    """The variable at each place of the basis."""
    values: np.ndarray
    """By place in the basis, as are the next two."""
    pivot_column: np.ndarray
    norms: np.ndarray
    """The squared length of each row of the inverse."""
    inverse: np.ndarray
    """Of the basis, transposed, so that every inner loop runs along memory."""


@inline
def direction(tableau: Tableau, variable: int) -> int:
    """1 if a variable outside the basis may rise, -1 if it may fall, and otherwise 0."""
    is_free = tableau.lower[variable] < tableau.upper[variable]
    return is_free * (BASIC - np.int64(tableau.status[variable]))


@inline
def bound_held(tableau: Tableau, variable: int) -> float:
    bounds = tableau.upper if tableau.status[variable] == AT_UPPER else tableau.lower
    return bounds[variable]


@inline
def add_multiple(target: np.ndarray, factor: float, source: np.ndarray) -> None:
    for place in range(len(source)):
        target[place] += factor * source[place]


@inline
def _clear(array: np.ndarray) -> None:
    for place in range(len(array)):
        array[place] = 0


@inline
def find_pivot_column(tableau: Tableau, variable: int) -> None:
    rows = len(tableau.basis)
    _clear(tableau.pivot_column)
    if variable < rows:
        add_multiple(tableau.pivot_column, -1.0, tableau.inverse[variable])
        return
    for row in range(rows):
        entry = np.float64(tableau.matrix[row, variable - rows])
        if entry:
            add_multiple(tableau.pivot_column, entry, tableau.inverse[row])


@inline
def find_pivot_row(tableau: Tableau, place: int) -> None:
    rows = len(tableau.basis)
    of_columns = tableau.pivot_row[rows:]
    _clear(of_columns)
    for row in range(rows):
        factor = tableau.inverse[row, place]
        tableau.pivot_row[row] = -factor
        if abs(factor) > _ZERO:
            add_multiple(of_columns, factor, tableau.matrix[row])


@inline
def exchange(tableau: Tableau, place: int, variable: int) -> None:
    """Put the variable of `pivot_column` at this place of the basis."""
    for row in range(len(tableau.basis)):
        factor = tableau.inverse[row, place] / tableau.pivot_column[place]
        if abs(factor) > _ZERO:
            add_multiple(tableau.inverse[row], -factor, tableau.pivot_column)
            tableau.inverse[row, place] = factor
    tableau.basis[place] = variable


@inline
def find_norms(tableau: Tableau) -> None:
    norms = tableau.norms
    _clear(norms)
    for row in range(len(norms)):
        entries = tableau.inverse[row]
        for place in range(len(norms)):
            norms[place] += entries[place] * entries[place]


@inline
def find_values(tableau: Tableau) -> None:
    _clear(tableau.values)
    for row in range(len(tableau.basis)):
        if tableau.status[row] != BASIC:
            add_multiple(tableau.values, bound_held(tableau, row), tableau.inverse[row])


@inline
def find_reduced_costs(tableau: Tableau) -> None:
    rows = len(tableau.basis)
    for variable in range(len(tableau.costs)):
        tableau.reduced[variable] = tableau.costs[variable]
    for row in range(rows):
        if tableau.status[row] != BASIC:
            dual = 0.0
            for place in range(rows):
                dual += tableau.inverse[row, place] * tableau.costs[np.uintp(tableau.basis[place])]
            tableau.reduced[row] = dual
            add_multiple(tableau.reduced[rows:], -dual, tableau.matrix[row])


@kernel
def invert(tableau: Tableau) -> None:
    """Build the inverse for the basis that `status` names, and mend `status` if it names none."""
    rows, status = len(tableau.basis), tableau.status
    for row in range(rows):
        _clear(tableau.inverse[row])
        tableau.inverse[row, row], tableau.basis[row] = -1, row
    for variable in range(rows, len(status)):
        if status[variable] != BASIC:
            continue
        find_pivot_column(tableau, variable)
        best, largest = -1, LEAST_PIVOT
        for place in range(rows):
            is_open = tableau.basis[place] == place and status[place] != BASIC
            if is_open and abs(tableau.pivot_column[place]) > largest:
                best, largest = place, abs(tableau.pivot_column[place])
        if best < 0:
            status[variable] = AT_LOWER
        else:
            exchange(tableau, best, variable)
    for place in range(rows):
        status[tableau.basis[place]] = BASIC


@kernel
def write_row(tableau: Tableau, entries: np.ndarray) -> None:
    """Fill the last row, which was empty, so that its activity still has the basis's last place."""
    rows = len(tableau.basis)
    for column in range(len(entries)):
        tableau.matrix[rows - 1, column] = entries[column]
    for place in range(rows - 1):
        variable = tableau.basis[place]
        if variable >= rows and entries[variable - rows]:
            for row in range(rows - 1):
                tableau.inverse[row, rows - 1] += (
                    entries[variable - rows] * tableau.inverse[row, place]
                )
