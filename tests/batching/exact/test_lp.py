"""The simplex method against SCIP's, and the proof's independence of it."""

import numpy as np
import pytest
from pyscipopt import LP

from pickwave_common.messages.exact import ExactJob
from pickwave_workers.batching.exact.lp import program
from pickwave_workers.batching.exact.lp.program import LinearProgram
from pickwave_workers.batching.exact.turn import Turn
from pickwave_workers.jobs import run_job
from tests.batching.exact.support import basket_problem, one_each, optimum, random_problem

ROWS, COLUMNS = 25, 120


def random_program(seed):
    """Equations and ranges, with a dear column for each row so that there is a solution."""
    rng = np.random.default_rng(seed)
    matrix = np.hstack([np.eye(ROWS), rng.random((ROWS, COLUMNS)) < 0.2]).astype(np.uint8)
    sides = np.column_stack([np.ones(ROWS), rng.choice([1.0, 1.0, 3.0], ROWS)])
    costs = np.append(np.full(ROWS, 1000.0), rng.integers(1, 6, COLUMNS))
    return matrix, sides, costs


def cost_by_scip(matrix, sides, costs):
    lp = LP()
    lp.addRows([[]] * len(sides), *sides.T.tolist())
    entries = [[(row, 1.0) for row in np.flatnonzero(column).tolist()] for column in matrix.T]
    lp.addCols(entries, costs.tolist())
    return lp.solve()


@pytest.mark.parametrize("seed", range(10))
def test_a_growing_program_has_the_cost_that_scip_finds(seed):
    matrix, sides, costs = random_program(seed)
    lp = LinearProgram(matrix[:, :60], sides, costs[:60], np.ones(60, bool), None, Turn())
    assert lp.solve()[0] == pytest.approx(cost_by_scip(matrix[:, :60], sides, costs[:60]))
    lp.add_columns(matrix[:, 60:], costs[60:], np.ones(len(costs) - 60, bool))
    cost, shares, duals = lp.solve()
    assert cost == pytest.approx(cost_by_scip(matrix, sides, costs))
    activities = matrix @ shares
    assert (sides[:, 0] - 1e-6 <= activities).all()
    assert (activities <= sides[:, 1] + 1e-6).all()
    assert (costs - duals @ matrix).min() > -1e-6


@pytest.mark.parametrize("seed", range(10))
def test_a_basis_serves_again_when_columns_are_banned(seed):
    matrix, sides, costs = random_program(seed)
    allowed = np.ones(len(costs), bool)
    lp = LinearProgram(matrix, sides, costs, allowed, None, Turn())
    allowed[ROWS:] = lp.solve()[1][ROWS:] < 0.3
    again = LinearProgram(matrix, sides, costs, allowed, lp.status, Turn())
    expected = cost_by_scip(matrix[:, allowed], sides, costs[allowed])
    assert again.solve()[0] == pytest.approx(expected)


@pytest.mark.parametrize("error", [1e-3, 3.0, 1e18, np.nan])
@pytest.mark.parametrize("make", [random_problem, basket_problem])
def test_wrong_duals_give_no_false_bound(monkeypatch, make, error):
    rng, solve = np.random.default_rng(0), program.primal_simplex

    def faulty(tableau, most_pivots):
        outcome = solve(tableau, most_pivots)
        if rng.random() < 0.5:
            tableau.reduced[:] += error * rng.normal(size=len(tableau.reduced))
        return outcome

    monkeypatch.setattr(program, "primal_simplex", faulty)
    for seed in range(3):
        problem = make(seed, 8)
        result = run_job(ExactJob(problem=problem, start=one_each(problem)))
        assert result.bound <= optimum(problem) * (1 + 1e-7)
