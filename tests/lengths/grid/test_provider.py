import random
import re

import numba
import pytest

from pickwave_common.floor.grid import Aisle, Layout
from pickwave_common.options import Rules
from pickwave_common.problem import Demand, Problem
from pickwave_workers.lengths.grid import sweep
from pickwave_workers.lengths.grid.geometry import Grid
from pickwave_workers.lengths.grid.provider import GridLengths
from pickwave_workers.routing.grid.dp import dp_tour
from tests.brute_force import shortest_walk
from tests.support import random_layout, random_spot


def problem_of(layout, spots, routing="reversal"):
    return Problem(layout, Rules(routing=routing), (1.0,), [Demand((s,), (0.0,)) for s in spots])


def random_case(seed, blocks, routing):
    rng = random.Random(seed)
    layout = random_layout(rng, blocks, rng.randint(1, 7))
    spots = [random_spot(rng, layout) for _ in range(12)]
    batches = [rng.sample(range(12), rng.randint(1, 6)) for _ in range(20)]
    return problem_of(layout, spots, routing), [[spots[o] for o in b] for b in batches], batches


@pytest.mark.parametrize("routing", ["reversal", "no-reversal"])
@pytest.mark.parametrize("blocks", [1, 2, 3, 4])
def test_lengths_in_bulk_equal_brute_force(blocks, routing):
    for seed in range(8):
        problem, spots, batches = random_case(seed, blocks, routing)
        expected = [shortest_walk(problem.layout, s, routing == "reversal") for s in spots]
        assert GridLengths(problem).lengths(batches) == pytest.approx(expected, abs=1e-4)


@pytest.mark.parametrize("blocks", [5, 14])
def test_the_estimate_is_the_length_of_a_real_walk(blocks):
    for seed in range(3):
        problem, spots, batches = random_case(seed, blocks, "reversal")
        grid = Grid(problem.layout)
        for some, estimate in zip(spots[:6], GridLengths(problem).lengths(batches), strict=False):
            tour, proven = dp_tour(grid, some, reversal=True)
            assert not proven
            assert estimate == pytest.approx(tour.length(grid), abs=1e-4)
            assert estimate >= shortest_walk(problem.layout, some) - 1e-4


def test_long_subaisles_and_wide_halls_agree_with_the_single_route_dp():
    rng = random.Random(1)
    aisles = tuple(Aisle(str(number), 3.5 * number) for number in range(100))
    layout = Layout(aisles=aisles, cross_aisles=(0, 300, 600), depot=(120, -4))
    spots = [
        (rng.choice([3, 40, rng.randrange(100)]), rng.randrange(600) + 0.5) for _ in range(900)
    ]
    batches = [rng.sample(range(900), rng.choice([2, 30, 400])) for _ in range(20)]
    grid = Grid(layout)
    expected = [dp_tour(grid, [spots[o] for o in b], True)[0].length(grid) for b in batches]
    assert GridLengths(problem_of(layout, spots)).lengths(batches) == pytest.approx(
        expected, abs=0.01
    )


def test_the_inner_loop_is_vector_code():
    problem, _, _ = random_case(0, 1, "reversal")
    # Cached code cannot be inspected, so the kernel is compiled afresh.
    fresh = numba.njit(_nrt=False)(sweep.measure.py_func)
    fresh(GridLengths(problem).sweep)
    assert re.search(r"pminsd|smin(\.4s|\s+v)", fresh.inspect_asm(fresh.signatures[0]))
